"""Moving and scaling one drawing onto another, without letting rounding make it touch itself."""

from __future__ import annotations

import math
import sys
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..arrays import Coordinates, exact_array
from ..bends import touching_edges_of
from ..drawing import Drawing

LARGEST_FLOAT = int(sys.float_info.max)
# Within this size, and this many sizes from the origin, floats hold a drawing to a ten-billionth of its size.
ORDINARY_SIZE = 1e100
ORDINARY_DISTANCE = 100_000


class Box(NamedTuple):
    """The box around a drawing, exactly."""

    low: tuple[Fraction, Fraction]
    high: tuple[Fraction, Fraction]

    @staticmethod
    def of(drawing: Drawing) -> Box:
        left, bottom = map(Fraction, drawing.points.min(axis=0).tolist())
        right, top = map(Fraction, drawing.points.max(axis=0).tolist())
        return Box((left, bottom), (right, top))

    @property
    def size(self) -> Fraction:
        """The longer side."""
        return max(self.high[0] - self.low[0], self.high[1] - self.low[1])

    @property
    def center(self) -> tuple[Fraction, Fraction]:
        return (self.low[0] + self.high[0]) / 2, (self.low[1] + self.high[1]) / 2

    def overlaps(self, other: Box) -> bool:
        return all(
            self.low[axis] <= other.high[axis] and other.low[axis] <= self.high[axis] for axis in (0, 1)
        )


def placed_over(drawing: Drawing, fixed: Drawing) -> Drawing | None:
    """`drawing` with the center and the longer side of `fixed`, or as near to that as keeps it planar.

    None if nothing near does.
    """
    own, goal = Box.of(drawing), Box.of(fixed)
    scale = goal.size / own.size if own.size and goal.size else Fraction(1)
    # Scaling floats by a power of two rounds nothing.
    power = Fraction(2) ** round(math.log2(scale.numerator) - math.log2(scale.denominator))
    attempts = [(factor, _shift(own, goal, factor)) for factor in (scale, power)]
    return _first_unharmed(drawing, [*attempts, (power, (Fraction(0), Fraction(0)))])


def laid_over(laid_out: Drawing, drawn: Drawing) -> Drawing:
    """`placed_over` for a fresh layout, which has room to spare for all but extreme rounding."""
    own, goal = Box.of(laid_out), Box.of(drawn)
    is_ordinary = 1 / ORDINARY_SIZE < goal.size < ORDINARY_SIZE
    if own.size and is_ordinary and max(map(abs, goal.center)) < ORDINARY_DISTANCE * goal.size:
        scale = goal.size / own.size
        shift = np.array(_shift(own, goal, scale), dtype=np.float64)
        return laid_out.with_points(laid_out.points * float(scale) + shift, float(scale))
    return placed_over(laid_out, drawn) or laid_out


def mirrored(drawing: Drawing) -> Drawing:
    """`drawing` flipped left to right within its box, or about x = 0 if rounding would make that touch."""
    direction = {"left": "right", "right": "left"}.get(drawing.style.direction, drawing.style.direction)
    turned = replace(drawing, style=drawing.style._replace(direction=direction))
    flipped = turned.with_points(drawing.points * np.array([-1, 1]))
    shift = (2 * Box.of(drawing).center[0], Fraction(0))
    return _first_unharmed(flipped, [(Fraction(1), shift)]) or flipped


def _shift(own: Box, goal: Box, scale: Fraction) -> tuple[Fraction, Fraction]:
    return goal.center[0] - scale * own.center[0], goal.center[1] - scale * own.center[1]


def _first_unharmed(
    drawing: Drawing, attempts: list[tuple[Fraction, tuple[Fraction, Fraction]]]
) -> Drawing | None:
    for scale, shift in attempts:
        moved = drawing.with_points(
            _transformed(drawing, scale, shift), float(min(scale, Fraction(LARGEST_FLOAT)))
        )
        if not touching_edges_of(moved) or touching_edges_of(drawing):
            return moved
    return None


def _transformed(drawing: Drawing, scale: Fraction, shift: tuple[Fraction, Fraction]) -> Coordinates:
    """Each coordinate times `scale` plus `shift`, rounded once. Whole results from integers stay integers."""
    quotients = []
    for column, offset in zip(drawing.points.T.tolist(), shift, strict=True):
        factor, addend = scale.numerator * offset.denominator, offset.numerator * scale.denominator
        divisor = scale.denominator * offset.denominator
        for value in column:
            top, bottom = value.as_integer_ratio()
            quotients.append((top * factor + bottom * addend, bottom * divisor))
    whole = drawing.points.dtype.kind != "f" and all(top % bottom == 0 for top, bottom in quotients)
    if whole or any(abs(top) > LARGEST_FLOAT * bottom for top, bottom in quotients):
        return exact_array([top // bottom for top, bottom in quotients]).reshape(2, -1).T
    return np.array([top / bottom for top, bottom in quotients]).reshape(2, -1).T
