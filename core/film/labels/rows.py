"""The leaves of a phylogram, which stand in even rows or spokes: how large their names can be."""

import math

import numpy as np

from ...arrays import Floats
from ...drawing import Drawing
from ..extent import shorter_side
from ..graphics import text_width
from .names import LINE, MOST_LEAVES, Names, evenly
from .rectangles import left_of, unit

# The layouts whose leaves stand in even rows, and the one of them whose rows are spokes.
IN_LINE, ROUND = ("rectangular", "circular"), "circular"
# Font sizes, as parts of the picture's shorter side. Every leaf is named down to the first. Where that has no
# room, some are named at the second.
SMALLEST, THINNED, LARGEST = 1 / 92, 1 / 62, 1 / 30
# The longest name is set smaller, down to `SHRUNK`, until it takes this part of that side. A circle has names
# on both its sides.
LONGEST, LONGEST_SPOKE, SHRUNK = 0.5, 0.2, 1 / 60
# Enough for the picture's size and the font size, which depend on each other, to settle.
ROUNDS = 8


class Rows:
    def __init__(self, tree: Drawing, positions: Floats, names: Names) -> None:
        """`positions` is (vertices, 2)."""
        self._is_round = tree.style.layout == ROUND
        leaves = tree.preorder[tree.sizes[tree.preorder] == 1]
        # For each vertex: the way in which its edge arrives, and how far on from it its name begins.
        self.headings, self.leads = unit(tree.headings), np.zeros(len(tree))
        if self._is_round and len(leaves) > 2:
            self.leads[leaves] = leads_to_ring(positions[leaves], self.headings[leaves])
        self._tips = positions + self.leads[:, None] * self.headings
        gaps = np.abs((np.diff(self._tips[leaves], axis=0) * left_of(self.headings[leaves[1:]])).sum(axis=1))
        self._pitch = float(gaps.min(initial=math.inf))
        self._named = evenly(leaves[names.wanted[leaves]], MOST_LEAVES)
        lines = (names.texts[leaf].split("\n") for leaf in self._named.tolist())
        self._widths = np.array([max(map(text_width, own)) for own in lines])

    def font_size(self, side: float, *, is_paper: bool = False) -> float:
        """In a picture whose shorter side shows `side` of the plane. Paper grows to hold long names."""
        fitting = 0.98 * self._pitch / LINE / side
        part = min(fitting, LARGEST) if fitting >= SMALLEST else THINNED
        room = (LONGEST_SPOKE if self._is_round else LONGEST) / self._widths.max(initial=1.0)
        return side * (part if is_paper else min(part, max(room, SHRUNK)))

    def shown_side(self, points: Floats, aspect: float, label_size: float) -> float:
        """How much of the plane a picture's shorter side shows, if `points` and the names just fill it."""
        side = shorter_side(points, aspect)
        for _ in range(ROUNDS):
            lengths = min(label_size, 1.0) * self.font_size(side) * self._widths
            ends = self._tips[self._named] + lengths[:, None] * self.headings[self._named]
            side = max(side, shorter_side(np.vstack([points, ends]), aspect))
        return side


def leads_to_ring(tips: Floats, headings: Floats) -> Floats:
    """How far each leaf is inside the circle through the outermost, round the point they lead from."""
    across = left_of(headings)
    center = np.linalg.lstsq(across, (across * tips).sum(axis=1), rcond=None)[0]
    radii = np.linalg.norm(tips - center, axis=1)
    leads: Floats = radii.max() - radii
    return leads
