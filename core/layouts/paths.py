"""Totals along the paths from the root."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..tree import Tree


def sums_from_root(tree: Tree, values: NDArray[Any]) -> NDArray[Any]:
    """For each vertex, the sum of `values` over it and its ancestors, leaving out the root."""
    sums = values.tolist()
    sums[tree.root] = 0
    parents = tree.parents.tolist()
    for vertex in tree.preorder[1:].tolist():
        sums[vertex] += sums[parents[vertex]]
    return np.array(sums, dtype=values.dtype)
