"""A forest on numbered leaves that can be cut in constant time, and copied quickly."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from copy import copy

from ...tree import Tree

ROOT, GONE = -1, -2


class PrunedTree:
    """A tree restricted to some leaves, with no vertex of one child.

    Nodes 0 to n - 1 are those leaves, and node n is one more, beside the root. The forks follow in postorder,
    so a node's number is less than its ancestors'. The children of a fork are linked in a ring.
    """

    def __init__(self, tree: Tree, leaves: Sequence[int], marks: Sequence[int]) -> None:
        """`marks` has a random number for each node that there may be: twice the leaves, and one."""
        size = 2 * len(leaves) + 1
        self.parents, self._firsts, self._nexts, self._lasts = (array("i", [ROOT]) * size for _ in range(4))
        self.degrees = array("i", [0]) * size
        self._marks = marks
        # A hash of how many children each fork has lost, and of which forks were cut off.
        self.key = 0
        nodes = {vertex: leaf for leaf, vertex in enumerate(leaves)}
        fork = len(leaves) + 1
        for vertex in tree.preorder[::-1].tolist():
            below = [nodes[child] for child in tree.children[vertex] if child in nodes]
            if len(below) > 1:
                self._adopt(fork, below)
                nodes[vertex], fork = fork, fork + 1
            elif below:
                nodes[vertex] = below[0]
        self._adopt(fork, [nodes[tree.root], len(leaves)])

    def _adopt(self, fork: int, children: list[int]) -> None:
        self._firsts[fork], self.degrees[fork] = children[0], len(children)
        for child, following in zip(children, [*children[1:], children[0]], strict=True):
            self.parents[child], self._nexts[child], self._lasts[following] = fork, following, child

    def copy(self) -> PrunedTree:
        twin = copy(self)
        twin.parents, twin.degrees = self.parents[:], self.degrees[:]
        twin._firsts, twin._nexts, twin._lasts = self._firsts[:], self._nexts[:], self._lasts[:]
        return twin

    def siblings(self, node: int) -> Iterator[int]:
        other = self._nexts[node]
        while other != node:
            yield other
            other = self._nexts[other]

    def children(self, fork: int) -> list[int]:
        return [self._firsts[fork], *self.siblings(self._firsts[fork])]

    def cut(self, node: int) -> int:
        """Make `node` a root. A sibling is returned; if it is the last, it takes their parent's place."""
        fork = self.parents[node]
        sibling = self._unlink(node)
        if self.degrees[fork] == 1:
            self._replace(fork, sibling)
            self.parents[fork] = GONE
        return sibling

    def lift(self, node: int) -> int:
        """Cut off all of `node`'s siblings as one tree, whose root is returned."""
        fork = self.parents[node]
        if self.degrees[fork] == 2:
            sibling = self._nexts[node]
            self.cut(sibling)
            return sibling
        self._unlink(node)
        self._replace(fork, node)
        self.parents[fork] = ROOT
        self.key += self._marks[fork] << 64
        return fork

    def _unlink(self, node: int) -> int:
        fork, last, following = self.parents[node], self._lasts[node], self._nexts[node]
        self._nexts[last], self._lasts[following], self._firsts[fork] = following, last, following
        self.degrees[fork] -= 1
        self.key += self._marks[fork]
        self.parents[node] = ROOT
        return following

    def _replace(self, fork: int, node: int) -> None:
        above = self.parents[node] = self.parents[fork]
        if above != ROOT:
            last, following = self._lasts[fork], self._nexts[fork]
            self._nexts[last] = self._lasts[following] = self._firsts[above] = node
            self._lasts[node], self._nexts[node] = last, following
