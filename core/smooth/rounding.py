"""Eases any certified leg, and rounds its corners as far as the certifier allows.

Each step is eased by itself, and starts before the one before it has ended. With no overlap the motion stops
at that keyframe, and keeps to the certified path; with more, it cuts the corner in an arc.
"""

import math
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..arrays import Coordinates, Floats, Indices, joined_exactly
from ..certify import certifying
from ..certify.frames import Frames
from ..compact.planner import LARGEST_EXPONENT
from ..figures import measuring
from ..morph import Morph, Step
from ..work import Work, portion
from .choice import ALGORITHM, LEAST_CLEARANCE
from .pacing import MOST_STEPS, key_frames

TASK = "Rounding the corners"
# Four seconds at 24 frames a second.
USUAL_FRAMES = 96
# The overlaps tried at a corner, as parts of the shorter of its two steps.
OVERLAPS = (0.75, 0.5, 0.3, 0.12, 0.0)
# Rounding may cost clearance down to the aim; in a leg that has hardly more, this part of it is kept.
KEPT_CLEARANCE = 0.9
# A step that starts and ends at rest needs this many to be eased at all.
FEWEST_PARTS = 2
UNSMOOTHED = "This morph could not be smoothed, and has its plain steps: {}."


class Run(NamedTuple):
    """Steps, from `first` up to `last`, in which no edge comes or goes and all move or none."""

    first: int
    last: int
    moves: bool


class _Rounded(NamedTuple):
    keyframes: Coordinates
    # For each new step, the old one that does the most in it, and the corner that it is nearest to.
    origins: Indices
    corners: Indices


def rounding(leg: Morph, *, frames: int = USUAL_FRAMES) -> Work[Morph]:
    """`leg`, which must be crossing-free, in at most 48 eased steps that last whole `frames`.

    Steps keep their names, and a keyframe at which an edge comes or goes stays. At worst it is `leg` itself.
    """
    runs = _runs(leg)
    if not any(run.moves for run in runs):
        return leg
    budget = min(MOST_STEPS, frames)
    needs = np.array([(run.last - run.first) * (FEWEST_PARTS if run.moves else 1) for run in runs])
    if needs.sum() > budget:
        return _unsmoothed(
            leg, "it has too many of them" if frames >= MOST_STEPS else "the film is too short"
        )
    if abs(Frames(leg.keyframes).exponent) >= LARGEST_EXPONENT:
        return _unsmoothed(leg, "its coordinates are beyond floats")

    figures = yield from portion(measuring(leg), 0.0, 0.1, TASK)
    floor = (figures.widest_branch or 0.0) * min(
        KEPT_CLEARANCE, 1.02 * LEAST_CLEARANCE / (figures.clearance or 1)
    )
    shares = np.array([leg.times[run.last] - leg.times[run.first] for run in runs])
    lengths = _apportioned(frames, shares, needs)
    counts = np.minimum(
        _apportioned(budget, lengths * np.array([float(run.moves) for run in runs]), needs), lengths
    )

    keyframes, origins, durations = [leg.keyframes[:1]], [], []
    for index, (run, count, length) in enumerate(zip(runs, counts.tolist(), lengths.tolist(), strict=True)):
        if run.moves:
            keys = key_frames(count, length)
            work = _rounding_run(leg, run, keys / length, floor)
            rounded = yield from portion(
                work, 0.1 + 0.6 * index / len(runs), 0.1 + 0.6 * (index + 1) / len(runs), TASK
            )
            if rounded is None:
                return _unsmoothed(leg, "its branches pass too close")
            keyframes.append(rounded.keyframes[1:])
            origins.append(run.first + rounded.origins)
            durations.append(np.diff(keys))
        else:
            keyframes.append(leg.keyframes[run.first + 1 : run.last + 1])
            origins.append(np.arange(run.first, run.last))
            held = np.diff(leg.times[run.first : run.last + 1])
            durations.append(_apportioned(length, held, np.ones(len(held), dtype=np.intp)))

    origin, present = np.concatenate(origins), leg.present
    if present is not None:
        present = np.column_stack(
            [np.searchsorted(origin, present[:, 0]), np.searchsorted(origin, present[:, 1], "right") - 1]
        )
    names = (leg.steps[step].name for step in origin.tolist())
    smooth = replace(
        leg,
        keyframes=joined_exactly(*keyframes),
        steps=tuple(map(Step, names, map(float, np.concatenate(durations)))),
        present=present,
        algorithm=ALGORITHM,
        certificate=None,
    )
    smooth = yield from portion(smooth.certifying(), 0.7, 1.0)
    if smooth.certificate is None or smooth.certificate.crossing:
        return _unsmoothed(leg, "its branches pass too close")
    return smooth


