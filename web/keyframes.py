"""The keyframes that a page holds. They are the film's own, or rounded ones that are certified afresh."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ..core.arrays import Floats
from ..core.film.extent import size_of
from ..core.film.footage import Footage
from ..core.work import Work, portion
from .archive import Rounded

# A film with no more coordinates than this is small enough as it is.
MOST_EXACT = 60_000
# The grids to try, in bits across the drawing. On the first, a point moves by a twentieth of a pixel.
GRID_BITS = (14, 16, 18, 22)
# A grid's step is at most this part of the clearance, so that a near miss still looks like one.
PART_OF_CLEARANCE = 1 / 4


def storing(footage: Footage, *, may_round: bool) -> Work[dict[str, Any]]:
    """`values` has all keyframes. Those at the indices `exact` are then replaced by `exactValues`."""
    rests = sorted({key for span in footage.spans for key in span})
    for step in _grid_steps(footage) if may_round else ():
        rounded = np.rint(footage.keyframes.astype(np.float64) / step) * step
        shown = rounded.copy()
        shown[rests] = footage.keyframes[rests]
        if (yield from _is_crossing_free(footage, shown)):
            return {"values": Rounded(rounded, step), "exact": rests, "exactValues": footage.keyframes[rests]}
    return {"values": footage.keyframes, "exact": []}


def _grid_steps(footage: Footage) -> list[float]:
    """Powers of two, so that the browser's products are exactly the numbers that were certified."""
    size = 2.0 ** math.ceil(math.log2(size_of(footage.drawings)))
    finest = float(np.abs(footage.keyframes).max()) / 2**30
    # Drawings that cross themselves leave no clearance to go by.
    coarsest = PART_OF_CLEARANCE * footage.clearance or math.inf
    return [step for bits in GRID_BITS if finest <= (step := size / 2**bits) <= coarsest]


def _is_crossing_free(footage: Footage, keyframes: Floats) -> Work[bool]:
    count = len(footage.legs)
    for index, (leg, (start, end)) in enumerate(zip(footage.legs, footage.spans, strict=True)):
        work = replace(leg, keyframes=keyframes[start : end + 1], ends=None).certifying()
        certificate = (yield from portion(work, index / count, (index + 1) / count)).certificate
        if certificate is None or certificate.crossing:
            return False
    return True
