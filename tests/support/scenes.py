"""Small morphs, and ways to look at what Blender made of them."""

from functools import cache

import numpy as np

import treemorph
from treemorph.core.drawing import Drawing
from treemorph.core.morph import Morph, Step
from treemorph.core.tree import Tree
from treemorph.core.work import finish


def hop(height=2.0, **fields):
    """A path of four vertices whose last edge hops over its first. At no height it passes through it."""
    tree = Tree(ids=tuple("abcd"), edges=[(0, 1), (1, 2), (2, 3)])
    keyframes = np.array([[(-3, 0, 0), (3, 0, 0), (4, 2, 0), (0, 2, 0)]] * 4, dtype=float)
    keyframes[1:3, 2:, 2] = height
    keyframes[2:, 2:, 1] = -2
    steps = (Step("Lift"), Step("Glide", 2.0), Step("Land"))
    return Morph(graph=tree, keyframes=keyframes, steps=steps, **fields)


def backward(morph):
    return Morph(
        graph=morph.graph,
        keyframes=morph.keyframes[::-1],
        steps=morph.steps[::-1],
        allow_crossings=morph.allow_crossings,
    )


def random_tree(count, seed=0):
    rng = np.random.default_rng(seed)
    edges = [(int(rng.integers(child // 2, child)), child) for child in range(1, count)]
    return Tree(ids=tuple(f"Name {vertex}" for vertex in range(count)), edges=edges)


@cache
def planned(count=24, algorithm="compact"):
    tree = random_tree(count)
    ends = treemorph.layout(tree, "layered"), treemorph.layout(tree, "radial", mirror=True)
    return treemorph.morph(*ends, algorithm=algorithm)


@cache
def phylogram():
    tree = treemorph.read("((a:1,b:2,c:1,f:2)Inner:1,(d:2,e:1):1);")
    return treemorph.morph(treemorph.layout(tree, "rectangular"), treemorph.layout(tree, "radial"))


VERSIONS = ("((a,b,x)p,(c,d)q,(e,f)r)top;", "((a,b)p,(c,d,(e,f)r)q,g)top;", "((a,b,(h,i,j)s)p,(c,d)q,g)top;")


@cache
def change():
    return treemorph.morph(*map(treemorph.read, VERSIONS[:2]), smooth=True)


@cache
def series():
    return treemorph.series(list(map(treemorph.read, VERSIONS)))


def slide(tree, positions):
    """A drawing that only moves aside."""
    start = Drawing.of(tree, positions).in_space()
    return Morph(graph=tree, keyframes=np.stack([start, start + np.array([1, 0, 0])]), steps=(Step("Slide"),))


def build(*legs, **options):
    import bpy

    from treemorph.treemorph_addon.scene import building

    return finish(building(bpy.context.scene, legs, **options))


def evaluated(obj, frame):
    import bpy

    bpy.context.scene.frame_set(int(frame // 1), subframe=frame % 1)
    return obj.evaluated_get(bpy.context.evaluated_depsgraph_get())


def surface(obj, frame):
    """Every vertex of the evaluated mesh, in the world."""
    shown = evaluated(obj, frame)
    points = np.empty(3 * len(shown.data.vertices), dtype=np.float32)
    shown.data.vertices.foreach_get("co", points)
    matrix = np.array(shown.matrix_world)
    return points.reshape(-1, 3) @ matrix[:3, :3].T + matrix[:3, 3]


def surfaces(morph, frame):
    """The vertices of the tubes and balls, in all of a morph's objects."""
    return np.concatenate([surface(obj, frame)[len(obj.data.vertices) :] for obj in (morph, *morph.children)])


def area(obj, frame):
    shown = evaluated(obj, frame)
    areas = np.empty(len(shown.data.polygons), dtype=np.float32)
    shown.data.polygons.foreach_get("area", areas)
    return float(areas.sum()) * shown.matrix_world.median_scale**2


def import_file(path):
    """The mesh objects of an export, in a new file."""
    import bpy

    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    if path.suffix == ".fbx":
        bpy.ops.import_scene.fbx(filepath=str(path), anim_offset=0)
    elif path.suffix == ".abc":
        bpy.ops.wm.alembic_import(filepath=str(path), as_background_job=False)
    else:
        (bpy.ops.wm.usd_import if "usd" in path.suffix else bpy.ops.import_scene.gltf)(filepath=str(path))
    return [obj for obj in bpy.data.objects if obj.type == "MESH"]


def played(obj, frame):
    """Where the tree's own vertices are."""
    return surface(obj, frame)[: len(obj.data.vertices)]


def on_straight_lines(keyframes, frames, frame):
    weights = [np.interp(frame, frames, row) for row in np.eye(len(frames))]
    return np.tensordot(weights, np.asarray(keyframes, dtype=float), 1)


def distances_to_edges(points, positions, edges):
    """From each point to each edge."""
    tails, spans = positions[edges[:, 0]], positions[edges[:, 1]] - positions[edges[:, 0]]
    offsets = points[:, None] - tails
    parts = np.clip((offsets * spans).sum(axis=2) / (spans * spans).sum(axis=1), 0, 1)
    return np.linalg.norm(offsets - parts[..., None] * spans, axis=2)


def markers():
    import bpy

    return sorted((marker.frame, marker.name) for marker in bpy.context.scene.timeline_markers)


def inventory():
    """All that a failed or cancelled operation must leave as it was."""
    import bpy

    kinds = "objects meshes actions shape_keys curves fonts materials node_groups collections scenes worlds"
    return {
        kind: sorted(block.name for block in getattr(bpy.data, kind)) for kind in kinds.split()
    }, markers()


def shown_labels(frame):
    """Each label's text, its matrix in the world, and the corners of its letters."""
    import bpy

    bpy.context.scene.frame_set(frame)
    labels = {}
    for instance in bpy.context.evaluated_depsgraph_get().object_instances:
        source = instance.object.original
        matrix = np.array(instance.matrix_world)
        if instance.is_instance and source.type == "FONT":
            corners = np.array(instance.object.bound_box)[[0, 4, 7, 3]] @ matrix[:3, :3].T + matrix[:3, 3]
            labels[source.data.body] = matrix, corners
    return labels


def in_picture(points):
    """Where the scene's camera sees some points: both coordinates run from 0 to 1."""
    import bpy
    from bpy_extras.object_utils import world_to_camera_view
    from mathutils import Vector

    scene = bpy.context.scene
    return np.array([world_to_camera_view(scene, scene.camera, Vector(point))[:2] for point in points])
