"""A label in one drawing, and all the labels of a clip."""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Flags, Floats, Indices
from ..graphics import Graphic
from ..tracks import Track

# A name gives way to other names. A card hides the branches under it. A guide is a line, or the scale bar.
NAME, CARD, GUIDE = "name", "card", "guide"
NO_VERTEX = -1


class Label(NamedTuple):
    """A graphic, centered on its origin and in units of its font size, as it stands in one drawing."""

    vertex: int
    graphic: Graphic
    kind: str
    # Half the graphic's width and height.
    half: tuple[float, float]
    # From the vertex to the graphic's center, in the plane of the picture.
    offset: tuple[float, float]
    # Between a quarter turn either way, so that it is never upside down.
    angle: float
    size: float
    # Where it is held, if not by a vertex.
    place: tuple[float, float, float] = (0.0, 0.0, 0.0)

    def upright_half(self, stretch: float = 1.0) -> Floats:
        """Half the sides of the upright box round it, if it is `stretch` times as long."""
        cosine, sine = abs(math.cos(self.angle)), abs(math.sin(self.angle))
        turning = self.size * np.array([[cosine, sine], [sine, cosine]])
        half: Floats = turning @ (self.half[0] * stretch, self.half[1])
        return half


class Labels(NamedTuple):
    """The labels of a clip. They face the camera, and are as large as things at their anchors' distance."""

    graphics: tuple[Graphic, ...]
    kinds: tuple[str, ...]
    # The point that holds each, or `NO_VERTEX` for one that stays at its row of `places`.
    points: Indices
    places: Floats
    # (labels, 2), as in `Label`.
    halves: Floats
    # (ends, labels): which show in each drawing.
    resting: Flags
    # Rows of (labels, 4): the offset to the right and upward, the angle and the font size.
    poses: Track
    # Rows of (labels, 4): the color of the shapes that have none of their own.
    tints: Track
    # Rows of (labels,).
    opacities: Track
    # One factor for all offsets and sizes. Rows that the camera's tilt brings nearer get smaller labels.
    zoom: Track

    def anchors(self, positions: Floats) -> Floats:
        """(labels, 3), when the clip's points are at `positions`."""
        return np.where(self.points[:, None] == NO_VERTEX, self.places, positions[self.points])

    def corners(self, progress: float) -> Floats:
        """From each anchor to its label's corners, in the picture's plane and unzoomed: (labels, 4, 2)."""
        x, y, angle, size = self.poses.at(progress).T
        own = self.halves @ np.array([[1, -1, -1, 1], [1j, 1j, -1j, -1j]])
        corners = (x + 1j * y)[:, None] + own * (size * np.exp(1j * angle))[:, None]
        return np.stack([corners.real, corners.imag], axis=2)
