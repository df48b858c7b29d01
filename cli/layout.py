"""`treemorph layout`: draw a tree, and write the drawing or a picture of it."""

import argparse
from pathlib import Path

from ..api import drawing_writer
from ..core.ends import drawing_of
from ..core.layouts import LAYOUTS
from ..rendering.destination import check_output
from .options import add_aspect_argument, add_layout_arguments, layout_options
from .reading import FILE_HELP, add_reader_arguments, blaming, read_input
from .report import tell, vertex_count


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help=FILE_HELP)
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="OUT", help="the .json or .svg file to write"
    )
    group = parser.add_argument_group("the drawing")
    choices = "; ".join(f"{name}: {entry.description.lower()}" for name, entry in LAYOUTS.items())
    group.add_argument(
        "--layout",
        choices=LAYOUTS,
        metavar="NAME",
        help=f"{choices} (default: its own drawing, else layered)",
    )
    add_layout_arguments(group)
    add_aspect_argument(group)
    add_reader_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    check_output(arguments.output, [arguments.file])
    write = drawing_writer(arguments.output)
    tree = read_input(arguments.file, arguments).tree
    with blaming(arguments.file):
        drawing = drawing_of(tree, arguments.layout, layout_options(arguments), "--layout")
    tell(drawing.notes)
    write(drawing, arguments.output)
    print(f"Wrote {arguments.output}: {vertex_count(drawing)}.")
    return 0
