"""One drawing on a sheet of paper, in the colors, widths, labels and insets that a film would give it.

A film fits the tree into its frame, and drops the names that have no room. Here the sheet grows until every
leaf has its name. Lengths are in pixels from the lower left corner.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..bends import jointed
from ..drawing import Drawing
from ..morph import End, Morph, Step
from ..work import finish
from .colors.data import Legend
from .colors.scheme import color_scheme
from .extent import size_of
from .graphics import Color, Graphic
from .insets import Overlay
from .labels.names import Names, names_of
from .labels.resting import Page, resting_labels
from .labels.rows import IN_LINE, ROUND
from .labels.values import CARD, NAME, NO_VERTEX, Label
from .radii import Radii, radii_of
from .settings import THEMES, Look, require_choice
from .surfaces import DIMMED
from .themes import THEME_COLORS, Theme
from .widths import IN_LINES, NODE_OVER_BRANCH, Widths, default_widths, line_widths

# In pixels: the side of the picture for which sizes are chosen, the least room of a leaf, the least height of
# a card, the blank round the tree, and the least width of a sheet with insets.
SIDE, LEAF_ROOM, CARD_HEIGHT, MARGIN, NARROWEST = 720, 15, 56, 24, 480
# In pixels, the widest branch of a sheet that has grown. Print keeps finer lines than a video does.
GROWN_BRANCH = 1.6
# A reader's font may be this much wider than the estimate, and must not run off the sheet.
WIDEST_FONT = 1.15
# While a leaf lacks its name the sheet grows by this factor, so many times at most.
GROWTH, MOST_GROWTHS = 1.5, 4
# Straight layouts are first scaled so that only this part of the leaves is too near the next one,
CROWDED = 0.1
# but to no more than this many times the room of all leaves in a row.
MOST_ROWS = 3
# In letters. A full lineage fits, and a sequence that was taken for a name does not.
LONGEST_NAME = 200
# The length of a phylogram from root to tips, in pixels, where its shape is left to the sheet.
PHYLOGRAM_DEPTH = 720


class Stroke(NamedTuple):
    # The shape is (points, 2).
    points: Floats
    width: float
    color: Color


class Dot(NamedTuple):
    x: float
    y: float
    radius: float
    color: Color


class Stamp(NamedTuple):
    """A graphic with its origin at x and y, turned by `angle`, and `scale` pixels to its unit."""

    graphic: Graphic
    x: float
    y: float
    angle: float
    scale: float
    # For the shapes that have no color of their own.
    tint: Color
    # Whether its texts have no room to be wider than they say.
    is_tight: bool = True


class Still(NamedTuple):
    """What to draw, in this order. Colors are linear."""

    size: tuple[int, int]
    paper: Color
    strokes: list[Stroke]
    dots: list[Dot]
    labels: list[Stamp]
    insets: list[Stamp]
    title: str
    notes: tuple[str, ...]


def phylogram_aspect(leaves: int, *, is_sideways: bool) -> float | None:
    """The width over the height at which a phylogram's rows just hold their names. None for a short one."""
    across = LEAF_ROOM * (leaves - 1) / PHYLOGRAM_DEPTH
    return None if across < 1 / 1.6 else 1 / across if is_sideways else across


