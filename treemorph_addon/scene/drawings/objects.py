"""Drawings as ordinary meshes or curves, which the user may copy, move and edit, or make by hand."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

import bpy
import numpy as np
from mathutils import Vector

from ....core.arrays import Floats, Indices
from ....core.bends import touching_edges_of
from ....core.drawing import Bends, Drawing, Style
from ....core.ends.placing import Box
from ....core.errors import InputError
from ....core.layouts import SIZE, LayoutOptions
from ....core.layouts.order import rerooted
from ....core.tree import Tree
from ..blender.meshes import get_attribute, new_mesh, read_array, set_attribute
from . import planes
from .curves import curves_with, wire_of_curves
from .record import EDGE_KEYS, VERTEX_KEYS, Record, read_record, remembered_tree, write_record
from .wires import Wire, chains_of

import bmesh  # isort: skip  # It exists only once bpy is loaded.

# The attributes that mark the root which the user picked, and the points that are only bends of an edge.
PICKED_ROOT, BEND = "treemorph_root", "treemorph_bend"
CROSSED = "The drawing crosses itself. Use Drawing > Lay Out, or turn on Options > Allow Crossings."
ROUNDED = "Blender's 32-bit coordinates make edges of this drawing touch. Choose a roomier layout."


class MeshTree(NamedTuple):
    """The tree that an object draws."""

    name: str
    # In the object's own x and y, which are of no use but to carry the bends and the style.
    tree: Drawing
    # The vertices and then the bends, as in `tree.points`, and the index of each in the mesh.
    points: planes.Points
    indices: Indices
    # The layout that it shows, unless it was drawn by a file or edited since.
    layout: tuple[str, LayoutOptions] | None = None

    def drawn_in(self, plane: Floats) -> Drawing:
        scale = float(np.linalg.norm(self.points.matrix[:3, :3], axis=0).max())
        return self.tree.with_points(planes.within(self.points, plane), scale)

    def own_plane(self) -> Floats:
        """The plane that the mesh lies in. Refuses a mesh that is not flat."""
        plane = planes.common_plane([self.points])
        strays = self.indices[planes.off_plane(self.points, plane)].tolist()
        if strays:
            names = dict(zip(self.indices.tolist(), self.tree.ids, strict=False))
            raise InputError(
                f"{self.name!r} is not flat: {len(strays):,} of its vertices, such as "
                f"{names.get(strays[0], str(strays[0]))!r}, lie off its plane. "
                "Flatten it, or use Drawing > Lay Out.",
                vertices=strays,
            )
        return plane

    def mesh_edges(self, edges: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
        """The mesh's edges that draw some of the tree's."""
        wanted = set(map(frozenset, edges))
        is_wanted = np.array([frozenset(edge) in wanted for edge in self.tree.edges.tolist()], dtype=bool)
        segments = self.tree.segments[is_wanted.repeat(self.tree.bends.counts + 1)]
        return list(map(tuple, self.indices[segments].tolist()))


def read_mesh(obj: Any) -> MeshTree:
    """Read a mesh or curves as they stand, also in Edit Mode. Modifiers are not applied."""
    matrix = np.array(world_matrix(obj), dtype=np.float64)
    try:
        if obj.type == "CURVE":
            return read_curves(curves_with(obj))
        with opened(obj) as mesh:
            local = np.array([vertex.co[:] for vertex in mesh.verts]).reshape(-1, 3)
            edges = np.array(
                [(edge.verts[0].index, edge.verts[1].index) for edge in mesh.edges], dtype=np.intp
            )
            keys = _values(mesh.verts, VERTEX_KEYS), _values(mesh.edges, EDGE_KEYS)
            picked, is_bend = _values(mesh.verts, PICKED_ROOT) != 0, _values(mesh.verts, BEND) != 0
        wire = Wire(local, edges.reshape(-1, 2), is_bend & ~picked)
        return _tree_on(obj.name, wire, matrix, read_record(obj.data), keys, np.flatnonzero(picked))
    except InputError as error:
        raise InputError(f"{obj.name!r}: {error}", vertices=error.vertices, edges=error.edges) from None


def read_curves(objects: Sequence[Any]) -> MeshTree:
    """The tree that some curve objects draw together, in the coordinates of the first."""
    for obj in objects:
        if obj.mode == "EDIT":
            obj.update_from_editmode()
    first = world_matrix(objects[0])
    matrices = [np.array(first.inverted_safe() @ world_matrix(obj)) for obj in objects[1:]]
    wire = wire_of_curves(objects, [np.eye(4), *matrices])
    keys = np.zeros(len(wire.points), dtype=np.intp), np.zeros(len(wire.segments), dtype=np.intp)
    try:
        return _tree_on(objects[0].name, wire, np.array(first, dtype=np.float64), None, keys, ())
    except InputError as error:
        fault = "form a loop" if "cycle" in str(error) else "do not all meet"
        x, y, z = first @ Vector(wire.points[error.vertices[0] if error.vertices else 0])
        raise InputError(
            f"Its lines {fault}, near ({x:.3g}, {y:.3g}, {z:.3g}). Let each branch end on another, and "
            "delete the lines that are no branches. If the tree is several objects, select them and use "
            "Drawing > Convert Curves."
        ) from None


def _tree_on(
    name: str, wire: Wire, matrix: Floats, record: Record | None, keys: Any, picked: Any
) -> MeshTree:
    faulty = np.flatnonzero(~np.isfinite(planes.Points(wire.points, matrix).world).all(axis=1)).tolist()
    if faulty:
        raise InputError(f"The position of vertex {faulty[0]} is not finite. Move it.", vertices=faulty)
    chains = chains_of(wire)
    paths = {(a, b): path for (a, b), path in zip(chains.edges.tolist(), chains.paths, strict=True)}

    def path_of(a: int, b: int) -> list[int]:
        return paths.get((a, b)) or paths[b, a][::-1]

    try:
        stored = record and record.tree
        tree = remembered_tree(stored, chains.edges, keys[0][chains.vertices], keys[1][chains.first_segments])
    except InputError as error:
        edges = [pair for edge in error.edges for pair in pairwise(path_of(*edge))]
        raise InputError(
            str(error), vertices=chains.vertices[list(error.vertices)].tolist(), edges=edges
        ) from None
    if not keys[1].any():
        points = planes.Points(wire.points[chains.vertices], matrix)
        tree = _ordered_as_drawn(tree, planes.within(points, planes.common_plane([points])))
    if len(picked):
        tree = rerooted(tree, int(np.searchsorted(chains.vertices, picked[0])))
    is_bent = len(chains.vertices) < len(wire.points)
    bends = [path_of(*edge)[1:-1] for edge in tree.edges.tolist()] if is_bent else []
    indices = np.array([*chains.vertices, *(point for path in bends for point in path)], dtype=np.intp)
    local = wire.points[indices]
    style = record.style_at(wire.points) if record else Style()
    drawing = Drawing.of(
        tree, local[: len(tree), :2], Bends(local[len(tree) :, :2], list(map(len, bends))), style
    )
    return MeshTree(
        name, drawing, planes.Points(local, matrix), indices, record and record.layout_at(wire.points)
    )


def fitted_for_mesh(drawing: Drawing, *, resize: bool) -> Drawing:
    """`drawing` in float32, and with `resize` as large as a layout and centred. A note tells of any harm."""
    attempts = [(drawing.points, Fraction(1))]
    if resize:
        box = Box.of(drawing)
        scale = Fraction(SIZE) / box.size if box.size else Fraction(1)
        # A power of two keeps a grid exact where the true scale rounds it.
        power = Fraction(2) ** (scale.numerator.bit_length() - scale.denominator.bit_length())
        offsets = np.frompyfunc(Fraction, 1, 1)(drawing.points.astype(object)) - np.array(box.center)
        attempts = [(offsets * factor, factor) for factor in (scale, power)]
    elif np.abs(drawing.points).max() > float(np.finfo(np.float32).max):
        raise InputError("Its coordinates are too large for Blender. Turn on Resize.")
    was_planar = not touching_edges_of(drawing)
    for points, factor in attempts:
        rounded = drawing.with_points(points.astype(np.float32), float(factor))
        if was_planar != bool(touching_edges_of(rounded)):
            break
    else:
        if was_planar:
            return replace(rounded, notes=(*drawing.notes, ROUNDED))
    return replace(rounded, notes=drawing.notes + (CROSSED,) * (not was_planar and not drawing.is_spatial))


def add_drawing(collection: Any, name: str, drawing: Drawing, options: LayoutOptions | None = None) -> Any:
    """Make a mesh object of `drawing` in `collection`. `options` are those with which it was laid out."""
    mesh = new_mesh(name, np.pad(drawing.points.astype(np.float64), ((0, 0), (0, 1))), drawing.segments)
    write_record(mesh, drawing, options)
    if drawing.is_bent:
        set_attribute(mesh, BEND, "INT", np.arange(len(drawing.points)) >= len(drawing))
    obj = bpy.data.objects.new(name, mesh)
    collection.objects.link(obj)
    return obj


def state_of(obj: Any) -> tuple[Any, ...]:
    """What changes when a drawing is moved, deleted, or edited outside Edit Mode. It is quick to get."""
    if obj.type == "CURVE":
        rows = [read_array(each.bezier_points, "co", 3) for each in obj.data.splines]
        rows += [read_array(each.points, "co", 4) for each in obj.data.splines]
    else:
        rows = [] if obj.data.is_editmode or not obj.data.vertices else [get_attribute(obj.data, "position")]
    return obj.mode, bool(obj.users_collection), world_matrix(obj).copy(), [row.tobytes() for row in rows]


@contextmanager
def opened(obj: Any, *, write: bool = False) -> Iterator[Any]:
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


def world_matrix(obj: Any) -> Any:
    """Blender does not keep `matrix_world` up to date for an object that is disabled or excluded."""
    if obj.constraints or (obj.parent and obj.parent_type != "OBJECT"):
        return obj.matrix_world
    if obj.parent is None:
        return obj.matrix_basis
    return world_matrix(obj.parent) @ obj.matrix_parent_inverse @ obj.matrix_basis


def _values(elements: Any, attribute: str) -> Indices:
    layer = elements.layers.int.get(attribute)
    return np.array(
        [0] * len(elements) if layer is None else [element[layer] for element in elements], dtype=np.intp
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
