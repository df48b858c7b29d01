"""What Graphviz writes with -Tjson: subgraphs and nodes in one list, and edges between their numbers."""

import re
from typing import Any

from ....errors import InputError
from ...attributes import Attributes, id_text
from ...options import ReadOptions
from ...raw_graph import RawGraph
from ..dot import graph as dot
from ..dot.syntax import DotEdge, DotGraph, Settings
from ..dot.tokens import HtmlText
from .node_link import records

_CLOSING_TAG = re.compile(r"</\w+>|<\w+/>")


def recognizes(document: Any) -> bool:
    """Tell whether `document` counts its subgraphs, as only Graphviz does."""
    return isinstance(document, dict) and type(document.get("_subgraph_cnt")) is int


def read(document: Any, options: ReadOptions) -> RawGraph:
    """Read `document` as the same graph would be read from DOT."""
    if not recognizes(document):
        raise InputError("This JSON is not from Graphviz. Write it with -Tjson, or leave out --format.")
    nodes = records(document.get("objects"), "node")[document["_subgraph_cnt"] :]
    names = {id_text(node.get("gvid")): id_text(node.get("name")) for node in nodes}
    graph = DotGraph(
        name=id_text(document.get("name", "")), directed=document.get("directed") is True, strict=False
    )
    graph.settings.update(_settings(document))
    graph.nodes.update((id_text(node.get("name")), _settings(node)) for node in nodes)
    for number, edge in enumerate(records(document.get("edges"), "edge"), 1):
        tail, head = (names.get(id_text(edge.get(end))) for end in ("tail", "head"))
        if tail is None or head is None:
            raise InputError(f'Edge {number} needs the "_gvid" of a node as its "tail" and as its "head".')
        graph.edges.append(DotEdge(tail, head, _settings(edge), {}))
    return dot.raw_graph_of(graph, options)


def _settings(attributes: Attributes) -> Settings:
    settings = {
        key: id_text(value) for key, value in attributes.items() if isinstance(value, str) and key != "name"
    }
    # JSON drops the brackets that set an HTML label apart.
    if _CLOSING_TAG.search(settings.get("label", "")):
        settings["label"] = HtmlText(settings["label"])
    return settings
