"""The labels of each drawing of a film: names, cards, guide lines and the scale bar."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Flags, Floats, Indices
from ...drawing import Drawing, Style
from ...morph import End
from ...work import Progress, Work
from ..extent import shorter_side
from ..graphics import CENTER, LEFT, RIGHT, Box
from ..raster import segments_of
from ..settings import Look
from ..themes import Theme
from .arranging import Arrangement, Sheet
from .cards import MOST_CARDS, cards
from .names import Names, every_name, most_important, name_graphic, name_halves
from .rectangles import unit
from .rows import IN_LINE, ROUND, Rows, leaf_widths
from .scale_bar import DISTANCE, HALF_HEIGHT, scale_bar
from .values import GUIDE, NAME, Label

# Font sizes to try, as parts of the picture's shorter side. All can be read in a picture 720 high.
SIZES = (1 / 72, 1 / 59, 1 / 51, 1 / 45, 1 / 40, 1 / 34, 1 / 29, 1 / 23)
USUAL_SIZE = 1 / 55
# The picture's size and the font size depend on each other, and settle in this many rounds.
ROUNDS = 8
# Where names would take more room than this, the tree keeps its size and they shrink.
MOST_WIDENING = 1.4
# A larger size is taken while it hides no name. Past the modest one, only this part may lie over branches.
MODEST_SIZE, OVER_BRANCHES = 1 / 45, 0.08
# More names than this never all fit, so they get the usual size.
MOST_LARGE = 200
SCALE_BAR_SIZE = 1 / 44
# In font sizes: a guide line's width, and the shortest that is drawn.
GUIDE_WIDTH, SHORTEST_GUIDE = 0.05, 1.5


class Page(NamedTuple):
    """One drawing as it is shown."""

    end: End
    # With the lengths of the film's coordinates.
    style: Style
    # Of all the clip's points, (points, 3), and the segments among them that draw this tree.
    positions: Floats
    segments: Indices
    names: Names
    # The vertices that are named before all others.
    urgent: Flags
    radius: float
    # How much of the plane the picture's shorter side shows.
    side: float
    # A sheet of paper grows with its tree, so there is no limit to the number of names and cards.
    is_paper: bool = False


def shown_side(
    tree: Drawing, positions: Floats, points: Floats, names: Names, look: Look, aspect: float, free: float
) -> float:
    """How much of the plane a picture's shorter side shows, if a drawing and its leaves' names just fill it.

    `positions` are its vertices', (vertices, 2), and `points` has its bends too. They have the `free` part
    of the picture's height.
    """
    side = bare = shorter_side(points, aspect, free)
    if tree.style.card:
        return side
    rows = Rows(tree, positions, names) if tree.style.layout in IN_LINE else None
    leaves, widths = leaf_widths(tree, names)
    for _ in range(ROUNDS):
        size = min(look.label_size, 1.0) * (rows.font_size(side) if rows else USUAL_SIZE * side)
        lengths = size * widths + (rows.leads[leaves] if rows else 0.0)
        ends = positions[leaves] + lengths[:, None] * unit(tree.headings[leaves])
        side = max(side, shorter_side(np.vstack([points, ends]), aspect, free))
    return side if rows else min(side, MOST_WIDENING * bare)


def resting_labels(
    pages: Sequence[Page], look: Look, theme: Theme, *, one_size: bool
) -> Work[tuple[list[list[Label]], list[str]]]:
    """The labels of each drawing, and notes. With `one_size`, those of one layout share a font size."""
    sizes = []
    for index, page in enumerate(pages):
        yield Progress(index / len(pages) / 2, "Placing labels")
        sizes.append(math.inf if _has_cards(page) else (yield from _Lettering(page).sizing()))
    layouts = np.array([page.style.layout for page in pages])
    corners = np.array([_box(page) for page in pages])
    labels, fewest = [], (0, 0)
    for index, page in enumerate(pages):
        yield Progress(0.5 + index / len(pages) / 2, "Placing labels")
        alike = layouts == layouts[index] if one_size else np.arange(len(pages)) == index
        if page.style.card and _has_cards(page):
            labels.append(cards(page.names, *page.style.card, theme))
            continue
        own = yield from _Lettering(page).placing(look.label_size * np.array(sizes)[alike].min(), theme)
        counts = sum(label.kind == NAME for label in own), int(page.names.wanted.sum())
        fewest = max(fewest, counts, key=lambda pair: pair[1] - pair[0])
        if page.style.scale and page.style.layout in IN_LINE and look.labels != "none":
            low, high = corners[alike, 0].min(axis=0), corners[alike, 1].max(axis=0)
            size = SCALE_BAR_SIZE * page.side
            if not one_size:
                low = np.min([low, *(_reach(page, label) for label in own)], axis=0)
            if page.style.layout == ROUND:
                # A circle leaves the corners of its box free.
                low = low + np.array([-1, DISTANCE + HALF_HEIGHT]) * size
            # Rounded, so that drawings at one scale get the very same bar, and it stays between them.
            own.append(scale_bar(float(f"{page.style.scale:.9g}"), low, high, size, theme))
        labels.append(own)
    note = f"A drawing has room for {fewest[0]:,} of the {fewest[1]:,} labels. Smaller ones fit more."
    return labels, [note] * (fewest[0] < fewest[1])


def _has_cards(page: Page) -> bool:
    return page.style.card is not None and (page.is_paper or len(page.end.points) <= MOST_CARDS)


def _box(page: Page) -> Floats:
    points = segments_of(page.segments, page.positions, page.end.points[0]).reshape(-1, 3)[:, :2]
    return np.array([points.min(axis=0), points.max(axis=0)])


def _reach(page: Page, label: Label) -> Floats:
    """The lower left corner of the box round a label."""
    corner: Floats = page.positions[page.end.points[label.vertex], :2] + label.offset - label.upright_half()
    return corner


class _Lettering:
    """The names of one drawing."""

    def __init__(self, page: Page) -> None:
        self._page, tree = page, page.end.drawing
        positions = page.positions[page.end.points, :2]
        if page.is_paper:
            self._vertices = every_name(tree, page.names.wanted)
        else:
            spacing = 2 * USUAL_SIZE * page.side
            self._vertices = most_important(tree, positions, page.names.wanted, page.urgent, spacing)
        self._texts = [page.names.texts[vertex] for vertex in self._vertices.tolist()]
        self._halves = np.array([name_halves(text) for text in self._texts]).reshape(-1, 2)
        lines = segments_of(page.segments, page.positions[:, :2], page.end.points[0])
        paper = page.side if page.is_paper else None
        self._sheet = Sheet(
            tree, positions, tree.headings, lines, self._vertices, page.radius, paper_side=paper
        )
        self._rows = Rows(tree, positions, page.names) if page.style.layout in IN_LINE else None

    def sizing(self) -> Work[float]:
        """The largest font size that costs little, by bisection. The smallest must show every name."""
        side = self._page.side
        if self._rows:
            return self._rows.font_size(side, is_paper=self._page.is_paper)
        fitting, too_large = 0, len(SIZES) if 0 < len(self._texts) <= MOST_LARGE else 0
        while fitting < too_large:
            part = SIZES[middle := (fitting + too_large) // 2]
            arranged = yield from self._sheet.arranging(self._halves, side * part)
            if arranged.shown.all() and (part <= MODEST_SIZE or arranged.covering.mean() <= OVER_BRANCHES):
                fitting = middle + 1
            else:
                too_large = middle
        return side * (SIZES[fitting - 1] if fitting else USUAL_SIZE)

    def placing(self, size: float, theme: Theme) -> Work[list[Label]]:
        if not self._texts:
            return []
        if rows := self._rows:
            arranged = yield from self._sheet.arranging_in_line(
                self._halves, size, rows.leads[self._vertices]
            )
        else:
            arranged = yield from self._sheet.arranging(self._halves, size)
        shown = np.flatnonzero(arranged.shown).tolist()
        labels = [self._name(arranged, at, size) for at in shown]
        if rows:
            guided = [label.vertex for label in labels if rows.leads[label.vertex] > SHORTEST_GUIDE * size]
            labels += [self._guide(rows, vertex, size, theme) for vertex in guided]
        return labels

    def _name(self, arranged: Arrangement, at: int, size: float) -> Label:
        offset = arranged.rectangles.centers[at] - self._sheet.points[at]
        angle = _readable(arranged.rectangles.directions[at])
        ahead = offset @ (math.cos(angle), math.sin(angle)) / (self._halves[at, 0] * size or 1)
        # Held at the side that is next to the vertex, a name stays there in any font.
        align = LEFT if ahead > 0.9 else RIGHT if ahead < -0.9 else CENTER
        graphic = name_graphic(self._texts[at], align)
        return Label(
            int(self._vertices[at]), graphic, NAME, tuple(self._halves[at]), tuple(offset), angle, size
        )

    def _guide(self, rows: Rows, vertex: int, size: float, theme: Theme) -> Label:
        """A thin line from a leaf to its name on the ring."""
        length, heading = rows.leads[vertex] / size - 0.5, rows.headings[vertex]
        offset = heading * (self._page.radius + (0.25 + length / 2) * size)
        graphic = (Box(0.0, 0.0, length, GUIDE_WIDTH, 0.0, tuple(theme.faint(theme.soft_ink, 0.3))),)
        return Label(
            vertex, graphic, GUIDE, (length / 2, GUIDE_WIDTH / 2), tuple(offset), _readable(heading), size
        )


def _readable(direction: Floats) -> float:
    """The angle of a line of text along `direction`, either way. One that is about vertical reads upward."""
    bias = 0.05
    return (math.atan2(direction[1], direction[0]) + math.pi / 2 - bias) % math.pi - math.pi / 2 + bias
