"""Which vertices leave the floor, and in what order they stand above it.

The lifted vertices form stacks. In each they are numbered in preorder, smallest subtree first, and heights
grow with that number. So an edge can meet only the *poles*: the edges that rise past its subtree to a later
sibling.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Flags, Floats, Indices
from ..tree import Tree
from .joints import JointRuns, joints_in
from .problem import Problem
from .sums import path_sums, subtree_sums

# A fan is wide if it has more subtrees than this that are not just a leaf.
WIDE_FAN = 16
# The height from one vertex to the next, in typical spacings: away from trouble, and in an idle subtree.
CALM_RISE, IDLE_RISE = 0.1, 1e-3
# A sibling's stretch of a bar lies nearly level, which leaves the height to the gaps between siblings.
LEVEL_RISE = 0.02
# The range of the random factor on each rise.
UNEVENNESS = 0.98, 1.02
# A stack's bottom rises by this part of its mean move, which makes an arc of the hop.
HOP = 0.25
# How many moving vertices are lifted sooner than one that lies still.
STILL_WEIGHT = 100


@dataclass(frozen=True)
class Stacking:
    """`order` lists the lifted vertices, stack after stack, from the bottom up. The rest stay down."""

    tree: Tree
    order: Indices
    # For each place in `order`: where its stack starts, and where its first sibling stands.
    bottom: Indices
    first_sibling: Indices
    # For each vertex, whether it is on an edge that plain interpolation brings too near another.
    troubled: Flags
    # For each vertex, whether all of its subtree is still and untroubled, and would rather stay on the floor.
    idle: Flags
    joints: JointRuns
    # Whether subtrees are drawn in to pass through wide fans.
    gathers: bool = False

    @property
    def is_everything(self) -> bool:
        return bool(self.troubled.all()) and len(self.order) == len(self.tree) - 1

    @cached_property
    def in_wide_fan(self) -> Flags:
        """For each vertex, whether it is the top of one of the subtrees of a wide fan."""
        branching = np.bincount(self.first_sibling, self.tree.sizes[self.order] > 1)
        flags = np.zeros(len(self.tree), dtype=bool)
        flags[self.order] = branching[self.first_sibling] > WIDE_FAN
        return flags

    @cached_property
    def guides(self) -> Indices:
        """For each vertex, the one that it is straight above while it glides: a mast's foot, or itself."""
        guides = np.arange(len(self.tree))
        tops = self.order[self.joints.on_mast[self.order]]
        guides[tops] = self.tree.parents[tops]
        return guides

    def gathering(self) -> list["Stacking"]:
        """This stacking with `gathers` set, if it has a wide fan."""
        # Subtrees are drawn in to their own poles, which must therefore stay apart.
        joints = self.joints._replace(on_mast=np.zeros(len(self.tree), dtype=bool))
        return [replace(self, gathers=True, joints=joints)] if self.in_wide_fan.any() else []

    def heights(self, problem: Problem) -> Floats:
        """Each vertex's height: one spacing more where there is trouble, and much less elsewhere."""
        order, bottom = self.order, self.bottom
        troubled = self.troubled[order] | np.roll(self.troubled[order], 1) | (self.first_sibling == bottom)
        rises = problem.spacing * np.where(troubled, 1.0, np.where(self.idle[order], IDLE_RISE, CALM_RISE))
        rises[self.joints.is_level[order]] *= LEVEL_RISE
        # Uneven rises break the ties of symmetric drawings.
        rises *= np.random.default_rng(0).uniform(*UNEVENNESS, len(order))
        if self.gathers:
            # A fan starts high, so that the line of each top edge is steep, and stays in frame.
            is_first = self.in_wide_fan[order] & (self.first_sibling == np.arange(len(order)))
            sizes = np.bincount(self.first_sibling, self.tree.sizes[order], len(order))
            rises += is_first * sizes * problem.spacing / 2
        total = np.cumsum(rises)
        # A stack hops the higher, the farther it moves over the floor.
        shifts = problem.target - problem.source
        moves = np.linalg.norm(shifts[:, order] - shifts[:, self.tree.parents[order[bottom]]], axis=0)
        hop = 0.0 if self.is_everything else HOP
        starts = hop * np.bincount(bottom, moves)[bottom] / np.bincount(bottom)[bottom]
        heights = np.zeros(len(self.tree))
        heights[order] = starts + total - (total - rises)[bottom]
        return heights


def stack_everything(problem: Problem, root: int) -> Stacking:
    """One stack of all vertices but `root`."""
    tree = problem.tree.rooted_at(root)
    return _stacked(problem, tree, [list(tree.children[root])], np.ones(len(tree), dtype=bool))


