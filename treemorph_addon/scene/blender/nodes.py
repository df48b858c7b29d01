"""Writing node trees as expressions."""

from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import bpy
from bpy.types import Material, NodesModifier, NodeSocket

from ....core.work import Progress, Work, finish
from .actions import curves_at, keys_of
from .handles import Handle, stopped
from .tags import ROLE, remove_unused, tagged, with_role
from .versions import input_path, node_tree_of, read_input, write_input
from .wiring import is_as_built, sign

COLUMN, ROW = 220, 260
# Raise this when a group changes, so that new morphs in an old file do not take the old one.
REVISION_PROPERTY, REVISION = "treemorph_revision", 2
# Blender goes over the whole tree after each new link, so a large group is linked in several slices.
LINKS_PER_SLICE = 100
TASK = "Making the nodes"


class _Place(NamedTuple):
    """Where a socket is. Unlike the socket itself, this may be kept across a `yield`."""

    node: str
    identifier: str
    is_output: bool

    @classmethod
    def of(cls, socket: Any) -> "_Place":
        return cls(socket.node.name, socket.identifier, socket.is_output)

    def socket_in(self, tree: Any) -> Any:
        if (node := tree.nodes.get(self.node)) is not None:
            for socket in node.outputs if self.is_output else node.inputs:
                if socket.identifier == self.identifier:
                    return socket
        raise stopped(f"{tree.name!r} was changed")


class Nodes:
    """Adds nodes to a tree. An input is a socket to link, a value, or None to leave it."""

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
                    self._link(source, node.inputs[name])
                elif source is not None:
                    node.inputs[name].default_value = source
        return node

    def _link(self, source: Any, target: Any) -> None:
        self.tree.links.new(source, target)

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

    def store(self, geometry: Any, name: str, value: Any, kind: str = "FLOAT") -> Any:
        """The geometry, with a field as a named attribute of its points."""
        return self(
            "GeometryNodeStoreNamedAttribute", {0: geometry, "Name": name, "Value": value}, data_type=kind
        )

    def switch(self, condition: Any, otherwise: Any, then: Any, kind: str = "FLOAT") -> Any:
        """`then` where the condition is above 0."""
        return self("GeometryNodeSwitch", {0: condition, 1: otherwise, 2: then}, input_type=kind)

    def ramp(self, value: Any, start: Any, end: Any) -> Any:
        """From 0 at `start` to 1 at `end`, and constant beyond."""
        parts = {0: self.math("SUBTRACT", value, start), 1: self.math("SUBTRACT", end, start)}
        return self("ShaderNodeMath", parts, operation="DIVIDE", use_clamp=True)

    def mix(self, first: Any, second: Any, part: Any) -> Any:
        return self.math("MULTIPLY_ADD", self.math("SUBTRACT", second, first), part, first)

    def mix_vectors(self, first: Any, second: Any, part: Any) -> Any:
        return self.vector("MULTIPLY_ADD", self.vector("SUBTRACT", second, first), part, first)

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
        for link in reversed(list(self.tree.links)):
            columns[link.from_node] = max(columns[link.from_node], columns[link.to_node] + 1)
        filled: Counter[int] = Counter()
        locations: list[int] = []
        for column in columns.values():
            locations += -COLUMN * column, -ROW * filled[column]
            filled[column] += 1
        self.tree.nodes.foreach_set("location", locations)
        self.tree.nodes.foreach_set("select", [False] * len(columns))


class _UnlinkedNodes(Nodes):
    """Only lists the links, for `_linking` to make."""

    def __init__(self, tree: Any) -> None:
        super().__init__(tree)
        self.links: list[tuple[_Place, _Place]] = []

    def _link(self, source: Any, target: Any) -> None:
        self.links.append((_Place.of(source), _Place.of(target)))


def node_group(
    name: str, role: str, build: Callable[[Nodes, Any], Any], outputs: Mapping[str, str] | None = None
) -> Any:
    """Our Geometry Nodes group for `role`, made on first use. `build` turns its input into its output.

    That is a geometry, or else a list with a socket for each of `outputs`, which gives their types by name.
    """
    return finish(begin_group(name, role, build, outputs))


