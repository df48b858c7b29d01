"""Two ascents, the second played backwards, as one array of keyframes in the drawings' own coordinates."""

import sys
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import LARGEST_EXACT_FLOAT, LARGEST_INT64, Coordinates, exact_array
from ..work import Progress, Work
from .ascent import Ascent
from .limits import refuse_if_too_large
from .snapping import GridDrawing, exactly
from .tools import Move

TASK = "Lifting"


class Half(NamedTuple):
    """One end of a morph: as it was given, on the grid that both ends share, and its way up from there."""

    given: Coordinates
    snapped: GridDrawing
    ascent: Ascent
    stretch: int


class Placement:
    """Where the grid lies among the drawings' own coordinates, and a number type that holds it unrounded.

    A unit under 1 needs floats. Where they have too few bits, the grid is enlarged to a unit of 1 about the
    source's root. That only changes the pace of the snapping step, so it stays free of crossings.
    """

    def __init__(self, source: Half, target: Half) -> None:
        root, exponent = source.ascent.tree.root, source.snapped.exponent
        self.origin = np.append(source.snapped.points[root], 0)
        self.largest = max(
            np.abs(half.snapped.points).max() + np.abs(self.origin).max() + half.ascent.extent(half.stretch)
            for half in (source, target)
        )
        self.exponent, self.shift = exponent, np.zeros(3, dtype=object)
        self.is_whole = all(exactly(half.given).exponent == 0 for half in (source, target))
        ends = exact_array([source.given.tolist(), target.given.tolist()])
        fits_floats = self.largest <= LARGEST_EXACT_FLOAT and self.largest.bit_length() + exponent < 1024
        self.dtype: type = object
        if self.is_whole and self.largest <= LARGEST_INT64:
            self.dtype = np.int64
        elif not self.is_whole and ends.dtype == np.float64 and fits_floats:
            self.dtype = np.float64
        elif exponent < 0:
            self.exponent, self.shift = 0, (self.origin >> -exponent) - self.origin

    def bytes_a_coordinate(self) -> int:
        """The memory that one number can take."""
        return 8 + (sys.getsizeof(self.largest << self.exponent) if self.dtype is object else 0)

    def end(self, given: Coordinates) -> Coordinates:
        """A given drawing as a keyframe."""
        return _in_space(exactly(given).points if self.is_whole else given).astype(self.dtype)

    def place(self, keyframe: Coordinates, origin: Coordinates) -> Coordinates:
        """A keyframe on the grid, moved to `origin`."""
        if self.dtype is object:
            return (keyframe + (origin + self.shift)) << self.exponent
        moved = keyframe.astype(np.int64, copy=False) + origin.astype(np.int64)
        return moved if self.dtype is np.int64 else np.ldexp(moved.astype(np.float64), self.exponent)


def joining(source: Half, target: Half) -> Work[tuple[list[str], Coordinates]]:
    """The names of the steps that move anything, and their keyframes.

    The moves are made twice, first only to count them, so that no second copy of the morph is ever held.
    """
    placement, schedule = Placement(source, target), source.ascent.schedule
    refuse_if_too_large(schedule, placement.bytes_a_coordinate())
    names: tuple[list[str], list[str]] = ([], [])
    for half, half_names in zip((source, target), names, strict=True):
        for move in _moves(half, placement):
            half_names.append(move.name)
            yield Progress(0.0, TASK)

    steps = names[0] + [f"{name} (reversed)" for name in reversed(names[1])]
    keyframes: Coordinates = np.empty((len(steps) + 1, len(source.given), 3), dtype=placement.dtype)
    for half, inward, done in ((source, keyframes, 0), (target, keyframes[::-1], len(names[0]))):
        inward[0] = placement.end(half.given)
        for index, move in enumerate(_moves(half, placement), 1):
            inward[index] = move.keyframe
            yield Progress(0.5 + 0.5 * (done + index) / len(steps), TASK)
    return steps, keyframes


def _moves(half: Half, placement: Placement) -> Iterator[Move]:
    """From the given drawing to the canonical one, without the idle moves."""
    previous = _in_space(half.snapped.points)
    snapped = placement.place(previous, np.zeros(3, dtype=object))
    if (snapped != placement.end(half.given)).any():
        yield Move("Snap to grid", snapped)
    previous = previous - placement.origin
    for name, keyframe in half.ascent.moves(half.stretch):
        if (keyframe != previous).any():
            yield Move(name, placement.place(keyframe, placement.origin))
        previous = keyframe


def _in_space(positions: Coordinates) -> Coordinates:
    return np.column_stack([positions, np.zeros_like(positions[:, 0])])
