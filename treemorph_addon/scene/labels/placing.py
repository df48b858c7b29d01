"""The Geometry Nodes that carry labels along with their vertices, and hold the insets before the camera.

Every line of text and every box is an instance. Where it stands, and how opaque it is, is read from the
clip's table. Only the turn to the camera is worked out here, so that it suits whichever camera is active.
"""

import math
from typing import Any, NamedTuple

from ....core.work import Work, finish
from ..blender.nodes import Nodes, begin_group
from ..look.attributes import COLOR
from ..look.branches import clock
from ..look.table import Column, Table
from ..morph.clocks import PROGRESS

# On each instance, for the materials: how transparent it is, its color, how much of that it takes in place of
# the ink's, and whether it casts a shadow.
FADE, TINT, TINTED, CASTS = "fade", "tint", "tinted", "casts"
NEW_FILE_CAMERA = (7.3589, -6.9258, 4.9583)
# Less opaque than this, a shape is left out. The solid viewport, which cannot fade, leaves out more.
FAINTEST, FAINTEST_IN_VIEWPORT = 1 / 255, 0.3
# How far the insets are from the camera, as a part of the way to the tree.
INSET_DISTANCE = 0.4
# Seen shorter than this, the drawing's y axis no longer tells which way is up.
END_ON = 0.3


class _Camera(NamedTuple):
    """Sockets, in the morph's own space. With no camera, labels lie flat."""

    exists: Any
    location: Any
    rotation: Any
    scale: Any


class _Frame(NamedTuple):
    """Fields: how the graphic stands that a shape is part of."""

    center: Any
    rotation: Any
    size: Any
    opacity: Any
    tint: Any = (0.0, 0.0, 0.0)
    tinted: Any = 0.0
    casts: Any = 0.0


def label_group() -> Any:
    """The node group, made on first use."""
    return finish(begin_label_group())


def begin_label_group() -> Work[Any]:
    return begin_group("TreeMorph Labels", "labels", _labels)


def _labels(nodes: Nodes, tree: Any) -> Any:
    factor = {"default_value": 1.0, "min_value": 0.0}
    scale = nodes.group_input("Label Size", "Float", "Scales the names where they stand", **factor)
    facing = nodes.group_input("Face Camera", "Bool", "Otherwise labels lie flat", default_value=True)
    fading = nodes.group_input(
        "Fade in Flight", "Bool", "Labels make way while they move", default_value=True
    )
    pieces = nodes.group_input("Texts", "Collection", "The text objects and boxes, in order of name")
    source = nodes.group_input("Table", "Object", "Where each stands over time")
    spread = nodes.group_input("Spread", "Float", "The picture's height at a distance of 1, for the title")
    height = nodes.group_input("Height", "Float", "The picture's height in an orthographic camera")

    geometry = nodes.node("GeometryNodeObjectInfo", {"Object": source}).outputs["Geometry"]
    table, camera = Table(nodes, geometry, clock(nodes, tree, PROGRESS)), _camera(nodes, facing)
    listing = {"Collection": pieces, "Separate Children": True, "Reset Children": True}
    pieces, index = nodes("GeometryNodeCollectionInfo", listing), nodes("GeometryNodeInputIndex")
    label = _label_frame(table, tree, camera, table(Column.SHAPES, index).w, scale, fading)
    inset = _inset_frame(table, camera, table(Column.INSET_SHAPES, index).w, spread, height)
    parts = [
        _shapes(table, Column.INSET_SHAPES, inset, pieces),
        _shapes(table, Column.SHAPES, label, pieces),
    ]
    shown = nodes("GeometryNodeJoinGeometry", {0: [*parts, tree]})
    # A clip that is not playing has no vertices.
    return nodes.switch(nodes("GeometryNodeAttributeDomainSize", {0: tree}), tree, shown, "GEOMETRY")


