"""Two ascents, the second played backwards, as one array of keyframes in the drawings' own coordinates."""

import sys
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import LARGEST_EXACT_FLOAT, LARGEST_INT64, Coordinates, exact_array, sealed
from ..work import Progress, Work
from .ascent import Ascent
from .limits import PLAIN_NUMBER, refuse_if_too_large
from .snapping import GridDrawing, exactly
from .tools import NamedKeyframe

TASK = "Lifting"


class Half(NamedTuple):
    """One end of a morph: as it was given, on the grid that both ends share, and its way up from there."""

    given: Coordinates
    snapped: GridDrawing
    ascent: Ascent
    stretch: int


class Placement:
    """Where the grid lies among the drawings' own coordinates, and a number type that holds it unrounded.

    A unit under 1 needs floats. Where they have too few bits, the stretch also enlarges the grid to a unit
    of 1, about the source's root. That step remains a uniform scaling, so it stays free of crossings.
    """

    def __init__(self, source: Half, target: Half) -> None:
        self.ends = given_ends(source.given, target.given)
        # The halves meet over the source's root.
        self.origin = _in_space(source.snapped.points[source.ascent.tree.root])
        extent = max(half.ascent.extent(half.stretch) for half in (source, target))
        self.largest = int(np.abs(self.origin).max()) + extent
        self.exponent = source.snapped.exponent
        # Rounding may carry a snapped target past the largest float, wherever the source is.
        highest_bit = max(self.largest, np.abs(target.snapped.points).max()).bit_length() + self.exponent
        fits_floats = self.largest <= LARGEST_EXACT_FLOAT and highest_bit < sys.float_info.max_exp
        self.dtype: type = object
        if self.ends.dtype == np.int64 and self.largest <= LARGEST_INT64:
            self.dtype = np.int64
        elif self.ends.dtype == np.float64 and fits_floats:
            self.dtype = np.float64

    def bytes_a_coordinate(self) -> int:
        """The memory that one number can take."""
        boxed = sys.getsizeof(self.largest << max(self.exponent, 0))
        return PLAIN_NUMBER + (boxed if self.dtype is object else 0)

    def place(self, keyframe: Coordinates) -> Coordinates:
        """A keyframe of an ascent, in the drawings' own coordinates."""
        if self.dtype is object:
            return (keyframe + (self.origin >> max(-self.exponent, 0))) << max(self.exponent, 0)
        moved = keyframe.astype(np.int64, copy=False) + self.origin.astype(np.int64)
        return moved if self.dtype is np.int64 else np.ldexp(moved.astype(np.float64), self.exponent)


def given_ends(source: Coordinates, target: Coordinates) -> Coordinates:
    """Two drawings as two keyframes, unrounded, and as integers if every number is whole."""
    ends = _in_space(np.array([source.tolist(), target.tolist()], dtype=object))
    exact = exactly(ends)
    return exact_array(exact.points if exact.exponent == 0 else ends)


def joining(source: Half, target: Half) -> Work[tuple[list[str], Coordinates]]:
    """The names of the steps that move anything, and their keyframes.

    The moves are made twice, first only to count them, so that no second copy of the morph is ever held.
    """
    placement = Placement(source, target)
    refuse_if_too_large(source.ascent.lift_plan, placement.bytes_a_coordinate())
    ends: Coordinates = placement.ends.astype(placement.dtype)
    names: tuple[list[str], list[str]] = ([], [])
    for half, end, half_names in zip((source, target), ends, names, strict=True):
        for move in _without_idle(_moves(half, placement), end):
            half_names.append(move.name)
            yield Progress(0.0, TASK)

    steps = names[0] + [f"{name} (reversed)" for name in reversed(names[1])]
    keyframes = np.empty((len(steps) + 1, *ends.shape[1:]), dtype=ends.dtype)
    keyframes[[0, -1]] = ends
    for half, inward, done in ((source, keyframes, 0), (target, keyframes[::-1], len(names[0]))):
        for index, move in enumerate(_without_idle(_moves(half, placement), inward[0]), 1):
            inward[index] = move.keyframe
            yield Progress(0.5 + 0.5 * (done + index) / len(steps), TASK)
    return steps, sealed(keyframes)


def _moves(half: Half, placement: Placement) -> Iterator[NamedKeyframe]:
    yield NamedKeyframe("Snap to grid", _in_space(half.snapped.positions()).astype(placement.dtype))
    for name, keyframe in half.ascent.moves(half.stretch):
        yield NamedKeyframe(name, placement.place(keyframe))


def _without_idle(moves: Iterator[NamedKeyframe], previous: Coordinates) -> Iterator[NamedKeyframe]:
    for move in moves:
        if (move.keyframe != previous).any():
            yield move
        previous = move.keyframe


def _in_space(positions: Coordinates) -> Coordinates:
    return np.concatenate([positions, np.zeros_like(positions[..., :1])], axis=-1)
