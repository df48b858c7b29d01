"""A `Still` in SVG.

It keeps to what Inkscape, Illustrator and slide programs all import: paths, circles, rectangles and text,
with no style sheet, filter or halo. Branches, nodes, labels and insets are each a group of that name.
"""

import math
from collections.abc import Iterator
from itertools import groupby

from ..film.graphics import BASELINE, CENTER, LEFT, RIGHT, Box, Text
from ..film.still import Stamp, Still
from .markup import escaped, hex_code, number

# Widths are estimated for the first, and the next three are no wider.
FONTS = "'Noto Sans', Helvetica, Arial, 'Liberation Sans', sans-serif"
# The estimate of a text's width is close for Latin letters, which end here. Others would be distorted.
LAST_MEASURED = "\u024f"
ANCHORS = {LEFT: "", CENTER: ' text-anchor="middle"', RIGHT: ' text-anchor="end"'}


def figure_svg(still: Still, *, transparent: bool = False) -> str:
    """The picture, with one unit to a pixel."""
    width, height = still.size
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="{FONTS}">',
        *[f"<title>{escaped(still.title)}</title>"] * bool(still.title),
        *[f'<rect width="{width}" height="{height}" fill="{hex_code(still.paper)}"/>'] * (not transparent),
        '<g id="branches" fill="none" stroke-linecap="round" stroke-linejoin="round">',
        *_branches(still),
        '</g>\n<g id="nodes">',
        *(
            f'<circle cx="{number(x)}" cy="{number(height - y)}" r="{number(radius)}" '
            f'fill="{hex_code(color)}"/>'
            for x, y, radius, color in still.dots
        ),
        '</g>\n<g id="labels">',
        *(_stamp(stamp, height) for stamp in still.labels),
        '</g>\n<g id="insets">',
        *(_stamp(stamp, height) for stamp in still.insets),
        "</g>\n</svg>\n",
    ]
    return "\n".join(lines)


def _branches(still: Still) -> Iterator[str]:
    """One path for each run of strokes that look alike. Overlaps within a path leave no darker fringe."""
    height = still.size[1]
    for (width, color), strokes in groupby(still.strokes, lambda stroke: (stroke.width, stroke.color)):
        lines = "\n".join(
            "M" + "L".join(f"{number(x)} {number(height - y)}" for x, y in stroke.points.tolist())
            for stroke in strokes
        )
        yield f'<path stroke="{hex_code(color)}" stroke-width="{number(width)}" d="{lines}"/>'


def _stamp(stamp: Stamp, height: int) -> str:
    turn = number(-math.degrees(stamp.angle))
    place = f"translate({number(stamp.x)} {number(height - stamp.y)})" + f" rotate({turn})" * (turn != "0")
    shapes = "".join(_shape(shape, stamp) for shape in stamp.graphic)
    return f'<g transform="{place}">{shapes}</g>'


def _shape(shape: Text | Box, stamp: Stamp) -> str:
    """Scaled here and not by a transform, so that an editor shows the true font size."""
    scale, fill = stamp.scale, hex_code(shape.color or stamp.tint)
    if isinstance(shape, Box):
        left, top = shape.x - shape.width / 2, -shape.y - shape.height / 2
        x, y, width, height, corner = (
            number(scale * length) for length in (left, top, shape.width, shape.height, shape.corner)
        )
        rounded = f' rx="{corner}"' * (corner != "0")
        return f'<rect x="{x}" y="{y}" width="{width}" height="{height}"{rounded} fill="{fill}"/>'
    x, y, size = (number(scale * length) for length in (shape.x, BASELINE * shape.size - shape.y, shape.size))
    style = ANCHORS[shape.align] + ' font-weight="bold"' * shape.bold
    if stamp.is_tight and max(shape.text.rstrip("…"), default="") <= LAST_MEASURED:
        style += f' textLength="{number(scale * shape.width)}" lengthAdjust="spacingAndGlyphs"'
    return f'<text x="{x}" y="{y}" font-size="{size}"{style} fill="{fill}">{escaped(shape.text)}</text>'
