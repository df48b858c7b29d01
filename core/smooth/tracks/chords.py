"""Tracks of a tree's own vertices, along which its bends are carried.

A bend is no measure of a tree's shape, and a track that treats it as a vertex swings whole subtrees round it.
"""

from dataclasses import replace

import numpy as np

from ...arrays import Floats
from ...compact.problem import Problem
from ...tree import Tree
from .curves import across, in_plane, track_of


def without_bends(problem: Problem, tree: Tree) -> Problem:
    """The problem of `tree`, which is the problem's own without its bends."""
    if len(tree) == len(problem.tree):
        return problem
    source, target = problem.source[:, : len(tree)], problem.target[:, : len(tree)]
    return replace(problem, tree=tree, source=source, target=target, joints=None)


def with_bends(problem: Problem, flat: Floats) -> Floats:
    """The flat track of all points, from that of the vertices. Each bend goes by the chord of its edge."""
    tree, vertices = problem.tree, flat.shape[2]
    if vertices == len(tree):
        return flat
    # An edge's bends follow each other in preorder, and then comes its child.
    places, stops = np.argsort(tree.preorder)[vertices:], np.flatnonzero(tree.preorder < vertices)
    after = np.searchsorted(stops, places)
    heads, tails = tree.preorder[stops[after]], tree.parents[tree.preorder[stops[after - 1] + 1]]
    offsets, lengths = [], []
    for points, weights in ((in_plane(problem.source), 1 - across()), (in_plane(problem.target), across())):
        chords = points[heads] - points[tails]
        offsets.append(weights * (points[vertices:] - points[tails]) * np.exp(-1j * np.angle(chords)))
        lengths.append(weights * np.abs(chords).clip(problem.clearance))
    plan = in_plane(flat)
    bends = plan[:, tails] + (plan[:, heads] - plan[:, tails]) * sum(offsets) / sum(lengths)
    return track_of(problem, np.hstack([plan, bends]))
