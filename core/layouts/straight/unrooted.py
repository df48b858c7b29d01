"""Felsenstein's equal-angle layout: each subtree has a wedge in proportion to its leaves.

An edge runs along the middle of its subtree's wedge. Seen from the vertex that balances the leaves, no wedge
is over half a turn, so each lies within the one before it whatever the edges' lengths, and no two edges meet.
"""

import math
from dataclasses import replace

import numpy as np

from ...arrays import Floats
from ...drawing import Drawing
from ...tree import Tree
from ..order import leaf_counts, rerooted
from ..paths import sums_from_root

# The room to keep between branches, as a part of the drawing's radius for each leaf. Less is asked where
# making room falsifies lengths.
ROOM_WITH_LENGTHS = 0.25
ROOM_WITHOUT_LENGTHS = 1.0


def unrooted(tree: Tree) -> Drawing:
    """Draw each edge at its branch length, but long enough to stand clear of its neighbors."""
    if len(tree) == 1:
        return Drawing.of(tree, [(0.0, 0.0)])
    centered = rerooted(tree, _balance_point(tree))
    leaves = leaf_counts(centered)
    headings, openings = _headings(centered, leaves)
    given = _given_lengths(centered)
    lengths = np.ones(len(tree)) if given is None else given
    radius = sums_from_root(centered, lengths).max()
    room = ROOM_WITHOUT_LENGTHS if given is None else ROOM_WITH_LENGTHS
    least = room * radius / max(leaves[centered.root], centered.depths.max()) / np.sin(openings)
    points = sums_from_root(centered, np.maximum(lengths, least) * np.exp(1j * headings))
    # Keep the first leaf near the top, wherever the balance point is.
    first_leaf = next(vertex for vertex in tree.preorder.tolist() if not tree.children[vertex])
    points *= np.exp(1j * (math.pi / 2 + math.pi / leaves[centered.root] - headings[first_leaf]))

    drawing = Drawing.of(tree, np.column_stack([points.real, points.imag]))
    stretched = int((least > lengths)[centered.edges[:, 1]].sum())
    if given is None or not stretched:
        return drawing
    note = f"The unrooted layout draws {stretched} of {len(tree.edges)} branches longer, to keep them apart."
    return replace(drawing, notes=(*tree.notes, note))


def _balance_point(tree: Tree) -> int:
    """A vertex none of whose branches holds over half of the tips. A root with one child is a tip too."""
    leaves = leaf_counts(tree)
    tips = leaves[tree.root] + (len(tree.children[tree.root]) == 1)
    if tips == 2:
        return tree.root if len(tree.children[tree.root]) == 2 else int(tree.preorder[(len(tree) - 1) // 2])
    return next(vertex for vertex in tree.preorder[::-1].tolist() if 2 * leaves[vertex] > tips)


def _headings(tree: Tree, leaves: list[int]) -> tuple[Floats, Floats]:
    """The direction of the edge to each vertex, and its angle to the nearest sibling's, up to 90°."""
    starts = [0] * len(tree)
    spreads = [math.inf] * len(tree)
    for vertex in tree.preorder.tolist():
        children = tree.children[vertex]
        start = starts[vertex]
        for rank, child in enumerate(children):
            starts[child] = start
            start += leaves[child]
            if len(children) > 1 and (rank or vertex == tree.root):
                before = children[rank - 1]
                spread = (leaves[before] + leaves[child]) / 2
                spreads[before], spreads[child] = min(spreads[before], spread), min(spreads[child], spread)
    per_leaf = math.tau / leaves[tree.root]
    headings = (np.array(starts) + np.array(leaves) / 2) * per_leaf
    return headings, np.minimum(np.array(spreads) * per_leaf, math.pi / 2)


def _given_lengths(tree: Tree) -> Floats | None:
    """The length of the edge to each vertex, over the longest. A missing one is the median of the others."""
    if tree.lengths is None:
        return None
    known = np.isfinite(tree.lengths)
    positive = tree.lengths[known][tree.lengths[known] > 0]
    if not len(positive):
        return None
    longest = positive.max()
    lengths = np.zeros(len(tree))
    lengths[tree.edges[:, 1]] = np.where(
        known, np.maximum(tree.lengths, 0.0) / longest, np.median(positive / longest)
    )
    return lengths
