"""Values that change along a clip.

They are functions of the clip's *progress*: the index of a keyframe, with a fraction in between. So they
follow any change of timing or easing.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats

# A progress that no clip reaches, and that float32 still tells from the next whole number.
NEVER = 1e6


class Track(NamedTuple):
    """`values[i]` holds at the progress `stops[i]`. It is linear in between, and constant beyond."""

    stops: Floats
    values: Floats

    @staticmethod
    def of(stops: Sequence[float] | Floats, rows: Any) -> Track:
        """A track without the rows that change nothing. Of rows at one stop, the last counts."""
        at, values = np.array(stops, dtype=np.float64), np.array(rows, dtype=np.float64)
        is_last = np.append(at[1:] > at[:-1], True)
        at, values = at[is_last], values[is_last]
        changes = (values[1:] != values[:-1]).any(axis=tuple(range(1, values.ndim)))
        needed = np.append(changes, False) | np.append(False, changes)
        needed[0] |= not needed.any()
        return Track(at[needed], values[needed])

    def at(self, progress: float) -> Floats:
        return between_rows(self.values, float(np.interp(progress, self.stops, np.arange(len(self.stops)))))


class Lifetimes(NamedTuple):
    """For each of some things, the progress at which it starts and ends growing, and then shrinking."""

    # The shape is (things, 4).
    spans: Floats

    @staticmethod
    def endless(count: int) -> Lifetimes:
        return Lifetimes(np.tile([-2.0, -1.0, NEVER, NEVER + 1], (count, 1)))

    def at(self, progress: float) -> Floats:
        """The part of each that shows, from 0 to 1."""
        born, grown, fading, gone = self.spans.T
        parts: Floats = np.minimum((progress - born) / (grown - born), (gone - progress) / (gone - fading))
        return parts.clip(0, 1)


def between_rows(rows: Any, place: float) -> Floats:
    """The row at a fractional index."""
    index = min(int(place), len(rows) - 1)
    row: Floats = rows[index].astype(np.float64)
    return row if place == index else row + (place - index) * (rows[index + 1] - row)


def smoothstep(parts: Any) -> Any:
    parts = np.clip(parts, 0.0, 1.0)
    return parts * parts * (3 - 2 * parts)
