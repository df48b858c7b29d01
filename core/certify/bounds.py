"""A lower bound on the distance of two moving segments over an interval of time, for many pairs at once.

The vector from a point of one segment to a point of the other is linear in both edge parameters, so at each
time it lies in the hull of four corner vectors. Let a direction n turn linearly from the one that best parts
the segments at the start of the interval to the one at its end. Then n · corner is a quadratic in time, no
less than its least Bernstein coefficient, and the least over the corners is a lower bound on the distance.
"""

import numpy as np

from ..arrays import Floats
from .segments import TINY, closest_points, dot, separation

# The rows of a sample.
TIME, DISTANCE, DIRECTION, SPANS = 0, 1, slice(2, 5), slice(5, 14)


def sample_at(start: Floats, motion: Floats, time: Floats) -> Floats:
    """Each pair at its `time`, as a column. `start` holds its spans b - a, d - c and c - a at time 0."""
    sample = np.empty((14, len(time)))
    spans = sample[SPANS].reshape(3, 3, -1)
    np.multiply(motion, time, out=spans)
    spans += start
    sample[TIME] = time
    sample[DISTANCE], sample[DIRECTION] = separation(*spans)
    return sample


def lower_bound(early: Floats, late: Floats) -> Floats:
    """No pair is closer than this between two of its samples, but for rounding."""

    def along(directed: Floats, placed: Floats) -> Floats:
        return _along(directed[DIRECTION], placed[SPANS].reshape(3, 3, -1))

    at_ends = np.minimum(_least_corner(along(early, early)), _least_corner(along(late, late)))
    return np.minimum(at_ends, _least_corner(along(early, late) + along(late, early)) / 2)


def quick_bound(start: Floats, motion: Floats, enter: Floats, leave: Floats) -> tuple[Floats, Floats]:
    """A weaker bound at a third of the cost, from the one direction at mid-time; and the distance then."""
    gap = closest_points(*(start + motion * ((enter + leave) / 2)))[2]
    distance = np.sqrt(dot(gap, gap) + TINY)
    first, change = _along(gap, start), _along(gap, motion)
    bound = np.minimum(_least_corner(first + enter * change), _least_corner(first + leave * change))
    return bound / distance, distance


def _along(direction: Floats, spans: Floats) -> Floats:
    products: Floats = np.einsum("ik,jik->jk", direction, spans)
    return products


def _least_corner(products: Floats) -> Floats:
    u, v, w = products
    least: Floats = w + np.minimum(v, 0.0) - np.maximum(u, 0.0)
    return least
