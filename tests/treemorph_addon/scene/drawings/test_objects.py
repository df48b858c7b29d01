"""A drawing keeps what it knows of its tree through whatever a user does to a mesh."""

import json

import bpy
import numpy as np
import pytest
from mathutils import Euler, Matrix

import treemorph
from support.addon_scene import FORK, editing, hand_made
from treemorph.core.layouts import LayoutOptions
from treemorph.treemorph_addon.scene.drawings import edits, planes
from treemorph.treemorph_addon.scene.drawings import objects as drawings
from treemorph.treemorph_addon.scene.drawings import record as drawing_record

NEWICK = "((Zebra:0.1,'Émeu \"x\"':0.2)Inner:0.3,(Cat:1,Bat,Ant:3)0.95:0.7)Top;"


@pytest.fixture
def drawing(tmp_path):
    (tmp_path / "t.nwk").write_text(NEWICK, encoding="utf-8")
    return treemorph.layout(treemorph.read(tmp_path / "t.nwk"))


@pytest.fixture
def obj(drawing):
    return drawings.add_drawing(bpy.context.scene.collection, "Tree", drawing)


def facts(tree):
    """All that a tree says, by ids, so that the order of its vertices does not count."""
    lengths = dict(zip(tree.edges[:, 1].tolist(), map(str, tree.lengths.tolist()), strict=True))
    return tree.ids[tree.root], {
        name: (tree.labels[v], v in tree.anonymous, lengths.get(v), [tree.ids[c] for c in tree.children[v]])
        for v, name in enumerate(tree.ids)
    }


def test_a_copy_survives_saving_and_renumbering(drawing, obj, tmp_path):
    name = edits.copy_of(obj).name
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "t.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "t.blend"))
    copy = bpy.data.objects[name]
    with editing(copy, range(len(drawing))):
        bpy.ops.mesh.sort_elements(type="RANDOMIZE", elements={"VERT", "EDGE"}, seed=3)
        assert facts(drawings.read_mesh(copy).tree) == facts(drawing)
    found = drawings.read_mesh(copy)
    assert found.tree.ids != drawing.ids
    assert facts(found.tree) == facts(drawing)
    order = [found.tree.ids.index(name) for name in drawing.ids]
    assert np.allclose(found.points.local[order, :2], drawing.positions)


def test_a_deleted_vertex_leaves_the_others_their_names(drawing, obj):
    with editing(obj, [drawing.ids.index("Zebra")]):
        bpy.ops.mesh.delete(type="VERT")
    root, vertices = facts(drawings.read_mesh(obj).tree)
    assert root == "Top"
    assert set(vertices) == set(drawing.ids) - {"Zebra"}
    assert vertices["Ant"] == facts(drawing)[1]["Ant"]


def test_an_extruded_vertex_is_new_and_nameless(drawing, obj):
    cat = drawing.ids.index("Cat")
    with editing(obj, [cat]):
        bpy.ops.mesh.extrude_vertices_move(TRANSFORM_OT_translate={"value": (0, -1, 0)})
    tree = drawings.read_mesh(obj).tree
    assert tree.ids[: len(drawing)] == drawing.ids
    assert tree.children[cat] == (len(drawing),)
    assert tree.caption(len(drawing)) == ""


def test_a_subdivided_edge_keeps_its_place_and_its_length(drawing, obj):
    cat = drawing.ids.index("Cat")
    parent = int(drawing.parents[cat])
    with editing(obj, [cat, parent]):
        bpy.ops.mesh.subdivide()
    tree = drawings.read_mesh(obj).tree
    assert tree.ids[: len(drawing)] == drawing.ids
    assert [tree.caption(child) for child in tree.children[parent]] == ["", "Bat", "Ant"]
    assert tree.lengths[np.isin(tree.edges[:, 1], [cat, len(drawing)])].tolist() == [0.5, 0.5]


def test_a_hand_made_mesh_has_its_children_in_the_order_drawn():
    obj = hand_made("Fork", FORK, [(0, 2), (1, 4), (2, 5), (0, 1), (1, 3)])
    assert drawings.read_mesh(obj).tree.children[:2] == ((1, 2), (3, 4))


