"""No click loses an animator's work, and a morph is one thing."""

import json

import bpy
import numpy as np
import pytest

from support.addon_scene import EXAMPLES, FLIPPED, FORK, hand_made, played, registered, the_morph  # noqa: F401
from support.scenes import evaluated, markers, shown_labels, surface
from treemorph.treemorph_addon.scene import morphs_in, report_of
from treemorph.treemorph_addon.scene.blender.meshes import get_attribute
from treemorph.treemorph_addon.scene.morph.timeline import motion_curves
from treemorph.treemorph_addon.ui.panels.results import verdict_line

ops = bpy.ops.treemorph


@pytest.fixture
def morph(tmp_path):
    (tmp_path / "t.nwk").write_text("((ant,bee),(cat,dog));")
    ops.import_tree(filepath=str(tmp_path / "t.nwk"))
    ops.morph(mirror=True, length=24)
    return the_morph()


def text_of(name):
    return next(obj for obj in bpy.data.objects if obj.type == "FONT" and obj.data.body == name)


def scale_keys(morph, factor):
    for curve in motion_curves(morph):
        for key in curve.keyframe_points:
            key.co.x = 1 + factor * (key.co.x - 1)
        curve.update()
    bpy.context.scene.frame_set(1)


def test_paint_groups_attributes_labels_and_place_outlast_a_new_morph_and_a_new_look(morph):
    mesh = morph.data
    mesh.attributes["Color"].data[0].color = (1, 0, 1, 1)
    mesh.attributes["node_radius"].data[1].value = 0.75
    mesh.attributes.new("mine", "FLOAT", "POINT").data[2].value = 7
    morph.vertex_groups.new(name="Group").add([3], 0.5, "REPLACE")
    text_of("ant").data.body = "Formica"
    morph.location.x = 30
    morph.treemorph.source.location.y += 1
    ops.morph(layout_name="balloon", carrier="shape")
    morph.treemorph.coloring, morph.treemorph.label_size = "depth", 0.5
    morph.treemorph.labels = "none"
    morph.treemorph.labels = "all"
    ops.set_stage()

    mesh = the_morph().data
    assert (get_attribute(evaluated(morph, 25).data, "Color") == (1, 0, 1, 1)).all(axis=1).sum() > 50
    assert surface(morph, 25)[:, 2].max() == pytest.approx(0.75, rel=0.02)
    assert mesh.attributes["mine"].data[2].value == 7 and morph.vertex_groups["Group"].weight(3) == 0.5
    assert set(shown_labels(1)) == {"Formica", "bee", "cat", "dog"} and morph.location.x == 30


def test_timing_acts_at_once_and_keeps_the_proof_and_the_camera_in_step(morph):
    ops.set_stage()
    scene, middle = bpy.context.scene, played(morph, markers()[1][0])
    view = scene.camera.location.copy()
    scene.treemorph.length, scene.treemorph.hold, scene.treemorph.start = 48, 3, 11
    assert (
        np.allclose(played(morph, markers()[1][0]), middle, atol=1e-5)
        and (scene.camera.location - view).length < 1e-4
    )
    assert (scene.frame_start, scene.frame_end, markers()[-1]) == (11, 65, (62, "Target"))
    assert verdict_line(morph)[0].startswith("Proved")


@pytest.mark.parametrize("carrier", ["vertex", "shape"])
def test_retimed_keys_are_the_truth(morph, carrier, tmp_path):
    ops.morph(carrier=carrier, layout_name="circular")
    scene, labels = bpy.context.scene, shown_labels(13)
    scale_keys(morph, 2)
    assert (scene.treemorph.length, markers()[-1], report_of(morph).last_frame) == (48, (49, "Target"), 49)
    assert labels and all(
        np.allclose(labels[name][0], now[0], atol=1e-4) for name, now in shown_labels(25).items()
    )
    ops.set_stage()
    scene.render.fps, scene.render.fps_base = 25, 2
    ops.export(filepath=str(tmp_path / "a.gltf"))
    document = json.loads((tmp_path / "a.gltf").read_text())
    times = document["accessors"][document["animations"][0]["samplers"][0]["input"]]
    assert scene.frame_end == 49 and times["max"][0] - times["min"][0] == pytest.approx(48 / 12.5)


def test_a_second_hold_appears_and_goes_between_two_legs():
    hand_made("A", FORK), hand_made("B", FLIPPED)
    ops.morph(source="A", target="B", length=8)
    ops.append_target(target="A")
    ops.morph()
    for hold in (5, 0):
        bpy.context.scene.treemorph.hold = hold
        for frame, points in ((9 + hold, FLIPPED), (9 + 2 * hold, FLIPPED), (17 + 2 * hold, FORK)):
            assert np.allclose(played(the_morph(), frame), points, atol=1e-5)
        assert verdict_line(the_morph())[0].startswith("Proved")


