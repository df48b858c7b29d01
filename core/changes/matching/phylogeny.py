"""Matching two trees by their leaves alone. Each part of an agreement forest but the first is one move."""

import heapq
import random
from typing import NamedTuple

import numpy as np

from ...arrays import Indices
from ...tree import Tree
from ...work import Work
from .agreement_forest import finding_agreement_forest
from .identity import pairs_by_key
from .values import UNMATCHED, Move, Side, pair

# A rerooting is itself a change to follow, so it must save more moves than one.
LEAST_MOVES_SAVED = 2


class Forest(NamedTuple):
    """`leaves` has the shape (2, n): the shared leaves in each tree. `parts` hold numbers from 0 to n - 1."""

    trees: tuple[Tree, Tree]
    leaves: Indices
    parts: list[list[int]]


class LeafMatching(NamedTuple):
    """If `rerooted`, both sides hang from one leaf."""

    source: Side
    target: Side
    moves: list[Move]
    rerooted: bool
    # Whether the shared leaves make the same unrooted tree, although the rooted ones differ.
    rooting_alone: bool


def shared_leaves(source: Side, target: Side) -> list[tuple[int, int]]:
    """The leaves of both trees: by id, then by name. Namesakes go by their siblings, then in order."""
    pairs = {
        vertex: partner
        for vertex, partner in enumerate(source.partners)
        if partner != UNMATCHED and not source.children[vertex] and not target.children[partner]
    }
    for by_siblings in (True, False):
        first = _keyed_leaves(source, set(pairs), by_siblings)
        second = _keyed_leaves(target, set(pairs.values()), by_siblings)
        pairs.update(pairs_by_key(first, second, in_order=True))
    return sorted(pairs.items())


def _keyed_leaves(side: Side, taken: set[int], by_siblings: bool) -> list[tuple[object, int]]:
    keyed: list[tuple[object, int]] = []
    for vertex in side.preorder:
        leaves = [child for child in side.children[vertex] if side.names[child] and not side.children[child]]
        siblings = frozenset(side.names[leaf] for leaf in leaves if by_siblings)
        keyed += [((side.names[leaf], siblings), leaf) for leaf in leaves if leaf not in taken]
    return keyed


def matching_by_leaves(source: Side, target: Side, pairs: list[tuple[int, int]]) -> Work[LeafMatching]:
    """Match the inner vertices of two trees whose leaves `pairs` are the same. There is at least one."""
    trees, leaves = (source.tree, target.tree), np.array(pairs, dtype=np.intp).T
    forest = yield from _searching(trees, leaves)
    rerooted = rooting_alone = False
    if len(forest.parts) > 1 and _has_turned_split(trees, leaves):
        unrooted = yield from _searching_unrooted(trees, leaves, forest)
        rooting_alone = len(unrooted.parts) == 1
        rerooted = len(unrooted.parts) <= len(forest.parts) - LEAST_MOVES_SAVED
        forest = unrooted if rerooted else forest
    source, target = Side(forest.trees[0], source.names), Side(forest.trees[1], target.names)
    return LeafMatching(source, target, _match(source, target, forest), rerooted, rooting_alone)


def _searching(trees: tuple[Tree, Tree], leaves: Indices) -> Work[Forest]:
    return Forest(trees, leaves, (yield from finding_agreement_forest(trees, leaves.tolist())))


def _searching_unrooted(trees: tuple[Tree, Tree], leaves: Indices, rooted: Forest) -> Work[Forest]:
    """Hang both trees from a leaf of the largest part, which is the least likely to have moved."""
    forest = rooted
    for _ in range(2):
        largest = max(forest.parts, key=len)
        if forest is not rooted and largest is forest.parts[0]:
            break
        top = forest.leaves[:, largest[0]].tolist()
        first, second = (
            Tree(ids=tree.ids, edges=tree.edges, root=root) for tree, root in zip(trees, top, strict=True)
        )
        forest = yield from _searching((first, second), leaves[:, leaves[0] != top[0]])
    return forest


