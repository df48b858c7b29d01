"""The course that the vertices would take if nothing were in their way, seen from above."""

import math
from collections.abc import Iterator

import numpy as np

from ..arrays import Floats, Indices
from ..tree import Tree
from .ends import Ends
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


def frame(ends: Ends) -> tuple[Floats, Floats]:
    """The low and the high corner of the area that a glide must stay over."""
    both = np.hstack([ends.source[:2], ends.target[:2]])
    return both.min(axis=1) - STRAY * ends.size, both.max(axis=1) + STRAY * ends.size


def keep_in_frame(ends: Ends, draft: Floats) -> None:
    """Move each vertex that has strayed, or sunk below the floor, to the nearest place allowed."""
    low, high = frame(ends)
    draft[:2] = draft[:2].clip(low[:, None, None], high[:, None, None])
    draft[2] = draft[2].clip(0.0, 1.2 * HIGHEST * ends.size)


def straight_course(ends: Ends, steps: int) -> Floats:
    """A flat draft in which each vertex takes the straight line."""
    times = np.linspace(0, 1, steps + 1)[:, None]
    draft: Floats = ends.source[:, None] + times * (ends.target - ends.source)[:, None]
    draft[:, -1] = ends.target
    return draft


def _needed_turn(ends: Ends) -> float:
    """The angle that best lays the source on the target, if straight lines collapse the tree; else 0."""
    source, target = _centered(ends.source), _centered(ends.target)
    turned, mirrored = (target * source.conj()).sum(), (target * source).sum()
    whole = np.sqrt((np.abs(source) ** 2).sum()) + np.sqrt((np.abs(target) ** 2).sum())
    halfway = (np.abs(source + target) ** 2).sum()
    # A mirror image is better served by straight lines: aloft, they turn the tree over like a page.
    helps = abs(turned) > abs(mirrored) and 2 * (abs(turned) - turned.real) > 0.7 * halfway
    return float(np.angle(turned)) if helps and halfway < (LEAST_SIZE * whole) ** 2 else 0.0


def _swings(ends: Ends, tree: Tree) -> Floats:
    """For each vertex, the angle through which its subtree swings round it from source to target.

    A subtree that points no way in particular turns as its parent does.
    """
    pointing, is_pointed = [], np.ones(len(tree), dtype=bool)
    for points in map(_centered, (ends.source, ends.target)):
        mean = subtree_sums(tree, points) / tree.sizes
        spread = subtree_sums(tree, np.abs(points) ** 2) / tree.sizes - np.abs(mean) ** 2
        pointing.append(mean - points)
        is_pointed &= (np.abs(mean - points) ** 2 > POINTED**2 * spread) & (tree.sizes > 1)
    own = np.angle(pointing[1] * pointing[0].conj()).tolist()
    angles, parents = [_needed_turn(ends)] * len(tree), tree.parents.tolist()
    for vertex in tree.preorder[1:].tolist():
        angle = angles[parents[vertex]]
        if is_pointed[vertex]:
            angle += math.remainder(own[vertex] - angle, math.tau)
        angles[vertex] = angle if abs(angle) < WIDEST_SWING else math.remainder(angle, math.tau)
    return np.array(angles)


def swinging_course(ends: Ends, steps: int) -> Floats:
    """A flat draft in which every subtree swings, shrunk where needed to stay in frame."""
    draft = straight_course(ends, steps)
    low, high = (corner[:, None] for corner in frame(ends))
    for index, bends in enumerate(_bends(ends, ends.tree, steps), 1):
        center = draft[:2, index].mean(axis=1, keepdims=True)
        points = path_sums(ends.tree, bends)
        shape = draft[:2, index] + [points.real, points.imag]
        shape -= shape.mean(axis=1, keepdims=True)
        shape /= max(1.0, (np.ptp(shape, axis=1, keepdims=True) / (high - low)).max())
        draft[:2, index] = shape + center.clip(
            low - shape.min(axis=1)[:, None], high - shape.max(axis=1)[:, None]
        )
    return draft


def partly_swinging_course(ends: Ends, steps: int, tree: Tree, lifted: Indices) -> Floats:
    """A flat draft in which only the `lifted` subtrees of `tree` swing, and the rest goes straight."""
    draft = straight_course(ends, steps)
    is_lifted = np.bincount(lifted, minlength=len(tree))
    for index, bends in enumerate(_bends(ends, tree, steps), 1):
        points = path_sums(tree, bends * is_lifted)[lifted]
        draft[0, index, lifted] += points.real
        draft[1, index, lifted] += points.imag
    keep_in_frame(ends, draft)
    return draft


def _bends(ends: Ends, tree: Tree, steps: int) -> Iterator[Floats]:
    """For each inner keyframe, how the edge above each vertex differs if it swings."""
    angles = _swings(ends, tree)[tree.parents]
    source, target = (points - points[tree.parents] for points in map(_centered, (ends.source, ends.target)))
    for time in np.arange(1, steps) / steps:
        turning = (source + time * (target * np.exp(-1j * angles) - source)) * np.exp(1j * angles * time)
        yield turning - (source + time * (target - source))


def _centered(drawing: Floats) -> Floats:
    points = drawing[0] + 1j * drawing[1]
    centered: Floats = points - points.mean()
    return centered
