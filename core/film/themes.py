"""The colors round a tree, and the light that falls on it."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from .colors import linear

# The sun's turns about x, y and z from straight overhead, and the angle that it fills.
SUN_ROTATION = np.radians([14.0, -20.0, 0.0])
SUN_WIDTH = np.radians(2.0)
PALE_INK = (0.85, 0.87, 0.9, 1.0)


class Theme(NamedTuple):
    """Two linear colors, and how deep the shadows are."""

    floor: Floats
    ink: Floats
    # The sun's part of the light on the floor. The sky gives the rest, so the floor shows its own color.
    sun: float


THEME_COLORS = {
    "light": Theme(linear("f3f3f3")[0], linear("14171c")[0], sun=0.45),
    "dark": Theme(linear("363c4a")[0], np.array(PALE_INK), sun=0.75),
}
