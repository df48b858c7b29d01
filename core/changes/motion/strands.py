"""Giving a link the same points in both drawings.

An edge is a plain *run*, and at either end perhaps an *elbow*: what lies between the vertex and the sharp
corner or the joint's end that is farthest from it. Runs are paired with runs. An elbow at a vertex that only
one tree has gets a short stretch of the other's run to itself, so that a staircase flattens step by step,
no stretch turns right round, and no segment is in two joints.
"""

from __future__ import annotations

from bisect import bisect_right
from itertools import accumulate, pairwise
from typing import NamedTuple

from ...bends.alignment import aligned
from ...bends.polylines import Polyline, distances_along

NO_VERTEX = -1
SOURCE, TARGET = 0, 1
# Each stretch is given at least this part of an even share of its run. No clearance is more than its length.
LEAST_SHARE = 0.6

# A side, and a vertex of its tree.
Vertex = tuple[int, int]


class Stretch(NamedTuple):
    """Part of a path in one drawing: an elbow, or with a single point, just the vertex."""

    points: list[complex]
    # The vertex whose joint holds these segments, if any does.
    joint: int = NO_VERTEX


class Course(NamedTuple):
    """An edge, in the direction of its link."""

    start: Stretch
    run: list[complex]
    end: Stretch


class Strand(NamedTuple):
    """A link with as many points in the source as in the target."""

    points: tuple[list[complex], list[complex]]
    # For each segment.
    joints: list[Vertex | None]
    # The index of each point that is a vertex of one tree alone.
    vertices: dict[int, Vertex]


def course_of(line: Polyline, parent: int, child: int, *, upward: bool) -> Course:
    points = line.points
    last_free = len(points) - 1 - line.trailing
    corners = [index for index in range(1, last_free) if _is_corner(*points[index - 1 : index + 2])]
    first_free = max([line.leading, *corners])
    start = Stretch(points[: first_free + 1], parent if line.leading else NO_VERTEX)
    end = Stretch(points[last_free:], child if line.trailing else NO_VERTEX)
    run = points[first_free : last_free + 1]
    if upward:
        return Course(
            end._replace(points=end.points[::-1]), run[::-1], start._replace(points=start.points[::-1])
        )
    return Course(start, run, end)


def split(points: list[complex], weights: list[float]) -> list[list[complex]]:
    """A polyline in parts whose lengths are as `weights`. A cut near a bend is made at the bend."""
    distances = distances_along(points)
    lengths = [weight / sum(weights) * distances[-1] for weight in weights]
    parts, reached = [[points[0]]], 1
    for goal, room in zip(accumulate(lengths[:-1]), map(min, pairwise(lengths)), strict=True):
        at = min(bisect_right(distances, goal), len(points) - 1)
        near = min(at - 1, at, key=lambda index: abs(distances[index] - goal))
        if reached <= near < len(points) - 1 and abs(distances[near] - goal) < room / 3:
            parts[-1] += points[reached : near + 1]
            reached = near + 1
        else:
            part = (goal - distances[at - 1]) / (distances[at] - distances[at - 1] or 1.0)
            parts[-1] += [*points[reached:at], points[at - 1] + (points[at] - points[at - 1]) * part]
            reached = max(reached, at)
        parts.append([parts[-1][-1]])
    parts[-1] += points[reached:]
    return parts


class _Pairing(NamedTuple):
    """Two stretches that become one. None is a part of that side's run, yet to be cut off by `weight`."""

    stretches: list[Stretch | None]
    weight: float


def strand_of(courses: tuple[list[Course], list[Course]], inner: tuple[list[int], list[int]]) -> Strand:
    """Pair the edges of a link, `courses`, between which lie the vertices `inner`."""
    tops = _ending_alike(courses[SOURCE][0], courses[TARGET][0])
    courses = [tops[SOURCE], *courses[SOURCE][1:]], [tops[TARGET], *courses[TARGET][1:]]
    pairings, vertex_after = _pairings(courses, inner)
    for side, own in enumerate(courses):
        bounds = [
            0,
            *(index + 1 for index, vertex in vertex_after.items() if vertex[0] == side),
            len(pairings),
        ]
        for course, (first, last) in zip(own, pairwise(bounds), strict=True):
            waiting = [pairing for pairing in pairings[first:last] if pairing.stretches[side] is None]
            parts = split(course.run, [pairing.weight for pairing in waiting])
            for pairing, part in zip(waiting, parts, strict=True):
                pairing.stretches[side] = Stretch(part)

    strand = Strand((courses[SOURCE][0].start.points[:1], courses[TARGET][0].start.points[:1]), [], {})
    for index, pairing in enumerate(pairings):
        stretches = [stretch for stretch in pairing.stretches if stretch]
        lines = aligned(*(Polyline(stretch.points) for stretch in stretches))
        joints = [
            (side, stretch.joint) for side, stretch in enumerate(stretches) if stretch.joint != NO_VERTEX
        ]
        for points, line in zip(strand.points, lines, strict=True):
            points += line.points[1:]
        strand.joints.extend([joints[0] if joints else None] * (len(lines[0].points) - 1))
        if index in vertex_after:
            strand.vertices[len(strand.joints)] = vertex_after[index]
    return strand


def _ending_alike(*courses: Course) -> list[Course]:
    """If one elbow reaches past its last corner, as in a joint, so does the other, and corners pair up."""
    if any(len(course.start.points) < 2 for course in courses):
        return list(courses)
    at_corner = [_is_corner(start.points[-2], *run[:2]) for start, run, _ in courses]
    results = list(courses)
    if sum(at_corner) == 1:
        start, run, end = courses[at_corner.index(True)]
        stub, rest = split(run, [1.0, 1.0])
        results[at_corner.index(True)] = Course(start._replace(points=start.points + stub[1:]), rest, end)
    return results


def _is_corner(before: complex, point: complex, after: complex) -> bool:
    """Whether a line turns by more than 45 degrees at `point`."""
    turn = (after - point) * (point - before).conjugate()
    return abs(turn.imag) > turn.real


def _pairings(
    courses: tuple[list[Course], list[Course]], inner: tuple[list[int], list[int]]
) -> tuple[list[_Pairing], dict[int, Vertex]]:
    """The pairings in order, and for some of them the inner vertex that follows."""
    # Each inner vertex, by how far along its side's runs it is.
    stops = []
    for side, own in enumerate(courses):
        reached = list(accumulate(distances_along(course.run)[-1] for course in own))
        stops += [(distance / (reached[-1] or 1.0), side, edge) for edge, distance in enumerate(reached[:-1])]
    least = LEAST_SHARE / (2 * len(stops) + 2)
    pairings: list[_Pairing] = []

    def add_elbows(*stretches: Stretch | None) -> None:
        elbows = [stretch if stretch and len(stretch.points) > 1 else None for stretch in stretches]
        if any(elbows):
            pairings.append(_Pairing(elbows, least))

    add_elbows(*(own[0].start for own in courses))
    vertex_after = {}
    last = 0.0
    for place, side, edge in sorted(stops):
        pairings.append(_Pairing([None, None], max(place - last, least)))
        add_elbows(*(own[edge].end if own is courses[side] else None for own in courses))
        vertex_after[len(pairings) - 1] = (side, inner[side][edge])
        add_elbows(*(own[edge + 1].start if own is courses[side] else None for own in courses))
        last = place
    pairings.append(_Pairing([None, None], max(1 - last, least)))
    add_elbows(*(own[-1].end for own in courses))
    return pairings, vertex_after
