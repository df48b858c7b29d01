"""The Geometry Nodes that tell, on every frame, which labels lie over others in the picture."""

from typing import Any

from ..blender.nodes import Nodes

# Each label is probed at this many points along its line.
PROBES = 9
# Lines of letters begin to meet at this many font sizes apart.
MEETING = 0.8
# A label counts as on top of others when its probes add up to this. More makes the fading gentler.
COVERED = 2.0


def crowding(nodes: Nodes, table: Any, counted: Any, center: Any, arm: Any, size: Any) -> Any:
    """A field on `table`: 0 for a label clear of all counted ones before it, up to 1 for one on top.

    A label's line runs from `center` by `arm` both ways, in the camera's plane. Every pair is tried, so
    only a few dozen may be `counted`.
    """
    fields = {"center": (center, "FLOAT_VECTOR"), "arm": (arm, "FLOAT_VECTOR"), "size": (size, "FLOAT")}
    lines = table
    for name, (value, kind) in fields.items():
        stored = {"Geometry": lines, "Name": name, "Value": value}
        lines = nodes("GeometryNodeStoreNamedAttribute", stored, data_type=kind)
    center, arm, size = (nodes.attribute(name, kind) for name, (_, kind) in fields.items())

    # A label gets its probes once for each label before it.
    earlier = nodes.accumulated(counted)["Trailing"]
    amount = nodes.math("MULTIPLY", nodes.math("MULTIPLY", earlier, counted), PROBES)
    probes, number = nodes.node("GeometryNodeDuplicateElements", {0: lines, "Amount": amount}).outputs
    others = nodes("GeometryNodeSeparateGeometry", {0: lines, "Selection": counted})
    other = nodes.math("FLOOR", nodes.math("DIVIDE", number, PROBES))
    other_center, other_arm, other_size = (
        nodes.sample(others, nodes.attribute(name, kind), other, kind) for name, (_, kind) in fields.items()
    )
    along = nodes.math("MULTIPLY_ADD", nodes.math("MODULO", number, PROBES), 2 / (PROBES - 1), -1)
    probe = nodes.vector("SUBTRACT", nodes.vector("MULTIPLY_ADD", arm, along, center), other_center)

    reach = nodes.math("MULTIPLY", nodes.math("MINIMUM", size, other_size), MEETING)
    depth = nodes.math("MAXIMUM", nodes.math("SUBTRACT", reach, _distance(nodes, probe, other_arm)), 0)
    owner = nodes.math("SUBTRACT", nodes("GeometryNodeInputIndex"), number)
    total = nodes.accumulated(nodes.math("DIVIDE", depth, reach), owner)["Total"]
    total = nodes.sample(probes, total, nodes.accumulated(amount)["Trailing"], "FLOAT")
    return nodes.math("MINIMUM", nodes.math("MINIMUM", nodes.math("DIVIDE", total, COVERED), amount), 1)


def _distance(nodes: Nodes, point: Any, arm: Any) -> Any:
    """From a point to the line that runs from the origin by `arm` both ways."""
    part = nodes.math(
        "DIVIDE", nodes.vector("DOT_PRODUCT", point, arm), nodes.vector("DOT_PRODUCT", arm, arm)
    )
    part = nodes("ShaderNodeClamp", {"Value": part, "Min": -1, "Max": 1})
    return nodes.vector("DISTANCE", point, nodes.vector("MULTIPLY", arm, part))
