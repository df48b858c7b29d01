"""One frame of a film.

The tree has a layer of its own, so that a halo can wipe it and leave the shadow.
"""

from functools import partial

import numpy as np
import skia

from ..core.film.film import Film, Moment
from ..core.film.labels.values import CARD, NAME
from .fonts import Fonts
from .shadows import draw_shadow
from .shapes import draw_graphic
from .tubes import Extra, draw_solids
from .viewport import Viewport, packed_linear, surface_on

FAINTEST = 1 / 255


class Painter:
    def __init__(
        self, film: Film, size: tuple[int, int], *, transparent: bool = False, system_fonts: bool = True
    ) -> None:
        self.film, self.size, self.transparent = film, size, transparent
        self.fonts = Fonts(film.look.font, system_fonts=system_fonts)
        self._pixels = np.zeros((size[1], size[0], 4), np.uint8)
        self._picture, self._tree = surface_on(self._pixels), skia.Surface(*size)
        self.canvas = self._tree.getCanvas()

    def paint(self, frame: float) -> None:
        film, canvas, moment = self.film, self.canvas, self.film.at(frame)
        viewport = Viewport(moment.camera, *self.size)
        solids = moment.clip.solids_at(moment.progress, film.look)
        cards, others, plates = self._labels(moment, viewport)
        canvas.clear(skia.ColorTRANSPARENT)
        draw_solids(canvas, solids, viewport, cards)
        for _, draw in others:
            draw()
        insets, middle = moment.clip.insets, (viewport.width / 2, viewport.height / 2, 0.0, viewport.height)
        for graphic, opacity in zip(
            insets.graphics, insets.opacities.at(moment.progress).tolist(), strict=True
        ):
            if opacity > FAINTEST:
                draw_graphic(canvas, self.fonts, graphic, middle, tuple(film.theme.ink), opacity)
        floor = self._picture.getCanvas()
        floor.clear(skia.ColorTRANSPARENT if self.transparent else packed_linear(film.theme.floor))
        draw_shadow(floor, solids, plates, film.shot.floor, viewport, film.theme)
        self._tree.draw(floor, 0, 0)

    def pixels(self) -> bytes:
        """Rows of blue, green, red and alpha, not premultiplied."""
        if not self.transparent:
            return self._pixels.tobytes()
        colors, alpha = skia.kBGRA_8888_ColorType, skia.kUnpremul_AlphaType
        return bytes(self._picture.toarray(colorType=colors, alphaType=alpha).data)

    def png(self) -> bytes:
        alpha = skia.kPremul_AlphaType if self.transparent else skia.kOpaque_AlphaType
        return bytes(skia.Image.fromarray(self._pixels, skia.kBGRA_8888_ColorType, alpha).encodeToData())

    def _labels(self, moment: Moment, viewport: Viewport) -> tuple[list[Extra], list[Extra], np.ndarray]:
        """The cards, which lie among the tubes, the other labels, and the cards as plates."""
        labels, progress = moment.clip.labels, moment.progress
        anchors = labels.anchors(moment.clip.footage.positions_at(progress))
        places, scales = viewport.project(anchors)
        poses, tints, opacities = (
            track.at(progress) for track in (labels.poses, labels.tints, labels.opacities)
        )
        zoom = float(labels.zoom.at(progress))
        centers = places + zoom * scales[:, None] * poses[:, :2] * (1, -1)
        cards: list[Extra] = []
        others: list[Extra] = []
        plates = []
        for index in np.flatnonzero(opacities > FAINTEST).tolist():
            size, kind = zoom * poses[index, 3], labels.kinds[index]
            place = (*centers[index], poses[index, 2], size * scales[index])
            arguments = labels.graphics[index], place, tuple(tints[index]), float(opacities[index])
            draw = partial(draw_graphic, self.canvas, self.fonts, *arguments, halo=kind == NAME)
            (cards if kind == CARD else others).append((float(anchors[index, 2]), draw))
            if kind == CARD:
                plates.append([*anchors[index], *(2 * size * labels.halves[index]), opacities[index]])
        return cards, others, np.array(plates).reshape(-1, 6)
