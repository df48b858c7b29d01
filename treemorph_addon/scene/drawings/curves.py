"""A tree that is drawn as curves, by hand or by an SVG file, as a wire.

Control points are vertices, and the curve between them is kept as bends. Lines are joined where they meet,
and where one ends on another. Closed shapes are nodes: lines that end at one are joined in its middle.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import bpy
import numpy as np
from mathutils.kdtree import KDTree

from ....core.arrays import Flags, Floats
from ....core.errors import InputError
from ....core.formats.build import survey
from ..blender.meshes import edges_of, read_array
from ..blender.tags import remove_objects
from .wires import Wire

# Points are one if they are this near, as a part of the drawing's size. The first that gives a tree is taken.
TOLERANCES = (1e-5, 1e-3, 1e-2)
# A closed shape that fills this much of the drawing both ways is its background.
BACKGROUND = 0.7
# A line belongs to a shape if it ends within this part of the shape's size from its box.
REACH = 0.15
SVG_COLLECTION = re.compile(r".*\.svg(\.\d+)?", re.IGNORECASE)


class Stroke(NamedTuple):
    """One spline as a polyline: (points, 3), and which of those are control points."""

    points: Floats
    is_control: Flags
    is_closed: bool


def curves_with(obj: Any) -> list[Any]:
    """The objects that draw one tree with a curve object: all of its SVG file, else it and its children."""
    files = [each for each in obj.users_collection if SVG_COLLECTION.fullmatch(each.name)]
    group = files[0].all_objects if files else obj.children_recursive
    return [obj, *(other for other in group if other.type == "CURVE" and other != obj)]


def wire_of_curves(objects: Sequence[Any], matrices: Sequence[Floats]) -> Wire:
    """The wire that curve objects draw, each under its 4 × 4 matrix."""
    strokes = [
        stroke._replace(points=stroke.points @ matrix[:3, :3].T + matrix[:3, 3])
        for obj, matrix in zip(objects, matrices, strict=True)
        for stroke in _strokes(obj.data)
    ]
    lines = [stroke for stroke in strokes if not stroke.is_closed]
    if not lines:
        raise InputError("It has only closed shapes. Draw each branch as an open line.")
    if not all(np.isfinite(stroke.points).all() for stroke in strokes):
        raise InputError("One of its points is not finite. Move it.")
    extent = np.ptp(np.concatenate([stroke.points for stroke in strokes]), axis=0)
    size = float(np.ptp(np.concatenate([line.points for line in lines]), axis=0).max())
    shapes = [stroke.points for stroke in strokes if stroke.is_closed]
    shapes = [points for points in shapes if (np.ptp(points, axis=0) < BACKGROUND * extent).any()]
    wires = []
    for tolerance in TOLERANCES:
        for tried in (lines, _led_into(lines, shapes, size * tolerance))[: 1 + bool(shapes)]:
            wires.append(_joined(tried, size * tolerance))
            parts, closing = survey(len(wires[-1].points), list(map(tuple, wires[-1].segments.tolist())))
            if len(parts) == 1 and not closing:
                return wires[-1]
    return wires[bool(shapes)]


def _strokes(data: Any) -> Iterator[Stroke]:
    """Blender itself turns the splines into polylines, on a copy that has no thickness and no fill."""
    bare = data.copy()
    obj = bpy.data.objects.new("TreeMorph Curve", bare)
    try:
        bare.dimensions, bare.bevel_mode, bare.taper_object = "3D", "ROUND", None
        bare.bevel_depth = bare.extrude = bare.offset = 0.0
        controls = KDTree(sum(len(spline.bezier_points) + len(spline.points) for spline in bare.splines))
        for spline in bare.splines:
            points = spline.bezier_points or spline.points
            # An SVG's line that has a fill arrives closed.
            spline.use_cyclic_u &= len(points) > 2
            for point in points if spline.type != "NURBS" else ():
                controls.insert(point.co[:3], 0)
        controls.balance()
        if (mesh := obj.to_mesh()) is None:
            return
        points, edges = read_array(mesh.vertices, "co", 3).astype(np.float64), np.sort(edges_of(mesh))
    finally:
        remove_objects([obj])
    near = 1e-6 * np.abs(points).max(initial=0)
    is_control = np.array([bool(controls.find_range(point, near)) for point in points.tolist()])
    # Each spline's points are numbered in a row.
    goes_on, closers = set(edges[np.diff(edges)[:, 0] == 1, 0].tolist()), set(map(tuple, edges.tolist()))
    first = 0
    for last in (at for at in range(len(points)) if at not in goes_on):
        line = points[first : last + 1]
        is_closed = len(line) > 2 and ((first, last) in closers or np.abs(line[0] - line[-1]).max() <= near)
        if len(line) > 1:
            yield Stroke(line, is_control[first : last + 1], bool(is_closed))
        first = last + 1


def _led_into(lines: list[Stroke], shapes: list[Floats], tolerance: float) -> list[Stroke]:
    """Lead a line that ends at a shape on to its middle, or past an arrowhead to that of the next."""
    if not shapes:
        return lines
    lows, highs = (np.array([pick(points, axis=0) for points in shapes]) for pick in (np.min, np.max))
    sizes = (highs - lows).max(axis=1)

    def gaps(points: Floats) -> Floats:
        """From the nearest of some points to each shape's box, or infinity if it is out of reach."""
        outside = np.maximum(np.maximum(lows - points[:, None], points[:, None] - highs), 0)
        distances = np.linalg.norm(outside, axis=2).min(axis=0)
        return np.where(distances <= REACH * sizes + tolerance, distances, np.inf)

    def middle(point: Floats) -> Floats | None:
        if not np.isfinite(apart := gaps(point[None])).any():
            return None
        shape = apart.argmin()
        touched = np.where(sizes > 2 * sizes[shape], gaps(shapes[shape]), np.inf)
        shape = touched.argmin() if np.isfinite(touched).any() else shape
        return np.asarray((lows[shape] + highs[shape]) / 2)

    led = []
    for points, is_control, _ in lines:
        for _ in range(2):
            if (center := middle(points[0])) is not None:
                points, is_control = np.vstack([center, points]), np.append([True, False], is_control[1:])
            points, is_control = points[::-1], is_control[::-1]
        led.append(Stroke(points, is_control, False))
    return led


