"""Closest points of many pairs of segments at once, in floats. Vectors are columns: shape (3, pairs)."""

import numpy as np

from ..arrays import Coordinates, Floats

TINY = 1e-300


def dot(u: Floats, v: Floats) -> Floats:
    product: Floats = np.einsum("i...,i...->...", u, v)
    return product


def spans_of(points: Coordinates) -> Coordinates:
    """The vectors b - a, d - c and c - a, from the points a, b, c and d in the shape (3, 4, pairs)."""
    spans = np.empty((3, 3, points.shape[2]), dtype=points.dtype)
    for span, (head, tail) in zip(spans, ((1, 0), (3, 2), (2, 0)), strict=True):
        np.subtract(points[:, head], points[:, tail], out=span)
    return spans


def closest_points(u: Floats, v: Floats, w: Floats) -> tuple[Floats, Floats, Floats]:
    """For the segments from 0 to u and from w to w + v: where on each they are closest, and the gap there.

    The gap runs from the first segment to the second.
    """
    uu, vv, uv = dot(u, u) + TINY, dot(v, v) + TINY, dot(u, v)
    uw, vw = dot(u, w), dot(v, w)
    # The part of u that is square to v stays accurate for segments that are nearly parallel.
    across = u - v * (uv / vv)
    on_first = _clamped(dot(across, w) / (dot(across, across) + TINY))
    on_second = _clamped((on_first * uv - vw) / vv)
    on_first = _clamped((on_second * uv + uw) / uu)
    return on_first, on_second, w + on_second * v - on_first * u


def separation(u: Floats, v: Floats, w: Floats) -> tuple[Floats, Floats]:
    """The distance of the same segments, and a direction of length 1 or less that best parts them."""
    on_first, on_second, gap = closest_points(u, v, w)
    distance = np.sqrt(dot(gap, gap))
    # Rounding tilts a short gap against a long segment, whose far end then spoils the bound: square it again.
    first = u * ((on_first > 0) & (on_first < 1))
    second = v * ((on_second > 0) & (on_second < 1))
    first_squared = dot(first, first) + TINY
    across = second - first * (dot(first, second) / first_squared)
    across_squared = dot(across, across)
    across *= across_squared > 1e-20 * dot(v, v)
    gap -= across * (dot(gap, across) / (across_squared + TINY))
    gap -= first * (dot(gap, first) / first_squared)
    return distance, gap / np.sqrt(dot(gap, gap) + TINY)


def _clamped(values: Floats) -> Floats:
    return np.minimum(np.maximum(values, 0.0, out=values), 1.0, out=values)
