"""A camera, and its path."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ..tracks import between_rows

# In millimeters. The sensor spans the picture's longer side.
LENS, SENSOR = 70.0, 36.0


class Camera(NamedTuple):
    location: Floats
    # Its right, up and backward directions, as rows.
    axes: Floats
    # The focal length, in picture heights.
    focal: float

    def project(self, points: Floats) -> tuple[Floats, Floats]:
        """Where points are in the picture, and how large one unit is there.

        Both are in picture heights. Places are (..., 2), from the picture's center and with y upward.
        """
        seen = (points - self.location) @ self.axes.T
        scales = self.focal / np.maximum(-seen[..., 2], 1e-30)
        return seen[..., :2] * scales[..., None], scales


class Shot(NamedTuple):
    """The camera at some frames. It moves linearly between them."""

    frames: Floats
    # (frames, 3).
    locations: Floats
    # (frames, 2): from looking straight down, its tilt about x and then its swing about y.
    angles: Floats
    focal: float
    # The height of the floor, which the lowest surface just touches.
    floor: float

    def at(self, frame: float) -> Camera:
        place = float(np.interp(frame, self.frames, np.arange(len(self.frames))))
        return Camera(
            between_rows(self.locations, place), axes_of(between_rows(self.angles, place)), self.focal
        )


def focal_length(aspect: float, lens: float = LENS) -> float:
    """In picture heights."""
    return lens / SENSOR * max(aspect, 1.0)


def axes_of(angles: Floats) -> Floats:
    """For angles (..., 2), the right, up and backward directions: (..., 3, 3)."""
    (sin_tilt, sin_swing), (cos_tilt, cos_swing) = (np.moveaxis(f(angles), -1, 0) for f in (np.sin, np.cos))
    rows = [
        [cos_swing, np.zeros_like(cos_swing), -sin_swing],
        [sin_swing * sin_tilt, cos_tilt, cos_swing * sin_tilt],
        [sin_swing * cos_tilt, -sin_tilt, cos_swing * cos_tilt],
    ]
    return np.moveaxis(np.array(rows), (0, 1), (-2, -1))
