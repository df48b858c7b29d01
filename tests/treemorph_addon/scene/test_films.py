"""Blender shows what the film says: bends, cards, insets, changes and series."""

from dataclasses import replace

import bpy
import numpy as np
import pytest

from support.scenes import (
    area,
    build,
    change,
    distances_to_edges,
    evaluated,
    hop,
    import_file,
    in_picture,
    markers,
    phylogram,
    series,
    shown_labels,
    surfaces,
)
from treemorph.core.film.graphics import Text
from treemorph.core.film.making import filming
from treemorph.core.film.settings import Look, Picture, Timing
from treemorph.core.work import finish
from treemorph.treemorph_addon.scene import checking, export, look_of, report_of, set_look, set_stage
from treemorph.treemorph_addon.scene.blender.actions import curves_at, keys_of
from treemorph.treemorph_addon.scene.blender.meshes import get_attribute
from treemorph.treemorph_addon.scene.morph.clips import clips_of, mend_series
from treemorph.treemorph_addon.scene.morph.clocks import HIDDEN, PROGRESS, SHRINKING, clock_path
from treemorph.treemorph_addon.scene.upkeep import set_timing

TIMING = Timing(length=24, hold=2)
LOOK = Look(title="A <title>", color_by="depth")


def assert_same_solids(morph, film, frame):
    """Every point of the surface lies on the film's tubes and balls, and all of those are covered."""
    moment = film.at(frame)
    solids, points = moment.clip.solids_at(moment.progress, film.look), surfaces(morph, frame)
    ends, pairs = solids.tubes.reshape(-1, 3), np.arange(2 * len(solids.tubes)).reshape(-1, 2)
    off_tubes = distances_to_edges(points, ends, pairs) - solids.tube_radii.max()
    off_balls = np.linalg.norm(points[:, None] - solids.balls, axis=2) - solids.ball_radii
    assert np.hstack([off_tubes, off_balls]).min(axis=1).max() < 1e-4
    gaps = np.linalg.norm(ends[:, None] - points, axis=2).min(axis=1)
    assert (gaps < 1.01 * solids.tube_radii.repeat(2)).all()


@pytest.mark.parametrize("made, carrier", [(phylogram, "vertex"), (change, "shape"), (series, "vertex")])
def test_the_surface_the_camera_and_the_labels_are_the_films(made, carrier):
    scene, legs = bpy.context.scene, made().legs
    morph = build(*legs, timing=TIMING, look=LOOK, carrier=carrier)
    set_stage(scene, morph)
    film = finish(filming(legs, TIMING, LOOK, Picture()))
    assert report_of(morph).verdict.proved and finish(checking(morph)).proved
    for frame in [*film.frames[::4], film.frames[-1]]:
        assert_same_solids(morph, film, frame)
        clip, progress, camera = film.at(frame)
        positions, labels = clip.footage.positions_at(progress), clip.labels
        shown = shown_labels(frame)
        assert np.abs((in_picture(positions) - 0.5) * (16 / 9, 1) - camera.project(positions)[0]).max() < 1e-4
        places, scales = camera.project(labels.anchors(positions))
        centers = places + labels.zoom.at(progress) * scales[:, None] * labels.poses.at(progress)[:, :2]
        for at in np.flatnonzero(labels.opacities.at(progress) == 1):
            if len(labels.graphics[at]) == 1 and isinstance(text := labels.graphics[at][0], Text):
                seen = (in_picture(shown[text.text][1]).mean(axis=0) - 0.5) * (16 / 9, 1)
                assert (
                    np.linalg.norm(seen - centers[at])
                    < 0.5 * scales[at] * labels.poses.at(progress)[at, 3] + 0.01
                )
        title = in_picture(shown["A <title>"][1])
        assert 0 < title[:, 0].min() < 0.03 and 0.9 < title[:, 1].min() < title[:, 1].max() < 1


def test_the_title_stays_in_its_corner_of_the_users_own_camera():
    scene = bpy.context.scene
    build(change(), timing=TIMING, look=LOOK)
    scene.camera = bpy.data.objects.new("Mine", bpy.data.cameras.new("Mine"))
    scene.collection.objects.link(scene.camera)
    scene.camera.location, scene.camera.rotation_euler = (20, -5, 18), (0.9, 0.2, 1.3)
    corners = []
    for name, value in (("lens", 24), ("lens", 90), ("type", "ORTHO")):
        setattr(scene.camera.data, name, value)
        corners.append(in_picture(shown_labels(5)["A <title>"][1]))
    assert np.ptp(corners, axis=0).max() < 1e-3 and corners[0][:, 1].min() > 0.9