def _unsmoothed(leg: Morph, reason: str) -> Morph:
    return leg.with_notes([*leg.notes, UNSMOOTHED.format(reason)])


def _runs(leg: Morph) -> list[Run]:
    moves = [not np.array_equal(start, end) for start, end in pairwise(leg.keyframes)]
    cuts = {0, len(moves), *(step for step in range(1, len(moves)) if moves[step] != moves[step - 1])}
    if leg.present is not None:
        cuts.update(np.unique(leg.present + np.array([0, 1])).tolist())
    return [Run(first, last, moves[first]) for first, last in pairwise(sorted(cuts))]


def _apportioned(total: int, shares: Floats, least: Indices) -> Indices:
    """Whole numbers, none under its `least`, that add up to `total` and are near the shares' proportions."""
    wanted = shares / shares.sum() * total if shares.sum() else np.full(len(shares), total)
    beyond = np.cumsum(np.maximum(wanted - least, 0))
    spare = np.rint(beyond / (beyond[-1] or 1) * (total - least.sum())).astype(np.intp)
    counts: Indices = least + np.diff(spare, prepend=0)
    return counts


def _rounding_run(leg: Morph, run: Run, times: Floats, floor: float) -> Work[_Rounded | None]:
    """Round all corners fully, and then less, corner by corner, until each keeps the clearance `floor`."""
    keyframes, there = leg.keyframes[run.first : run.last + 1], leg.present_in(run.first)
    joints = None if leg.joints is None else leg.joints[there]
    levels = np.zeros(len(keyframes) - 2, dtype=np.intp)
    while True:
        rounded = _rounded(keyframes, np.take(OVERLAPS, levels), times)
        faulty = []
        for corner in np.flatnonzero(levels < len(OVERLAPS) - 1).tolist():
            steps = np.flatnonzero(rounded.corners == corner)
            if len(steps):
                part = rounded.keyframes[steps[0] : steps[-1] + 2]
                verdict = yield from certifying(
                    leg.edges[there], part, joints=joints, allow_crossings=leg.allow_crossings
                )
                faulty += [corner] * bool(verdict.crossing or verdict.clearance < floor)
        if not faulty:
            return rounded
        levels[faulty] += 1


def _rounded(keyframes: Coordinates, overlaps: Floats, times: Floats) -> _Rounded:
    frames = Frames(keyframes)
    points = np.array([frames.floats(index).T for index in range(len(keyframes))])
    moves = np.diff(points, axis=0)
    # With these durations, all steps gather speed alike.
    spans = np.sqrt(np.linalg.norm(moves.reshape(len(moves), -1), axis=1))
    spans = np.maximum(spans, spans.sum() * FEWEST_PARTS / (len(times) - 1) or 1.0)
    shared = overlaps * np.minimum(spans[:-1], spans[1:])
    ends = np.cumsum(spans) - np.concatenate([[0.0], np.cumsum(shared)])
    starts, ends = (ends - spans) / ends[-1], ends / ends[-1]

    # A stop falls on a keyframe, so that the path is kept to; the steps between two stops stretch to fit.
    stops = np.concatenate([[0], 1 + np.flatnonzero(overlaps == 0), [len(spans)]])
    wanted = np.append(starts, 1.0)[stops]
    keys = np.concatenate([[0], np.cumsum(_apportioned(len(times) - 1, np.diff(wanted), np.diff(stops)))])
    starts, ends = np.interp(starts, wanted, times[keys]), np.interp(ends, wanted, times[keys])

    def done(times: Floats) -> Floats:
        # Squared sines of speed add up to an even one where like steps overlap by half or three quarters.
        parts: Floats = ((times[:, None] - starts) / (ends - starts)).clip(0, 1)
        return parts - np.sin(math.tau * parts) / math.tau * (parts < 1)

    # Blending keyframes, and not adding up moves, keeps the floor exact.
    weights = -np.diff(done(times), axis=1, prepend=1.0, append=0.0)
    between = np.ldexp(points[0] + np.einsum("tk,kna->tna", weights, points - points[0]), frames.exponent)
    parts = [keyframes[:1]]
    for (key, next_key), stop in zip(pairwise(keys.tolist()), stops[1:].tolist(), strict=True):
        parts += [between[key + 1 : next_key], keyframes[stop : stop + 1]]
    middles = (times[:-1] + times[1:]) / 2
    origins = np.searchsorted((ends[:-1] + starts[1:]) / 2, middles)
    corners = np.searchsorted((starts + ends)[1:-1] / 2, middles)
    return _Rounded(joined_exactly(*parts), origins, corners)
