"""Where and when pairs of edges come closest in a draft of a morph.

A draft is an array (3, keyframes, vertices). Flattened, vertex v of keyframe k is the column k × vertices + v.
These are estimates that guide the planner. Only the certifier proves anything.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Floats, Indices
from ..certify.bounds import DIRECTION, DISTANCE, SPANS, TIME, lower_bound, sample_at
from ..certify.boxes import BoxTree
from ..certify.pairs import PairRule, SegmentPairs
from ..certify.segments import closest_points, dot
from .ends import CONTACT, Ends

# A closest approach is narrowed down until it is known to within this factor.
PRECISION = 0.85
MOST_SPLITS = 48
# Pairs examined at once.
BATCH = 8000


class Encounters(NamedTuple):
    """Points on two segments ab and cd, at a time within a step. Each array has a column for each."""

    # The columns of a, b, c and d in the keyframe that starts the step.
    ends: Indices
    # How far along ab, along cd and through the step, each from 0 to 1.
    place: Floats
    # The direction in which cd should stay away from ab.
    normal: Floats
    distance: Floats
    # The distance that would be ample for this pair.
    room: Floats

    @property
    def touching(self) -> Flags:
        """Which pairs touch, but for those that already do in the drawing that their step adjoins."""
        return (self.distance <= CONTACT) & (self.room > CONTACT)

    def only(self, chosen: Flags | Indices) -> Encounters:
        return Encounters(*(array[..., chosen] for array in self))

    @staticmethod
    def joined(parts: Sequence[Encounters]) -> Encounters:
        nothing = Encounters(np.zeros((4, 0), np.intp), np.zeros((3, 0)), np.zeros((3, 0)), *np.zeros((2, 0)))
        return Encounters(*(np.concatenate(arrays, axis=-1) for arrays in zip(nothing, *parts, strict=True)))


class Surveyor:
    """Finds the encounters in drafts with a given number of steps."""

    def __init__(self, ends: Ends, steps: int, *, whole: bool = True) -> None:
        """A draft that is not `whole` lacks the first and the last step, which adjoin the drawings."""
        self._outer_steps = (0, steps - 1) if whole else (-1, -1)
        self.ends = ends
        self.steps = steps
        # All steps are searched at once, as one step of as many copies of the tree.
        count = len(ends.tree)
        edges = (ends.tree.edges + count * np.arange(steps)[:, None, None]).reshape(-1, 2)
        self._rule = PairRule(edges, count * steps)

    def survey(self, draft: Floats, reach: float, moved: Flags | None = None) -> Iterator[Encounters]:
        """In batches, the pairs that come within `reach` times their room.

        With `moved`, a flag for each column that starts a step, only the pairs at one of those.
        """
        start, end = draft[:, :-1].reshape(3, -1), draft[:, 1:].reshape(3, -1)
        apart = np.zeros_like(start)
        apart[2] = np.arange(self.steps).repeat(draft.shape[2]) * 8 * self.ends.size
        edges = self._rule.edges
        active = None if moved is None else moved[edges].any(axis=1)
        boxes = BoxTree(edges, start + apart, end + apart, active=active)
        waiting: list[SegmentPairs] = []
        for pairs in self._rule.batches(boxes, lambda: reach * self.ends.spacing):
            self.ends.effort.spent += len(pairs.enter)
            waiting.append(self._unsettled(pairs, start, end, reach, moved))
            if sum(len(batch.enter) for batch in waiting) < BATCH:
                yield Encounters.joined([])
            else:
                yield self._closest(waiting, start, end, reach)
                waiting = []
        if waiting:
            yield self._closest(waiting, start, end, reach)

    def _unsettled(
        self, pairs: SegmentPairs, start: Floats, end: Floats, reach: float, moved: Flags | None
    ) -> SegmentPairs:
        if moved is not None:
            wanted = np.flatnonzero(moved[pairs.ends].any(axis=0))
            pairs = SegmentPairs(*(array[..., wanted] for array in pairs))
        if not len(pairs.enter):
            return pairs
        first = _spans(start, pairs.ends)
        motion = _spans(end, pairs.ends) - first
        bound = lower_bound(sample_at(first, motion, pairs.enter), sample_at(first, motion, pairs.leave))
        near = np.flatnonzero(bound < reach * self.ends.spacing)
        return SegmentPairs(*(array[..., near] for array in pairs))

    def _closest(self, batches: list[SegmentPairs], start: Floats, end: Floats, reach: float) -> Encounters:
        pairs = SegmentPairs(*(np.concatenate(arrays, axis=-1) for arrays in zip(*batches, strict=True)))
        first = _spans(start, pairs.ends)
        motion = _spans(end, pairs.ends) - first
        room = self._room(pairs.ends)
        limit = np.maximum(reach * room, 2 * CONTACT)
        time, distance = _closest_times(first, motion, pairs.enter, pairs.leave, limit)
        near = np.flatnonzero(distance < limit)
        sample = sample_at(first[..., near], motion[..., near], time[near])
        on_first, on_second, _ = closest_points(*sample[SPANS].reshape(3, 3, -1))
        place = np.stack([on_first, on_second, time[near]])
        return Encounters(pairs.ends[:, near], place, sample[DIRECTION], distance[near], room[near])

    def _room(self, columns: Indices) -> Floats:
        """Each pair's own distance in the two drawings, up to the typical spacing."""
        step, vertices = np.divmod(columns, len(self.ends.tree))
        room = np.full(columns.shape[1], self.ends.spacing)
        for drawing, its_step in zip((self.ends.source, self.ends.target), self._outer_steps, strict=True):
            gap = closest_points(*_spans(drawing, vertices))[2]
            distance = np.sqrt(dot(gap, gap))
            # A pair that touches in a drawing is given room as soon as it has left it.
            room = np.where((distance > CONTACT) | (step[0] == its_step), np.minimum(room, distance), room)
        return room


