"""From any planar drawing to a planar grid drawing, which is all that the paper takes."""

from typing import NamedTuple

import numpy as np

from ..arrays import Coordinates, Indices
from ..certify import finding_crossing
from ..work import Progress, Work
from .search import finding_first

TASK = "Snapping to a grid"
# A grid has at least 2 ** this cells across the drawing, so that a small tree is not bent out of shape.
LEAST_CELL_BITS = 3


class GridDrawing(NamedTuple):
    """A drawing at `points` times 2 ** `exponent`. The points are Python ints."""

    points: Coordinates
    exponent: int

    def on_grid(self, exponent: int) -> "GridDrawing":
        """At the nearest multiples of 2 ** `exponent`."""
        shift = exponent - self.exponent
        points = self.points << -shift if shift <= 0 else (self.points + (1 << shift - 1)) >> shift
        return GridDrawing(points, exponent)

    def positions(self) -> Coordinates:
        """Python ints where whole, else floats. Those are exact, since a rounded float is still a float."""
        points, exponent = self.on_grid(min(self.exponent, 0))
        scale = 1 << -exponent
        values = [point / scale if point % scale else point // scale for point in points.flat]
        return np.array(values, dtype=object).reshape(points.shape)


def exactly(positions: Coordinates) -> GridDrawing:
    """A drawing with no rounding at all. The exponent is 0 if it has whole numbers only, else negative."""
    ratios = [value.as_integer_ratio() for value in positions.ravel().tolist()]
    scale = max(denominator for _, denominator in ratios)
    points = np.array([numerator * (scale // denominator) for numerator, denominator in ratios], dtype=object)
    return GridDrawing(points.reshape(positions.shape), 1 - scale.bit_length())


def snapping(edges: Indices, drawing: GridDrawing) -> Work[GridDrawing]:
    """Round a drawing to a coarse grid that it reaches in one straight move with no crossing.

    The unit is a power of two, halved until that move certifies. Whole numbers are left as they are.
    """
    if drawing.exponent == 0:
        return drawing
    size = int((drawing.points.max(axis=0) - drawing.points.min(axis=0)).max())
    spare_bits = max(size.bit_length() - 1 - LEAST_CELL_BITS, 0)
    coarsest = drawing.exponent + spare_bits
    # As floats, since the points can be wider than 64 bits, and those are slow to certify.
    start = drawing.positions()

    def is_safe(halvings: int) -> Work[bool]:
        yield Progress(0.0, TASK)
        snapped = drawing.on_grid(coarsest - halvings)
        if len(set(map(tuple, snapped.points.tolist()))) < len(snapped.points):
            return False
        move = np.stack([start, snapped.positions()])
        return not (yield from finding_crossing(edges, move))

    return drawing.on_grid(coarsest - (yield from finding_first(is_safe, 0, spare_bits)))
