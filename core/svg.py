"""A drawing as an SVG picture, with its labels as text."""

import math
import re
from html import escape
from os import PathLike

import numpy as np

from .arrays import Floats
from .drawing import Drawing
from .formats.output import whole_file

FONT_SIZE = 12.0
# An estimate, in font sizes, to leave room for the labels.
LETTER_WIDTH = 0.62
LABEL_OFFSET = 7.0
MARGIN = 20.0
LEAST_SIZE, MOST_SIZE = 720.0, 30_000.0
NOT_IN_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def write_svg(drawing: Drawing, path: str | PathLike[str]) -> None:
    """Write the picture whole or not at all."""
    with whole_file(path) as temporary:
        temporary.write_text(svg_text(drawing), encoding="utf-8")


def svg_text(drawing: Drawing) -> str:
    """The picture, large enough that the labels of most neighbouring leaves do not overlap."""
    points = _unit_points(drawing)
    directions = _label_directions(drawing, points)
    points = points * _size(drawing, points, directions)
    captions = [drawing.caption(vertex) for vertex in range(len(drawing))]
    reaches = np.array([LABEL_OFFSET + LETTER_WIDTH * FONT_SIZE * len(text) for text in captions])
    corners = np.vstack([points, points + directions * reaches[:, None]])
    points = points - corners.min(axis=0) + MARGIN
    width, height = np.ceil(np.ptp(corners, axis=0) + 2 * MARGIN).astype(int).tolist()

    places = [(f"{x:.9g}", f"{y:.9g}") for x, y in points.round(4).tolist()]
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}">',
        f'<rect width="{width}" height="{height}" fill="white"/>',
        '<g stroke="#7a8794" stroke-width="1.5" stroke-linecap="round">',
        *(
            '<line x1="{}" y1="{}" x2="{}" y2="{}"/>'.format(*places[parent], *places[child])
            for parent, child in drawing.edges.tolist()
        ),
        '</g>\n<g fill="#1f5f8b">',
        *(f'<circle cx="{x}" cy="{y}" r="3"/>' for x, y in places),
        f'</g>\n<g font-family="sans-serif" font-size="{FONT_SIZE:g}" fill="#1c2128">',
        *(
            _label(text, *place, *direction)
            for text, place, direction in zip(captions, places, directions.tolist(), strict=True)
            if text
        ),
        "</g>\n</svg>\n",
    ]
    return "\n".join(lines)


def _unit_points(drawing: Drawing) -> Floats:
    """The positions within a unit square, with y downward."""
    exact = drawing.positions / 2 if drawing.positions.dtype.kind == "f" else drawing.positions
    offsets = exact - exact.min(axis=0)
    points: Floats = (offsets / (offsets.max() or 1)).astype(np.float64) * (1.0, -1.0)
    return points


def _label_directions(drawing: Drawing, points: Floats) -> Floats:
    """Leaves' labels lead on the way that the tree grows. The others stand to the right."""
    steps = points[drawing.edges[:, 1]] - points[drawing.edges[:, 0]]
    from_root = points - points[drawing.root]
    distances = np.hypot(*from_root.T)
    axes = [axis for axis in ((0, 1), (0, -1), (1, 0), (-1, 0)) if len(steps) and (steps @ axis > 0).all()]
    if axes:
        outward = np.tile(np.array(axes[0], dtype=float), (len(points), 1))
    elif np.allclose(distances, distances[np.unique(drawing.depths, return_index=True)[1]][drawing.depths]):
        outward = from_root
    else:
        outward = points - points[drawing.parents]
    lengths = np.hypot(*outward.T)
    leads_on = np.array([not below for below in drawing.children]) & (lengths > 0)
    return np.where(leads_on[:, None], outward / np.where(leads_on, lengths, 1.0)[:, None], (1.0, 0.0))


def _size(drawing: Drawing, points: Floats, directions: Floats) -> float:
    leaves = [vertex for vertex in drawing.preorder.tolist() if not drawing.children[vertex]]
    if len(leaves) < 2:
        return LEAST_SIZE
    steps, along = np.diff(points[leaves], axis=0), directions[leaves[1:]]
    across = np.abs(steps[:, 0] * along[:, 1] - steps[:, 1] * along[:, 0])
    spacing = max(float(np.quantile(across, 0.25)), FONT_SIZE / MOST_SIZE)
    return max(LEAST_SIZE, FONT_SIZE / spacing)


def _label(text: str, x: str, y: str, across: float, down: float) -> str:
    """Text leading away from a vertex, never upside down."""
    sign = -1 if across < 0 else 1
    angle = math.degrees(math.atan2(sign * down, sign * across))
    anchor = ' text-anchor="end"' if sign < 0 else ""
    content = escape(NOT_IN_XML.sub("\ufffd", text), quote=False)
    return (
        f'<text transform="translate({x} {y}) rotate({angle:.1f})" '
        f'x="{sign * LABEL_OFFSET:g}" y="{FONT_SIZE / 3:g}"{anchor}>{content}</text>'
    )
