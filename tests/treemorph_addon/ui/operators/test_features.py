"""Layouts with bends, data, changes, series and curves, from the panel."""

import shutil

import bpy
import numpy as np
import pytest

import treemorph
from support.addon_scene import EXAMPLES, FORK, FORK_EDGES, played, refusal, registered, the_morph  # noqa: F401
from support.scenes import shown_labels
from treemorph.treemorph_addon.scene import report_of
from treemorph.treemorph_addon.scene.drawings.objects import read_mesh
from treemorph.treemorph_addon.scene.morph.clips import clips_of

ops = bpy.ops.treemorph


def test_data_and_bends_survive_a_saved_file(tmp_path):
    ops.import_tree(filepath=str(EXAMPLES / "studio-2025.csv"), layout_name="orgchart")
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "a.blend"))
    found, expected = (
        read_mesh(bpy.context.object).tree,
        treemorph.layout(treemorph.read(EXAMPLES / "studio-2025.csv"), "orgchart"),
    )
    assert found.data and dict(found.data) == dict(expected.data)
    assert np.allclose(found.points, expected.points, atol=1e-5) and found.style.card == pytest.approx(
        expected.style.card
    )


def test_a_table_colors_and_names_the_tree_and_stays_when_its_file_is_gone(tmp_path, capfd):
    (tmp_path / "t.nwk").write_text("((a,b),c);")
    (tmp_path / "d.csv").write_text("tip,diet,name\na,meat,Lion\nb,grass,Zebra\nc,meat,Wolf\n")
    ops.import_tree(filepath=str(tmp_path / "t.nwk"))
    ops.morph(length=8)
    look = the_morph().treemorph
    look.color_by = "diet"
    assert look.color_by == "" and "Color By: there is no field 'diet'" in capfd.readouterr().out
    look.data = str(tmp_path / "d.csv")
    (tmp_path / "d.csv").unlink()
    look.color_by, look.label_by, look.highlight, look.caption = "diet", "name", "a; b", "Before; After"
    ops.morph(layout_name="circular")
    assert set(shown_labels(1)) == {"Lion", "Zebra", "Wolf", "diet", "meat", "grass", "Before"}
    assert any("3 of 3 rows" in note for note in report_of(the_morph()).notes)


def test_two_different_trees_morph_as_they_do_in_python():
    paths = EXAMPLES / "studio-2025.csv", EXAMPLES / "studio-2026.csv"
    for path in paths:
        ops.import_tree(filepath=str(path))
    assert bpy.context.scene.treemorph.source.name == "studio-2026"
    ops.morph(source="studio-2025", target="studio-2026", length=12)
    expected = treemorph.morph(*map(treemorph.read, paths))
    assert np.allclose(played(the_morph(), 13), expected.keyframes[-1], atol=1e-4)
    assert {"studio-2026", expected.summary, "added"} <= set(shown_labels(13))
    assert ops.check_animation() == {"FINISHED"}


def test_a_file_of_many_trees_is_a_series(tmp_path):
    (tmp_path / "t.nwk").write_text("((a,b),(c,d));\n((a,c),(b,d));\n((a,c),(b,(d,e)));\n")
    ops.import_tree(filepath=str(tmp_path / "t.nwk"), trees="all", layout_name="rectangular")
    ops.morph(length=16, smooth=True)
    assert len(clips_of(the_morph())) == 2 and ops.check_animation() == {"FINISHED"}
    assert {"Tree 3", "e"} <= set(shown_labels(33)) and "e" not in shown_labels(17)


def test_unrelated_trees_are_refused_with_the_control_that_goes_on(tmp_path):
    for name, text in (("A", "((a,b),c);"), ("B", "(x,y);")):
        (tmp_path / f"{name}.nwk").write_text(text)
        ops.import_tree(filepath=str(tmp_path / f"{name}.nwk"))
    assert "Options > Unrelated Trees" in refusal(ops.morph, source="A", target="B")
    assert ops.morph(source="A", target="B", unrelated=True, length=8) == {"FINISHED"}


def test_a_script_gets_smooth_motion_only_by_asking_and_hears_when_nothing_moves(tmp_path):
    (tmp_path / "t.nwk").write_text("((a,b),(c,d));")
    ops.import_tree(filepath=str(tmp_path / "t.nwk"), layout_name="radial")
    ops.morph(length=16)
    assert report_of(the_morph()).algorithm == "compact" and bpy.context.scene.treemorph.smooth
    assert not np.allclose(played(the_morph(), 1), played(the_morph(), 17))
    ops.morph(smooth=True)
    assert report_of(the_morph()).algorithm == "smooth"
    ops.morph(layout_name="radial")
    assert "Nothing moves" in report_of(the_morph()).notes[0]


def test_a_folder_is_a_tree(tmp_path):
    shutil.copytree(EXAMPLES / "folder-history", tmp_path / "top/inner")
    ops.import_tree(directory=f"{tmp_path}/top/")
    assert "inner/v1.txt" in read_mesh(bpy.context.object).tree.ids


def test_curves_are_a_source_and_convert_to_a_mesh():
    data = bpy.data.curves.new("Lines", "CURVE")
    for edge in FORK_EDGES:
        points = data.splines.new("POLY").points
        points.add(1)
        points.foreach_set("co", np.pad(FORK[list(edge)], ((0, 0), (0, 1)), constant_values=1).ravel())
    obj = bpy.data.objects.new("Lines", data)
    bpy.context.scene.collection.objects.link(obj)
    bpy.context.view_layer.objects.active = obj
    ops.morph(source="Lines", length=8)
    assert sorted(played(the_morph(), 1).tolist()) == sorted(FORK.tolist())
    assert ops.check_drawing() == ops.convert_curves() == {"FINISHED"}
    assert len(bpy.context.scene.treemorph.source.data.edges) == 5 and obj.data == data


@pytest.mark.skipif("svg" not in dir(bpy.ops.import_curve), reason="needs Blender's SVG importer")
@pytest.mark.parametrize("layout", ["layered", "rectangular"])
def test_our_own_svg_comes_back_as_its_tree(layout, tmp_path):
    (tmp_path / "t.nwk").write_text("((a:1,b:2):1,(c:1,d:1,e:3):2);")
    treemorph.write(treemorph.layout(treemorph.read(tmp_path / "t.nwk"), layout), tmp_path / "t.svg")
    bpy.ops.import_curve.svg(filepath=str(tmp_path / "t.svg"))
    curve = next(obj for obj in bpy.data.objects if obj.type == "CURVE")
    ops.morph(source=curve.name, length=8)
    degrees = np.bincount(np.ravel([edge.vertices for edge in the_morph().data.edges]))
    assert report_of(the_morph()).verdict.proved and (degrees == 1).sum() == 5
