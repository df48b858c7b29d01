"""The points and segments of a leg between two trees: those that both have, and those that come or go."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Coordinates, Indices, exact_array
from ...bends import subdividing
from ...bends.joints import finding_joints
from ...bends.polylines import Polyline, distances_along
from ...certify import NO_JOINT
from ...drawing import Drawing
from ...tree import Graph
from ...work import Progress, Work, portion
from ..matching.values import UNMATCHED
from .links import Link
from .strands import NO_VERTEX, SOURCE, TARGET, Course, Stretch, course_of, split, strand_of

BOTH = 2
# A piece takes half of its stem along, but no more than this part of the drawing's size.
LONGEST_STUB = 0.04
LINKS_A_SLICE = 256
TASK = "Cutting the trees into pieces"


class Framework(NamedTuple):
    """A point that only one drawing has is in the same place in both."""

    graph: Graph
    # The shape is (2, points, 2): the source and the target.
    places: Coordinates
    # For each segment: `SOURCE` or `TARGET` if only that drawing has it, else `BOTH`.
    sides: Indices
    joints: Indices
    # For each point, the source's vertex at the lower end of the link that leads to it, or `UNMATCHED`.
    links: Indices
    # The point of each vertex of the source, and of the target.
    vertices: tuple[Indices, Indices]


class _Builder:
    """The source's vertices are the first points, and those that only the target has are next."""

    def __init__(self, drawings: tuple[Drawing, Drawing], partners: Sequence[int]) -> None:
        self.drawings = source, target = drawings
        self.places = [[place, place] for place in source.positions.tolist()]
        in_target = [UNMATCHED] * len(target)
        for vertex, partner in enumerate(partners):
            if partner != UNMATCHED:
                in_target[partner] = vertex
        for vertex, place in enumerate(target.positions.tolist()):
            if in_target[vertex] == UNMATCHED:
                in_target[vertex] = self.point(place, place)
            self.places[in_target[vertex]][TARGET] = place
        self.vertices = (list(range(len(source))), in_target)
        # Each is two points, a side and a joint.
        self.segments: list[tuple[int, int, int, int]] = []
        self.links: dict[int, int] = {}

    def point(self, first: Any, second: Any) -> int:
        self.places.append([first, second])
        return len(self.places) - 1

    def add_line(self, side: int, ends: Sequence[int], stretches: Sequence[Stretch]) -> None:
        """Join two points by stretches that only one drawing has."""
        inner = [_xy(point) for stretch in stretches for point in stretch.points[1:]][:-1]
        path = [ends[0], *(self.point(place, place) for place in inner), ends[1]]
        joints = [self.joint(side, stretch.joint) for stretch in stretches for _ in stretch.points[1:]]
        self.segments += [(*two, side, joint) for two, joint in zip(pairwise(path), joints, strict=True)]

    def joint(self, side: int, vertex: int) -> int:
        return NO_JOINT if vertex == NO_VERTEX else self.vertices[side][vertex]

    def finished(self) -> Framework:
        rows = np.array(self.segments, dtype=np.intp).reshape(-1, 4)
        return Framework(
            self._graph(rows[:, :2]),
            exact_array(self.places).transpose(1, 0, 2),
            rows[:, 2],
            rows[:, 3],
            np.array([self.links.get(point, UNMATCHED) for point in range(len(self.places))]),
            (np.array(self.vertices[SOURCE]), np.array(self.vertices[TARGET])),
        )

    def _graph(self, edges: Indices) -> Graph:
        """A vertex has its id in the source, or else in the target. Other points' ids are made up."""
        count = len(self.places)
        ids, labels, anonymous = [""] * count, [""] * count, set(range(count))
        taken: set[str] = set()
        for drawing, points in zip(self.drawings, self.vertices, strict=True):
            for vertex, point in enumerate(points):
                if not ids[point] and drawing.ids[vertex] not in taken:
                    taken.add(drawing.ids[vertex])
                    ids[point], labels[point] = drawing.ids[vertex], drawing.labels[vertex]
                    if vertex not in drawing.anonymous:
                        anonymous.remove(point)
        sign = "~"
        while any(name.startswith(sign) for name in taken):
            sign += sign
        return Graph(
            ids=tuple(name or f"{sign}{point}" for point, name in enumerate(ids)),
            labels=tuple(labels),
            anonymous=frozenset(anonymous),
            edges=edges,
        )


