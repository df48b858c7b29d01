"""How wide branches and nodes are by default."""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices
from ...figures import SAFE_PART_OF_CLEARANCE
from ..extent import largest_size
from ..settings import Look

# All as parts of the drawing's size. The handsome width falls as the drawing gets denser.
HANDSOME, WIDEST = 0.085, 1 / 75
# A little under a pixel in a picture 720 high.
THINNEST = 1 / 900
NODE_OVER_BRANCH = 2.0
# Where the clearance is short, branches keep this width for as long as they can, and the nodes give way.
SLENDER = 1 / 300
# These layouts are drawn as in print: in thin lines, with no ball on a vertex.
IN_LINES = ("rectangular", "circular", "orgchart")
# As parts of the picture's shorter side: such a line among many, where room is short, and where it is not.
FINEST_LINE, SLENDER_LINE, WIDEST_LINE = 1 / 640, 1 / 400, 1 / 270
# As parts of a leaf's share of that side: the widest line, and the widest dot on a leaf. A dot's most lines.
LINE_OF_ROW, DOT_OF_ROW, DOT_OF_LINE = 0.45, 0.9, 3.0


class Widths(NamedTuple):
    """Two diameters, and what to tell the user about them."""

    branch: float
    node: float
    notes: tuple[str, ...] = ()

    def reach(self, look: Look) -> float:
        """How far the surface reaches from the tree itself."""
        return look.thickness * max(self.node * look.node_size, self.branch) / 2


def default_widths(
    ends: Floats, edges: Indices, clearance: float | None, vertices: int | None = None
) -> Widths:
    """The handsomest widths at which nothing touches, or modest ones if those could not be seen."""
    size = largest_size(ends)
    thinnest = size * THINNEST
    handsome = max(size * min(HANDSOME / _density(ends, edges, vertices or ends.shape[1]), WIDEST), thinnest)
    room = math.inf if clearance is None else clearance * SAFE_PART_OF_CLEARANCE
    if room >= thinnest:
        branch = min(handsome, room, max(room / NODE_OVER_BRANCH, size * SLENDER))
        return Widths(branch, min(branch * NODE_OVER_BRANCH, room))
    branch = max(min(0.8 * handsome, 1.5 * size * SLENDER), thinnest)
    return Widths(branch, branch * NODE_OVER_BRANCH, (_meeting(branch, room),))


def line_widths(side: float, rows: int, room: float) -> Widths:
    """For a drawing in lines, with this many rows of leaves in a picture whose shorter side shows `side`."""
    line = min(
        max(room, SLENDER_LINE * side), WIDEST_LINE * side, max(LINE_OF_ROW / rows, FINEST_LINE) * side
    )
    dot = min(DOT_OF_LINE * WIDEST_LINE, DOT_OF_ROW / rows) * side
    return Widths(line, max(dot, line), (_meeting(line, room),) if line > room else ())


def _meeting(branch: float, room: float) -> str:
    spot = f"down to {room:.2g} at the tightest spot" if room else "as at the crossings of the drawing"
    return (
        f"Branches are {branch:.2g} wide so that they can be seen. Their surfaces meet wherever their "
        f"center lines come nearer than that, {spot}."
    )


def _density(ends: Floats, edges: Indices, vertices: int) -> float:
    """About how many branches stand side by side. A chain or a traced neuron has few for its size."""
    length = np.linalg.norm(ends[:, edges[:, 0]] - ends[:, edges[:, 1]], axis=2).sum(axis=1).max()
    return max(min(math.sqrt(vertices), 2 * float(length) / largest_size(ends)), 1.0)
