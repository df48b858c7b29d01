"""How large a drawing must be on paper for its names to fit."""

import numpy as np

from ...drawing import Drawing
from ..extent import size_of
from ..labels.rows import IN_LINE, ROUND
from ..settings import Look

# In pixels: the side of the picture that sizes are chosen for, the least room of a leaf, and a card's height.
SIDE, LEAF_ROOM, CARD_HEIGHT = 720, 15, 56
# Straight layouts are first scaled so that only this part of the leaves is too near the next one,
CROWDED = 0.1
# but to no more than this many times the room of all leaves in a row.
MOST_ROWS = 3
# The length of a phylogram from root to tips, in pixels, where its shape is left to the sheet.
PHYLOGRAM_DEPTH = 720


def phylogram_breadth(leaves: int, look: Look) -> float:
    """The breadth of the rows that just hold a phylogram's names, over its length from root to tips."""
    return LEAF_ROOM * max(look.label_size, 1) * (leaves - 1) / PHYLOGRAM_DEPTH


def first_size(drawing: Drawing, look: Look) -> float:
    """The pixels along a unit drawing's longer side at which its leaves should have room for their names."""
    style, leaves = drawing.style, drawing.preorder[drawing.sizes[drawing.preorder] == 1]
    if style.card:
        return CARD_HEIGHT / style.card[1]
    if len(leaves) < 2 or look.labels == "none":
        return SIDE
    steps = np.diff(drawing.positions[leaves], axis=0)
    if style.layout == ROUND:
        first, second = drawing.headings[leaves[:2]]
        spacing = float(np.linalg.norm(second - first)) / 2
    elif style.layout in IN_LINE:
        spacing = float(np.abs(steps[0] @ drawing.headings[leaves[0], ::-1]))
    else:
        spacing = float(np.quantile(np.hypot(*steps.T), CROWDED))
    return max(SIDE, LEAF_ROOM * max(look.label_size, 1) / max(spacing, 1 / MOST_ROWS / len(leaves)))


def resized(drawing: Drawing, size: float) -> Drawing:
    """The drawing in floats, from the origin to `size` along its longer side."""
    has_lengths = drawing.style.scale or drawing.style.card
    old = size_of(drawing.points.astype(np.float64)) if has_lengths else 1.0
    return drawing.with_points(drawing.unit_points() * size, size / old)
