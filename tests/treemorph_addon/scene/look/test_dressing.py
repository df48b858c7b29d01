from dataclasses import replace
from itertools import combinations
from pathlib import Path

import bpy
import numpy as np
import pytest

import treemorph
from support import shapes
from support.scenes import (
    build,
    evaluated,
    hop,
    in_picture,
    inventory,
    planned,
    played,
    shown_labels,
    slide,
    surface,
)
from treemorph.core.certify import touching_edges
from treemorph.core.errors import InputError
from treemorph.core.film.settings import Look
from treemorph.core.morph import Morph, Step
from treemorph.core.tree import Tree
from treemorph.treemorph_addon.scene import look_of, report_of, set_look, set_stage
from treemorph.treemorph_addon.scene.blender.meshes import get_attribute
from treemorph.treemorph_addon.scene.blender.nodes import set_input
from treemorph.treemorph_addon.scene.morph.timeline import motion_curves
from treemorph.treemorph_addon.settings import Stage


def reach(obj):
    """How far the surface stands above a flat drawing."""
    return surface(obj, 1)[:, 2].max()


def test_by_default_not_even_the_nodes_touch():
    obj = build(planned(60))
    report = report_of(obj)
    assert report.branch_width < 2 * reach(obj) <= report.verdict.clearance


def test_a_long_chain_is_no_hairline_and_has_labels_beside_it_all_along():
    tree = Tree(ids=tuple(f"v{at}" for at in range(1000)), edges=[(at, at + 1) for at in range(999)])
    # The two drawings are equal but for rounding.
    obj = build(treemorph.morph(treemorph.layout(tree, "layered"), treemorph.layout(tree, "radial")))
    assert report_of(obj).branch_width > 10 / 300
    corners = np.array([corners for _, corners in shown_labels(1).values()])
    beside = (corners[..., 0] > 0).all(axis=1) | (corners[..., 0] < 0).all(axis=1)
    assert (beside | (np.abs(corners[..., 1]) > 5).all(axis=1)).all()
    assert np.diff(np.sort(corners[:, 0, 1])).max() < 1.5


def test_the_look_changes_afterwards_and_the_keys_stay():
    obj = build(planned())
    mesh, radius, colors = obj.data, reach(obj), get_attribute(obj.data, "Color")
    look = Look(thickness=2.0, node_size=1.5, coloring="depth", labels="leaves", label_size=0.5)
    set_look(obj, look)
    assert look_of(obj) == look and obj.data == mesh and len(motion_curves(obj)) == 3 * 24
    assert reach(obj) == pytest.approx(3 * radius, rel=1e-4)
    assert not np.allclose(get_attribute(mesh, "Color"), colors)
    tree = planned().tree
    assert set(shown_labels(1)) == {tree.ids[vertex] for vertex in np.flatnonzero(tree.sizes == 1)}
    set_look(obj, replace(look, labels="none"))
    assert not shown_labels(1) and not bpy.data.curves


def test_tubes_take_their_childs_color_and_the_objects_material():
    morph = planned()
    obj = build(morph, look=Look(coloring="paths"))
    mine = obj.data.materials[0] = bpy.data.materials.new("Mine")
    mesh = evaluated(obj, 1).data
    colors = get_attribute(mesh, "Color")
    assert np.array_equal(colors[24::32][:23], colors[morph.edges[:, 1]])
    assert {mesh.materials[face.material_index].original for face in mesh.polygons} == {mine}
    assert mesh.color_attributes.active_color_name == "Color"


@pytest.mark.parametrize("count, least", [(24, 22), (400, 40)])
def test_labels_are_upright_and_apart_at_both_ends(count, least):
    morph = planned(count)
    obj = build(morph)
    set_stage(bpy.context.scene, obj)
    for frame in (1, 97):
        boxes = [in_picture(corners) * (16, 9) for _, corners in shown_labels(frame).values()]
        assert len(boxes) >= least
        assert all((box[1] - box[0])[0] > -0.1 * np.linalg.norm(box[1] - box[0]) for box in boxes)
        sides = [(4 * box + at, 4 * box + (at + 1) % 4) for box in range(len(boxes)) for at in range(4)]
        assert not touching_edges(sides, np.concatenate(boxes))


