"""Keyframes as they are shown: in view, and in the range where float32 is at its best.

Only changes that cannot make a crossing are used: one affine map for all keyframes, and a translation and a
uniform scale for each keyframe, which only re-time a step. The rounding that follows is certified afterwards.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Coordinates, Floats
from ..morph import Morph
from ..work import Progress, Work
from .extent import size_of

# A morph whose box is more than this many times its ends' is brought into view. The paper's are made on a
# grid, with no thought of a picture, and so are fitted sooner.
MOST_SPREAD, MOST_GRID_SPREAD = 2.5, 1.0
GRID_ALGORITHMS = ("paths", "edges", "tradeoff")
# How high such a morph is shown, as a part of the drawing's size.
HEIGHT = 0.7
# Drawings outside these sizes, or this many sizes from the origin, are stored at USUAL_SIZE round it.
SMALLEST, LARGEST, FARTHEST = 1e-2, 1e5, 100
USUAL_SIZE = 10


class Fitted(NamedTuple):
    """The keyframes of each leg, rounded, and the matrix that takes them back to the drawings' place."""

    legs: list[Any]
    restoring: Floats
    notes: tuple[str, ...]


def fitting(legs: Sequence[Morph], precision: type = np.float32) -> Work[Fitted]:
    """Fit the legs of a morph for showing. Their ends keep their shape, and usually their coordinates."""
    origin, unit = _usual_frame(np.concatenate([leg.keyframes[at] for leg in legs for at in (0, -1)]))
    notes = []
    if any(origin) or unit != 1:
        notes.append("The mesh is stored round the origin at a usual size, where Blender is most precise.")
    shown = []
    for leg in legs:
        ends = _floats(leg.keyframes[[0, -1]], origin, unit)
        boxes = np.empty((len(leg.keyframes), 2, 3))
        for index, keyframe in enumerate(leg.keyframes):
            yield Progress(0.0, "Framing")
            boxes[index] = _floats(np.stack([keyframe.min(axis=0), keyframe.max(axis=0)]), origin, unit)
        scales, shifts = np.ones((len(boxes), 3)), np.zeros((len(boxes), 3))
        spread = MOST_GRID_SPREAD if leg.algorithm in GRID_ALGORITHMS else MOST_SPREAD
        if size_of(boxes) > spread * size_of(ends):
            scales, shifts = _scaled_into_view(boxes, leg.times)
            notes.append("The morph spreads beyond its drawings, so each keyframe is scaled into view.")
        keyframes: Any = np.empty(leg.keyframes.shape, dtype=precision)
        for index, keyframe in enumerate(leg.keyframes):
            yield Progress(index / len(keyframes), "Framing")
            keyframes[index] = _floats(keyframe, origin, unit) * scales[index] + shifts[index]
        shown.append(keyframes)
    restoring = np.diag([float(unit)] * 3 + [1.0])
    restoring[:3, 3] = [float(value) for value in origin]
    return Fitted(shown, restoring, tuple(dict.fromkeys(notes)))


def _usual_frame(points: Coordinates) -> tuple[list[Fraction], Fraction]:
    """A new origin and a unit that is a power of two; zero and one if the drawings are usual already."""
    low, high = ([Fraction(x) for x in side.tolist()] for side in (points.min(axis=0), points.max(axis=0)))
    size = max(b - a for a, b in zip(low, high, strict=True)) or Fraction(1)
    if SMALLEST <= size <= LARGEST and max(map(abs, low + high)) <= FARTHEST * size:
        return [Fraction(0)] * 3, Fraction(1)
    exponent = math.log2(size.numerator) - math.log2(size.denominator * USUAL_SIZE)
    return [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, low[2]], Fraction(2) ** round(exponent)


def _floats(points: Coordinates, origin: list[Fraction], unit: Fraction) -> Floats:
    if points.dtype == np.float64 or not any(origin):
        return (points.astype(np.float64) - [float(value) for value in origin]) / float(unit)
    # Integers far from the origin differ only in digits that a float would drop.
    exact = np.frompyfunc(Fraction, 1, 1)(points.astype(object))
    moved: Floats = ((exact - np.array(origin, dtype=object)) / unit).astype(np.float64)
    return moved


def _scaled_into_view(boxes: Floats, times: Floats) -> tuple[Floats, Floats]:
    """For each keyframe, the scales and the shift that put it over the two ends."""
    size = size_of(boxes[[0, -1]])
    widths = (boxes[:, 1, :2] - boxes[:, 0, :2]).max(axis=1)
    heights = boxes[:, 1, 2] - boxes[:, 0, 2]
    # One factor for all heights, at which those keyframes that are still spread out just fit.
    raised = (heights > 0) & (widths > widths[[0, -1]].min() / 2)
    taller = 1.0
    if raised.any() and not heights[[0, -1]].any():
        taller = HEIGHT * float((widths[raised] / heights[raised]).min())
    extents = np.maximum(widths, heights * taller / HEIGHT)
    # A stretched drawing comes back to the size of the end that it is near.
    sizes = np.maximum(widths[0] + times * (widths[-1] - widths[0]), size / 4)
    zoom = sizes / np.where(extents > 0, extents, sizes)
    scales = zoom[:, None] * [1.0, 1.0, taller]
    bases = np.column_stack([boxes[:, :, :2].mean(axis=1), boxes[:, 0, 2]])
    shifts = bases[0] + times[:, None] * (bases[-1] - bases[0]) - bases * scales
    scales[[0, -1]], shifts[[0, -1]] = 1.0, 0.0
    return scales, shifts
