"""Tubes and balls, drawn so that the one in front reads as in front.

The camera is above the tree, so of two points on one line of sight the higher is the nearer. The tubes are
cut into level slabs, drawn from the floor up: the painter's algorithm, with no long tube out of order.
Each slab first wipes a halo round itself, but out of the slabs two below and lower, so that tubes which
really meet are not parted.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import skia

from ..core.arrays import Flags, Floats, Indices, places_within
from ..core.film.colors import srgb
from ..core.film.film import Solids
from .bars import uncovered
from .viewport import Viewport, packed

# A slab is at least this many radii thick. There are no more slabs than this, nor cuts than that.
SLAB_RADII, MOST_SLABS, MOST_CUTS = 2.0, 32, 6000
# Toward the light, on the canvas.
LIGHT = np.array([-0.62, -0.78])
# From a tube's rim to its highlight: the part of its width, and how much darker or lighter it is there.
PROFILE = np.array([(1.0, -0.3), (0.8, -0.1), (0.55, 0.04), (0.3, 0.18), (0.14, 0.3)])
# As parts of the picture's shorter side: a line this thin is flat, as in print, and one that wide round.
FLAT_WIDTH, ROUND_WIDTH = 1 / 300, 1 / 150
# In pixels: the width for each coat of shading, the thinnest line, and the least that needs a round end.
COAT, THINNEST, ROUNDED = 1.5, 0.7, 1.5
# A halo is this many widths wide on each side, and this many pixels more.
HALO_WIDTHS, HALO_PIXELS = 0.35, 0.7

# Something that is drawn among the tubes, and its height.
Extra = tuple[float, Callable[[], None]]
Rows = list[tuple[Any, ...]]


class Pieces(NamedTuple):
    """Parts of tubes, each in one slab."""

    slabs: Indices
    # (pieces, 2, 2), in pixels.
    lines: Floats
    widths: Floats
    # (pieces, 4), in sRGB.
    colors: Floats
    # (pieces, 2): whether an end is a cut, and not the tube's own.
    is_cut: Flags


def roundness(widths: Floats, viewport: Viewport) -> Floats:
    """From 0 for a flat line to 1 for a tube, by the width in pixels."""
    parts = widths / min(viewport.width, viewport.height)
    return ((parts - FLAT_WIDTH) / (ROUND_WIDTH - FLAT_WIDTH)).clip(0, 1)


def draw_solids(canvas: Any, solids: Solids, viewport: Viewport, extras: Sequence[Extra]) -> None:
    heights = np.concatenate([solids.tubes[:, :, 2].ravel(), solids.balls[:, 2], [z for z, _ in extras]])
    if not len(heights):
        return
    rises = np.abs(np.diff(solids.tubes[:, :, 2])).sum()
    widest = solids.tube_radii.max(initial=0)
    thickness = max(SLAB_RADII * widest, np.ptp(heights) / MOST_SLABS, rises / MOST_CUTS) or 1.0
    floor = heights.min()

    def slab_of(heights: Floats) -> Indices:
        return ((heights - floor) / thickness).astype(np.intp)

    pieces = _cut(solids, (solids.tubes[:, :, 2] - floor) / thickness, viewport)
    # A ball belongs with its top, so that it hides the ends of its own tubes.
    ball_slabs = slab_of(solids.balls[:, 2] + 0.7 * solids.ball_radii)
    extra_slabs = slab_of(np.array([z for z, _ in extras]) + thickness)
    count = 1 + max(slabs.max(initial=0) for slabs in (pieces.slabs, ball_slabs, extra_slabs))
    centers, scales = viewport.project(solids.balls)
    balls = np.column_stack([centers, solids.ball_radii * scales])
    ball_colors = packed(srgb(solids.ball_colors))
    halos, coats = _halos(pieces, count), _coats(pieces, viewport, count)
    wipe, paint = skia.Paint(AntiAlias=True, BlendMode=skia.BlendMode.kDstOut), skia.Paint(AntiAlias=True)
    ball_rows = _by_slab(ball_slabs, count, *balls.T, ball_colors)
    extra_rows = _by_slab(extra_slabs, count, np.array([z for z, _ in extras]), np.arange(len(extras)))
    for slab in range(count):
        if 0 < slab < count - 1:
            draw_strokes(canvas, wipe, halos[slab + 1])
        for strokes, dots in coats:
            draw_strokes(canvas, paint, strokes[slab])
            for x, y, radius, color in dots[slab]:
                paint.setColor(color)
                canvas.drawCircle(x, y, radius, paint)
        _draw_balls(canvas, ball_rows[slab])
        for _, index in sorted(extra_rows[slab]):
            extras[index][1]()


def _by_slab(slabs: Indices, count: int, *columns: Any) -> list[Rows]:
    """The rows of a table in each slab, as Python's own numbers, which Skia takes fastest."""
    order = np.argsort(slabs, kind="stable")
    rows = list(zip(*(column[order].tolist() for column in columns), strict=True))
    return [rows[start:stop] for start, stop in pairwise(np.searchsorted(slabs[order], range(count + 1)))]


