"""Cytoscape JSON, from the desktop program, Cytoscape.js or networkx."""

from typing import Any

from ....errors import InputError
from ... import limits
from ...attributes import OWN_AXES, Record, attributes_of, id_text
from ...options import ReadOptions
from ...raw_graph import RawGraph
from .node_link import raw_graph_of, records

# What the viewer keeps of an element says nothing about the vertex.
_STATES = frozenset(
    ["group", "removed", "selected", "selectable", "locked", "grabbed", "grabbable", "pannable"]
)


def recognizes(document: Any) -> bool:
    """Tell whether `document` has elements, each with its id or its ends under "data"."""
    return bool(_elements(document))


def read(document: Any, options: ReadOptions) -> RawGraph:
    """Read the nodes and edges. Without edges, compound nodes are the parents of what they hold."""
    elements = _elements(document)
    if not elements:
        raise InputError('Cytoscape JSON needs "elements", each with its id under "data".')
    limits.check_vertex_count(len(elements) // 3)
    nodes: list[Record] = []
    edges: list[Record] = []
    for group, element in elements:
        record = attributes_of({key: value for key, value in element.items() if key not in _STATES})
        # A node may have a field called "source" too.
        is_edge = group == "edges" or (group != "nodes" and {"source", "target"} <= record.keys())
        if isinstance(element.get("position"), dict):
            # Beside a position, x and y in the data are fields like any other.
            for key in OWN_AXES & record.keys():
                del record[key]
        (edges if is_edge else nodes).append(record)
    held = [node for node in nodes if node.get("parent") not in (None, "")]
    edges = edges or records([[node["parent"], node.get("id")] for node in held], "edge")
    raw = raw_graph_of(nodes, edges, bends=options.bends)
    raw.groups = {id_text(node["parent"]) for node in held} & raw.labels.keys()
    raw.directed = True
    raw.y_down = any(isinstance(node.get("position"), dict) for node in nodes)
    return raw


def _elements(document: Any) -> list[tuple[Any, dict[str, Any]]]:
    """Each element, after the group that it is said to be in."""
    if isinstance(document, dict):
        document = document.get("elements", document)
    if isinstance(document, dict):
        groups = {group: document.get(group, []) for group in ("nodes", "edges")}
        if not all(isinstance(listed, list) and all(map(_is_element, listed)) for listed in groups.values()):
            return []
        return [(group, item) for group, listed in groups.items() for item in listed]
    is_list = isinstance(document, list) and all(map(_is_element, document))
    return [(item.get("group"), item) for item in document] if is_list else []


def _is_element(item: Any) -> bool:
    data = item.get("data") if isinstance(item, dict) else None
    return (
        isinstance(data, dict)
        and ("id" in data or "source" in data)
        and "children" not in item
        and "id" not in item
    )
