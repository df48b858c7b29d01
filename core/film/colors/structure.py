"""Colors from a tree's own shape: by subtree, by depth or by path."""

import numpy as np

from ...arrays import Floats, Indices
from ...grid.decompositions import heavy_paths, long_paths
from ...tree import Tree
from .palettes import DEPTHS, HUES, TRUNK, along_ramp, linear

# A subtree is split if it has more than this part of the vertices, and shares a hue if it has less than that.
LARGEST_GROUP, SMALLEST_GROUP = 0.3, 0.05


def vertex_colors(tree: Tree, coloring: str, algorithm: str) -> Floats:
    """Linear red, green, blue and alpha."""
    if coloring == "depth":
        return along_ramp(tree.depths / max(tree.depths.max(), 1), DEPTHS)
    if coloring == "subtree":
        groups = _subtrees(tree)
    elif coloring == "paths":
        groups = _paths(tree, algorithm)
    else:
        groups = np.zeros(len(tree), dtype=np.intp)
    return linear(*HUES, TRUNK)[np.where(groups < 0, len(HUES), groups % len(HUES))]


def _subtrees(tree: Tree) -> Indices:
    """A number for each of a handful of subtrees, and -1 for the trunk that joins them."""
    order = tree.preorder
    sizes = tree.sizes[order]
    leaves_before = np.cumsum([0, *(sizes == 1)])
    groups = np.full(len(tree), -1, dtype=np.intp)
    group, filled, at = 0, 0, 1
    smallest = SMALLEST_GROUP * len(tree)
    while at < len(tree):
        size = int(sizes[at])
        if size > LARGEST_GROUP * len(tree) and leaves_before[at + size] - leaves_before[at] > 1:
            at += 1
            continue
        if filled and (size >= smallest or filled >= 2 * smallest):
            group, filled = group + 1, 0
        groups[order[at : at + size]] = group
        filled += size if size < smallest else len(tree)
        at += size
    return groups


def _paths(tree: Tree, algorithm: str) -> Indices:
    """A hue for each path of the algorithm's decomposition, never that of the path that it hangs from."""
    paths = long_paths(tree) if algorithm == "tradeoff" else heavy_paths(tree)
    groups = np.zeros(len(tree), dtype=np.intp)
    hue = 0
    for path in sorted(paths, key=lambda path: tree.depths[path[0]]):
        if hue % len(HUES) == groups[path[0]] and groups.any():
            hue += 1
        groups[list(path[1:])] = hue % len(HUES)
        hue += 1
    return groups
