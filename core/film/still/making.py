"""From a drawing and the user's settings to a still picture."""

import math
from dataclasses import replace

import numpy as np

from ...arrays import Floats
from ...drawing import Drawing
from ...morph import End, Morph, Step
from ...work import finish
from ..colors.data import Legend
from ..colors.scheme import color_scheme
from ..extent import size_of
from ..insets import Overlay
from ..labels.names import Names, names_of
from ..labels.resting import Page, resting_labels
from ..labels.rows import IN_LINE
from ..labels.values import CARD, NAME, NO_VERTEX, Label
from ..settings import THEMES, Look, require_choice
from ..surfaces.dresses import name_inks
from ..surfaces.radii import Radii, radii_of
from ..surfaces.widths import IN_LINES, Widths, default_widths, line_widths
from ..themes import THEME_COLORS, Theme
from .sizing import SIDE, first_size, resized
from .strokes import strokes_of
from .values import Dot, Stamp, Still

# In pixels: the blank round the tree, and the least width of a sheet with insets.
MARGIN, NARROWEST = 24, 480
# In pixels, for a sheet that has grown or has more than a few leaves. Print keeps finer lines than a video.
FINE_BRANCH, FINE_NODE = 1.6, 7.0
FEW_LEAVES = 20
# A short phylogram's largest names are this part of a video's, which are meant to be read from afar.
IN_LINE_NAMES = 0.75
# A reader's font may be this much wider than the estimate, and must not run off the sheet.
WIDEST_FONT = 1.15
# While a leaf lacks its name the sheet grows by this factor, so many times at most.
GROWTH, MOST_GROWTHS = 1.5, 4
# In letters. A full lineage fits, and a sequence that was taken for a name does not.
LONGEST_NAME = 200


def still_of(drawing: Drawing, look: Look, theme_name: str = "light") -> Still:
    """The picture. A note tells of inner vertices whose names have no room."""
    require_choice("theme", theme_name, THEMES)
    # Paper is white, where a film's floor is gray so that it can show shadows.
    theme = THEME_COLORS[theme_name]._replace(floor=THEME_COLORS[theme_name].card)
    names = _in_full(names_of([drawing], look)[0])
    drawing = resized(drawing, 1.0)
    hold = _hold(drawing)
    scheme = color_scheme([hold], look, theme)
    colors, is_lit = scheme.colors[0], scheme.highlighted[0] | (not look.highlight)

    size = first_size(drawing, look)
    for growths in range(MOST_GROWTHS + 1):
        drawing = resized(drawing, size * GROWTH**growths)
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
    inks = name_inks(~is_lit, theme)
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
        strokes=strokes_of(drawing, shift, 2 * radii.branches, colors),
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


def _hold(drawing: Drawing) -> Morph:
    """A morph that rests on the drawing, since colors and insets are chosen for morphs."""
    end = End(drawing, np.arange(len(drawing)))
    return Morph(
        graph=drawing, keyframes=np.stack([drawing.in_space()] * 2), steps=(Step("Hold"),), ends=(end, end)
    )


def _radii(drawing: Drawing, look: Look, theme: Theme) -> tuple[Radii, list[Legend]]:
    """The radii as they are drawn, and the legend of sizes."""
    is_in_lines = drawing.style.layout in IN_LINES
    widths = (
        line_widths(SIDE, 1, SIDE)
        if is_in_lines
        else default_widths(drawing.points[None], drawing.segments, None, len(drawing))
    )
    if size_of(drawing.points) > GROWTH * SIDE or (is_in_lines and (drawing.sizes == 1).sum() > FEW_LEAVES):
        widths = Widths(FINE_BRANCH, FINE_NODE)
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
        side=SIDE * (IN_LINE_NAMES if drawing.style.layout in IN_LINE else 1),
        is_paper=True,
    )
    return finish(resting_labels([page], look, theme, one_size=False))[0][0]


def _center(drawing: Drawing, label: Label) -> Floats:
    anchor = np.array(label.place[:2]) if label.vertex == NO_VERTEX else drawing.positions[label.vertex]
    center: Floats = anchor + label.offset
    return center


def _corners(drawing: Drawing, label: Label) -> Floats:
    """Two opposite corners of the upright box round a label."""
    # A name is held at one end, so all that it gains goes to the other.
    half = label.upright_half(2 * WIDEST_FONT - 1 if label.kind == NAME else 1)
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
