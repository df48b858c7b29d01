"""Which pairs of moving edges come near each other: a hierarchy of boxes whose faces move linearly.

A box that holds some edges at both ends of a step holds them in between, if its faces move at constant speed.
Two such boxes overlap during one interval of time, and only that interval needs a closer look.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Floats, Indices

# Node pairs opened at once: enough to hide numpy's overhead, and few enough to stay in the cache.
BATCH = 4096
# Far more than the few roundings between a coordinate and a time in `_overlap`, relative to the largest.
ROUNDING = 2.0**-46
EMPTY = 1e100


class NearPairs(NamedTuple):
    """Pairs of edges, and the part of the step outside which they are surely farther apart than asked."""

    first: Indices
    second: Indices
    enter: Floats
    leave: Floats


class BoxTree:
    """Boxes round the edges of one step. `start` and `end` have the shape (3, vertices).

    Each edge may have a `radius` of its own. Pairs in which neither edge is `active` are left out.
    """

    def __init__(
        self,
        edges: Indices,
        start: Floats,
        end: Floats,
        *,
        radius: Floats | float = 0.0,
        active: Flags | None = None,
    ) -> None:
        points = np.stack([start, end])
        tails, heads = points.take(edges[:, 0], axis=2), points.take(edges[:, 1], axis=2)
        slack = ROUNDING * np.abs(points).max(axis=(0, 2))[:, None] + 1e-300 + radius
        # The upper faces are negated, so that a parent's faces are all minima of its children's.
        faces = np.concatenate([np.minimum(tails, heads) - slack, -np.maximum(tails, heads) - slack], axis=1)
        self._edge_at, real = _spatial_order(faces.reshape(12, -1))
        faces = np.where(real, faces.take(self._edge_at, axis=2), EMPTY)
        active = real if active is None else real & active[self._edge_at]
        self._levels: list[tuple[Floats, Floats, Flags]] = []
        while len(active) > 1:
            self._levels.append((faces, np.roll(faces, 3, axis=1), active))
            faces, active = np.minimum(faces[:, :, ::2], faces[:, :, 1::2]), active[::2] | active[1::2]

    def near_pairs(self, margin: Callable[[], float] = float) -> Iterator[NearPairs]:
        """Batches of the pairs that may come within `margin()`, which is allowed to shrink meanwhile.

        The walk is depth first, so that only a few batches are ever held. Some batches are empty.
        """
        none = np.zeros(0, dtype=np.intp)
        nothing = NearPairs(none, none, np.zeros(0), np.zeros(0))
        stack = [(len(self._levels) - 1, none, none, True)] if self._levels else []
        while stack:
            level, first, second, with_siblings = stack.pop()
            active = self._levels[level][2]
            first = (2 * first + np.array([[0], [0], [1], [1]])).ravel()
            second = (2 * second + np.array([[0], [1], [0], [1]])).ravel()
            if with_siblings:
                siblings = np.arange(0, len(active), 2)
                first, second = np.concatenate([first, siblings]), np.concatenate([second, siblings + 1])
            wanted = np.flatnonzero(active[first] | active[second])
            near = self._overlap(level, first[wanted], second[wanted], margin())
            if level == 0:
                yield near._replace(first=self._edge_at[near.first], second=self._edge_at[near.second])
                continue
            for at in reversed(range(0, max(len(near.first), int(with_siblings)), BATCH)):
                batch = slice(at, at + BATCH)
                stack.append((level - 1, near.first[batch], near.second[batch], with_siblings and at == 0))
            if len(first) >= BATCH:
                yield nothing

    def _overlap(self, level: int, first: Indices, second: Indices, margin: float) -> NearPairs:
        faces, opposite_faces, _ = self._levels[level]
        gaps = faces.take(first, axis=2)
        gaps += opposite_faces.take(second, axis=2)
        kept = np.flatnonzero(np.minimum(gaps[0], gaps[1]).max(axis=0) <= margin)
        gaps = gaps.take(kept, axis=2) - margin
        # Each gap is open at one end of the step at most. It bars this much of the time from that end.
        barred = np.maximum(gaps, 0.0)
        barred /= np.abs(gaps[0] - gaps[1]) + 1e-305
        enter, leave = barred[0].max(axis=0), 1.0 - barred[1].max(axis=0)
        met = np.flatnonzero(enter <= leave)
        return NearPairs(first[kept[met]], second[kept[met]], enter[met], leave[met])


def _spatial_order(faces: Floats) -> tuple[Indices, Flags]:
    """Order the edges by halving each group along its widest coordinate.

    Some edges are repeated to fill a power of two. The flags tell the real ones from the repeats.
    """
    count = faces.shape[1]
    size = 1 << max(count - 1, 0).bit_length()
    edge_in_slot = np.arange(size) * count // size
    faces = faces.take(edge_in_slot, axis=1)
    slots = np.arange(size)
    group = size
    while group > 2:
        groups = slots.reshape(-1, group)
        # A sample of each group shows its widest coordinate well enough.
        sample = faces.take(groups[:, :: max(1, group // 16)].T, axis=1)
        widest = (sample.max(axis=1) - sample.min(axis=1)).argmax(axis=0)
        halves = faces.take(widest[:, None] * size + groups).argpartition(group // 2, axis=1)
        slots = np.take_along_axis(groups, halves, axis=1).ravel()
        group //= 2
    return edge_in_slot[slots], (np.diff(edge_in_slot, prepend=-1) > 0)[slots]
