"""The balloon layout: children stand around their parent, each subtree inside a wedge of its own.

Sizing the wedges by the subtrees at every vertex would multiply the drawing's size at each level of a deep
tree. So a child that holds most of its parent's subtree goes straight on, which only adds to the size.
"""

import math

import numpy as np

from ...arrays import Floats
from ...drawing import Drawing
from ...tree import Tree
from .nesting import Family, Points, nested

# What each subtree keeps between itself and the sides of its wedge.
MARGIN = 0.5
# A child with over this part of the vertices goes straight on, with its siblings in a sector on either side.
DOMINANT_PART = 0.88
SECTOR_START, SECTOR_END = math.radians(40), math.radians(150)


def balloon(tree: Tree) -> Drawing:
    """Draw each vertex's children round it, with larger subtrees farther out."""
    return nested(tree, balloon_rule)


def balloon_rule(family: Family) -> tuple[Points, Floats]:
    """Give each child a wedge, and move it out along the middle until its outline is inside."""
    if len(family.sizes) == 1:
        return np.ones(1, dtype=complex), 2 * MARGIN - family.outlines.real.min(axis=1)
    weights = np.abs(family.outlines.imag).max(axis=1) + MARGIN
    largest = max(family.sizes)
    if largest > DOMINANT_PART * (sum(family.sizes) + 1) and not family.at_root:
        return _straight_on(family, weights, family.sizes.index(largest))
    # The edge from the parent takes the room of an average child.
    end = math.pi if family.at_root else math.pi * len(weights) / (len(weights) + 1)
    return _in_wedges(family.outlines, *_wedges(weights, -end, end))


def _straight_on(family: Family, weights: Floats, rank: int) -> tuple[Points, Floats]:
    before = _wedges(weights[:rank], -SECTOR_END, -SECTOR_START)
    after = _wedges(weights[rank + 1 :], SECTOR_START, SECTOR_END)
    turns, distances = _in_wedges(family.outlines, *np.hstack([before, [[0.0], [SECTOR_START]], after]))
    # A wide subtree need not keep to its wedge once it is beyond all of its siblings.
    fronts = ((family.outlines + distances[:, None]) * turns[:, None]).real.max(axis=1)
    fronts[rank] = 0.0
    distances[rank] = min(distances[rank], fronts.max() + 2 * MARGIN - family.outlines[rank].real.min())
    return turns, distances


def _in_wedges(outlines: Points, middles: Floats, halves: Floats) -> tuple[Points, Floats]:
    halves = np.minimum(halves, math.pi / 2)[:, None]
    distances = ((MARGIN + np.abs(outlines.imag) * np.cos(halves)) / np.sin(halves) - outlines.real).max(
        axis=1
    )
    return np.exp(1j * middles), np.maximum(distances, 2 * MARGIN)


def _wedges(weights: Floats, start: float, end: float) -> tuple[Floats, Floats]:
    """Share the angles from `start` to `end` by weight. Returns each wedge's middle and half of its width."""
    widths = weights * (end - start) / (weights.sum() or 1.0)
    return start + widths.cumsum() - widths / 2, widths / 2