def still_of(drawing: Drawing, look: Look, theme_name: str = "light") -> Still:
    require_choice("theme", theme_name, THEMES)
    # Paper is white, where a film's floor is gray so that it can show shadows.
    theme = THEME_COLORS[theme_name]._replace(floor=THEME_COLORS[theme_name].card)
    names = _in_full(names_of([drawing], look)[0])
    drawing = _resized(drawing, 1.0)
    hold = _hold(drawing)
    scheme = color_scheme([hold], look, theme)
    colors, is_lit = scheme.colors[0], scheme.highlighted[0] | (not look.highlight)

    size = _first_size(drawing, look)
    for growths in range(MOST_GROWTHS + 1):
        drawing = _resized(drawing, size * GROWTH**growths)
        radii, size_legends = _radii(drawing, look, theme)
        labels = _labels(drawing, names, radii, look, theme)
        is_missing = names.wanted.copy()
        is_missing[[label.vertex for label in labels if label.kind in (NAME, CARD)]] = False
        if not is_missing[drawing.sizes == 1].any():
            break

    corners = np.vstack([drawing.points, *(_corners(drawing, label) for label in labels)])
    extent = np.ptp(corners, axis=0) + 2 * MARGIN
    sheet, bottom, insets = _framed(hold, [*scheme.legends, *size_legends], look, theme, extent)
    shift = np.array([(sheet[0] - extent[0]) / 2, bottom]) + MARGIN - corners.min(axis=0)
    inks = np.where(is_lit[:, None], theme.ink, theme.faint(theme.ink, DIMMED))
    stamps = []
    for label in labels:
        tint = (colors if label.kind == CARD else inks)[label.vertex]
        x, y = (_center(drawing, label) + shift).tolist()
        stamps.append(
            Stamp(label.graphic, x, y, label.angle, label.size, tuple(tint.tolist()), label.kind == CARD)
        )
    note = f"There is no room for {is_missing.sum():,} of the {names.wanted.sum():,} labels."
    return Still(
        size=sheet,
        paper=tuple(theme.floor.tolist()),
        strokes=_strokes(drawing, shift, 2 * radii.branches, colors),
        dots=[
            Dot(x, y, radii.nodes[vertex], tuple(colors[vertex]))
            for vertex, (x, y) in enumerate((drawing.positions + shift).tolist())
            if radii.nodes[vertex] > radii.branches[vertex]
        ],
        labels=stamps,
        insets=insets,
        title=look.title,
        notes=(*scheme.notes, *[note] * bool(is_missing.any())),
    )


def _in_full(names: Names) -> Names:
    """The names with no line cut short, where a film would cut only their ends."""
    pairs = zip(names.texts, names.whole_texts, strict=True)
    return names._replace(
        texts=[
            cut if "\n" in cut or len(whole) > LONGEST_NAME else " ".join(whole.split())
            for cut, whole in pairs
        ]
    )


def _resized(drawing: Drawing, size: float) -> Drawing:
    """The drawing in floats, from the origin to `size` along its longer side."""
    has_lengths = drawing.style.scale or drawing.style.card
    old = size_of(drawing.points.astype(np.float64)) if has_lengths else 1.0
    return drawing.with_points(drawing.unit_points() * size, size / old)


def _hold(drawing: Drawing) -> Morph:
    """A morph that rests on the drawing, since colors and insets are chosen for morphs."""
    end = End(drawing, np.arange(len(drawing)))
    return Morph(
        graph=drawing, keyframes=np.stack([drawing.in_space()] * 2), steps=(Step("Hold"),), ends=(end, end)
    )


def _first_size(drawing: Drawing, look: Look) -> float:
    """The pixels along a unit drawing's longer side at which its leaves should have room for their names."""
    style, leaves = drawing.style, drawing.preorder[drawing.sizes[drawing.preorder] == 1]
    if style.card:
        return CARD_HEIGHT / style.card[1]
    if len(leaves) < 2 or look.labels == "none":
        return SIDE
    steps = np.diff(drawing.positions[leaves], axis=0)
    if style.layout == ROUND:
        first, second = drawing.headings[leaves[:2]]
        spacing = float(np.linalg.norm(second - first)) / 2
    elif style.layout in IN_LINE:
        spacing = float(np.abs(steps[0] @ drawing.headings[leaves[0], ::-1]))
    else:
        spacing = float(np.quantile(np.hypot(*steps.T), CROWDED))
    return max(SIDE, LEAF_ROOM * max(look.label_size, 1) / max(spacing, 1 / MOST_ROWS / len(leaves)))


