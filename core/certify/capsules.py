"""A closer fit than boxes, for long slanting edges and for fans, whose boxes all overlap.

A capsule is a moving segment with a radius at each end. It holds a group of edges whose tails stay within the
one radius of its tail, and whose heads within the other of its head.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Floats, Indices
from .segments import TINY, closest_points, dot

# Far more than the roundings in a hierarchy of any depth and in a test, relative to the largest coordinate.
ROUNDING = 2.0**-40
NO_HUB = -1


class Capsules(NamedTuple):
    """One capsule for each node on one level of a hierarchy."""

    # The shape is (tail and head, start and end, 3, nodes).
    points: Floats
    # The shape is (tail and head, nodes).
    radii: Floats
    # The vertex that is the tail of all of a node's edges, if there is one.
    hub: Indices

    @staticmethod
    def around(edges: Indices, start: Floats, end: Floats) -> Capsules:
        """A capsule for each edge, with its tail at the end where more edges meet."""
        degrees = np.bincount(edges.ravel())[edges]
        ends = np.where(degrees[:, 0] >= degrees[:, 1], edges.T, edges.T[::-1])
        points = np.stack([np.stack([start, end]).take(vertices, axis=2) for vertices in ends])
        return Capsules(points, np.full(ends.shape, ROUNDING * np.abs(points).max() + 1e-140), ends[0])

    def merged(self) -> Capsules:
        """The level above: a capsule round each two neighbors. An odd one out is paired with itself."""
        nodes = np.arange(0, len(self.hub), 2)
        left, right = self._at(nodes), self._at(np.minimum(nodes + 1, len(self.hub) - 1))
        apart = np.linalg.norm(left.points - right.points, axis=2).max(axis=1)
        radii = np.maximum(left.radii, right.radii) + apart / 2
        hub = np.where(left.hub == right.hub, left.hub, NO_HUB)
        return Capsules((left.points + right.points) / 2, radii, hub)

    def _at(self, nodes: Indices) -> Capsules:
        return Capsules(self.points.take(nodes, axis=3), self.radii.take(nodes, axis=1), self.hub[nodes])

    def may_meet(self, first: Indices, second: Indices, enter: Floats, leave: Floats, margin: float) -> Flags:
        """Whether anything in two nodes that must be kept apart may come within `margin` in that time."""

        def during(capsules: Capsules) -> tuple[Floats, Floats]:
            start, end = capsules.points.swapaxes(0, 1)
            points = np.stack([start + enter * (end - start), start + leave * (end - start)], axis=1)
            return points, capsules.radii

        one, other = self._at(first), self._at(second)
        (points, radii), (other_points, other_radii) = during(one), during(other)
        # Edges at one hub meet there anyway. It is the heads of each that must stay off the other.
        in_fan = (one.hub == other.hub) & (one.hub != NO_HUB)

        def head_in_fan(values: Floats) -> Floats:
            return np.where(in_fan, values[1:], values)

        apart = _gap(head_in_fan(points), head_in_fan(radii), other_points, other_radii) > margin
        if in_fan.any():
            apart &= _gap(points, radii, head_in_fan(other_points), head_in_fan(other_radii)) > margin
        return ~apart


def _gap(points: Floats, radii: Floats, other_points: Floats, other_radii: Floats) -> Floats:
    """A lower bound on the distance of two capsules, along the direction that parts them at mid-time."""
    (a, b), (c, d) = (points[:, 0] + points[:, 1]) / 2, (other_points[:, 0] + other_points[:, 1]) / 2
    direction = closest_points(b - a, d - c, c - a)[2]
    direction /= np.sqrt(dot(direction, direction) + TINY)
    farthest = (np.einsum("etik,ik->etk", points, direction) + radii[:, None]).max(axis=0)
    nearest = (np.einsum("etik,ik->etk", other_points, direction) - other_radii[:, None]).min(axis=0)
    gap: Floats = (nearest - farthest).min(axis=0)
    return gap
