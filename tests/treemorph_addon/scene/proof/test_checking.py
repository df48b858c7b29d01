from itertools import pairwise

import bpy
import numpy as np
import pytest

from support.scenes import build, distances_to_edges, hop, planned, played
from treemorph.core.film.settings import Timing
from treemorph.core.work import finish
from treemorph.treemorph_addon.scene import checking, report_of
from treemorph.treemorph_addon.scene.morph.timeline import motion_curves
from treemorph.treemorph_addon.scene.proof.playback import reading_playback

# The hop's keys are then at frames 1, 11, 31 and 41.
TIMING = Timing(length=40)


def curves(obj):
    return motion_curves(obj)


def curve(obj, vertex, axis):
    path = f"vertices[{vertex}].co"
    return next(curve for curve in curves(obj) if (curve.data_path, curve.array_index) == (path, axis))


def interpolate(chosen, mode):
    for each in chosen:
        for point in each.keyframe_points:
            point.interpolation = mode
        each.update()


def flatten(obj):
    """Take the height out of the hop, so that its last edge passes through its first."""
    if obj.data.shape_keys:
        for block in obj.data.shape_keys.key_blocks:
            for point in block.data:
                point.co.z = 0
        return
    for vertex in (2, 3):
        for point in curve(obj, vertex, 2).keyframe_points:
            point.co.y = 0
        curve(obj, vertex, 2).update()


def check(obj):
    return finish(checking(obj))


@pytest.mark.parametrize("carrier", ["vertex", "shape"])
def test_an_edit_that_makes_a_crossing_is_found_with_its_frame(carrier):
    obj = build(hop(), timing=TIMING, carrier=carrier)
    assert check(obj) == report_of(obj).verdict and check(obj).proved
    flatten(obj)
    verdict = check(obj)
    assert (verdict.proved, verdict.frame) == (False, 21) and (0, 1) in verdict.edges
    assert "at frame 21." in verdict.message and "'a' - 'b'" in verdict.message
    assert report_of(obj).verdict == verdict


@pytest.mark.parametrize("carrier", ["vertex", "shape"])
@pytest.mark.parametrize("mode", ["BEZIER", "QUAD", "EXPO", "BOUNCE", "CIRC"])
def test_any_easing_that_all_share_is_proved_and_its_crossings_are_timed(carrier, mode):
    obj = build(hop(), timing=TIMING, carrier=carrier)
    interpolate(curves(obj), mode)
    assert check(obj).proved
    flatten(obj)
    assert abs(played(obj, check(obj).frame)[3, 1]) < 0.02


def test_keys_moved_in_time_are_followed():
    obj = build(hop(), timing=TIMING)
    for each in curves(obj):
        each.keyframe_points[2].co.x = 36.5
        each.update()
    curve(obj, 3, 2).keyframe_points[1].co.x = 7
    assert check(obj).proved
    flatten(obj)
    assert check(obj).frame == pytest.approx(23.75)


def test_a_key_added_to_one_vertex_is_followed():
    obj = build(hop(), timing=TIMING)
    key = curve(obj, 3, 2).keyframe_points.insert(19, 1.0)
    key.interpolation = "LINEAR"
    verdict = check(obj)
    assert verdict.proved and verdict.clearance < 1.3
    key.co.y = -6
    verdict = check(obj)
    at_crossing = played(obj, verdict.frame)
    line = np.linspace(at_crossing[2], at_crossing[3], 2000)
    assert not verdict.proved and distances_to_edges(line, at_crossing, hop().edges[:1]).min() < 0.01


def test_curved_paths_are_proved_within_their_bound():
    morph = planned()
    obj = build(morph)
    interpolate(curves(obj), "BEZIER")
    verdict = check(obj)
    assert verdict.proved and 0 < verdict.clearance != pytest.approx(morph.certificate.clearance)


def test_a_handle_that_swings_through_an_edge_is_found_although_no_key_moved():
    obj = build(hop(), timing=TIMING)
    for vertex in (2, 3):
        key = curve(obj, vertex, 2).keyframe_points[1]
        key.interpolation, key.handle_right_type = "BEZIER", "FREE"
        # The height is then 0 just as the edge is halfway over.
        key.handle_right = (11 + 20 / 3, 2 - 16 / 3)
        curve(obj, vertex, 1).keyframe_points[1].co.y += vertex - 2.5
        curve(obj, vertex, 2).update()
    verdict = check(obj)
    assert not verdict.proved and 11 < verdict.frame < 31 and "near frame" in verdict.message


