"""Closest approaches: where and when pairs of edges come nearest in a draft of a morph.

A draft is an array (3, keyframes, vertices). Flattened, vertex v of keyframe k is column k × vertices + v.
These are estimates that guide the planner. Only the certifier proves anything.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Floats, Indices
from ..certify import NO_JOINT
from ..certify.bounds import DIRECTION, DISTANCE, SPANS, TIME, lower_bound, quick_bound, sample_at
from ..certify.boxes import BATCH, BoxTree
from ..certify.pairs import NO_PAIRS, PairRule, SegmentPairs, screened
from ..certify.segments import closest_points, dot, spans_of
from .problem import CONTACT, TINY, Problem

# A closest approach is narrowed down until it is known to within this factor.
PRECISION = 0.85
MOST_SPLITS = 48
# Splitting also stops at this many open intervals, which only pairs that slide along each other reach.
INTERVALS_A_PAIR, SPARE_INTERVALS = 16, 1000
# No split is nearer than this to an end of its interval, so that every split gains something.
LEAST_SPLIT = 0.1
# The height between the copies of the tree, in drawings' sizes: more than any draft rises.
STEP_GAP = 8
# A search that ends at its first finding starts with a batch this small.
FIRST_BATCH = 256


class Approaches(NamedTuple):
    """Points on two segments ab and cd, at a time within a step. Each array has a column for each."""

    # The columns of a, b, c and d in the keyframe that starts the step.
    columns: Indices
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

    def only(self, chosen: Flags) -> Approaches:
        return Approaches(*(array.compress(chosen, axis=-1) for array in self))

    @staticmethod
    def joined(parts: Sequence[Approaches]) -> Approaches:
        nothing = Approaches(np.zeros((4, 0), np.intp), np.zeros((3, 0)), np.zeros((3, 0)), *np.zeros((2, 0)))
        return Approaches(*(np.concatenate(arrays, axis=-1) for arrays in zip(nothing, *parts, strict=True)))


class NearPairFinder:
    """Finds the approaches in drafts with a given number of steps."""

    def __init__(self, problem: Problem, steps: int, *, whole: bool = True, every_end: bool = False) -> None:
        """A draft that is not `whole` lacks the first and the last step, which adjoin the drawings."""
        self._outer_steps = (0, steps - 1) if whole else (-1, -1)
        self.problem = problem
        self.steps = steps
        self._order: Indices | None = None
        # All steps are searched at once, as one step of as many copies of the tree.
        count = len(problem.tree)
        edges = (problem.tree.edges + count * np.arange(steps)[:, None, None]).reshape(-1, 2)
        self._joints = None
        if problem.joints is not None:
            copies = problem.joints + count * np.arange(steps)[:, None]
            self._joints = np.where(problem.joints == NO_JOINT, NO_JOINT, copies).ravel()
        self._rule = PairRule(edges, count * steps, joints=self._joints, every_end=every_end)

    def find(
        self, draft: Floats, reach: float, *, too_near: float = 0.0, moved: Flags | None = None
    ) -> Iterator[Approaches]:
        """In batches, the pairs that come within `reach` times their room.

        Of a pair within `too_near` times its room, nothing more exact is asked. With `moved`, a flag for each
        column that starts a step, only the pairs at one of those are looked at.
        """
        yield Approaches.joined([])
        start, end, boxes = self._boxed(draft, moved)
        yield Approaches.joined([])
        margin = reach * self.problem.spacing

        def screen(pairs: SegmentPairs) -> Flags:
            self.problem.budget.spent += len(pairs.enter)
            bound, _ = quick_bound(*_moving_spans(start, end, pairs.vertices), pairs.enter, pairs.leave)
            return bound < margin

        batches = self._rule.batches(boxes, lambda: margin)
        if moved is not None:
            batches = (pairs.only(moved[pairs.vertices].any(axis=0)) for pairs in batches)
        for pairs in screened(batches, screen, FIRST_BATCH if too_near else BATCH):
            yield (
                self._closest(pairs, start, end, (too_near, reach))
                if len(pairs.enter)
                else Approaches.joined([])
            )

    def within(self, draft: Floats, margin: float) -> Iterator[Indices]:
        """In batches, the columns of the pairs that come within `margin`. It is quicker than `find`."""
        start, end, boxes = self._boxed(draft, None)
        found: list[Indices] = []

        def is_unsure(pairs: SegmentPairs) -> Flags:
            self.problem.budget.spent += len(pairs.enter)
            bound, distance = quick_bound(
                *_moving_spans(start, end, pairs.vertices), pairs.enter, pairs.leave
            )
            found.append(pairs.vertices[:, distance < margin])
            return (bound < margin) & (distance >= margin)

        for pairs in screened(self._rule.batches(boxes, lambda: margin), is_unsure):
            if len(pairs.enter):
                margins = np.full(len(pairs.enter), margin)
                _, distance = _closest_times(
                    *_moving_spans(start, end, pairs.vertices), pairs, margins, margins
                )
                found.append(pairs.vertices[:, distance < margin])
            yield np.hstack([NO_PAIRS.vertices, *found])
            found.clear()

    def _boxed(self, draft: Floats, moved: Flags | None) -> tuple[Floats, Floats, BoxTree]:
        """The columns at the steps' starts and ends, and the boxes round their edges."""
        start, end = draft[:, :-1].reshape(3, -1), draft[:, 1:].reshape(3, -1)
        start, end = np.ascontiguousarray(start), np.ascontiguousarray(end)
        apart = np.zeros_like(start)
        apart[2] = np.arange(self.steps).repeat(draft.shape[2]) * STEP_GAP * self.problem.size
        edges = self._rule.edges
        active = None if moved is None else moved[edges].any(axis=1)
        boxes = BoxTree(
            edges, start + apart, end + apart, active=active, joints=self._joints, order=self._order
        )
        self._order = boxes.order
        self.problem.budget.spent += 2 * len(edges)
        return start, end, boxes

    def _closest(
        self, pairs: SegmentPairs, start: Floats, end: Floats, limits: tuple[float, float]
    ) -> Approaches:
        first, motion = _moving_spans(start, end, pairs.vertices)
        room = self._room(pairs.vertices)
        low, high = np.maximum(limits[0] * room, CONTACT), np.maximum(limits[1] * room, 2 * CONTACT)
        time, distance = _closest_times(first, motion, pairs, low, high)
        near = np.flatnonzero(distance < high)
        sample = sample_at(first.take(near, axis=2), motion.take(near, axis=2), time[near])
        on_first, on_second, _ = closest_points(*sample[SPANS].reshape(3, 3, -1))
        place = np.stack([on_first, on_second, time[near]])
        return Approaches(pairs.vertices[:, near], place, sample[DIRECTION], distance[near], room[near])

    def _room(self, columns: Indices) -> Floats:
        """Each pair's own distance in the two drawings, up to the typical spacing."""
        step, vertices = np.divmod(columns, len(self.problem.tree))
        room = np.full(columns.shape[1], self.problem.spacing)
        for drawing, its_step in zip(
            (self.problem.source, self.problem.target), self._outer_steps, strict=True
        ):
            gap = closest_points(*spans_of(drawing.take(vertices, axis=1)))[2]
            distance = np.sqrt(dot(gap, gap))
            # A pair that touches in a drawing is given room as soon as it has left it.
            room = np.where((distance > CONTACT) | (step[0] == its_step), np.minimum(room, distance), room)
        return room


