"""Where labels go in one flat drawing, so that they cover neither each other nor the branches."""

from typing import NamedTuple

import numpy as np

from ...core.arrays import Flags, Floats, Indices
from ...core.tree import Tree
from ...core.work import Progress, Work
from .view import size_of

# In units of the font size: the room that a line needs, and the space between a node and its label.
LINE, GAP = 1.15, 0.35
# The map of where branches lie has this many cells across.
CELLS = 400
# The part of a label that may lie over branches, at first and as a last resort.
CLEAR, PASSABLE = 0.0, 0.1
UPRIGHT = np.array([1.0, 0.0])


class Poses(NamedTuple):
    """For each label: from its vertex to its center, the direction of its line, and whether it shows."""

    offsets: Floats
    directions: Floats
    shown: Flags


class Sheet:
    """One drawing, and the vertices to label in it, the most important first."""

    def __init__(self, tree: Tree, positions: Floats, vertices: Indices, node_radius: float) -> None:
        self._points = positions[vertices]
        self._radius = node_radius
        self._is_leaf = tree.sizes[vertices] == 1
        self._origin, self._cell = positions.min(axis=0), size_of(positions) / (CELLS - 3)
        self._inked = self._ink(positions[tree.edges])

        along = _unit(positions - positions[np.where(tree.parents < 0, tree.root, tree.parents)])
        flow = along.sum(axis=0)
        flow = _unit(np.where(np.arange(2) == np.abs(flow).argmax(), flow, 0.0))
        self._flow = np.broadcast_to(flow, self._points.shape)
        self._outward = _unit(self._points - positions[tree.root])
        self._along = along[vertices]

    def arranging(self, widths: Floats, size: float) -> Work[Poses]:
        """Place as many labels as fit at a font size. `widths` are in units of that size."""
        half = np.column_stack([widths + GAP, np.full(len(widths), LINE)]) * size / 2
        gap = self._radius + GAP * size / 2
        sides = [self._flow, self._along, self._outward]
        # The leaves of one drawing share a style: upright if that fits, else turned like spokes.
        styles = [self._beside(side, half, gap) for side in sides[:2]]
        styles += [self._spokes(side, half, gap) for side in (self._flow, self._outward, self._along)]
        compass = [(0, 1), (1, 0), (-1, 0), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)]
        around = [-self._flow, *(np.broadcast_to(_unit(np.array(way)), half.shape) for way in compass)]
        spares = [self._beside(side, half, gap) for side in around]

        tried = []
        for style in styles:
            yield Progress(0.0, "Placing labels")
            poses = Poses(np.zeros_like(half), np.tile(UPRIGHT, (len(half), 1)), np.zeros(len(half), bool))
            self._fill(poses, style, half, self._is_leaf, CLEAR)
            tried.append((poses, style))
            if poses.shown[self._is_leaf].all():
                break
        poses, style = max(tried, key=lambda attempt: attempt[0].shown.sum())
        is_upright = (style.directions == UPRIGHT).all()
        leaves_too = self._is_leaf | True if is_upright else ~self._is_leaf
        attempts = [(style, self._is_leaf, PASSABLE)]
        attempts += [(spare, leaves_too, covered) for covered in (CLEAR, PASSABLE) for spare in spares]
        for option, wanted, covered in attempts:
            yield Progress(0.0, "Placing labels")
            self._fill(poses, option, half, wanted, covered)
        return poses

    def _beside(self, sides: Floats, half: Floats, gap: float) -> Poses:
        """Upright labels, each just clear of its node on the given side."""
        reach = np.clip(sides * 2, -1, 1)
        return Poses(sides * gap + reach * half, np.broadcast_to(UPRIGHT, sides.shape), self._is_leaf)

    def _spokes(self, sides: Floats, half: Floats, gap: float) -> Poses:
        """Labels that run away from their nodes, turned so that none is upside down."""
        backward = (sides[:, 0] < -1e-6) | ((np.abs(sides[:, 0]) <= 1e-6) & (sides[:, 1] < 0))
        return Poses(sides * (gap + half[:, :1]), np.where(backward[:, None], -sides, sides), self._is_leaf)

    def _fill(self, poses: Poses, option: Poses, half: Floats, wanted: Flags, covered: float) -> None:
        """Show, in the pose of `option`, each wanted label that is still hidden and has room there."""
        waiting = np.flatnonzero(wanted & ~poses.shown)
        boxes = _Boxes(self._points + option.offsets, option.directions, half)
        waiting = waiting[self._covered(boxes.of(waiting)) <= covered]
        placed = _Boxes(self._points + poses.offsets, poses.directions, half).of(poses.shown)
        waiting = waiting[~boxes.of(waiting).overlaps(placed).any(axis=1)]
        clashes = boxes.of(waiting).overlaps(boxes.of(waiting))
        free = np.ones(len(waiting), dtype=bool)
        for at in range(len(waiting)):
            if free[at]:
                free[at + 1 :] &= ~clashes[at, at + 1 :]
        chosen = waiting[free]
        poses.offsets[chosen], poses.directions[chosen] = option.offsets[chosen], option.directions[chosen]
        poses.shown[chosen] = True

    def _ink(self, segments: Floats) -> Flags:
        inked = np.zeros((CELLS, CELLS), dtype=bool)
        spans = segments[:, 1] - segments[:, 0]
        counts = (np.linalg.norm(spans, axis=1) / self._cell).astype(np.intp) + 2
        # Where edges are very many and long, fewer points of each blacken the same cells.
        counts = np.maximum(counts // (1 + counts.sum() // 500_000), 2)
        edge = np.repeat(np.arange(len(counts)), counts)
        parts = (np.arange(len(edge)) - (np.cumsum(counts) - counts)[edge]) / (counts[edge] - 1)
        inked[self._cells(segments[edge, 0] + parts[:, None] * spans[edge])] = True
        return inked

    def _cells(self, points: Floats) -> tuple[Indices, Indices]:
        """All that lies outside the drawing falls in the empty cells at the rim."""
        cells = np.clip((points - self._origin) / self._cell + 1, 0, CELLS - 1).astype(np.intp)
        return cells[..., 0], cells[..., 1]

    def _covered(self, boxes: "_Boxes") -> Floats:
        along, across = np.meshgrid(np.linspace(-0.9, 0.9, 48), np.linspace(-0.6, 0.6, 4))
        covered: Floats = self._inked[self._cells(boxes.points(along.ravel(), across.ravel()))].mean(axis=1)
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
