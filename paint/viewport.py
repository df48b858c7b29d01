"""From the film's places and colors to the canvas's."""

from typing import Any, NamedTuple

import numpy as np
import skia

from ..core.arrays import Floats, Indices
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


def surface_on(pixels: Any) -> Any:
    """It draws in an array of premultiplied blue, green, red and alpha bytes, and must not outlive it."""
    return skia.Surface(pixels, skia.kBGRA_8888_ColorType, skia.kPremul_AlphaType)


def packed(shown: Floats) -> Indices:
    """Skia's numbers for rows of sRGB red, green, blue and alpha."""
    red, green, blue, alpha = np.rint(255 * shown.clip(0, 1)).astype(np.int64).reshape(-1, 4).T
    numbers: Indices = alpha << 24 | red << 16 | green << 8 | blue
    return numbers


def packed_linear(color: object) -> int:
    return int(packed(srgb(np.array(color, dtype=np.float64)))[0])
