"""Where names go in one flat drawing, so that they cover neither each other nor the branches.

It is greedy: each name, the most important first, takes the first of a few places that is free.
"""

from collections.abc import Callable
from itertools import product
from typing import NamedTuple

import numpy as np

from ...arrays import Flags, Floats, Indices
from ...tree import Tree
from ...work import Progress, Work
from ..extent import size_of
from ..raster import Raster
from .rectangles import Rectangles, left_of, unit

# In font sizes: the space between a node and its name, and between two names in a line.
GAP = 0.4
# The map of where branches lie has this many cells across the picture, and on paper no more than so many.
CELLS, MOST_CELLS = 500, 4000
# Names are compared with each other in blocks of this many, which bounds the memory.
BLOCK = 500
# The part of a name that may lie over branches: at first, and as a last resort.
CLEAR, PASSABLE = 0.0, (0.15, 0.4)
# A drawing is crowded if it has over a few named leaves, and its style fits under this part of them.
FEW, CROWDED = 100, 0.4
LEVEL = np.array([1.0, 0.0])
TURNS = np.radians([0, 12, -12, 25, -25, 40, -40, 60, -60])
COMPASS = np.array([(0, 1), (1, 0), (-1, 0), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)], dtype=np.float64)
TASK = Progress(0.0, "Placing labels")


class Arrangement(NamedTuple):
    """For each name: its rectangle, whether it shows, and whether it had to be put over a branch."""

    rectangles: Rectangles
    shown: Flags
    covering: Flags


