"""The Morph button and its neighbors, called as a script calls them."""

from itertools import pairwise

import bpy
import numpy as np
import pytest
from mathutils import Euler, Matrix

import treemorph
from support.addon_scene import (
    EXAMPLES,
    FLIPPED,
    FORK,
    FORK_EDGES,
    editing,
    hand_made,
    played,
    refusal,
    registered,  # noqa: F401
    snapshot,
    the_morph,
    world_points,
)
from treemorph.treemorph_addon.scene import look_of, morphs_in, report_of
from treemorph.treemorph_addon.scene.blender.actions import curves_of
from treemorph.treemorph_addon.ui import edits
from treemorph.treemorph_addon.ui.operators.morphs import morphing
from treemorph.treemorph_addon.ui.options import MorphMixin, values_of
from treemorph.treemorph_addon.ui.panels.results import figure_rows, verdict_line

ops = bpy.ops.treemorph


@pytest.fixture
def pair():
    return hand_made("A", FORK), hand_made("B", FLIPPED)


@pytest.mark.parametrize("carrier", ["vertex", "shape"])
def test_the_operator_plays_what_the_python_call_returns(carrier):
    paths = EXAMPLES / "grid-source.json", EXAMPLES / "grid-target.json"
    for path in paths:
        ops.import_tree(filepath=str(path), resize=False)
    assert ops.morph(carrier=carrier) == {"FINISHED"}
    expected = treemorph.morph(*map(treemorph.read, paths), fit=False)
    frames = sorted(marker.frame for marker in bpy.context.scene.timeline_markers)
    assert len(frames) == len(expected.keyframes) > 2
    for step, (start, end) in enumerate(pairwise(frames)):
        for part in (0, 0.3, 1):
            between = (1 - part) * expected.keyframes[step] + part * expected.keyframes[step + 1]
            assert np.allclose(played(the_morph(), start + part * (end - start)), between, atol=1e-4)
    report = report_of(the_morph())
    assert (report.algorithm, report.carrier, report.verdict.proved) == ("compact", carrier, True)
    assert report.figures[0] == pytest.approx(treemorph.figures(expected))


def test_one_file_morphs_as_it_does_in_python():
    ops.import_tree(filepath=str(EXAMPLES / "phylogeny.nwk"))
    ops.morph()
    expected = treemorph.morph(treemorph.read(EXAMPLES / "phylogeny.nwk"))
    assert np.allclose(played(the_morph(), 1), expected.keyframes[0], atol=1e-5)
    assert np.allclose(played(the_morph(), 97), expected.keyframes[-1], atol=1e-5)


@pytest.mark.parametrize("algorithm", ["paths", "edges", "tradeoff"])
def test_the_papers_algorithms_are_offered(pair, algorithm):
    ops.morph(source="A", target="B", algorithm=algorithm)
    report = report_of(the_morph())
    assert (report.algorithm, report.verdict.proved) == (algorithm, True)
    assert np.allclose(played(the_morph(), report.last_frame), FLIPPED, atol=1e-4)


@pytest.mark.parametrize(
    ("rotation", "scale"),
    [((0, 0, 0.5), (2, 2, 2)), ((np.pi / 2, 0, 0), (1, 3, 1)), ((0.4, 2.5, 1), (-1, 0.5, 2))],
    ids=["turned", "upright", "tilted-mirrored"],
)
def test_the_ends_are_where_the_objects_are(rotation, scale):
    matrix = Matrix.LocRotScale((3, -4, 5), Euler(rotation), scale)
    source = hand_made("A", FORK, matrix=matrix)
    aside = Matrix.LocRotScale((3, -4, 5), Euler(rotation), None) @ Matrix.Translation((20, 1, 0))
    target = hand_made("B", FLIPPED, matrix=aside @ Matrix.Rotation(1.0, 4, "Z"))
    before = world_points(source), world_points(target)
    ops.morph(source="A", target="B")
    for frame, obj, points in zip((1, 97), (source, target), before, strict=True):
        assert np.allclose(played(the_morph(), frame), points, atol=1e-4)
        assert np.array_equal(world_points(obj), points)
        assert not (obj.keys() or obj.data.keys() or obj.data.animation_data or obj.modifiers)


def test_another_plane_is_refused_unless_the_target_is_fitted(pair):
    pair[1].location.z, pair[1].scale = 3, (5, 5, 5)
    message = refusal(ops.morph, source="A", target="B")
    assert "'A' and 'B' lie in different planes" in message
    assert "Fit Targets" in message
    ops.morph(source="A", target="B", fit=True)
    assert np.allclose(played(the_morph(), 97), FLIPPED, atol=1e-5)


