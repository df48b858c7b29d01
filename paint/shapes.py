"""Drawing the film's graphics: labels, cards and insets."""

import math
from functools import lru_cache
from typing import Any

import skia

from ..core.film.graphics import BASELINE, Box, Color, Graphic, Text
from .fonts import Fonts
from .viewport import packed_linear

# Text is set at least this much larger than it is shown, in steps of half an octave, and reduced. So it is as
# smooth at any angle and place, and does not jitter as it moves.
OVERSAMPLING, LARGEST_SPRITE = 1.45, 512.0
# In pixels. Smaller text would be only a smudge.
SMALLEST_TEXT = 1.5
SMOOTHLY = skia.SamplingOptions(skia.FilterMode.kLinear)

_packed = lru_cache(4096)(packed_linear)


def draw_graphic(
    canvas: Any,
    fonts: Fonts,
    graphic: Graphic,
    place: tuple[float, float, float, float],
    tint: Color,
    opacity: float,
    *,
    halo: bool = False,
) -> None:
    """`place` is the graphic's origin in pixels, its angle, and the pixels for one of its units."""
    x, y, angle, scale = place
    canvas.save()
    canvas.translate(x, y)
    canvas.rotate(-math.degrees(angle))
    canvas.scale(scale, scale)
    boxes = [shape for shape in graphic if isinstance(shape, Box)]
    if opacity < 1 and len(boxes) > 1:
        # Shapes that lie over each other fade as one.
        bounds = skia.Rect.MakeEmpty()
        for shape in graphic:
            bounds.join(_rectangle(shape) if isinstance(shape, Box) else _line_bounds(shape))
        canvas.saveLayerAlpha(bounds.makeOutset(2 / scale, 2 / scale), round(255 * opacity))
        canvas.save()
        opacity, layers = 1.0, 3
    else:
        layers = 1
    for shape in graphic:
        color = _packed(shape.color or tint)
        if isinstance(shape, Box):
            paint = skia.Paint(AntiAlias=True, Color=color)
            paint.setAlphaf(opacity)
            canvas.drawRoundRect(_rectangle(shape), shape.corner, shape.corner, paint)
        elif shape.size * scale >= SMALLEST_TEXT:
            for is_halo in (True, False) if halo else (False,):
                _draw_text(
                    canvas, fonts, shape, scale, skia.ColorBLACK if is_halo else color, opacity, is_halo
                )
    canvas.restoreToCount(canvas.getSaveCount() - layers)


def _draw_text(
    canvas: Any, fonts: Fonts, text: Text, scale: float, color: int, opacity: float, is_halo: bool
) -> None:
    size = min(2 ** (math.ceil(2 * math.log2(text.size * scale * OVERSAMPLING)) / 2), LARGEST_SPRITE)
    sprite = fonts.sprite(text.text, text.bold, size, color, is_halo)
    down = text.size / size
    across = min(down, text.width / sprite.width) if sprite.width else down
    left = text.x - (text.align * sprite.width + sprite.left) * across
    top = BASELINE * text.size - text.y - sprite.baseline * down
    paint = skia.Paint(Alphaf=opacity)
    if is_halo:
        paint.setBlendMode(skia.BlendMode.kDstOut)
    where = skia.Rect.MakeXYWH(left, top, sprite.image.width() * across, sprite.image.height() * down)
    canvas.drawImageRect(sprite.image, where, SMOOTHLY, paint)


def _rectangle(box: Box) -> Any:
    return skia.Rect.MakeXYWH(box.x - box.width / 2, -box.y - box.height / 2, box.width, box.height)


def _line_bounds(text: Text) -> Any:
    return skia.Rect.MakeXYWH(
        text.x - text.align * text.width, -text.y - text.size, text.width, 2 * text.size
    )
