"""The `treemorph` command: a module per subcommand, with `add_arguments(parser)` and `run(arguments)`."""
