"""Tidy places along each level, by Walker's method in the linear time of Buchheim, Jünger and Leipert."""

from collections.abc import Sequence

import numpy as np

from ...arrays import Floats
from ...tree import Tree

# Neighbors with different parents stand farther apart than siblings, so that families can be told apart.
COUSIN_SPACING = 1.5
NONE = -1


def tidy_places(tree: Tree, spacings: Sequence[float]) -> Floats:
    """Pack subtrees side by side in order, each parent midway between its first and last child.

    `spacings` holds the least distance between siblings at each depth.
    """
    packing = _Packing(tree)
    depths = tree.depths.tolist()
    for vertex in tree.preorder[::-1].tolist():
        if tree.children[vertex]:
            packing.pack_children(vertex, spacings, depths[vertex] + 1)
    return packing.places()


class _Packing:
    """A vertex stands at its `place` plus the `offset` of each of its ancestors."""

    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self.place = [0.0] * len(tree)
        self.offset = [0.0] * len(tree)
        # The next vertex down the left and right outlines: a child, or else a thread into another subtree.
        self.next_left = [children[0] if children else NONE for children in tree.children]
        self.next_right = [children[-1] if children else NONE for children in tree.children]
        # For a vertex on a right outline: the last parent that it was packed under, and by which child.
        self.owner = [(NONE, 0)] * len(tree)

    def pack_children(self, parent: int, spacings: Sequence[float], depth: int) -> None:
        children = self.tree.children[parent]
        pushes = []
        deepest = 0
        for rank, child in enumerate(children[1:], 1):
            self._move(child, self.place[children[rank - 1]] + spacings[depth] - self.place[child])
            if self.next_left[child] != NONE or self.next_right[children[rank - 1]] != NONE:
                found, deepest = self._clear_earlier_siblings(parent, rank, deepest, spacings, depth)
                pushes += found
        if pushes:
            self._spread(children, pushes)
        self.place[parent] = (self.place[children[0]] + self.place[children[-1]]) / 2

    def places(self) -> Floats:
        parents = self.tree.parents.tolist()
        inherited = [0.0] * len(parents)
        for vertex in self.tree.preorder[1:].tolist():
            inherited[vertex] = inherited[parents[vertex]] + self.offset[parents[vertex]]
        return np.add(self.place, inherited)

    def _move(self, vertex: int, distance: float) -> None:
        self.place[vertex] += distance
        self.offset[vertex] += distance

    def _clear_earlier_siblings(
        self, parent: int, rank: int, deepest: int, spacings: Sequence[float], depth: int
    ) -> tuple[list[tuple[int, int, float]], int]:
        """Push a child right until no level of its subtree is too near those before it.

        Returns the pushes as (rank that pushed, rank pushed, distance), and the rank that is now deepest.
        """
        place, offset, next_left, next_right = self.place, self.offset, self.next_left, self.next_right
        children = self.tree.children[parent]
        child = children[rank]
        far_left, left, right, far_right = children[0], children[rank - 1], child, child
        far_left_sum, left_sum, right_sum, far_right_sum = (offset[v] for v in (far_left, left, child, child))
        pushes = []
        while next_right[left] != NONE and next_left[right] != NONE:
            far_left, left = next_left[far_left], next_right[left]
            right, far_right = next_left[right], next_right[far_right]
            depth += 1
            self.owner[far_right] = (parent, rank)
            push = place[left] + left_sum + COUSIN_SPACING * spacings[depth] - place[right] - right_sum
            if push > 0:
                owner, owner_rank = self.owner[left]
                pushes.append((owner_rank if owner == parent else deepest, rank, push))
                self._move(child, push)
                right_sum += push
                far_right_sum += push
            far_left_sum += offset[far_left]
            left_sum += offset[left]
            right_sum += offset[right]
            far_right_sum += offset[far_right]
        if next_right[left] != NONE:
            next_left[far_right] = next_right[far_right] = next_right[left]
            offset[far_right] += left_sum - far_right_sum
        elif next_left[right] != NONE:
            next_left[far_left] = next_right[far_left] = next_left[right]
            offset[far_left] += right_sum - far_left_sum
            deepest = rank
        return pushes, deepest

    def _spread(self, children: tuple[int, ...], pushes: list[tuple[int, int, float]]) -> None:
        """Share each push out evenly over the smaller subtrees between the two that met."""
        slope_changes = [0.0] * len(children)
        already_moved = [0.0] * len(children)
        for first, last, push in pushes:
            slope_changes[first] += push / (last - first)
            slope_changes[last] -= push / (last - first)
            already_moved[last] += push
        slope = distance = 0.0
        for rank, child in enumerate(children):
            distance += slope - already_moved[rank]
            self._move(child, distance)
            slope += slope_changes[rank]
