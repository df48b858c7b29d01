"""Base paths: how the vertices would move if nothing were in their way, seen from above.

They are straight lines, or swings, in which each edge turns about its parent. Each is a draft, of the shape
(3, steps + 1, vertices).
"""

import math
from collections.abc import Iterator

import numpy as np

from ..arrays import Floats, Indices, places_within
from ..tree import Tree
from .problem import Problem
from .sums import path_sums, subtree_sums

# How far a glide may stray beyond the box round the two drawings, as a part of its diagonal.
STRAY = 0.08
# Straight lines that shrink the tree to less than this part of its size make way for a turn.
LEAST_SIZE = 0.65
# A subtree points somewhere if its center is this far from its root, for its radius.
POINTED = 0.5
# A swing past this goes the short way round instead.
WIDEST_SWING = 1.15 * math.pi
# The highest rise, as a part of the drawings' size.
HIGHEST = 0.6
# Separation may push a vertex this many times as high.
HEADROOM = 1.2
# A drawing is another's image if no vertex is farther off than this part of the clearance.
MISFIT = 0.1
# A turn of the whole tree must add this part to its squared size halfway, or it is not worth the travel.
TURN_GAIN = 0.7


def frame(problem: Problem) -> tuple[Floats, Floats]:
    """The low and the high corner of the area that a glide must stay over."""
    both = np.hstack([problem.source[:2], problem.target[:2]])
    return both.min(axis=1) - STRAY * problem.size, both.max(axis=1) + STRAY * problem.size


def keep_in_frame(problem: Problem, draft: Floats) -> None:
    """Move each vertex that has strayed, or sunk below the floor, to the nearest place allowed."""
    low, high = frame(problem)
    draft[:2] = draft[:2].clip(low[:, None, None], high[:, None, None])
    draft[2] = draft[2].clip(0.0, HEADROOM * HIGHEST * problem.size)


def straight_paths(problem: Problem, steps: int) -> Floats:
    """A flat draft in which each vertex takes the straight line."""
    times = np.linspace(0, 1, steps + 1)[:, None]
    draft: Floats = problem.source[:, None] + times * (problem.target - problem.source)[:, None]
    draft[:, -1] = problem.target
    return draft


def _needed_turn(problem: Problem) -> float:
    """The angle that best lays the source on the target, if straight lines collapse the tree; else 0."""
    source, target = _centered(problem.source), _centered(problem.target)
    turned, mirrored = (target * source.conj()).sum(), (target * source).sum()
    whole = np.sqrt((np.abs(source) ** 2).sum()) + np.sqrt((np.abs(target) ** 2).sum())
    halfway = (np.abs(source + target) ** 2).sum()
    # A mirror image is better served by straight lines: aloft, they turn the tree over like a page.
    helps = abs(turned) > abs(mirrored) and 2 * (abs(turned) - turned.real) > TURN_GAIN * halfway
    return float(np.angle(turned)) if helps and halfway < (LEAST_SIZE * whole) ** 2 else 0.0


def swings(problem: Problem, tree: Tree) -> Floats:
    """For each vertex, the angle through which its subtree swings round it from source to target.

    A subtree that points no way in particular turns as its parent does.
    """
    pointing, is_pointed = [], np.ones(len(tree), dtype=bool)
    for points in map(_centered, (problem.source, problem.target)):
        mean = subtree_sums(tree, points) / tree.sizes
        spread = subtree_sums(tree, np.abs(points) ** 2) / tree.sizes - np.abs(mean) ** 2
        pointing.append(mean - points)
        is_pointed &= (np.abs(mean - points) ** 2 > POINTED**2 * spread) & (tree.sizes > 1)
    own = np.angle(pointing[1] * pointing[0].conj()).tolist()
    angles, parents = [_needed_turn(problem)] * len(tree), tree.parents.tolist()
    for vertex in tree.preorder[1:].tolist():
        angle = angles[parents[vertex]]
        if is_pointed[vertex]:
            angle += math.remainder(own[vertex] - angle, math.tau)
        angles[vertex] = angle if abs(angle) < WIDEST_SWING else math.remainder(angle, math.tau)
    return np.array(angles)


