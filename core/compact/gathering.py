"""Gets subtrees through a wide fan of poles by drawing them in, as one furls an umbrella.

Pushing a subtree round one pole of a dense fan only pushes it into others. But a subtree that is drawn in
towards the line of its top edge passes every pole on the side that its top does. That map is affine, so it
changes nothing within the subtree.
"""

import numpy as np

from ..arrays import Flags, Floats
from .near_pairs import Approaches
from .stacking import Stacking

# What is left of a subtree's spread each time that it is drawn in.
SHRINK = 0.4


def in_wide_fans(stacking: Stacking, passes: Approaches) -> Flags:
    """Which of the passes are round a pole of a wide fan."""
    wide: Flags = stacking.in_wide_fan[passes.columns[1] % len(stacking.tree)]
    return wide


def gather(stacking: Stacking, draft: Floats, passes: Approaches) -> None:
    """In the inner keyframes of `draft`, draw in each subtree that has one of the `passes`."""
    tree, order, count = stacking.tree, stacking.order, len(stacking.tree)
    place = np.zeros(count, dtype=np.intp)
    place[order] = np.arange(len(order))
    # The subtree is the last of the pole's siblings that starts at or before the vertex.
    siblings = np.sort(stacking.first_sibling * count + np.arange(len(order)))
    poles, vertices = place[passes.columns[1] % count], place[passes.columns[3] % count]
    tops = siblings[
        np.searchsorted(siblings, stacking.first_sibling[poles] * count + vertices, side="right") - 1
    ]
    plan, heights = draft[:2, 1:-1], draft[2, 0]
    for at in np.unique(tops % count).tolist():
        top, subtree = order[at], order[at : at + tree.sizes[order[at]]]
        foot = tree.parents[top]
        level = (heights[subtree] - heights[foot]) / (heights[top] - heights[foot])
        line = plan[..., [foot]] + level * (plan[..., [top]] - plan[..., [foot]])
        plan[..., subtree] = line + SHRINK * (plan[..., subtree] - line)
