"""Tracks that go edge by edge and take no notice of crossings: straight, swinging, opening and turning."""

import math
from functools import partial

import numpy as np

from ...arrays import Floats
from ...compact.base_paths import swings
from ...compact.problem import Problem
from ...compact.sums import path_sums
from ...tree import Tree
from .curves import across, framed, in_plane, raised, track_of
from .sheet import sheet_track

# A full rise would keep the neighbors' distances and stretch the edges. This part shares out the distortion.
SPOKE_RISE = 0.7


def straight_track(problem: Problem) -> Floats:
    """Each vertex takes the straight line."""
    source, target = in_plane(problem.source), in_plane(problem.target)
    return track_of(problem, source + across() * (target - source))


def swinging_track(problem: Problem) -> Floats:
    """Each subtree turns about its root, and changes its shape along straight lines meanwhile."""
    tree, (source, target) = problem.tree, _edges(problem)
    turns = swings(problem, tree)[tree.parents]
    edges = (source + across() * (target * np.exp(-1j * turns) - source)) * np.exp(1j * across() * turns)
    return _joined(problem, edges)


def opening_track(problem: Problem, *, by_arcs: bool = False, by_ratios: bool = False) -> Floats:
    """Each edge's length, and its angle with the edge before it, change evenly.

    This is the intrinsic blend of Sederberg and others. No edge turns through the one before it, so a tree
    that winds is unwound. A fan that is long and narrow in one drawing and short and wide in the other would
    be long and wide halfway. `by_arcs` changes the arcs between its tips evenly, not the angles. `by_ratios`
    changes each length by an even factor, so that what grows a lot does so late, when it has room.
    """
    tree, (source, target) = problem.tree, _edges(problem)
    changes = np.angle(target * target[tree.parents].conj()) - np.angle(source * source[tree.parents].conj())
    # The root has no edge before it, so angles there are measured from its heaviest child's.
    tops = np.array(tree.children[tree.root])
    heaviest = tops[tree.sizes[tops].argmax()]
    before, after = (np.angle(edges[tops] * edges[heaviest].conj()) % math.tau for edges in (source, target))
    changes[tops] = np.where(tops == heaviest, 0.0, after - before)
    changes[tree.root] = np.angle(target[heaviest] * source[heaviest].conj())
    changes[tree.root] -= math.tau * round(float(path_sums(tree, changes).mean()) / math.tau)
    done = across()
    if by_arcs:
        # By what factor the edges at each vertex's parent grow, in the geometric mean.
        forks, children = tree.edges.T
        logs = np.log(np.abs(target[children] / source[children]))
        growth = np.ones(len(tree))
        growth[children] = np.exp(np.bincount(forks, logs)[forks] / np.bincount(forks)[forks])
        done = done * growth / (1 + done * (growth - 1))
    turns = summed_down(tree, done * changes)
    before, after = np.abs(source), np.abs(target)
    lengths = (
        before ** (1 - across()) * after ** across() if by_ratios else before + across() * (after - before)
    )
    return _joined(problem, lengths * np.exp(1j * (np.angle(source) + turns)))


def spoke_turn(problem: Problem, spin: float = 0.0) -> Floats:
    """Each edge swings to its new direction the way nearest to `spin`, and rises or dips by that arc.

    That is a half turn of each vertex's neighbors on a cylinder round it, so they keep their distances along
    it, in whatever order they end. An edge rises as seen from one end and dips as seen from the other, so the
    sense of the turn alternates from one depth to the next.
    """
    tree, (source, target) = problem.tree, _edges(problem)
    turns = spin + np.angle(target * source.conj() * np.exp(-1j * spin))
    before, after = np.abs(source), np.abs(target)
    edges = (before + across() * (after - before)) * np.exp(1j * (np.angle(source) + across() * turns))
    rises = SPOKE_RISE * np.where(tree.depths % 2, -1, 1) * turns * np.sqrt(before * after) / 2
    return raised(problem, _joined(problem, edges), path_sums(tree, rises))


CURVED_TRACKS = (swinging_track, sheet_track, opening_track, partial(opening_track, by_arcs=True))


def _edges(problem: Problem) -> tuple[Floats, Floats]:
    """The edge above each vertex in both drawings, as a complex number. The root's is 0."""
    tree = problem.tree
    above = np.where(tree.parents < 0, tree.root, tree.parents)
    source, target = in_plane(problem.source), in_plane(problem.target)
    return source - source[above], target - target[above]


def _joined(problem: Problem, edges: Floats) -> Floats:
    return framed(problem, summed_down(problem.tree, edges))


def summed_down(tree: Tree, values: Floats) -> Floats:
    """`path_sums` at all knots: a walk round the tree adds each value going down, and takes it back."""
    down = 2 * np.argsort(tree.preorder) - tree.depths
    walk = np.empty((2 * len(tree), len(values)), dtype=values.dtype)
    walk[down], walk[down + 2 * tree.sizes - 1] = values.T, -values.T
    return np.ascontiguousarray(walk.cumsum(axis=0)[down].T)
