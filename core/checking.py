"""Checking a morph that came from anywhere: nothing that it says of itself is trusted."""

from collections import Counter
from itertools import pairwise
from typing import Any

import numpy as np

from .arrays import Floats, joined_exactly
from .certify.frames import Frames
from .errors import InputError
from .morph import Morph
from .morph.ends import Outline
from .work import Progress, Work

# Two legs may divide one line at different points, and those are rounded. They may be this far off it, as a
# part of the largest coordinate.
ROUNDING = 1e-12
Place = tuple[Any, ...]


def checking(morph: Morph) -> Work[Morph]:
    """The morph with a fresh certificate, which may name a crossing.

    Raises an InputError if a joint is no set of paths, if a leg with bends, changes or neighbors does not
    start and end in a tree, or if two legs do not meet.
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
    return (yield from morph.certifying())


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
            return "an edge takes another course"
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
