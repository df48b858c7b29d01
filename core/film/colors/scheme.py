"""The colors of all the trees of one film."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Flags, Floats
from ...morph import End, Morph
from ..fields import highlighted
from ..settings import Look
from ..themes import Theme
from .data import Legend, data_colors
from .palettes import MARKS, TRUNK, UNCHANGED, linear
from .structure import vertex_colors

# How much of its own color a vertex keeps beside the marks of a series, and outside a highlight.
MUTED, DIMMED = 0.62, 0.3


class Scheme(NamedTuple):
    """For each tree of a film: its vertices' colors, (vertices, 4), and which of them are highlighted."""

    colors: list[Floats]
    highlighted: list[Flags]
    # Whether the marks of a change show at rest too, as they can where no other color means anything.
    marks_stay: bool
    legends: list[Legend]
    notes: list[str]


def color_scheme(legs: Sequence[Morph], look: Look, theme: Theme) -> Scheme:
    trees = [legs[0].source.drawing, *(leg.target.drawing for leg in legs)]
    marks = {mark for leg in legs for end in (leg.source, leg.target) for mark in end.marks} - {""}
    marks_stay = bool(marks) and len(legs) == 1 and look.gray_change and not look.color_by
    legends: list[Legend] = []
    notes: list[str] = []
    if look.color_by:
        colors, legends, notes = data_colors(trees, look.color_by)
    elif marks_stay:
        colors = [linear(UNCHANGED).repeat(len(tree), axis=0) for tree in trees]
    else:
        colors = _steady_colors(legs, look.coloring)
        if marks:
            colors = [MUTED * own + (1 - MUTED) * linear(UNCHANGED) for own in colors]
    chosen = highlighted(trees, look.highlight)
    if look.highlight:
        dimmed = theme.faint(linear(TRUNK)[0], DIMMED)
        lit = [own if look.color_by or not marks_stay else linear(TRUNK) for own in colors]
        colors = [np.where(flags[:, None], own, dimmed) for flags, own in zip(chosen, lit, strict=True)]
    if shown := [mark for mark in MARKS if mark in marks]:
        legends.append(Legend("", shown, linear(*map(MARKS.__getitem__, shown))))
    return Scheme(colors, chosen, marks_stay, legends, notes)


def marked_colors(end: End, colors: Floats) -> Floats:
    """The colors of a tree's vertices, with those that change in the color of their mark."""
    marked = colors.copy()
    for mark, code in MARKS.items():
        marked[np.flatnonzero(np.array(end.marks, dtype=str) == mark)] = linear(code)
    return marked


def same_vertices(before: End, after: End) -> list[int]:
    """For two ends that are one drawing, the vertex in `before` of each vertex of `after`."""
    if np.array_equal(before.drawing.positions, after.drawing.positions):
        return list(range(len(after.drawing)))
    places = {tuple(place): vertex for vertex, place in enumerate(before.drawing.positions.tolist())}
    return [places[tuple(place)] for place in after.drawing.positions.tolist()]


def _steady_colors(legs: Sequence[Morph], coloring: str) -> list[Floats]:
    """A vertex keeps the color that it first had, even if it is gone for a while."""
    first = legs[0].source
    colors = [vertex_colors(first.drawing, coloring, legs[0].algorithm)]
    known: dict[str, Floats] = {}
    for before, leg in zip([first, *(leg.target for leg in legs)], legs, strict=False):
        source, tree = leg.source.drawing, leg.target.drawing
        earlier = colors[-1][same_vertices(before, leg.source)]
        own = np.full((len(leg.graph), 4), np.nan)
        own[leg.source.points] = earlier
        own = own[leg.target.points]
        if np.isnan(own).any() and coloring == "depth":
            own = np.where(np.isnan(own), vertex_colors(tree, coloring, leg.algorithm), own)
        if leg.present is not None:
            known |= {name: earlier[at] for at, name in enumerate(source.ids) if at not in source.anonymous}
            _fill_in(leg.target, own, known)
        colors.append(own)
    return colors


def _fill_in(end: End, colors: Floats, known: dict[str, Floats]) -> None:
    """A new vertex takes the color that its children agree on, or else its parent's."""
    tree = end.drawing
    new = tree.preorder[np.isnan(colors[tree.preorder, 0])].tolist()
    for vertex in reversed(new):
        below = [colors[child] for child in tree.children[vertex] if not np.isnan(colors[child, 0])]
        if vertex not in tree.anonymous and tree.ids[vertex] in known:
            colors[vertex] = known[tree.ids[vertex]]
        elif below:
            colors[vertex] = below[0] if (np.array(below) == below[0]).all() else linear(TRUNK)[0]
    for vertex in new:
        if np.isnan(colors[vertex, 0]):
            colors[vertex] = linear(TRUNK)[0] if vertex == tree.root else colors[tree.parents[vertex]]
