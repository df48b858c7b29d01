"""The calm ways from one drawing to the other, which are tried before any piece is given to the planner."""

import math
from dataclasses import replace

import numpy as np

from ...arrays import Floats, Indices
from ...compact.near_pairs import Approaches
from ...work import Work, portion
from .pieces import TOO_NEAR, Forest, finding_meetings

# A segment flips if it shrinks to this part of its shorter length, or of the typical spacing.
FLIPPING = 0.5
# A sweep has this many steps. More would cost time, and fewer would cut through the rings inside.
SWEEP_STEPS = 6
# In radians.
LEAST_SWEEP = 0.15
# A piece that stays calm is worth some room. It need keep only this part of the drawings' least clearance.
KEPT_CLEARANCE = 0.6
# Bends are raised in at most this many rounds, and only if they carry this much of a segment where it meets.
HOPPING_ROUNDS, LEAST_LEVERAGE = 8, 0.1
# In typical spacings: how far a bend rises above what it must clear, at most.
HIGHEST_HOP = 2.0
TINY = 1e-300


def straight_draft(forest: Forest) -> Floats:
    """Every point's straight way, as (3, 2, points), with the far end of each segment that flips raised.

    When a child passes its parent's row, the bar to it shrinks to nothing and grows on the other side. A
    little height keeps its two ends apart, and is hardly seen.
    """
    problem = forest.problem
    draft = np.stack([problem.source, problem.target], axis=1)
    tails, heads = problem.tree.edges.T
    before, after = (draft[:, :, heads] - draft[:, :, tails]).transpose(1, 0, 2)
    change = after - before
    time = (-(before * change).sum(axis=0) / ((change**2).sum(axis=0) + TINY)).clip(0, 1)
    rooms = np.minimum(np.linalg.norm([before, after], axis=1).min(axis=0), problem.spacing)
    flips = np.linalg.norm(before + time * change, axis=0) < FLIPPING * rooms
    # The segments of a link come in order, so those of an arc that flips make a ramp.
    for tail, head, room in zip(tails[flips], heads[flips], rooms[flips], strict=True):
        draft[2, :, head] = draft[2, :, tail] + room
    return draft


def swept_draft(straight: Floats, center: Floats) -> Floats | None:
    """The same ends, between which each point goes round `center` the short way: (3, keyframes, points).

    None if no point turns far enough for that to be seen.
    """
    times = np.linspace(0, 1, SWEEP_STEPS + 1)[:, None]
    draft = straight[:, :1] + times * np.diff(straight, axis=1)
    before, after = straight[0] - center[0] + 1j * (straight[1] - center[1])
    # A point at the center has no angle of its own.
    start = np.angle(np.where(before == 0, after, before))
    turn = np.remainder(np.angle(np.where(after == 0, before, after)) - start + math.pi, math.tau) - math.pi
    if np.abs(turn).max() < LEAST_SWEEP:
        return None
    places = ((1 - times) * np.abs(before) + times * np.abs(after)) * np.exp(1j * (start + times * turn))
    draft[:2] = center[0] + places.real, center[1] + places.imag
    draft[:, [0, -1]] = straight
    return draft


def hopping(forest: Forest, draft: Floats) -> Work[Indices]:
    """Raise bends in `draft` so that a piece's edges pass over each other while its vertices stay down.

    Returns a point, but no piece's top, of each two segments that still come too near each other.
    """
    problem, count = forest.problem, len(forest.points)
    room = min(problem.spacing, KEPT_CLEARANCE / TOO_NEAR * problem.clearance)
    tight = forest._replace(problem=replace(problem, spacing=room))
    done = 0
    while meetings := (yield from portion(finding_meetings(tight, draft, np.ones(count, dtype=bool)), 0, 0)):
        if done == HOPPING_ROUNDS or not _raise_bends(forest, draft, meetings):
            return np.unique(meetings.columns[[1, 3]].max(axis=0))
        done += 1
    return problem.tree.edges[:, 1]


def _raise_bends(forest: Forest, draft: Floats, meetings: Approaches) -> bool:
    """Of each two segments that meet, raise one to clear the other. False if no piece can be helped so.

    It is the later one if that has bends to raise, so that two never take turns at rising above each other.
    """
    ends, pairs = meetings.columns.reshape(2, 2, -1), np.arange(len(meetings.distance))
    weights = np.stack([1 - meetings.place[:2], meetings.place[:2]], axis=1)
    leverages = (weights * forest.is_bend[ends]).sum(axis=1)
    upper = np.where(leverages < LEAST_LEVERAGE, -1, ends.max(axis=1)).argmax(axis=0)
    points, leverage = ends[upper, :, pairs], leverages[upper, pairs]
    pieces = forest.piece_of[points[:, 0]]
    can = ~np.isin(pieces, pieces[leverage < LEAST_LEVERAGE])

    spacing, heights = forest.problem.spacing, draft[2, 0]
    below = heights[ends[1 - upper, :, pairs]].max(axis=1)
    wanted = below + spacing / 2 / np.maximum(leverage, 1 / 2 / HIGHEST_HOP)
    raised = heights.copy()
    np.maximum.at(
        raised, points[can], np.maximum(wanted, heights[points].min(axis=1) + spacing / 4)[can, None]
    )
    draft[2] = np.where(forest.is_bend, raised, heights)
    return bool(can.any())
