"""The curve that Graphviz gives an edge, as a polyline."""

import re

import numpy as np

from ...attributes import Point, as_point

# Each cubic Bézier piece is sampled so often, and the result thinned out again.
_SAMPLES = 16
# How far the polyline may lie from the curve, in points. Graphviz rounds its own to about half of this.
_TOLERANCE = 1.0
_TIMES = np.linspace(0, 1, _SAMPLES + 1)[1:, None]
_WEIGHTS = np.hstack(
    [(1 - _TIMES) ** 3, 3 * (1 - _TIMES) ** 2 * _TIMES, 3 * (1 - _TIMES) * _TIMES**2, _TIMES**3]
)


def bends_of(pos: str, tail: Point, head: Point, vertex: str) -> list[Point]:
    """The bends between two nodes' centers. `pos` has the arrows' tips, and 3n + 1 control points."""
    written = re.findall(r"(?<!\S)([^\s,es][^\s,]*),([^\s,]+)", pos.partition(";")[0])
    points = [tail[:2], head[:2], *(as_point(pair, vertex) for pair in written)]
    if len(written) % 3 != 1 or not all(abs(value) < 1e100 for point in points for value in point):
        return []
    ends, controls = np.split(np.array(points, dtype=np.float64), [2])
    pieces = [_WEIGHTS @ controls[start : start + 4] for start in range(0, len(controls) - 1, 3)]
    curve = np.vstack([controls[0], *pieces])
    # A spline may be written from the head to the tail.
    distances = np.linalg.norm(curve[[0, -1], None] - ends, axis=2)
    curve = curve[::-1] if distances.trace() > distances[::-1].trace() else curve
    line = np.vstack([ends[0], curve, ends[1]])
    return [(x, y) for x, y in line[_corners(line)].round(3).tolist()]


def _corners(line: np.ndarray) -> list[int]:
    """The inner points of `line`, (points, 2), that Douglas and Peucker's method keeps."""
    kept = []
    stack = [(0, len(line) - 1)]
    while stack:
        first, last = stack.pop()
        chord, offsets = line[last] - line[first], line[first + 1 : last] - line[first]
        along = np.clip(offsets @ chord / (chord @ chord or 1.0), 0, 1)
        distances = np.linalg.norm(offsets - along[:, None] * chord, axis=1)
        if len(distances) and distances.max() > _TOLERANCE:
            kept.append(first + 1 + int(distances.argmax()))
            stack += [(first, kept[-1]), (kept[-1], last)]
    return sorted(kept)
