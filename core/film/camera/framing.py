"""A camera path that keeps the tree and its labels in the picture, and fills the picture with them.

A view is given by four *bounds*: how far out the right, left, upper and lower faces of its pyramid stand. Any
larger bounds show more, so bounds can be averaged and compared where locations cannot.
"""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...work import Progress, Work
from ..extent import size_of
from ..footage import Footage
from ..labels.values import Labels
from ..tracks import smoothstep
from .angles import CHANGE_TILT, RAMP, STILL_TILT, leg_angles, rising
from .projection import LENS, Shot, axes_of, focal_length

# The part of the picture that a view is planned to fill, and the most that it ever does.
FILLS = 0.93, 0.98
# The part of a leg over which the camera averages.
LOOSENESS = 0.12
MOST_SAMPLES = 1500
# In a series of more legs than this the camera stays tilted throughout, or it would never stop nodding.
MOST_NODS = 4
TASK = "Framing"


class Subject(NamedTuple):
    """What the camera must show of one clip."""

    footage: Footage
    # How far the surface reaches from the tree itself.
    radius: float
    labels: Labels


class _Pyramid:
    """The part of the picture between the margins, as the camera sees it."""

    def __init__(self, aspect: float, margins: tuple[float, float], lens: float) -> None:
        self.focal = focal_length(aspect, lens)
        # How far each face leans out.
        self._slopes = np.array([aspect / 2, aspect / 2, 0.5 - margins[0], 0.5 - margins[1]]) / self.focal

    def bounds(self, seen: Floats, radius: float, size: float) -> Floats:
        """For points along the camera's axes, the least bounds at each of the `FILLS`: (2, 4)."""
        outward = np.column_stack([seen[:, 0], -seen[:, 0], seen[:, 1], -seen[:, 1]])
        bounds = (outward + seen[:, 2:] * self._slopes).max(axis=0) + radius
        distance = max(self._distance(bounds) - seen[:, 2].mean(), size)
        widened: Floats = bounds + distance * (1 / np.array(FILLS)[:, None] - 1) * self._slopes
        return widened

    def location(self, bounds: Floats, angles: Floats) -> Floats:
        """The nearest place from which all within the bounds is seen."""
        distance = self._distance(bounds)
        right, left, upper, lower = bounds - distance * self._slopes
        location: Floats = [(right - left) / 2, (upper - lower) / 2, distance] @ axes_of(angles)
        return location

    def _distance(self, bounds: Floats) -> float:
        return float(((bounds[::2] + bounds[1::2]) / (self._slopes[::2] + self._slopes[1::2])).max())


def framing(
    subjects: Sequence[Subject],
    aspect: float,
    *,
    margins: tuple[float, float] = (0.0, 0.0),
    moving: bool = True,
    lens: float = LENS,
) -> Work[Shot]:
    """One view of everything, or a path that looks down on each drawing and tilts in between.

    `margins` are the parts of the picture's height to keep free, at the top and at the bottom.
    """
    pyramid = _Pyramid(aspect, margins, lens)
    legs = [(subject, leg) for subject in subjects for leg in range(len(subject.footage.legs))]
    is_change = any(subject.footage.legs[0].present is not None for subject in subjects)
    # Different trees are seen at one scale.
    common = _box_round_drawings(subjects) if is_change else np.zeros((0, 3))
    tilt = max(rising(subject.footage, leg) for subject, leg in legs) * (
        CHANGE_TILT if is_change else STILL_TILT
    )
    moving = moving and not (is_change and not tilt)
    frames, angles, bounds = [], [], []
    for index, (subject, leg) in enumerate(legs):
        start, end = subject.footage.key_frames[list(subject.footage.spans[leg])]
        parts = np.linspace(0, 1, int(min(np.ceil(end - start), MOST_SAMPLES)) + 1)
        frames.append(start + parts * (end - start))
        if moving and len(legs) <= MOST_NODS:
            angles.append(leg_angles(subject.footage, leg, parts))
        else:
            away = smoothstep(np.minimum(index + parts, len(legs) - index - parts) / RAMP) if moving else 1.0
            angles.append(np.column_stack([away * tilt + 0 * parts, 0 * parts]))
        least = np.empty((len(parts), 2, 4))
        for sample, (frame, part, view) in enumerate(zip(frames[-1], parts, angles[-1], strict=True)):
            yield Progress((index + part) / len(legs), TASK)
            seen = np.concatenate([_seen(subject, leg, frame, part, view), common @ axes_of(view).T])
            least[sample] = pyramid.bounds(seen, subject.radius, size_of(subject.footage.drawings))
        bounds.append(_followed(parts, least[:, 0], least[:, 1]) if moving else least[:, 0])

    floor = min(float(subject.footage.keyframes[:, :, 2].min()) - subject.radius for subject in subjects)
    all_frames, kept = np.unique(np.concatenate(frames), return_index=True)
    all_angles, all_bounds = np.concatenate(angles)[kept], np.concatenate(bounds)[kept]
    if not moving:
        all_frames, all_angles, all_bounds = all_frames[:1], all_angles[:1], all_bounds.max(axis=0)[None]
    locations = np.array([pyramid.location(*view) for view in zip(all_bounds, all_angles, strict=True)])
    return Shot(all_frames, locations, all_angles, pyramid.focal, floor)


