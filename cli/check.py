"""`treemorph check`: certify a morph file afresh."""

import argparse
import json
import math
from pathlib import Path
from typing import Any

from ..core.certify import Certificate, Crossing
from ..core.figures import measuring
from ..core.morph import Morph
from ..core.smooth import distortion, jolt
from .options import stored_morph
from .reading import blaming
from .report import certified, excuses, locate, print_report, tell, with_progress

CROSSING_FOUND = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="MORPH", help="a morph file, from here or anywhere else")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument(
        "--allow-crossings",
        action="store_true",
        help="let the first and last keyframes touch themselves, even if the file does not say so",
    )


def run(arguments: argparse.Namespace) -> int:
    morph = stored_morph(arguments.file, arguments.allow_crossings)
    with blaming(arguments.file):
        morph, certificate = certified(morph)
    tell(morph.notes)
    if arguments.json:
        print(json.dumps(_findings(morph, certificate), indent=2))
    else:
        print_report(morph)
    return CROSSING_FOUND if certificate.crossing else 0


def _findings(morph: Morph, certificate: Certificate) -> dict[str, Any]:
    crossing, first = certificate.crossing, morph.legs[0]
    figures = with_progress(measuring(morph))._asdict()
    figures |= {"jolt": jolt(morph), "distortion": distortion(morph)}
    return {
        "crossing_free": crossing is None,
        "crossing": crossing and _describe(morph, crossing),
        "crossed_ends": dict(zip(("source", "target"), certificate.crossed_ends, strict=True)),
        "vertices": len(first.graph if first.ends is None else first.source.drawing),
        **{name: _json_number(value) for name, value in figures.items()},
        "least_distance": _json_number(certificate.clearance),
        **({} if morph.is_plain else {"legs": len(morph.legs), "excused": excuses(morph)}),
    }


def _describe(morph: Morph, crossing: Crossing) -> dict[str, Any]:
    index, crossing = locate(morph, crossing)
    ids = [[morph.legs[index].ids[point] for point in edge] for edge in crossing.edges]
    return crossing._asdict() | {"ids": ids} | ({} if morph.is_plain else {"leg": index})


def _json_number(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None
