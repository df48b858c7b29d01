"""Flat pictures of text and boxes, such as a card or a legend: all that is drawn besides the tree.

A graphic has its own coordinates, with y upward. Later shapes lie over earlier ones.
"""

from typing import NamedTuple

from ..typesetting import text_width

# Linear red, green, blue and alpha.
Color = tuple[float, ...]

LEFT, CENTER, RIGHT = 0.0, 0.5, 1.0
# How far a baseline lies under the middle of its line, in font sizes.
BASELINE = 0.34


class Text(NamedTuple):
    """One line, in reading order. A back end whose font would make it wider than `width` narrows it."""

    text: str
    # The point on the line's middle at which `align` holds it.
    x: float
    y: float
    # The font size: one em.
    size: float
    width: float
    align: float = CENTER
    bold: bool = False
    # None stands for the tint of the label that it is part of.
    color: Color | None = None


class Box(NamedTuple):
    """A filled rectangle round its center, with corners of the given radius."""

    x: float
    y: float
    width: float
    height: float
    corner: float = 0.0
    color: Color | None = None


Graphic = tuple[Text | Box, ...]


def text_line(
    text: str,
    x: float,
    y: float,
    size: float,
    align: float,
    color: Color | None = None,
    *,
    bold: bool = False,
) -> Text:
    return Text(text, x, y, size, size * text_width(text, bold=bold), align, bold, color)
