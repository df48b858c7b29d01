"""Reading a Geometry Nodes group, to tell whether it could move the geometry that it is given."""

import hashlib
import re
from collections import defaultdict
from typing import Any

from .versions import RUNNING

SIGNATURE = "treemorph_signature"
# These hand on their first input with every point in its place.
DRESSING = {
    "GeometryNodeCaptureAttribute",
    "GeometryNodeReplaceMaterial",
    "GeometryNodeSetID",
    "GeometryNodeSetMaterial",
    "GeometryNodeSetMaterialIndex",
    "GeometryNodeSetShadeSmooth",
    "GeometryNodeTriangulate",
    "NodeReroute",
}
NAMING = {"GeometryNodeRemoveAttribute", "GeometryNodeStoreNamedAttribute"}
# These are harmless once the tubes are made, which is from the edges' numbers and attributes.
REPACKING = {
    "GeometryNodeDeleteGeometry",
    "GeometryNodeGeometryToInstance",
    "GeometryNodeRealizeInstances",
    "GeometryNodeRemoveAttribute",
}
SHAPING_NAME = re.compile(r"^(position$|\.|treemorph_)|\*")
SWITCHES = {"GeometryNodeSwitch", "GeometryNodeIndexSwitch", "GeometryNodeMenuSwitch"}
SETTINGS = ("operation", "data_type", "domain", "mode", "axis", "pivot_axis", "use_clamp", "mute")


class Wiring:
    """A group's links, by the socket that they lead to."""

    def __init__(self, group: Any) -> None:
        self.group = group
        self._links: dict[Any, list[Any]] = defaultdict(list)
        for link in group.links:
            if link.is_valid and not link.is_muted:
                self._links[link.to_socket].append(link.from_socket)

    def sources(self, socket: Any) -> list[Any]:
        """The outputs that feed an input, looking through nodes that only dress what they get."""
        found, waiting = [], list(self._links.get(socket, ()))
        while waiting:
            source = waiting.pop()
            node = source.node
            if node.mute:
                passed = [link.from_socket for link in node.internal_links if link.to_socket == source]
                waiting += [each for inlet in passed for each in self._links.get(inlet, ())]
            elif source == node.outputs[0] and self.only_dresses(node):
                waiting += self._links.get(node.inputs[0], ())
            else:
                found.append(source)
        return found

    def only_dresses(self, node: Any) -> bool:
        if node.bl_idname not in NAMING:
            return node.bl_idname in DRESSING
        name = node.inputs["Name"]
        return name not in self._links and not SHAPING_NAME.search(name.default_value)

    def stems_from_input(self, source: Any) -> bool:
        """Whether the group's own geometry flows into an output."""
        waiting, seen = [source], set()
        while waiting:
            node = (source := waiting.pop()).node
            if node.bl_idname == "NodeGroupInput" and source == node.outputs[0]:
                return True
            if node not in seen:
                seen.add(node)
                sockets = [socket for socket in node.inputs if socket.type == "GEOMETRY"]
                waiting += [each for socket in sockets for each in self.sources(socket)]
        return False

    def results(self) -> list[Any]:
        """The outputs that feed the group's geometry."""
        ends = [node for node in self.group.nodes if node.type == "GROUP_OUTPUT" and node.is_active_output]
        return self.sources(ends[0].inputs[0]) if ends else []


def keeps_in_place(group: Any, *, may_add: bool) -> bool:
    """Whether a group surely hands on its geometry unmoved. With `may_add`, it may join more to it."""
    # An output of vectors is stored under a name that the modifier picks, which may be "position".
    outputs = [item for item in group.interface.items_tree if getattr(item, "in_out", None) == "OUTPUT"]
    if any(item.socket_type.startswith("NodeSocketVector") for item in outputs):
        return False
    wiring = Wiring(group)
    waiting, seen = wiring.results(), set()
    while waiting:
        source = waiting.pop()
        node, kind = source.node, source.node.bl_idname
        if node in seen:
            continue
        inputs = [socket for socket in node.inputs if socket.type == "GEOMETRY"]
        if kind == "NodeGroupInput":
            if source != node.outputs[0]:
                return False
            continue
        seen.add(node)
        feeds = [each for socket in inputs for each in wiring.sources(socket)]
        if kind == "GeometryNodeJoinGeometry" and may_add:
            feeds = [each for each in feeds if each.node.bl_idname != "GeometryNodeInstanceOnPoints"]
            feeds = list(filter(wiring.stems_from_input, feeds))
            is_harmless = len(feeds) == 1
        elif kind == "GeometryNodeGroup":
            inner = node.node_tree
            is_harmless = source == node.outputs[0] and inner and keeps_in_place(inner, may_add=may_add)
        else:
            is_harmless = kind in SWITCHES or (may_add and kind in REPACKING and len(feeds) == 1)
        if not is_harmless or not feeds:
            return False
        waiting += feeds
    return True


def sign(group: Any) -> None:
    """Note how a group is wired now."""
    group[SIGNATURE] = {"blender": list(RUNNING), "digest": _digest(group)}


def is_as_built(group: Any) -> bool | None:
    """Whether a group is wired as when it was signed, but for dressing.

    None if it was not signed by this Blender, since each release renames and adds sockets in old files.
    """
    signature = group.get(SIGNATURE)
    if signature is None or tuple(signature["blender"]) != RUNNING:
        return None
    return bool(signature["digest"] == _digest(group))


def _digest(group: Any) -> str:
    wiring = Wiring(group)
    waiting, lines = wiring.results(), {}
    results = sorted(source.node.name for source in waiting)
    while waiting:
        node = waiting.pop().node
        if node.name not in lines:
            line = lines[node.name] = [node.bl_idname, *(getattr(node, name, None) for name in SETTINGS)]
            for socket in node.inputs:
                sources = wiring.sources(socket)
                line.append(sorted((each.node.name, each.identifier) for each in sources) or _value(socket))
                waiting += sources
    return hashlib.sha256(repr((results, sorted(lines.items()))).encode()).hexdigest()


def _value(socket: Any) -> Any:
    value: Any = getattr(socket, "default_value", None)
    return tuple(value) if socket.type in ("VECTOR", "RGBA", "ROTATION") else getattr(value, "name", value)