def stack_movers(problem: Problem, least_part: float) -> Stacking:
    """One stack of the subtrees whose top moves, and at least `least_part` of their vertices with it."""
    tree = _rooted_in_stillness(problem)
    lifts = ~problem.still & (subtree_sums(tree, ~problem.still) >= least_part * tree.sizes)
    lifts[tree.root] = False
    lifted_above = path_sums(tree, lifts)
    tops = np.flatnonzero(lifts & (lifted_above == 1))
    return _stacked(problem, tree, [tops.tolist()], ~problem.still & (lifted_above > 0))


def stack_conflicts(problem: Problem, conflicts: Indices) -> Stacking:
    """Lift the lesser side of each conflict, given as the vertices a, b, c, d of two edges, and no more.

    Lifted subtrees share a stack only if they are in conflict.
    """
    tree = _rooted_in_stillness(problem)
    troubled = np.zeros(len(tree), dtype=bool)
    troubled[conflicts] = True
    # Each edge goes by its lower vertex.
    sides = [np.where(tree.depths[a] > tree.depths[b], a, b) for a, b in (conflicts[:2], conflicts[2:])]
    first, second = np.divmod(np.unique(np.minimum(*sides) * len(tree) + np.maximum(*sides)), len(tree))
    top = _lifted_tops(tree, _weights(problem, tree), first, second)

    leader = list(range(len(tree)))

    def find(vertex: int) -> int:
        while leader[vertex] != vertex:
            leader[vertex] = leader[leader[vertex]]
            vertex = leader[vertex]
        return vertex

    both = (top[first] >= 0) & (top[second] >= 0)
    for link in np.unique(top[first[both]] * len(tree) + top[second[both]]).tolist():
        leader[find(link // len(tree))] = find(link % len(tree))
    stacks: dict[int, list[int]] = {}
    for vertex in np.flatnonzero(top == np.arange(len(tree))).tolist():
        stacks.setdefault(find(vertex), []).append(vertex)
    return _stacked(problem, tree, list(stacks.values()), troubled)


def heavy_leaf(tree: Tree) -> int:
    """The leaf reached by always following the largest child. As a root, it leaves the fewest poles."""
    vertex, sizes = tree.root, tree.sizes.tolist()
    while tree.children[vertex]:
        vertex = max(tree.children[vertex], key=sizes.__getitem__)
    return vertex


def _weights(problem: Problem, tree: Tree) -> Indices:
    """How much it costs to lift each subtree. What lies still is far heavier than what moves anyway."""
    return subtree_sums(tree, np.where(problem.still, STILL_WEIGHT, 1))


def _rooted_in_stillness(problem: Problem) -> Tree:
    """The tree, hung from the vertex that leaves no part with more than half of the weight."""
    weights = _weights(problem, problem.tree)
    total = weights.max()
    return problem.tree.rooted_at(int(np.where(2 * weights > total, weights, total + 1).argmin()))


def _lifted_tops(tree: Tree, weights: Indices, first: Indices, second: Indices) -> Indices:
    """Grow a floor with no conflict in it, heaviest subtree first. Give each vertex its lifted top, or -1."""
    turn = np.argsort(-weights, kind="stable")
    rank = np.argsort(turn)
    later = np.where(rank[first] > rank[second], first, second)
    by_later = np.argsort(later, kind="stable")
    rivals = (first + second - later)[by_later]
    bounds = np.searchsorted(later[by_later], np.arange(len(tree) + 1)).tolist()
    top = np.full(len(tree), -1)
    parents = tree.parents.tolist()
    for vertex in turn[1:].tolist():
        low, high = bounds[vertex], bounds[vertex + 1]
        if top[parents[vertex]] >= 0:
            top[vertex] = top[parents[vertex]]
        elif low < high and (top[rivals[low:high]] < 0).any():
            top[vertex] = vertex
    return top


def _stacked(problem: Problem, tree: Tree, stacks: list[list[int]], troubled: Flags) -> Stacking:
    # Among subtrees of one size the longest edge goes lowest, so that siblings differ most in slope.
    both = np.stack([problem.source, problem.target])
    lengths = np.linalg.norm(both - both[:, :, tree.parents], axis=1).sum(axis=0)
    # What is not on a mast goes below what is, so that its pole does not rise beside the mast.
    joints = joints_in(problem, tree)
    priority = np.argsort(np.lexsort((-lengths, tree.sizes, joints.on_mast))).tolist()
    order: list[int] = []
    bottom: list[int] = []
    first_sibling: list[int] = []
    for tops in stacks:
        start = len(order)
        waiting = [(top, start) for top in sorted(tops, key=priority.__getitem__, reverse=True)]
        while waiting:
            vertex, sibling = waiting.pop()
            order.append(vertex)
            first_sibling.append(sibling)
            children = sorted(tree.children[vertex], key=priority.__getitem__, reverse=True)
            waiting += [(child, len(order)) for child in children]
        bottom += [start] * (len(order) - start)
    places = np.array([order, bottom, first_sibling], dtype=np.intp)
    idle = subtree_sums(tree, troubled | ~problem.still) == 0
    return Stacking(tree, places[0], places[1], places[2], troubled, idle, joints)
