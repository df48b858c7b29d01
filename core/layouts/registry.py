"""The layouts by name, and the ways to vary any of them."""

from collections.abc import Callable
from typing import NamedTuple

from ..drawing import Drawing
from ..tree import Tree
from .balloon import balloon
from .cladogram import cladogram
from .htree import htree
from .layered import layered
from .radial import radial
from .unrooted import unrooted


class Layout(NamedTuple):
    """`draw` may use any scale. It heads downward, with children counterclockwise around their parent."""

    draw: Callable[[Tree], Drawing]
    description: str


LAYOUTS = {
    "layered": Layout(layered, "Tidy rows, one for each depth"),
    "radial": Layout(radial, "Rings around the root, one for each depth"),
    "cladogram": Layout(cladogram, "Slanted branches, with all leaves in one row"),
    "unrooted": Layout(unrooted, "Equal angles for all leaves, with branch lengths if there are any"),
    "balloon": Layout(balloon, "Children in a circle around their parent"),
    "htree": Layout(htree, "Branches at right angles, alternately across and along"),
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

    direction: str = "down"
    mirror: bool = False
    ladderize: bool = False
    root: str | None = None
