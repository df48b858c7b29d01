"""Each piece's own change of shape, planned as if it were alone."""

from __future__ import annotations

from contextlib import closing
from typing import NamedTuple, cast

import numpy as np

from ...arrays import Flags, Floats, Indices
from ...certify import NO_JOINT
from ...certify.frames import Frames
from ...compact import compact_morph
from ...compact.near_pairs import Approaches, NearPairFinder
from ...compact.problem import Problem, measuring_problem
from ...drawing import Drawing
from ...errors import InputError
from ...morph import Morph
from ...tree import Graph, Tree
from ...work import Progress, Work
from .framework import BOTH, Framework

# Two segments are in each other's way if they keep less than this part of the room that the drawings leave.
TOO_NEAR = 0.3
# The planner gets this many slices of work for a piece, and more for each of its points. Successes take up to
# half of that, and a failure could take minutes.
PLANNER_SLICES, SLICES_A_POINT = 3000, 0.5
# How far a piece may reach beyond the box round the two drawings, and above it, as parts of its diagonal.
STRAY, HIGHEST = 0.081, 0.75


class TangledError(Exception):
    """No way was found for a piece in good time. `points` are heads of segments that are in the way."""

    def __init__(self, points: Indices) -> None:
        super().__init__()
        self.points = points


class Forest(NamedTuple):
    """The shared segments. Points are the framework's, and lengths are in `problem`'s units."""

    problem: Problem
    # Those units are 2 ** this of the drawings'.
    exponent: int
    # The points of each piece, top first, and its segments. The largest piece is the first.
    points: list[Indices]
    segments: list[Indices]
    # Each point's piece; -1 for one that only one drawing has, or that is on no shared segment.
    piece_of: Indices
    # Whether each point is anything but a vertex of both trees.
    is_bend: Flags


class Shape(NamedTuple):
    """A piece's keyframes, as (3, keyframes, points), and the times from 0 to 1 that they ask for."""

    keyframes: Floats
    times: Floats


def measuring_forest(framework: Framework) -> Work[Forest]:
    shared = framework.sides == BOTH
    edges, joints = framework.graph.edges[shared], framework.joints[shared]
    frames = Frames(np.dstack([framework.places, np.zeros(framework.places.shape[:2])]))
    # To measure and to find near pairs, nothing but the edges is asked of a tree.
    graph = cast(Tree, Graph(ids=framework.graph.ids, edges=edges))
    problem = yield from measuring_problem(graph, frames, joints if (joints != NO_JOINT).any() else None)

    # Shared segments run downward, so jumping to ever higher ancestors ends at each piece's top.
    tops = np.arange(len(graph))
    tops[edges[:, 1]] = edges[:, 0]
    while not np.array_equal(higher := tops[tops], tops):
        tops = higher
    heads, numbers, sizes = np.unique(tops[edges[:, 1]], return_inverse=True, return_counts=True)
    by_piece = np.split(np.argsort(numbers, kind="stable"), np.cumsum(sizes)[:-1])
    order = np.argsort(-sizes, kind="stable").tolist()
    segments = [by_piece[number] for number in order]
    points = [np.append(heads[number], edges[by_piece[number], 1]) for number in order]
    piece_of = np.full(len(graph), -1)
    for piece, own in enumerate(points):
        piece_of[own] = piece
    is_bend = np.ones(len(graph), dtype=bool)
    is_bend[np.intersect1d(*framework.vertices)] = False
    return Forest(problem, frames.exponent, points, segments, piece_of, is_bend)


def finding_meetings(forest: Forest, draft: Floats, apart: Flags) -> Work[Approaches | None]:
    """Where segments come too near in a draft; None if there is no end of that.

    `draft` has the shape (3, keyframes, points). A piece that is `apart` can meet only itself.
    """
    problem = forest.problem
    problem.budget.spent = 0
    # The finder lays the steps above each other, so here the pieces are laid side by side.
    slots, side = np.cumsum(apart) * apart, int(np.sqrt(apart.sum())) + 1
    shifts = 2 * problem.size * np.array([*np.divmod(slots, side), 0 * slots])
    shifted = draft + shifts[:, None, forest.piece_of]
    found = []
    for near in NearPairFinder(problem, draft.shape[1] - 1).find(shifted, TOO_NEAR, too_near=TOO_NEAR):
        found.append(near._replace(columns=near.columns % draft.shape[2]))
        if problem.budget.is_spent:
            return None
        yield Progress(0.0, "Trying straight lines")
    return Approaches.joined(found)


def planning_shape(forest: Forest, piece: int, *, in_place: bool) -> Work[Shape | None]:
    """A crossing-free motion of one piece, if one is found in good time.

    Unless `in_place`, the piece's way across the drawing is left aside.
    """
    problem, points, segments = forest.problem, forest.points[piece], forest.segments[piece]
    ends = np.stack([problem.source[:, points], problem.target[:, points]], axis=1)
    centers = ends.mean(axis=2, keepdims=True) * (not in_place)
    local = np.full(len(problem.tree) + 1, NO_JOINT)
    local[points] = np.arange(len(points))
    joints = None if problem.joints is None else local[problem.joints[segments]]
    source, target = (
        Drawing(ids=tuple(map(str, points)), edges=local[problem.tree.edges[segments]], positions=end[:2].T)
        for end in (ends - centers).transpose(1, 0, 2)
    )
    work = compact_morph(source, target, joints=joints if joints is not None and joints.max() >= 0 else None)
    morph = yield from _within(work, PLANNER_SLICES + int(SLICES_A_POINT * len(points)))
    if morph is None:
        return None
    keyframes = morph.keyframes.astype(np.float64).transpose(2, 0, 1)
    keyframes = keyframes + centers[:, :1] + morph.times[:, None] * np.diff(centers, axis=1)
    keyframes[:, [0, -1]] = ends
    return Shape(_within_frame(keyframes, problem), morph.times)


def _within(work: Work[Morph], slices: int) -> Work[Morph | None]:
    """Counting slices, and not seconds, keeps the result the same on every machine."""
    with closing(work):
        try:
            for _ in range(slices):
                yield next(work)
        except StopIteration as done:
            return cast(Morph, done.value)
        except InputError:
            pass
    return None


def _within_frame(keyframes: Floats, problem: Problem) -> Floats:
    """Shrink and shift the keyframes that stray far from the drawings. That only retimes their steps."""
    both = np.hstack([problem.source, problem.target])
    low, high = both.min(axis=1) - STRAY * problem.size, both.max(axis=1) + STRAY * problem.size
    low[2], high[2] = 0.0, HIGHEST * problem.size
    for frame in keyframes.transpose(1, 0, 2)[1:-1]:
        if (frame.min(axis=1) < low).any() or (frame.max(axis=1) > high).any():
            frame /= max(1.0, (np.ptp(frame, axis=1) / (high - low)).max())
            frame += (np.maximum(low - frame.min(axis=1), 0) + np.minimum(high - frame.max(axis=1), 0))[
                :, None
            ]
    return keyframes
