"""The colors round a tree, and the light that falls on it."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from .colors.palettes import linear

# The sun's turns about x, y and z from straight overhead, and the angle that it fills.
SUN_ROTATION = np.radians([14.0, -20.0, 0.0])
SUN_WIDTH = np.radians(2.0)
PALE_INK = (0.85, 0.87, 0.9, 1.0)


class Theme(NamedTuple):
    """Linear colors, and how deep the shadows are."""

    floor: Floats
    ink: Floats
    # For what is second in importance: a card's second line, the legend, the scale bar.
    soft_ink: Floats
    card: Floats
    # The sun's part of the light on the floor. The sky gives the rest, so the floor shows its own color.
    sun: float

    def faint(self, color: Floats, strength: float) -> Floats:
        """A color that has faded into the floor but for this part, as the eye judges it."""
        return (strength * color ** (1 / 2.2) + (1 - strength) * self.floor ** (1 / 2.2)) ** 2.2


THEME_COLORS = {
    "light": Theme._make([*linear("f3f3f3", "14171c", "555d6b", "ffffff"), 0.45]),
    "dark": Theme._make([*linear("363c4a"), np.array(PALE_INK), *linear("b4bbc8", "262b36"), 0.75]),
}
