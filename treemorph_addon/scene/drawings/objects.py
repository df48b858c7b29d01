"""Drawings as ordinary meshes, which the user may copy, move and edit, or make by hand."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

import bpy
import numpy as np

from ....core.arrays import Floats
from ....core.certify import is_planar
from ....core.drawing import Drawing
from ....core.ends.placing import Box, laid_over
from ....core.errors import InputError
from ....core.formats.build import tree_from_edges
from ....core.layouts import SIZE, LayoutOptions, layout
from ....core.layouts.order import rerooted
from ....core.tree import Tree
from . import planes
from .record import EDGE_KEYS, NO_ENTRY, VERTEX_KEYS, entries_of, read_record, write_record

import bmesh  # isort: skip  # It exists only once bpy is loaded.

# The attribute that marks the root which the user picked.
PICKED_ROOT = "treemorph_root"
ROUNDED = "Blender's 32-bit coordinates make edges of this drawing touch. Choose a roomier layout."


class MeshTree(NamedTuple):
    """The tree that a mesh object draws. Its vertex indices are the mesh's."""

    name: str
    tree: Tree
    points: planes.Points

    def drawn_in(self, plane: Floats) -> Drawing:
        return Drawing.of(self.tree, planes.within(self.points, plane))

    def own_plane(self) -> Floats:
        """The plane that the mesh lies in. Refuses a mesh that is not flat."""
        plane = planes.common_plane([self.points])
        strays = np.flatnonzero(planes.off_plane(self.points, plane)).tolist()
        if strays:
            raise InputError(
                f"{self.name!r} is not flat: {len(strays):,} of its vertices, such as "
                f"{self.tree.ids[strays[0]]!r}, lie off its plane. Flatten it, or use Lay Out.",
                vertices=strays,
            )
        return plane


def read_mesh(obj: Any) -> MeshTree:
    """Read a mesh object as it stands, also in Edit Mode. Modifiers are not applied."""
    with _opened(obj) as mesh:
        local = np.array([vertex.co[:] for vertex in mesh.verts]).reshape(-1, 3)
        edges = np.array([(edge.verts[0].index, edge.verts[1].index) for edge in mesh.edges], dtype=np.intp)
        keys = _values(mesh.verts, VERTEX_KEYS), _values(mesh.edges, EDGE_KEYS)
        picked = np.flatnonzero(_values(mesh.verts, PICKED_ROOT)).tolist()
    points = planes.Points(local, np.array(_world_matrix(obj), dtype=np.float64))
    try:
        faulty = np.flatnonzero(~np.isfinite(points.world).all(axis=1)).tolist()
        if faulty:
            raise InputError(f"The position of vertex {faulty[0]} is not finite. Move it.", vertices=faulty)
        tree = _remembered_tree(obj.data, edges.reshape(-1, 2), *keys)
    except InputError as error:
        raise InputError(f"{obj.name!r}: {error}", vertices=error.vertices, edges=error.edges) from None
    if not any(keys[1]):
        tree = _ordered_as_drawn(tree, planes.within(points, planes.common_plane([points])))
    return MeshTree(obj.name, rerooted(tree, picked[0]) if picked else tree, points)


def fitted_for_mesh(drawing: Drawing, *, resize: bool) -> Drawing:
    """`drawing` in float32, and with `resize` as large as a layout and centred. A note tells of any harm."""
    attempts = [drawing.positions]
    if resize:
        box = Box.of(drawing)
        scale = Fraction(SIZE) / box.size if box.size else Fraction(1)
        # A power of two keeps a grid exact where the true scale rounds it.
        power = Fraction(2) ** (scale.numerator.bit_length() - scale.denominator.bit_length())
        offsets = np.frompyfunc(Fraction, 1, 1)(drawing.positions.astype(object)) - np.array(box.center)
        attempts = [offsets * scale, offsets * power]
    elif np.abs(drawing.positions).max() > float(np.finfo(np.float32).max):
        raise InputError("Its coordinates are too large for Blender. Turn on Resize.")
    was_planar = is_planar(drawing.edges, drawing.positions)
    for positions in attempts:
        rounded = replace(drawing, positions=positions.astype(np.float32))
        if is_planar(rounded.edges, rounded.positions) == was_planar:
            break
    else:
        if was_planar:
            return replace(rounded, notes=(*drawing.notes, ROUNDED))
    crossed = "The drawing crosses itself. Use Lay Out, or turn on Allow Crossings."
    return replace(rounded, notes=drawing.notes + (crossed,) * (not was_planar))


def add_drawing(collection: Any, name: str, drawing: Drawing) -> Any:
    """Make a mesh object of `drawing` in `collection`."""
    mesh = bpy.data.meshes.new(name)
    mesh.from_pydata(drawing.in_space().tolist(), drawing.edges.tolist(), [])
    write_record(mesh, drawing)
    obj = bpy.data.objects.new(name, mesh)
    collection.objects.link(obj)
    return obj


def copy_of(obj: Any) -> Any:
    """A copy of a drawing with a mesh of its own, in the same collections."""
    copy = obj.copy()
    copy.data = obj.data.copy()
    for collection in obj.users_collection:
        collection.objects.link(copy)
    return copy