def _has_turned_split(trees: tuple[Tree, Tree], leaves: Indices) -> bool:
    """Whether an edge parts the leaves alike in both trees, but with the root on its other side."""
    marks = _marks(leaves.shape[1])
    clusters = []
    for tree, own in zip(trees, leaves.tolist(), strict=True):
        sums, parents = [0] * len(tree), tree.parents.tolist()
        for leaf, mark in zip(own, marks, strict=True):
            sums[leaf] = mark
        for vertex in tree.preorder[:0:-1].tolist():
            sums[parents[vertex]] += sums[vertex]
        clusters.append(set(sums) - {0, sum(marks)})
    total = sum(marks)
    return any(
        total - cluster in other for own, other in (clusters, clusters[::-1]) for cluster in own - other
    )


def _marks(count: int) -> list[int]:
    """A random number for each leaf. Their sum stands for a set of leaves."""
    generator = random.Random(0)
    return [generator.getrandbits(96) for _ in range(count)]


class _Span(NamedTuple):
    """The paths between the leaves of one part, in one tree."""

    top: int
    # All its vertices but the top.
    below: list[int]
    # The lowest vertex above each set of the part's leaves.
    clades: dict[int, int]


def _span(side: Side, ranks: list[int], leaves: list[int], marks: list[int]) -> _Span:
    sums = dict(zip(leaves, marks, strict=True))
    # The last in preorder comes first, so a vertex comes after all that is below it.
    queue = [(-ranks[leaf], leaf) for leaf in leaves]
    heapq.heapify(queue)
    below: list[int] = []
    clades: dict[int, int] = {}
    while True:
        vertex = heapq.heappop(queue)[1]
        clades.setdefault(sums[vertex], vertex)
        if not queue:
            return _Span(vertex, below, clades)
        below.append(vertex)
        parent = side.parents[vertex]
        if parent not in sums:
            heapq.heappush(queue, (-ranks[parent], parent))
        sums[parent] = sums.get(parent, 0) + sums[vertex]


def _match(source: Side, target: Side, forest: Forest) -> list[Move]:
    """Pair the vertices that have the same leaves of one part below them.

    Parts may meet at a polytomy. It goes to the part that passes through it, else to the largest.
    """
    sides = source, target
    marks = _marks(forest.leaves.shape[1])
    ranks = [np.argsort(side.tree.preorder).tolist() for side in sides]
    parts = [part for part in [forest.parts[0], *sorted(forest.parts[1:], key=len, reverse=True)] if part]
    spans = [
        [
            _span(side, own_ranks, leaves, [marks[leaf] for leaf in part])
            for side, own_ranks, leaves in zip(sides, ranks, forest.leaves[:, part].tolist(), strict=True)
        ]
        for part in parts
    ]
    taken = [{vertex for both in spans for vertex in both[which].below} for which in (0, 1)]
    moves = []
    for part, (first, second) in zip(parts, spans, strict=True):
        stays = part is forest.parts[0]
        shared = [span.top in own for span, own in zip((first, second), taken, strict=True)]
        vertices = []
        for clade, vertex in first.clades.items():
            if clade in second.clades and not (vertex == first.top and any(shared)):
                pair(source, target, vertex, second.clades[clade])
                vertices.append(vertex)
        places = []
        for side, span, own, is_shared in zip(sides, (first, second), taken, shared, strict=True):
            places.append(span.top if is_shared else side.parents[span.top])
            own.add(vertex := span.top)
            while stays and (vertex := side.parents[vertex]) >= 0:
                own.add(vertex)
        if not stays:
            moves.append(Move(sorted(vertices, key=ranks[0].__getitem__), *places))
    if forest.parts[0] and all(side.is_free(side.tree.root) for side in sides):
        pair(source, target, source.tree.root, target.tree.root)
    return sorted(moves, key=lambda move: ranks[0][move.vertices[0]])
