"""The branches as a real mesh that moves by shape keys, for formats that cannot run Geometry Nodes.

Each shape is what the Branches nodes make of the tree at one frame. The centers of rings and balls move on
the tree's own straight paths. A ring that turned far between two shapes would shrink on the way, so a step
gets more shapes where its edges turn.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import bpy
import numpy as np
from bpy.types import Object, Scene

from ....core.arrays import Floats
from ....core.errors import InputError
from ....core.work import finish
from ..blender.actions import add_keys, curves_at, own_curves
from ..blender.meshes import get_attribute, mesh_of, new_mesh, read_array, set_attribute
from ..blender.nodes import get_input, input_at, set_input
from ..blender.tags import morph_of, remove_objects, remove_unused
from ..look.attributes import BRANCH_RADIUS, COLOR, NODE_RADIUS, values_of
from ..look.branches import KEEP, SEAM, add_branches, branches_modifier, viewport_sides
from ..morph.clocks import GROWING, HIDDEN, PROGRESS, SHRINKING, clock_path
from ..morph.record import record_of
from ..proof.playback import Playback, reading_playback
from ..proof.presence import turn_of

# A tube that turns this far between two shapes is 6 % thinner halfway.
MOST_TURN = np.radians(40)
# Every shape holds the whole surface, so a tube has fewer sides than in a render.
SIDES, FEWER_SIDES, MOST_ROUND_VERTICES = 10, 5, 1_000
MOST_BYTES = 1.5e9
WIDTHS = ("Thickness", "Node Size")


class Mold:
    """A still copy of a morph in `scene`, whose branches can be read for any position of the tree."""

    def __init__(self, scene: Scene, morph: Object, playback: Playback) -> None:
        self._scene, self._playback = scene, playback
        self._branches = branches_modifier(morph_of(morph) or morph)
        self._clocks = {name: curves_at(morph.data, clock_path(name)) for name in (PROGRESS, HIDDEN)}
        self._seams = np.zeros((len(playback.edges), 3))
        self._count = len(mesh_of(morph).vertices)
        mesh = new_mesh("TreeMorph Mold", playback.at(0), playback.edges)
        for name in (COLOR, BRANCH_RADIUS, NODE_RADIUS, GROWING, SHRINKING):
            own: Any = mesh_of(morph).attributes.get(name)
            if own and own.domain in ("POINT", "EDGE"):
                set_attribute(mesh, name, own.data_type, get_attribute(mesh_of(morph), name), own.domain)
        self._obj: Any = bpy.data.objects.new(mesh.name, mesh)
        scene.collection.objects.link(self._obj)
        add_branches(self._obj)
        sides = SIDES if self._count <= MOST_ROUND_VERTICES else FEWER_SIDES
        detail = get_input(self._branches, "Detail", 1.0) * sides / viewport_sides(self._count)
        for name, value in (
            ("Detail", detail),
            (KEEP, True),
            ("Table", get_input(branches_modifier(morph), "Table")),
        ):
            set_input(self._obj.modifiers[0], name, value)
        # The spans of progress in which something grows or shrinks.
        self._changing = np.array(record_of(morph).get("changing", ())).reshape(-1, 2)

    def clock(self, name: str, frame: float) -> float:
        return next((float(curve.evaluate(frame)) for curve in self._clocks[name]), 0.0)

    def is_steady(self, frame: float) -> bool:
        """Whether only the positions change from the frame before to the frame after."""
        frames = frame - 1, frame, frame + 1
        states = {(self.clock(HIDDEN, at), *self.widths(at)) for at in frames}
        before, after = self.clock(PROGRESS, frames[0]), self.clock(PROGRESS, frames[-1])
        grows = before != after and ((self._changing[:, 0] < after) & (before < self._changing[:, 1])).any()
        return len(states) == 1 and not grows

    def widths(self, frame: float) -> list[float]:
        return [input_at(self._branches, name, frame) for name in WIDTHS]

    def directions(self, frame: float) -> Floats:
        """The unit vector along each edge."""
        tails, heads = self._playback.at(frame)[self._playback.edges.T]
        return _unit(heads - tails)

    def surface(self, frame: float) -> Any:
        """The evaluated mesh. Each ring turns as little as it can from the last call, so no tube twists."""
        directions = self.directions(frame)
        seams = self._seams - (self._seams * directions).sum(axis=1, keepdims=True) * directions
        any_seams = np.cross(directions, np.eye(3)[np.abs(directions).argmin(axis=1)])
        self._seams = _unit(np.where(np.linalg.norm(seams, axis=1, keepdims=True) > 1e-3, seams, any_seams))
        set_attribute(self._obj.data, "position", "FLOAT_VECTOR", self._playback.at(frame))
        set_attribute(self._obj.data, SEAM, "FLOAT_VECTOR", self._seams, "EDGE")
        for name in self._clocks:
            set_attribute(self._obj.data, name, "FLOAT", np.full(self._count, self.clock(name, frame)))
        for name, value in zip(WIDTHS, self.widths(frame), strict=True):
            set_input(self._obj.modifiers[0], name, value)
        layer = self._scene.view_layers[0]
        layer.update()
        return self._obj.evaluated_get(layer.depsgraph).data

    def vertices(self, frame: float) -> Any:
        """The surface's vertices, without the tree's own."""
        return get_attribute(self.surface(frame), "position")[self._count :]

    def cast(self, name: str, frame: float) -> Any:
        """A new mesh of the surface."""
        surface = self.surface(frame)
        corners = read_array(surface.loops, "vertex_index", dtype=np.int32)
        mesh = new_mesh(name, get_attribute(surface, "position")[self._count :])
        mesh.loops.add(len(corners))
        mesh.loops.foreach_set("vertex_index", corners - self._count)
        mesh.polygons.add(len(surface.polygons))
        mesh.polygons.foreach_set("loop_start", read_array(surface.polygons, "loop_start", dtype=np.int32))
        mesh.update(calc_edges=True)
        if (colors := values_of(surface, COLOR)) is not None:
            # Alembic takes colors only as bytes at the faces' corners.
            set_attribute(mesh, COLOR, "BYTE_COLOR", colors[corners], "CORNER")
            mesh.color_attributes.active_color_name = mesh.color_attributes.default_color_name = COLOR
        return mesh

    def remove(self) -> None:
        groups = [modifier.node_group for modifier in self._obj.modifiers]
        remove_objects([self._obj])
        remove_unused(*groups)


def add_solid(scene: Scene, obj: Object, first_frame: int, last_frame: int) -> Object:
    """A new object in `scene` that plays a clip's branches. What does not show has no size."""
    playback = finish(reading_playback(obj))
    mold = Mold(scene, obj, playback)
    start, end = turn_of(obj.data) or (-np.inf, np.inf)
    # Beyond its turn in a series, it stays as it is one frame outside.
    start, end = np.clip([np.ceil(start) - 1, np.ceil(end)], first_frame, last_frame).astype(int).tolist()
    frames = list(_shape_frames(playback, mold, start, end))
    mesh = mold.cast(f"{obj.name} Solid", start)
    size = len(frames) * len(mesh.vertices) * 12
    if size > MOST_BYTES:
        raise InputError(
            f"The branches would take {len(frames):,} shapes of {len(mesh.vertices):,} vertices "
            f"({size / 1e6:,.0f} MB). Export fewer frames at a time, or save a .blend."
        )
    mesh.materials.append(obj.material_slots[0].material if obj.material_slots else None)
    solid = bpy.data.objects.new(mesh.name, mesh)
    solid.matrix_world = obj.matrix_world
    solid.shape_key_add(name="Basis", from_mix=False)
    curves, parts = own_curves(mesh.shape_keys), _parts(playback, frames)
    for index, frame in enumerate(frames[1:], 1):
        shape = solid.shape_key_add(name=f"Frame {frame}", from_mix=False)
        shape.points.foreach_set("co", mold.vertices(frame).ravel())
        shape.value = 0.0
        # The weight rises as the tree comes from the shape before, and falls as it goes on to the next.
        weights = np.concatenate([parts[index - 1], *(1 - part[1:] for part in parts[index : index + 1])])
        add_keys(
            curves.new(shape.path_from_id("value")), frames[index - 1] + np.arange(len(weights)), weights
        )
    mold.remove()
    scene.collection.objects.link(solid)
    return solid


