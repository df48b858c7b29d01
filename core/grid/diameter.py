"""The diameter d(Γ) of a grid drawing, exactly (Section 2)."""

import math
from collections.abc import Iterable

from ..arrays import Coordinates

Point = list[int]


def diameter(points: Coordinates) -> int:
    """The greatest distance between two integer points in the plane, rounded up. By rotating calipers.

    >>> import numpy as np
    >>> diameter(np.array([(0, 0), (3, 4), (1, 1)])), diameter(np.array([(0, 0), (1, 1)]))
    (5, 2)
    """
    ordered = sorted(points.tolist())
    hull = _half_hull(ordered) + _half_hull(reversed(ordered))
    squared, far = 0, 1
    for index, corner in enumerate(hull):
        following = hull[(index + 1) % len(hull)]
        while _area(corner, following, hull[(far + 1) % len(hull)]) > _area(corner, following, hull[far]):
            far = (far + 1) % len(hull)
        for x, y in (corner, following):
            squared = max(squared, (x - hull[far][0]) ** 2 + (y - hull[far][1]) ** 2)
    return math.isqrt(squared - 1) + 1 if squared else 0


def _half_hull(points: Iterable[Point]) -> list[Point]:
    chain: list[Point] = []
    for point in points:
        while len(chain) > 1 and _area(chain[-2], chain[-1], point) <= 0:
            chain.pop()
        chain.append(point)
    return chain[:-1]


def _area(a: Point, b: Point, c: Point) -> int:
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
