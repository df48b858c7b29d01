"""The tidy tree: one row for each depth.

Edges join neighbouring rows and each row keeps the order of the one above, so no two edges can meet.
"""

import numpy as np

from ..drawing import Drawing
from ..tree import Tree
from .tidy import tidy_places

HEIGHT_OVER_WIDTH = 0.7
# In sibling spacings. A deep, thin tree is stretched sideways only this far.
LEAST_ROW_GAP = 1 / 16


def layered(tree: Tree) -> Drawing:
    """Draw the root at the top and each depth in a row below it."""
    height = int(tree.depths.max())
    places = tidy_places(tree, [1.0] * (height + 1))
    gap = max(HEIGHT_OVER_WIDTH * float(np.ptp(places)) / max(height, 1), LEAST_ROW_GAP)
    return Drawing.of(tree, np.column_stack([places, -gap * tree.depths]))
