"""Round branches and nodes on a mesh of vertices and edges: the Geometry Nodes and the material.

The tree's own vertices stay first in the result, in their order, so that labels and scripts can find them.

It takes two modifiers. One that turns a mesh into another mesh marks all its vertices as new, and an object
that is parented to one of them then stays still. So Branches hands on an instance, for Realize to open.
"""

import math
from typing import Any

import bpy
from bpy.types import Material, NodesModifier, Object

from ....core.film.tracks import NEVER
from ....core.work import Work, finish
from ..blender.nodes import (
    Nodes,
    add_modifier,
    begin_group,
    modifier_with_role,
    new_material,
    node_group,
    renew_group,
)
from ..blender.tags import with_role
from ..morph.clocks import GROWING, HIDDEN, PROGRESS, SHRINKING
from .attributes import BRANCH_RADIUS, BYTE_ROUNDING, COLOR, NODE_RADIUS
from .table import Column, Table

# A branch has this many sides, over the square root of the number of vertices.
SIDES, FEWEST_SIDES, MOST_SIDES = 400, 5, 16
# A tree with fewer sides than this is huge, and in the viewport.
ROUGH = 4.5
# An optional vector on each edge, toward which its tube's first side is turned.
SEAM = "treemorph_seam"
# On the surface: 0 for a round tube, 1 for a line so thin that it is drawn flat, as in print, and 2 for such
# a line on the floor, where it casts no shadow.
FLAT = "flat"
# A flat line casts its whole shadow from this many of its widths above the floor.
LIFTED = 4.5
# A line is wholly flat if the width of a flat one is this many of its radii.
FLATTEST = 1.7
KEEP = "Keep Hidden"
VERSION_1_NODES = 38


def branches_modifier(obj: Object) -> NodesModifier | None:
    """The modifier that makes an object's branches, unless the user has removed it."""
    return modifier_with_role(obj, "branches")


def branches_group() -> Any:
    return finish(begin_branches_group())


def begin_branches_group() -> Work[Any]:
    return begin_group("TreeMorph Branches", "branches", _solid)


def add_branches(obj: Object) -> None:
    """Make an object's edges and vertices solid. They take the material in its first slot."""
    add_modifier(obj, "Branches", branches_group())
    _add_realize(obj)


def renew_branches(obj: Object) -> None:
    """Give a morph from an earlier release today's modifiers."""
    modifier = branches_modifier(obj)
    if modifier and renew_group(modifier, branches_group, node_count=VERSION_1_NODES):
        _add_realize(obj)
        obj.modifiers.move(len(obj.modifiers) - 1, obj.modifiers.find(modifier.name) + 1)


def _add_realize(obj: Object) -> None:
    if modifier_with_role(obj, "realize") is None:
        add_modifier(obj, "Realize", node_group("TreeMorph Realize", "realize", _realized))


def viewport_sides(vertices: int) -> float:
    """How many sides the nodes give a branch outside a render, at a Detail of 1."""
    return min(max(SIDES / math.sqrt(max(vertices, 1)), FEWEST_SIDES - 1), MOST_SIDES)


def branch_material() -> Material:
    """A material that shows the color attribute."""
    for material in with_role(bpy.data.materials, "branches"):
        return material
    material = new_material("TreeMorph Branches", "branches", _surface)
    material.diffuse_color = (0.1, 0.35, 0.7, 1.0)
    return material


def clock(nodes: Nodes, tree: Any, name: str) -> Any:
    """One of the two keyed numbers on a clip's first vertex."""
    return nodes.sample(tree, nodes.attribute(name), 0, "FLOAT")


def _surface(nodes: Nodes) -> Any:
    color = nodes("ShaderNodeVertexColor", layer_name=COLOR)
    lit = nodes("ShaderNodeBsdfPrincipled", {"Base Color": color, "Roughness": 0.38})
    flat = nodes.node("ShaderNodeAttribute", attribute_name=FLAT).outputs[2]
    printed = nodes.ramp(flat, 1, 2)
    surface = nodes(
        "ShaderNodeMixShader", {0: flat, 1: lit, 2: nodes("ShaderNodeEmission", {"Color": color})}
    )
    is_unseen = nodes.math("MULTIPLY", printed, nodes.node("ShaderNodeLightPath").outputs["Is Shadow Ray"])
    return nodes("ShaderNodeMixShader", {0: is_unseen, 1: surface, 2: nodes("ShaderNodeBsdfTransparent")})


