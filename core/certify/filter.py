"""The float filter: proves most pairs apart, measures how close they come, and never errs towards "apart".

An interval of time is halved until its lower bound, less all rounding, settles it.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Floats, Indices
from .bounds import DISTANCE, TIME, lower_bound, quick_bound, sample_at

# A corner takes under ten roundings of the pair's largest coordinate difference, and its product with n under
# ten more: 2 ** -48 in all, times the square root of 3. This allows more than twice that.
ROUNDING = 2.0**-46
UNDERFLOW = 1e-140
# The least distance is narrowed down to this fraction of itself ...
TOLERANCE = 1e-6
# ... or to the rounding error, if that is under this fraction. Otherwise it is left to exact arithmetic.
COARSEST = 2e-4
MOST_HALVINGS = 48
MOST_INTERVALS_A_PAIR = 512
MOST_INTERVALS = 100_000


class Filtered(NamedTuple):
    """The pairs left to the exact test, each with a time before which it is apart, and the least distance."""

    undecided: Indices
    apart_until: Floats
    clearance: float


def screen_pairs(
    start: Floats, end: Floats, enter: Floats, leave: Floats, clearance: float
) -> tuple[Flags, float]:
    """A first look, with the arguments of `filter_pairs`: which pairs need that, and the least distance."""
    error = _rounding_error(start, end)
    bound, distance = quick_bound(start, end - start, enter, leave)
    clearance = _least_distance(distance, error, clearance)
    return ~_is_settled(bound, error, clearance), clearance


def filter_pairs(start: Floats, end: Floats, enter: Floats, leave: Floats, clearance: float) -> Filtered:
    """Examine pairs between the times `enter` and `leave`. `start` and `end` are their `spans_of`.

    Only distances under `clearance` are measured, so with 0 this just proves pairs apart.
    """
    count = len(enter)
    error, motion = _rounding_error(start, end), end - start
    moves = motion.any(axis=(0, 1))
    apart_until = np.full(count, np.inf)
    pair = np.arange(count)
    early, late = sample_at(start, motion, enter), sample_at(start, motion, leave)
    for halvings in range(MOST_HALVINGS + 1):
        slack = error[pair]
        clearance = _least_distance(np.minimum(early[DISTANCE], late[DISTANCE]), slack, clearance)
        open_ = np.flatnonzero(~_is_settled(lower_bound(early, late), slack, clearance))
        pair, early, late, slack = (
            pair[open_],
            early.take(open_, axis=1),
            late.take(open_, axis=1),
            slack[open_],
        )
        if not len(pair):
            break

        middle = (early[TIME] + late[TIME]) / 2
        resolution = np.maximum(2 * slack, np.minimum(clearance, slack / COARSEST))
        hopeless = (early[DISTANCE] < resolution) | (middle == early[TIME]) | (middle == late[TIME])
        crowding = np.bincount(pair, minlength=count)[pair]
        hopeless |= crowding > (MOST_INTERVALS_A_PAIR if len(pair) < MOST_INTERVALS else 8)
        hopeless |= (halvings == MOST_HALVINGS) | ~moves[pair]
        np.minimum.at(apart_until, pair[hopeless], early[TIME, hopeless])

        halved = np.flatnonzero(early[TIME] < apart_until[pair])
        if not len(halved):
            break
        pair = pair[halved]
        between = sample_at(start.take(pair, axis=2), motion.take(pair, axis=2), middle[halved])
        early, late = (
            np.hstack([early.take(halved, axis=1), between]),
            np.hstack([between, late.take(halved, axis=1)]),
        )
        pair = np.concatenate([pair, pair])
    undecided = np.flatnonzero(apart_until < np.inf)
    undecided = undecided[np.argsort(apart_until[undecided], kind="stable")]
    return Filtered(undecided, apart_until[undecided], clearance)


def _rounding_error(start: Floats, end: Floats) -> Floats:
    error: Floats = ROUNDING * np.maximum(np.abs(start), np.abs(end)).reshape(9, -1).max(axis=0) + UNDERFLOW
    return error


def _least_distance(distances: Floats, error: Floats, so_far: float) -> float:
    return float(distances.min(initial=so_far, where=error < COARSEST * distances))


def _is_settled(bound: Floats, error: Floats, clearance: float) -> Flags:
    """Whether a pair is surely apart, and no closer than `clearance` by anything that matters."""
    allowance = np.where(error < COARSEST * clearance, error, -error)
    return (bound > error) & (bound + allowance >= clearance * (1 - TOLERANCE))
