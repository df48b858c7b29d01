"""Giving a tree the child order of the one before it, so that what did not change keeps its place."""

from dataclasses import replace

import numpy as np

from ..tree import Tree
from .matching import Comparison
from .matching.values import UNMATCHED


def following(target: Tree, source: Tree, comparison: Comparison) -> Tree:
    """`target` with its children in the order that they have in `source`.

    What is new comes after the sibling that it follows in its own file. So does what moved, except in a
    phylogeny, where order means nothing: there it lands on the side that is nearer to where it was.
    """
    ranks, stays = _ranks(target, source, comparison)
    order = np.zeros(len(target), dtype=np.intp)
    for children in target.children:
        keys, key = [], -1.0
        for child in children:
            rank = ranks[child]
            if rank is not None and (stays[child] or comparison.by_leaves):
                key = rank
            keys.append(key)
        order[list(children)] = np.argsort(np.argsort(keys, kind="stable"))
    edges = np.lexsort((order[target.edges[:, 1]], target.edges[:, 0]))
    plain = Tree(**target.tree_fields())
    return replace(
        plain, edges=target.edges[edges], lengths=None if target.lengths is None else target.lengths[edges]
    )


def _ranks(target: Tree, source: Tree, comparison: Comparison) -> tuple[list[float | None], list[bool]]:
    """Each target vertex's place in the source's preorder, and whether it hangs as it did."""
    in_source = np.argsort(source.preorder).tolist()
    partners, sizes = comparison.target.partners, target.sizes.tolist()
    move_of = {
        comparison.source.partners[vertex]: move for move in comparison.moves for vertex in move.vertices
    }
    anchors = comparison.target.anchors()
    ranks: list[float | None] = [None] * len(target)
    stays = [False] * len(target)
    for vertex in target.preorder[::-1].tolist():
        below = [child for child in target.children[vertex] if ranks[child] is not None]
        below = [child for child in below if stays[child]] or below
        if partners[vertex] != UNMATCHED:
            ranks[vertex] = in_source[partners[vertex]]
            stays[vertex] = move_of.get(vertex) in (None, move_of.get(anchors[vertex]))
            team = [child for child in below if child not in move_of]
            if team and vertex in move_of and not comparison.by_leaves:
                # A successor goes where the team is.
                ranks[vertex], stays[vertex] = ranks[team[0]], True
        elif below:
            largest = max(below, key=sizes.__getitem__)
            ranks[vertex], stays[vertex] = ranks[largest], stays[largest]
        if comparison.rerooted and below:
            # An ancestor may now be a descendant, so only the leaves tell a side.
            weights = [sizes[child] for child in below]
            ranks[vertex] = float(np.average([ranks[child] or 0 for child in below], weights=weights))
    return ranks, stays
