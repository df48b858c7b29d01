"""The leaves of a phylogram, which stand in even rows or spokes: how large their names can be."""

import math

import numpy as np

from ...arrays import Floats, Indices
from ...drawing import Drawing
from .names import LINE, MOST_LEAVES, Names, evenly, name_halves
from .rectangles import left_of, unit

# The layouts whose leaves stand in even rows, and the one of them whose rows are spokes.
IN_LINE, ROUND = ("rectangular", "circular"), "circular"
# Font sizes, as parts of the picture's shorter side. Every leaf is named down to the first. Where that has no
# room, some are named at the second.
SMALLEST, THINNED, LARGEST = 1 / 92, 1 / 62, 1 / 30
# The longest name is set smaller, down to `SHRUNK`, until it takes this part of that side. A circle has names
# on both its sides.
LONGEST, LONGEST_SPOKE, SHRUNK = 0.5, 0.17, 1 / 60


class Rows:
    def __init__(self, tree: Drawing, positions: Floats, names: Names) -> None:
        """`positions` is (vertices, 2)."""
        self._is_round = tree.style.layout == ROUND
        leaves = tree.preorder[tree.sizes[tree.preorder] == 1]
        # For each vertex: the way in which its edge arrives, and how far on from it its name begins.
        self.headings, self.leads = unit(tree.headings), np.zeros(len(tree))
        if self._is_round and len(leaves) > 2:
            self.leads[leaves] = leads_to_ring(positions[leaves], self.headings[leaves])
        tips = positions + self.leads[:, None] * self.headings
        gaps = np.abs((np.diff(tips[leaves], axis=0) * left_of(self.headings[leaves[1:]])).sum(axis=1))
        self._pitch = float(gaps.min(initial=math.inf))
        self._longest = float(leaf_widths(tree, names)[1].max(initial=1.0))

    def font_size(self, side: float, *, is_paper: bool = False) -> float:
        """In a picture whose shorter side shows `side` of the plane. Paper grows to hold long names."""
        fitting = 0.98 * self._pitch / LINE / side
        part = min(fitting, LARGEST) if fitting >= SMALLEST else THINNED
        room = (LONGEST_SPOKE if self._is_round else LONGEST) / self._longest
        return side * (part if is_paper else min(part, max(room, SHRUNK)))


def leaf_widths(tree: Drawing, names: Names) -> tuple[Indices, Floats]:
    """Leaves from all over a tree that are to be named, and their names' widths in font sizes."""
    leaves = evenly(np.flatnonzero((tree.sizes == 1) & names.wanted), MOST_LEAVES)
    return leaves, np.array([2 * name_halves(names.texts[leaf])[0] for leaf in leaves.tolist()])


def leads_to_ring(tips: Floats, headings: Floats) -> Floats:
    """How far each leaf is inside the circle through the outermost, round the point they lead from."""
    across = left_of(headings)
    center = np.linalg.lstsq(across, (across * tips).sum(axis=1), rcond=None)[0]
    radii = np.linalg.norm(tips - center, axis=1)
    leads: Floats = radii.max() - radii
    return leads
