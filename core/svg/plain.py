"""A drawing with straight edges in SVG: a dot and the whole label for every vertex, all in one color."""

import math

import numpy as np

from ..arrays import Floats
from ..drawing import Drawing
from .markup import escaped

FONT_SIZE = 12.0
LINE_HEIGHT = 14.0
# An estimate, in font sizes, to leave room for the labels.
LETTER_WIDTH = 0.62
LABEL_OFFSET = 7.0
MARGIN = 20.0
ROUNDING = 1e-9
LEAST_SIZE, MOST_SIZE = 720.0, 30_000.0


def plain_svg(drawing: Drawing) -> str:
    """The picture, large enough that the labels of most neighboring leaves do not overlap."""
    points = drawing.unit_points() * (1.0, -1.0)
    directions = _label_directions(drawing, points)
    points = points * _size(drawing, points)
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
        f'</g>\n<g font-family="sans-serif" font-size="{FONT_SIZE:g}" fill="#1c2128" '
        'stroke="white" stroke-width="3" stroke-linejoin="round" paint-order="stroke">',
        *(
            _label(text, *place, *direction)
            for text, place, direction in zip(captions, places, directions.tolist(), strict=True)
            if text
        ),
        "</g>\n</svg>\n",
    ]
    return "\n".join(lines)


def _label_directions(drawing: Drawing, points: Floats) -> Floats:
    """Leaves' labels lead on the way that the tree grows. The others lead away from their children."""
    steps = points[drawing.edges[:, 1]] - points[drawing.edges[:, 0]]
    is_leaf = np.array([[not below] for below in drawing.children])
    for axis in np.array([(1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0)]):
        if (steps @ axis > 0).all():
            return np.where(is_leaf, axis, -axis)
    outward = points - points[drawing.root]
    distances = np.hypot(*outward.T)
    ring_radii = distances[np.unique(drawing.depths, return_index=True)[1]]
    if not np.allclose(distances, ring_radii[drawing.depths]):
        outward = points - points[drawing.parents]
    lengths = np.hypot(*outward.T)[:, None]
    rightward = np.bincount(drawing.edges[:, 0], steps[:, 0], len(points))[:, None] > ROUNDING
    level = np.where(rightward, (-1.0, 0.0), (1.0, 0.0))
    return np.divide(outward, lengths, out=level, where=is_leaf & (lengths > 0))


def _size(drawing: Drawing, points: Floats) -> float:
    leaves = [vertex for vertex in drawing.preorder.tolist() if not drawing.children[vertex]]
    if len(leaves) < 2:
        return LEAST_SIZE
    spacing = float(np.quantile(np.hypot(*np.diff(points[leaves], axis=0).T), 0.25))
    most = min(MOST_SIZE, 3 * LINE_HEIGHT * len(leaves))
    return max(LEAST_SIZE, LINE_HEIGHT / max(spacing, LINE_HEIGHT / most))


def _label(text: str, x: str, y: str, across: float, down: float) -> str:
    """Text leading away from a vertex, never upside down."""
    sign = -1 if (across, down) < (0, 0) else 1
    angle = math.degrees(math.atan2(sign * down, sign * across))
    anchor = ' text-anchor="end"' if sign < 0 else ""
    return (
        f'<text transform="translate({x} {y}) rotate({angle:.1f})" '
        f'x="{sign * LABEL_OFFSET:g}" y="{FONT_SIZE / 3:g}"{anchor}>{escaped(text)}</text>'
    )
