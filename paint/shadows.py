"""The shadow on the floor: sharp under what lies on it, and soft under what flies."""

from typing import Any

import numpy as np
import skia

from ..core.arrays import Floats
from ..core.film.camera.projection import axes_of
from ..core.film.film import Solids
from ..core.film.themes import SUN_ROTATION, Theme
from .shapes import SMOOTHLY
from .tubes import draw_strokes, roundness
from .viewport import Viewport, surface_on

TOWARD_SUN = axes_of(SUN_ROTATION[:2])[2]
# A shadow is drawn small, blurred, and enlarged. This is the small picture's shorter side, in pixels.
SIDE = 300
# How many more times the soft shadow is blurred than the sharp one.
SOFT_PASSES = 6
# As parts of the picture's shorter side: from these heights on, a line's shadow is whole, and all soft.
LIFTED, FLYING = 0.015, 0.16
COLOR, DEPTH = (16, 22, 40), 0.55


def draw_shadow(
    canvas: Any, solids: Solids, plates: Floats, floor: float, viewport: Viewport, theme: Theme
) -> None:
    """`plates` has a row of x, y, z, width, height and opacity for each card."""
    across = plates[:, None, 3:4] * np.array([(-0.5, 0, 0), (0.5, 0, 0)])
    wide = solids.balls[:, None] + solids.ball_radii[:, None, None] * np.array([(-0.8, 0, 0), (0.8, 0, 0)])
    tubes = np.concatenate([solids.tubes, wide, plates[:, None, :3] + across])
    radii = np.concatenate([solids.tube_radii, 0.9 * solids.ball_radii, plates[:, 4] / 2])
    heights = tubes[:, :, 2:] - floor
    lines, scales = viewport.project(tubes - heights * TOWARD_SUN / TOWARD_SUN[2])
    shorter, scales = min(viewport.width, viewport.height), scales.mean(axis=1)
    lifts = (heights.mean(axis=(1, 2)) - heights.min(initial=np.inf)) * scales / shorter
    # A flat line on the floor casts none, so that a figure is as clean as in print.
    strengths = np.maximum(roundness(2 * radii * scales, viewport), np.minimum(lifts / LIFTED, 1))
    # The shadow of a card that fades would show through it.
    strengths[len(strengths) - len(plates) :] *= plates[:, 5] ** 4
    softness = np.minimum(lifts / FLYING, 1)
    if not strengths.any():
        return

    zoom = min(SIDE / shorter, 1.0)
    shape = int(np.ceil(viewport.height * zoom)), int(np.ceil(viewport.width * zoom))
    small, widths = zoom * lines.reshape(-1, 4), 2 * zoom * radii * scales
    sharp, soft = (_mask(shape, small, widths, strengths * part) for part in (1 - softness, softness))
    both = _blurred(np.minimum(sharp + _blurred(soft, SOFT_PASSES), 255), 1)
    shades = np.linspace(0, DEPTH * theme.sun, 256)[:, None] * (*COLOR[::-1], 255)
    pixels = np.rint(shades).astype(np.uint8).view(np.uint32).take(both).view(np.uint8).reshape(*shape, 4)
    image = skia.Image.fromarray(pixels, skia.kBGRA_8888_ColorType, skia.kPremul_AlphaType, copy=False)
    margin = (SOFT_PASSES + 2) / zoom + float((radii * scales).max())
    canvas.save()
    canvas.clipRect(skia.Rect(*(lines.min(axis=(0, 1)) - margin), *(lines.max(axis=(0, 1)) + margin)))
    canvas.drawImageRect(image, skia.Rect(shape[1] / zoom, shape[0] / zoom), SMOOTHLY)
    canvas.restore()


def _mask(shape: tuple[int, int], lines: Floats, widths: Floats, strengths: Floats) -> Any:
    """How much of each pixel some lines cover, from 0 to 255."""
    pixels = np.zeros((*shape, 4), np.uint8)
    alphas = np.rint(255 * strengths).astype(np.int64)
    strokes = zip(*(column[alphas > 2].tolist() for column in (*lines.T, widths, alphas << 24)), strict=True)
    draw_strokes(surface_on(pixels).getCanvas(), skia.Paint(AntiAlias=True), strokes)
    return pixels[..., 3].astype(np.uint16)


def _blurred(mask: Any, passes: int) -> Any:
    """A binomial blur, which is ten times as quick as Skia's Gaussian one."""
    if not mask.any():
        return mask
    mask = np.pad(mask, passes)
    for _ in range(passes):
        mask = mask[:-2] + 2 * mask[1:-1] + mask[2:]
        mask = mask[:, :-2] + 2 * mask[:, 1:-1] + mask[:, 2:] + 8 >> 4
    return mask
