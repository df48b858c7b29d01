"""Tracks: the curves along which the vertices move, before they are given a time.

A track is a draft, of the shape (3, knots, vertices). Its parameter is the angle of a half turn, from 0 to π
in even parts: the way across is done as (1 − cos) / 2, and heights grow and fall as sin. So a vertex
leaves the floor upward, and follows an arc.
"""

import numpy as np

from ...arrays import Floats
from ...compact.problem import Problem

# Cubics through this many even parts of a half turn are within a ten-thousandth of it.
PARTS = 32
ANGLES = np.linspace(0, np.pi, PARTS + 1)
# How far a track may stray beyond the box round the drawings, as a part of its diagonal. That box then grows
# by a factor of 1.32 at most, which leaves room for the heights.
STRAY = 0.11
# Heights are scaled down to keep the box round a track within this many diagonals. The aim is 1.5.
LARGEST_BOX = 1.44
# A tree counts as edge-on under this openness.
EDGE_ON = 0.15


def across(angles: Floats = ANGLES) -> Floats:
    """How much of the way from the source to the target is done at each angle, as a column."""
    return (1 - np.cos(angles))[:, None] / 2


def aloft(angles: Floats = ANGLES) -> Floats:
    """How much of its height a vertex has at each angle, as a column. It is exactly 0 at both ends."""
    return np.sin(np.minimum(angles, np.pi - angles))[:, None]


def hovering(angles: Floats = ANGLES) -> Floats:
    """A lift that is never under `aloft`, and level at the top, so that a tree can turn quickly there."""
    lift: Floats = aloft(angles) * (2.0 - aloft(angles))
    return lift


def in_plane(points: Floats) -> Floats:
    """Points of the shape (3, ...), seen from above, as complex numbers."""
    plan: Floats = points[0] + 1j * points[1]
    return plan


def track_of(problem: Problem, plan: Floats, heights: Floats | float = 0.0) -> Floats:
    """The track with this complex plan, of the shape (knots, vertices), and exactly the drawings as ends."""
    track = np.empty((3, *plan.shape))
    track[0], track[1], track[2] = plan.real, plan.imag, heights
    track[:, 0], track[:, -1] = problem.source, problem.target
    return track


def bounds(problem: Problem) -> tuple[Floats, Floats]:
    """The low and the high corner of the area that a track stays over, each of the shape (2, 1)."""
    both = np.hstack([problem.source[:2], problem.target[:2]])
    margin = STRAY * problem.size
    return both.min(axis=1, keepdims=True) - margin, both.max(axis=1, keepdims=True) + margin


def envelope(needed: Floats, angles: Floats = ANGLES) -> Floats:
    """The lowest arc that is nowhere under `needed`, of the shape (..., knots), and is 0 at both ends."""
    arc = aloft(angles)[:, 0]
    least: Floats = (needed[..., 1:-1] / arc[1:-1]).max(axis=-1, keepdims=True, initial=0.0) * arc
    return least


def framed(problem: Problem, shape: Floats) -> Floats:
    """The flat track of a complex `shape`: its center goes straight, and it is shrunk and moved to fit.

    Both corrections swell and fade as one arc, so that they add no corner.
    """
    low, high = bounds(problem)
    shape = shape - shape.mean(axis=1, keepdims=True)
    plan = np.stack([shape.real, shape.imag])
    plan /= 1 + envelope((np.ptp(plan, axis=2) / (high - low)).max(axis=0) - 1)[:, None]
    first, last = (drawing[:2].mean(axis=1)[:, None, None] for drawing in (problem.source, problem.target))
    plan += first + across() * (last - first)
    return track_of(problem, in_plane(moved_into_bounds(problem, plan)))


def moved_into_bounds(problem: Problem, plan: Floats, angles: Floats = ANGLES) -> Floats:
    """A plan of the shape (2, knots, vertices), shifted along one arc. That changes no crossing."""
    low, high = bounds(problem)
    shifts = envelope(low - plan.min(axis=2), angles) - envelope(plan.max(axis=2) - high, angles)
    moved: Floats = plan + shifts[:, :, None]
    return moved