class Sheet:
    """One drawing, and the vertices to name in it, the most important first."""

    def __init__(
        self,
        tree: Tree,
        positions: Floats,
        headings: Floats,
        lines: Floats,
        vertices: Indices,
        radius: float,
        *,
        paper_side: float | None = None,
    ) -> None:
        """`headings` are the ways in which the vertices' edges arrive. `lines` is (segments, 2, 2).

        On paper the drawing may be many times the `paper_side` for which its names are sized.
        """
        self.points, self.is_leaf = positions[vertices], tree.sizes[vertices] == 1
        self._radius = radius
        self._is_paper = paper_side is not None
        cells = CELLS * max(size_of(lines) / paper_side, 1) if paper_side else CELLS
        self._branches = Raster(lines, min(int(cells), MOST_CELLS), radius / 4)
        # Rounded, so that an edge does not lead sideways by the last digit of a sine.
        along = unit(headings).round(6)
        # Of up, right, left and down, the way that most edges lead.
        flow = COMPASS[(along[tree.edges[:, 1]] @ COMPASS[:4].T > 0).sum(axis=0).argmax()]
        self._is_layered = (along[tree.edges[:, 1]] @ flow > 0).all()
        self._flow = np.broadcast_to(flow, self.points.shape)
        self._outward = unit(self.points - positions[tree.root])
        self._along = along[vertices]

    def arranging(self, halves: Floats, size: float) -> Work[Arrangement]:
        """Place as many names as fit at a font size. `halves` are in units of that size."""
        # The leaves of one drawing share a style: level if that fits, else turned like spokes.
        styles = [(self._beside, self._along), (self._spokes, self._outward), (self._spokes, self._along)]
        if self._is_layered:
            styles = [(self._beside, self._flow), (self._spokes, self._flow)]
        tried = []
        for style, sides in styles:
            yield TASK
            arranged = self._empty(halves, size)
            self._fill(arranged, style(sides, halves, size), self.is_leaf, CLEAR)
            tried.append((arranged, style, sides))
            if arranged.shown[self.is_leaf].all():
                break
        arranged, style, sides = max(tried, key=lambda attempt: attempt[0].shown.sum())

        # Those that are left bend a little from the style, or stand level wherever there is room.
        bent = [style(np.cos(turn) * sides + np.sin(turn) * left_of(sides), halves, size) for turn in TURNS]
        level = [self._beside(side, halves, size) for side in (-self._flow, *COMPASS)]
        everything = np.ones(len(halves), dtype=bool)
        options = [(places, self.is_leaf) for places in bent] + [(places, everything) for places in level]
        # Among many names, one more is not worth the clutter of covered branches.
        coverings = [CLEAR, *PASSABLE] if len(halves) <= FEW else [CLEAR]
        if self._is_paper:
            # Every leaf must be named, and tidy names over some branches read better than scattered ones.
            self._fill(arranged, bent[0], self.is_leaf, PASSABLE[0])
            coverings = [CLEAR, *PASSABLE, 1.0]
        elif FEW / 4 <= arranged.shown.sum() < CROWDED * self.is_leaf.sum() and self.is_leaf.sum() > FEW:
            # Most would be left out all the same, so those that show may as well be tidy.
            options = [(places, ~self.is_leaf) for places in level]
        for covered, (places, wanted) in product(coverings, options):
            if not arranged.shown[wanted].all():
                yield TASK
                self._fill(arranged, places, wanted, covered)
        return arranged

    def arranging_in_line(self, halves: Floats, size: float, leads: Floats) -> Work[Arrangement]:
        """As a phylogram has them: each leaf's name carries on its edge, after a lead of this length."""
        arranged = self._empty(halves, size)
        across = np.abs(self._along[:, 0]) < np.abs(self._along[:, 1])
        styles: list[Callable[..., Rectangles]] = [self._spokes]
        if self._is_layered and across.all():
            styles.insert(0, self._beside)
        for style in styles:
            yield TASK
            arranged, places = self._empty(halves, size), style(self._along, halves, size)
            places = places._replace(centers=places.centers + leads[:, None] * self._along)
            self._fill(arranged, places, self.is_leaf, 1.0)
            if arranged.shown[self.is_leaf].all():
                break
        else:
            # The rows are closer than the names, which must then keep off their neighbors' branches.
            arranged = self._empty(halves, size)
            self._fill(arranged, places, self.is_leaf, PASSABLE[0] / 2)
        # An inner name stands over its own edge if it can, as a clade's does in print.
        corners = [left_of(self._along) * side - self._along for side in (1, -1)]
        options = [self._beside(sides, halves, size) for sides in (*corners, self._along, *COMPASS)]
        if not self._is_layered:
            # Round a center it is turned with that edge.
            back = self._spokes(-self._along, halves, size)
            aside = left_of(self._along) * (self._radius + back.halves[:, 1:])
            aside *= np.where(aside[:, 1:] < 0, -1, 1)
            options[:0] = [back._replace(centers=back.centers + side * aside) for side in (1, -1)]
        for places in options:
            yield TASK
            self._fill(arranged, places, ~self.is_leaf, CLEAR)
        return arranged

    def _empty(self, halves: Floats, size: float) -> Arrangement:
        rectangles = Rectangles(np.zeros_like(halves), np.zeros_like(halves) + LEVEL, _padded(halves, size))
        return Arrangement(rectangles, *np.zeros((2, len(halves)), dtype=bool))

    def _beside(self, sides: Floats, halves: Floats, size: float) -> Rectangles:
        """Level, just clear of the node on the given side."""
        sides, halves = np.broadcast_to(unit(sides), halves.shape), _padded(halves, size)
        centers = self.points + sides * (self._radius + GAP * size / 2) + np.clip(sides * 2, -1, 1) * halves
        return Rectangles(centers, np.broadcast_to(LEVEL, halves.shape), halves)

    def _spokes(self, sides: Floats, halves: Floats, size: float) -> Rectangles:
        """Running away from the node."""
        halves = _padded(halves, size)
        return Rectangles(
            self.points + sides * (self._radius + GAP * size / 2 + halves[:, :1]), sides, halves
        )

    def _fill(self, arranged: Arrangement, places: Rectangles, wanted: Flags, covered: float) -> None:
        """Show, in its place among `places`, each wanted name that is still hidden and has room there."""
        waiting = np.flatnonzero(wanted & ~arranged.shown)
        for start in range(0, len(waiting), BLOCK):
            self._fill_block(arranged, places, waiting[start : start + BLOCK], covered)

    def _fill_block(
        self, arranged: Arrangement, places: Rectangles, waiting: Indices, covered: float
    ) -> None:
        waiting = waiting[places.of(waiting).covered(self._branches) <= covered]
        if not len(waiting):
            return
        (lows, highs), shown = _bounds(places.of(waiting)), arranged.rectangles.of(arranged.shown)
        shown_lows, shown_highs = _bounds(shown)
        is_near = ((shown_lows <= highs.max(axis=0)) & (lows.min(axis=0) <= shown_highs)).all(axis=1)
        waiting = waiting[~places.of(waiting).overlaps(shown.of(is_near)).any(axis=1)]
        clashes = places.of(waiting).overlaps(places.of(waiting))
        free = np.ones(len(waiting), dtype=bool)
        for at in range(len(waiting)):
            if free[at]:
                free[at + 1 :] &= ~clashes[at, at + 1 :]
        chosen = waiting[free]
        arranged.rectangles.centers[chosen] = places.centers[chosen]
        arranged.rectangles.directions[chosen] = places.directions[chosen]
        arranged.shown[chosen], arranged.covering[chosen] = True, covered > CLEAR


def _bounds(rectangles: Rectangles) -> tuple[Floats, Floats]:
    """The low and the high corners of boxes that hold the rectangles, however they are turned."""
    reaches = rectangles.halves.sum(axis=1, keepdims=True)
    return rectangles.centers - reaches, rectangles.centers + reaches


def _padded(halves: Floats, size: float) -> Floats:
    return (halves + np.array([GAP / 2, 0])) * size