class _Maker:
    """Builds the tubes and balls. A value that the user has changed on a vertex overrides the table's."""

    def __init__(self, nodes: Nodes, tree: Any) -> None:
        factor = {"default_value": 1.0, "min_value": 0.0}
        thickness = nodes.group_input("Thickness", "Float", "Scales branches and nodes together", **factor)
        self._node_size = nodes.group_input("Node Size", "Float", "Scales the nodes alone", **factor)
        detail = nodes.group_input("Detail", "Float", "Scales the number of sides", **factor, max_value=8.0)
        source = nodes.group_input("Table", "Object", "The colors and radii over time")
        self.keeps = nodes.group_input(
            KEEP, "Bool", "What does not show stays, with no size, as a cache needs"
        )
        self.is_hidden = clock(nodes, tree, HIDDEN)
        self._nodes, self._tree, self._index = nodes, tree, nodes("GeometryNodeInputIndex")
        self._thickness = nodes.switch(self.is_hidden, thickness, 0.0)

        count = nodes("GeometryNodeAttributeDomainSize", {0: tree})
        table = nodes.node("GeometryNodeObjectInfo", {"Object": source}).outputs["Geometry"]
        self._table = Table(nodes, table, clock(nodes, tree, PROGRESS))
        # A table no longer fits a mesh that has gained or lost vertices.
        fits = nodes.math("COMPARE", self._table(Column.NODES).elements, count, 0.5)
        self._table = self._table._replace(geometry=nodes.switch(fits, None, table, "GEOMETRY"))

        sides = nodes.math("DIVIDE", SIDES, nodes.math("SQRT", count))
        # One side fewer nearly halves the surface of a huge tree, which the viewport makes on every frame.
        fewest = nodes.math("SUBTRACT", FEWEST_SIDES, nodes("GeometryNodeIsViewport"))
        sides = nodes("ShaderNodeClamp", {"Value": sides, "Min": fewest, "Max": MOST_SIDES})
        self._sides = nodes.math("MAXIMUM", nodes.math("ROUND", nodes.math("MULTIPLY", sides, detail)), 4)
        # There its balls would be over half of the surface, each a pixel wide. More Detail shows them.
        is_rough = nodes.math(
            "LESS_THAN", nodes.math("MULTIPLY", sides, nodes.math("MAXIMUM", detail, 1)), ROUGH
        )
        self._lacks_balls = nodes.math("SUBTRACT", is_rough, self.keeps)
        sphere = {"Segments": self._sides, "Rings": nodes.math("MULTIPLY", self._sides, 0.65), "Radius": 1.0}
        self._sphere = _smooth(nodes, nodes("GeometryNodeMeshUVSphere", sphere))
        self.plain = tree
        for name in (GROWING, SHRINKING):
            self.plain = nodes("GeometryNodeRemoveAttribute", {0: self.plain, "Name": name})

    def tubes(self) -> list[Any]:
        """A round tip for each edge that is partly there, and a cylinder for each that is there at all.

        They stand on a copy of the edge's second vertex, and so have all that one's attributes.
        """
        nodes, index = self._nodes, self._index
        _, child, tail, head = nodes.node("GeometryNodeInputMeshEdgeVertices").outputs
        spans = [
            nodes.node("GeometryNodeInputNamedAttribute", {"Name": name}, data_type="FLOAT_VECTOR").outputs
            for name in (GROWING, SHRINKING)
        ]
        lifetime = [number for each in spans for number in nodes.parts(each["Attribute"])[:2]]
        changes = nodes.math("MULTIPLY", *(each["Exists"] for each in spans))
        # As one value and no field, it lets each switch skip the work of growth in a plain morph.
        changes = nodes.sample(self._tree, changes, 0, "FLOAT", "EDGE")
        part = nodes.switch(changes, 1.0, self._part(lifetime))
        offset, thinner, _ = nodes.parts(self._table(Column.SEGMENT_OWNERS, index).xyz)
        owner, branch = nodes.math("ADD", child, offset), self._table(Column.BRANCHES, index)
        radius = nodes.math("MULTIPLY", self._branch_radius(owner, branch.w), self._thickness)
        radius = nodes.switch(part, 0.0, nodes.mix(radius, 0, thinner))
        is_brief = nodes.math("LESS_THAN", nodes.math("SUBTRACT", lifetime[3], lifetime[0]), NEVER + 2)

        # A sampled field is worked out once, on the edges, however many nodes then read it.
        fields = (
            nodes.xyz(radius, part, nodes.math("MULTIPLY", changes, is_brief)),
            nodes.vector("MULTIPLY", nodes.vector("SUBTRACT", head, tail), part),
            tail,
            self._color(owner, branch.xyz),
        )
        sizes, span, tail, color = (
            nodes.sample(self._tree, each, index, "FLOAT_VECTOR", "EDGE") for each in fields
        )
        radius, part, has_tip = nodes.parts(sizes)
        loose = nodes("GeometryNodeDuplicateElements", {0: self.plain}, domain="EDGE")
        is_head = nodes.math("FRACT", nodes.math("DIVIDE", index, 2))
        heads = self._dressed(
            nodes("GeometryNodeMeshToPoints", {0: loose, "Selection": is_head}), color, radius
        )
        moving = {"Selection": has_tip, "Position": nodes.vector("ADD", tail, span)}
        heads = nodes.switch(
            changes, heads, nodes("GeometryNodeSetPosition", {0: heads, **moving}), "GEOMETRY"
        )
        along = nodes("FunctionNodeAlignRotationToVector", {"Vector": span}, axis="Z")
        seam = {"Rotation": along, "Vector": nodes.attribute(SEAM, "FLOAT_VECTOR")}
        unit = {"Vertices": self._sides, "Radius": 1.0, "Depth": 1.0}
        cylinder = _smooth(nodes, nodes("GeometryNodeMeshCylinder", unit, fill_type="NONE"))
        cylinders = {
            "Points": heads,
            "Selection": self._is_kept(radius),
            "Instance": nodes("GeometryNodeTransform", {0: cylinder, "Translation": (0, 0, -0.5)}),
            "Rotation": nodes("FunctionNodeAlignRotationToVector", seam, axis="X", pivot_axis="Z"),
            "Scale": nodes.xyz(radius, radius, nodes.vector("LENGTH", span)),
        }
        tip = nodes.math("MULTIPLY", radius, nodes.math("LESS_THAN", part, 1))
        tips = self._spheres(nodes.switch(changes, None, heads, "GEOMETRY"), tip, has_tip)
        return [tips, nodes("GeometryNodeInstanceOnPoints", cylinders)]

    def balls(self) -> Any:
        """A sphere on each point: its node, or where that is thinner, the cap that rounds its tubes."""
        nodes, index = self._nodes, self._index
        columns = Column.NODES, Column.CAPS, Column.NODE_LIFETIMES, Column.GIVEN, Column.POINT_OWNERS
        node, cap, lifetime, given, owners = (self._table(column, index) for column in columns)
        owner = nodes.math("ADD", index, nodes.parts(owners.xyz)[0])
        part = nodes.switch(lifetime.elements, 1.0, self._part([*nodes.parts(lifetime.xyz), lifetime.w]))
        ball = self._overridden(nodes.attribute(NODE_RADIUS), given.w, node.w)
        ball = nodes.math("MULTIPLY", nodes.math("MULTIPLY", ball, self._node_size), part)
        rounding = nodes.math("MULTIPLY", self._branch_radius(owner, cap.w), nodes.math("FLOOR", part))
        stands_out = nodes.math("GREATER_THAN", ball, nodes.math("MULTIPLY", rounding, 1.001))
        radius = nodes.math("MULTIPLY", nodes.math("MAXIMUM", ball, rounding), self._thickness)
        radius, stands_out, _ = nodes.parts(
            nodes.sample(self._tree, nodes.xyz(radius, stands_out), index, "FLOAT_VECTOR")
        )
        color = self._color(owner, nodes.switch(stands_out, cap.xyz, node.xyz, "VECTOR"))
        points = nodes.switch(self._lacks_balls, self._dressed(self.plain, color, radius), None, "GEOMETRY")
        return self._spheres(points, radius, 1.0)

    def _spheres(self, points: Any, radius: Any, is_chosen: Any) -> Any:
        selection = self._nodes.math("MULTIPLY", is_chosen, self._is_kept(radius))
        placing = {"Points": points, "Selection": selection, "Instance": self._sphere, "Scale": radius}
        return self._nodes("GeometryNodeInstanceOnPoints", placing)

    def _is_kept(self, radius: Any) -> Any:
        return self._nodes.math("MAXIMUM", self._nodes.math("GREATER_THAN", radius, 0), self.keeps)

    def _part(self, lifetime: list[Any]) -> Any:
        born, grown, fading, gone = lifetime
        nodes, progress = self._nodes, self._table.progress
        return nodes.math("MINIMUM", nodes.ramp(progress, born, grown), nodes.ramp(progress, gone, fading))

    def _branch_radius(self, owner: Any, planned: Any) -> Any:
        nodes = self._nodes
        own = nodes.sample(self._tree, nodes.attribute(BRANCH_RADIUS), owner, "FLOAT")
        return self._overridden(own, nodes.parts(self._table(Column.GIVEN_RADII, owner).xyz)[0], planned)

    def _overridden(self, own: Any, given: Any, planned: Any) -> Any:
        nodes = self._nodes
        is_same = nodes.math("COMPARE", nodes.math("DIVIDE", own, given), 1, 1e-5)
        return nodes.switch(
            nodes.math("MAXIMUM", is_same, nodes.math("COMPARE", own, given, 0)), own, planned
        )

    def _color(self, owner: Any, planned: Any) -> Any:
        nodes = self._nodes
        own = nodes.sample(self._tree, nodes.attribute(COLOR, "FLOAT_VECTOR"), owner, "FLOAT_VECTOR")
        change = nodes.vector("DISTANCE", own, self._table(Column.GIVEN, owner).xyz)
        return nodes.switch(nodes.math("GREATER_THAN", change, BYTE_ROUNDING), planned, own, "VECTOR")

    def _dressed(self, points: Any, color: Any, radius: Any) -> Any:
        nodes = self._nodes
        fine = nodes.parts(self._table(Column.POINT_OWNERS).xyz)[1]
        flat = nodes.ramp(nodes.math("DIVIDE", fine, radius), 1, FLATTEST)
        height = nodes.parts(nodes("GeometryNodeInputPosition"))["Z"]
        flat = nodes.math(
            "MULTIPLY_ADD", flat, nodes.ramp(height, nodes.math("MULTIPLY", fine, LIFTED), 0), flat
        )
        return nodes.store(nodes.store(points, COLOR, color, "FLOAT_COLOR"), FLAT, flat)


def _solid(nodes: Nodes, tree: Any) -> Any:
    maker = _Maker(nodes, tree)
    # Edges would show as black wires in the viewport, those that have shrunk away too.
    vertices = nodes("GeometryNodeDeleteGeometry", {0: maker.plain}, domain="EDGE", mode="EDGE_FACE")
    # The last to be linked comes first.
    tips, tubes = maker.tubes()
    solid = _realized(nodes, nodes("GeometryNodeJoinGeometry", {0: [tips, maker.balls(), tubes, vertices]}))
    solid = nodes("GeometryNodeSetMaterialIndex", {"Geometry": solid, "Material Index": 0})
    solid = nodes("GeometryNodeGeometryToInstance", {0: solid})
    return nodes.switch(nodes.math("SUBTRACT", maker.is_hidden, maker.keeps), solid, None, "GEOMETRY")


def _realized(nodes: Nodes, geometry: Any) -> Any:
    return nodes("GeometryNodeRealizeInstances", {0: geometry})


def _smooth(nodes: Nodes, mesh: Any) -> Any:
    return nodes("GeometryNodeSetShadeSmooth", {0: mesh})
