"""Rooted pathwidth, and two ways to split a tree's edges into downward paths (Section 2).

A path lists its vertices from its head down. Ties go to the earlier child.
"""

from collections.abc import Sequence

import numpy as np

from ..arrays import Indices
from ..tree import Tree

Path = Sequence[int]


def rooted_pathwidths(tree: Tree) -> list[int]:
    """rpw(T(v)) for each vertex v, also known as its Strahler number."""
    widths = [1] * len(tree)
    for vertex in tree.preorder[::-1].tolist():
        if below := [widths[child] for child in tree.children[vertex]]:
            widest = max(below)
            widths[vertex] = widest + (below.count(widest) > 1)
    return widths


def heavy_children(tree: Tree) -> list[int]:
    """Each vertex's child of the greatest rooted pathwidth; -1 for a leaf."""
    return _best_children(tree, rooted_pathwidths(tree))


def heavy_paths(tree: Tree) -> list[Path]:
    """The heavy-rooted-pathwidth decomposition, each path with the light edge above it, in lifting order."""
    return lifting_order(tree, _paths_along(tree, heavy_children(tree)))


def long_paths(tree: Tree) -> list[Path]:
    """The long-path decomposition, shortest first, which is a lifting order."""
    heights = [0] * len(tree)
    for vertex in tree.preorder[::-1].tolist():
        heights[vertex] = max((heights[child] + 1 for child in tree.children[vertex]), default=0)
    return sorted(_paths_along(tree, _best_children(tree, heights)), key=len)


def lifting_order(tree: Tree, paths: Sequence[Path]) -> list[Path]:
    """Order any decomposition so that each path follows those that hang from its internal vertices."""
    return sorted(paths, key=lambda path: (-tree.depths[path[0]], len(path)))


def path_numbers(tree: Tree, paths: Sequence[Path]) -> Indices:
    """For each vertex, the place in `paths` of the path that leads down to it. The root joins the last."""
    numbers = np.full(len(tree), max(len(paths) - 1, 0), dtype=np.intp)
    for number, path in enumerate(paths):
        numbers[list(path[1:])] = number
    return numbers


def _best_children(tree: Tree, scores: list[int]) -> list[int]:
    return [max(children, key=scores.__getitem__, default=-1) for children in tree.children]


def _paths_along(tree: Tree, successors: list[int]) -> list[Path]:
    paths: list[Path] = []
    for head, child in tree.edges.tolist():
        if head == tree.root or successors[head] != child:
            path = [head, child]
            while successors[path[-1]] >= 0:
                path.append(successors[path[-1]])
            paths.append(path)
    return paths