def shrunk(problem: Problem, flat: Floats, excess: float) -> Floats:
    """The track `flat`, made smaller along one arc, and halfway by 1 + `excess` times."""
    centers = (flat[:2].min(axis=2, keepdims=True) + flat[:2].max(axis=2, keepdims=True)) / 2
    middle = centers[:, :1] + across() * (centers[:, -1:] - centers[:, :1])
    plan = middle + (flat[:2] - middle) / (1 + excess * aloft())
    return track_of(problem, in_plane(moved_into_bounds(problem, plan)))


def diagonal(draft: Floats) -> float:
    """The diagonal of the box round a draft."""
    return float(np.linalg.norm(np.ptp(draft.reshape(len(draft), -1), axis=1)))


def travel_of(track: Floats) -> float:
    """The summed length of all points' paths."""
    return float(np.linalg.norm(np.diff(track[:, ::2], axis=1), axis=0).sum())


def headroom(problem: Problem, draft: Floats) -> float:
    """The greatest height that keeps a draft with this plan within the box."""
    return float(np.sqrt(max((LARGEST_BOX * problem.size) ** 2 - diagonal(draft[:2]) ** 2, 0.0)))


def raised(problem: Problem, flat: Floats, rises: Floats, *, may_hover: bool = False) -> Floats:
    """The track `flat`, with heights that differ as `rises` do: just above the floor, and within the box.

    Neither a lift of all vertices nor a scaling of all heights changes a crossing. A tree that `may_hover`
    does so if it passes edge-on.
    """
    rises = rises - rises.min()
    scale = min(1.0, headroom(problem, flat) / (rises.max() or 1.0))
    lift = hovering() if may_hover and openness_of(flat).min() < EDGE_ON else aloft()
    heights = (rises - rises.mean()) * aloft() + rises.mean() * lift
    return np.concatenate([flat[:2], scale * heights.clip(0)[None]])


def openness_of(track: Floats) -> Floats:
    """At each knot, the squared area of the points seen from above, as a part of the lesser drawing's."""
    x, y = track[:2] - track[:2].mean(axis=2, keepdims=True)
    areas = (x * x).mean(axis=1) * (y * y).mean(axis=1) - (x * y).mean(axis=1) ** 2
    least = min(areas[0], areas[-1])
    openness: Floats = areas.clip(0, least) / least if least > 0 else np.ones(len(areas))
    return openness


def weights_at(angles: Floats) -> Floats:
    """How much of each part of a track is done at each angle, along Catmull-Rom cubics: (angles, parts)."""
    place = angles / np.pi * PARTS
    part = np.minimum(place.astype(np.intp), PARTS - 1)
    t, rows = place - part, np.arange(len(angles))
    # One more part at each end continues the track as a parabola.
    weights = (np.arange(-1, PARTS + 1) < part[:, None]).astype(np.float64)
    weights[:, 0] = 0.0
    leaving, arriving = t * (1 - t) ** 2 / 2, t**2 * (t - 1) / 2
    weights[rows, part] += leaving
    weights[rows, part + 1] += t**2 * (3 - 2 * t) + leaving + arriving
    weights[rows, part + 2] += arriving
    weights[:, 1:3] += weights[:, :1] * [2, -1]
    weights[:, -3:-1] += weights[:, -1:] * [-1, 2]
    return weights[:, 1:-1]


def sampled(track: Floats, angles: Floats) -> Floats:
    """The draft with a keyframe at each angle, from 0 to π. What lies still stays exactly where it is."""
    draft: Floats = track[:, :1] + np.einsum("kp,apn->akn", weights_at(angles), np.diff(track, axis=1))
    draft[:, angles == np.pi] = track[:, -1:]
    np.maximum(draft[2], 0.0, out=draft[2])
    return draft
