"""The branches as a real mesh that moves by shape keys, for formats that cannot run Geometry Nodes.

Each edge is a tube between two rings, and each vertex a ball. The centers of rings and balls move on the
tree's own straight paths. A ring that turned far between two shapes would shrink on the way, so a step gets
more shapes where its edges turn.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import bmesh
import bpy
import numpy as np
from bpy.types import Object

from ....core.arrays import Floats, Indices
from ....core.errors import InputError
from ....core.work import Progress, Work
from ..blender.actions import add_keys, new_curves
from ..blender.meshes import edges_of, get_attribute, mesh_of, read_array, set_attribute
from ..blender.tags import remove_objects
from ..morph.branches import BRANCH_RADIUS, COLOR, NODE_RADIUS
from ..morph.look import look_of
from ..proof.playback import Playback, reading_playback

# A tube that turns this far between two shapes is 6 % thinner halfway.
MOST_TURN = np.radians(40)
MOST_ROUND_VERTICES = 1_000
MOST_BYTES = 1.5e9


class Solid:
    """The faces round a tree, and their vertices for any position of it."""

    def __init__(self, obj: Object) -> None:
        mesh, look = mesh_of(obj), look_of(obj)
        self.edges = edges_of(mesh)
        count = len(mesh.vertices)
        branch_radii = get_attribute(mesh, BRANCH_RADIUS) * look.thickness
        node_radii = get_attribute(mesh, NODE_RADIUS) * look.thickness * look.node_size
        sides, subdivisions = (10, 2) if count <= MOST_ROUND_VERTICES else (5, 1)
        ball, ball_faces = _ball(subdivisions)
        self._balls = np.maximum(node_radii, branch_radii)[:, None, None] * ball
        self._radii = branch_radii[self.edges[:, 1], None, None]
        self._turns = np.linspace(0, 2 * np.pi, sides, endpoint=False)[:, None]

        here = np.arange(sides)
        ahead = (here + 1) % sides
        tube_faces = np.column_stack([here, ahead, ahead + sides, here + sides])
        first_ring = count * len(ball)
        self.faces = _copies(ball_faces, count, len(ball), 0)
        self.faces += _copies(tube_faces, len(self.edges), 2 * sides, first_ring)
        # The tree vertex whose color each of the solid's vertices takes.
        self.owners = np.concatenate([np.arange(count).repeat(len(ball)), self.edges[:, 1].repeat(2 * sides)])

    def directions(self, positions: Floats) -> Floats:
        """The unit vector along each edge."""
        return _unit(positions[self.edges[:, 1]] - positions[self.edges[:, 0]])

    def vertices(self, positions: Floats, normals: Floats) -> Any:
        """The solid's vertices. `normals` are square to the edges, and say where each ring begins."""
        binormals = np.cross(self.directions(positions), normals)
        rings = np.cos(self._turns) * normals[:, None] + np.sin(self._turns) * binormals[:, None]
        tubes = positions[self.edges][:, :, None] + (self._radii * rings)[:, None]
        balls = positions[:, None] + self._balls
        return np.concatenate([balls.reshape(-1, 3), tubes.reshape(-1, 3)], dtype=np.float32)


def solidifying(obj: Object, first_frame: int, last_frame: int) -> Work[Object]:
    """A new object, in no scene, that plays a morph's branches over a range of frames."""
    playback = yield from reading_playback(obj)
    solid = Solid(obj)
    frames = _shape_frames(playback, solid, first_frame, last_frame)
    size = len(frames) * len(solid.owners) * 12
    if size > MOST_BYTES:
        raise InputError(
            f"The branches would take {len(frames):,} shapes of {len(solid.owners):,} vertices "
            f"({size / 1e6:,.0f} MB). Export fewer frames at a time, or save a .blend."
        )
    mesh = bpy.data.meshes.new(f"{obj.name} Solid")
    result = bpy.data.objects.new(mesh.name, mesh)
    try:
        shapes = _shapes(playback, solid, frames)
        mesh.from_pydata(next(shapes).tolist(), [], solid.faces, shade_flat=False)
        # Alembic takes colors only as bytes at the faces' corners.
        owners = solid.owners[read_array(mesh.loops, "vertex_index", dtype=np.int32)]
        set_attribute(mesh, COLOR, "BYTE_COLOR", get_attribute(mesh_of(obj), COLOR)[owners], "CORNER")
        mesh.color_attributes.active_color_name = mesh.color_attributes.default_color_name = COLOR
        mesh.materials.append(obj.material_slots[0].material if obj.material_slots else None)
        result.matrix_world = obj.matrix_world
        result.shape_key_add(name="Basis", from_mix=False)
        curves = new_curves(mesh.shape_keys, obj.name)
        parts = _parts(playback, frames)
        for index, vertices in enumerate(shapes, 1):
            yield Progress(index / len(frames), "Exporting")
            shape = result.shape_key_add(name=f"Frame {frames[index]}", from_mix=False)
            shape.points.foreach_set("co", vertices.ravel())
            shape.value = 0.0
            # The weight rises as the tree comes from the shape before, and falls as it goes on to the next.
            weights = np.concatenate([parts[index - 1], *(1 - part[1:] for part in parts[index : index + 1])])
            curve = curves.new(shape.path_from_id("value"))
            add_keys(curve, frames[index - 1] + np.arange(len(weights)), weights)
    except BaseException:
        remove_objects([result])
        raise
    return result


def _shape_frames(playback: Playback, solid: Solid, first: int, last: int) -> list[int]:
    """The frames that need a shape: keyframes, those on curved paths, and enough to keep each turn small."""
    times = playback.channels.times
    keyed = {*np.floor(times).tolist(), *np.ceil(times).tolist(), last}
    frames, directions = [first], solid.directions(playback.at(first))
    for frame in range(first + 1, last + 1):
        ahead = solid.directions(playback.at(frame + 1))
        turns_far = (ahead * directions).sum(axis=1).min(initial=1) < np.cos(MOST_TURN)
        if frame in keyed or turns_far or not playback.channels.span_after(frame).is_straight:
            frames.append(frame)
            directions = solid.directions(playback.at(frame))
    return frames


def _shapes(playback: Playback, solid: Solid, frames: list[int]) -> Iterator[Any]:
    """The solid at each frame. Each ring turns as little as it can, so that no tube twists."""
    normals = np.zeros((len(solid.edges), 3))
    for frame in frames:
        positions = playback.at(frame)
        directions = solid.directions(positions)
        normals = normals - (normals * directions).sum(axis=1, keepdims=True) * directions
        any_normals = np.cross(directions, np.eye(3)[np.abs(directions).argmin(axis=1)])
        normals = _unit(np.where(np.linalg.norm(normals, axis=1, keepdims=True) > 1e-3, normals, any_normals))
        yield solid.vertices(positions, normals)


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


def _ball(subdivisions: int) -> tuple[Floats, Indices]:
    ball = bmesh.new()
    bmesh.ops.create_icosphere(ball, subdivisions=subdivisions, radius=1.0)
    vertices = np.array([vertex.co for vertex in ball.verts])
    faces = np.array([[vertex.index for vertex in face.verts] for face in ball.faces])
    ball.free()
    return vertices, faces


def _copies(faces: Indices, count: int, stride: int, first: int) -> list[list[int]]:
    copies: list[list[int]] = (
        (faces + first + stride * np.arange(count)[:, None, None]).reshape(-1, faces.shape[1]).tolist()
    )
    return copies


def _unit(vectors: Floats) -> Floats:
    unit: Floats = vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-30)
    return unit
