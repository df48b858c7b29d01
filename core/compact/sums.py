"""Sums over subtrees and over paths to the root, for all vertices at once."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..tree import Tree


def subtree_sums(tree: Tree, values: NDArray[Any]) -> NDArray[Any]:
    """For each vertex, the sum of `values` over itself and its descendants."""
    place = np.argsort(tree.preorder)
    running = np.concatenate([[0], np.cumsum(values[tree.preorder])])
    sums: NDArray[Any] = running[place + tree.sizes] - running[place]
    return sums


def path_sums(tree: Tree, values: NDArray[Any]) -> NDArray[Any]:
    """For each vertex, the sum of `values` over itself and its ancestors."""
    place = np.argsort(tree.preorder)
    changes = np.append(values[tree.preorder], 0)
    np.subtract.at(changes, place + tree.sizes, values)
    return np.cumsum(changes)[place]
