"""From a morph and the user's settings to a film."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from ..arrays import Flags
from ..drawing import Drawing
from ..figures import SAFE_PART_OF_CLEARANCE
from ..morph import End, Morph
from ..work import Progress, Work, portion
from .camera.framing import Subject, framing
from .colors.scheme import color_scheme, same_vertices
from .film import Clip, Film
from .footage import Footage, shooting
from .growth import growth_of
from .insets import Overlay, free_height
from .labels.fading import View, fading
from .labels.gathering import gathered
from .labels.names import Names, naming
from .labels.resting import Page, resting_labels, shown_side
from .labels.rows import IN_LINE
from .raster import segments_of
from .settings import Look, Picture, Timing
from .surfaces.dresses import Dress, surfacing
from .surfaces.radii import radii_of
from .surfaces.widths import IN_LINES, default_widths, line_widths
from .themes import THEME_COLORS

TASK = "Making the film"


def filming(
    legs: Sequence[Morph], timing: Timing, look: Look, picture: Picture, precision: type = np.float32
) -> Work[Film]:
    """The film of some legs, each of which starts where the last ended. Its very keyframes are certified."""
    footages = yield from portion(shooting(legs, timing, precision), 0.0, 0.4)
    return (yield from portion(dressing(footages, look, picture), 0.4, 1.0))


def dressing(footages: Sequence[Footage], look: Look, picture: Picture) -> Work[Film]:
    """Give certified motion its colors, widths, labels, insets and camera."""
    theme = THEME_COLORS[picture.theme]
    legs = [leg for footage in footages for leg in footage.legs]
    is_change = any(leg.present is not None for leg in legs)
    # Each drawing of the film, by the footage that ends on it and its number there.
    rests = [
        (footages[0], 0),
        *((footage, at + 1) for footage in footages for at in range(len(footage.legs))),
    ]
    ends = [footage.ends[at] for footage, at in rests]
    trees = [end.drawing for end in ends]
    yield Progress(0.0, TASK)
    scheme = color_scheme(legs, look, theme)
    names = yield from portion(naming(trees, look), 0.0, 0.0, TASK)
    yield Progress(0.0, TASK)

    free = free_height(picture.aspect, look, several_trees=is_change)
    sides = np.array(
        [_shown_side(*rest, own, look, picture, free) for rest, own in zip(rests, names, strict=True)]
    )
    if is_change:
        sides[:] = sides.max()
    clearance = min(footage.clearance for footage in footages)
    widths = min(
        default_widths(own.drawings, own.segments, clearance, len(own.ends[0].points)) for own in footages
    )
    room = clearance * SAFE_PART_OF_CLEARANCE
    own_widths = [
        line_widths(side, _rows(tree), room) if tree.style.layout in IN_LINES else widths
        for tree, side in zip(trees, sides.tolist(), strict=True)
    ]
    radii, size_legends, width_notes = radii_of(trees, own_widths, room, sides.tolist(), look, theme)
    reaches = [
        look.thickness * float(max(look.node_size * own.nodes.max(), own.branches.max())) for own in radii
    ]

    pages = []
    for index, (footage, at) in enumerate(rests):
        urgent = scheme.highlighted[index] | _marked(ends[index])
        if index < len(legs):
            urgent[same_vertices(ends[index], legs[index].source)] |= _marked(legs[index].source)
        style = trees[index].style.scaled(1 / footage.restoring[0, 0])
        shown = footage.drawings[at], footage.segments_at(at)
        pages.append(Page(ends[index], style, *shown, names[index], urgent, reaches[index], sides[index]))
    resting, label_notes = yield from portion(
        resting_labels(pages, look, theme, one_size=is_change), 0.05, 0.45
    )
    dimmed = [~chosen & bool(look.highlight) for chosen in scheme.highlighted]
    dresses = list(map(Dress, scheme.colors, dimmed, radii, resting))

    firsts = [0, *accumulate(len(footage.legs) for footage in footages)]
    worn, subjects = [], []
    for footage, first in zip(footages, firsts, strict=False):
        yield Progress(0.45, TASK)
        own = dresses[first : first + len(footage.legs) + 1]
        worn.append([own[0].reordered(same_vertices(ends[first], footage.ends[0])), *own[1:]])
        labels = gathered(footage, [dress.labels for dress in worn[-1]], max(reaches))
        subjects.append(Subject(footage, max(reaches), labels))
    overlay = Overlay(legs, [*scheme.legends, *size_legends], look, theme, picture.aspect)
    work = framing(
        subjects,
        picture.aspect,
        margins=overlay.margins,
        moving=picture.camera == "moving",
        lens=picture.lens,
    )
    shot = yield from portion(work, 0.45, 0.65)

    top, bottom = overlay.margins
    window = np.array([[-picture.aspect / 2, bottom - 0.5], [picture.aspect / 2, 0.5 - top]])
    view = View(shot, window, max(reaches))
    clips = []
    for index, (footage, radius, labels) in enumerate(subjects):
        urgent = np.zeros(footage.keyframes.shape[1], dtype=bool)
        for end in footage.ends:
            urgent[end.points] |= _marked(end)
        start, stop = 0.65 + 0.35 * np.array([index, index + 1]) / len(subjects)
        growth = growth_of(footage)
        labels = yield from portion(fading(footage, growth.nodes, labels, urgent, view), start, stop)
        dressed = surfacing(footage, worn[index], labels, theme, room, marks_stay=scheme.marks_stay)
        surfaces, tints = yield from portion(dressed, stop, stop, TASK)
        yield Progress(stop, TASK)
        clips.append(
            Clip(
                footage=footage,
                growth=growth,
                surfaces=surfaces,
                labels=labels._replace(tints=tints),
                insets=overlay.insets(footage, firsts[index]),
                radius=radius,
            )
        )
    notes = [note for footage in footages for note in footage.notes]
    notes += [*width_notes, *scheme.notes, *label_notes]
    return Film(
        clips=tuple(clips),
        shot=shot,
        look=look,
        picture=picture,
        margins=overlay.margins,
        words=overlay.words,
        branch_width=min(own.branch for own in own_widths),
        notes=tuple(dict.fromkeys(notes)),
    )


def _shown_side(footage: Footage, at: int, names: Names, look: Look, picture: Picture, free: float) -> float:
    """How much of the plane the picture's shorter side will show of one drawing."""
    end, positions = footage.ends[at], footage.drawings[at, :, :2]
    points = segments_of(footage.segments_at(at), positions, end.points[0]).reshape(-1, 2)
    return shown_side(end.drawing, positions[end.points], points, names, look, picture.aspect, free)


def _rows(tree: Drawing) -> int:
    """How many lines of a drawing in lines stand side by side. Those of an org chart are far apart."""
    return int((tree.sizes == 1).sum()) if tree.style.layout in IN_LINE else 1


def _marked(end: End) -> Flags:
    return np.array(end.marks or [""] * len(end.points), dtype=str) != ""
