from dataclasses import replace

import bpy
import numpy as np
import pytest
from mathutils import Matrix

from support.scenes import (
    backward,
    build,
    distances_to_edges,
    evaluated,
    hop,
    inventory,
    markers,
    on_straight_lines,
    planned,
    played,
    surface,
)
from treemorph.core.errors import InputError
from treemorph.core.film.settings import Look, Timing
from treemorph.core.morph import Morph, Step
from treemorph.core.tree import Tree
from treemorph.treemorph_addon.scene import building, look_of, morphs_in, report_of
from treemorph.treemorph_addon.scene.blender.nodes import get_input, set_input
from treemorph.treemorph_addon.scene.morph import baking
from treemorph.treemorph_addon.scene.morph.timeline import motion_curves

CARRIERS = ("vertex", "shape")


@pytest.mark.parametrize("carrier", CARRIERS)
def test_the_evaluated_mesh_follows_the_straight_lines_in_any_order(carrier):
    morph = planned()
    obj = build(morph, carrier=carrier, timing=Timing(start=10, length=40, hold=5))
    frames = [frame for frame, _ in markers()]
    assert (frames[0], frames[-1]) == (15, 55)
    radius = report_of(obj).branch_width / 2
    for frame in [*np.random.default_rng(1).uniform(5, 65, 20).round(3).tolist(), *frames[::-1]]:
        expected = on_straight_lines(morph.keyframes, frames, frame)
        points = surface(obj, frame)
        assert np.abs(points[: len(expected)] - expected).max() < 2e-5
        # Each edge has a tube of two rings, which sit on its vertices.
        tubes = points[len(expected) :][: 32 * len(morph.edges)].reshape(-1, 2, 16, 3)
        assert np.abs(tubes.mean(axis=2) - expected[morph.edges[:, ::-1]]).max() < 1e-4
        assert distances_to_edges(points, expected, morph.edges).min(axis=1).max() < 2.01 * radius


def test_every_vertex_has_a_linear_key_at_every_step_by_default():
    obj = build(hop(), timing=Timing(length=40))
    curves = motion_curves(obj)
    assert len(curves) == 12 and obj.data.shape_keys is None
    for curve in curves:
        keys = [(point.co.x, point.interpolation) for point in curve.keyframe_points]
        assert keys == [(frame, "LINEAR") for frame in (1, 11, 31, 41)]
    assert markers() == [(1, "Lift"), (11, "Glide"), (31, "Land"), (41, "Target")]


@pytest.mark.parametrize("carrier", CARRIERS)
@pytest.mark.parametrize("easing", ["ends", "steps"])
def test_easing_changes_the_speed_and_not_the_paths(carrier, easing):
    morph = planned()
    obj = build(morph, carrier=carrier, timing=Timing(length=80, easing=easing))
    (first, _), (second, _), *_ = markers()
    move = morph.keyframes[1] - morph.keyframes[0]
    gone = played(obj, first + (second - first) / 4) - morph.keyframes[0]
    part = (gone * move).sum() / (move * move).sum()
    assert 0.05 < part < 0.2
    assert np.abs(gone - part * move).max() < 1e-5
    assert report_of(obj).verdict.proved


@pytest.mark.parametrize("carrier", CARRIERS)
def test_legs_follow_each_other_with_a_hold_at_each_drawing(carrier):
    morph = hop()
    obj = build(morph, backward(morph), carrier=carrier, timing=Timing(length=8, hold=3))
    report = report_of(obj)
    assert (report.first_frame, report.last_frame, len(report.figures)) == (1, 26, 2)
    assert (12, "Hold") in markers()
    for frame, index in ((1, 0), (4, 0), (12, 3), (13.5, 3), (15, 3), (17, 2), (23, 0), (26, 0)):
        assert np.allclose(played(obj, frame), morph.keyframes[index], atol=1e-6)


def test_legs_that_do_not_meet_are_refused():
    with pytest.raises(InputError, match="Leg 2 does not start"):
        build(hop(), hop())


