"""The slanted cladogram: leaves in one row, and each fork at the tip of a triangle over its leaves.

All triangles have the same slope, so those of siblings lie side by side within their parent's. The edge down
to a tip stays in the mirror image of that tip's triangle, which no sibling's triangle enters.
"""

import numpy as np

from ...drawing import Drawing
from ...tree import Tree
from .layered import HEIGHT_OVER_WIDTH

# Edges of a fork with three or more children start close together, so this part of them holds no vertex.
BARE_PART = 1 / 3


def cladogram(tree: Tree) -> Drawing:
    """Draw the leaves evenly spaced in the bottom row, and every fork above the middle of its own."""
    children = tree.children
    is_link = [len(below) == 1 for below in children]
    # The least fall between the links of a chain, in leaf spacings.
    link_fall = sum(not below for below in children) / (2 * len(tree))
    # A triangle is twice as wide as it is high.
    heights = [0.0] * len(tree)
    chain_lengths = [0] * len(tree)
    for vertex in tree.preorder[::-1].tolist():
        below = children[vertex]
        if is_link[vertex]:
            heights[vertex], chain_lengths[vertex] = heights[below[0]], chain_lengths[below[0]] + 1
        elif below:
            side_by_side = sum(heights[child] + 0.5 for child in below) - 0.5
            chain_room = max(heights[child] + (chain_lengths[child] + 1) * link_fall for child in below)
            heights[vertex] = max(side_by_side, chain_room)

    points = [0j] * len(tree)
    stem, top = _chain_from(tree, tree.root)
    points[top] = 1j * heights[top]
    stem_fall = min(0.5, max(link_fall, heights[top] / (4 * len(stem) or 1)))
    for count, link in enumerate(reversed(stem), 1):
        points[link] = points[top] + 1j * count * stem_fall
    for fork in tree.preorder.tolist():
        if len(children[fork]) > 1:
            _place_children(tree, fork, heights, points)
    places = np.array(points)
    return Drawing.of(tree, np.column_stack([places.real, places.imag * 2 * HEIGHT_OVER_WIDTH]))


def _place_children(tree: Tree, fork: int, heights: list[float], points: list[complex]) -> None:
    children = tree.children[fork]
    gap = 2 * (heights[fork] - sum(heights[child] for child in children)) / (len(children) - 1)
    left = points[fork].real - heights[fork]
    for child in children:
        links, tip = _chain_from(tree, child)
        points[tip] = complex(left + heights[child], heights[child])
        left += 2 * heights[child] + gap
        first = max(1 / (len(links) + 1), BARE_PART if len(children) > 2 else 0.0)
        for count, link in enumerate(links):
            part = first + (1 - first) * count / len(links)
            points[link] = points[fork] + part * (points[tip] - points[fork])


def _chain_from(tree: Tree, vertex: int) -> tuple[list[int], int]:
    """The vertices with one child each from `vertex` down, and the fork or leaf below them."""
    links = []
    while len(tree.children[vertex]) == 1:
        links.append(vertex)
        vertex = tree.children[vertex][0]
    return links, vertex