def building(
    drawings: tuple[Drawing, Drawing], partners: Sequence[int], links: list[Link]
) -> Work[Framework]:
    """The framework in which `links` are shared. `partners` has each source vertex's target index."""
    builder = _Builder(drawings, partners)
    # The edges that no link has taken yet, by their child.
    lines: list[dict[int, Polyline]] = []
    for drawing in drawings:
        found = yield from portion(finding_joints(drawing), 0.0, 0.3, TASK)
        lines.append(dict(zip(drawing.edges[:, 1].tolist(), found, strict=True)))
    parents = [drawing.parents.tolist() for drawing in drawings]
    longest_stub = LONGEST_STUB * max(float(np.ptp(drawing.points, axis=0).max()) for drawing in drawings)

    def take(side: int, upper: int, lower: int) -> Course:
        upward = parents[side][lower] != upper
        parent, child = (lower, upper) if upward else (upper, lower)
        return course_of(lines[side].pop(child), parent, child, upward=upward)

    for number, link in enumerate(links):
        if number % LINKS_A_SLICE == 0:
            yield Progress(0.3 + 0.6 * number / len(links), TASK)
        first, second = ([take(side, *two) for two in pairwise(path)] for side, path in enumerate(link[:2]))
        top = link.source[0]
        if link.is_stem:
            top = builder.point(None, None)
            for side, own in enumerate((first, second)):
                own[0] = _cut_stem(
                    builder, side, own[0], ((link.source, link.target)[side][0], top), longest_stub
                )
        _add_strand(builder, link, top, (first, second))
    for side, rest in enumerate(lines):
        for child in list(rest):
            parent = parents[side][child]
            start, run, end = take(side, parent, child)
            builder.add_line(
                side,
                [builder.vertices[side][vertex] for vertex in (parent, child)],
                [start, Stretch(run), end],
            )
    return builder.finished()


def _cut_stem(
    builder: _Builder, side: int, stem: Course, ends: tuple[int, int], longest_stub: float
) -> Course:
    """Add the upper part of a stem, from the vertex `ends[0]` to the point `ends[1]`, and return the rest."""
    length = distances_along(stem.run)[-1]
    stub = min(length / 2, longest_stub)
    upper, lower = split(stem.run, [length - stub, stub])
    builder.places[ends[1]][side] = _xy(lower[0])
    builder.add_line(side, (builder.vertices[side][ends[0]], ends[1]), [stem.start, Stretch(upper)])
    return Course(Stretch(lower[:1]), lower, stem.end)


def _add_strand(builder: _Builder, link: Link, top: int, courses: tuple[list[Course], list[Course]]) -> None:
    strand = strand_of(courses, (link.source[1:-1], link.target[1:-1]))
    path = [top]
    for index in range(1, len(strand.joints)):
        places = [_xy(points[index]) for points in strand.points]
        if index in strand.vertices:
            side, vertex = strand.vertices[index]
            path.append(builder.vertices[side][vertex])
            builder.places[path[-1]] = places
        else:
            path.append(builder.point(*places))
    path.append(link.source[-1])
    builder.links.update(dict.fromkeys(path[1:], link.source[-1]))
    for two, joint in zip(pairwise(path), strand.joints, strict=True):
        builder.segments.append((*two, BOTH, builder.joint(*joint) if joint else NO_JOINT))


def building_apart(drawings: tuple[Drawing, Drawing], partners: Sequence[int]) -> Work[Framework]:
    """The framework in which only vertices are shared. It rounds nothing, whatever the coordinates are."""
    builder = _Builder(drawings, partners)
    for side, drawing in enumerate(drawings):
        fine = yield from subdividing(drawing, drawing)
        bends = [builder.point(place, place) for place in fine.source.positions[len(drawing) :].tolist()]
        points = [*builder.vertices[side], *bends]
        joints = [NO_JOINT] * len(fine.source.edges) if fine.joints is None else fine.joints.tolist()
        for (tail, head), joint in zip(fine.source.edges.tolist(), joints, strict=True):
            builder.segments.append((points[tail], points[head], side, builder.joint(side, joint)))
    return builder.finished()


def _xy(point: complex) -> list[float]:
    return [point.real, point.imag]
