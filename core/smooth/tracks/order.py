"""Which siblings change their order between the two drawings."""

from typing import NamedTuple

import numpy as np

from ...arrays import Flags, Indices
from ...certify import NO_JOINT
from ...compact.problem import Problem
from .curves import in_plane


class Swaps(NamedTuple):
    """For each two neighboring siblings, their parent, and whether they go round it in opposite orders."""

    parents: Indices
    is_swapped: Flags

    @property
    def part(self) -> float:
        """It is 0 for drawings with the same orders, and 1 for mirror images."""
        return float(self.is_swapped.mean()) if len(self.parents) else 0.0


def swaps_of(problem: Problem) -> Swaps:
    tree = problem.tree
    children = tree.edges[np.argsort(tree.edges[:, 0], kind="stable"), 1]
    parents = tree.parents[children]
    # At the root, the first child stands in for the parent.
    first_child = children[np.searchsorted(parents, tree.root)]
    above = np.where(parents == tree.root, first_child, tree.parents[parents])
    counted = (parents[1:] == parents[:-1]) & (children[:-1] != first_child)
    parted = _past_joints(problem)[children]
    on_bar = (parted != children)[1:] | (parted != children)[:-1]
    orders = []
    for points in (in_plane(problem.source), in_plane(problem.target)):
        angles = np.angle((points[children] - points[parents]) * (points[parents] - points[above]).conj())
        # Siblings on one bar go by where they leave it, seen from behind.
        ways = points[parted] - points[tree.parents[parted]]
        ahead = (ways / np.abs(ways))[1:] + (ways / np.abs(ways))[:-1]
        orders.append(np.where(on_bar, (np.diff(points[parted]) * ahead.conj()).imag, np.diff(angles)) > 0)
    return Swaps(parents[1:][counted], (orders[0] != orders[1])[counted])


def _past_joints(problem: Problem) -> Indices:
    """For each point, the first at or below it whose segment is in no joint of a vertex above."""
    tree, onward = problem.tree, np.arange(len(problem.tree))
    if problem.joints is not None:
        heads = tree.edges[(problem.joints != NO_JOINT), 1]
        inside = np.zeros(len(tree), dtype=bool)
        inside[heads] = tree.sizes[heads] > 1
        # A bend's only child is the next in preorder.
        outside = np.flatnonzero(~inside[tree.preorder])
        onward[tree.preorder] = tree.preorder[outside[np.searchsorted(outside, np.arange(len(tree)))]]
    return onward
