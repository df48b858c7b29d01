"""A clip's labels and insets, as the tracks that the Labels nodes read."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ....core.film.film import Clip, Film
from ....core.film.graphics import BASELINE, Box, Graphic, Text
from ....core.film.labels.values import CARD, NAME
from ....core.film.tracks import Track
from ..look.table import Column, constant, side_by_side

# How far each box lifts what follows it: in font sizes for a label, and in picture heights for an inset.
LABEL_LAYER, INSET_LAYER = 0.04, 2e-4
# Labels stand this many radii above their anchors. Some lie a little higher, so that two never share a plane.
LIFT, SHEETS = 1.1, 7

# The part of the light that a card keeps off the floor.
CARD_SHADOW = 0.5

# For a shape: the number of its piece, and that piece's width and scale at a font size of 1.
Finder = Callable[[Text | Box], tuple[int, float, float]]


def label_tracks(clip: Clip, film: Film, find: Finder) -> dict[Column, Track]:
    labels, insets, ink = clip.labels, clip.insets, film.theme.ink
    kinds = np.array(labels.kinds, dtype=str)
    rows = [leg + side for leg in range(len(clip.footage.legs)) for side in (0, 1)]
    steady = Track.of(np.ravel(clip.footage.spans), labels.resting[rows])
    tints = np.concatenate(
        [labels.tints.values[..., :3], _differs(labels.tints.values, ink)[..., None]], axis=2
    )
    reach = max(clip.radius, film.look.thickness * clip.surfaces.branch_radii.values.max(initial=0))
    zooms = [[(zoom, film.look.label_size, LIFT * reach)] for zoom in labels.zoom.values.tolist()]
    eye = film.shot.locations[0]
    tracks = {
        Column.POSES: labels.poses,
        Column.TINTS: labels.tints._replace(values=tints),
        Column.OPACITIES: side_by_side(labels.opacities, steady),
        Column.ANCHORS: constant(labels.places, labels.points),
        Column.BOUNDS: constant(labels.halves, kinds == NAME, CARD_SHADOW * (kinds == CARD)),
        Column.ZOOM: Track(labels.zoom.stops, np.array(zooms)),
        Column.INSET_OPACITIES: side_by_side(insets.opacities),
        Column.FIRST_VIEW: constant([eye], [eye[2] / film.shot.focal]),
    }
    for first, graphics, places, layer in (
        (Column.SHAPES, labels.graphics, labels.points.tolist(), LABEL_LAYER),
        (Column.INSET_SHAPES, insets.graphics, [0] * len(insets.graphics), INSET_LAYER),
    ):
        shapes = _shapes(graphics, places, layer, ink, find)
        tracks |= {Column(first + at): constant(part) for at, part in enumerate(np.hsplit(shapes, 3))}
    return tracks


def _shapes(graphics: Sequence[Graphic], places: list[int], layer: float, ink: Any, find: Finder) -> Any:
    """A row of twelve numbers for each shape. Text is centered, and narrowed to its given width."""
    rows, tops = [], dict.fromkeys(places, 0.0)
    for number, (graphic, place) in enumerate(zip(graphics, places, strict=True)):
        # Of those at one place, the later lies wholly over the earlier, as a new card does over the old.
        height = tops[place] + layer * (number % SHEETS) / SHEETS
        for shape in graphic:
            piece, width, scale = find(shape)
            color = (
                (0.0, 0.0, 0.0, -1.0)
                if shape.color is None
                else (*shape.color[:3], _differs(shape.color, ink))
            )
            if isinstance(shape, Box):
                rows.append((shape.x, shape.y, height, number, 1.0, 1.0, piece, 1.0, *color))
                height += layer
                continue
            across = min(shape.size, shape.width / width) if width else shape.size
            x, y = shape.x + (0.5 - shape.align) * width * across, shape.y - BASELINE * shape.size
            rows.append((x, y, height, number, scale * across, scale * shape.size, piece, 0.0, *color))
        tops[place] = height + layer
    return np.array(rows, dtype=np.float64).reshape(-1, 12)


def _differs(colors: Any, ink: Any) -> Any:
    return (np.abs(np.subtract(colors, ink)) > 1e-4).any(axis=-1)
