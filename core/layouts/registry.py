"""The layouts by name, and the ways to vary any of them."""

from collections.abc import Callable
from typing import NamedTuple

from ..drawing import Drawing
from ..tree import Tree
from .frame import Frame
from .orgchart import orgchart
from .phylogram import circular, rectangular
from .straight.balloon import balloon
from .straight.cladogram import cladogram
from .straight.htree import htree
from .straight.layered import layered
from .straight.radial import radial
from .straight.unrooted import unrooted


class Layout(NamedTuple):
    """`draw` may use any scale. It heads downward, with children counterclockwise around their parent."""

    draw: Callable[[Tree, Frame], Drawing]
    description: str
    # The way that it grows unless told otherwise.
    direction: str = "down"
    # Whether a lone child can stay on the side that its data gives.
    has_sides: bool = True


def _unframed(draw: Callable[[Tree], Drawing]) -> Callable[[Tree, Frame], Drawing]:
    """For a layout that has one shape, whatever the frame's."""
    return lambda tree, _: draw(tree)


LAYOUTS = {
    "layered": Layout(_unframed(layered), "Tidy rows, one for each depth"),
    "radial": Layout(_unframed(radial), "Rings around the root, one for each depth"),
    "cladogram": Layout(_unframed(cladogram), "Slanted branches, with all leaves in one row"),
    "unrooted": Layout(
        _unframed(unrooted),
        "Equal angles for all leaves, with branch lengths if there are any",
        has_sides=False,
    ),
    "balloon": Layout(_unframed(balloon), "Children in a circle around their parent"),
    "htree": Layout(_unframed(htree), "Branches at right angles, alternately across and along"),
    "rectangular": Layout(rectangular, "A phylogram with right angles, to scale if it has lengths", "right"),
    "circular": Layout(_unframed(circular), "The phylogram around a center, with arcs", "right"),
    "orgchart": Layout(orgchart, "Cards joined by elbows, with teams stacked to fit the frame"),
}

# What becomes of the x and y axes. The first child stays at the left, or at the top.
DIRECTIONS = {
    "down": ((1, 0), (0, 1)),
    "up": ((1, 0), (0, -1)),
    "right": ((0, -1), (-1, 0)),
    "left": ((0, -1), (1, 0)),
}


class LayoutOptions(NamedTuple):
    """The keyword arguments of `layout`."""

    direction: str | None = None
    mirror: bool = False
    ladderize: bool = False
    root: str | None = None
    # Width over height.
    aspect: float | None = None
