"""What the certifier answers."""

from typing import NamedTuple

Edge = tuple[int, int]


class Crossing(NamedTuple):
    """The first contact: in step `step` (from 0), at `time` (from 0 to 1 within it), between two edges.

    An edge whose own ends meet, with no other edge at it, is named twice.
    """

    step: int
    time: float
    edges: tuple[Edge, Edge]


class _Verdict(NamedTuple):
    crossing: Crossing | None
    # The least distance at any time; 0 with a crossing, and infinite where there is nothing to keep apart.
    clearance: float
    # Whether the first and the last keyframe touch themselves, where that was allowed.
    crossed_ends: tuple[bool, bool] = (False, False)


class Certificate(_Verdict):
    """The verdict on a whole motion.

    The certifier gives it the `fingerprint` of what it judged. One that is made or changed by hand has none.
    """

    fingerprint = b""