def _cut(solids: Solids, levels: Floats, viewport: Viewport) -> Pieces:
    """Cut each tube where its level, which is given for both its ends, passes a whole number."""
    upward = np.argsort(levels, axis=1, kind="stable")
    levels, tubes = (
        np.take_along_axis(levels, upward, 1),
        np.take_along_axis(solids.tubes, upward[..., None], 1),
    )
    lowest, highest = levels.astype(np.intp).T
    tube = np.arange(len(tubes)).repeat(highest - lowest + 1)
    slabs = lowest[tube] + places_within(highest - lowest + 1)
    is_cut = np.column_stack([slabs > lowest[tube], slabs < highest[tube]])
    rises = np.maximum(levels[tube, 1:] - levels[tube, :1], 1e-30)
    parts = np.where(is_cut, (slabs[:, None] + (0, 1) - levels[tube, :1]) / rises, (0.0, 1.0))
    lines, scales = viewport.project(tubes[tube, :1] + parts[..., None] * np.diff(tubes[tube], axis=1))
    widths = np.maximum(solids.tube_radii[tube] * scales.sum(axis=1), THINNEST)
    colors = srgb(solids.tube_colors)[tube]
    lines, is_left = uncovered(
        lines, np.column_stack([slabs, packed(colors), np.rint(4 * widths).astype(np.intp)])
    )
    return Pieces._make(part[is_left] for part in (slabs, lines, widths, colors, is_cut))


def _halos(pieces: Pieces, count: int) -> list[Rows]:
    # Round lines of one pixel, halos would wipe out more of a dense tree than they show.
    shown = pieces.widths > 1
    widths = pieces.widths[shown] * (1 + 2 * HALO_WIDTHS) + 2 * HALO_PIXELS
    lines = _lengthened(pieces, 0.5)[shown].reshape(-1, 4)
    return _by_slab(pieces.slabs[shown], count, *lines.T, widths, np.full(len(widths), skia.ColorBLACK))


def _coats(pieces: Pieces, viewport: Viewport, count: int) -> list[tuple[list[Rows], list[Rows]]]:
    """The strokes and round ends of coat upon coat, each narrower, lighter and nearer to the light."""
    relief = roundness(pieces.widths, viewport)
    wanted = int(np.clip(pieces.widths.max() / COAT + 0.5, 2, 2 * len(PROFILE))) if relief.any() else 1
    piece, end = np.nonzero(~pieces.is_cut & (pieces.widths[:, None] > ROUNDED))
    # Tubes that meet share one round end.
    firsts = np.sort(np.unique(pieces.lines[piece, end] @ (1, 1j), return_index=True)[1])
    piece, end = piece[firsts], end[firsts]
    coats = []
    for coat in range(wanted):
        place = coat / max(wanted - 1, 2.5) * (len(PROFILE) - 1)
        part, light = (np.interp(place, np.arange(len(PROFILE)), column) for column in PROFILE.T)
        lit = pieces.colors + relief[:, None] * light * (1 - pieces.colors if light > 0 else pieces.colors)
        lit[:, 3] = pieces.colors[:, 3]
        colors, widths = packed(lit), part * pieces.widths
        shift = (pieces.widths - widths)[:, None] * 0.3
        lines = _lengthened(pieces, shift + 0.5 * (coat + 1)) + (shift * LIGHT)[:, None]
        strokes = _by_slab(pieces.slabs, count, *lines.reshape(-1, 4).T, widths, colors)
        dots = _by_slab(pieces.slabs[piece], count, *lines[piece, end].T, widths[piece] / 2, colors[piece])
        coats.append((strokes, dots))
    return coats


def _lengthened(pieces: Pieces, pixels: Floats | float) -> Floats:
    """The lines, reaching over their cuts so that no seam shows."""
    spans = np.diff(pieces.lines, axis=1)
    ahead = spans / np.maximum(np.linalg.norm(spans, axis=2, keepdims=True), 1e-9)
    lines: Floats = pieces.lines + (pieces.is_cut * pixels * (-1, 1))[..., None] * ahead
    return lines


def draw_strokes(canvas: Any, paint: Any, strokes: Iterable[tuple[Any, ...]]) -> None:
    """Each is the x and y of both its ends, its width and its color."""
    set_color, set_width, draw = paint.setColor, paint.setStrokeWidth, canvas.drawLine
    for x, y, to_x, to_y, width, color in strokes:
        set_color(color)
        set_width(width)
        draw(x, y, to_x, to_y, paint)


def _draw_balls(canvas: Any, balls: Rows) -> None:
    flat = skia.Paint(AntiAlias=True)
    for x, y, radius, color in balls:
        if radius < 2 * COAT:
            flat.setColor(color)
            canvas.drawCircle(x, y, radius, flat)
            continue
        canvas.save()
        canvas.translate(x, y)
        canvas.scale(radius, radius)
        canvas.drawCircle(0, 0, 1, _ball_paint(color))
        canvas.restore()


@lru_cache(1024)
def _ball_paint(color: int) -> Any:
    """For a ball of radius 1."""
    own = np.array(list(color.to_bytes(4)))[[1, 2, 3, 0]] / 255
    lit = own + np.array([[0.55], [0.14], [0.0], [0.0]]) * (1 - own)
    lit[3, :3] *= 0.62
    return skia.Paint(
        AntiAlias=True,
        Shader=skia.GradientShader.MakeRadial(
            tuple(0.42 * LIGHT), 1.42, packed(lit).tolist(), [0, 0.25, 0.55, 1]
        ),
    )
