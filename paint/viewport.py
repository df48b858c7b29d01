"""From the film's places and colors to the canvas's."""

from typing import NamedTuple

import numpy as np

from ..core.arrays import Floats
from ..core.film.camera.projection import Camera
from ..core.film.colors import srgb


class Viewport(NamedTuple):
    camera: Camera
    width: int
    height: int

    def project(self, points: Floats) -> tuple[Floats, Floats]:
        """Pixel coordinates, with y downward, and the pixels for one unit at each point."""
        places, scales = self.camera.project(points)
        return places * (self.height, -self.height) + (self.width / 2, self.height / 2), scales * self.height


def packed(shown: Floats) -> list[int]:
    """Skia's numbers for rows of sRGB red, green, blue and alpha."""
    red, green, blue, alpha = np.rint(255 * shown.clip(0, 1)).astype(np.int64).reshape(-1, 4).T
    return list((alpha << 24 | red << 16 | green << 8 | blue).tolist())


def packed_linear(color: object) -> int:
    return packed(srgb(np.array(color, dtype=np.float64)))[0]
