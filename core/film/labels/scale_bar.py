"""The scale bar of a drawing whose branches are to scale."""

import math

from ...arrays import Floats
from ..graphics import CENTER, Box, Graphic, text_line
from ..themes import Theme
from .values import GUIDE, NO_VERTEX, Label

# The longest bar, as a part of the drawing's width.
LONGEST = 0.18
# In font sizes.
STROKE, TICK, HALF_HEIGHT, DISTANCE = 0.1, 0.5, 1.0, 1.7


def scale_bar(scale: float, low: Floats, high: Floats, size: float, theme: Theme) -> Label:
    """A bar of a round length, under the left of the box from `low` to `high`. One unit is `scale` long."""
    most = LONGEST * float(max(high[:2] - low[:2])) / scale
    power = 10.0 ** math.floor(math.log10(most))
    amount = max(digit * power for digit in (1, 2, 5) if digit * power <= most * (1 + 1e-9))
    length, ink = amount * scale / size, tuple(theme.soft_ink)
    y = HALF_HEIGHT - TICK / 2
    text = text_line(f"{amount:g}", 0.0, -0.2, 1.0, CENTER, ink)
    ticks = (Box(side * (length - STROKE) / 2, y, STROKE, TICK, 0.0, ink) for side in (-1, 1))
    graphic: Graphic = (Box(0.0, y, length, STROKE, 0.0, ink), *ticks, text)
    half = max(length, text.width) / 2
    place = (float(low[0]), float(low[1]), 0.0)
    return Label(
        NO_VERTEX, graphic, GUIDE, (half, HALF_HEIGHT), (half * size, -DISTANCE * size), 0.0, size, place
    )
