"""Stretching, mapping, rotating, turning and shrinking (Section 3).

Departure: shrinking closes the gap that the missing child leaves, and keeps x and the order of the others.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Coordinates, Flags, Indices
from .canonical import CanonicalDrawing

PLUS_X, MINUS_X, PLUS_Y, MINUS_Y = (1, 0), (-1, 0), (0, 1), (0, -1)
# What a step of the paper gives: the keyframe after each of its linear moves.
Keyframes = Iterator[Coordinates]


class NamedKeyframe(NamedTuple):
    """One linear move, named for its step in the paper, and the keyframe that it ends in."""

    name: str
    keyframe: Coordinates


class BetweenLifts(NamedTuple):
    """The drawing Γt between two lifts."""

    canonical: CanonicalDrawing
    # The planar drawing Γ before stretching, and its diameter.
    flat: Coordinates
    diameter: int
    stretch: int
    # For each vertex, the vertex v on the floor whose lifted subtree T'(v) it belongs to.
    anchors: Indices

    def keyframe(self) -> Coordinates:
        """Conditions (I) and (II): each v lies in the stretched drawing, with T'(v) cropped from C(T)."""
        x, z = self.canonical.x, self.canonical.z
        floor = self.flat[self.anchors] * self.stretch
        return np.column_stack([floor[:, 0] + (x - x[self.anchors]), floor[:, 1], z - z[self.anchors]])

    def edge_vectors(self, ends: Indices) -> Coordinates:
        """The edges that lead down to `ends`, as they lie in Γ."""
        return self.flat[ends] - self.flat[self.canonical.tree.parents[ends]]


def lattice_steps(vectors: Coordinates) -> Coordinates:
    """The way from the start of each vector to the first lattice point on it."""
    return vectors // np.gcd(vectors[:, :1], vectors[:, 1:])


def point_along(vectors: Coordinates, axis: tuple[int, int]) -> Flags:
    """Which lattice steps are exactly `axis`."""
    return (vectors[:, 0] == axis[0]) & (vectors[:, 1] == axis[1])


class LiftedSubtrees:
    """The lifted subtrees T'(v) of some vertices v, while the rest of a stage stands still.

    A vertex at (x, 0, z) from v in C(T) is held at  place + x * across + z * up,  with three vectors to each
    subtree. The tools change these, so every subtree stays an image of its canonical drawing, on the grid.
    `which` picks subtrees, as any numpy index into `roots`.
    """

    def __init__(self, stage: BetweenLifts, roots: Indices) -> None:
        self._canonical = canonical = stage.canonical
        self._still = stage.keyframe()
        slots = np.full(len(stage.anchors), -1)
        slots[roots] = np.arange(len(roots))
        self._members = np.flatnonzero(slots[stage.anchors] >= 0)
        anchors = stage.anchors[self._members]
        self._owners = slots[anchors]
        self._x = (canonical.x[self._members] - canonical.x[anchors])[:, None]
        self._z = self._full_z = (canonical.z[self._members] - canonical.z[anchors])[:, None]

        self.places = self._still[roots]
        self._across, self._up = np.zeros_like(self.places), np.zeros_like(self.places)
        self._across[:, 0] = self._up[:, 2] = 1
        self.counts = np.bincount(self._owners)
        self.have_width = np.bincount(self._owners, self._x[:, 0]) > 0

    def keyframe(self) -> Coordinates:
        """The whole tree as it now stands."""
        keyframe, owners = self._still.copy(), self._owners
        keyframe[self._members] = (
            self.places.take(owners, axis=0)
            + self._x * self._across.take(owners, axis=0)
            + self._z * self._up.take(owners, axis=0)
        )
        return keyframe

    def map_around_pole(self, which: Any, directions: Any) -> None:
        """Mapping: swing upright subtrees to the half-planes of these lattice steps, by less than π."""
        self._across[which, :2] = directions

    def lay_flat(self, which: Any, sides: Any) -> None:
        """Rotation about the horizontal pole through v, to the side of +y (1) or of -y (-1)."""
        self._up[which, 1], self._up[which, 2] = sides, 0

    def stand_up(self) -> None:
        """Rotation about the horizontal pole through v, back to the vertical."""
        self._up[:] = (0, 0, 1)

    def turn(self, which: Any) -> None:
        """The pinwheel lemma: a quarter turn of subtrees that lie flat, in their own planes."""
        for vectors in (self._across, self._up):
            vectors[which, :2] = vectors[which, 1::-1] * (-1, 1)

    def shrink(self, missing: Indices) -> None:
        """Shrinking: lower what stands above each subtree's `missing` child (-1 for none) into its room."""
        z, child = self._canonical.z, missing[self._owners]
        above_gap = (child >= 0) & (z[self._members] > z[child])
        self._z = self._full_z - (above_gap * self._canonical.tree.sizes[child])[:, None]

    def unshrink(self) -> None:
        """Shrinking, played backwards."""
        self._z = self._full_z