def _label_frame(table: Table, tree: Any, camera: _Camera, label: Any, scale: Any, fading: Any) -> _Frame:
    nodes = table.nodes
    pose, held, bounds, tint = (
        table(column, label) for column in (Column.POSES, Column.ANCHORS, Column.BOUNDS, Column.TINTS)
    )
    (x, y, angle), (half_width, half_height, is_name) = nodes.parts(pose.xyz), nodes.parts(bounds.xyz)
    zoom, laid_out, lift = nodes.parts(table(Column.ZOOM).xyz)
    zoom = nodes.math("MULTIPLY", zoom, nodes.mix(1, nodes.math("DIVIDE", scale, laid_out), is_name))
    size = nodes.math("MULTIPLY", pose.w, zoom)
    vertex = nodes.sample(tree, nodes("GeometryNodeInputPosition"), held.w, "FLOAT_VECTOR")
    anchor = nodes.switch(nodes.math("LESS_THAN", held.w, 0), vertex, held.xyz, "VECTOR")

    roll = _roll(nodes, camera.rotation)
    angle = nodes.math("ADD", angle, roll)
    is_upside_down = nodes.math("LESS_THAN", nodes.math("COSINE", angle), -0.02)
    rotation = _turned(nodes, camera.rotation, nodes.math("MULTIPLY_ADD", is_upside_down, math.pi, angle))
    offset = nodes.vector("MULTIPLY", nodes.xyz(x, y), zoom)
    center = nodes.vector("ADD", anchor, _rotated(nodes, offset, _turned(nodes, camera.rotation, roll)))

    # It slides toward the camera, and shrinks to match, until it is wholly above its vertex's ball.
    along, across = (
        nodes.math("ABSOLUTE", nodes.parts(_rotated(nodes, side, rotation))["Z"])
        for side in (nodes.xyz(x=half_width), nodes.xyz(y=half_height))
    )
    least = nodes.math("MULTIPLY_ADD", nodes.math("ADD", along, across), size, lift)
    under = nodes.math("ADD", nodes.parts(nodes.vector("SUBTRACT", anchor, center))["Z"], least)
    to_eye = nodes.vector("SUBTRACT", camera.location, center)
    sight = nodes.switch(camera.exists, (0, 0, 1), nodes.vector("NORMALIZE", to_eye), "VECTOR")
    steepness = nodes.math("MAXIMUM", nodes.parts(sight)["Z"], 0.25)
    slide = nodes.math("DIVIDE", nodes.math("MAXIMUM", under, 0), steepness)
    nearer = nodes.math("MULTIPLY", nodes.ramp(slide, 0, nodes.vector("LENGTH", to_eye)), camera.exists)
    faded, steady, _ = nodes.parts(table(Column.OPACITIES, label).xyz)
    center = nodes.vector("MULTIPLY_ADD", sight, slide, center)
    opacity = nodes.mix(steady, faded, fading)
    return _Frame(center, rotation, nodes.mix(size, 0, nearer), opacity, tint.xyz, tint.w, bounds.w)


def _inset_frame(table: Table, camera: _Camera, inset: Any, spread: Any, height: Any) -> _Frame:
    """With no camera, they lie round the drawing, where the film's first picture would show them."""
    nodes, view = table.nodes, table(Column.FIRST_VIEW)
    middle = nodes.vector("MULTIPLY", view.xyz, (1, 1, 0))
    distance = nodes.math("MULTIPLY", nodes.vector("DISTANCE", camera.location, middle), INSET_DISTANCE)
    ahead = _rotated(nodes, (0, 0, -1), camera.rotation)
    before = nodes.vector("MULTIPLY_ADD", ahead, distance, camera.location)
    height = nodes.math("MULTIPLY", height, nodes.parts(camera.scale)["Y"])
    size = nodes.switch(camera.exists, view.w, nodes.math("MULTIPLY_ADD", spread, distance, height))
    opacity = nodes.parts(table(Column.INSET_OPACITIES, inset).xyz)[0]
    return _Frame(nodes.switch(camera.exists, middle, before, "VECTOR"), camera.rotation, size, opacity)