def swinging_paths(problem: Problem, steps: int) -> Floats:
    """A flat draft in which every subtree swings, shrunk where needed to stay in frame."""
    draft = straight_paths(problem, steps)
    low, high = (corner[:, None] for corner in frame(problem))
    for index, offsets in enumerate(_swing_offsets(problem, problem.tree, steps), 1):
        center = draft[:2, index].mean(axis=1, keepdims=True)
        points = path_sums(problem.tree, offsets)
        shape = draft[:2, index] + [points.real, points.imag]
        shape -= shape.mean(axis=1, keepdims=True)
        shape /= max(1.0, (np.ptp(shape, axis=1, keepdims=True) / (high - low)).max())
        draft[:2, index] = shape + center.clip(
            low - shape.min(axis=1)[:, None], high - shape.max(axis=1)[:, None]
        )
    return draft


def partly_swinging_paths(problem: Problem, steps: int, tree: Tree, lifted: Indices) -> Floats:
    """A flat draft in which only the `lifted` subtrees of `tree` swing, and the rest goes straight."""
    draft = straight_paths(problem, steps)
    is_lifted = np.bincount(lifted, minlength=len(tree))
    for index, offsets in enumerate(_swing_offsets(problem, tree, steps), 1):
        points = path_sums(tree, offsets * is_lifted)[lifted]
        draft[0, index, lifted] += points.real
        draft[1, index, lifted] += points.imag
    keep_in_frame(problem, draft)
    return draft


def page_turn(problem: Problem) -> Floats | None:
    """The draft that stands the source upright and lays it on its back, if the target is its mirror image.

    Any affine one will do. The direction along which straight lines would flatten it points up instead.
    """
    source, target = (
        end[:2] - end[:2].mean(axis=1, keepdims=True) for end in (problem.source, problem.target)
    )
    # Summed here, not by BLAS, whose rounding depends on the number of threads.
    spread, cross = (np.einsum("ik,jk->ij", end, source) for end in (source, target))
    if np.linalg.det(cross) >= 0 or np.linalg.det(spread) <= 0:
        return None
    mapping = cross @ np.linalg.inv(spread)
    if np.abs(np.einsum("ij,jk->ik", mapping, source) - target).max() > MISFIT * problem.clearance:
        return None
    values, vectors = np.linalg.eig(mapping)
    upright = problem.source + (problem.target - problem.source) / (1 - values.min())
    heights = np.einsum("i,ik->k", vectors[:, values.argmin()], source)
    upright[2] = heights - heights.min()
    return np.stack([problem.source, upright, problem.target], axis=1)


def straightened(problem: Problem, draft: Floats) -> Floats:
    """`draft` with each edge's bends evenly along a straight line, in all but the first and last keyframe."""
    tree, bends = problem.tree, np.arange(len(problem.tree) - problem.bends, len(problem.tree))
    is_first = tree.parents[bends] < bends[0]
    starts = np.flatnonzero(is_first)
    counts = np.diff(starts, append=len(bends))
    only_child = np.zeros(len(tree), dtype=np.intp)
    only_child[tree.edges[:, 0]] = tree.edges[:, 1]
    tails, heads = (
        tree.parents[bends[starts]].repeat(counts),
        only_child[bends[starts + counts - 1]].repeat(counts),
    )
    parts = (places_within(counts) + 1) / (counts + 1).repeat(counts)
    taut = draft.copy()
    taut[:, 1:-1, bends] = (1 - parts) * draft[:, 1:-1, tails] + parts * draft[:, 1:-1, heads]
    return taut


def _swing_offsets(problem: Problem, tree: Tree, steps: int) -> Iterator[Floats]:
    """For each inner keyframe, how the edge above each vertex differs if it swings."""
    angles = swings(problem, tree)[tree.parents]
    source, target = (
        points - points[tree.parents] for points in map(_centered, (problem.source, problem.target))
    )
    for time in np.arange(1, steps) / steps:
        turning = (source + time * (target * np.exp(-1j * angles) - source)) * np.exp(1j * angles * time)
        yield turning - (source + time * (target - source))


def _centered(drawing: Floats) -> Floats:
    points = drawing[0] + 1j * drawing[1]
    centered: Floats = points - points.mean()
    return centered
