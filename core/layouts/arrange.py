"""One call for every layout, with the options that they share."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..drawing import Drawing
from ..errors import InputError
from ..tree import Tree
from .frame import Frame, aspect_ratio
from .order import find_vertex, ladderized, rerooted
from .orgchart import orgcharts
from .registry import DIRECTIONS, LAYOUTS, LayoutOptions
from .sides import with_placeholders, without_placeholders

# The longer side of a laid-out drawing. It suits Blender's default view, lights and grid.
SIZE = 10.0


def layout(
    tree: Tree,
    name: str,
    *,
    direction: str | None = None,
    mirror: bool = False,
    ladderize: bool = False,
    root: str | None = None,
    aspect: Any = None,
) -> Drawing:
    """Draw `tree` without crossings, `SIZE` across and centered on the origin. Vertices keep their order."""
    for kind, value, choices in (
        ("layout", name, LAYOUTS),
        ("direction", "down" if direction is None else direction, DIRECTIONS),
    ):
        if value not in choices:
            raise InputError(f"There is no {kind} {value!r}. Choose one of: {', '.join(choices)}.")
    entry, given = LAYOUTS[name], tree
    direction = direction or entry.direction
    if root is not None:
        tree = rerooted(tree, find_vertex(tree, root))
    if ladderize:
        tree = ladderized(tree)
    # A side is a place in the file's own order, under the file's own root.
    filled = with_placeholders(tree) if entry.has_sides and tree is given else tree
    drawing = entry.draw(filled, _frame(aspect, direction))
    if filled is not tree:
        drawing = without_placeholders(drawing, tree)
    return _turned(drawing, name, direction, mirror=mirror)


def chart_versions(
    trees: Sequence[Tree], earlier: Sequence[Sequence[int]], options: LayoutOptions, *, first_decides: bool
) -> list[Drawing]:
    """`orgcharts`, turned and sized as `layout` would. The trees keep their roots and their order."""
    direction = options.direction or LAYOUTS["orgchart"].direction
    charts = orgcharts(trees, earlier, _frame(options.aspect, direction), first_decides=first_decides)
    return [_turned(chart, "orgchart", direction, mirror=options.mirror) for chart in charts]


def _frame(aspect: Any, direction: str) -> Frame:
    return Frame.of(aspect_ratio(aspect), is_sideways=direction in ("right", "left"))


def _turned(drawing: Drawing, name: str, direction: str, *, mirror: bool) -> Drawing:
    points = (drawing.points * (-1.0 if mirror else 1.0, 1.0)) @ np.array(DIRECTIONS[direction])
    low, high = points.min(axis=0), points.max(axis=0)
    size = float((high - low).max()) or 1.0
    drawing = replace(drawing, style=drawing.style._replace(layout=name, direction=direction))
    # Adding zero turns -0.0 into 0.0.
    return drawing.with_points((points - (low + high) / 2) / size * SIZE + 0.0, SIZE / size)
