"""A small agreement forest of two rooted trees: the parts that subtree moves leave whole.

A polytomy is soft: it agrees with any way of resolving it. Finding the smallest forest is NP-hard. Whidden,
Beiko and Zeh branch on two sibling leaves of the first tree: unless they are siblings in the second too, one
of them is cut off, or what hangs between them there. This follows those branches in a beam: of the states
that took the same number of cuts, it goes on with those that have the fewest leaves left.
"""

from __future__ import annotations

import heapq
import random
from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from copy import copy
from typing import Any, NamedTuple

from ...tree import Tree
from ...work import Progress, Work, portion
from .pruning import GONE, ROOT, PrunedTree

# To cut off more subtrees than this above one leaf is seldom best, and never by much.
MOST_LIFTS = 6
# Of the leaves of one polytomy, this many are looked at, and this many branched on.
CANDIDATES, MOST_BRANCHED = 12, 4
# The beam is as wide as makes about this many steps in all. A step removes a leaf, in some microseconds.
STEPS = 300_000
# What the branches at one cut cost, in steps.
STEPS_A_CUT = 20
WIDEST_BEAM = 60


class _Branch(NamedTuple):
    """Leaves to cut off, and leaves whose siblings to cut off, once for each time that they are listed."""

    cuts: list[int]
    lifts: list[int]


class _State:
    """What is left of the first tree, and of the second, which the cuts have made a forest."""

    def __init__(self, trees: Sequence[Tree], leaves: Sequence[Sequence[int]]) -> None:
        # The leaf beside the root.
        self.top = len(leaves[0])
        generator = random.Random(0)
        marks = [generator.getrandbits(60) for _ in range(2 * self.top + 1)]
        self.tree, self.forest = (PrunedTree(*both, marks) for both in zip(trees, leaves, strict=True))
        self.leaves_left = self.top + 1
        # How many of the original leaves each leaf stands for, and how many are in finished parts that moved.
        self.sizes = array("i", [1]) * self.leaves_left
        self.moved = 0
        # A linked list of (leaf, the leaf that took it in, the rest).
        self._joins: Any = None
        self._next_fork = self.top + 1
        self._reduce(list(range(self.top + 1)))

    @property
    def key(self) -> tuple[int, int]:
        """The same for states that have come together again, as a rule."""
        return self.tree.key, self.forest.key

    def branches(self) -> Iterator[_Branch]:
        while self.tree.parents[self._next_fork] == GONE:
            self._next_fork += 1
        group = self.tree.children(self._next_fork)
        lowest = heapq.nsmallest(CANDIDATES, group, key=self.forest.parents.__getitem__)
        lifts = self._nearest(lowest)
        yield from (_Branch([leaf], []) for leaf in list(lifts) or lowest[:2])
        ways = [[leaf] * count for leaf, count in lifts.items()]
        if len(group) > 2:
            yield from (_Branch([], way) for way in ways if way)
        if ways and (len(group) == 2 or (ways[0] and ways[1])):
            yield _Branch([], ways[0] + ways[1])

    def _nearest(self, leaves: list[int]) -> dict[int, int]:
        """The leaves that meet lowest in the forest, and how many forks each passes on its way there."""
        reaching: dict[int, dict[int, int]] = defaultdict(dict)
        for leaf in leaves:
            fork = self.forest.parents[leaf]
            for passed in range(MOST_LIFTS + 1):
                if fork == ROOT:
                    break
                reaching[fork][leaf] = passed
                fork = self.forest.parents[fork]
        meeting = min((fork for fork, found in reaching.items() if len(found) > 1), default=ROOT)
        return dict(sorted(reaching[meeting].items(), key=lambda item: item[1])[:MOST_BRANCHED])

    def after(self, branch: _Branch) -> _State:
        state = copy(self)
        state.tree, state.forest, state.sizes = self.tree.copy(), self.forest.copy(), self.sizes[:]
        touched = [*map(state.forest.cut, branch.cuts), *map(state.forest.lift, branch.lifts)]
        state._reduce(touched + branch.cuts + branch.lifts)
        return state

    def _reduce(self, touched: list[int]) -> None:
        """Join leaves that are siblings in both, and take out those that are a whole part."""
        tree, forest, top = self.tree, self.forest, self.top
        while touched:
            leaf = touched.pop()
            if leaf > top or tree.parents[leaf] == ROOT:
                continue
            if forest.parents[leaf] == ROOT:
                self.moved += self.sizes[leaf] * (leaf != top)
            elif (sibling := self._common_sibling(leaf)) is not None:
                # The leaf beside the root lives on, so that its part is known.
                leaf, sibling = min(leaf, sibling), max(leaf, sibling)
                forest.cut(leaf)
                self.sizes[sibling] += self.sizes[leaf]
                self._joins = (leaf, sibling, self._joins)
                touched.append(sibling)
            else:
                continue
            touched.append(tree.cut(leaf))
            self.leaves_left -= 1

    def _common_sibling(self, leaf: int) -> int | None:
        one, other = self.tree, self.forest
        if one.degrees[one.parents[leaf]] > other.degrees[other.parents[leaf]]:
            one, other = other, one
        for sibling in one.siblings(leaf):
            if sibling <= self.top and other.parents[sibling] == other.parents[leaf]:
                return sibling
        return None

    def parts(self) -> list[list[int]]:
        heads, joins = list(range(self.top + 1)), self._joins
        while joins:
            leaf, sibling, joins = joins
            heads[leaf] = heads[sibling]
        parts: dict[int, list[int]] = {self.top: []}
        for leaf, head in enumerate(heads[:-1]):
            parts.setdefault(head, []).append(leaf)
        return list(parts.values())


def finding_agreement_forest(trees: Sequence[Tree], leaves: Sequence[Sequence[int]]) -> Work[list[list[int]]]:
    """The parts, as places in `leaves`, which lists the same leaves in each of the two trees.

    The first part keeps the root, and may be empty. Each other is one move.
    """
    start = _State(trees, leaves)
    cuts, best = yield from portion(_searching(start, 1), 0.0, 0.1)
    width = min(STEPS // (start.leaves_left + STEPS_A_CUT * cuts), WIDEST_BEAM)
    if cuts and width > 1:
        wider = yield from portion(_searching(start, width), 0.1, 1.0)
        cuts, best = min((cuts, best), wider, key=lambda found: (found[0], found[1].moved))
    return best.parts()


def _searching(start: _State, width: int) -> Work[tuple[int, _State]]:
    by_cuts: dict[int, dict[object, _State]] = defaultdict(dict, {0: {start.key: start}})
    while True:
        cuts = min(by_cuts)
        # Between equals, the smaller side moves.
        beam = sorted(by_cuts.pop(cuts).values(), key=lambda state: (state.leaves_left, state.moved))[:width]
        if beam[0].leaves_left == 1:
            return cuts, beam[0]
        yield Progress(1 - beam[0].leaves_left / start.leaves_left, "Comparing the trees")
        for state in beam:
            for branch in state.branches():
                result, known = state.after(branch), by_cuts[cuts + len(branch.cuts) + len(branch.lifts)]
                if result.key not in known or result.moved < known[result.key].moved:
                    known[result.key] = result
