"""Writing node trees as expressions."""

from collections import Counter
from collections.abc import Callable
from typing import Any

import bpy
from bpy.types import Material, NodesModifier, NodeSocket

from .tags import tagged, with_role

COLUMN, ROW = 220, 260


class Nodes:
    """Adds nodes to a tree. An input is a socket to link, or a value."""

    def __init__(self, tree: Any) -> None:
        self.tree = tree

    def node(self, kind: str, inputs: dict[Any, Any] | None = None, **settings: Any) -> Any:
        """A node, with its inputs by name or position."""
        node = self.tree.nodes.new(kind)
        for name, value in settings.items():
            setattr(node, name, value)
        for name, value in (inputs or {}).items():
            for source in value if isinstance(value, list) else [value]:
                if isinstance(source, NodeSocket):
                    self.tree.links.new(source, node.inputs[name])
                else:
                    node.inputs[name].default_value = source
        return node

    def __call__(self, kind: str, inputs: dict[Any, Any] | None = None, **settings: Any) -> Any:
        """The first output of a new node."""
        return next(socket for socket in self.node(kind, inputs, **settings).outputs if socket.enabled)

    def math(self, operation: str, *operands: Any) -> Any:
        """Arithmetic on numbers."""
        return self("ShaderNodeMath", dict(enumerate(operands)), operation=operation)

    def vector(self, operation: str, *operands: Any) -> Any:
        """Arithmetic on vectors. To scale one, multiply it by a number."""
        return self("ShaderNodeVectorMath", dict(enumerate(operands)), operation=operation)

    def xyz(self, x: Any = 0.0, y: Any = 0.0, z: Any = 0.0) -> Any:
        """A vector of three numbers."""
        return self("ShaderNodeCombineXYZ", {"X": x, "Y": y, "Z": z})

    def parts(self, vector: Any) -> Any:
        """The three numbers of a vector."""
        return self.node("ShaderNodeSeparateXYZ", {0: vector}).outputs

    def attribute(self, name: str, kind: str = "FLOAT") -> Any:
        """A named attribute, as a field."""
        return self("GeometryNodeInputNamedAttribute", {"Name": name}, data_type=kind)

    def sample(self, geometry: Any, value: Any, index: Any, kind: str, domain: str = "POINT") -> Any:
        """A field of another geometry, at an index."""
        inputs = {"Geometry": geometry, "Value": value, "Index": index}
        return self("GeometryNodeSampleIndex", inputs, data_type=kind, domain=domain)

    def accumulated(self, value: Any, group: Any = 0, kind: str = "FLOAT") -> Any:
        """The sums of a field within each group: Leading, Trailing and Total."""
        return self.node(
            "GeometryNodeAccumulateField", {"Value": value, "Group ID": group}, data_type=kind
        ).outputs

    def group_input(self, name: str, kind: str, description: str = "", **settings: Any) -> Any:
        """A new input of the group, which the modifier shows."""
        socket = self.tree.interface.new_socket(name, socket_type=f"NodeSocket{kind}", in_out="INPUT")
        socket.description = description
        for setting, value in settings.items():
            setattr(socket, setting, value)
        inputs = self.tree.nodes.get("Group Input") or self.node("NodeGroupInput", name="Group Input")
        return inputs.outputs[name]

    def arrange(self) -> None:
        """Lay the nodes out in columns, so that a user can read them. Each was added after its inputs."""
        columns = dict.fromkeys(self.tree.nodes, 0)
        for link in reversed(self.tree.links):
            columns[link.from_node] = max(columns[link.from_node], columns[link.to_node] + 1)
        filled: Counter[int] = Counter()
        for node, column in columns.items():
            node.location = (-COLUMN * column, -ROW * filled[column])
            node.select = False
            filled[column] += 1


def node_group(name: str, role: str, build: Callable[[Nodes, Any], Any]) -> Any:
    """Our Geometry Nodes group for `role`, made on first use. `build` turns its input into its output."""
    for existing in with_role(bpy.data.node_groups, role):
        return existing
    group: Any = tagged(bpy.data.node_groups.new(name, "GeometryNodeTree"), role)
    group.is_modifier = True
    group.interface.new_socket("Geometry", socket_type="NodeSocketGeometry", in_out="OUTPUT")
    nodes = Nodes(group)
    nodes.node("NodeGroupOutput", {0: build(nodes, nodes.group_input("Geometry", "Geometry"))})
    nodes.arrange()
    return group


def shader_nodes(block: Any) -> Nodes:
    """The emptied node tree of a new material or world."""
    if block.node_tree is None:
        block.use_nodes = True
    block.node_tree.nodes.clear()
    return Nodes(block.node_tree)


def new_material(name: str, role: str, build: Callable[[Nodes], Any]) -> Material:
    """A material of ours, whose surface is what `build` returns."""
    material = tagged(bpy.data.materials.new(name), role)
    nodes = shader_nodes(material)
    nodes.node("ShaderNodeOutputMaterial", {"Surface": build(nodes)})
    nodes.arrange()
    # What glows here only fills shadows. Treating it as a lamp would add time and noise.
    if cycles := getattr(material, "cycles", None):
        cycles.emission_sampling = "NONE"
    return material


def add_modifier(obj: Any, name: str, group: Any) -> NodesModifier:
    """Run a node group on an object."""
    modifier: NodesModifier = obj.modifiers.new(name, "NODES")
    modifier.node_group = group
    return modifier


def modifier_with_role(obj: Any, role: str) -> NodesModifier | None:
    """The modifier of an object that runs our group for `role`."""
    for modifier in obj.modifiers:
        if modifier.type == "NODES" and modifier.node_group and with_role([modifier.node_group], role):
            return modifier
    return None


def get_input(modifier: Any, name: str, default: Any = None) -> Any:
    """A modifier's input, or `default` if the user has removed the modifier or that input."""
    socket = modifier and modifier.node_group.interface.items_tree.get(name)
    return modifier[socket.identifier] if socket else default


def set_input(modifier: Any, name: str, value: Any) -> None:
    """Change a modifier's input, if it is still there."""
    if socket := modifier and modifier.node_group.interface.items_tree.get(name):
        modifier[socket.identifier] = value
        modifier.id_data.update_tag()
