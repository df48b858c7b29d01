"""A camera path that keeps a whole morph and its labels in the picture, in the morph's own coordinates.

The camera looks along y, from a `tilt` away from straight down. A view is given by four `bounds`: how far out
the right, left, upper and lower faces of its pyramid stand. Any larger bounds show more.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices
from ..extent import size_of
from ..labels.flight import label_corners

LENS, SENSOR = 70.0, 36.0
FLAT_TILT, RAISED_TILT, STILL_TILT = np.radians([8.0, 48.0, 34.0])
# A morph of this height, as a part of its size, gets the whole tilt.
FULL_HEIGHT = 0.25
# The part of a leg that the camera takes to tilt, and again to come back.
RAMP = 0.36
# The part of the picture that a view is planned to fill, and the most that it ever does.
FILLS = PLANNED, FULLEST = 0.92, 0.98
# The part of a leg over which the camera averages.
LOOSENESS = 0.12
MOST_SAMPLES = 1500


class Shot(NamedTuple):
    """Where the camera is at each of some frames, and the lowest point that the tree ever reaches."""

    frames: Floats
    locations: Floats
    tilts: Floats
    lowest: float


class Subject:
    """A morph as it plays, in pictures of a given shape."""

    def __init__(
        self,
        at: Callable[[float], Floats],
        key_frames: Floats,
        ends: Floats,
        radius: float,
        labels: tuple[Indices, Floats],
        aspect: float,
    ) -> None:
        """`at` gives the positions at a frame, and `labels` the labeled vertices and their poses."""
        self.at, self.key_frames, self.ends, self.radius = at, key_frames, ends, radius
        self.size = size_of(ends)
        self._labeled, self._poses = labels
        sides = np.array([aspect, 1.0])
        # How far each face of the pyramid leans out.
        self._slopes = (sides / sides.max() * SENSOR / LENS / 2).repeat(2)

    def is_drawing(self, positions: Floats) -> bool:
        """Whether the tree stands in one of its drawings."""
        return self.ends.shape[1] == len(positions) and any(
            np.allclose(end, positions, rtol=0, atol=1e-5 * self.size) for end in self.ends
        )

    def bounds(self, positions: Floats, tilt: float, fill: float) -> Floats:
        """The least bounds in which the tree and its labels take up no more than `fill` of the picture."""
        seen = positions @ _axes(tilt).T
        if self.ends.shape[1] == len(positions):
            distances = np.linalg.norm(self.ends[:, self._labeled] - positions[self._labeled], axis=2)
            corners = label_corners(self._poses, distances)
            seen = np.concatenate([seen, (seen[self._labeled, None] + corners).reshape(-1, 3)])
        outward = np.column_stack([seen[:, 0], -seen[:, 0], seen[:, 1], -seen[:, 1]])
        bounds: Floats = (outward + seen[:, 2:] * self._slopes).max(axis=0) + self.radius
        distance = max(self._distance(bounds) - seen[:, 2].mean(), self.size)
        return bounds + distance * (1 / fill - 1) * self._slopes

    def location(self, bounds: Floats, tilt: float) -> Floats:
        """The nearest place from which all within the bounds is seen."""
        right, left, upper, lower = bounds
        location: Floats = [(right - left) / 2, (upper - lower) / 2, self._distance(bounds)] @ _axes(tilt)
        return location

    def _distance(self, bounds: Floats) -> float:
        return float(((bounds[::2] + bounds[1::2]) / (2 * self._slopes[::2])).max())


def plan_shot(subject: Subject, *, moving: bool) -> Shot:
    """One view of everything, or a path that looks down on each drawing and tilts in between."""
    times = subject.key_frames if len(subject.key_frames) else np.zeros(1)
    keys = np.union1d(times[:: 1 + len(times) // MOST_SAMPLES], times[-1:])
    heights = np.array([(z.min(), z.max()) for z in (subject.at(frame)[:, 2] for frame in keys)])
    raised = min(np.ptp(heights) / subject.size / FULL_HEIGHT, 1.0)
    tilt = FLAT_TILT + raised * ((RAISED_TILT if moving else STILL_TILT) - FLAT_TILT)
    if not moving or len(keys) == 1:
        bounds = np.max([subject.bounds(subject.at(frame), tilt, PLANNED) for frame in keys], axis=0)
        return Shot(keys[:1], subject.location(bounds, tilt)[None], np.array([tilt]), heights.min())

    rests = [keys[0], *(frame for frame in keys[1:-1] if subject.is_drawing(subject.at(frame))), keys[-1]]
    samples = {}
    for start, end in pairwise(rests):
        leaves_plane = ((start < keys) & (keys < end)).any()
        samples.update(_leg(subject, start, end, tilt if leaves_plane else FLAT_TILT))
    locations, tilts = zip(*samples.values(), strict=True)
    return Shot(np.array(list(samples)), np.array(locations), np.array(tilts), heights.min())


def _leg(subject: Subject, start: float, end: float, tilt: float) -> dict[float, tuple[Floats, float]]:
    """The camera's location and tilt at each frame from one drawing to the next."""
    frames = np.linspace(start, end, int(min(np.ceil(end - start), MOST_SAMPLES)) + 1)
    parts = np.linspace(0, 1, len(frames))
    away = _smooth(np.minimum(parts, 1 - parts) / RAMP)
    tilts = FLAT_TILT + away * (tilt - FLAT_TILT)
    planned, needed = np.empty((2, len(frames), 4))
    for index, frame in enumerate(frames):
        positions = subject.at(frame)
        planned[index], needed[index] = (subject.bounds(positions, tilts[index], fill) for fill in FILLS)
    # The camera follows the tree loosely: it knows what is coming, and sets off and arrives gently.
    nearness = np.exp(-(((parts[:, None] - parts) / LOOSENESS) ** 2) / 2)
    bounds = nearness @ planned / nearness.sum(axis=1, keepdims=True)
    for edge, distance in ((0, parts), (-1, 1 - parts)):
        bounds += (planned[edge] - bounds[edge]) * (1 - _smooth(distance / RAMP))[:, None]
    # It draws back in good time for a peak that the average would cut off.
    shortfalls = np.maximum((planned + needed) / 2 - bounds, 0)
    room = np.column_stack([(nearness * shortfall).max(axis=1) for shortfall in shortfalls.T])
    bounds += room * _smooth(np.minimum(parts, 1 - parts) / LOOSENESS)[:, None]
    views = zip(frames, np.maximum(bounds, needed), tilts, strict=True)
    return {frame: (subject.location(view, angle), angle) for frame, view, angle in views}


def _axes(tilt: float) -> Floats:
    """The camera's right, up and backward directions."""
    return np.array([[1, 0, 0], [0, np.cos(tilt), np.sin(tilt)], [0, -np.sin(tilt), np.cos(tilt)]])


def _smooth(parts: Floats) -> Floats:
    parts = np.minimum(parts, 1.0)
    return parts * parts * (3 - 2 * parts)
