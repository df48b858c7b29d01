"""The tidy tree: one row for each depth.

Edges join neighboring rows and each row keeps the order of the one above, so no two edges can meet.
"""

import numpy as np

from ...arrays import Floats
from ...drawing import Drawing
from ...tree import Tree
from ..paths import levels
from .tidy import tidy_places

HEIGHT_OVER_WIDTH = 0.7
MOST_HEIGHT_OVER_WIDTH = 0.9
# In sibling spacings. A deep, thin tree is stretched sideways only this far.
LEAST_ROW_GAP = 1 / 16
# Rows move apart where a long, shallow edge would pass a vertex nearer than this, in sibling spacings,
# but no farther than the rows of a tree this deep.
WANTED_ROOM = 0.2
EVEN_DEPTH = 7


def layered(tree: Tree) -> Drawing:
    """Draw the root at the top and each depth in a row below it."""
    depth = int(tree.depths.max())
    places = tidy_places(tree, [1.0] * (depth + 1))
    width = float(np.ptp(places))
    even = max(HEIGHT_OVER_WIDTH * width / max(depth, 1), LEAST_ROW_GAP)
    widest = max(even, HEIGHT_OVER_WIDTH * width / EVEN_DEPTH)
    needed = WANTED_ROOM * _shallowness(tree, places)
    while (gaps := needed.clip(even, widest)).sum() > 2 * even * depth:
        needed *= 0.8
    height = min(gaps.sum(), max(even * depth, MOST_HEIGHT_OVER_WIDTH * width))
    rows = np.append(0.0, gaps.cumsum() * height / (gaps.sum() or 1.0))
    return Drawing.of(tree, np.column_stack([places, -rows[tree.depths]]))


def _shallowness(tree: Tree, places: Floats) -> Floats:
    """For each gap between rows, the most that an edge runs sideways, over its end's distance from the
    vertex that it passes there."""
    order = np.concatenate(levels(tree))
    spaces = np.where(np.diff(tree.depths[order]) == 0, np.diff(places[order]), np.inf)
    to_left, to_right = np.empty((2, len(tree)))
    to_left[order], to_right[order] = np.append(np.inf, spaces), np.append(spaces, np.inf)
    parents, children = tree.edges.T
    runs = places[children] - places[parents]
    passed = np.where(
        runs > 0,
        np.minimum(to_right[parents], to_left[children]),
        np.minimum(to_left[parents], to_right[children]),
    )
    shallowness = np.zeros(tree.depths.max())
    np.maximum.at(shallowness, tree.depths[parents], np.abs(runs) / passed)
    return shallowness
