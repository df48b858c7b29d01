"""Meshes and measurements for the tests of the panel's operators."""

from contextlib import contextmanager

import bpy
import numpy as np
import pytest

import treemorph
from support import PROJECT
from treemorph.treemorph_addon.scene import morphs_in

import bmesh  # isort: skip

EXAMPLES = PROJECT / "examples"
FORK_EDGES = [(0, 1), (0, 2), (1, 3), (1, 4), (2, 5)]
FORK = np.array([(0, 2, 0), (-1, 1, 0), (1, 1, 0), (-2, 0, 0), (0, 0, 0), (2, 0, 0)], dtype=float)
# The same fork with its two halves exchanged, which no motion in the plane can do.
FLIPPED = FORK * (-1, 1, 1)


@pytest.fixture(scope="module", autouse=True)
def registered():
    treemorph.register()
    yield
    treemorph.unregister()


def hand_made(name, points, edges=FORK_EDGES, matrix=None):
    mesh = bpy.data.meshes.new(name)
    mesh.from_pydata(np.asarray(points).tolist(), edges, [])
    obj = bpy.data.objects.new(name, mesh)
    bpy.context.scene.collection.objects.link(obj)
    bpy.context.view_layer.objects.active = obj
    if matrix is not None:
        obj.matrix_world = matrix
    bpy.context.view_layer.update()
    return obj


@contextmanager
def editing(obj, select=()):
    """Edit Mode, with just these vertices selected."""
    bpy.context.view_layer.objects.active = obj
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_all(action="DESELECT")
    mesh = bmesh.from_edit_mesh(obj.data)
    mesh.verts.ensure_lookup_table()
    for index in select:
        mesh.verts[index].select = True
    mesh.select_flush(True)
    yield mesh
    bpy.ops.object.mode_set(mode="OBJECT")


def the_morph():
    (morph,) = morphs_in(bpy.context.scene)
    return morph


def world_points(obj):
    bpy.context.view_layer.update()
    return np.array([(obj.matrix_world @ vertex.co)[:] for vertex in obj.data.vertices])


def played(morph, frame):
    """Where Blender puts the morph's vertices in the world at a frame."""
    for modifier in morph.modifiers:
        modifier.show_viewport = False
    bpy.context.scene.frame_set(int(frame), subframe=frame % 1)
    points = world_points(morph.evaluated_get(bpy.context.evaluated_depsgraph_get()))
    for modifier in morph.modifiers:
        modifier.show_viewport = True
    return points


def snapshot():
    """Enough of the file to tell whether anything was added, moved or set."""
    scene, kinds = (
        bpy.context.scene,
        ("objects", "meshes", "collections", "actions", "materials", "node_groups"),
    )
    return (
        [getattr(bpy.data, kind).keys() for kind in kinds],
        [world_points(obj).tobytes() for obj in scene.objects if obj.type == "MESH"],
        (len(scene.timeline_markers), scene.frame_start, scene.frame_end, scene.treemorph.algorithm),
    )


def refusal(operator, **arguments):
    """The message with which an operator fails, having changed nothing."""
    before = snapshot()
    with pytest.raises(RuntimeError) as caught:
        operator(**arguments)
    assert snapshot() == before
    assert "Traceback" not in str(caught.value)
    return str(caught.value)
