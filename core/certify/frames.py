"""Keyframes seen two ways: as floats of modest size for the filter, and as integers for the exact test."""

import math
from fractions import Fraction

import numpy as np

from ..arrays import Coordinates, Floats, Indices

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

    def spans(self, index: int, ends: Indices) -> Floats:
        """The vectors b - a, d - c and c - a, each within one rounding of its own size: (3, 3, pairs)."""
        points = self.keyframes[index].T.take(ends, axis=1)
        if points.dtype == np.float64:
            points = self._scaled(points)
        elif points.dtype == object:
            points = np.frompyfunc(_exact, 1, 1)(points)
        a, b, c, d = points.transpose(1, 0, 2)
        spans = np.stack([b - a, d - c, c - a])
        return spans if spans.dtype == np.float64 else self._scaled(spans)

    def integers(self, indices: tuple[int, int], ends: Indices) -> tuple[list[list[list[int]]], int]:
        """Four vertices in two keyframes as integers, and the number that they were multiplied by."""
        values = [self.keyframes[index][ends].tolist() for index in indices]
        scale = max(x.as_integer_ratio()[1] for frame in values for point in frame for x in point)
        return [[[int(_exact(x) * scale) for x in point] for point in frame] for frame in values], scale

    def length(self, scaled: float) -> float:
        """A scaled length in the keyframes' own units, or the largest float if it is longer than that."""
        try:
            return math.ldexp(scaled, self.exponent)
        except OverflowError:
            return float(np.finfo(np.float64).max)

    def _scaled(self, values: Coordinates) -> Floats:
        if values.dtype != object:
            return np.ldexp(values.astype(np.float64, copy=False), -self.exponent)
        unit = 2**self.exponent if self.exponent >= 0 else Fraction(2) ** self.exponent
        scaled: Floats = (np.frompyfunc(_exact, 1, 1)(values) / unit).astype(np.float64)
        return scaled


def _exact(value: int | float | Fraction) -> int | Fraction:
    return Fraction(value) if isinstance(value, float) else value
