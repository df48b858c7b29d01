"""Keyframes seen two ways: as floats of modest size for the filter, and as integers for the exact test."""

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from ..arrays import Coordinates, Floats, Indices
from .segments import spans_of

# The floats are scaled to about 2 ** this, so that squares of neither large nor small ones leave the range.
MAGNITUDE = 8


class Frames:
    """Keyframes of shape (count, vertices, 3). Its floats are in units of 2 ** `exponent`."""

    def __init__(self, keyframes: Coordinates) -> None:
        self.keyframes = keyframes
        largest = max(keyframes.max(initial=0), -keyframes.min(initial=0))
        bits = largest.bit_length() if isinstance(largest, int) else math.frexp(largest)[1]
        self.exponent = bits - MAGNITUDE

    def floats(self, index: int) -> Floats:
        """One keyframe as columns, each value within one rounding of the truth."""
        return self._scaled(np.ascontiguousarray(self.keyframes[index].T))

    def span_finder(self, index: int) -> Callable[[Indices], Floats]:
        """A function from four rows of vertices to their spans, each within one rounding of its size."""
        if self.keyframes.dtype == np.float64:
            floats = self.floats(index)
            return lambda ends: spans_of(floats.take(ends, axis=1))
        # Large integers are subtracted first and rounded after.
        points = np.ascontiguousarray(self.keyframes[index].T)
        if points.dtype == object:
            points = np.frompyfunc(_exact, 1, 1)(points)
        return lambda ends: self._scaled(spans_of(points.take(ends, axis=1)))

    def integers(self, indices: tuple[int, int], ends: Indices) -> tuple[list[list[list[int]]], int]:
        """Some vertices in two keyframes as integers, and the number that they were multiplied by."""
        frames = [self.keyframes[index][ends].tolist() for index in indices]
        ratios = [[[x.as_integer_ratio() for x in point] for point in frame] for frame in frames]
        # Every denominator is a power of two, so the largest is a multiple of the others.
        scale = max(bottom for frame in ratios for point in frame for _, bottom in point)
        return [
            [[top * (scale // bottom) for top, bottom in point] for point in frame] for frame in ratios
        ], scale

    def length(self, scaled: float, exponent: int = 0) -> float:
        """The length `scaled` * 2 ** `exponent` in the keyframes' own units, or at most the largest float."""
        try:
            return math.ldexp(scaled, exponent + self.exponent)
        except OverflowError:
            return float(np.finfo(np.float64).max)

    def _scaled(self, values: Coordinates) -> Floats:
        if values.dtype != object:
            # Two factors, since the whole one may be beyond the range of a float.
            half = self.exponent // 2
            return values * 2.0**-half * 2.0 ** (half - self.exponent)
        unit = 2**self.exponent if self.exponent >= 0 else Fraction(2) ** self.exponent
        scaled: Floats = (np.frompyfunc(_exact, 1, 1)(values) / unit).astype(np.float64)
        return scaled


def _exact(value: int | float | Fraction) -> int | Fraction:
    return Fraction(value) if isinstance(value, float) else value