def test_a_morph_stands_in_any_plane():
    placement = np.array(Matrix.Translation((5, 6, 7)) @ Matrix.Rotation(1.0, 4, (1, 2, 0)))
    obj = build(hop(), placement=placement)
    assert np.allclose(played(obj, 200), hop().keyframes[-1] @ placement[:3, :3].T + (5, 6, 7), atol=1e-5)


@pytest.mark.parametrize("scale, offset", [(1, 10**15), (10**30, 0), (1e-9, 0.0), (0.25, 5e7)])
def test_drawings_of_any_size_and_place_keep_their_shape(scale, offset):
    keyframes = hop().keyframes.astype(int).astype(object) * scale + np.array([offset, offset, 0], object)
    obj = build(replace(hop(), keyframes=keyframes))
    shown = played(obj, 1)
    assert 5 < np.ptp(shown[:, 0]) < 20
    assert np.allclose(
        (shown - shown[0]) * 7 / np.ptp(shown[:, 0]), hop().keyframes[0] - hop().keyframes[0, 0]
    )


def test_a_far_drawing_stays_where_it_was_placed():
    morph = replace(hop(), keyframes=hop().keyframes + np.array([5000, 0, 0]))
    assert np.allclose(played(build(morph, placement=np.eye(4)), 1), morph.keyframes[0], atol=1e-3)


@pytest.mark.parametrize("algorithm", ["paths", "edges", "tradeoff"])
def test_a_stretched_morph_stays_in_view_and_no_step_is_dropped(algorithm):
    morph = planned(12, algorithm)
    obj = build(morph, timing=Timing(length=5))
    report = report_of(obj)
    assert [name for _, name in markers()] == [*(step.name for step in morph.steps), "Target"]
    assert report.last_frame == 1 + len(morph.steps) and report.verdict.proved
    assert any(f"Lengthened by {len(morph.steps) - 5} frames" in note for note in report.notes)
    shown = np.array([played(obj, frame) for frame, _ in markers()])
    assert np.array_equal(shown[[0, -1]], morph.keyframes[[0, -1]].astype(np.float32))
    assert np.abs(shown[:, :, :2]).max() < 8 and shown[:, :, 2].min() >= 0 and 2 < shown[:, :, 2].max() < 8
    assert np.ptp(shown, axis=1).max(axis=1).min() > 4


def test_rounding_that_breaks_the_proof_is_refused_with_the_way_on():
    keyframes = hop(height=1e-9).keyframes + np.array([0, 0, 1.0])
    before = inventory()
    with pytest.raises(InputError, match=r"32-bit floats.*edge 'a' - 'b' touches.*Choose the compact"):
        build(replace(hop(), keyframes=keyframes, algorithm="edges"))
    assert inventory() == before


def test_a_morph_that_crosses_is_refused():
    with pytest.raises(InputError, match="crosses itself: in step 2"):
        build(hop(height=0))


def test_a_drawing_may_cross_itself_at_any_end_of_a_leg():
    keyframes = hop().keyframes.copy()
    keyframes[2:, 2, 1] = 2
    morph = replace(hop(), keyframes=keyframes, allow_crossings=True)
    obj = build(morph, backward(morph), timing=Timing(hold=4))
    assert report_of(obj).verdict[:2] == (
        True,
        "Proved: a drawing crosses itself, but no edges touch while they move.",
    )


@pytest.mark.parametrize("carrier", CARRIERS)
@pytest.mark.parametrize("count", [1, 2])
def test_the_smallest_trees_and_no_steps_at_all(carrier, count):
    tree = Tree(ids=("a", "b")[:count], edges=[(0, 1)][: count - 1])
    keyframes = [[(0, 0, 0), (1, 0, 0)][:count]]
    obj = build(Morph(graph=tree, keyframes=keyframes, steps=()), carrier=carrier)
    assert report_of(obj).verdict.proved and len(evaluated(obj, 7).data.polygons)
    assert np.array_equal(played(obj, 7), keyframes[0])