def test_a_copy_has_labels_and_is_not_overwritten(morph):
    bpy.ops.object.select_all(action="DESELECT")
    morph.select_set(True)
    bpy.ops.object.duplicate()
    (copy,) = set(morphs_in(bpy.context.scene)) - {morph}
    before = played(copy, 25)
    bpy.context.view_layer.objects.active = morph
    ops.morph(layout_name="htree")
    assert np.array_equal(played(copy, 25), before) and not np.allclose(played(morph, 25), before)
    bpy.data.objects.remove(morph)
    assert len(shown_labels(1)) == 4


@pytest.mark.parametrize("link", [False, True])
def test_appending_or_linking_brings_the_labels_and_deleting_takes_them(morph, link, tmp_path):
    labels = shown_labels(25)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"))
    bpy.ops.wm.read_homefile(use_empty=True)
    (bpy.ops.wm.link if link else bpy.ops.wm.append)(
        directory=f"{tmp_path}/a.blend/Object/", filename="t Morph"
    )
    assert all(np.allclose(labels[name][0], now[0], atol=1e-5) for name, now in shown_labels(25).items())
    assert len(shown_labels(25)) == 4 and verdict_line(the_morph())[0].startswith("Proved")
    assert not [obj for obj in bpy.context.visible_objects if obj.type == "FONT"]
    bpy.data.objects.remove(the_morph())
    assert not shown_labels(25)


def test_deleting_a_morph_takes_its_markers_and_the_next_does_not_double_them(morph):
    bpy.data.objects.remove(morph)
    bpy.context.view_layer.update()
    assert not markers()
    ops.morph()
    assert len(bpy.data.curves) == 4 and len(markers()) == len(set(markers()))


def test_an_object_rides_on_a_vertex_and_the_look_can_be_keyed(morph):
    logo = bpy.data.objects.new("Logo", None)
    bpy.context.scene.collection.objects.link(logo)
    logo.parent, logo.parent_type, logo.parent_vertices[0] = morph, "VERTEX", 1
    for frame, morph.treemorph.thickness in ((1, 1.0), (25, 3.0)):
        morph.keyframe_insert("treemorph.thickness", frame=frame)
    ops.morph(layout_name="balloon")
    for frame in (1, 12, 25):
        place = surface(morph, frame)[1]
        assert np.allclose(logo.matrix_world.translation, place, atol=1e-5)
    assert surface(morph, 25)[:, 2].max() == pytest.approx(3 * surface(morph, 1)[:, 2].max())
    assert get_attribute(morph.data, "leaf").sum() == 4 and get_attribute(morph.data, "depth").max() == 2


def test_a_second_stage_keeps_the_lens_and_the_frame_and_takes_away_what_is_unticked(morph):
    scene = bpy.context.scene
    scene.render.resolution_x, scene.render.resolution_y = 1080, 1920
    engine, world, mine = (
        scene.render.engine,
        scene.world,
        bpy.data.objects.new("Mine", bpy.data.cameras.new("M")),
    )
    scene.collection.objects.link(mine)
    scene.timeline_markers.new("Cut", frame=1).camera = mine
    ops.set_stage(engine="keep")
    assert (scene.render.resolution_x, scene.render.resolution_y) == (720, 1280)
    assert scene.render.engine == engine and not scene.render.is_movie_format
    scene.frame_set(5)
    camera, height = scene.camera, scene.camera.location.z
    camera.data.lens, camera.data.dof.use_dof = 35, True
    ops.set_stage(floor=False, lights=False, theme="dark", video=True)
    scene.frame_set(5)
    assert scene.camera == camera != mine and (camera.data.lens, camera.data.dof.use_dof) == (35, True)
    assert camera.location.z < 0.7 * height and morph.color[0] > 0.5 and scene.render.is_movie_format
    assert scene.world == world and not {"TreeMorph Floor", "TreeMorph Sun"} & set(scene.objects.keys())


def test_the_example_stands_clear_of_the_cube_with_no_wire_and_its_keys_selected():
    bpy.ops.wm.read_homefile(use_factory_startup=True)
    cube = bpy.data.objects["Cube"]
    ops.add_example()
    morph = the_morph()
    assert surface(morph, 1)[:, 2].min() > 1 and surface(morph, 1)[:, 1].min() > 5
    assert cube.visible_get() and not (cube.hide_render or cube.location.length)
    assert bpy.context.object == morph and morph.select_get() and not morph.treemorph.source.visible_get()
    assert ops.lay_out(layout_name="htree", copy=True) == {"FINISHED"}
