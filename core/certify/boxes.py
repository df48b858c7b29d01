"""Which pairs of moving edges come near each other: a hierarchy of boxes whose faces move linearly.

A box that holds some edges at both ends of a step holds them in between, if its faces move at constant speed.
Two such boxes overlap during one interval of time, and only that interval needs a closer look.
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Flags, Floats, Indices
from .capsules import Capsules
from .inputs import NO_JOINT

# Node pairs opened at once: enough to hide numpy's overhead, and few enough to stay in the cache.
BATCH = 4096
# Far more than the roundings between a coordinate and a time in `_near_children`, relative to the largest.
ROUNDING = 2.0**-46
# Capsules cost more than boxes, and are brought in once boxes have let this many pairs through for each edge.
CROWDED = 48
# They are used from the start where an edge shares a vertex with this many others, on average.
WIDE_FANS = 16
# They are not worth a call for fewer pairs than this.
FEW_PAIRS = 512


class NearPairs(NamedTuple):
    """Pairs of edges, and the part of the step outside which they are surely farther apart than asked."""

    first: Indices
    second: Indices
    enter: Floats
    leave: Floats

    def only(self, chosen: Flags | slice) -> "NearPairs":
        return NearPairs(self.first[chosen], self.second[chosen], self.enter[chosen], self.leave[chosen])


class BoxTree:
    """Boxes round the edges of one step. `start` and `end` have the shape (3, vertices).

    Pairs in which neither edge is `active` are left out, and so are those within one of the `joints`. A tree
    over the same edges in nearly the same places is quicker to build with the `order` of an earlier one.
    """

    def __init__(
        self,
        edges: Indices,
        start: Floats,
        end: Floats,
        *,
        active: Flags | None = None,
        joints: Indices | None = None,
        order: Indices | None = None,
    ) -> None:
        # A keyframe that holds still needs one set of faces.
        points = start[None] if start is end else np.stack([start, end])
        tails, heads = points.take(edges[:, 0], axis=2), points.take(edges[:, 1], axis=2)
        slack = ROUNDING * np.abs(points).max(axis=(0, 2))[:, None] + 1e-300
        # The upper faces are negated, so that a parent's faces are all minima of its children's.
        faces = np.concatenate([np.minimum(tails, heads) - slack, -np.maximum(tails, heads) - slack], axis=1)
        self.order = _spatial_order(faces.reshape(-1, len(edges))) if order is None else order
        faces = faces.take(self.order, axis=2)
        active = np.ones(len(edges), dtype=bool) if active is None else active[self.order]
        self._motion = edges, start, end
        degrees = np.bincount(edges[self.order[active]].ravel())
        self._patience = 0 if (degrees * degrees).sum() > WIDE_FANS * len(edges) else CROWDED * len(edges)
        self._levels: list[tuple[Floats, Floats, Flags]] = []
        while len(active) > 1:
            # The shape (times, faces, 2, parents) fetches both children of a node at once.
            faces, active = _as_children(faces, np.inf), _as_children(active, False)
            self._levels.append((faces, faces[:, [3, 4, 5, 0, 1, 2]].copy(), active))
            faces, active = np.minimum(faces[:, :, 0], faces[:, :, 1]), active[0] | active[1]
        # For each level, the joint that holds all of a node's edges, if one does.
        self._joints: list[Indices] = []
        if joints is not None:
            joints = joints[self.order]
            for _ in self._levels:
                self._joints.append(children := _as_children(joints, joints[-1]))
                joints = np.where(children[0] == children[1], children[0], NO_JOINT)

    def near_pairs(self, margin: Callable[[], float] = float) -> Iterator[NearPairs]:
        """Batches of the pairs that may come within `margin()`, which is allowed to shrink meanwhile.

        The walk is depth first, so that only a few batches are ever held. Some batches are empty.
        """
        root = np.zeros(1, dtype=np.intp)
        stack = [(len(self._levels) - 1, root, root)] if self._levels else []
        patience = self._patience
        while stack:
            level, first, second = stack.pop()
            near = self._near_children(level, first, second, margin())
            patience -= len(near.first)
            if patience < 0 < level and len(near.first) >= FEW_PAIRS:
                near = near.only(self._capsules[level].may_meet(*near, margin()))
            if level == 0:
                first, second, enter, leave = near.only(near.first != near.second)
                yield NearPairs(self.order[first], self.order[second], enter, leave)
                continue
            parts = -(-len(near.first) // BATCH)
            if parts:
                stack += zip(
                    repeat(level - 1), np.array_split(near.first, parts), np.array_split(near.second, parts)
                )
            if 4 * len(first) >= BATCH:
                yield near.only(np.s_[:0])

    @cached_property
    def _capsules(self) -> list[Capsules]:
        edges, start, end = self._motion
        levels = [Capsules.around(edges[self.order], start, end)]
        while len(levels) < len(self._levels):
            levels.append(levels[-1].merged())
        return levels

    def _near_children(self, level: int, first: Indices, second: Indices, margin: float) -> NearPairs:
        """Of the four pairs of children of each pair of nodes, those that overlap at some time."""
        faces, opposite_faces, active = self._levels[level]
        gaps = faces.take(first, axis=3)[:, :, :, None] + opposite_faces.take(second, axis=3)[:, :, None]
        wanted = active.take(first, axis=1)[:, None] | active.take(second, axis=1)
        # A node paired with itself would give its two children in both orders.
        wanted[1, 0] &= first != second
        if self._joints:
            joints = self._joints[level].take(first, axis=1)[:, None]
            wanted &= (joints != self._joints[level].take(second, axis=1)) | (joints == NO_JOINT)
        wanted &= np.minimum(gaps[0], gaps[-1]).max(axis=0) <= margin
        kept = np.flatnonzero(wanted)
        if len(gaps) == 1:
            enter, leave = np.zeros(len(kept)), np.ones(len(kept))
        else:
            gaps = gaps.reshape(2, 6, -1).take(kept, axis=2)
            gaps -= margin
            change = np.abs(gaps[0] - gaps[1])
            change += 1e-305
            # Each gap is open at one end of the step at most. It bars this much of the time from that end.
            barred = np.divide(np.maximum(gaps, 0.0, out=gaps), change, out=gaps).max(axis=1)
            met = np.flatnonzero(barred[0] <= 1.0 - barred[1])
            kept, enter, leave = kept[met], barred[0, met], 1.0 - barred[1, met]
        children, pair = np.divmod(kept, len(first))
        return NearPairs(2 * first[pair] + (children >> 1), 2 * second[pair] + (children & 1), enter, leave)


def _as_children(nodes: NDArray[Any], empty: float) -> NDArray[Any]:
    """From the shape (..., nodes) to (..., 2, parents). An odd node out gets an `empty` sibling."""
    count = nodes.shape[-1]
    children = np.empty((*nodes.shape[:-1], 2, (count + 1) // 2), dtype=nodes.dtype)
    children[..., 1, -1] = empty
    children[..., 0, :], children[..., 1, : count // 2] = nodes[..., ::2], nodes[..., 1::2]
    return children


def _spatial_order(faces: Floats) -> Indices:
    """Order the edges by splitting each group along its widest coordinate.

    A group is the edges under one node, so all but the last on a level hold a power of two.
    """
    by_edge = np.ascontiguousarray(faces.T)
    order = np.arange(len(by_edge))
    half = 1 << max(len(order) - 1, 0).bit_length() >> 1
    while half > 1:
        in_full_groups = len(order) - len(order) % (2 * half)
        for groups in (order[:in_full_groups].reshape(-1, 2 * half), order[None, in_full_groups:]):
            if len(groups) and groups.shape[1] > half:
                # A sample of each group shows its widest coordinate well enough.
                sample = by_edge.take(groups[:, :: max(1, half // 8)].T, axis=0)
                widest = (sample.max(axis=0) - sample.min(axis=0)).argmax(axis=1)
                halves = by_edge.take(groups * len(faces) + widest[:, None]).argpartition(half, axis=1)
                groups[:] = np.take_along_axis(groups, halves, axis=1)
        half //= 2
    return order