def _shapes(table: Table, first: Column, frame: _Frame, pieces: Any) -> Any:
    """The boxes and texts of three columns. Boxes become one mesh, so that a solid viewport colors them."""
    nodes, index = table.nodes, table.nodes("GeometryNodeInputIndex")
    place, piece, color = (table(column, index) for column in range(first, first + 3))
    offset = _rotated(nodes, nodes.vector("MULTIPLY", place.xyz, frame.size), frame.rotation)
    listing = {"Count": place.elements, "Position": nodes.vector("ADD", frame.center, offset)}
    points, takes_tint = nodes("GeometryNodePoints", listing), nodes.math("LESS_THAN", color.w, 0)
    for name, value, kind in (
        (FADE, nodes.math("SUBTRACT", 1, frame.opacity), "FLOAT"),
        (TINT, nodes.switch(takes_tint, color.xyz, frame.tint, "VECTOR"), "FLOAT_COLOR"),
        (TINTED, nodes.switch(takes_tint, color.w, frame.tinted), "FLOAT"),
        (CASTS, frame.casts, "FLOAT"),
    ):
        points = nodes.store(points, name, value, kind)
    faintest = nodes.switch(nodes("GeometryNodeIsViewport"), FAINTEST, FAINTEST_IN_VIEWPORT)
    is_shown = nodes.math("GREATER_THAN", frame.opacity, faintest)
    is_shown = nodes.math("MULTIPLY", is_shown, nodes.math("GREATER_THAN", frame.size, 0))
    across, upward, number = nodes.parts(piece.xyz)

    def instances(is_chosen: Any) -> Any:
        placing = {
            "Points": points,
            "Selection": nodes.math("MULTIPLY", is_shown, is_chosen),
            "Instance": pieces,
            "Pick Instance": True,
            "Instance Index": number,
            "Rotation": frame.rotation,
            "Scale": nodes.vector("MULTIPLY", nodes.xyz(across, upward, upward), frame.size),
        }
        return nodes("GeometryNodeInstanceOnPoints", placing)

    boxes = nodes("GeometryNodeRealizeInstances", {0: instances(piece.w)})
    boxes = nodes.store(boxes, COLOR, nodes.attribute(TINT, "FLOAT_COLOR"), "FLOAT_COLOR")
    has_boxes = nodes("GeometryNodeAttributeDomainSize", {0: boxes})
    boxes = nodes.switch(has_boxes, None, nodes("GeometryNodeGeometryToInstance", {0: boxes}), "GEOMETRY")
    texts = instances(nodes.math("SUBTRACT", 1, piece.w))
    # With no shapes, as in most films' insets, the switch spares all the nodes before it.
    return nodes.switch(
        place.elements, None, nodes("GeometryNodeJoinGeometry", {0: [boxes, texts]}), "GEOMETRY"
    )


def _camera(nodes: Nodes, facing: Any) -> _Camera:
    """Nobody has aimed the camera of a new file, and labels that faced it would be seen edge-on."""
    active = nodes("GeometryNodeInputActiveCamera")
    place = nodes.node("GeometryNodeObjectInfo", {"Object": active}).outputs["Location"]
    is_unaimed = nodes.math("LESS_THAN", nodes.vector("DISTANCE", place, NEW_FILE_CAMERA), 1e-3)
    is_ignored = nodes.math("MULTIPLY", is_unaimed, nodes("GeometryNodeIsViewport"))
    camera = nodes.switch(nodes.math("SUBTRACT", facing, is_ignored), None, active, "OBJECT")
    seen = nodes.node("GeometryNodeObjectInfo", {"Object": camera}, transform_space="RELATIVE").outputs
    # With no object, the scale is 0 or 1 by the release, but the location is always the origin.
    exists = nodes.math("GREATER_THAN", nodes.vector("LENGTH", seen["Location"]), 0)
    return _Camera(exists, seen["Location"], seen["Rotation"], seen["Scale"])


def _roll(nodes: Nodes, camera: Any) -> Any:
    """How far the drawing is turned in a camera's picture. The film's own camera never turns it."""
    inverse = nodes("FunctionNodeInvertRotation", {0: camera})
    right, up = (
        nodes.vector("MULTIPLY", _rotated(nodes, axis, inverse), (1, 1, 0)) for axis in ((1, 0, 0), (0, 1, 0))
    )
    x, y, _ = nodes.parts(up)
    is_end_on = nodes.ramp(nodes.vector("LENGTH", up), END_ON, END_ON / 2)
    x, y, _ = nodes.parts(
        nodes.vector("MULTIPLY_ADD", right, is_end_on, nodes.xyz(y, nodes.math("MULTIPLY", x, -1)))
    )
    return nodes.math("ARCTAN2", y, x)


def _turned(nodes: Nodes, rotation: Any, angle: Any) -> Any:
    inputs = {"Rotation": rotation, "Rotate By": nodes.xyz(z=angle)}
    return nodes("FunctionNodeRotateRotation", inputs, rotation_space="LOCAL")


def _rotated(nodes: Nodes, vector: Any, rotation: Any) -> Any:
    return nodes("FunctionNodeRotateVector", {"Vector": vector, "Rotation": rotation})