def test_labels_follow_their_vertices_and_face_whichever_camera_is_active():
    morph = planned()
    obj = build(morph)
    scene = bpy.context.scene
    scene.camera = bpy.data.objects.new("Mine", bpy.data.cameras.new("Mine"))
    scene.collection.objects.link(scene.camera)
    scene.camera.location, scene.camera.rotation_euler = (20, -5, 18), (0.9, 0, 1.3)
    for frame in (60, 1, 30, 97):
        positions, labels = played(obj, frame), shown_labels(frame)
        backward = np.array(scene.camera.matrix_world)[:3, 2]
        assert len(labels) > 12
        for text, (matrix, corners) in labels.items():
            size = np.linalg.norm(matrix[:3, 2])
            assert matrix[:3, 2] @ backward == pytest.approx(size, rel=1e-4)
            anchor = positions[morph.ids.index(text)]
            assert np.linalg.norm(corners.mean(axis=0) - anchor) < 3 and corners[:, 2].min() > -0.02


def test_in_flight_a_label_fades_out_only_while_it_lies_over_another():
    names = ("", "A long first name", "A long second name", "Apart")
    tree = Tree(ids=tuple("rabc"), edges=[(0, 1), (0, 2), (0, 3)], labels=names, anonymous=frozenset([0]))
    keyframes = np.array([[(0, 5, 0), (-5, 0, 0), (0, 0, 0), (5, 0, 0)]] * 4, dtype=float)
    keyframes[1:3, :, 2] = 4
    keyframes[2, 2] = (-5, 0, 6)
    steps = (Step("Lift"), Step("Cover"), Step("Land"))
    obj = build(Morph(graph=tree, keyframes=keyframes, steps=steps))
    assert [len(shown_labels(frame)) for frame in (1, 33, 97)] == [3, 3, 3]
    assert set(shown_labels(65)) == {"A long first name", "Apart"}
    set_input(obj.modifiers["Labels"], "Fade in Flight", False)
    assert len(shown_labels(65)) == 3


def test_labels_lie_flat_in_the_viewport_until_a_new_files_camera_is_aimed():
    bpy.ops.wm.read_homefile(use_factory_startup=True)
    build(hop())
    assert not shown_labels(1)["a"][0][:2, 2].any()
    bpy.context.scene.camera.location.z += 1
    assert shown_labels(1)["a"][0][:2, 2].all()


def test_labels_go_with_their_tree():
    obj = build(hop())
    assert len(shown_labels(1)) == 4
    bpy.data.objects.remove(obj)
    assert not shown_labels(1)


def test_any_text_stays_text():
    captions = ('<b>&"x"', "../x", "=1+1", "漢字" * 15, "Привет", "#frame")
    tree = Tree(ids=("", *captions), edges=[(0, leaf) for leaf in range(1, 7)])
    build(slide(tree, treemorph.layout(tree, "layered", direction="right").positions))
    labels = shown_labels(1)
    assert set(labels) == set(captions)
    assert all(np.ptp(corners, axis=0).max() > 0.2 for _, corners in labels.values())
    assert all(not np.allclose(a[1], b[1]) for a, b in combinations(labels.values(), 2))


def test_a_font_is_packed_and_a_bad_one_changes_nothing(tmp_path):
    obj = build(hop())
    (tmp_path / "bad.ttf").write_text("no font")
    before = inventory()
    with pytest.raises(InputError, match=r"bad\.ttf cannot be read as a font"):
        set_look(obj, Look(font=str(tmp_path / "bad.ttf")))
    assert inventory() == before and look_of(obj) == Look()
    font = Path(bpy.utils.system_resource("DATAFILES", path="fonts"), "DejaVuSansMono.woff2")
    set_look(obj, Look(font=str(font)))
    assert {bool(curve.font.packed_file) for curve in bpy.data.curves} == {True}


def test_the_floors_theme_sets_the_ink_unless_the_user_has():
    obj = build(hop())
    color = bpy.data.materials["TreeMorph Labels"].node_tree.nodes["Ink"].inputs["Color"]
    set_stage(bpy.context.scene, obj)
    assert color.default_value[0] < 0.1
    color.default_value = (1, 0, 0, 1)
    set_stage(bpy.context.scene, obj, Stage(theme="dark"))
    assert tuple(color.default_value) == (1, 0, 0, 1)


def test_a_huge_tree_has_balls_in_the_viewport_only_at_more_detail():
    drawing = treemorph.layout(shapes.from_parents(shapes.binary(8000)))
    still = treemorph.Morph(
        graph=drawing, keyframes=np.stack([drawing.in_space()] * 2), steps=(treemorph.Step("Stay"),)
    )
    obj = build(still, look=Look(labels="none"))
    assert report_of(obj).verdict.proved
    bare = len(surface(obj, 1))
    set_input(obj.modifiers["Branches"], "Detail", 1.1)
    obj.update_tag()
    assert bare == 8000 + 8 * 7999 and len(surface(obj, 1)) >= bare + 6 * 8000
