"""One call for every layout, with the options that they share."""

import numpy as np

from ..drawing import Drawing
from ..errors import InputError
from ..tree import Tree
from .order import find_vertex, ladderized, rerooted
from .registry import DIRECTIONS, LAYOUTS

# The longer side of a laid-out drawing. It suits Blender's default view, lights and grid.
SIZE = 10.0


def layout(
    tree: Tree,
    name: str,
    *,
    direction: str = "down",
    mirror: bool = False,
    ladderize: bool = False,
    root: str | None = None,
) -> Drawing:
    """Draw `tree` without crossings, `SIZE` across and centered on the origin. Vertices keep their order."""
    for kind, value, choices in (("layout", name, LAYOUTS), ("direction", direction, DIRECTIONS)):
        if value not in choices:
            raise InputError(f"There is no {kind} {value!r}. Choose one of: {', '.join(choices)}.")
    if root is not None:
        tree = rerooted(tree, find_vertex(tree, root))
    if ladderize:
        tree = ladderized(tree)
    drawing = LAYOUTS[name].draw(tree)
    positions = (drawing.positions * (-1.0 if mirror else 1.0, 1.0)) @ np.array(DIRECTIONS[direction])
    low, high = positions.min(axis=0), positions.max(axis=0)
    size = (high - low).max() or 1.0
    # Adding zero turns -0.0 into 0.0.
    return Drawing.of(drawing, (positions - (low + high) / 2) / size * SIZE + 0.0)