def laid_out(obj: Any, name: str, options: LayoutOptions) -> tuple[Floats, list[str]]:
    """Coordinates that lay the mesh out afresh, in its own plane, place and size; and notes."""
    found = read_mesh(obj)
    found = found._replace(points=planes.Points(found.points.local, np.eye(4)))
    plane = planes.common_plane([found.points])
    fresh = layout(found.tree, name, **options._asdict())
    placed = laid_over(fresh, found.drawn_in(plane))
    coordinates = planes.lifted(placed.positions, plane).astype(np.float32).astype(np.float64)
    return coordinates, [] if is_planar(fresh.edges, coordinates) else [ROUNDED]


def move_vertices(obj: Any, coordinates: Floats) -> None:
    """Other objects that share the mesh keep their shape, except in Edit Mode."""
    if not obj.data.is_editmode and obj.data.users > 1 + obj.data.use_fake_user:
        obj.data = obj.data.copy()
    with _opened(obj, write=True) as mesh:
        for vertex, place in zip(mesh.verts, coordinates.tolist(), strict=True):
            vertex.co = place


def pick_root(obj: Any, root: int) -> None:
    with _opened(obj, write=True) as mesh:
        layer = mesh.verts.layers.int.get(PICKED_ROOT) or mesh.verts.layers.int.new(PICKED_ROOT)
        for vertex in mesh.verts:
            vertex[layer] = int(vertex.index == root)


def selected_vertices(obj: Any) -> list[int]:
    with _opened(obj) as mesh:
        return [vertex.index for vertex in mesh.verts if vertex.select]


def select_only(obj: Any, vertices: Iterable[int], edges: Iterable[tuple[int, int]]) -> None:
    """Select and reveal these vertices and edges, with the edges' ends."""
    pairs = set(map(frozenset, edges))
    ends = set(vertices).union(*pairs)
    with _opened(obj, write=True) as mesh:
        for element in (*mesh.faces, *mesh.edges, *mesh.verts):
            element.select = False
        chosen = [vertex for vertex in mesh.verts if vertex.index in ends]
        chosen += [edge for edge in mesh.edges if frozenset(end.index for end in edge.verts) in pairs]
        for element in chosen:
            element.hide = False
            element.select = True


@contextmanager
def _opened(obj: Any, *, write: bool = False) -> Iterator[Any]:
    """The object's mesh as a BMesh. In Edit Mode, only that is up to date."""
    is_edited = obj.data.is_editmode
    mesh = bmesh.from_edit_mesh(obj.data) if is_edited else bmesh.new()
    try:
        if not is_edited:
            mesh.from_mesh(obj.data)
        mesh.verts.index_update()
        yield mesh
        if write and is_edited:
            bmesh.update_edit_mesh(obj.data)
        elif write:
            mesh.to_mesh(obj.data)
            obj.data.update()
    finally:
        if not is_edited:
            mesh.free()


def _world_matrix(obj: Any) -> Any:
    """Blender does not keep `matrix_world` up to date for an object that is disabled or excluded."""
    if obj.constraints or (obj.parent and obj.parent_type != "OBJECT"):
        return obj.matrix_world
    if obj.parent is None:
        return obj.matrix_basis
    return _world_matrix(obj.parent) @ obj.matrix_parent_inverse @ obj.matrix_basis


def _values(elements: Any, attribute: str) -> list[int]:
    layer = elements.layers.int.get(attribute)
    return [0] * len(elements) if layer is None else [element[layer] for element in elements]


def _remembered_tree(mesh: Any, edges: Any, vertex_keys: list[int], edge_keys: list[int]) -> Tree:
    """The tree with its recorded names, root, lengths and child order. New edges come last."""
    record = read_record(mesh)
    vertex_entries = entries_of(vertex_keys, len(record.ids), once=True)
    edge_entries = np.array(entries_of(edge_keys, max(len(record.ids) - 1, 0), once=False), dtype=np.intp)
    order = np.lexsort((edge_entries, edge_entries == NO_ENTRY))
    return tree_from_edges(
        edges=edges[order],
        root=vertex_entries.index(record.root) if record.root in vertex_entries else None,
        lengths=record.edge_lengths(edge_entries[order].tolist()),
        **record.vertex_fields(vertex_entries),
    )


def _ordered_as_drawn(tree: Tree, positions: Floats) -> Tree:
    """Put children anticlockwise round their parent, as layouts do. The root's begin at its widest gap."""
    if len(tree) < 3:
        return tree
    parents = tree.edges[:, 0]
    steps, back = positions[tree.edges[:, 1]] - positions[parents], positions[tree.parents] - positions
    angles, starts = np.arctan2(steps[:, 1], steps[:, 0]), np.arctan2(back[:, 1], back[:, 0])
    around = np.sort(angles[parents == tree.root])
    gaps = np.diff(around, append=around[0] + math.tau)
    starts[tree.root] = around[gaps.argmax()] + gaps.max() / 2
    order = np.lexsort(((angles - starts[parents]) % math.tau, parents))
    return replace(tree, edges=tree.edges[order], lengths=None)