def begin_group(
    name: str, role: str, build: Callable[[Nodes, Any], Any], outputs: Mapping[str, str] | None = None
) -> Work[Any]:
    """`node_group` in slices. The nodes are added at once, and the work that is returned links them."""
    for existing in with_role(bpy.data.node_groups, role):
        if is_current(existing) and (outputs or is_as_built(existing) is not False):
            return _linking(Handle(existing), [])
    group: Any = tagged(bpy.data.node_groups.new(name, "GeometryNodeTree"), role)
    group.is_modifier = outputs is None
    for title, kind in (outputs or {"Geometry": "Geometry"}).items():
        group.interface.new_socket(title, socket_type=f"NodeSocket{kind}", in_out="OUTPUT")
    nodes = _UnlinkedNodes(group)
    results = build(nodes, nodes.group_input("Geometry", "Geometry"))
    nodes.node("NodeGroupOutput", dict(enumerate(results if outputs else [results])))
    return _linking(Handle(group), nodes.links)


def _linking(group: Handle, links: list[tuple[_Place, _Place]]) -> Work[Any]:
    """A group is not current until it has all its links, so nothing uses one that is half made."""
    for start in range(0, len(links), LINKS_PER_SLICE):
        yield Progress(start / len(links), TASK)
        tree = group()
        for source, target in links[start : start + LINKS_PER_SLICE]:
            tree.links.new(source.socket_in(tree), target.socket_in(tree))
    if links:
        Nodes(group()).arrange()
        group()[REVISION_PROPERTY] = REVISION
        sign(group())
    return group()


def is_current(group: Any) -> bool:
    """Whether a group of ours has the inputs and the behavior that this release gives it."""
    return bool(group.get(REVISION_PROPERTY) == REVISION)


def renew_group(modifier: Any, current: Callable[[], Any], node_count: int) -> bool:
    """Swap a modifier's group from version 1 for the `current` one, and tell whether there was one.

    One that no longer has its `node_count` holds the user's work, and stays in the file.
    """
    earlier = modifier.node_group
    if is_current(earlier):
        return False
    earlier.use_fake_user |= len(earlier.nodes) != node_count or bool(earlier.animation_data)
    names = [
        item.name
        for item in earlier.interface.items_tree
        if getattr(item, "socket_type", "") == "NodeSocketFloat"
    ]
    values = {name: get_input(modifier, name) for name in names}
    modifier.node_group = current()
    for name, value in values.items():
        set_input(modifier, name, value)
    remove_unused(earlier)
    return True


def shader_nodes(block: Any) -> Nodes:
    """The emptied node tree of a new material or world."""
    node_tree_of(block).nodes.clear()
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
        if modifier.type == "NODES" and modifier.node_group and modifier.node_group.get(ROLE) == role:
            return modifier
    return None


def input_identifier(modifier: Any, name: str) -> str | None:
    """What Blender calls a modifier's input, or None if the user has removed the modifier or that input."""
    socket = modifier and modifier.node_group.interface.items_tree.get(name)
    return socket.identifier if socket else None


def get_input(modifier: Any, name: str, default: Any = None) -> Any:
    """A modifier's input, or `default` if it is gone."""
    identifier = input_identifier(modifier, name)
    return read_input(modifier, identifier) if identifier else default


def set_input(modifier: Any, name: str, value: Any) -> None:
    """Change a modifier's input, if it is still there and differs. The user may be dragging its slider."""
    if (identifier := input_identifier(modifier, name)) and read_input(modifier, identifier) != value:
        write_input(modifier, identifier, value)
        modifier.id_data.update_tag()


def input_curves(modifier: Any, name: str) -> list[Any]:
    """The F-curve that keys a modifier's input, if there is one."""
    identifier = input_identifier(modifier, name)
    curves = curves_at(modifier.id_data, input_path(modifier, identifier)) if identifier else []
    return [curve for curve in curves if not curve.mute and len(curve.keyframe_points)]


def input_at(modifier: Any, name: str, frame: float) -> float:
    """A factor on a modifier, as it is keyed at a frame."""
    curves = input_curves(modifier, name)
    return float(curves[0].evaluate(frame) if curves else get_input(modifier, name, 1.0))


def largest_input(modifier: Any, name: str) -> float:
    """The most that a factor on a modifier is at any of its keys."""
    peaks = [float(keys_of(curve)[:, 1].max()) for curve in input_curves(modifier, name)]
    return max(peaks, default=get_input(modifier, name, 1.0))
