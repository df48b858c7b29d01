from dataclasses import replace

import bpy
import numpy as np
import pytest
from mathutils import Matrix

from support.scenes import backward, build, hop, in_picture, inventory, planned, played, shown_labels
from treemorph.core.film.settings import Timing
from treemorph.treemorph_addon.scene import has_stage, set_stage
from treemorph.treemorph_addon.scene.stage.camera import sees_ends
from treemorph.treemorph_addon.settings import Stage


@pytest.mark.parametrize("camera, least_fill", [("moving", 0.8), ("still", 0.5)])
@pytest.mark.parametrize("size", [(1280, 720), (500, 900)])
def test_the_camera_sees_all_of_every_frame_and_the_ends_fill_the_picture(camera, least_fill, size):
    scene = bpy.context.scene
    scene.render.resolution_x, scene.render.resolution_y = size
    placement = Matrix.Translation((50, 0, 3)) @ Matrix.Rotation(1.2, 4, (1, 1, 0)) @ Matrix.Scale(3, 4)
    obj = build(planned(), backward(planned()), placement=placement, timing=Timing(length=12, hold=2))
    set_stage(scene, obj, Stage(camera=camera))
    for frame in range(1, 32):
        corners = [corners for _, corners in shown_labels(frame).values()]
        seen = in_picture(np.concatenate([played(obj, frame), *corners]))
        assert seen.min() > 0 and seen.max() < 1
        if frame in (1, 16, 31):
            assert np.ptp(seen, axis=0).max() > least_fill


def test_the_moving_camera_tilts_smoothly_and_rests_with_the_tree():
    scene = bpy.context.scene
    set_stage(scene, build(planned(), timing=Timing(hold=5)))
    path = []
    for frame in range(1, 108):
        scene.frame_set(frame)
        path.append([*scene.camera.location, scene.camera.rotation_euler.x])
    path = np.array(path)
    assert not np.ptp(path[:6], axis=0).any() and not np.ptp(path[-6:], axis=0).any()
    assert path[0, 3] < 0.2 and path[54, 3] > 0.5
    assert np.abs(np.diff(path[:, :3], 2, axis=0)).max() < 0.01 * path[0, 2]


def test_only_staging_touches_the_camera_and_the_world_and_it_keeps_the_users():
    bpy.ops.wm.read_homefile(use_factory_startup=True)
    scene = bpy.context.scene
    camera, world, engine = scene.camera, scene.world, scene.render.engine
    obj = build(hop())
    assert not has_stage(scene) and (scene.camera, scene.world, scene.frame_end) == (camera, world, 250)
    set_stage(scene, obj, Stage(lights=False, camera=None))
    assert has_stage(scene) and (scene.camera, scene.world) == (camera, world)

    set_stage(scene, obj)
    assert scene.camera != camera and camera.name in scene.objects and world.users
    assert scene.render.engine == engine
    counts = {kind: len(names) for kind, names in inventory()[0].items()}
    set_stage(scene, obj)
    assert {kind: len(names) for kind, names in inventory()[0].items()} == counts


def test_a_floor_that_stays_is_fitted_to_the_new_morph():
    scene = bpy.context.scene
    obj = build(hop())
    set_stage(scene, obj)
    floor = scene.objects["TreeMorph Floor"]
    large = replace(hop(), keyframes=hop().keyframes * 1000 + (9000, 0, 0))
    set_stage(scene, build(large, replace=obj), Stage(floor=False, lights=False))
    scene.view_layers[0].update()
    assert floor.dimensions.x > 100_000 and floor.location.x > 9000 and floor.location.z < -10


@pytest.mark.parametrize("fault", ["near", "behind", "clipped"])
def test_a_camera_that_misses_a_drawing_is_noticed(fault):
    scene = bpy.context.scene
    obj = build(hop())
    set_stage(scene, obj, Stage(camera="still"))
    assert sees_ends(scene, obj)
    if fault == "clipped":
        scene.camera.data.clip_end = 2
    else:
        scene.camera.location *= 0.3 if fault == "near" else -1
    assert not sees_ends(scene, obj)
