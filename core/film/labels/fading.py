"""When each label shows between two drawings.

The whole leg is looked at beforehand, through the film's camera. A label shows only in long stretches in
which it has room, and has faded out before it would meet another. So none flickers.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Flags, Floats, Indices
from ...work import Progress, Work
from ..camera.projection import Shot
from ..footage import Footage
from ..raster import Raster, segments_of
from ..timing import phase_count
from ..tracks import Lifetimes, Track
from .gathering import is_level
from .rectangles import Rectangles
from .values import CARD, NAME, NO_VERTEX, Labels

MOST_MOMENTS, FEWEST_MOMENTS = 48, 8
# As parts of a leg: how long a fade takes, and the shortest stretch for which a label comes back.
FADE, SHORTEST = 0.08, 0.3
# As parts of the time in which the tree moves: when a turned name has gone, and a card that has no successor.
TURNED_GONE, CARD_GONE = 0.14, 0.35
# The paper's long morphs pack the tree into a column, where labels would hide it.
MOST_READABLE_PHASES = 20
# A name whose vertex is this many font sizes from its drawings may lie over branches by this part at most.
AWAY, COVERED = 2.0, 0.15
# A turned name stays on while its vertex keeps within this many font sizes.
CALM = 6.0
# Names at rest may touch, so it takes this part of their rectangles to count as meeting.
CORE = np.array([0.98, 0.78])
SMALLEST_ZOOM = 0.8
CELLS = 300


class View(NamedTuple):
    """What the labels are seen through."""

    shot: Shot
    # The lower left and upper right corner of the picture's free part, in picture heights from its center.
    window: Floats
    # That of a node.
    radius: float


def fading(footage: Footage, nodes: Lifetimes, labels: Labels, urgent: Flags, view: View) -> Work[Labels]:
    """`labels` with their opacities and zoom. The names of `urgent` points may cover branches."""
    stops, opacities, zooms = [], [], []
    for leg, span in enumerate(footage.spans):
        start, end = footage.key_frames[list(span)]
        frames = np.linspace(start, end, int(np.clip((end - start) // 2, FEWEST_MOMENTS, MOST_MOMENTS)) + 1)
        progress = np.array([footage.progress_at(frame) for frame in frames])
        zoom = np.maximum([view.shot.at(frame).axes[2, 2] for frame in frames], SMALLEST_ZOOM)
        free = _wanted(footage, nodes, leg, labels, progress)
        clashes = []
        for moment in range(1, len(frames) - 1):
            yield Progress((leg + moment / len(frames)) / len(footage.spans), "Placing labels")
            pairs = _survey(footage, leg, labels, urgent, view, frames[moment], zoom[moment], free[moment])
            clashes.append(np.column_stack([np.full(len(pairs), moment), pairs]))
        stops += list(progress)
        zooms += list(zoom)
        opacities += list(_opacities(free, np.concatenate(clashes)))
    return labels._replace(opacities=Track.of(stops, opacities), zoom=Track.of(stops, zooms))


def _wanted(footage: Footage, nodes: Lifetimes, leg: int, labels: Labels, progress: Floats) -> Flags:
    """(moments, labels): when each label would show if it had room."""
    morph, (start, end) = footage.legs[leg], footage.spans[leg]
    first, last = labels.resting[leg : leg + 2]
    time = np.linspace(0, 1, len(progress))
    steps = np.flatnonzero((np.diff(footage.keyframes[start : end + 1], axis=0) != 0).any(axis=(1, 2)))
    moving = (
        np.interp([start + steps[0], start + steps[-1] + 1], progress, time) if len(steps) else [0.3, 0.7]
    )
    sets_off, lands = moving

    def at(part: float) -> float:
        return float(sets_off + part * (lands - sets_off))

    def shares_point(others: Flags) -> Flags:
        return np.isin(labels.points, labels.points[others])

    kinds = np.array(labels.kinds, dtype=str)
    is_card, is_level_name = kinds == CARD, (kinds == NAME) & is_level(labels.poses.at(start)[:, 2])
    flies = phase_count(morph) <= MOST_READABLE_PHASES
    leaving, coming, is_stand_in = first & ~last, last & ~first, ~labels.resting.any(axis=0)
    # A turned name lasts only where it stays about in its place, or in a change, where nothing turns.
    is_swept = first & last & (kinds == NAME) & ~is_level_name & (morph.present is None)
    if is_swept.any():
        held = footage.keyframes[start : end + 1, labels.points[is_swept]].astype(np.float64)
        travel = np.linalg.norm(held - held[0], axis=2).max(axis=0)
        is_swept[is_swept] = travel > CALM * labels.poses.at(start)[is_swept, 3]
    begins, ends = np.full(len(kinds), 2.0), np.full(len(kinds), -1.0)
    begins[first], ends[last] = 0.0, 1.0
    ends[leaving], begins[coming] = at(TURNED_GONE), at(1 - TURNED_GONE)
    ends[leaving & is_card], begins[coming & is_card] = at(CARD_GONE), at(1 - CARD_GONE)
    if flies:
        ends[leaving & is_level_name] = at(1 - TURNED_GONE)
        begins[coming & is_level_name & ~shares_point(first & is_level_name)] = at(TURNED_GONE)
        begins[coming & is_level_name & shares_point(first & is_card)] = at(CARD_GONE)
        ends[leaving & is_level_name & shares_point(last & is_card)] = at(1 - CARD_GONE)
        standing_in = is_stand_in & shares_point(first | last) & ~shares_point(first & last & ~is_swept)
        begins[standing_in], ends[standing_in] = at(TURNED_GONE), at(1 - TURNED_GONE)
    # A renamed vertex changes its label halfway. Its two cards overlap in time, so that one always shows.
    renamed = morph.source.points[np.flatnonzero(np.array(morph.source.marks, dtype=str) == "renamed")]
    swapped = np.isin(labels.points, renamed) | (
        is_card & shares_point(first & is_card) & shares_point(last & is_card)
    )
    overlap = FADE * is_card
    ends, begins = (
        np.where(leaving & swapped, 0.5 + overlap, ends),
        np.where(coming & swapped, 0.5 - overlap, begins),
    )
    begins[is_stand_in & swapped] = 2.0
    # What only one tree has comes as its branch reaches it, and goes as that leaves it.
    _, arrives, leaves, _ = np.interp(nodes.spans[labels.points].T, progress, time)
    is_held = labels.points != NO_VERTEX
    removed, added = (is_held & ~np.isin(labels.points, end.points) for end in (morph.target, morph.source))
    ends[removed], begins[added] = leaves[removed] + 1.5 * FADE, arrives[added] - 0.75 * FADE
    wanted: Flags = (begins <= time[:, None]) & (time[:, None] <= ends)
    wanted[np.ix_((time > at(TURNED_GONE)) & (time < at(1 - TURNED_GONE)), is_swept)] = False
    if not flies:
        wanted[(time > TURNED_GONE) & (time < 1 - TURNED_GONE)] = False
    wanted[0], wanted[-1] = first, last
    return wanted


def _survey(
    footage: Footage,
    leg: int,
    labels: Labels,
    urgent: Flags,
    view: View,
    frame: float,
    zoom: float,
    free: Flags,
) -> Indices:
    """Clear `free` for names that cover branches or leave the picture. Returns the pairs that meet."""
    names = np.flatnonzero(free & (np.array(labels.kinds, dtype=str) == NAME))
    if not len(names):
        return np.zeros((0, 2), dtype=np.intp)
    camera, progress = view.shot.at(frame), footage.progress_at(frame)
    positions, points = footage.positions_at(progress), labels.points[names]
    seen, scales = camera.project(positions)
    x, y, angle, size = labels.poses.at(progress)[names].T
    scales = zoom * scales[points, None]
    directions = np.column_stack([np.cos(angle), np.sin(angle)])
    centers, halves = (
        seen[points] + scales * np.column_stack([x, y]),
        scales * size[:, None] * labels.halves[names],
    )
    rectangles = Rectangles(centers, directions, halves * CORE)

    reach = np.abs(directions) * halves[:, :1] + np.abs(directions[:, ::-1]) * halves[:, 1:]
    is_clear = ((centers - reach >= view.window[0]) & (centers + reach <= view.window[1])).all(axis=1)
    distances = np.linalg.norm(footage.drawings[leg : leg + 2, points] - positions[points], axis=2)
    is_away = (distances.min(axis=0) > AWAY * size) & ~urgent[points]
    # In a change, names that gave way to whatever flies over them would draw the eye to what stays.
    if is_away.any() and footage.legs[leg].present is None:
        reach = view.radius * float(scales.mean()) / 2
        branches = Raster(segments_of(footage.segments, seen, points[0]), CELLS, reach)
        is_clear[is_away] &= rectangles.of(is_away).covered(branches) <= COVERED
    free[names[~is_clear]] = False
    rectangles = rectangles.of(is_clear)
    pairs: Indices = names[is_clear][np.argwhere(np.triu(rectangles.overlaps(rectangles), 1))]
    return pairs


def _opacities(free: Flags, clashes: Indices) -> Floats:
    """(moments, labels). `clashes` has a row (moment, earlier label, later label) for each two that meet."""
    last = len(free) - 1
    opacities = np.zeros(free.shape)
    clashes = clashes[np.argsort(clashes[:, 2], kind="stable")]
    bounds = np.searchsorted(clashes[:, 2], np.arange(free.shape[1] + 1))
    for label in np.flatnonzero(free.any(axis=0)).tolist():
        moments, rivals, _ = clashes[bounds[label] : bounds[label + 1]].T
        own = free[:, label].copy()
        own[moments[opacities[moments, rivals] > 0]] = False
        edges = np.flatnonzero(np.diff(own, prepend=False, append=False)).reshape(-1, 2).tolist()
        inner = [
            (start, end)
            for start, end in edges
            if start > 0 and end <= last and end - start >= SHORTEST * last
        ]
        outer = [(start, end) for start, end in edges if start == 0 or end > last]
        # A label that is there at both ends does not come back in between, which would be to blink twice.
        for start, end in outer + inner[: len(outer) < 2]:
            steps = min(max(FADE * last, 1), end - start)
            at = np.arange(start, end)
            rising, falling = (
                (at - start + 1) / steps if start else 1.0,
                (end - at) / steps if end <= last else 1.0,
            )
            opacities[start:end, label] = np.minimum(np.minimum(rising, falling), 1.0)
    return opacities