def test_laying_out_keeps_the_plane_and_spares_a_linked_duplicate():
    obj = hand_made("Upright", FORK[:, [0, 2, 1]] + (0, 3, 0))
    twin = obj.copy()
    new, notes = edits.laid_out(obj, "radial", LayoutOptions())
    edits.redraw(obj, new)
    points = drawings.read_mesh(obj).points.local
    assert not notes
    assert (points[:, 1] == 3).all()
    assert np.ptp(points, axis=0).max() == pytest.approx(4)
    assert not np.allclose(points, drawings.read_mesh(twin).points.local)


@pytest.mark.parametrize("seed", range(20))
def test_points_in_any_plane_come_back_from_it(seed):
    rng = np.random.default_rng(seed)
    turn = np.array(Euler(rng.uniform(-3, 3, 3)).to_matrix())
    shape = FORK * (1, seed % 5 != 0, 1)
    matrix = Matrix.LocRotScale(rng.uniform(-9, 9, 3), Euler(rng.uniform(-3, 3, 3)), rng.uniform(-3, 3, 3))
    points = planes.Points(shape @ turn if seed % 2 else shape, np.array(matrix, dtype=float))
    plane = planes.common_plane([points])
    assert np.allclose(plane[:3, :3].T @ plane[:3, :3], np.eye(3))
    assert np.linalg.det(plane) > 0
    assert not planes.off_plane(points, plane).any()
    assert np.allclose(planes.lifted(planes.within(points, plane), plane), points.world, atol=1e-4)


def test_a_turned_object_keeps_its_exact_coordinates():
    matrix = Matrix.LocRotScale((5, 6, 7), Euler((0.3, 0.2, 1.0)), (1, 1, 1))
    found = drawings.read_mesh(hand_made("Turned", FORK, matrix=matrix))
    assert found.drawn_in(found.own_plane()).positions.tolist() == FORK[:, :2].tolist()


@pytest.mark.parametrize(
    ("scale", "shift"), [(1e-30, 0), (1, 10**9), (10**400, 0)], ids=["tiny", "far", "huge"]
)
def test_resizing_brings_any_coordinates_into_view(scale, shift):
    tree = drawings.read_mesh(hand_made("Fork", FORK)).tree
    positions = [[int(x) * scale + shift, int(y) * scale] for x, y, _ in FORK]
    fitted = drawings.fitted_for_mesh(treemorph.Drawing.of(tree, positions), resize=True)
    assert np.allclose(fitted.positions, (FORK[:, :2] - (0, 1)) * 2.5)
    assert not fitted.notes


def test_harm_from_rounding_is_told():
    tree = drawings.read_mesh(hand_made("Fork", FORK)).tree
    far = treemorph.Drawing.of(tree, FORK[:, :2] + 1e9)
    assert drawings.fitted_for_mesh(far, resize=False).notes == (drawings.ROUNDED,)


@pytest.mark.parametrize(("stored", "cause"), [(json.dumps({"version": 3}), "newer"), ("[", "damaged")])
def test_a_record_that_cannot_be_read_is_refused(obj, stored, cause):
    obj.data[drawing_record.PROPERTY] = stored
    with pytest.raises(treemorph.InputError, match=f"'Tree'.*{cause}"):
        drawings.read_mesh(obj)


def test_a_version_1_record_is_read():
    obj = hand_made("Stored", FORK[:3], [(0, 2), (0, 1)])
    obj.data["treemorph_drawing"] = (
        '{"version":1,"ids":["a","b","#2"],"labels":["","Bat","9"],"anonymous":[2],'
        '"integer_ids":false,"root":0,"lengths":[0.5,null]}'
    )
    keys = [1825101615, 1502654046, 911943330]
    obj.data.attributes.new("treemorph_vertex", "INT", "POINT").data.foreach_set("value", keys)
    obj.data.attributes.new("treemorph_edge", "INT", "EDGE").data.foreach_set("value", keys[1::-1])
    assert facts(drawings.read_mesh(obj).tree) == (
        "a",
        {"a": ("", False, None, ["b", "#2"]), "b": ("Bat", False, "0.5", []), "#2": ("9", True, "nan", [])},
    )
