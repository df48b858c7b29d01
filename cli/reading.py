"""The options for reading a tree file."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields
from pathlib import Path

from ..core.errors import InputError
from ..core.formats import FOREST_CHOICES, FORMAT_NAMES, Y_AXIS_CHOICES, TreeFile, read_file
from ..core.formats.messages import file_name
from ..core.formats.options import ReadOptions

FILE_HELP = "a tree file (Newick, NEXUS, JSON, CSV, .xlsx, an outline, ...), a folder, or - for a pipe"


def add_reader_arguments(parser: argparse.ArgumentParser) -> "argparse._ArgumentGroup":
    """Add a flag for each field of `ReadOptions`."""
    group = parser.add_argument_group("reading")
    group.add_argument(
        "--format", metavar="NAME", help=f"{', '.join(FORMAT_NAMES)} (default: by the content)"
    )
    group.add_argument("--encoding", metavar="NAME", help="such as cp1250 (default: detected)")
    group.add_argument("--tree", metavar="WHICH", help="of several in a file: a number from 1, or a name")
    group.add_argument(
        "--forest",
        choices=FOREST_CHOICES,
        help="for a file in several parts: join them under a new root, or take the largest",
    )
    group.add_argument(
        "--columns", metavar="ROLES", help="what a table's columns hold, such as id=Employee,parent=Boss"
    )
    group.add_argument("--path-separator", metavar="TEXT", help="what parts the names in a column of paths")
    group.add_argument("--y-axis", choices=Y_AXIS_CHOICES, help="which way y grows in the file")
    group.add_argument("--sheet", metavar="NAME", help="of a workbook (default: the first that holds a tree)")
    group.add_argument(
        "--bends", action="store_true", help="keep the corners and curves of a drawing's edges"
    )
    return group


def read_input(path: Path, arguments: argparse.Namespace, which: str | None = None) -> TreeFile:
    """Read a file as the options say. `which` stands in for --tree."""
    options = {field.name: getattr(arguments, field.name) for field in fields(ReadOptions)}
    return read_file(path, **options | {"tree": which or arguments.tree})


@contextmanager
def blaming(*paths: Path) -> Iterator[None]:
    """Name the files in an error from code that knows only trees."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{' to '.join(map(file_name, dict.fromkeys(paths)))}: {error}") from error
