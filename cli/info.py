"""`treemorph info`: what a tree file holds."""

import argparse
import json
from pathlib import Path
from typing import Any

import numpy as np

from ..core.certify import finding_touching_edges
from ..core.drawing import Drawing
from ..core.formats import TreeFile
from ..core.tree import UNLABELED
from .reading import FILE_HELP, add_reader_arguments, read_input
from .report import print_rows, tell, with_progress

LABELS_SHOWN = 6


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help=FILE_HELP)
    parser.add_argument("--json", action="store_true", help="print one JSON object, with every id and label")
    add_reader_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    file = read_input(arguments.file, arguments)
    tree = file.tree
    tell(tree.notes)
    facts = _facts(file)
    if arguments.json:
        print(json.dumps(facts, indent=2))
        return 0
    labels = facts["labels"]
    shown = [*map(repr, labels[:LABELS_SHOWN]), *["..."] * (len(labels) > LABELS_SHOWN)]
    print(arguments.file)
    print_rows(
        [
            *((name, facts[name]) for name in ("format", "vertices", "edges", "leaves", "depth")),
            ("root", repr(tree.caption(tree.root) or facts["root"])),
            ("labels", f"{len(labels)}: {', '.join(shown)}" if labels else "none"),
            ("branch lengths", "yes" if facts["lengths"] else "no"),
            ("fields", ", ".join(facts["fields"]) or "none"),
            ("drawing", _describe_drawing(facts)),
        ]
    )
    return 0


def _facts(file: TreeFile) -> dict[str, Any]:
    tree = file.tree
    drawn = isinstance(tree, Drawing)
    touching = []
    if isinstance(tree, Drawing):
        touching = with_progress(finding_touching_edges(tree.edges, tree.positions, 1))
    return {
        "format": file.format,
        "vertices": len(tree),
        "edges": len(tree.edges),
        "leaves": file.leaves,
        "depth": int(tree.depths.max()),
        "root": tree.ids[tree.root],
        "lengths": tree.lengths is not None and bool(np.isfinite(tree.lengths).any()),
        "drawn": drawn,
        "planar": not touching if drawn else None,
        "touching": [[tree.ids[vertex] for vertex in edge] for edge in touching[0]] if touching else None,
        "labels": [text for text in map(tree.caption, range(len(tree))) if text],
        "fields": [name for name in tree.data if name != UNLABELED],
        "ids": tree.ids,
        "notes": tree.notes,
    }


def _describe_drawing(facts: dict[str, Any]) -> str:
    if not facts["touching"]:
        return "planar" if facts["drawn"] else "none"
    first, second = ("{!r} - {!r}".format(*edge) for edge in facts["touching"])
    return f"crosses itself, at edge {first}" + (f" and edge {second}" if second != first else "")
