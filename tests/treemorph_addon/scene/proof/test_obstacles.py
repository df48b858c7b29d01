"""Only what is known to be harmless leaves a morph proved."""

import bpy
import pytest

from support.scenes import build, hop
from treemorph.core.work import finish
from treemorph.treemorph_addon.scene import checking
from treemorph.treemorph_addon.scene.blender import wiring
from treemorph.treemorph_addon.scene.blender.nodes import Nodes


def parent(obj, data=None, kind="OBJECT"):
    obj.parent = bpy.data.objects.new("Parent", data)
    bpy.context.scene.collection.objects.link(obj.parent)
    obj.parent_type = kind
    return obj.parent


def key_scale(obj, *scales):
    for frame, obj.scale in enumerate(scales):
        obj.keyframe_insert("scale", frame=10 * frame)


def in_a_strip(obj):
    key_scale(obj, (1, 1, 1), (1, 1, 0), (1, 1, 1))
    animation = obj.animation_data
    animation.nla_tracks.new().strips.new("Squash", 0, animation.action)
    animation.action = None


def own_nodes(obj, kind, inputs):
    group = obj.modifiers.new("Mine", "NODES").node_group = bpy.data.node_groups.new(
        "Mine", "GeometryNodeTree"
    )
    group.interface.new_socket("Geometry", socket_type="NodeSocketGeometry", in_out="OUTPUT")
    nodes = Nodes(group)
    nodes.node("NodeGroupOutput", {0: nodes(kind, {0: nodes.group_input("Geometry", "Geometry"), **inputs})})


def edit_branches(obj):
    transform = next(node for node in obj.modifiers[0].node_group.nodes if node.type == "TRANSFORM_GEOMETRY")
    transform.inputs["Scale"].default_value = (1, 1, 9)


HARMLESS = {
    "moved": lambda obj: obj.keyframe_insert("location"),
    "mirrored": lambda obj: setattr(obj, "scale", (-2, 1, 0.5)),
    "grown": lambda obj: key_scale(obj, (1, 1, 1), (3, 3, 3)),
    "parent": lambda obj: setattr(parent(obj), "scale", (2, 2, 2)),
    "tracking": lambda obj: obj.constraints.new("TRACK_TO"),
    "subdivided": lambda obj: obj.modifiers.new("Smooth", "SUBSURF"),
    "attribute": lambda obj: own_nodes(obj, "GeometryNodeStoreNamedAttribute", {"Name": "mine"}),
}
HARMFUL = {
    "it is scaled flat": lambda obj: setattr(obj, "scale", (1, 1, 0)),
    "scaled flat at some frame": lambda obj: key_scale(obj, (1, 1, 1), (1, 1, -1)),
    "its parent 'Parent' is scaled flat": lambda obj: setattr(parent(obj), "delta_scale", (1, 1, 0)),
    "lattice parent": lambda obj: parent(obj, bpy.data.lattices.new("L"), "LATTICE"),
    "the modifier 'Wrap'": lambda obj: obj.modifiers.new("Wrap", "SHRINKWRAP"),
    "the modifier 'Mine'": lambda obj: own_nodes(obj, "GeometryNodeTransform", {"Scale": (1, 1, 0)}),
    "'Mine' may move": lambda obj: own_nodes(obj, "GeometryNodeStoreNamedAttribute", {"Name": "position"}),
    "'Branches' were changed": edit_branches,
    "the constraint 'Copy Scale'": lambda obj: obj.constraints.new("COPY_SCALE"),
    "a driver on it sets scale": lambda obj: obj.driver_add("scale", 2),
    "the NLA strip 'Squash'": in_a_strip,
}


def test_harmless_things_pass_together_and_in_another_blender(monkeypatch):
    obj = build(hop())
    for name, edit in HARMLESS.items():
        edit(obj)
        assert finish(checking(obj)).proved, name
    monkeypatch.setattr(wiring, "RUNNING", (9, 9))
    assert finish(checking(obj)).proved


@pytest.mark.parametrize("told", HARMFUL)
def test_anything_else_is_named(told):
    obj = build(hop())
    HARMFUL[told](obj)
    verdict = finish(checking(obj))
    assert not verdict.proved and told in verdict.message
