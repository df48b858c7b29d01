"""The options for reading a tree file."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..core.errors import InputError
from ..core.formats import read
from ..core.tree import Tree

FILE_HELP = "a tree file: Newick, NEXUS, JSON, CSV, GraphML, GML, GEXF, DOT or SWC"


def add_reader_arguments(parser: argparse.ArgumentParser) -> "argparse._ArgumentGroup":
    group = parser.add_argument_group("reading")
    group.add_argument("--format", metavar="NAME", help="the file's format (default: told from its content)")
    group.add_argument(
        "--tree", metavar="WHICH", help="of several trees in a file: a number from 1, or a name"
    )
    group.add_argument(
        "--forest",
        choices=("join", "largest"),
        help="for a file in several parts: join them under a new root, or take the largest",
    )
    group.add_argument(
        "--encoding", metavar="NAME", help="the text encoding, such as cp1250 (default: detected)"
    )
    return group


def read_tree(path: Path, arguments: argparse.Namespace, which: str | None = None) -> Tree:
    """Read a file as the options say. `which` stands in for --tree."""
    return read(
        path,
        format=arguments.format,
        tree=which or arguments.tree,
        forest=arguments.forest,
        encoding=arguments.encoding,
    )


@contextmanager
def blaming(*paths: Path) -> Iterator[None]:
    """Name the files in an error from code that knows only trees."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{' to '.join(map(str, dict.fromkeys(paths)))}: {error}") from error
