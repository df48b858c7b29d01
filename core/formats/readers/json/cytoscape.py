"""Cytoscape JSON, from the desktop program, Cytoscape.js or networkx."""

from typing import Any

from ....errors import InputError
from ...attributes import Attributes, id_text
from ...options import ReadOptions
from ...raw_graph import RawGraph
from .node_link import raw_graph_of, records


def recognizes(document: Any) -> bool:
    """Tell whether `document` has elements, each with its id or its ends under "data"."""
    return bool(_elements(document))


def read(document: Any, options: ReadOptions) -> RawGraph:
    """Read the nodes and edges. Without edges, compound nodes are the parents of what they hold."""
    elements = records(_elements(document), "node")
    if not elements:
        raise InputError('Cytoscape JSON needs "elements", each with its id under "data".')
    nodes: list[Attributes] = []
    edges: list[Attributes] = []
    for element in elements:
        # A node may have a field called "source" too.
        is_edge = element.get("group") == "edges" or {"source", "target"} <= element.keys()
        (edges if is_edge and element.get("group") != "nodes" else nodes).append(element)
    held = [node for node in nodes if node.get("parent") not in (None, "")]
    raw = raw_graph_of(
        nodes, edges or [{"source": node["parent"], "target": node.get("id")} for node in held]
    )
    raw.groups = {id_text(node["parent"]) for node in held} & raw.labels.keys()
    raw.directed = True
    raw.y_down = any(isinstance(node.get("position"), dict) for node in nodes)
    return raw


def _elements(document: Any) -> list[Any]:
    if isinstance(document, dict):
        document = document.get("elements", document)
    if isinstance(document, dict):
        groups = {group: document.get(group, []) for group in ("nodes", "edges")}
        if not all(isinstance(listed, list) and all(map(_is_element, listed)) for listed in groups.values()):
            return []
        return [{**item, "group": group} for group, listed in groups.items() for item in listed]
    return document if isinstance(document, list) and all(map(_is_element, document)) else []


def _is_element(item: Any) -> bool:
    data = item.get("data") if isinstance(item, dict) else None
    return (
        isinstance(data, dict)
        and ("id" in data or "source" in data)
        and "children" not in item
        and "id" not in item
    )
