"""All pieces at once: the largest slides on the floor, and the others rise to bands of height of their own.

Rising straight up from a planar drawing is safe, and so is any motion in bands that do not overlap. Pieces
that are never above each other may share a band.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Flags, Floats
from ...work import Progress, Work, portion
from .drafts import hopping, straight_draft, swept_draft
from .pieces import Forest, Shape, TangledError, finding_meetings, planning_shape

# As parts of the diagonal of the box round both drawings: how high a piece that moved must rise to be seen
# to fly, the most that is left between two bands, and the diagonal of the box round the whole motion.
LEAST_FLIGHT = 0.07
WIDEST_GAP = 0.035
LARGEST_BOX = 1.45
# Bands are pressed together rather than rise above this, which is still within the box.
PREFERRED_TOP = 0.35
PIECES_A_SLICE = 64


class Flight(NamedTuple):
    """The glides at their heights, as (3, keyframes, points), and each keyframe's time from 0 to 1."""

    keyframes: Floats
    times: Floats


def planning_flight(
    forest: Forest, moved: Flags, center: Floats | None, *, share_floor: bool, may_plan: bool
) -> Work[Flight]:
    """`moved` tells which pieces are to be seen flying. With `share_floor`, the rest slide if they can.

    `center` is that of both drawings, if they are round. A piece that needs the planner raises a
    `TangledError` if that fails, or unless it `may_plan`.
    """
    count = len(forest.points)
    base = straight_draft(forest)
    swept = None if center is None else swept_draft(base, center)
    base = base if swept is None else swept
    knots = yield from portion(hopping(forest, base), 0.0, 0.1)
    tangled = np.unique(forest.piece_of[knots]).tolist()
    shapes: dict[int, Shape] = {}
    parts = np.cumsum([0, *(len(forest.points[piece]) for piece in tangled)])
    for piece, start, end in zip(tangled, parts, parts[1:], strict=False):
        work = planning_shape(forest, piece, in_place=piece == 0)
        first, last = 0.1 + 0.8 * start / parts[-1], 0.1 + 0.8 * end / parts[-1]
        shape = (yield from portion(work, first, last)) if may_plan else None
        if shape is None:
            raise TangledError(knots[~np.isin(forest.piece_of[knots], list(shapes))])
        shapes[piece] = shape

    untangled = Shape(base, np.linspace(0, 1, base.shape[1]))
    times = max((shape.times for shape in (untangled, *shapes.values())), key=len)
    draft = _retimed(untangled, times)
    for piece, shape in shapes.items():
        draft[:, :, forest.points[piece]] = _retimed(shape, times)

    aloft = moved.copy() if share_floor else np.ones(count, dtype=bool)
    aloft[0] = False
    if (~aloft).sum() > 1:
        meetings = yield from portion(finding_meetings(forest, draft, aloft), 0.9, 0.95)
        if meetings is None:
            aloft[1:] = True
        else:
            pairs = np.unique(np.sort(forest.piece_of[meetings.columns[::2]], axis=0), axis=1)
            for larger, smaller in pairs.T.tolist():
                aloft[smaller] |= larger != smaller and not aloft[larger]
    yield from portion(_stacking(forest, draft, aloft, moved), 0.95, 1.0)
    return Flight(draft, times)


def _retimed(shape: Shape, times: Floats) -> Floats:
    """A piece's keyframes at `times`. Each of its own falls on one of them, the nearest that is left."""
    slots = [0]
    for index, time in enumerate(shape.times[1:], 1):
        latest = len(times) - len(shape.times) + index
        slots.append(min(max(int(np.abs(times - time).argmin()), slots[-1] + 1), latest))
    slots[-1] = len(times) - 1
    place = np.interp(times, times[slots], np.arange(len(slots)))
    before = place.astype(np.intp)
    after = np.minimum(before + 1, len(slots) - 1)
    start: Floats = shape.keyframes[:, before]
    return start + (place - before)[:, None] * (shape.keyframes[:, after] - start)


def _stacking(forest: Forest, draft: Floats, aloft: Flags, moved: Flags) -> Work[None]:
    """Raise the pieces that are `aloft`, each to the lowest band that is free all along its way."""
    problem = forest.problem
    lows, highs = (
        np.array([extreme(draft[:, :, points], axis=2) for points in forest.points])
        for extreme in (np.min, np.max)
    )
    gap = min(problem.spacing, WIDEST_GAP * problem.size)
    thickness = highs[:, 2].max(axis=1)
    bases = np.zeros(len(aloft))
    floor = float(thickness[~aloft].max()) + gap
    lowest = np.maximum(floor, LEAST_FLIGHT * problem.size * moved)
    flying = np.flatnonzero(aloft)
    for done, piece in enumerate(flying.tolist()):
        if done % PIECES_A_SLICE == 0:
            yield Progress(done / len(flying), "Finding room for the moves")
        earlier = flying[:done]
        ahead, behind = highs[piece, :2] + gap - lows[earlier, :2], highs[earlier, :2] + gap - lows[piece, :2]
        met = earlier[_are_ever_all_positive(np.concatenate([ahead, behind], axis=1))]
        base = lowest[piece]
        for other in met[np.argsort(bases[met], kind="stable")].tolist():
            if base + thickness[piece] + 0.999 * gap < bases[other]:
                break
            base = max(base, bases[other] + thickness[other] + gap)
        bases[piece] = base
    draft[2] += np.append(bases, 0.0)[forest.piece_of]

    # Scaling all heights alike keeps everything apart.
    width = float(np.linalg.norm(np.ptp(draft[:2].reshape(2, -1), axis=1)))
    allowed = math.sqrt((LARGEST_BOX * problem.size) ** 2 - width**2)
    # That costs clearance, of which the bands can spare what their gap has over the drawings' own.
    top = float(draft[2].max())
    if not thickness.any():
        allowed = min(allowed, max(PREFERRED_TOP * problem.size, top * problem.clearance / gap))
    if top > allowed:
        draft[2] *= allowed / top


def _are_ever_all_positive(values: Floats) -> Flags:
    """For each row of (rows, conditions, keyframes), which change linearly between keyframes."""
    start, end = values[..., :-1], values[..., 1:]
    crossing = start / np.where(start == end, 1.0, start - end)
    enter = np.where(start > 0, 0.0, np.where(end > 0, crossing, np.inf))
    leave = np.where(end > 0, 1.0, np.where(start > 0, crossing, -np.inf))
    met: Flags = (enter.max(axis=1) <= leave.min(axis=1)).any(axis=1)
    return met