def _moving_spans(start: Floats, end: Floats, columns: Indices) -> tuple[Floats, Floats]:
    first = spans_of(start.take(columns, axis=1))
    return first, spans_of(end.take(columns, axis=1)) - first


def _closest_times(
    first: Floats, motion: Floats, pairs: SegmentPairs, low: Floats, high: Floats
) -> tuple[Floats, Floats]:
    """When each pair is closest and how close. Only distances between `low` and `high` are narrowed down."""
    early, late = sample_at(first, motion, pairs.enter), sample_at(first, motion, pairs.leave)
    time = np.where(early[DISTANCE] <= late[DISTANCE], pairs.enter, pairs.leave)
    distance = np.minimum(early[DISTANCE], late[DISTANCE])
    pair = np.arange(len(time))
    for splits in range(MOST_SPLITS + 1):
        bound = lower_bound(early, late)
        open_ = np.flatnonzero(
            (bound < np.minimum(PRECISION * distance, high)[pair]) & (distance > low)[pair]
        )
        pair, early, late = pair[open_], early.take(open_, axis=1), late.take(open_, axis=1)
        if (
            not len(pair)
            or splits == MOST_SPLITS
            or len(pair) > INTERVALS_A_PAIR * len(time) + SPARE_INTERVALS
        ):
            # What could not be told apart by now is as good as touching.
            distance[pair[bound[open_] <= 0]] = 0.0
            break
        part = _sharpest_pass(early, late) if splits % 2 == 0 else 0.5
        split = early[TIME] + part * (late[TIME] - early[TIME])
        between = sample_at(first.take(pair, axis=2), motion.take(pair, axis=2), split)
        np.minimum.at(distance, pair, between[DISTANCE])
        best = between[DISTANCE] == distance[pair]
        time[pair[best]] = split[best]
        early, late = np.concatenate([early, between], axis=1), np.concatenate([between, late], axis=1)
        pair = np.concatenate([pair, pair])
    return time, distance


def _sharpest_pass(early: Floats, late: Floats) -> Floats:
    """How far between two samples the gap would be least, if it changed linearly."""
    gap = early[DIRECTION] * early[DISTANCE]
    change = late[DIRECTION] * late[DISTANCE] - gap
    part = -dot(gap, change) / (dot(change, change) + TINY)
    return np.where((part > 0) & (part < 1), part.clip(LEAST_SPLIT, 1 - LEAST_SPLIT), 0.5)
