"""What a still picture is made of."""

from typing import NamedTuple

from ...arrays import Floats
from ..graphics import Color, Graphic


class Stroke(NamedTuple):
    # The shape is (points, 2).
    points: Floats
    width: float
    color: Color


class Dot(NamedTuple):
    x: float
    y: float
    radius: float
    color: Color


class Stamp(NamedTuple):
    """A graphic with its origin at x and y, turned by `angle`, and `scale` pixels to its unit."""

    graphic: Graphic
    x: float
    y: float
    angle: float
    scale: float
    # For the shapes that have no color of their own.
    tint: Color
    # Whether its texts have no room to be wider than they say.
    is_tight: bool = True


class Still(NamedTuple):
    """What to draw, in this order. Colors are linear."""

    size: tuple[int, int]
    paper: Color
    strokes: list[Stroke]
    dots: list[Dot]
    labels: list[Stamp]
    insets: list[Stamp]
    title: str
    notes: tuple[str, ...]
