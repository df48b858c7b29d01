"""What stands still in front of the picture: the title, the trees' names, captions and the legend.

Their coordinates are in picture heights from the picture's center, with y upward.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..morph import Morph
from ..typesetting import clipped, text_width, wrapped
from .colors.data import Legend
from .footage import Footage
from .graphics import CENTER, LEFT, RIGHT, Box, Graphic, Text, text_line
from .settings import Look
from .themes import Theme
from .tracks import Track

# As parts of the picture's shorter side: three font sizes, and the space along the picture's edges.
TITLE, CAPTION, LEGEND, RIM = 0.046, 0.032, 0.025, 0.03
# In font sizes: a line, a swatch, a ramp, the space after a swatch, and that between two entries.
LINE, SWATCH, RAMP, SMALL_GAP, GAP = 1.4, 0.9, 8.0, 0.4, 1.2
LONGEST_ENTRY = 16.0
# The part of the picture's shorter side that a column of names usually takes.
NAMES = 0.3
MOST_LINES = 3
# The part of a leg in which one caption gives way to the next.
FADE = 0.08


class Insets(NamedTuple):
    """Those of one clip."""

    graphics: tuple[Graphic, ...]
    # Rows of (graphics,).
    opacities: Track


class Words(NamedTuple):
    """What the insets say, for a back end that lays them out itself."""

    # One for each tree, and one for each leg. Any may be empty.
    names: Sequence[str]
    captions: Sequence[str]
    legends: Sequence[Legend]


class Overlay:
    """Lays out the insets of a whole film, so that the tree has the same room throughout."""

    def __init__(
        self, legs: Sequence[Morph], legends: Sequence[Legend], look: Look, theme: Theme, aspect: float
    ) -> None:
        self._theme, self._unit = theme, min(aspect, 1.0)
        self._width = aspect - 2 * RIM * self._unit
        names = _tree_names(legs, look)
        captions = [look.captions[0] if len(look.captions) == 1 else leg.summary for leg in legs]
        self.words = Words(names, captions, legends)

        top = 0.5 - RIM * self._unit
        size, name_size = TITLE * self._unit, (CAPTION if look.title else TITLE) * self._unit
        title = self._lines(look.title, top, size, LEFT, bold=True)
        top -= LINE * size * len(title)
        self._names = [self._lines(name, top, name_size, LEFT, bold=not look.title) for name in names]
        top -= LINE * name_size * max(map(len, self._names))

        foot, size = RIM * self._unit - 0.5, CAPTION * self._unit
        entries = [entry for legend in legends for entry in self._entries(legend)]
        longest = size * max(map(text_width, captions))
        together = longest + LEGEND * self._unit * sum(width + GAP for width, _ in entries) + GAP * size
        if entries and longest and together <= self._width:
            # They share a row, which leaves more to the tree.
            bottom = foot + LINE * size
            legend, _ = self._legend(entries, foot + LINE * (size - LEGEND * self._unit) / 2, RIGHT)
            self._captions = [self._lines(text, bottom, size, LEFT) for text in captions]
        else:
            legend, bottom = self._legend(entries, foot, CENTER)
            bottom += (
                LINE * size * max(len(wrapped(text, self._width / size, MOST_LINES)) for text in captions)
            )
            self._captions = [self._lines(text, bottom, size, CENTER) for text in captions]
        self._fixed: Graphic = (*title, *legend)
        # The parts of the picture's height that are taken, at its top and at its bottom.
        self.margins = (
            (0.5 - top) * (bool(title) or any(self._names)),
            (bottom + 0.5) * (bool(legend) or any(captions)),
        )

    def at_start(self) -> Graphic:
        return (*self._fixed, *self._names[0], *self._captions[0])

    def insets(self, footage: Footage, first_leg: int) -> Insets:
        """A tree's name changes in the middle of a leg, and a leg's caption at its start."""
        rows: list[tuple[float, list[Graphic]]] = []
        for leg, span in enumerate(footage.spans, first_leg):
            start, end = footage.key_frames[list(span)]
            earlier, caption = self._captions[max(leg - 1, 0)], self._captions[leg]
            before, after = self._names[leg : leg + 2]
            for part, shown in (
                (0.0, [before, earlier]),
                (FADE, [before, caption * (caption == earlier)]),
                (2 * FADE, [before, caption]),
                (0.5 - FADE, [before, caption]),
                (0.5, [after * (before == after), caption]),
                (0.5 + FADE, [after, caption]),
                (1.0, [after, caption]),
            ):
                rows.append((footage.progress_at(start + part * (end - start)), [self._fixed, *shown]))
        graphics = tuple(dict.fromkeys(graphic for _, shown in rows for graphic in shown if graphic))
        opacities = np.array(
            [[graphic in shown for graphic in graphics] for _, shown in rows], dtype=np.float64
        )
        return Insets(graphics, Track.of([stop for stop, _ in rows], opacities))

    def _lines(self, text: str, top: float, size: float, align: float, *, bold: bool = False) -> Graphic:
        x, ink = (align - 0.5) * self._width, tuple(self._theme.ink)
        return tuple(
            text_line(line, x, top - (row + 0.5) * LINE * size, size, align, ink, bold=bold)
            for row, line in enumerate(wrapped(text, self._width / size, MOST_LINES, bold=bold))
        )

    def _legend(
        self, entries: Sequence[tuple[float, Graphic]], bottom: float, align: float
    ) -> tuple[Graphic, float]:
        """The entries in rows above `bottom`, and the height that they reach."""
        size = LEGEND * self._unit
        rows: list[list[tuple[float, Graphic]]] = []
        for entry in entries:
            if not rows or sum(width + GAP for width, _ in rows[-1]) + entry[0] > self._width / size:
                rows.append([])
            rows[-1].append(entry)
        shapes: list[Text | Box] = []
        for number, row in enumerate(reversed(rows)):
            x = (align - 0.5) * self._width / size + align * (GAP - sum(width + GAP for width, _ in row))
            y = bottom + (number + 0.5) * LINE * size
            for width, graphic in row:
                shapes += [_placed(shape, x, y, size) for shape in graphic]
                x += width + GAP
        return tuple(shapes), bottom + len(rows) * LINE * size

    def _entries(self, legend: Legend) -> list[tuple[float, Graphic]]:
        """Each entry's width, and its graphic from x = 0, in font sizes."""
        ink = tuple(self._theme.soft_ink)
        texts = [clipped(" ".join(text.split()), LONGEST_ENTRY) for text in legend.texts]
        title = clipped(" ".join(legend.title.split()), 1.5 * LONGEST_ENTRY, bold=True)
        entries: list[tuple[float, Graphic]] = []
        if title:
            entries.append((text_width(title, bold=True), (text_line(title, 0, 0, 1, LEFT, ink, bold=True),)))
        if legend.is_ramp:
            left, step = text_width(texts[0]) + SMALL_GAP, RAMP / len(legend.colors)
            # Each reaches under the next, so that no seam shows.
            ramp = (
                Box(left + (at * step + RAMP) / 2, 0, RAMP - at * step, SWATCH, 0, tuple(color))
                for at, color in enumerate(legend.colors)
            )
            low = text_line(texts[0], left - SMALL_GAP, 0, 1, RIGHT, ink)
            high = text_line(texts[1], left + RAMP + SMALL_GAP, 0, 1, LEFT, ink)
            return [*entries, (high.x + high.width, (low, *ramp, high))]
        for text, color, part in zip(texts, legend.colors, legend.sizes or [1.0] * len(texts), strict=True):
            dot = Box(SWATCH / 2, 0, SWATCH * part, SWATCH * part, SWATCH * part / 2, tuple(color))
            line = text_line(text, SWATCH + SMALL_GAP, 0, 1, LEFT, ink)
            entries.append((line.x + line.width, (dot, line)))
        return entries


