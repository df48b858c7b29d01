"""Finding a drawing's joints: how far the edges at each vertex run together.

The edges at a vertex are followed outward as a trie of straight stretches. An edge is in the joint up to a
little past the place where it parts from the last of the others. This only proposes what to excuse: the
certifier holds all the rest apart.
"""

import cmath
import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ..arrays import Floats
from ..drawing import Drawing
from ..work import Progress, Work, finish
from .polylines import Polyline, distances_along, polylines_of

# Two lines are one if they are as near as float32 can leave them, as a part of the largest coordinate,
ROUNDING = 2e-7
# but in a drawing far from the origin, only up to this part of its size.
COARSEST = 1e-5
# How far a joint reaches past what is shared, as a part of the drawing's size. Less would cost clearance.
STUB = 0.03
VERTICES_A_SLICE = 256


def bar_parts(drawing: Drawing) -> Floats:
    """For each vertex, the part of its edge's length that lies on a bar of its parent's, from 0 to 1.

    That is as far as it runs with a sibling, and on to the end of that straight stretch if a bend follows.
    """
    parts = np.zeros(len(drawing))
    if not drawing.is_bent:
        return parts
    tolerance = _tolerance(drawing)
    corners = [_corners(points, tolerance) for points in polylines_of(drawing)]
    shared = finish(_sharing(drawing, corners, tolerance))
    for child, points, (at_parent, _) in zip(drawing.edges[:, 1].tolist(), corners, shared, strict=True):
        if at_parent:
            *at_bends, whole = distances_along(points)
            ahead = (distance for distance in at_bends if distance > at_parent - tolerance * len(points))
            parts[child] = next(ahead, at_parent) / whole
    return parts


def finding_joints(drawing: Drawing) -> Work[list[Polyline]]:
    """Each edge, with a point added where a joint would otherwise end inside a segment.

    Straight edges that overlap are a fault, so a drawing with no bend has no joint.
    """
    lines = polylines_of(drawing)
    if not drawing.is_bent:
        return [Polyline(points) for points in lines]
    size, tolerance = float(np.ptp(drawing.points, axis=0).max()), _tolerance(drawing)
    shared = yield from _sharing(drawing, [_corners(points, tolerance) for points in lines], tolerance)
    polylines = []
    for points, (at_parent, at_child) in zip(lines, shared, strict=True):
        free = distances_along(points)[-1] - at_parent - at_child if at_parent or at_child else 0.0
        leading = trailing = 0
        if free > tolerance:
            stub = min(STUB * size, free / (3 if at_parent and at_child else 2))
            points, leading = _cut(points, at_parent, stub, tolerance, to_corner=not at_child)
            points, trailing = _cut(points[::-1], at_child, stub, tolerance, to_corner=not at_parent)
            points = points[::-1]
        polylines.append(Polyline(points, leading, trailing))
    return polylines


def _tolerance(drawing: Drawing) -> float:
    size = float(np.ptp(drawing.points, axis=0).max())
    return min(ROUNDING * float(np.abs(drawing.points).max()), COARSEST * size)


def _sharing(drawing: Drawing, corners: list[list[complex]], tolerance: float) -> Work[list[list[float]]]:
    """For each edge, how far it runs together with another from its parent, and how far from its child."""
    ends_at: list[list[tuple[int, int]]] = [[] for _ in drawing.ids]
    for edge, ends in enumerate(drawing.edges.tolist()):
        for side, vertex in enumerate(ends):
            ends_at[vertex].append((edge, side))
    shared = [[0.0, 0.0] for _ in corners]
    for vertex, around in enumerate(ends_at):
        if vertex % VERTICES_A_SLICE == 0:
            yield Progress(vertex / len(drawing), "Finding the joints")
        rays = [corners[edge][::-1] if side else corners[edge] for edge, side in around]
        for (edge, side), length in zip(around, _shared_lengths(rays, tolerance), strict=True):
            shared[edge][side] = length
    return shared


def _corners(points: list[complex], tolerance: float) -> list[complex]:
    """A polyline without the points at which it goes straight on."""
    kept = [points[0]]
    for point, after in pairwise(points[1:]):
        turn = (after - kept[-1]) * (point - kept[-1]).conjugate()
        goes_on = ((after - point) * (point - kept[-1]).conjugate()).real > 0
        if not goes_on or abs(turn.imag) > tolerance * abs(after - kept[-1]):
            kept.append(point)
    return [*kept, points[-1]]


def _shared_lengths(rays: list[list[complex]], tolerance: float) -> list[float]:
    """For polylines from one point, how far each runs together with any other."""
    shared = [0.0] * len(rays)
    # Each entry: rays that have come the same way to their corner number `depth`, and how far that was.
    waiting = [(list(range(len(rays))), 0, 0.0)]
    while waiting:
        members, depth, distance = waiting.pop()
        steps = {
            ray: rays[ray][depth + 1] - rays[ray][depth] for ray in members if len(rays[ray]) > depth + 1
        }
        for bundle in _bundles(steps, tolerance):
            bundle.sort(key=lambda ray: abs(steps[ray]))
            lengths = [abs(steps[ray]) for ray in bundle]
            start = 0
            for place, ray in enumerate(bundle):
                shared[ray] = distance + min(lengths[place], lengths[-2])
                if place + 1 == len(bundle) or lengths[place + 1] - lengths[place] > tolerance:
                    if place > start:
                        waiting.append((bundle[start : place + 1], depth + 1, distance + lengths[place]))
                    start = place + 1
    return shared


def _bundles(steps: dict[int, complex], tolerance: float) -> Iterator[list[int]]:
    """The groups of two or more steps that point the same way."""
    order = sorted((ray for ray, step in steps.items() if step), key=lambda ray: cmath.phase(steps[ray]))
    if len(order) < 2:
        return

    def agree(one: int, other: int) -> bool:
        angle = math.remainder(cmath.phase(steps[one]) - cmath.phase(steps[other]), math.tau)
        return abs(angle) < 1 and abs(angle) * min(abs(steps[one]), abs(steps[other])) <= 2 * tolerance

    groups = [[order[0]]]
    for before, ray in pairwise(order):
        if agree(before, ray):
            groups[-1].append(ray)
        else:
            groups.append([ray])
    if len(groups) > 1 and agree(order[-1], order[0]):
        groups[0] += groups.pop()
    yield from (group for group in groups if len(group) > 1)


def _cut(
    points: list[complex], shared: float, stub: float, tolerance: float, *, to_corner: bool
) -> tuple[list[complex], int]:
    """End a joint up to `stub` past the `shared` length. Gives the points and the joint's segments.

    With `to_corner`, a bend that is there anyway is taken, if the edge is clear of the others by then.
    """
    if not shared:
        return points, 0
    distances = distances_along(points)
    # Distances along different edges are rounded differently, by more the more segments they have.
    slack = tolerance * len(points)
    last = len(points) - 1
    ahead = next((index for index, distance in enumerate(distances) if distance > shared + slack), last)
    on_shared_segment = distances[ahead - 1] < shared - slack
    if ahead < last and (distances[ahead] <= shared + stub or (to_corner and on_shared_segment)):
        return points, ahead
    length = distances[ahead] - distances[ahead - 1]
    reach = min(shared + stub, (shared + distances[ahead]) / 2) - distances[ahead - 1]
    point = points[ahead - 1] + (points[ahead] - points[ahead - 1]) * (reach / length)
    return [*points[:ahead], point, *points[ahead:]], ahead
