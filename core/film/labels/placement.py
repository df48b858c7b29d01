"""Where labels go in one flat drawing, so that they cover neither each other nor the branches."""

from itertools import product
from typing import NamedTuple

import numpy as np

from ...arrays import Flags, Floats, Indices
from ...tree import Tree
from ...work import Progress, Work
from ..raster import Raster, segments_of

# In units of the font size: the room that a line needs, and the space between a node and its label.
LINE, GAP = 1.0, 0.35
# The map of where branches lie has this many cells across.
CELLS = 500
# The part of a label that may lie over branches, at first and as a last resort.
CLEAR, PASSABLE = 0.0, (0.15, 0.4)
# A drawing is crowded if it has over a few labeled leaves, and its style fits under this part of them.
FEW, CROWDED = 100, 0.4
UPRIGHT = np.array([1.0, 0.0])
TURNS = np.radians([0, 12, -12, 25, -25, 40, -40, 60, -60])
COMPASS = np.array([(0, 1), (1, 0), (-1, 0), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)], dtype=np.float64)


class Poses(NamedTuple):
    """For each label: from its vertex to its center, the direction of its line, and whether it shows."""

    offsets: Floats
    directions: Floats
    shown: Flags
    # Whether it had to be put over a branch.
    covering: Flags


class Sheet:
    """One drawing, and the vertices to label in it, the most important first."""

    def __init__(self, tree: Tree, positions: Floats, vertices: Indices, node_radius: float) -> None:
        self._points = positions[vertices]
        self._radius = node_radius
        self._is_leaf = tree.sizes[vertices] == 1
        self._branches = Raster(segments_of(tree.edges, positions), CELLS, node_radius / 4)

        # Rounded, so that an edge does not lead sideways by the last digit of a sine.
        along = _unit(positions - positions[np.where(tree.parents < 0, tree.root, tree.parents)]).round(6)
        # Of up, right, left and down, the way that most edges lead.
        flow = COMPASS[(along[tree.edges[:, 1]] @ COMPASS[:4].T > 0).sum(axis=0).argmax()]
        self._is_layered = (along[tree.edges[:, 1]] @ flow > 0).all()
        self._flow = np.broadcast_to(flow, self._points.shape)
        self._outward = _unit(self._points - positions[tree.root])
        self._along = along[vertices]

    def arranging(self, widths: Floats, size: float) -> Work[Poses]:
        """Place as many labels as fit at a font size. `widths` are in units of that size."""
        half = np.column_stack([widths + GAP, np.full(len(widths), LINE)]) * size / 2
        gap = self._radius + GAP * size / 2

        def beside(sides: Floats) -> _Boxes:
            """Upright, just clear of the node on the given side."""
            sides = np.broadcast_to(_unit(sides), half.shape)
            centers = self._points + sides * gap + np.clip(sides * 2, -1, 1) * half
            return _Boxes(centers, np.broadcast_to(UPRIGHT, half.shape), half)

        def spokes(sides: Floats) -> _Boxes:
            """Running away from the node."""
            return _Boxes(self._points + sides * (gap + half[:, :1]), sides, half)

        # The leaves of one drawing share a style: upright if that fits, else turned like spokes.
        styles = [(beside, self._along), (spokes, self._outward), (spokes, self._along)]
        if self._is_layered:
            styles = [(beside, self._flow), (spokes, self._flow)]
        tried = []
        for style, sides in styles:
            yield Progress(0.0, "Placing labels")
            shown, covering = np.zeros((2, len(half)), dtype=bool)
            poses = Poses(np.zeros_like(half), np.zeros_like(half) + UPRIGHT, shown, covering)
            self._fill(poses, style(sides), self._is_leaf, CLEAR)
            tried.append((poses, style, sides))
            if shown[self._is_leaf].all():
                break
        poses, style, sides = max(tried, key=lambda attempt: attempt[0].shown.sum())

        # Those that are left bend a little from the style, or stand upright wherever there is room.
        bent = [style(np.cos(turn) * sides + np.sin(turn) * _left(sides)) for turn in TURNS]
        upright = [beside(side) for side in (-self._flow, *COMPASS)]
        everything = np.ones(len(half), dtype=bool)
        options = [(boxes, self._is_leaf) for boxes in bent] + [(boxes, everything) for boxes in upright]
        coverings = [CLEAR, *PASSABLE]
        if poses.shown.sum() < CROWDED * self._is_leaf.sum() and self._is_leaf.sum() > FEW:
            # Most would be left out all the same, so those that show may as well be tidy.
            coverings = [CLEAR]
            if poses.shown.sum() >= FEW / 4:
                options = [(boxes, ~self._is_leaf) for boxes in upright]
        for covered, (boxes, wanted) in product(coverings, options):
            if not poses.shown[wanted].all():
                yield Progress(0.0, "Placing labels")
                self._fill(poses, boxes, wanted, covered)
        return poses

    def _fill(self, poses: Poses, boxes: "_Boxes", wanted: Flags, covered: float) -> None:
        """Show, in its place among `boxes`, each wanted label that is still hidden and has room there."""
        waiting = np.flatnonzero(wanted & ~poses.shown)
        waiting = waiting[self._covered(boxes.of(waiting)) <= covered]
        placed = _Boxes(self._points + poses.offsets, poses.directions, boxes.half).of(poses.shown)
        waiting = waiting[~boxes.of(waiting).overlaps(placed).any(axis=1)]
        clashes = boxes.of(waiting).overlaps(boxes.of(waiting))
        free = np.ones(len(waiting), dtype=bool)
        for at in range(len(waiting)):
            if free[at]:
                free[at + 1 :] &= ~clashes[at, at + 1 :]
        chosen = waiting[free]
        poses.offsets[chosen] = boxes.centers[chosen] - self._points[chosen]
        poses.directions[chosen] = boxes.directions[chosen]
        poses.shown[chosen], poses.covering[chosen] = True, covered > CLEAR

    def _covered(self, boxes: "_Boxes") -> Floats:
        along, across = np.meshgrid(np.linspace(-0.9, 0.9, 40), np.linspace(-0.6, 0.6, 4))
        covered: Floats = self._branches.covers(boxes.points(along.ravel(), across.ravel())).mean(axis=1)
        return covered


