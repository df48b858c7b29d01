"""From the radii and colors of each tree's vertices to those of a clip's points and segments."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Flags, Floats, Indices
from ...bends import bar_parts
from ...morph import End, Morph, Trace
from ...work import Progress, Work
from ..colors.scheme import marked_colors
from ..film import Surfaces
from ..footage import Footage
from ..labels.values import CARD, NO_VERTEX, Label, Labels
from ..themes import Theme
from ..tracks import Track
from .radii import Radii

# As parts of a leg: when marks that do not stay have come, and when they begin to go.
MARKED, UNMARKING = 0.06, 0.94
# A marked branch is this much wider, as far as there is room, unless surfaces meet as it is.
MARKED_WIDENING = 1.8
# How much is left of a name outside the highlight.
DIMMED = 0.4
# As a part of an edge's length: a segment that starts this near the end of a bar is past it.
ROUNDING = 1e-6


class Dress(NamedTuple):
    """What one tree wears, by its vertices."""

    colors: Floats
    # Whether a vertex is outside the highlight.
    dimmed: Flags
    radii: Radii
    labels: list[Label]

    def reordered(self, vertices: Sequence[int]) -> "Dress":
        """For the same tree with its vertices in another order."""
        order = np.array(vertices, dtype=np.intp)
        places = np.append(np.argsort(order), NO_VERTEX).tolist()
        return Dress(
            self.colors[order],
            self.dimmed[order],
            Radii(self.radii.branches[order], self.radii.nodes[order]),
            [label._replace(vertex=places[label.vertex]) for label in self.labels],
        )


class _Row(NamedTuple):
    """The rows of `Surfaces` at one instant, and the color of each point's name. NaN is for the absent."""

    branch_radii: Floats
    branch_colors: Floats
    node_radii: Floats
    node_colors: Floats
    inks: Floats


def surfacing(
    footage: Footage, dresses: Sequence[Dress], labels: Labels, theme: Theme, room: float, *, marks_stay: bool
) -> Work[tuple[Surfaces, Track]]:
    """The surfaces of a clip whose ends wear `dresses`, and the tints of its labels."""
    stops, rows = [], []
    for index, (leg, span) in enumerate(zip(footage.legs, footage.spans, strict=True)):
        start, end = footage.key_frames[list(span)]
        is_marked = any(leg.source.marks + leg.target.marks)
        timeline = [(0.0, 0, marks_stay), (1.0, 1, marks_stay)]
        if is_marked and not marks_stay:
            timeline[1:1] = [(MARKED, 0, True), (UNMARKING, 1, True)]
        progress = Progress(index / len(footage.legs), "Coloring")
        yield progress
        owners = [_owners(leg, leg.source, leg.source_trace)]
        yield progress
        owners.append(_owners(leg, leg.target, leg.target_trace))
        for part, side, shows_marks in timeline:
            own, other = (
                _row(leg, at, owners[at], dresses[index + at], theme, room, shows_marks)
                for at in (side, 1 - side)
            )
            stops.append(footage.progress_at(start + part * (end - start)))
            rows.append(_filled_in(own, other))
    is_card = np.array(labels.kinds, dtype=str)[:, None] == CARD
    tints = [np.where(is_card, row.node_colors[labels.points], row.inks[labels.points]) for row in rows]
    tracks = (Track.of(stops, [getattr(row, name) for row in rows]) for name in Surfaces._fields)
    return Surfaces._make(tracks), Track.of(stops, tints)


def name_inks(dimmed: Flags, theme: Theme) -> Floats:
    """The color of each vertex's name, (vertices, 4), by whether it is outside the highlight."""
    return np.where(dimmed[:, None], theme.faint(theme.ink, DIMMED), theme.ink)


def _row(
    leg: Morph, side: int, owners: Indices, dress: Dress, theme: Theme, room: float, shows_marks: bool
) -> _Row:
    end, trace = (leg.target, leg.target_trace) if side else (leg.source, leg.source_trace)
    colors, lines, branches = dress.colors, dress.colors, dress.radii.branches
    inks = name_inks(dress.dimmed, theme)
    if shows_marks and end.marks:
        colors, inks = marked_colors(end, colors), marked_colors(end, inks)
        # A new name leaves the branch as it was.
        is_marked = ~np.isin(end.marks, ("", "renamed"))
        lines = np.where(is_marked[:, None], colors, lines)
        widest = np.where(branches > room / 2, np.inf, room / 2)
        branches = np.where(is_marked, np.minimum(MARKED_WIDENING * branches, widest), branches)
    row = _Row(
        np.where(owners < 0, np.nan, branches[owners]),
        np.where(owners[:, None] < 0, np.nan, lines[owners]),
        *(np.full((len(leg.graph), *shape), np.nan) for shape in ((), (4,), (4,))),
    )
    heads = np.where(trace.forward, leg.edges[:, 1], leg.edges[:, 0])[owners >= 0]
    row.node_radii[heads], row.node_colors[heads] = 0.0, row.branch_colors[owners >= 0]
    row.inks[heads] = theme.ink
    row.node_radii[end.points], row.node_colors[end.points], row.inks[end.points] = (
        dress.radii.nodes,
        colors,
        inks,
    )
    return row


def _owners(leg: Morph, end: End, trace: Trace) -> Indices:
    """The vertex whose look each segment takes. A bar that siblings share is their parent's."""
    if leg.joints is None:
        return trace.owners
    is_on_bar = trace.along[:, 0] < bar_parts(end.drawing)[trace.owners] - ROUNDING
    return np.where(is_on_bar & (trace.owners >= 0), end.drawing.parents[trace.owners], trace.owners)


def _filled_in(own: _Row, other: _Row) -> _Row:
    """What one tree lacks looks as it does in the other."""
    return _Row._make(np.nan_to_num(np.where(np.isnan(a), b, a)) for a, b in zip(own, other, strict=True))
