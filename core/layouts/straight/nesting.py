"""Drawings built from the leaves up, with each finished subtree turned and set out on a ray from its parent.

Points are complex numbers. A subtree's own frame has its root at 0, and the edge from its parent arriving
along the negative real axis, which it leaves free. Only a convex outline of it is kept, of a fixed number of
corners, so that each vertex costs the same.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats
from ...drawing import Drawing
from ...tree import Tree

Points = NDArray[np.complex128]

CORNERS = 16
_SIDE = 2 * np.pi / CORNERS
_NORMALS = np.exp(1j * _SIDE * np.arange(CORNERS))
_NORMAL_ROWS = np.array([_NORMALS.real, _NORMALS.imag])
# Takes the distances of an outline's sides to its corners.
_CORNERS_FROM_SIDES = 1j * (np.roll(np.diag(_NORMALS), 1, 0) - np.diag(np.roll(_NORMALS, -1))) / np.sin(_SIDE)
_OUTLINES_AT_ONCE = 1024


class Family(NamedTuple):
    """The children of one vertex, in order."""

    # Shape (children, CORNERS): the outline of each subtree in its own frame.
    outlines: Points
    # The number of vertices in each subtree.
    sizes: list[int]
    # No edge from a parent needs a way in.
    at_root: bool


# Gives each child's direction, as a unit number in the parent's frame, and its distance.
Rule = Callable[[Family], tuple[Points, Floats]]


def nested(tree: Tree, rule: Rule) -> Drawing:
    """Draw the tree heading downward, with `rule` setting out every family."""
    outlines = np.zeros((len(tree), CORNERS), dtype=complex)
    turns, distances = np.ones(len(tree), dtype=complex), np.zeros(len(tree))
    sizes = tree.sizes.tolist()
    for vertex in tree.preorder[::-1].tolist():
        if tree.children[vertex]:
            children = np.array(tree.children[vertex])
            shapes = outlines[children]
            turn, distance = rule(Family(shapes, [sizes[v] for v in children.tolist()], vertex == tree.root))
            turns[children], distances[children] = turn, distance
            outlines[vertex] = _outline((shapes + distance[:, None]) * turn[:, None])

    headings, points, steps = turns.tolist(), [0j] * len(tree), distances.tolist()
    headings[tree.root] = -1j
    parents = tree.parents.tolist()
    for vertex in tree.preorder[1:].tolist():
        headings[vertex] *= headings[parents[vertex]]
        points[vertex] = points[parents[vertex]] + steps[vertex] * headings[vertex]
    return Drawing.of(tree, np.array(points).view(np.float64).reshape(-1, 2))


def _outline(shapes: Points) -> Points:
    """An outline around `shapes` and the point 0."""
    sides = np.zeros(CORNERS)
    for start in range(0, len(shapes), _OUTLINES_AT_ONCE):
        points = shapes[start : start + _OUTLINES_AT_ONCE].view(np.float64).reshape(-1, 2)
        sides = np.maximum(sides, (points @ _NORMAL_ROWS).max(axis=0))
    corners: Points = sides @ _CORNERS_FROM_SIDES
    return corners
