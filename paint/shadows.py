"""The shadow on the floor: sharp under what lies on it, and soft under what flies."""

from typing import Any

import numpy as np
import skia

from ..core.arrays import Floats
from ..core.film.camera.projection import axes_of
from ..core.film.film import Solids
from ..core.film.themes import SUN_ROTATION, Theme
from .shapes import SMOOTHLY
from .tubes import draw_lines, roundness
from .viewport import Viewport

TOWARD_SUN = axes_of(SUN_ROTATION[:2])[2]
# A shadow is drawn small, blurred, and enlarged. This is the small picture's shorter side, in pixels.
SIDE = 300
# The blur of the sharp and of the soft shadow, in those pixels.
BLURS = (0.7, 1.9)
# As parts of the picture's shorter side: the heights at which a line casts its whole shadow, and only a
# soft one.
LIFTED, FLYING = 0.015, 0.16
COLOR, DEPTH = skia.ColorSetRGB(16, 22, 40), 0.55


def draw_shadow(
    canvas: Any, solids: Solids, plates: Floats, floor: float, viewport: Viewport, theme: Theme
) -> None:
    """Draw it behind what is on the canvas. `plates` has a row of x, y, z, width and height for each card."""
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
    softness = np.minimum(lifts / FLYING, 1)

    zoom = min(SIDE / shorter, 1.0)
    size = int(np.ceil(viewport.width * zoom)), int(np.ceil(viewport.height * zoom))
    blurred, drawn = skia.Surface(*size), skia.Surface(*size)
    for weights, blur in zip((strengths * (1 - softness), strengths * softness), BLURS, strict=True):
        alphas = np.rint(255 * weights).astype(np.int64)
        shown = alphas > 2
        if shown.any():
            drawn.getCanvas().clear(skia.ColorTRANSPARENT)
            colors = (alphas[shown] << 24 | COLOR & 0xFFFFFF).tolist()
            widths = 2 * zoom * (radii * scales)[shown]
            draw_lines(drawn.getCanvas(), skia.Paint(AntiAlias=True), zoom * lines[shown], widths, colors)
            paint = skia.Paint(ImageFilter=skia.ImageFilters.Blur(blur, blur))
            blurred.getCanvas().drawImage(drawn.makeImageSnapshot(), 0, 0, paint=paint)
    if strengths.any():
        margin = 4 * BLURS[1] / zoom + float((radii * scales).max())
        low, high = lines.min(axis=(0, 1)) - margin, lines.max(axis=(0, 1)) + margin
        canvas.save()
        canvas.clipRect(skia.Rect(*low, *high))
        behind = skia.Paint(BlendMode=skia.BlendMode.kDstOver, Alphaf=DEPTH * theme.sun)
        canvas.drawImageRect(
            blurred.makeImageSnapshot(), skia.Rect(size[0] / zoom, size[1] / zoom), SMOOTHLY, behind
        )
        canvas.restore()
