"""What must be kept apart, for two edges of a graph.

Edges with no common vertex are tested whole. Two edges at one vertex overlap only if the far end of one lies
on the other, so that end is tested as a point, unless another edge at it stands in for it.

Two edges of one joint are not tested against each other, so there one cannot stand in, and nothing else would
notice an edge of length zero. Both are made up for here.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Floats, Indices
from .boxes import BATCH, BoxTree, NearPairs
from .inputs import NO_JOINT


class SegmentPairs(NamedTuple):
    """Segments ab and cd, the edges that they belong to, and the time in which they may be near."""

    # Shape (4, pairs): the vertices a, b, c and d. A point has the same vertex twice.
    vertices: Indices
    # Shape (2, pairs).
    edges: Indices
    enter: Floats
    leave: Floats

    def only(self, chosen: Flags) -> SegmentPairs:
        return SegmentPairs(*(array.compress(chosen, axis=-1) for array in self))

    @staticmethod
    def joined(parts: Sequence[SegmentPairs]) -> SegmentPairs:
        return SegmentPairs(*(np.concatenate(arrays, axis=-1) for arrays in zip(*parts, strict=True)))


NO_PAIRS = SegmentPairs(np.zeros((4, 0), np.intp), np.zeros((2, 0), np.intp), np.zeros(0), np.zeros(0))


def screened(
    batches: Iterable[SegmentPairs], wanted: Callable[[SegmentPairs], Flags], first_size: int = BATCH
) -> Iterator[SegmentPairs]:
    """The `wanted` pairs, gathered into full batches, with empty ones between as breathing spaces.

    A small `first_size` serves a caller that stops at its first finding.
    """
    waiting, size = NO_PAIRS, first_size
    for pairs in batches:
        if len(pairs.enter):
            waiting = SegmentPairs.joined([waiting, pairs.only(wanted(pairs))])
        yield NO_PAIRS
        while len(waiting.enter) >= size:
            now = np.arange(len(waiting.enter)) < size
            yield waiting.only(now)
            waiting, size = waiting.only(~now), min(2 * size, BATCH)
    yield waiting


class PairRule:
    """Turns pairs of a graph's edges into the pairs of segments to test."""

    def __init__(
        self, edges: Indices, vertex_count: int, *, joints: Indices | None = None, every_end: bool = False
    ) -> None:
        """With `every_end`, no edge stands in for a far end, so the pairs of any subgraph are among these."""
        self.edges = edges
        self._every_end = every_end
        self._degrees = np.bincount(edges.ravel(), minlength=vertex_count)
        self._neighbor_sums = np.bincount(edges.ravel(), edges[:, ::-1].ravel(), vertex_count).astype(np.intp)
        self._tails, self._heads = np.ascontiguousarray(edges.T)
        self._in_joint = np.zeros(len(edges), dtype=bool) if joints is None else joints != NO_JOINT
        self._at_joint = np.bincount(edges[self._in_joint].ravel(), minlength=vertex_count) > 0

    def batches(self, boxes: BoxTree, margin: Callable[[], float] = float) -> Iterator[SegmentPairs]:
        """Everything that may come within `margin()` in the step that `boxes` was built for."""
        is_lone = (self._degrees[self.edges] == 1).all(axis=1) | (self._tails == self._heads)
        lone = np.flatnonzero(is_lone | self._in_joint)
        if len(lone):
            ends = self.edges[lone].T[[0, 0, 1, 1]]
            yield SegmentPairs(ends, np.stack([lone, lone]), np.zeros(len(lone)), np.ones(len(lone)))
        for near in boxes.near_pairs(margin):
            yield self._segments(near) if len(near.first) else NO_PAIRS

    def _segments(self, near: NearPairs) -> SegmentPairs:
        a, b = self._tails[near.first], self._heads[near.first]
        c, d = self._tails[near.second], self._heads[near.second]
        a_shared, b_shared = (a == c) | (a == d), (b == c) | (b == d)
        adjacent = a_shared != b_shared
        hub = np.where(a_shared, a, b)
        far_first, far_second = a + b - hub, c + d - hub
        whole = np.flatnonzero(~adjacent)
        first_end = np.flatnonzero(adjacent & self._is_exposed(far_first, hub, far_second, near.second))
        second_end = np.flatnonzero(adjacent & self._is_exposed(far_second, hub, far_first, near.first))
        ends = np.concatenate(
            [
                [a[whole], b[whole], c[whole], d[whole]],
                [far_first[first_end], far_first[first_end], c[first_end], d[first_end]],
                [far_second[second_end], far_second[second_end], a[second_end], b[second_end]],
            ],
            axis=1,
        )
        origin = np.concatenate([whole, first_end, second_end])
        edges = np.stack([near.first[origin], near.second[origin]])
        return SegmentPairs(ends, edges, near.enter[origin], near.leave[origin])

    def _is_exposed(self, far: Indices, hub: Indices, other_far: Indices, other: Indices) -> Flags:
        """Whether `far` may have no edge to stand in for it against the edge `other`, from `hub`.

        So it is for a leaf, a triangle's corner with no further edge, and where both are at joints.
        """
        degrees = self._degrees.take(far, mode="clip")
        in_triangle = self._neighbor_sums.take(far, mode="clip") == hub + other_far
        at_joints = self._in_joint[other] & self._at_joint.take(far, mode="clip")
        exposed: Flags = (degrees == 1) | ((degrees == 2) & in_triangle) | at_joints | self._every_end
        return exposed