def _shape_frames(playback: Playback, mold: Mold, first: int, last: int) -> Iterator[int]:
    """The frames that need a shape: keys, curved paths, changes of size, and enough to keep turns small."""
    times = playback.channels.times
    keyed = {*np.floor(times).tolist(), *np.ceil(times).tolist(), last}
    yield first
    directions = mold.directions(first)
    for frame in range(first + 1, last + 1):
        turns_far = (mold.directions(frame + 1) * directions).sum(axis=1).min(initial=1) < np.cos(MOST_TURN)
        swells = not mold.is_steady(frame)
        if frame in keyed or turns_far or swells or not playback.channels.span_after(frame).is_straight:
            yield frame
            directions = mold.directions(frame)


def _parts(playback: Playback, frames: list[int]) -> list[Floats]:
    """For each move between shapes, how much of its way the tree has gone at each frame."""
    parts = []
    for start, end in pairwise(frames):
        origin = playback.at(start)
        move = playback.at(end) - origin
        part = np.linspace(0, 1, end - start + 1)
        if move.any():
            gone = [((playback.at(frame) - origin) * move).sum() for frame in range(start, end + 1)]
            part = np.array(gone) / (move * move).sum()
        parts.append(part)
    return parts


def _unit(vectors: Floats) -> Floats:
    unit: Floats = vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-30)
    return unit
