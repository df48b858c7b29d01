"""A drawing's edges as lines of one width and color each."""

import math
from itertools import pairwise

import numpy as np

from ...arrays import Floats
from ...bends import bar_parts
from ...drawing import Drawing
from .values import Stroke

# As a part of an edge's length: a bend this near the end of a bar is that end.
ROUNDING = 1e-9


def strokes_of(drawing: Drawing, shift: Floats, widths: Floats, colors: Floats) -> list[Stroke]:
    """Each edge in its child's look. A bar that siblings share is drawn once, in their parent's.

    `widths` and `colors` have a row for each vertex. `shift` is added to all points.
    """
    looks = [(width, tuple(color)) for width, color in zip(widths.tolist(), colors.tolist(), strict=True)]
    parts, edges = bar_parts(drawing).tolist(), []
    # Of the stretches that start at one point in one direction, the longest stands for all.
    bars: dict[tuple[float, ...], tuple[float, Stroke]] = {}
    for edge, (parent, child) in enumerate(drawing.edges.tolist()):
        bar, own = _split(drawing.polyline(edge) + shift, parts[child])
        edges.append(Stroke(own, *looks[child]))
        for tail, head in pairwise(bar.tolist()):
            length = math.dist(tail, head) or 1.0
            way = (*tail, round((head[0] - tail[0]) / length, 6), round((head[1] - tail[1]) / length, 6))
            if way not in bars or length > bars[way][0]:
                bars[way] = length, Stroke(np.array([tail, head]), *looks[parent])
    return [stroke for stroke in (*edges, *(bar for _, bar in bars.values())) if stroke.width > 0]


def _split(points: Floats, part: float) -> tuple[Floats, Floats]:
    """A polyline up to a part of its length, and from there on."""
    if not part:
        return points[:0], points
    reached = np.append(0.0, np.hypot(*np.diff(points, axis=0).T).cumsum())
    reached /= reached[-1]
    cut = [np.interp(part, reached, column) for column in points.T]
    return np.vstack([points[reached < part - ROUNDING], cut]), np.vstack(
        [cut, points[reached > part + ROUNDING]]
    )
