"""The figures that tell how good a morph is to watch."""

import math
from typing import NamedTuple

import numpy as np

from .arrays import Floats
from .certify import certifying
from .certify.frames import Frames
from .morph import Morph
from .work import Progress, Work, portion

# The certifier's clearance may be a thousandth too high.
SAFE_PART_OF_CLEARANCE = 0.999


class Figures(NamedTuple):
    """How short, compact, airy and direct a morph is. A figure is None where it would divide by zero."""

    steps: int
    # The diagonal of the box round all keyframes, over that of the box round the two ends.
    box: float | None
    # The least distance at any time, over the lesser of the two ends' own.
    clearance: float | None
    # The summed length of all vertex paths, over the summed straight distance from source to target.
    travel: float | None
    # The diameter of the widest branch that never touches another, in the keyframes' units.
    widest_branch: float | None


def measuring(morph: Morph) -> Work[Figures]:
    """Measure a morph, certifying it first if it has no certificate. A series is as good as its worst leg."""
    count = len(morph.legs)
    legs = []
    for index, leg in enumerate(morph.legs):
        legs.append((yield from portion(_measuring_leg(leg), index / count, (index + 1) / count)))
    boxes, clearances, travels, widths = (
        [figure for figure in figures if figure is not None] for figures in list(zip(*legs, strict=True))[1:]
    )
    return Figures(
        steps=len(morph.steps),
        box=max(boxes, default=None),
        clearance=min(clearances, default=None),
        travel=max(travels, default=None),
        widest_branch=min(widths, default=None),
    )


def _measuring_leg(leg: Morph) -> Work[Figures]:
    certificate = leg.certificate or (yield from portion(leg.certifying(), 0.0, 0.8)).certificate
    assert certificate is not None

    frames = Frames(leg.keyframes)
    first = previous = low = high = frames.floats(0)
    path_length = 0.0
    for index in range(1, len(leg.keyframes)):
        yield Progress(0.8, "Measuring")
        current = frames.floats(index)
        low, high = np.minimum(low, current), np.maximum(high, current)
        path_length += _distance(previous, current)
        previous = current

    ends = math.inf
    for side in (0, -1):
        there = leg.present_in(side)
        joints = None if leg.joints is None else leg.joints[there]
        proof = certifying(leg.edges[there], leg.keyframes[side][None], joints=joints)
        ends = min(ends, (yield from portion(proof, 0.9, 1.0, "Measuring")).clearance)
    has_pairs = certificate.clearance < math.inf
    return Figures(
        steps=len(leg.steps),
        box=_ratio(_diagonal(low, high), _diagonal(first, previous)),
        clearance=_ratio(certificate.clearance, ends) if has_pairs else None,
        travel=_ratio(path_length, _distance(first, previous)),
        widest_branch=certificate.clearance * SAFE_PART_OF_CLEARANCE if has_pairs else None,
    )


def _distance(first: Floats, second: Floats) -> float:
    return float(np.linalg.norm(second - first, axis=0).sum())


def _diagonal(first: Floats, second: Floats) -> float:
    return float(np.linalg.norm(np.ptp(np.hstack([first, second]), axis=1)))


def _ratio(part: float, whole: float) -> float | None:
    return part / whole if whole else None
