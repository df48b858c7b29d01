"""A drawing's edges one by one. Points are Python's complex numbers, which beat numpy on a handful."""

from __future__ import annotations

from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from ..arrays import LARGEST_EXACT_FLOAT, Floats
from ..drawing import Drawing
from ..errors import InputError

# Lengths are added up and squared, which must not overflow.
LARGEST_COORDINATE = 1e150


class Polyline(NamedTuple):
    """An edge's points from parent to child, and how many segments at either end lie in that end's joint."""

    points: list[complex]
    leading: int = 0
    trailing: int = 0

    @staticmethod
    def of(points: Floats, leading: int = 0) -> Polyline:
        """From an array of the shape (points, 2)."""
        return Polyline([complex(x, y) for x, y in np.asarray(points).tolist()], int(leading))


def polylines_of(drawing: Drawing) -> list[list[complex]]:
    """The points of each edge, without any that repeats the one before it."""
    limit = LARGEST_COORDINATE if drawing.points.dtype.kind == "f" else LARGEST_EXACT_FLOAT
    if np.abs(drawing.points).max() > limit:
        raise InputError(
            f"With bends, coordinates must be under {limit:.0e} in size. Scale the drawings down."
        )
    points = [complex(x, y) for x, y in drawing.points.tolist()]
    starts, counts = (len(drawing) + drawing.bends.starts).tolist(), drawing.bends.counts.tolist()
    polylines = []
    for (parent, child), start, count in zip(drawing.edges.tolist(), starts, counts, strict=True):
        whole = [points[parent], *points[start : start + count], points[child]]
        kept = [point for before, point in pairwise(whole) if point != before]
        polylines.append([whole[0], *(kept or whole[-1:])])
    return polylines


def as_array(points: list[complex]) -> Floats:
    """Points in the shape (points, 2)."""
    return np.array(points, dtype=np.complex128).view(np.float64).reshape(-1, 2)


def distances_along(points: list[complex]) -> list[float]:
    """How far along a polyline each of its points is."""
    return list(accumulate((abs(head - tail) for tail, head in pairwise(points)), initial=0.0))
