"""The H-tree, and its nearest kin for trees that are not complete and binary.

Two children leave at right angles to their parent's edge, each just far enough for its subtree to clear that
edge. A middle or only child goes straight on. Sizes only add, so the drawing is never wider than the tree is
large. More than four edges do not fit on the axes: those children stand as in the balloon layout.
"""

import numpy as np

from ...arrays import Floats
from ...drawing import Drawing
from ...tree import Tree
from .balloon import balloon_rule
from .nesting import Family, Points, nested

TURNS = {
    1: np.array([1 + 0j]),
    2: np.array([-1j, 1j]),
    3: np.array([-1j, 1, 1j]),
    4: np.array([-1j, 1, 1j, -1]),
}
# Keeps a rounding error in an outline from costing a whole unit.
TOLERANCE = 1e-6


def htree(tree: Tree) -> Drawing:
    """Draw edges alternately across and along, on a square grid if no vertex has over four edges."""
    return nested(tree, _htree_rule)


def _htree_rule(family: Family) -> tuple[Points, Floats]:
    count = len(family.sizes)
    if count + (not family.at_root) > len(TURNS):
        return balloon_rule(family)
    distances = 1 - family.outlines.real.min(axis=1)
    sideways = family.outlines.imag
    if count >= 3:
        distances[1] += max(sideways[0].max(), -sideways[2].min())
    if count == 4:
        distances[3] += max(-sideways[0].min(), sideways[2].max())
    return TURNS[count], np.ceil(distances - TOLERANCE)
