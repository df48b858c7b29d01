"""How wide branches and nodes are by default."""

import math
from typing import NamedTuple

from ...core.figures import SAFE_PART_OF_CLEARANCE

# All as parts of the drawing's size. The handsome width falls with the square root of the vertex count.
HANDSOME, WIDEST = 0.085, 1 / 75
# A little under a pixel in a picture 720 high.
THINNEST = 1 / 900
NODE_OVER_BRANCH = 2.0
# Where the clearance is short, branches keep this width for as long as they can, and the nodes give way.
SLENDER = 1 / 300


class Widths(NamedTuple):
    """Two diameters, and what to tell the user about them."""

    branch: float
    node: float
    notes: tuple[str, ...] = ()


def default_widths(size: float, vertices: int, clearance: float | None) -> Widths:
    """The handsomest widths at which nothing touches, or modest ones if those could not be seen."""
    thinnest = size * THINNEST
    handsome = max(size * min(HANDSOME / math.sqrt(vertices), WIDEST), thinnest)
    room = math.inf if clearance is None else clearance * SAFE_PART_OF_CLEARANCE
    if room >= thinnest:
        branch = min(handsome, room, max(room / NODE_OVER_BRANCH, size * SLENDER))
        return Widths(branch, min(branch * NODE_OVER_BRANCH, room))
    branch = max(min(0.8 * handsome, 1.5 * size * SLENDER), thinnest)
    spot = f"at the tightest spot, where their center lines are {room:.2g} apart"
    note = (
        f"Branches are {branch:.2g} wide so that they can be seen. "
        f"Their surfaces meet {spot if room else 'near the crossings of the drawing'}."
    )
    return Widths(branch, branch * NODE_OVER_BRANCH, (note,))
