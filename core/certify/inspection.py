"""One pass over one step or keyframe: boxes, then the float filter, then the exact test for what is left."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from ..arrays import Flags, Floats, Indices
from .boxes import BoxTree
from .exact import first_contact, least_squared_distance, touch
from .filter import filter_pairs, screen_pairs
from .frames import Frames
from .inputs import checked_edges, checked_joints, checked_keyframes, require_paths
from .pairs import PairRule, SegmentPairs, screened
from .verdict import Edge

Contact = tuple[float, tuple[Edge, Edge]]
# Keeps a distance from underflowing to 0. Every pair that is nearly this close is measured exactly.
LEAST_CLEARANCE = 1e-200


class Inspection:
    """A moving graph, and the least distance seen in it so far.

    Its searches yield None between slices of work. While `clearance` is 0, they measure nothing.
    """

    def __init__(self, edges: Any, keyframes: Any, *, measure: bool, joints: Any = None) -> None:
        self.frames = Frames(checked_keyframes(keyframes))
        vertex_count = self.frames.keyframes.shape[1]
        self.edges = checked_edges(edges, vertex_count)
        self._joints = checked_joints(joints, len(self.edges), vertex_count)
        if self._joints is not None:
            require_paths(self.edges, self._joints)
        self._rule = PairRule(self.edges, vertex_count, joints=self._joints)
        # In the units of `frames`.
        self.clearance = math.inf if measure else 0.0
        # In the keyframes' own units.
        self._least_exact_distance = math.inf

    def least_distance(self) -> float:
        """The least distance seen so far, in the keyframes' own units."""
        return min(self.frames.length(self.clearance), self._least_exact_distance)

    def contacts_in_keyframe(self, index: int) -> Iterator[Contact | None]:
        """Every pair that touches in one keyframe."""
        for suspect in self._suspects(index, index, None):
            if suspect is None:
                yield None
                continue
            _, ends, edges = suspect
            (points, _), scale = self.frames.integers((index, index), ends)
            if touch(points):
                self.clearance = 0.0
                yield 0.0, edges
            else:
                self._measure_exactly(points, points, scale)
                yield None

    def contacts_in_step(self, step: int, *, skip_start: bool, skip_end: bool) -> Iterator[Contact | None]:
        """Ever earlier contacts in one step. Unless its start is skipped, that must be known to be clear."""
        keyframes = self.frames.keyframes
        moved = (keyframes[step] != keyframes[step + 1]).any(axis=1)
        active = None if skip_start else moved[self.edges].any(axis=1)
        earliest = math.inf
        for suspect in self._suspects(step, step + 1, active):
            if suspect is None:
                yield None
                continue
            apart_until, ends, edges = suspect
            if apart_until >= earliest:
                continue
            (start, end), scale = self.frames.integers((step, step + 1), ends)
            time = first_contact(start, end, skip_start=skip_start, skip_end=skip_end)
            if time is not None and time < earliest:
                self.clearance, earliest = 0.0, time
                yield time, edges
            else:
                self._measure_exactly(start, end, scale)
                yield None

    def _suspects(
        self, first: int, last: int, active: Flags | None
    ) -> Iterator[tuple[float, Indices, tuple[Edge, Edge]] | None]:
        """The pairs that floats cannot settle: a time before which each is apart, its ends and its edges."""
        if not len(self.edges) or (active is not None and not active.any()):
            return
        points = self.frames.floats(first)
        later = points if first == last else self.frames.floats(last)
        boxes = BoxTree(self.edges, points, later, active=active, joints=self._joints)
        spans_at_start, spans_at_end = self.frames.span_finder(first), self.frames.span_finder(last)
        yield None
        if self.clearance == math.inf:
            # No clearance is more than the shortest edge, so the first search need not look farther.
            spans = spans_at_start(self.edges.T[[0, 1, 0, 1]])[0]
            self.clearance = max(float(np.hypot.reduce(spans).min()), LEAST_CLEARANCE)

        def timed_spans(pairs: SegmentPairs) -> tuple[Floats, Floats, Floats, Floats]:
            start = spans_at_start(pairs.vertices)
            return start, start if first == last else spans_at_end(pairs.vertices), pairs.enter, pairs.leave

        def screen(pairs: SegmentPairs) -> Flags:
            unsettled, self.clearance = screen_pairs(*timed_spans(pairs), self.clearance)
            return unsettled

        for pairs in screened(self._rule.batches(boxes, lambda: self.clearance), screen):
            if len(pairs.enter):
                undecided, apart_until, self.clearance = filter_pairs(*timed_spans(pairs), self.clearance)
                for pair, time in zip(undecided, apart_until, strict=True):
                    (a, b), (c, d) = self.edges[np.sort(pairs.edges[:, pair])].tolist()
                    yield time, pairs.vertices[:, pair], ((a, b), (c, d))
            yield None

    def _measure_exactly(self, start: list[list[int]], end: list[list[int]], scale: int) -> None:
        if self.clearance:
            squared = least_squared_distance(start, end) / (scale * Fraction(2) ** self.frames.exponent) ** 2
            half_bits = (squared.denominator.bit_length() - squared.numerator.bit_length()) // 2
            distance = math.sqrt(squared * Fraction(4) ** half_bits), -half_bits
            self.clearance = min(self.clearance, max(math.ldexp(*distance), LEAST_CLEARANCE))
            self._least_exact_distance = min(self._least_exact_distance, self.frames.length(*distance))
