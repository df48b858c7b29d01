"""Keeping a lone child on its own side, as a binary search tree needs.

A vertex's field "side" says "left" or "right". A placeholder leaf takes the other side while the tree is laid
out, and is then left out of the drawing.
"""

from dataclasses import replace

import numpy as np

from ..drawing import Drawing
from ..tree import SIDE, SIDES, Tree


def has_sides(tree: Tree) -> bool:
    return any(side in SIDES for side in tree.data.get(SIDE, ()))


def with_placeholders(tree: Tree) -> Tree:
    """The tree with more leaves after its own vertices, or itself if it needs none."""
    if not has_sides(tree):
        return tree
    sides = tree.data[SIDE]
    edges, models, count = [], [], len(tree)
    for index, (parent, child) in enumerate(tree.edges.tolist()):
        family = [child]
        if len(tree.children[parent]) == 1 and sides[child] in SIDES:
            family.insert(sides[child] == "left", count)
            count += 1
        edges += [(parent, member) for member in family]
        models += [index] * len(family)
    if count == len(tree):
        return tree
    return Tree(
        ids=tuple(map(str, range(count))),
        labels=(*map(tree.caption, range(len(tree))), *[""] * (count - len(tree))),
        anonymous=frozenset(range(count)),
        data=tree.data.take([*range(len(tree)), *[-1] * (count - len(tree))]),
        edges=np.array(edges),
        root=tree.root,
        lengths=None if tree.lengths is None else tree.lengths[models],
        notes=tree.notes,
    )


def without_placeholders(drawing: Drawing, tree: Tree) -> Drawing:
    """The part of a drawing of `with_placeholders(tree)` that draws `tree`."""
    return replace(drawing.redrawn(tree, np.arange(len(tree))), notes=drawing.notes)
