"""Round branches and nodes on a mesh of vertices and edges: the Geometry Nodes and the material.

The tree's own vertices stay first in the result, in their order, so that labels and scripts can find them.
"""

from typing import Any

import bpy
from bpy.types import Material, Mesh, NodesModifier, Object

from ....core.film.settings import Look
from ..blender.meshes import get_attribute
from ..blender.nodes import Nodes, add_modifier, modifier_with_role, new_material, node_group
from ..blender.tags import with_role

# Cycles keeps the name "color", in lower case, for smoke.
COLOR = "Color"
BRANCH_RADIUS, NODE_RADIUS = "branch_radius", "node_radius"
# A branch has this many sides, over the square root of the number of vertices.
SIDES, FEWEST_SIDES, MOST_SIDES = 400, 5, 16


def branches_modifier(obj: Object) -> NodesModifier | None:
    """The modifier that makes an object's branches, unless the user has removed it."""
    return modifier_with_role(obj, "branches")


def add_branches(obj: Object) -> None:
    """Make an object's edges and vertices solid. They take the material in its first slot."""
    add_modifier(obj, "Branches", node_group("TreeMorph Branches", "branches", _solid))


def largest_radius(mesh: Mesh, look: Look) -> float:
    """How far the surface reaches from the tree itself."""
    nodes, branches = (get_attribute(mesh, name).max(initial=0) for name in (NODE_RADIUS, BRANCH_RADIUS))
    return float(look.thickness * max(nodes * look.node_size, branches))


def branch_material() -> Material:
    """A material that shows the color attribute."""
    for material in with_role(bpy.data.materials, "branches"):
        return material
    material = new_material("TreeMorph Branches", "branches", _surface)
    material.diffuse_color = (0.1, 0.35, 0.7, 1.0)
    return material


def _surface(nodes: Nodes) -> Any:
    color = nodes("ShaderNodeVertexColor", layer_name=COLOR)
    return nodes("ShaderNodeBsdfPrincipled", {"Base Color": color, "Roughness": 0.38})


def _solid(nodes: Nodes, tree: Any) -> Any:
    factor = {"default_value": 1.0, "min_value": 0.0}
    thickness = nodes.group_input("Thickness", "Float", "Scales branches and nodes together", **factor)
    node_size = nodes.group_input("Node Size", "Float", "Scales the nodes alone", **factor)
    detail = nodes.group_input("Detail", "Float", "Scales the number of sides", **factor, max_value=8.0)

    count = nodes("GeometryNodeAttributeDomainSize", {0: tree})
    sides = nodes.math("DIVIDE", SIDES, nodes.math("SQRT", count))
    # One side fewer nearly halves the surface of a huge tree, which the viewport makes anew on every frame.
    fewest = nodes.math("SUBTRACT", FEWEST_SIDES, nodes("GeometryNodeIsViewport"))
    sides = nodes("ShaderNodeClamp", {"Value": sides, "Min": fewest, "Max": MOST_SIDES})
    sides = nodes.math("MAXIMUM", nodes.math("MULTIPLY", sides, detail), 4)

    # The last to be linked comes first.
    parts = [_balls(nodes, tree, sides, thickness, node_size), _tubes(nodes, tree, sides, thickness), tree]
    solid = nodes("GeometryNodeRealizeInstances", {0: nodes("GeometryNodeJoinGeometry", {0: parts})})
    return nodes("GeometryNodeSetMaterialIndex", {"Geometry": solid, "Material Index": 0})


def _tubes(nodes: Nodes, tree: Any, sides: Any, thickness: Any) -> Any:
    """A cylinder for each edge, with the color and the radius of its child."""
    index = nodes("GeometryNodeInputIndex")
    ends = nodes.node("GeometryNodeInputMeshEdgeVertices").outputs
    child = nodes.sample(tree, ends["Vertex Index 2"], index, "INT", "EDGE")
    span = nodes.vector("SUBTRACT", ends["Position 2"], ends["Position 1"])
    span = nodes.sample(tree, span, index, "FLOAT_VECTOR", "EDGE")
    color = nodes.sample(tree, nodes.attribute(COLOR, "FLOAT_COLOR"), child, "FLOAT_COLOR")
    radius = nodes.sample(tree, nodes.attribute(BRANCH_RADIUS), child, "FLOAT")
    radius = nodes.math("MULTIPLY", radius, thickness)

    middles = nodes("GeometryNodeMeshToPoints", {"Mesh": tree}, mode="EDGES")
    colored = {"Geometry": middles, "Name": COLOR, "Value": color}
    cylinder = {"Vertices": sides, "Radius": 1.0, "Depth": 1.0}
    placing = {
        "Points": nodes("GeometryNodeStoreNamedAttribute", colored, data_type="FLOAT_COLOR"),
        "Instance": _smooth(nodes, nodes("GeometryNodeMeshCylinder", cylinder, fill_type="NONE")),
        "Rotation": nodes("FunctionNodeAlignRotationToVector", {"Vector": span}, axis="Z"),
        "Scale": nodes.xyz(radius, radius, nodes.vector("LENGTH", span)),
    }
    return nodes("GeometryNodeInstanceOnPoints", placing)


def _balls(nodes: Nodes, tree: Any, sides: Any, thickness: Any, node_size: Any) -> Any:
    """A sphere for each vertex, never thinner than the branches, whose open ends it closes."""
    radius = nodes.math("MULTIPLY", nodes.attribute(NODE_RADIUS), node_size)
    radius = nodes.math("MAXIMUM", radius, nodes.attribute(BRANCH_RADIUS))
    sphere = {"Segments": sides, "Rings": nodes.math("MULTIPLY", sides, 0.65), "Radius": 1.0}
    placing = {
        "Points": tree,
        "Instance": _smooth(nodes, nodes("GeometryNodeMeshUVSphere", sphere)),
        "Scale": nodes.math("MULTIPLY", radius, thickness),
    }
    return nodes("GeometryNodeInstanceOnPoints", placing)


def _smooth(nodes: Nodes, mesh: Any) -> Any:
    return nodes("GeometryNodeSetShadeSmooth", {0: mesh})
