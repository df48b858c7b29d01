"""A camera path that keeps a whole morph and its labels in the picture, in the morph's own coordinates.

The camera looks along y, from a `tilt` away from straight down. A view is given by four `bounds`: how far out
the right, left, upper and lower faces of its pyramid stand. Any larger bounds show more.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from bpy.types import Object

from ...core.arrays import Floats
from ...core.work import finish
from .labels import label_corners
from .playback import reading_playback
from .record import ends_of
from .view import size_of

LENS, SENSOR = 70.0, 36.0
FLAT_TILT, RAISED_TILT, STILL_TILT = np.radians([8.0, 48.0, 34.0])
# A morph of this height, as a part of its size, gets the whole tilt.
FULL_HEIGHT = 0.25
# The part of a leg that the camera takes to tilt, and again to come back.
RAMP = 0.36
# The part of the picture that a view is planned to fill, and the most that it ever does.
PLANNED, FULLEST = 0.88, 0.96
MOST_SAMPLES = 1500


class Shot(NamedTuple):
    """Where the camera is at each of some frames, and the lowest point that the tree ever reaches."""

    frames: Floats
    locations: Floats
    tilts: Floats
    lowest: float


class Subject:
    """A morph as it plays, for a picture whose width is `aspect` times its height."""

    def __init__(self, obj: Object, aspect: float) -> None:
        self.playback = finish(reading_playback(obj))
        self.ends = ends_of(obj)
        self.size = size_of(self.ends)
        self._labeled, self._corners = label_corners(obj)
        widest = SENSOR / LENS / 2
        self._slopes = np.repeat([widest, widest / aspect] if aspect >= 1 else [widest * aspect, widest], 2)

    def drawing_at(self, positions: Floats) -> int | None:
        """Which of its drawings the tree stands in, if any."""
        for index, end in enumerate(self.ends):
            if end.shape == positions.shape and np.allclose(end, positions, rtol=0, atol=1e-5 * self.size):
                return index
        return None

    def bounds(self, positions: Floats, tilt: float, fill: float) -> Floats:
        """The least bounds in which the tree and its labels take up no more than `fill` of the picture."""
        seen = positions @ _axes(tilt).T
        # A label's pose is a mean of its poses in the drawings, weighted as its nodes weight them.
        if len(self._labeled) and self.ends.shape[1] == len(positions):
            distances = np.linalg.norm(self.ends[:, self._labeled] - positions[self._labeled], axis=2)
            weights = (distances.sum(axis=1) + 1e-7) ** -2
            corners = np.tensordot(weights / weights.sum(), self._corners, 1)
            corners = seen[self._labeled, None] + np.pad(corners, ((0, 0), (0, 0), (0, 1)))
            seen = np.concatenate([seen, corners.reshape(-1, 3)])
        outward = np.column_stack([seen[:, 0], -seen[:, 0], seen[:, 1], -seen[:, 1]])
        bounds: Floats = (outward + seen[:, 2:] * self._slopes).max(axis=0)
        distance = max(self._distance(bounds) - seen[:, 2].mean(), self.size)
        return bounds + distance * (1 / fill - 1) * self._slopes

    def location(self, bounds: Floats, tilt: float) -> Floats:
        """The nearest place from which all within the bounds is seen."""
        right, left, upper, lower = bounds
        location: Floats = [(right - left) / 2, (upper - lower) / 2, self._distance(bounds)] @ _axes(tilt)
        return location

    def _distance(self, bounds: Floats) -> float:
        return float(((bounds[::2] + bounds[1::2]) / (2 * self._slopes[::2])).max())


def plan_shot(obj: Object, aspect: float, *, moving: bool) -> Shot:
    """One view of everything, or a path that looks down on each drawing and tilts in between."""
    subject = Subject(obj, aspect)
    playback = subject.playback
    times = playback.channels.times if len(playback.channels.times) else np.zeros(1)
    keys = times[:: 1 + len(times) // MOST_SAMPLES]
    heights = np.array([(z.min(), z.max()) for z in (playback.at(frame)[:, 2] for frame in keys)])
    raised = min(np.ptp(heights) / subject.size / FULL_HEIGHT, 1.0)
    tilt = FLAT_TILT + raised * ((RAISED_TILT if moving else STILL_TILT) - FLAT_TILT)
    keys = np.union1d(keys, times[-1:])

    def overview(frames: Floats) -> Floats:
        widest: Floats = np.max([subject.bounds(playback.at(at), tilt, PLANNED) for at in frames], axis=0)
        return widest

    if not moving or len(times) == 1:
        return Shot(times[:1], subject.location(overview(keys), tilt)[None], np.array([tilt]), heights.min())

    rests = [frame for frame in keys[1:-1] if subject.drawing_at(playback.at(frame)) is not None]
    rests = [times[0], *rests, times[-1]]
    samples = {}
    for start, end in pairwise(rests):
        first, last = (subject.bounds(playback.at(frame), FLAT_TILT, PLANNED) for frame in (start, end))
        inner = keys[(start < keys) & (keys < end)]
        middle = overview(inner) if len(inner) else last
        for frame in np.linspace(start, end, int(min(np.ceil(end - start), MOST_SAMPLES)) + 1):
            part = (frame - start) / (end - start)
            away = _smooth(min(part, 1 - part) / RAMP) if len(inner) else 0.0
            angle = FLAT_TILT + away * (tilt - FLAT_TILT)
            flat = first + _smooth(part) * (last - first)
            needed = subject.bounds(playback.at(frame), angle, FULLEST)
            samples[frame] = subject.location(np.maximum(flat + away * (middle - flat), needed), angle), angle
    locations, tilts = zip(*samples.values(), strict=True)
    return Shot(np.array(list(samples)), np.array(locations), np.array(tilts), heights.min())


def _axes(tilt: float) -> Floats:
    """The camera's right, up and backward directions."""
    return np.array([[1, 0, 0], [0, np.cos(tilt), np.sin(tilt)], [0, -np.sin(tilt), np.cos(tilt)]])


def _smooth(part: float) -> float:
    part = min(part, 1.0)
    return part * part * (3 - 2 * part)