def _radii(drawing: Drawing, look: Look, theme: Theme) -> tuple[Radii, list[Legend]]:
    """The radii as they are drawn, and the legend of sizes."""
    size = size_of(drawing.points)
    branch = default_widths(drawing.points[None], drawing.segments, None, len(drawing)).branch
    branch = min(branch, max(branch * (SIDE / size) ** 4, GROWN_BRANCH))
    widths = Widths(branch, branch * NODE_OVER_BRANCH)
    if drawing.style.layout in IN_LINES:
        widths = line_widths(SIDE, 1, SIDE)
    (radii,), legends, _ = radii_of([drawing], [widths], 0.0, [SIDE], look, theme)
    return Radii(look.thickness * radii.branches, look.thickness * look.node_size * radii.nodes), legends


def _labels(drawing: Drawing, names: Names, radii: Radii, look: Look, theme: Theme) -> list[Label]:
    page = Page(
        end=End(drawing, np.arange(len(drawing))),
        style=drawing.style,
        positions=np.pad(drawing.points, ((0, 0), (0, 1))),
        segments=drawing.segments,
        names=names,
        urgent=np.zeros(len(drawing), dtype=bool),
        radius=float(max(radii.nodes.max(), radii.branches.max())),
        side=SIDE,
        is_paper=True,
    )
    return finish(resting_labels([page], look, theme, one_size=False))[0][0]


def _center(drawing: Drawing, label: Label) -> Floats:
    anchor = np.array(label.place[:2]) if label.vertex == NO_VERTEX else drawing.positions[label.vertex]
    center: Floats = anchor + label.offset
    return center


def _corners(drawing: Drawing, label: Label) -> Floats:
    """Two opposite corners of the upright box round a label."""
    cosine, sine = abs(math.cos(label.angle)), abs(math.sin(label.angle))
    # A name is held at one end, so all that it gains goes to the other.
    length = label.half[0] * (2 * WIDEST_FONT - 1 if label.kind == NAME else 1)
    half = label.size * np.array([[cosine, sine], [sine, cosine]]) @ (length, label.half[1])
    return _center(drawing, label) + np.array([-half, half])


def _framed(
    hold: Morph, legends: list[Legend], look: Look, theme: Theme, extent: Floats
) -> tuple[tuple[int, int], float, list[Stamp]]:
    """For a tree of this `extent`: the sheet's size, the height under the tree, and the insets."""
    has_insets = bool(legends or look.title or look.captions)
    width = math.ceil(max(extent[0], NARROWEST * has_insets))
    # Insets are laid out in a picture of this height, which is then opened in its middle.
    unit = min(width, max(SIDE, min(extent[1], width) / 2))
    # Several captions are the names of several trees in a film, and one text here.
    one_caption = replace(look, captions=(" ".join(look.captions),))
    overlay = Overlay([hold], legends, one_caption, theme, width / unit)
    top, bottom = (unit * margin for margin in overlay.margins)
    height = math.ceil(extent[1] + top + bottom)
    shapes, ink = overlay.at_start(), tuple(theme.ink.tolist())
    halves = (
        (tuple(shape for shape in shapes if shape.y > 0.5 - overlay.margins[0]), height - unit / 2),
        (tuple(shape for shape in shapes if shape.y <= 0.5 - overlay.margins[0]), unit / 2),
    )
    return (width, height), bottom, [Stamp(own, width / 2, y, 0.0, unit, ink) for own, y in halves if own]


def _strokes(drawing: Drawing, shift: Floats, widths: Floats, colors: Floats) -> list[Stroke]:
    """Each edge in its child's look, and over them each stretch that siblings share, in their parent's."""
    looks = [(width, tuple(color)) for width, color in zip(widths.tolist(), colors.tolist(), strict=True)]
    edges, bars = [], []
    for edge, (points, in_joint) in enumerate(zip(*jointed(drawing), strict=True)):
        parent, child = drawing.edges[edge].tolist()
        # A joint that ends at no bend of the drawing's own reaches past what is shared.
        ends_at_bend = (drawing.bends[edge] == points[in_joint]).all(axis=1).any()
        shared = in_joint if ends_at_bend else max(in_joint - 1, 0)
        edges.append(Stroke(points[shared:] + shift, *looks[child]))
        if shared:
            bars.append(Stroke(points[: shared + 1] + shift, *looks[parent]))
    return [stroke for stroke in edges + bars if stroke.width > 0]
