"""Walks over a tree that several layouts share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Indices
from ..tree import Tree


def levels(tree: Tree) -> list[Indices]:
    """The vertices at each depth, in the order of their subtrees."""
    by_depth = tree.preorder[np.argsort(tree.depths[tree.preorder], kind="stable")]
    return np.split(by_depth, np.cumsum(np.bincount(tree.depths))[:-1])


def sums_from_root(tree: Tree, values: NDArray[Any]) -> NDArray[Any]:
    """For each vertex, the sum of `values` over it and its ancestors, leaving out the root."""
    sums = values.tolist()
    sums[tree.root] = 0
    parents = tree.parents.tolist()
    for vertex in tree.preorder[1:].tolist():
        sums[vertex] += sums[parents[vertex]]
    return np.array(sums, dtype=values.dtype)
