"""The keyframes that a page holds. They are the film's own, or rounded ones that are certified afresh."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ..core.arrays import Floats, Indices
from ..core.film.extent import size_of
from ..core.film.footage import Footage
from ..core.work import Work, portion

# A film with no more coordinates than this is small enough as it is.
MOST_EXACT = 60_000
# The coarsest grid has this many steps across the drawing, and moves a point by a twentieth of a pixel.
FEWEST_STEPS = 2**14
# The grids to try. The first is no coarser than the clearance, so that a near miss still looks like one.
REFINEMENTS = (1, 4, 64)


def storing(footage: Footage, *, may_round: bool) -> Work[dict[str, Any]]:
    """Either all `values`, or those of the keys `exact` and the others' `offsets` in whole `step`s.

    The offsets are (3, points, keys), and each is from the point's anchor: neighbors move alike, so these
    compress well.
    """
    rests = sorted({key for span in footage.spans for key in span})
    for step in _grid_steps(footage) if may_round else ():
        whole = np.rint(footage.keyframes.astype(np.float64) / step)
        shown = whole * step
        shown[rests] = footage.keyframes[rests]
        if (yield from _is_crossing_free(footage, shown)):
            anchors = _anchors(footage)
            offsets = (whole - whole[:, anchors] * (anchors >= 0)[:, None]).astype(np.int32).T
            exact = {"exact": rests, "values": footage.keyframes[rests]}
            return {"step": step, "anchors": anchors, "offsets": offsets, **exact}
    return {"values": footage.keyframes}


def _anchors(footage: Footage) -> Indices:
    """The next point toward the root in the first tree, or in the last for a point that the first lacks."""
    anchors = np.full(footage.keyframes.shape[1], -1)
    for end, trace in (
        (footage.ends[-1], footage.legs[-1].target_trace),
        (footage.ends[0], footage.legs[0].source_trace),
    ):
        downward = np.where(trace.forward[:, None], footage.segments, footage.segments[:, ::-1])
        upper, lower = downward[trace.owners >= 0].T
        anchors[lower], anchors[end.points[end.drawing.root]] = upper, -1
    return anchors


def _grid_steps(footage: Footage) -> list[float]:
    """Powers of two, so that the browser's products are exactly the numbers that were certified."""
    # Drawings that cross themselves leave no clearance to go by.
    coarsest = min(size_of(footage.drawings) / FEWEST_STEPS, footage.clearance or math.inf)
    finest = float(np.abs(footage.keyframes).max()) / 2**29
    steps = (2.0 ** math.floor(math.log2(coarsest)) / refinement for refinement in REFINEMENTS)
    return [step for step in steps if step >= finest]


def _is_crossing_free(footage: Footage, keyframes: Floats) -> Work[bool]:
    count = len(footage.legs)
    for index, (leg, (start, end)) in enumerate(zip(footage.legs, footage.spans, strict=True)):
        work = replace(leg, keyframes=keyframes[start : end + 1], ends=None).certifying()
        certificate = (yield from portion(work, index / count, (index + 1) / count)).certificate
        if certificate is None or certificate.crossing:
            return False
    return True