def _joined(lines: list[Stroke], tolerance: float) -> Wire:
    """One wire of all lines, in which points within `tolerance` of a vertex are that vertex."""
    lines = [_without_idle_points(line, tolerance) for line in lines]
    points = np.concatenate([line.points for line in lines])
    is_vertex = np.concatenate([line.is_control for line in lines])
    lasts = np.cumsum([len(line.points) for line in lines]) - 1
    tails = np.setdiff1d(np.arange(len(points)), lasts)
    finder, same = KDTree(len(points)), np.arange(len(points))
    for index in np.flatnonzero(is_vertex).tolist():
        finder.insert(points[index], index)
    finder.balance()
    for index in np.flatnonzero(is_vertex).tolist():
        same[index] = same[min(found for _, found, _ in finder.find_range(points[index], tolerance * 1.001))]

    segments: dict[frozenset[int], tuple[int, int]] = {}
    for tail, head in zip(same[tails].tolist(), same[tails + 1].tolist(), strict=True):
        start, span = points[tail], points[head] - points[tail]
        length = float(np.linalg.norm(span))
        if tail == head or not length:
            continue
        # A vertex that lies on a straight stretch divides it. Those of a curve lie too near its neighbors.
        found = np.unique(same[[index for _, index, _ in finder.find_range(start + span / 2, length / 2)]])
        along = (points[found] - start) @ span / length
        is_on = np.linalg.norm(points[found] - start - along[:, None] * span / length, axis=1) <= tolerance
        path = [tail, *found[is_on][np.argsort(along[is_on])].tolist(), head]
        path = [tail, *(point for point in path if point not in (tail, head)), head]
        for pair in pairwise(path):
            segments.setdefault(frozenset(pair), pair)
    used, pairs = np.unique(np.array(list(segments.values()) or [(0, 0)]), return_inverse=True)
    return Wire(points[used], pairs.reshape(-1, 2)[: len(segments)], ~is_vertex[used])


def _without_idle_points(line: Stroke, tolerance: float) -> Stroke:
    """Drop the points between two control points where they lie on the straight line between those."""
    is_control = line.is_control.copy()
    is_control[[0, -1]] = True
    kept, controls = is_control.copy(), np.flatnonzero(is_control)
    for first, last in pairwise(controls):
        offsets, span = line.points[first:last] - line.points[first], line.points[last] - line.points[first]
        strays = np.linalg.norm(np.cross(offsets, span), axis=1).max() > tolerance * np.linalg.norm(span)
        kept[first + 1 : last] = strays
    return Stroke(line.points[kept], is_control[kept], False)