def _seen(subject: Subject, leg: int, frame: float, part: float, angles: Floats) -> Floats:
    """The points and the labels' corners, along the camera's axes. A label of one end gives way in flight."""
    footage, labels, axes = subject.footage, subject.labels, axes_of(angles)
    progress = footage.progress_at(frame)
    positions = footage.positions_at(progress)
    weights = smoothstep(1 - np.array([part, 1 - part]) / RAMP) @ labels.resting[leg : leg + 2]
    weights[labels.resting[leg : leg + 2].all(axis=0)] = 1.0
    shown = weights > 0
    corners = labels.corners(progress)[shown] * weights[shown, None, None]
    corners = (labels.anchors(positions)[shown] @ axes.T)[:, None] + np.pad(corners, ((0, 0), (0, 0), (0, 1)))
    return np.concatenate([positions @ axes.T, corners.reshape(-1, 3)])


def _box_round_drawings(subjects: Sequence[Subject]) -> Floats:
    """The corners of the box that holds every drawing with its labels."""
    points = []
    for subject in subjects:
        for leg, span in enumerate(subject.footage.spans):
            for part, frame in enumerate(subject.footage.key_frames[list(span)]):
                seen = _seen(subject, leg, frame, part, np.zeros(2))
                points += [seen.min(axis=0), seen.max(axis=0)]
    return np.array(list(product(*zip(np.min(points, axis=0), np.max(points, axis=0), strict=True))))


def _followed(parts: Floats, planned: Floats, needed: Floats) -> Floats:
    """Bounds that follow loosely: the camera knows what is coming, and sets off and arrives gently."""
    nearness = np.exp(-(((parts[:, None] - parts) / LOOSENESS) ** 2) / 2)
    # With the leg mirrored at both its ends, the average is level there.
    weights = nearness + sum(
        np.exp(-(((parts[:, None] + parts - end) / LOOSENESS) ** 2) / 2) for end in (0, 2)
    )
    bounds = weights @ planned / weights.sum(axis=1, keepdims=True)
    for edge, distance in ((0, parts), (-1, 1 - parts)):
        bounds += (planned[edge] - bounds[edge]) * (1 - smoothstep(distance / RAMP))[:, None]
    # It draws back in good time for a peak that the average would cut off.
    shortfalls = np.maximum((planned + needed) / 2 - bounds, 0)
    room = np.column_stack([(nearness * shortfall).max(axis=1) for shortfall in shortfalls.T])
    bounds += room * smoothstep(np.minimum(parts, 1 - parts) / LOOSENESS)[:, None]
    followed: Floats = np.maximum(bounds, needed)
    return followed
