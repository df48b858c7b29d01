"""The H-tree, and its nearest kin for trees that are not complete and binary.

Two children leave at right angles to their parent's edge, each just far enough for its subtree to clear that
edge. A middle or only child goes straight on. Sizes only add, so the drawing is never wider than the tree is
large. Four or more children do not fit on the axes, and stand round their parent as in the balloon layout.
"""

import numpy as np

from ..arrays import Floats
from ..drawing import Drawing
from ..tree import Tree
from .balloon import balloon_rule
from .nesting import Family, Points, nested

TURNS = {1: np.array([1 + 0j]), 2: np.array([-1j, 1j]), 3: np.array([-1j, 1, 1j])}
# Keeps a rounding error in an outline from costing a whole unit.
TOLERANCE = 1e-6


def htree(tree: Tree) -> Drawing:
    """Draw edges alternately across and along, on a square grid if no vertex has over three children."""
    return nested(tree, _htree_rule)


def _htree_rule(family: Family) -> tuple[Points, Floats]:
    if len(family.sizes) not in TURNS:
        return balloon_rule(family)
    distances = 1 - family.outlines.real.min(axis=1)
    if len(family.sizes) == 3:
        distances[1] += max(family.outlines[0].imag.max(), -family.outlines[2].imag.min())
    return TURNS[len(family.sizes)], np.ceil(distances - TOLERANCE)