def free_height(aspect: float, look: Look, *, several_trees: bool) -> float:
    """The part of a picture's height that the insets will probably leave, for what is decided before them."""
    has_names, has_caption = several_trees or len(look.captions) > 1, several_trees or len(look.captions) == 1
    top = TITLE * bool(look.title or has_names) + CAPTION * bool(look.title and has_names)
    rows = CAPTION * has_caption, LEGEND * bool(several_trees or look.color_by or look.size_by)
    bottom = max(rows) if aspect > 1 else sum(rows)
    return 1 - min(aspect, 1.0) * sum(RIM + LINE * lines for lines in (top, bottom) if lines)


def free_aspect(aspect: float, look: Look, *, several_trees: bool, names_beside: bool = False) -> float:
    """The shape for a layout to take, if it is to fill a picture."""
    width = aspect - NAMES * min(aspect, 1.0) * (names_beside and look.labels != "none")
    return width / free_height(aspect, look, several_trees=several_trees)


def _tree_names(legs: Sequence[Morph], look: Look) -> list[str]:
    """What each tree is called on the screen. One tree in two drawings needs no name."""
    if len(look.captions) > 1:
        if len(look.captions) != len(legs) + 1:
            raise InputError(
                f"There are {len(look.captions)} captions and {len(legs) + 1} trees. Give --caption once for "
                "the whole film, or once for each tree."
            )
        return list(look.captions)
    is_one_tree = len(legs) == 1 and legs[0].present is None and not legs[0].summary
    names = [legs[0].source.name, *(leg.target.name for leg in legs)]
    return [""] * len(names) if is_one_tree or len(set(names)) == 1 else names


def _placed(shape: Text | Box, x: float, y: float, size: float) -> Text | Box:
    """A shape in font sizes, moved right by `x` of them and put at the height `y`."""
    moved = shape._replace(x=(shape.x + x) * size, y=y, width=shape.width * size)
    if isinstance(moved, Text):
        return moved._replace(size=size)
    return moved._replace(height=moved.height * size, corner=moved.corner * size)