def test_a_painted_vertex_colors_all_the_segments_of_its_edge():
    leg = phylogram()
    morph = build(leg, timing=TIMING)
    vertex = leg.source.drawing.ids.index("a")
    morph.data.attributes["Color"].data[leg.source.points[vertex]].color = (1, 0, 1, 1)
    mesh = evaluated(morph, 1).data
    painted = get_attribute(mesh, "position")[(get_attribute(mesh, "Color") == (1, 0, 1, 1)).all(axis=1)]
    line = leg.source.drawing.polyline(leg.source.drawing.edges[:, 1].tolist().index(vertex))
    assert np.allclose(np.ptp(painted[:, :2], axis=0), np.ptp(line, axis=0), atol=0.1)


def test_a_smooth_morph_has_markers_only_at_its_phases():
    build(change(), timing=TIMING)
    names = [step.name for step in change().steps]
    assert len(names) > 6 and [name for _, name in markers()] == [*dict.fromkeys(names), "Target"]


def passing():
    """The last edge passes through the place of the first, which has shrunk away by then."""
    keyframes = hop(height=0).keyframes.copy()
    keyframes[:, 2, 1] = 2
    keyframes[2:, 3] = (-3, -2, 0)
    return replace(hop(), keyframes=keyframes, present=[(0, 0), (0, 2), (0, 2)])


def stay_forever(morph):
    for value in morph.data.attributes[SHRINKING].data:
        value.vector = (1e5, 2e5, 0)


def stop_the_clock(morph):
    curves_at(morph.data, clock_path(PROGRESS))[0].mute = True


def claim_one_joint(morph):
    morph["treemorph_morph"]["joints"] = [0] * len(morph.data.edges)


def drop_the_joints(morph):
    del morph["treemorph_morph"]["joints"]


def start_early(morph):
    curve = curves_at(clips_of(morph)[1].data, clock_path(HIDDEN))[0]
    curve.keyframe_points[1].co.x = keys_of(curve)[1, 0] - 0.5


@pytest.mark.parametrize(
    "made, edit, told",
    [
        (passing, stay_forever, "touches"),
        (passing, stop_the_clock, "touches"),
        (change, lambda morph: morph.data.driver_add(clock_path(PROGRESS)), "decides which"),
        (change, lambda morph: setattr(morph.modifiers[0], "show_render", False), "Branches modifier is off"),
        (phylogram, claim_one_joint, "shared bars"),
        (phylogram, drop_the_joints, "touches"),
        (series, start_early, "does not follow on"),
        (series, lambda morph: bpy.data.objects.remove(clips_of(morph)[1]), "was deleted"),
        (series, lambda morph: clips_of(morph)[1].modifiers.new("Wave", "WAVE"), "'Wave'"),
    ],
)
def test_joints_and_presence_are_judged_from_the_stored_numbers(made, edit, told):
    morph = build(*made().legs, timing=TIMING)
    bpy.context.scene.frame_set(1)
    edit(morph)
    verdict = finish(checking(morph))
    assert not verdict.proved and told in verdict.message


def test_a_series_is_retimed_restyled_copied_replaced_and_deleted_as_one():
    legs = series().legs
    morph = build(*legs, timing=TIMING)
    timing = Timing(start=5, length=30)
    set_timing(morph, timing)
    set_look(morph, replace(look_of(morph), thickness=0.5, title="T"))
    film = finish(filming(legs, timing, look_of(morph), Picture(theme="dark")))
    assert finish(checking(morph)).proved and report_of(morph).last_frame == 65
    for frame in (5, 35, 50, 65):
        assert_same_solids(morph, film, frame)

    copy = morph.copy()
    bpy.context.scene.collection.objects.link(copy)
    mend_series()
    assert np.array_equal(surfaces(copy, 50), surfaces(morph, 50)) and clips_of(copy)[1] != clips_of(morph)[1]
    bpy.data.objects.remove(copy)
    mend_series()
    assert len(bpy.context.scene.objects) == 2
    assert clips_of(build(change(), replace=morph)) == list(bpy.context.scene.objects) == [morph]


@pytest.mark.parametrize("suffix", [".glb", ".fbx", ".abc", ".usdc"])
def test_an_export_keeps_what_appears_and_disappears(suffix, tmp_path):
    morph = build(*series().legs, timing=TIMING)
    frames = (1, 5, 15, 26, 29, 31, 52, 55)
    truth = [sum(area(clip, frame) for clip in clips_of(morph)) for frame in frames]
    assert max(truth) > 1.2 * min(truth)
    export(morph, tmp_path / f"a{suffix}")
    objects = import_file(tmp_path / f"a{suffix}")
    assert [sum(area(obj, frame) for obj in objects) for frame in frames] == pytest.approx(truth, rel=0.08)
