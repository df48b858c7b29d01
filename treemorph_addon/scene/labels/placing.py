"""The Geometry Nodes that carry labels along with their vertices and turn them to the camera.

Their input is a table with a point for each label in each drawing. A label's pose is the mean of its poses,
weighted by how near the tree is to each drawing. So labels need no keys, and follow any change of timing.
"""

import math
from typing import Any

import bpy

from ....core.film.labels.flight import FADING_DISTANCE, HALF_HEIGHT
from ....core.work import Progress, Work
from ..blender.nodes import Nodes, node_group
from ..blender.tags import remove_unused, with_role
from .crowding import crowding

# The table's attributes. A point's position is that of its vertex in its drawing.
VERTEX, LABEL, DRAWING = "vertex", "label", "drawing"
# From the vertex to the label's center: along its line, across it, and towards the camera.
OFFSET = "offset"
# The label's angle, its font size (0 where it is hidden), and half its width in units of that.
POSE = "pose"
# Labels in flight pale, and fade out while they lie over another. In the table, this is how far one pales.
# On each instance it is how transparent that is now, for the material.
FADE = "fade"
NEW_FILE_CAMERA = (7.3589, -6.9258, 4.9583)


def label_group() -> Any:
    """The node group, made on first use."""
    return node_group("TreeMorph Labels", "labels", _labels)


def preparing_label_group() -> Work[None]:
    """Make the node group, which is slow, in a slice of its own. Cancelling takes it away again."""
    if with_role(bpy.data.node_groups, "labels"):
        return
    yield Progress(0.0, "Placing labels")
    group = label_group()
    try:
        yield Progress(1.0, "Placing labels")
    except GeneratorExit:
        remove_unused(group)
        raise


def _labels(nodes: Nodes, table: Any) -> Any:
    morph = nodes.group_input("Morph", "Object", "The tree whose vertices the labels follow")
    texts = nodes.group_input("Texts", "Collection", "One text object for each label, in order of name")
    facing = nodes.group_input("Face Camera", "Bool", "Otherwise labels lie flat", default_value=True)
    fading = nodes.group_input("Fade in Flight", "Bool", "Labels pale while they move", default_value=True)

    tree = nodes.node("GeometryNodeObjectInfo", {"Object": morph}).outputs["Geometry"]
    position = nodes("GeometryNodeInputPosition")
    anchor = nodes.sample(tree, position, nodes.attribute(VERTEX, "INT"), "FLOAT_VECTOR")
    offset, pose, away = _blended(nodes, nodes.vector("DISTANCE", anchor, position))
    angle, size, half_width = nodes.parts(pose)

    camera = _camera(nodes, facing)
    page, rotation = _facing(nodes, camera["Rotation"], angle)
    center = nodes.vector("ADD", anchor, _rotated(nodes, offset, page))
    center = _above_floor(nodes, center, anchor, camera["Location"], _dip(nodes, rotation, size, half_width))

    # One point of each label becomes its instance, unless there is nothing to see.
    is_first = nodes.math("LESS_THAN", nodes.attribute(DRAWING, "INT"), 0.5)
    stays = nodes.math("MULTIPLY", is_first, nodes.math("LESS_THAN", nodes.attribute(FADE), 1))
    arm = _rotated(nodes, nodes.xyz(x=nodes.math("MULTIPLY", half_width, size)), rotation)
    middle, arm = (_seen(nodes, vector, camera["Rotation"]) for vector in (center, arm))
    fade = nodes.math("ADD", nodes.attribute(FADE), crowding(nodes, table, stays, middle, arm, size))
    away = nodes.math("DIVIDE", away, nodes.math("MULTIPLY", size, FADING_DISTANCE))
    fade = nodes.math("MULTIPLY", nodes.math("MINIMUM", away, fading), nodes.math("MINIMUM", fade, 1))
    shown = nodes.math("GREATER_THAN", nodes.math("MULTIPLY", size, nodes.math("SUBTRACT", 1, fade)), 1e-6)
    shown = nodes.math("MULTIPLY", shown, is_first)
    # Labels go with a tree that has been deleted.
    shown = nodes.math("MULTIPLY", shown, nodes("GeometryNodeAttributeDomainSize", {0: tree}))

    # Fields are read from the whole table, before its points move or are dropped.
    index = nodes("GeometryNodeInputIndex")
    fields = ((center, "FLOAT_VECTOR"), (rotation, "QUATERNION"), (size, "FLOAT"), (shown, "BOOLEAN"))
    center, rotation, size, shown = (nodes.sample(table, value, index, kind) for value, kind in fields)
    points = nodes("GeometryNodeStoreNamedAttribute", {"Geometry": table, "Name": FADE, "Value": fade})
    listing = {"Collection": texts, "Separate Children": True, "Reset Children": True}
    placing = {
        "Points": nodes("GeometryNodeSetPosition", {"Geometry": points, "Position": center}),
        "Selection": shown,
        "Instance": nodes("GeometryNodeCollectionInfo", listing),
        "Pick Instance": True,
        "Instance Index": nodes.attribute(LABEL, "INT"),
        "Rotation": rotation,
        "Scale": size,
    }
    return nodes("GeometryNodeInstanceOnPoints", placing)