@pytest.mark.parametrize("carrier", CARRIERS)
def test_cancelling_at_any_slice_leaves_nothing(carrier):
    earlier = build(hop())
    before, mesh = inventory(), earlier.data

    def work():
        return building(bpy.context.scene, [hop(3.0)], carrier=carrier, replace=earlier)

    slices = 0
    while slices < 400:
        cancelled = work()
        if sum(1 for _ in zip(range(slices + 1), cancelled, strict=False)) <= slices:
            break
        cancelled.close()
        assert inventory() == before and earlier.data == mesh
        slices += 1 + slices // 20
    assert 20 < slices < 400


def test_cancelling_a_first_morph_in_its_last_slice_leaves_nothing():
    slices = sum(1 for _ in building(bpy.context.scene, [hop()]))
    bpy.ops.wm.read_homefile(use_empty=True)
    before, work = inventory(), building(bpy.context.scene, [hop()])
    list(zip(range(slices), work, strict=False))
    assert bpy.data.meshes
    work.close()
    assert inventory() == before


def test_replacing_keeps_the_users_look_and_things():
    scene = bpy.context.scene
    scene.timeline_markers.new("Lift", frame=1)
    namesake = bpy.data.objects.new("Morph", None)
    scene.collection.objects.link(namesake)
    obj = build(hop(), look=Look(coloring="depth"), placement=np.eye(4), timing=Timing(length=4))
    other = build(hop(), timing=Timing(start=500, length=4))
    gold = obj.data.materials[0] = bpy.data.materials.new("Gold")
    set_input(obj.modifiers[0], "Thickness", 3.0)
    set_input(obj.modifiers[0], "Detail", 0.5)
    obj.modifiers.new("Mine", "WELD")
    obj.location.z = 9
    before = inventory()[0]

    assert build(hop(3.0), replace=obj, placement=np.eye(4), timing=Timing(start=20, length=4)) == obj
    assert {kind: len(names) for kind, names in inventory()[0].items()} == {
        kind: len(names) for kind, names in before.items()
    }
    assert set(morphs_in(scene)) == {obj, other} and namesake.name == "Morph"
    assert look_of(obj) == Look(coloring="depth", thickness=3.0)
    assert get_input(obj.modifiers[0], "Detail") == 0.5 and obj.modifiers[-1].name == "Mine"
    assert list(obj.data.materials) == [gold] and obj.location.z == 9
    assert [frame for frame, _ in markers()] == [1, 20, 21, 23, 24, 500, 501, 503, 504]
    assert played(obj, 22)[:, 2].max() == pytest.approx(12)


def test_shape_keys_take_over_where_playback_would_be_slow(monkeypatch):
    assert baking.choose_carrier("auto", 1_000, 50) == ("vertex", ())
    assert (
        baking.choose_carrier("auto", 10_000, 5)[0] == baking.choose_carrier("auto", 1_000, 900)[0] == "shape"
    )
    monkeypatch.setattr(baking, "MOST_QUICK_VERTICES", 3)
    obj = build(hop())
    assert obj.data.shape_keys and any("Shape keys carry" in note for note in report_of(obj).notes)


@pytest.mark.parametrize(
    "carrier, vertices, keys, message",
    [("vertex", 10_000, 600, "1,296 MB.*Choose shape keys"), ("auto", 100_000, 2_000, "2,400 MB.*compact")],
)
def test_too_much_to_keyframe_is_refused_with_its_size(carrier, vertices, keys, message):
    with pytest.raises(InputError, match=message):
        baking.choose_carrier(carrier, vertices, keys)


def test_frames_beyond_blenders_last_are_refused():
    with pytest.raises(InputError, match="Blender stops at"):
        build(hop(), timing=Timing(start=1_048_570))


def test_a_step_with_no_share_of_the_time_still_gets_a_frame():
    build(replace(hop(), steps=(Step("a", 0), Step("b", 1000), Step("c", 1e-9))), timing=Timing(length=10))
    assert [frame for frame, _ in markers()] == [1, 2, 10, 11]
