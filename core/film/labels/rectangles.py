"""Turned rectangles, and which of them overlap."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Flags, Floats, Indices
from ..raster import Raster


class Rectangles(NamedTuple):
    """Each field is (rectangles, 2): the centers, the first sides' directions, and half the two sides."""

    centers: Floats
    directions: Floats
    halves: Floats

    def of(self, chosen: Indices | Flags) -> Rectangles:
        return Rectangles(self.centers[chosen], self.directions[chosen], self.halves[chosen])

    def covered(self, raster: Raster) -> Floats:
        """The part of each rectangle's inside that lies over marked cells."""
        along, across = (
            grid.ravel() for grid in np.meshgrid(np.linspace(-0.9, 0.9, 40), np.linspace(-0.6, 0.6, 4))
        )
        first, second = self.directions * self.halves[:, :1], left_of(self.directions) * self.halves[:, 1:]
        probes = self.centers[:, None] + along[:, None] * first[:, None] + across[:, None] * second[:, None]
        covered: Floats = raster.covers(probes).mean(axis=1)
        return covered

    def overlaps(self, others: Rectangles) -> Flags:
        """(rectangles, others), by the separating axis theorem."""
        overlaps: Flags = ~(self._separates(others) | others._separates(self).T)
        return overlaps

    def _separates(self, others: Rectangles) -> Flags:
        apart = np.zeros((len(self.halves), len(others.halves)), dtype=bool)
        for axes, half in zip((self.directions, left_of(self.directions)), self.halves.T, strict=True):
            distance = np.abs(axes @ others.centers.T - (axes * self.centers).sum(axis=1)[:, None])
            reach = np.abs(axes @ others.directions.T) * others.halves[:, 0]
            reach += np.abs(axes @ left_of(others.directions).T) * others.halves[:, 1]
            apart |= distance > reach + half[:, None]
        return apart


def left_of(directions: Floats) -> Floats:
    return directions[:, ::-1] * [-1.0, 1.0]


def unit(vectors: Floats) -> Floats:
    """Vectors scaled to length 1; upward where they have none."""
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return np.where(lengths > 0, vectors / np.where(lengths > 0, lengths, 1), [0.0, 1.0])