def _spans(points: Floats, ends: Indices) -> Floats:
    a, b, c, d = points.take(ends, axis=1).transpose(1, 0, 2)
    return np.stack([b - a, d - c, c - a])


def _closest_times(
    first: Floats, motion: Floats, enter: Floats, leave: Floats, limit: Floats
) -> tuple[Floats, Floats]:
    """When each pair is closest and how close, for those that come within their `limit`."""
    early, late = sample_at(first, motion, enter), sample_at(first, motion, leave)
    time = np.where(early[DISTANCE] <= late[DISTANCE], enter, leave)
    distance = np.minimum(early[DISTANCE], late[DISTANCE])
    pair = np.arange(len(enter))
    for splits in range(MOST_SPLITS):
        bound = lower_bound(early, late)
        open_ = (bound < PRECISION * np.minimum(distance, limit)[pair]) & (distance[pair] > CONTACT)
        pair, early, late = pair[open_], early[:, open_], late[:, open_]
        if not len(pair):
            break
        if len(pair) > 16 * len(enter) + 1000:
            break
        # Split where the gap would be least if it changed linearly, which finds a sharp pass at once.
        gap = early[DIRECTION] * early[DISTANCE]
        change = late[DIRECTION] * late[DISTANCE] - gap
        part = -dot(gap, change) / (dot(change, change) + 1e-300)
        part = np.where((part > 0) & (part < 1) & (splits % 2 == 0), part.clip(0.1, 0.9), 0.5)
        between = sample_at(
            first[..., pair], motion[..., pair], early[TIME] + part * (late[TIME] - early[TIME])
        )
        np.minimum.at(distance, pair, between[DISTANCE])
        best = between[DISTANCE] == distance[pair]
        time[pair[best]] = between[TIME, best]
        early, late = np.hstack([early, between]), np.hstack([between, late])
        pair = np.concatenate([pair, pair])
    # What could not be told apart in that many splits is as good as touching.
    if len(pair):
        distance[pair[lower_bound(early, late) <= 0]] = 0.0
    return time, distance
