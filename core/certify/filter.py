"""The float filter: proves most pairs apart, measures how close they come, and never errs towards "apart".

An interval of time is halved until its lower bound, less all rounding, settles it.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from .bounds import DISTANCE, TIME, lower_bound, sample_at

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


def filter_pairs(start: Floats, end: Floats, enter: Floats, leave: Floats, clearance: float) -> Filtered:
    """Examine pairs between the times `enter` and `leave`. `start` and `end` are their `Frames.spans`.

    Only distances under `clearance` are measured, so with 0 this just proves pairs apart.
    """
    count = len(enter)
    error = ROUNDING * np.maximum(np.abs(start), np.abs(end)).max(axis=(0, 1)) + UNDERFLOW
    motion = end - start
    apart_until = np.full(count, np.inf)
    pair = np.arange(count)
    early = sample_at(start, motion, enter)
    late = sample_at(start, motion, leave) if motion.any() else early
    for halvings in range(MOST_HALVINGS + 1):
        slack = error[pair]
        nearest = np.minimum(early[DISTANCE], late[DISTANCE])
        clearance = float(nearest.min(initial=clearance, where=slack < COARSEST * nearest))
        bound = lower_bound(early, late)
        allowance = np.where(slack < COARSEST * clearance, slack, -slack)
        open_ = np.flatnonzero(~((bound > slack) & (bound + allowance >= clearance * (1 - TOLERANCE))))
        pair, early, late, slack = pair[open_], early[:, open_], late[:, open_], slack[open_]

        middle = (early[TIME] + late[TIME]) / 2
        resolution = np.maximum(2 * slack, np.minimum(clearance, slack / COARSEST))
        hopeless = (early[DISTANCE] < resolution) | (middle == early[TIME]) | (middle == late[TIME])
        crowding = np.bincount(pair, minlength=count)[pair]
        hopeless |= crowding > (MOST_INTERVALS_A_PAIR if len(pair) < MOST_INTERVALS else 8)
        hopeless |= (halvings == MOST_HALVINGS) | ~motion[:, :, pair].any(axis=(0, 1))
        np.minimum.at(apart_until, pair[hopeless], early[TIME, hopeless])

        halved = np.flatnonzero(early[TIME] < apart_until[pair])
        if not len(halved):
            break
        pair = pair[halved]
        between = sample_at(start[:, :, pair], motion[:, :, pair], middle[halved])
        early, late = np.hstack([early[:, halved], between]), np.hstack([between, late[:, halved]])
        pair = np.concatenate([pair, pair])
    undecided = np.flatnonzero(apart_until < np.inf)
    undecided = undecided[np.argsort(apart_until[undecided], kind="stable")]
    return Filtered(undecided, apart_until[undecided], clearance)