@pytest.mark.parametrize("seed", range(5))
def test_our_reading_of_the_curves_is_blenders_and_stays_within_its_bound(seed):
    rng = np.random.default_rng(seed)
    obj = build(hop(), timing=TIMING)
    for each in curves(obj):
        for point in each.keyframe_points:
            point.co += type(point.co)(rng.uniform(-3, 3, 2))
            point.interpolation = rng.choice(["LINEAR", "BEZIER", "BEZIER", "SINE", "QUAD", "QUINT"])
            point.easing = rng.choice(["AUTO", "EASE_IN", "EASE_OUT", "EASE_IN_OUT"])
            point.handle_left_type = point.handle_right_type = "FREE"
            point.handle_left = np.array(point.co) + rng.uniform((-15, -3), (-1, 3))
            point.handle_right = np.array(point.co) + rng.uniform((1, -3), (15, 3))
        each.update()
    playback = finish(reading_playback(obj))
    times = playback.channels.times
    for start, end in pairwise(times):
        span = playback.channels.span_after(start)
        for part in (0.2, 0.5, 0.9):
            frame = start + part * (end - start)
            truth = np.array([each.evaluate(frame) for each in curves(obj)])
            assert np.abs(span.values(frame) - truth).max() < 2e-3
            chord = (1 - part) * span.values(start) + part * span.values(end)
            assert (np.abs(span.values(frame) - chord) <= span.bends(start, end) + 1e-9).all()


def test_shape_keys_are_read_as_blender_mixes_them():
    obj = build(hop(), timing=TIMING, carrier="shape")
    blocks = obj.data.shape_keys.key_blocks
    extra = obj.shape_key_add(from_mix=False)
    extra.data[0].co.y += 0.5
    extra.value, extra.relative_key = 0.25, blocks[1]
    blocks[3].mute = True
    playback = finish(reading_playback(obj))
    for frame in (1, 6.5, 20, 41):
        assert np.allclose(playback.at(frame), played(obj, frame), atol=1e-5)


def test_a_muted_curve_does_not_play():
    obj = build(hop(), timing=TIMING)
    bpy.context.scene.frame_set(1)
    curve(obj, 2, 2).mute = curve(obj, 3, 2).mute = True
    assert check(obj).frame == 21


def push_down(obj):
    animation = obj.data.animation_data
    animation.nla_tracks.new().strips.new("Strip", 1, animation.action)


def bend_first(obj):
    obj.modifiers.new("Wave", "WAVE")
    obj.modifiers.move(len(obj.modifiers) - 1, 0)


@pytest.mark.parametrize(
    "carrier, edit, reason",
    [
        ("vertex", lambda obj: interpolate(curves(obj), "CONSTANT"), "Constant interpolation after frame 1"),
        ("vertex", lambda obj: interpolate(curves(obj), "ELASTIC"), "Elastic interpolation"),
        ("vertex", lambda obj: curves(obj)[0].modifiers.new("NOISE"), "has a modifier"),
        ("vertex", lambda obj: setattr(curves(obj)[0], "extrapolation", "LINEAR"), "runs on past its keys"),
        ("vertex", lambda obj: obj.data.vertices[0].driver_add("co", 0), "a driver"),
        ("vertex", push_down, "NLA"),
        ("vertex", bend_first, "the modifier 'Wave'"),
        ("shape", lambda obj: setattr(obj.data.shape_keys, "use_relative", False), "absolute"),
        ("shape", lambda obj: setattr(obj, "show_only_shape_key", True), "pinned"),
        ("shape", lambda obj: setattr(obj.data.shape_keys.key_blocks[1], "slider_max", 0.5), "its range"),
    ],
)
def test_what_cannot_be_proved_says_why(carrier, edit, reason):
    obj = build(hop(), timing=TIMING, carrier=carrier)
    edit(obj)
    verdict = check(obj)
    assert (verdict.proved, verdict.frame) == (False, None)
    assert "cannot be proved" in verdict.message and reason in verdict.message
