"""GEXF, as Gephi writes it. Its y grows upward."""

from xml.etree.ElementTree import Element

from ...errors import InputError
from ..attributes import Attributes, length_of, plain_key
from ..options import ReadOptions
from ..raw_graph import RawGraph
from ..text.xml_text import nested_nodes, parse_xml, required, root_name


def recognizes(text: str) -> bool:
    """Tell whether `text` is XML with <gexf> outermost."""
    return root_name(text) == "gexf"


def read(text: str, options: ReadOptions) -> RawGraph:
    """Read the graph. Without edges, the tree is the hierarchy of its nodes."""
    graph = parse_xml(text).find("graph")
    if graph is None:
        raise InputError("It holds no <graph>, so it is no GEXF file. Check its --format.")
    raw = RawGraph(directed=graph.get("defaultedgetype") == "directed")
    titles = {
        (group.get("class", "node"), attribute.get("id", "")): plain_key(attribute.get("title", ""))
        for group in graph.iterfind("attributes")
        for attribute in group
    }
    hierarchy = []
    for node, holder in nested_nodes(graph):
        vertex = required(node, "id")
        attributes = _values(node, titles)
        # networkx fills in the label with the id, where a node has only a name.
        if node.get("label") not in (None, vertex) or "name" not in attributes:
            attributes["label"] = node.get("label")
        if (position := node.find("position")) is not None:
            attributes |= {axis: position.get(axis) for axis in "xyz"}
        raw.add_described(vertex, attributes)
        parents = [node.get("pid"), None if holder is None else holder.get("id")]
        parents += [parent.get("for") for group in node.findall("parents") for parent in group]
        hierarchy += [(parent, vertex) for parent in dict.fromkeys(parents) if parent]
    for edge in graph.iter("edge"):
        raw.add_edge(required(edge, "source"), required(edge, "target"), length_of(_values(edge, titles)))
    if raw.edges:
        raw.groups = {parent for parent, _ in hierarchy} & raw.labels.keys()
    else:
        raw.directed = True
        for parent, child in hierarchy:
            raw.add_edge(parent, child)
    return raw


def _values(element: Element, titles: dict[tuple[str, str], str]) -> Attributes:
    values = {}
    for group in element.findall("attvalues"):
        for value in group:
            key = value.get("for") or value.get("id", "")
            values[titles.get((element.tag, key)) or plain_key(key)] = value.get("value")
    return values