def _blended(nodes: Nodes, distance: Any) -> list[Any]:
    """Each label's mean offset, pose and distance from the drawings."""

    def total(value: Any, group: str, kind: str = "FLOAT") -> Any:
        return nodes.accumulated(value, nodes.attribute(group, "INT"), kind)["Total"]

    weight = nodes.math("POWER", nodes.math("ADD", total(distance, DRAWING), 1e-7), -2)
    weight = nodes.math("DIVIDE", weight, total(weight, LABEL))
    means = [
        total(nodes.vector("MULTIPLY", nodes.attribute(name, "FLOAT_VECTOR"), weight), LABEL, "FLOAT_VECTOR")
        for name in (OFFSET, POSE)
    ]
    return [*means, total(nodes.math("MULTIPLY", distance, weight), LABEL)]


def _camera(nodes: Nodes, facing: Any) -> Any:
    """The camera to face, relative to the labels. With none, they lie flat.

    Nobody has aimed the camera of a new file, and labels that faced it would be seen edge-on in the viewport.
    """
    active = nodes("GeometryNodeInputActiveCamera")
    place = nodes.node("GeometryNodeObjectInfo", {"Object": active}).outputs["Location"]
    is_unaimed = nodes.math("LESS_THAN", nodes.vector("DISTANCE", place, NEW_FILE_CAMERA), 1e-3)
    is_ignored = nodes.math("MULTIPLY", is_unaimed, nodes("GeometryNodeIsViewport"))
    chosen = {"Switch": nodes.math("SUBTRACT", facing, is_ignored), "True": active}
    camera = nodes("GeometryNodeSwitch", chosen, input_type="OBJECT")
    return nodes.node("GeometryNodeObjectInfo", {"Object": camera}, transform_space="RELATIVE").outputs


def _facing(nodes: Nodes, camera: Any, angle: Any) -> tuple[Any, Any]:
    """A label's frame in the camera's plane, and that frame turned so that it is not upside down."""

    def turned(rotation: Any, by: Any) -> Any:
        inputs = {"Rotation": rotation, "Rotate By": nodes.xyz(z=by)}
        return nodes("FunctionNodeRotateRotation", inputs, rotation_space="LOCAL")

    x, y, _ = nodes.parts(_seen(nodes, (1, 0, 0), camera))
    seen = nodes.math("ADD", nodes.math("ARCTAN2", y, x), angle)
    # The bias makes vertical labels all read upward.
    upside_down = nodes.math("LESS_THAN", nodes.math("COSINE", nodes.math("SUBTRACT", seen, 0.05)), 0.0)
    return turned(camera, seen), turned(camera, nodes.math("MULTIPLY_ADD", upside_down, math.pi, seen))


def _dip(nodes: Nodes, rotation: Any, size: Any, half_width: Any) -> Any:
    """How far a label's lowest corner is below its center."""
    along, across = (
        nodes.math("ABSOLUTE", nodes.parts(_rotated(nodes, side, rotation))["Z"])
        for side in (nodes.xyz(x=half_width), (0, HALF_HEIGHT, 0))
    )
    return nodes.math("MULTIPLY", nodes.math("ADD", along, across), size)


def _above_floor(nodes: Nodes, center: Any, anchor: Any, eye: Any, dip: Any) -> Any:
    """Slide a label along the line of sight until no corner is under the drawing's plane."""
    floor = nodes.math("MINIMUM", nodes.parts(anchor)["Z"], 0.0)
    under = nodes.math("SUBTRACT", nodes.math("ADD", floor, dip), nodes.parts(center)["Z"])
    sight = nodes.vector("NORMALIZE", nodes.vector("SUBTRACT", eye, center))
    steepness = nodes.math("MAXIMUM", nodes.parts(sight)["Z"], 0.25)
    slide = nodes.math("DIVIDE", nodes.math("MAXIMUM", under, 0.0), steepness)
    return nodes.vector("MULTIPLY_ADD", sight, slide, center)


def _seen(nodes: Nodes, vector: Any, camera: Any) -> Any:
    """A vector in the plane of a camera with the given rotation, without its depth."""
    turned = _rotated(nodes, vector, nodes("FunctionNodeInvertRotation", {0: camera}))
    return nodes.vector("MULTIPLY", turned, (1, 1, 0))


def _rotated(nodes: Nodes, vector: Any, rotation: Any) -> Any:
    return nodes("FunctionNodeRotateVector", {"Vector": vector, "Rotation": rotation})
