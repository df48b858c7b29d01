"""Checking a morph that came from anywhere: nothing that it says of itself is trusted."""

from collections import Counter
from itertools import pairwise
from typing import Any

import numpy as np

from .arrays import Floats, Indices, joined_exactly
from .certify.frames import Frames
from .errors import InputError
from .morph import NO_JOINT, Morph
from .morph.ends import Outline
from .work import Progress, Work

# Two legs may divide one line at different points, and those are rounded. They may be this far off it, as a
# part of the largest coordinate.
ROUNDING = 1e-12
# Two segments leave a vertex along one bar if their directions are this near, in radians.
ALONG = 1e-3
Place = tuple[Any, ...]


def checking(morph: Morph) -> Work[Morph]:
    """The morph with a fresh certificate, which may name a crossing.

    Raises an InputError if a joint is no set of paths, if a leg with bends, changes or neighbors does not
    start and end in a tree, or if two legs do not meet. A note tells of joints that excuse more than a bar.
    """
    legs = morph.legs
    for number, leg in enumerate(legs, 1):
        yield Progress(0.0, "Checking the legs")
        if len(legs) > 1 or not leg.is_plain:
            for side, name in ((0, "first"), (-1, "last")):
                _require_tree(leg.outline(side), f"the {name} step" + f" of leg {number}" * (len(legs) > 1))
    for number, (before, after) in enumerate(pairwise(legs), 1):
        yield Progress(0.0, "Checking the legs")
        if fault := _gap(before, after):
            raise InputError(
                f"Leg {number + 1} does not start from the drawing in which leg {number} ends: {fault}. "
                "Compute the morph again from its trees."
            )
    morph = yield from morph.certifying()
    doubtful = [leg.graph.describe_vertex(point) for leg in legs for point in _doubtful_joints(leg)]
    if not doubtful:
        return morph
    others = f" and {len(doubtful) - 1:,} more" * (len(doubtful) > 1)
    note = (
        f"The joint at {doubtful[0]}{others} is no shared bar: it holds a whole edge, or its edges overlap "
        "at neither end of the morph. What it excuses may be real crossings."
    )
    return morph.with_notes([*morph.notes, note])


def _doubtful_joints(leg: Morph) -> list[int]:
    """The vertices of the joints that reach a tip or a fork, or have no bar in the first or last keyframe."""
    if leg.joints is None:
        return []
    segments, joints = leg.edges[leg.joints != NO_JOINT], leg.joints[leg.joints != NO_JOINT]
    is_hub = segments == joints[:, None]
    is_vertex = np.ones(len(leg.graph), dtype=bool)
    for side in (0, -1):
        degrees = np.bincount(leg.edges[leg.present_in(side)].ravel(), minlength=len(leg.graph))
        is_vertex &= degrees != 2
    if leg.present is not None:
        # What is there at neither end is scaffolding of the change.
        is_vertex &= np.isin(np.arange(len(is_vertex)), leg.edges[leg.present_in(0) | leg.present_in(-1)])
    too_long = joints[(is_vertex[segments] & ~is_hub).any(axis=1)]
    hubs = joints[is_hub.any(axis=1)]
    heads = segments[is_hub.any(axis=1)].sum(axis=1) - hubs
    frames = Frames(leg.keyframes[[0, -1]])
    barred = [
        _hubs_with_bars(hubs, frames.floats(side)[:, heads] - frames.floats(side)[:, hubs]) for side in (0, 1)
    ]
    return sorted({*too_long.tolist(), *np.setdiff1d(hubs, np.concatenate(barred)).tolist()})


def _hubs_with_bars(hubs: Indices, steps: Floats) -> Indices:
    """The `hubs` that two of the `steps`, (3, steps), leave in one direction as seen from above."""
    angles = np.arctan2(steps[1], steps[0])
    # Each angle comes again a turn later, so that those on either side of the cut are neighbors.
    hubs, angles = np.tile(hubs, 2), np.concatenate([angles, angles + 2 * np.pi])
    order = np.lexsort((angles, hubs))
    barred: Indices = hubs[order][1:][(np.diff(hubs[order]) == 0) & (np.diff(angles[order]) < ALONG)]
    return barred


def _require_tree(outline: Outline, where: str) -> None:
    try:
        outline.plain_end()
    except InputError as error:
        raise InputError(
            f"The edges that are present in {where} do not form a tree. "
            "Compute the morph again from its trees."
        ) from error


def _gap(before: Morph, after: Morph) -> str | None:
    """How the picture changes from the end of one leg to the start of the next, if it does."""
    ending, starting = before.outline(-1), after.outline(0)
    places = _named_places(after, 0)
    for name, place in _named_places(before, -1).items():
        if places.get(name, place) != place:
            return f"{name!r} jumps"
    points = Frames(joined_exactly(ending.keyframe, starting.keyframe)[None]).floats(0).T
    first, second = _lines(ending, points), _lines(starting, points[len(ending.keyframe) :])
    if Counter(ends for ends, _ in first) != Counter(ends for ends, _ in second):
        return "their forks and tips are not in the same places, or not joined alike"
    tolerance = ROUNDING * np.abs(points).max()
    for (_, one), (_, other) in zip(first, second, strict=True):
        if not _is_same_line(one, other, tolerance):
            return "an edge runs another way"
    return None


def _named_places(leg: Morph, side: int) -> dict[str, list[Any]]:
    end = leg.target if side else leg.source
    places = leg.keyframes[side][end.points].tolist()
    return {
        name: places[vertex]
        for vertex, name in enumerate(end.drawing.ids)
        if vertex not in end.drawing.anonymous
    }


def _lines(outline: Outline, points: Floats) -> list[tuple[tuple[Place, Place], Floats]]:
    """The polylines between a tree's forks and tips, sorted by their exact ends, with their `points`."""
    neighbors: list[list[int]] = [[] for _ in outline.graph.ids]
    for first, second in outline.graph.edges[outline.present].tolist():
        neighbors[first].append(second)
        neighbors[second].append(first)
    places = list(map(tuple, outline.keyframe.tolist()))
    lines = []
    for start, around in enumerate(neighbors):
        for step in around if len(around) != 2 else ():
            path = [start, step]
            while len(neighbors[path[-1]]) == 2:
                path.append(sum(neighbors[path[-1]]) - path[-2])
            if places[start] <= places[path[-1]]:
                lines.append(((places[start], places[path[-1]]), points[path]))
    return sorted(lines, key=lambda line: line[0])


def _is_same_line(one: Floats, other: Floats, tolerance: float) -> bool:
    """Whether two polylines are in the same place after the same distance along them."""
    if np.array_equal(one, other):
        return True
    distances = [
        np.append(0.0, np.linalg.norm(np.diff(line, axis=0), axis=1).cumsum()) for line in (one, other)
    ]
    marks = np.concatenate(distances)
    first, second = (
        np.array([np.interp(marks, distance, column) for column in line.T])
        for line, distance in zip((one, other), distances, strict=True)
    )
    return bool(np.abs(first - second).max() <= tolerance * len(marks))
