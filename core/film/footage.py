"""The bare motion of a film: certified keyframes, each on a frame."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from ..arrays import Floats, Indices
from ..errors import InputError, describe_contact
from ..morph import End, Morph
from ..work import Work, portion
from .fitting import GRID_ALGORITHMS, fitting
from .settings import Timing
from .timing import SMOOTH, Key, eased, schedule
from .tracks import between_rows


class RoundingError(InputError):
    """A morph is crossing-free, but not in the floats that it would be shown in."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Footage:
    """Legs that have the same points and segments, and so can be one object."""

    legs: tuple[Morph, ...]
    keys: tuple[Key, ...]
    # (keys, points, 3): the legs' keyframes, brought into view and rounded.
    keyframes: Any
    # The least distance between edges at any time in these very keyframes.
    clearance: float
    # The 4 × 4 matrix that takes these coordinates back to the morph's.
    restoring: Floats
    # With the holds. The next footage takes over at its first key.
    first_frame: int
    last_frame: int
    notes: tuple[str, ...] = ()

    @property
    def segments(self) -> Indices:
        return self.legs[0].edges

    @property
    def ends(self) -> list[End]:
        """The drawings that it leads through."""
        return [self.legs[0].source, *(leg.target for leg in self.legs)]

    @cached_property
    def spans(self) -> list[tuple[int, int]]:
        """For each leg, the keys at which it starts and ends."""
        starts = [index for index, key in enumerate(self.keys) if key.position == 0]
        return [(start, start + len(leg.steps)) for start, leg in zip(starts, self.legs, strict=True)]

    @cached_property
    def drawings(self) -> Floats:
        """Where the points are at each end: (ends, points, 3)."""
        drawings: Floats = self.keyframes[[0, *(end for _, end in self.spans)]].astype(np.float64)
        return drawings

    @cached_property
    def key_frames(self) -> Floats:
        return np.array([key.frame for key in self.keys], dtype=np.float64)

    def segments_at(self, end: int) -> Indices:
        """The segments that draw the tree at an end."""
        return self.segments[self.legs[end - 1].present_in(-1) if end else self.legs[0].present_in(0)]

    def progress_at(self, frame: float) -> float:
        place = float(np.interp(frame, self.key_frames, np.arange(len(self.keys))))
        return int(place) + eased(place % 1, self.keys[int(place)].easing)

    def positions_at(self, progress: float) -> Floats:
        return between_rows(self.keyframes, progress)


def shooting(legs: Sequence[Morph], timing: Timing, precision: type = np.float32) -> Work[list[Footage]]:
    """Time some legs that follow on from each other. Refuses any that crosses once it is rounded."""
    if not legs:
        raise InputError("There is no morph to show. Give a target to morph to.")
    _require_joined(legs)
    fitted = yield from portion(fitting(legs, precision), 0.0, 0.2)
    clearances = []
    for index, (leg, keyframes) in enumerate(zip(legs, fitted.legs, strict=True)):
        start, end = 0.2 + 0.8 * np.array([index, index + 1]) / len(legs)
        clearances.append((yield from portion(_proving(leg, keyframes), start, end)))

    cuts = [index for index in range(1, len(legs)) if not _same_points(legs[index - 1], legs[index])]
    footages, frame, added = [], timing.start, 0
    for start, end in pairwise([0, *cuts, len(legs)]):
        own_timing = replace(timing, start=frame, extra=timing.extra if end == len(legs) else 0)
        smooth = [index for index, leg in enumerate(legs[start:end]) if leg.algorithm == SMOOTH]
        plan = schedule([leg.steps for leg in legs[start:end]], own_timing, smooth)
        footages.append(
            Footage(
                legs=tuple(legs[start:end]),
                keys=tuple(plan.keys),
                keyframes=np.stack([fitted.legs[start + key.leg][key.position] for key in plan.keys]),
                clearance=min(clearances[start:end]),
                restoring=fitted.restoring,
                first_frame=plan.first_frame,
                last_frame=plan.last_frame,
            )
        )
        frame, added = plan.last_frame - timing.hold, added + plan.added
    lengthened = f"Lengthened by {added:,} frame{'s' * (added > 1)}, so that each step has one of its own."
    footages[0] = replace(footages[0], notes=(*[lengthened] * bool(added), *fitted.notes))
    return footages


def _same_points(before: Morph, after: Morph) -> bool:
    return (
        before.present is None
        and after.present is None
        and np.array_equal(before.edges, after.edges)
        and np.array_equal(before.joints, after.joints)  # type: ignore[arg-type]
        and np.array_equal(before.keyframes[-1], after.keyframes[0])
    )


def _require_joined(legs: Sequence[Morph]) -> None:
    for number, (before, after) in enumerate(pairwise(legs), 2):
        left, right = (sorted(end.drawing.positions.tolist()) for end in (before.target, after.source))
        if left != right:
            raise InputError(f"Leg {number} does not start from the drawing in which leg {number - 1} ends.")


def _proving(leg: Morph, shown: Any) -> Work[float]:
    """The clearance of the keyframes that a leg is `shown` in."""
    rounded = replace(leg, keyframes=shown, ends=None)
    certificate = rounded.certificate or (yield from rounded.certifying()).certificate
    assert certificate is not None
    if certificate.crossing is None:
        return certificate.clearance
    own = leg.certificate or (yield from leg.certifying()).certificate
    assert own is not None
    crossing = own.crossing or certificate.crossing
    fault = f"step {crossing.step + 1}, {describe_contact(crossing.edges, leg.graph.describe_vertex)}."
    if own.crossing:
        message = f"This morph crosses itself: in {fault} Compute it again from its two drawings."
        raise InputError(message, edges=crossing.edges)
    way_on = "Give the drawings more room at that spot, or lay them out afresh."
    if leg.algorithm in GRID_ALGORITHMS:
        way_on = (
            "Choose the compact algorithm. Of the paper's, paths with the least stretch needs the "
            "fewest digits."
        )
    raise RoundingError(
        f"The morph is crossing-free, but not once it is rounded to the {8 * shown.itemsize}-bit floats that "
        f"it is shown in. In {fault} {way_on}",
        edges=crossing.edges,
    )
