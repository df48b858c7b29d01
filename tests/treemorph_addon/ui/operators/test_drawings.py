"""Importing, laying out, rooting and checking drawings, and exporting."""

import bpy
import numpy as np
import pytest

import treemorph
from support.addon_scene import (
    EXAMPLES,
    FORK,
    FORK_EDGES,
    editing,
    hand_made,
    played,
    refusal,
    registered,  # noqa: F401
    the_morph,
    world_points,
)
from treemorph.core.layouts import LAYOUTS
from treemorph.treemorph_addon.scene.drawings.objects import read_mesh

ops = bpy.ops.treemorph
PHYLOGENY = EXAMPLES / "phylogeny.nwk"


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_is_that_of_the_python_call(name):
    options = {"direction": "right", "mirror": True, "ladderize": True, "root": "Birds"}
    ops.import_tree(filepath=str(PHYLOGENY))
    ops.lay_out(layout_name=name, **options)
    expected = treemorph.layout(treemorph.read(PHYLOGENY), name, **options)
    points = world_points(bpy.context.object)[:, :2]
    assert np.allclose(points[: len(expected)], expected.positions, atol=1e-5)
    assert np.allclose(np.sort(points, axis=0), np.sort(expected.points, axis=0), atol=1e-5)


def test_a_laid_out_copy_becomes_the_target():
    original = hand_made("A", FORK)
    ops.lay_out(layout_name="htree", copy=True)
    settings = bpy.context.scene.treemorph
    assert (settings.source, settings.target.drawing.name) == (original, "A H-Tree")
    assert np.array_equal(world_points(original), FORK)
    assert not np.allclose(world_points(settings.target.drawing), FORK)


def test_the_root_is_picked_by_selection_or_by_name():
    obj = hand_made("A", FORK)
    with editing(obj, [3, 4]):
        assert "2 vertices are selected" in refusal(ops.set_root)
    with editing(obj, [5]):
        ops.set_root()
        ops.lay_out(layout_name="layered")
    assert world_points(obj)[:, 1].argmax() == 5
    ops.import_tree(filepath=str(PHYLOGENY))
    assert "Did you mean 'Birds'" in refusal(ops.set_root, vertex="Birdz")
    ops.set_root(vertex="Birds")
    tree = read_mesh(bpy.context.object).tree
    assert tree.caption(tree.root) == "Birds"


@pytest.mark.parametrize(
    ("points", "edges", "vertices", "selected"),
    [
        (FORK[[0, 1, 2, 3, 5, 4]], FORK_EDGES, {1, 2, 4, 5}, {(1, 4), (2, 5)}),
        (FORK, [*FORK_EDGES, (3, 4)], {1, 3, 4}, {(1, 3), (1, 4), (3, 4)}),
        (FORK, FORK_EDGES[:1] + FORK_EDGES[2:], {2, 5}, {(2, 5)}),
        (FORK + np.outer(np.arange(6) == 4, (0, 0, 1)), FORK_EDGES, {4}, set()),
    ],
    ids=["crossing", "cycle", "forest", "bent"],
)
def test_check_drawing_selects_what_is_at_fault(points, edges, vertices, selected):
    obj = hand_made("A", points, edges)
    with pytest.raises(RuntimeError, match="'A'"):
        ops.check_drawing()
    assert obj.mode == "EDIT"
    bpy.ops.object.mode_set(mode="OBJECT")
    assert {vertex.index for vertex in obj.data.vertices if vertex.select} == vertices
    assert {edge.key for edge in obj.data.edges if edge.select} == selected


def test_check_drawing_leaves_a_good_one_alone():
    assert not ops.check_drawing.poll()
    obj = hand_made("A", FORK)
    assert ops.check_drawing() == {"FINISHED"}
    assert obj.mode == "OBJECT"


def test_two_files_at_once_are_source_and_target():
    files = [{"name": "grid-source.json"}, {"name": "grid-target.json"}]
    ops.import_tree(directory=str(EXAMPLES), files=files)
    settings = bpy.context.scene.treemorph
    assert (settings.source.name, settings.target.drawing.name) == ("grid-source", "grid-target")
    assert max(settings.source.dimensions) == pytest.approx(10)
    ops.import_tree(filepath=str(PHYLOGENY))
    assert (settings.source.name, settings.target.drawing) == ("phylogeny", None)


def test_a_bad_file_among_several_changes_nothing(tmp_path):
    (tmp_path / "good.nwk").write_text("(a,b);")
    (tmp_path / "bad.nwk").write_text("((a,b);")
    files = [{"name": "good.nwk"}, {"name": "bad.nwk"}]
    assert "bad.nwk" in refusal(ops.import_tree, directory=str(tmp_path), files=files)
    assert "gone.nwk" in refusal(ops.import_tree, filepath=str(tmp_path / "gone.nwk"))
    assert "Choose a tree file" in refusal(ops.import_tree)


def test_the_readers_options_are_named_and_taken(tmp_path):
    path = tmp_path / "teams.csv"
    path.write_text("id,parent\na,\nb,a\nc,\nd,c\ne,c\n")
    assert "the import option Forest: Join" in refusal(ops.import_tree, filepath=str(path))
    ops.import_tree(filepath=str(path), forest="largest")
    assert read_mesh(bpy.context.object).tree.ids == ("c", "d", "e")
    (tmp_path / "two.txt").write_bytes("(a,b);\n(ж,я,ю);".encode("cp1251"))
    ops.import_tree(filepath=str(tmp_path / "two.txt"), format="newick", tree="2", encoding="cp1251")
    assert read_mesh(bpy.context.object).tree.ids[:3] == ("ж", "я", "ю")


def test_a_morph_file_is_imported_and_exported(tmp_path):
    morph = treemorph.morph(treemorph.read(EXAMPLES / "grid-source.json"))
    treemorph.write(morph, tmp_path / "morph.json")
    ops.import_tree(filepath=str(tmp_path / "morph.json"))
    assert np.allclose(played(the_morph(), 97), morph.keyframes[-1], atol=1e-4)
    assert ".glb" in refusal(ops.export, filepath=str(tmp_path / "morph.obj"))
    ops.export(filepath=str(tmp_path / "morph.glb"))
    assert (tmp_path / "morph.glb").read_bytes().startswith(b"glTF")