def test_meshes_numbered_differently_are_matched_by_shape():
    order = np.array([3, 5, 0, 1, 4, 2])
    hand_made("A", FORK)
    hand_made("B", (FORK * 2)[order], np.argsort(order)[np.array(FORK_EDGES)].tolist())
    ops.morph(source="A", target="B")
    assert np.allclose(played(the_morph(), 97), FORK * 2, atol=1e-5)
    assert "shape" in report_of(the_morph()).notes[0]


def test_a_named_tree_morphs_into_a_hand_made_one(tmp_path):
    (tmp_path / "fork.nwk").write_text("((a,b),(c));")
    ops.import_tree(filepath=str(tmp_path / "fork.nwk"))
    hand_made("B", FORK)
    ops.morph(source="fork", target="B")
    assert np.allclose(played(the_morph(), 97)[:2], FORK[3:5], atol=1e-5)


@pytest.mark.parametrize("count", [1, 2, 6])
def test_tiny_trees_and_equal_drawings_work(count):
    hand_made("A", FORK[:count], FORK_EDGES[: count - 1])
    for arguments in ({"target": "A"}, {"layout_name": "radial"}):
        ops.morph(source="A", **arguments)
        assert report_of(the_morph()).verdict.proved
        assert dict(figure_rows(report_of(the_morph())))["Carrier"] == "Vertex Keyframes"


@pytest.mark.parametrize(
    ("points", "edges", "words"),
    [
        (FORK, [*FORK_EDGES, (3, 4)], ["'B'", "cycle", "'3'"]),
        (FORK, FORK_EDGES[:-1], ["'B'", "2 parts", "'5'"]),
        (FORK[:5], FORK_EDGES[:-1], ["'A' to 'B'", "different trees"]),
        (FORK[[0, 1, 2, 3, 5, 4]], FORK_EDGES, ["'1' - '4'", "'2' - '5'", "Lay Out", "Allow Crossings"]),
        (FORK + np.outer(np.arange(6) == 4, (0, 0, 1)), FORK_EDGES, ["'B' is not flat", "'4'"]),
        (FORK * (np.nan, 1, 1), FORK_EDGES, ["'B'", "not finite"]),
        (FORK[:0], [], ["'B'", "no vertices"]),
    ],
    ids=["cycle", "forest", "other tree", "crossing", "bent", "nan", "empty"],
)
def test_a_bad_drawing_is_named_and_changes_nothing(points, edges, words):
    hand_made("A", FORK)
    hand_made("B", points, edges)
    message = refusal(ops.morph, source="A", target="B", start=5)
    assert [word for word in words if word not in message] == []
    assert "--" not in message
    assert bpy.context.scene.treemorph.start == 1


def test_missing_objects_are_refused(pair):
    assert "pick a Source" in refusal(ops.morph)
    assert "no object 'C'" in refusal(ops.morph, source="A", target="C")
    ops.morph(source="A", target="B")
    assert "is no drawing" in refusal(ops.morph, source=the_morph().name)
    assert "no appended target" in refusal(ops.remove_target, index=0)


def test_crossings_can_be_allowed():
    hand_made("A", FORK[[0, 1, 2, 3, 5, 4]])
    ops.morph(source="A", allow_crossings=True)
    assert ops.check_animation() == {"FINISHED"}
    assert "crosses itself" in report_of(the_morph()).verdict.message


def test_edits_count_without_leaving_edit_mode(pair):
    with editing(pair[1]) as mesh:
        mesh.verts[5].co.y = -3
        ops.morph(source="A", target="B")
    assert played(the_morph(), 97)[5].tolist() == [-2, -3, 0]


def test_targets_can_be_appended_and_removed(pair):
    hand_made("C", FORK * 3)
    ops.morph(source="A", target="B", start=10, length=20, hold=5)
    ops.append_target(layout_name="htree")
    ops.append_target(target="C")
    ops.remove_target(index=0)
    ops.morph()
    for frame, points in ((10, FORK), (15, FORK), (35, FLIPPED), (40, FLIPPED), (60, FORK * 3)):
        assert np.allclose(played(the_morph(), frame), points, atol=1e-5)
    assert dict(figure_rows(report_of(the_morph())))["Frames"] == "10 to 65"


def test_running_again_replaces_the_result_and_keeps_its_look(pair):
    ops.morph(source="A", target="B")
    morph, counts = the_morph(), list(map(len, snapshot()[0]))
    morph.name = "Mine"
    morph.treemorph.thickness, morph.treemorph.coloring = 2.5, "depth"
    ops.morph(source="B", target="A", length=30)
    assert the_morph() == morph
    assert list(map(len, snapshot()[0])) == counts
    assert (look_of(morph).thickness, look_of(morph).coloring) == (2.5, "depth")
    assert (morph.treemorph.thickness, morph.treemorph.coloring) == (2.5, "depth")
    assert np.allclose(played(morph, 31), FORK, atol=1e-5)


