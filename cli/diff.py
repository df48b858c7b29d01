"""`treemorph diff`: what changed between two trees."""

import argparse
import json
from collections.abc import Iterator
from pathlib import Path

from ..core.changes import Diff, diffing
from ..core.errors import InputError
from ..core.formats.messages import some_of
from .options import add_matching_arguments
from .reading import FILE_HELP, add_reader_arguments, blaming, read_input
from .report import tell, with_progress

NAMES_SHOWN = 4


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("before", type=Path, metavar="BEFORE", help=FILE_HELP)
    parser.add_argument(
        "after",
        type=Path,
        nargs="?",
        metavar="AFTER",
        help="the changed tree (default: BEFORE, with --to-tree)",
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object, with every name and id")
    add_matching_arguments(parser.add_argument_group("matching"))
    add_reader_arguments(parser).add_argument(
        "--to-tree", metavar="WHICH", help="as --tree, for AFTER alone; it may be in the same file"
    )


def run(arguments: argparse.Namespace) -> int:
    if arguments.after is None and arguments.to_tree is None:
        raise InputError("Give two files to compare, or one of many trees with --tree and --to-tree.")
    after = arguments.after or arguments.before
    source = read_input(arguments.before, arguments).tree
    target = read_input(after, arguments, arguments.to_tree).tree
    with blaming(arguments.before, after):
        diff = with_progress(diffing(source, target, infer=arguments.infer, unrelated=arguments.unrelated))
    tell([*source.notes, *target.notes, *diff.notes])
    if arguments.json:
        print(json.dumps(diff.as_json(), indent=2))
        return 0
    for kind, text in _rows(diff):
        print(f"{kind:<9}{text}")
    print(f"{diff.summary.capitalize()}.")
    return 0


def _rows(diff: Diff) -> Iterator[tuple[str, str]]:
    for kind in ("removed", "added"):
        for text in map(_shown, getattr(diff, kind), diff.ids[kind]):
            yield kind, text
    for names, ids in zip(diff.renamed, diff.ids["renamed"], strict=True):
        yield "renamed", " -> ".join(map(_shown, names, ids))
    for move, ids in zip(diff.moved, diff.ids["moved"], strict=True):
        what, origin, destination = (
            list(map(_shown, move[key], ids[key])) for key in ("names", "from", "to")
        )
        if diff.by_leaves:
            places = (
                f"beside {some_of(place, NAMES_SHOWN)}" if place else "the top"
                for place in (origin, destination)
            )
            subtree = some_of(what, NAMES_SHOWN)
        else:
            places = (place[0] if place else "the top" for place in (origin, destination))
            subtree = (what or ["an unnamed vertex"])[0] + f" (with {len(what) - 1:,} below it)" * (
                len(what) > 1
            )
        yield "moved", "{}: from {} to {}".format(subtree, *places)


def _shown(name: str, vertex_id: str) -> str:
    """A vertex on one line: by its path if its id is one, else by its name, and its id if that says more."""
    if vertex_id.endswith(name) or vertex_id.startswith("#"):
        text = name if vertex_id.startswith("#") else vertex_id
    else:
        text = f"{name} [{vertex_id}]"
    return text if text.isprintable() else repr(text)