class _Boxes(NamedTuple):
    """Rectangles, by their centers, the directions of their first sides, and half their two sides."""

    centers: Floats
    directions: Floats
    half: Floats

    def of(self, chosen: Indices | Flags) -> "_Boxes":
        return _Boxes(self.centers[chosen], self.directions[chosen], self.half[chosen])

    def points(self, along: Floats, across: Floats) -> Floats:
        first, second = self.directions * self.half[:, :1], _left(self.directions) * self.half[:, 1:]
        points: Floats = (
            self.centers[:, None] + along[:, None] * first[:, None] + across[:, None] * second[:, None]
        )
        return points

    def overlaps(self, others: "_Boxes") -> Flags:
        """Two rectangles overlap unless the direction of one of their sides separates them."""
        overlaps: Flags = ~(self._separates(others) | others._separates(self).T)
        return overlaps

    def _separates(self, others: "_Boxes") -> Flags:
        apart = np.zeros((len(self.half), len(others.half)), dtype=bool)
        for axes, half in zip((self.directions, _left(self.directions)), self.half.T, strict=True):
            distance = np.abs(axes @ others.centers.T - (axes * self.centers).sum(axis=1)[:, None])
            reach = np.abs(axes @ others.directions.T) * others.half[:, 0]
            reach += np.abs(axes @ _left(others.directions).T) * others.half[:, 1]
            apart |= distance > reach + half[:, None]
        return apart


def _left(directions: Floats) -> Floats:
    return directions[:, ::-1] * [-1.0, 1.0]


def _unit(vectors: Floats) -> Floats:
    """Vectors scaled to length 1; upward where they have none."""
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return np.where(lengths > 0, vectors / np.where(lengths > 0, lengths, 1), [0.0, 1.0])
