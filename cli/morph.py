"""`treemorph morph`: plan, certify and write a morph."""

import argparse
from pathlib import Path

from ..core.errors import InputError
from ..core.formats import write_morph
from ..core.morph import Morph
from ..rendering.destination import check_output
from .options import add_morph_arguments, input_paths, planned_morph
from .report import print_report, tell, vertex_count


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="OUT", help="the .json file to write"
    )
    add_morph_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    check_output(arguments.output, input_paths(arguments))
    if arguments.output.suffix.lower() != ".json":
        raise InputError(
            f"{arguments.output}: a morph is written as .json. For a video or scene, use 'treemorph render'."
        )
    morph = planned_morph(arguments)
    tell(morph.notes)
    write_morph(morph, arguments.output)
    print(f"Wrote {arguments.output}: {_contents(morph)}, by the {morph.algorithm} algorithm.")
    print_report(morph)
    return 0


def _contents(morph: Morph) -> str:
    if len(morph.legs) > 1:
        return f"a series of {len(morph.legs) + 1} trees"
    return vertex_count(morph.source.drawing) + f" ({morph.summary})" * bool(morph.summary)