def test_other_morphs_are_kept(pair):
    ops.morph(source="A")
    ops.morph(source="B")
    assert len(morphs_in(bpy.context.scene)) == 2
    ops.morph(source="B", replace=False)
    assert len(morphs_in(bpy.context.scene)) == 3


def test_stopping_at_any_slice_leaves_nothing(pair):
    scene, before = bpy.context.scene, snapshot()
    values = values_of(scene.treemorph, MorphMixin)
    slices = 1
    while not morphs_in(scene):
        assert snapshot() == before
        work = morphing(scene, pair[0], [pair[1]], values)
        list(zip(range(slices), work, strict=False))
        work.close()
        slices += 1 + slices // 10
    assert slices > 10


def test_check_animation_jumps_to_the_users_crossing(pair):
    ops.morph(source="A", target="B")
    scene, vertices = bpy.context.scene, the_morph().data.vertices
    assert ops.check_animation() == {"FINISHED"}
    scene.frame_set(97)
    vertices[3].co = vertices[5].co
    vertices[3].keyframe_insert("co", frame=97)
    scene.frame_set(1)
    with pytest.raises(RuntimeError, match="touches"):
        ops.check_animation()
    assert scene.frame_float == pytest.approx(report_of(the_morph()).verdict.frame)
    assert scene.frame_current > 1


def shown_verdict():
    bpy.context.view_layer.update()
    return verdict_line(the_morph())[0]


@pytest.mark.parametrize("carrier", ["vertex", "shape"])
def test_the_panel_withdraws_its_proof_from_edited_keys_only(pair, carrier, tmp_path, monkeypatch):
    monkeypatch.setattr(edits, "PATIENCE", 600)
    ops.morph(source="A", target="B", carrier=carrier)
    assert shown_verdict().startswith("Proved")
    bpy.context.scene.frame_set(40)
    the_morph().location.x, the_morph().treemorph.thickness = 3, 0.5
    assert shown_verdict().startswith("Proved")
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "a.blend"))
    assert shown_verdict().startswith("Proved")

    mesh = the_morph().data
    if carrier == "vertex":
        curves_of(mesh)[0].keyframe_points[1].co.y += 1e-3
    else:
        mesh.shape_keys.key_blocks[1].data[0].co.x += 1e-3
    assert shown_verdict().startswith("Not checked")
    ops.check_animation()
    assert shown_verdict().startswith("Proved")
    curves_of(mesh.shape_keys or mesh)[0].modifiers.new("NOISE")
    mesh.update_tag()
    assert shown_verdict().startswith("Not checked")


def test_the_panel_gives_no_proof_that_it_cannot_compare(pair, monkeypatch):
    ops.morph(source="A", target="B")
    with editing(the_morph()):
        assert shown_verdict() == "Not checked in Edit Mode."
    monkeypatch.setattr(edits, "PATIENCE", -1)
    assert shown_verdict() == "Looking for edits…"
    monkeypatch.setattr(edits, "PATIENCE", 600)
    edits.read_on(the_morph(), again=False)
    assert shown_verdict().startswith("Proved")


def test_the_scene_is_staged_only_on_request():
    scene = bpy.context.scene

    def setup():
        return scene.camera, scene.world, scene.render.engine, scene.render.resolution_x, scene.frame_end

    before = setup()
    assert not ops.set_stage.poll()
    ops.add_example()
    assert setup() == before
    ops.set_stage(camera="none", quality="none", lights=False, frame_range=False)
    assert setup() == before
    ops.set_stage(camera="still", quality="preview", lights=True, frame_range=True)
    assert scene.camera and scene.world
    assert setup()[2:] == ("CYCLES", 640, 97)


@pytest.mark.parametrize("way", ["disabled", "excluded"])
def test_a_hidden_drawing_keeps_its_transform_in_a_reopened_file(pair, tmp_path, way):
    parent = hand_made("Parent", FORK)
    parent.location.x, pair[1].parent, pair[1].scale = 7, parent, (2, 2, 2)
    if way == "disabled":
        pair[1].hide_viewport = True
    else:
        collection = bpy.data.collections.new("Away")
        bpy.context.scene.collection.children.link(collection)
        bpy.context.scene.collection.objects.unlink(pair[1])
        collection.objects.link(pair[1])
        bpy.context.view_layer.layer_collection.children["Away"].exclude = True
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "hidden.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "hidden.blend"))
    ops.morph(source="A", target="B")
    assert np.allclose(played(the_morph(), 97), FLIPPED * 2 + (7, 0, 0), atol=1e-5)


def test_a_call_as_from_a_button_finishes_where_there_is_no_window(pair):
    assert ops.morph("INVOKE_DEFAULT", source="A", target="B") == {"FINISHED"}
