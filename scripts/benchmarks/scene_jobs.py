"""The measured work in Blender. Only the measured process imports bpy."""

import time
from itertools import pairwise
from typing import Any

import numpy as np

import treemorph
from treemorph.core.drawing import Drawing
from treemorph.core.film.settings import Timing
from treemorph.core.morph import Morph, Step
from treemorph.core.planning import planning
from treemorph.core.work import finish
from treemorph.treemorph_addon.settings import Stage

from .isolation import Run


def bake(vertices: int, count: int, carrier: str) -> Run:
    from treemorph.treemorph_addon.scene.morph.baking import baking

    obj, keys, keyframes = _to_bake(vertices, count)
    return lambda: finish(baking(obj, keys, keyframes, carrier))


def bake_with_keyframe_insert(vertices: int, count: int) -> Run:
    obj, keys, keyframes = _to_bake(vertices, count)

    def run() -> None:
        for key, keyframe in zip(keys, keyframes.tolist(), strict=True):
            for vertex, position in zip(obj.data.vertices, keyframe, strict=True):
                vertex.co = position
                vertex.keyframe_insert("co", frame=key.frame)

    return run


def play(morph: Morph) -> Run:
    """Gives the number of frames, with the default look, labels included."""
    from treemorph.treemorph_addon.scene import building, report_of

    context = _empty_file()
    obj = finish(building(context.scene, [morph]))
    frames = range(report_of(obj).first_frame, report_of(obj).last_frame + 1)
    graph = context.evaluated_depsgraph_get()
    shown = (item.object for item in graph.object_instances if (item.parent or item.object).original == obj)
    if not any(item.type == "MESH" and len(item.data.polygons) for item in shown):
        raise RuntimeError("The morph shows no branches.")

    def run() -> int:
        for frame in frames:
            context.scene.frame_set(frame)
        return len(frames)

    return run


def work_in_slices(ends: tuple[Drawing, Drawing]) -> Run:
    """Gives the longest time for which a window could not answer, and the task that was shown meanwhile."""
    from treemorph.treemorph_addon.scene import building

    context = _empty_file()

    def run() -> tuple[float, str]:
        marks = []

        def mark(task: str) -> None:
            marks.append((time.process_time(), task))

        mark("Starting")
        morph = finish(planning(*ends), lambda progress: mark(progress.task))
        finish(building(context.scene, [morph]), lambda progress: mark(progress.task))
        mark("Showing the result")
        context.view_layer.update()
        mark("Done")
        return max((end - start, task) for (start, task), (end, _) in pairwise(marks))

    return run


def build_series(vertices: int, legs: int) -> Run:
    """Each version of a seeded tree moves one leaf and adds one. Planning is not timed."""
    from treemorph.treemorph_addon.scene import building

    rng = np.random.default_rng(0)
    parents, trees = [int(rng.integers(child // 2, child)) for child in range(1, vertices)], []
    for _ in range(legs + 1):
        edges = [(parent, child) for child, parent in enumerate(parents, 1)]
        trees.append(treemorph.Tree(ids=tuple(f"v{at}" for at in range(len(edges) + 1)), edges=edges))
        parents[-1:] = rng.integers(vertices // 2, size=2).tolist()
    morph, context = treemorph.series(trees), _empty_file()
    return lambda: len(finish(building(context.scene, morph.legs)).children) + 1


def render(morph: Morph, quality: str, size: tuple[int, int] | None) -> Run:
    """Renders the middle frame, on the default stage. Gives its width and height."""
    import bpy

    from treemorph.treemorph_addon.scene import building, report_of, set_quality, set_stage

    scene = _empty_file().scene
    obj = finish(building(scene, [morph]))
    set_stage(scene, obj, Stage())
    set_quality(scene, quality, size)
    scene.frame_set(report_of(obj).last_frame // 2)

    def run() -> tuple[int, int]:
        bpy.ops.render.render()
        return scene.render.resolution_x, scene.render.resolution_y

    return run


def _empty_file() -> Any:
    import bpy

    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    return bpy.context


def _to_bake(vertices: int, count: int) -> tuple[Any, list, np.ndarray]:
    """A new object, and `count` keys and keyframes for it."""
    from treemorph.core.film.timing import schedule
    from treemorph.treemorph_addon.scene.blender.meshes import new_mesh

    keyframes = np.random.default_rng(0).random((count, vertices, 3), dtype=np.float32)
    obj = _empty_file().blend_data.objects.new("Tree", new_mesh("Tree", keyframes[0]))
    return obj, schedule([[Step("Move")] * (count - 1)], Timing()).keys, keyframes
