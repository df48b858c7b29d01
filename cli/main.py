"""Picks the subcommand, and turns every failure into a short message and an exit status."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from .. import __version__
from ..core.errors import InputError

# Each is a module beside this one, imported only when it is chosen, so that `--help` is instant.
COMMANDS = {
    "info": "Tell what a tree file holds",
    "layout": "Draw a tree without crossings, as node-link JSON or SVG",
    "diff": "Tell what was added, removed, renamed and moved from one tree to another",
    "morph": "Compute and certify a morph between drawings of a tree, or between different trees",
    "check": "Prove that no edges touch in a morph file, or find the first two that do",
    "render": "Make a video, frames, a web page, a .blend or a 3D export of a morph",
}

BAD_INPUT = 2
OUR_FAULT = 3
INTERRUPTED = 130
OUTPUT_CLOSED = 141


class Parser(argparse.ArgumentParser):
    """Takes no abbreviations, which a later flag could make ambiguous, and tells of a mistake briefly."""

    def __init__(self, prog: str, description: str) -> None:
        super().__init__(prog=prog, description=description, allow_abbrev=False)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}\nSee '{self.prog} --help'.")


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = _run(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
        return status
    except InputError as error:
        return _fail(str(error), BAD_INPUT)
    except BrokenPipeError:
        # Python flushes once more as it exits, and would complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return OUTPUT_CLOSED
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}." if error.filename else str(error), BAD_INPUT)
    except MemoryError:
        return _fail("There is not enough memory for this input.", BAD_INPUT)
    except KeyboardInterrupt:
        return _fail("Interrupted.", INTERRUPTED)
    except Exception as error:
        # Python's own status would be 1, which means that `check` found a crossing.
        if os.environ.get("TREEMORPH_TRACEBACK"):
            sys.excepthook(type(error), error, error.__traceback__)
        return _fail(f"A fault in TreeMorph: {error!r}. Set TREEMORPH_TRACEBACK=1 to see where.", OUR_FAULT)


def command_parser(name: str) -> Parser:
    """The parser of one subcommand. What it parses has that subcommand's function as `run`."""
    module = import_module(f".{name}", __package__)
    parser = Parser(f"treemorph {name}", f"{COMMANDS[name]}.")
    module.add_arguments(parser)
    parser.set_defaults(run=module.run)
    return parser


def _run(words: list[str]) -> int:
    try:
        name = _top_parser().parse_args(words[:1]).command
        arguments = command_parser(name).parse_intermixed_args(words[1:])
    except SystemExit:  # After --help or --version.
        return 0
    from ..core.formats import keeping_pipes

    with keeping_pipes():
        status: int = arguments.run(arguments)
    return status


def _top_parser() -> Parser:
    parser = Parser(
        "treemorph", "Animate how a tree or its drawing changed, with a proof that no edges touch."
    )
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    parser.usage = "treemorph [-h] [--version] COMMAND ..."
    parser.epilog = "\n".join(
        [
            "commands:",
            *(f"  {name:<8}{summary}" for name, summary in COMMANDS.items()),
            "\n'treemorph COMMAND --help' lists a command's options. For a first video:",
            "  treemorph render tree.nwk -o tree.mp4",
        ]
    )
    parser.add_argument("--version", action="version", version=f"treemorph {__version__}")
    parser.add_argument("command", choices=COMMANDS, metavar="COMMAND", help=argparse.SUPPRESS)
    return parser


def _fail(message: str, status: int) -> int:
    print(f"treemorph: {message}", file=sys.stderr)
    return status
