"""Changing a drawing's mesh at the user's wish: a new layout, a root, a selection."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from ....core.bends import touching_edges_of
from ....core.drawing import Drawing
from ....core.ends.placing import laid_over
from ....core.layouts import LayoutOptions, layout
from . import planes
from .objects import BEND, PICKED_ROOT, ROUNDED, MeshTree, opened, read_mesh
from .record import write_style


def copy_of(obj: Any) -> Any:
    """A copy of a drawing with a mesh of its own, in the same collections."""
    copy = obj.copy()
    copy.data = obj.data.copy()
    for collection in obj.users_collection:
        collection.objects.link(copy)
    return copy


def laid_out(obj: Any, name: str, options: LayoutOptions) -> tuple[MeshTree, list[str]]:
    """The tree laid out afresh, in the mesh's own plane, place and size; and notes."""
    found = read_mesh(obj)
    found = found._replace(points=planes.Points(found.points.local, np.eye(4)))
    plane = planes.common_plane([found.points])
    fresh = layout(found.tree, name, **options._asdict())
    placed = laid_over(fresh, found.drawn_in(plane)).redrawn(found.tree)
    points = planes.Points(
        planes.lifted(placed.points, plane).astype(np.float32).astype(np.float64), np.eye(4)
    )
    new = found._replace(tree=placed, points=points, layout=(name, options))
    is_planar = not touching_edges_of(new.drawn_in(plane))
    return new, [*fresh.notes, *[ROUNDED] * (not is_planar)]


def redraw(obj: Any, new: MeshTree) -> None:
    """Give a mesh what `laid_out` found. Outside Edit Mode, other objects that share it keep theirs."""
    if not obj.data.is_editmode and obj.data.users > 1 + obj.data.use_fake_user:
        obj.data = obj.data.copy()
    count = len(new.tree)
    with opened(obj, write=True) as mesh:
        if new.tree.is_bent and BEND not in mesh.verts.layers.int:
            mesh.verts.layers.int.new(BEND)
        old = list(mesh.verts)
        points = [old[index] for index in new.indices[:count].tolist()]
        if new.tree.is_bent or len(old) > count:
            points += _rewire(mesh, points, new.tree)
        for vertex, place in zip(points, new.points.local.tolist(), strict=True):
            vertex.co = place
    write_style(obj.data, new.tree.style, new.points.local, new.layout and new.layout[1])


def _rewire(mesh: Any, vertices: list[Any], drawing: Drawing) -> list[Any]:
    """Replace a BMesh's edges and bends with those of `drawing`, and give the new bends."""
    kept, old_edges = set(vertices), list(mesh.edges)
    # An edge's attributes are those of the segment that reaches its child from the parent's side.
    arriving: dict[Any, Any] = {}
    reached = [vertices[drawing.root]]
    for point in reached:
        for edge in point.link_edges:
            if edge is not arriving.get(point):
                arriving[edge.other_vert(point)] = edge
                reached.append(edge.other_vert(point))
    bends = [mesh.verts.new() for _ in drawing.bends.points]
    for bend in bends:
        bend[mesh.verts.layers.int[BEND]] = 1
    points = vertices + bends
    children = drawing.edges[:, 1].repeat(drawing.bends.counts + 1).tolist()
    staying = set()
    for (tail, head), child in zip(drawing.segments.tolist(), children, strict=True):
        pair = points[tail], points[head]
        staying.add(mesh.edges.get(pair) or mesh.edges.new(pair, arriving[vertices[child]]))
    for edge in set(old_edges) - staying:
        mesh.edges.remove(edge)
    for point in set(reached) - kept:
        mesh.verts.remove(point)
    return bends


def pick_root(obj: Any, root: int) -> None:
    with opened(obj, write=True) as mesh:
        layer = mesh.verts.layers.int.get(PICKED_ROOT) or mesh.verts.layers.int.new(PICKED_ROOT)
        for vertex in mesh.verts:
            vertex[layer] = int(vertex.index == root)


def selected_vertices(obj: Any) -> list[int]:
    with opened(obj) as mesh:
        return [vertex.index for vertex in mesh.verts if vertex.select]


def select_only(obj: Any, vertices: Iterable[int], edges: Iterable[tuple[int, int]]) -> None:
    """Select and reveal these vertices and edges, with the edges' ends."""
    pairs = set(map(frozenset, edges))
    ends = set(vertices).union(*pairs)
    with opened(obj, write=True) as mesh:
        for element in (*mesh.faces, *mesh.edges, *mesh.verts):
            element.select = False
        chosen = [vertex for vertex in mesh.verts if vertex.index in ends]
        chosen += [edge for edge in mesh.edges if frozenset(end.index for end in edge.verts) in pairs]
        for element in chosen:
            element.hide = False
            element.select = True
