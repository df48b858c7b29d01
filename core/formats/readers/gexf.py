"""GEXF, as Gephi writes it. Its y grows upward."""

from xml.etree.ElementTree import Element

from ...errors import InputError
from ..attributes import Attributes, attributes_of
from ..options import ReadOptions
from ..raw_graph import RawGraph
from ..text.xml_text import hex_color, nested_nodes, parse_xml, required, root_name


def recognizes(text: str) -> bool:
    """Tell whether `text` is XML with <gexf> outermost."""
    return root_name(text) == "gexf"


def read(text: str, options: ReadOptions) -> RawGraph:
    """Read the graph. Without edges, the tree is the hierarchy of its nodes."""
    graph = parse_xml(text).find("graph")
    if graph is None:
        raise InputError("It holds no <graph>, so it is no GEXF file. Check its --format.")
    declared = _Declared(graph)
    raw = RawGraph(
        directed=graph.get("defaultedgetype") == "directed", untyped=True, text_fields=declared.texts
    )
    hierarchy = []
    for node, holder in nested_nodes(graph):
        vertex = required(node, "id")
        values = declared.values(node)
        # networkx fills in the label with the id, where a node has only a name.
        if node.get("label") not in (None, vertex) or "name" not in attributes_of(values):
            values["label"] = node.get("label")
        if (position := node.find("position")) is not None:
            values |= {axis: position.get(axis) for axis in "xyz"}
        raw.add_described(vertex, attributes_of(values))
        parents = [node.get("pid"), None if holder is None else holder.get("id")]
        parents += [parent.get("for") for group in node.findall("parents") for parent in group]
        hierarchy += [(parent, vertex) for parent in dict.fromkeys(parents) if parent]
    for edge in graph.iter("edge"):
        values = {"weight": edge.get("weight"), "label": edge.get("label")} | declared.values(edge)
        raw.add_described_edge(required(edge, "source"), required(edge, "target"), attributes_of(values))
    if raw.edges:
        raw.groups = {parent for parent, _ in hierarchy} & raw.labels.keys()
    else:
        raw.directed = True
        for parent, child in hierarchy:
            raw.add_edge(parent, child)
    return raw


class _Declared:
    """The titles and defaults of the attributes, and the titles of those that are text."""

    def __init__(self, graph: Element) -> None:
        self._titles: dict[tuple[str, str], str] = {}
        self._defaults: dict[str, Attributes] = {}
        self.texts: set[str] = set()
        for group in graph.iterfind("attributes"):
            kind = group.get("class", "node")
            for attribute in group:
                key = attribute.get("id", "")
                title = self._titles[kind, key] = attribute.get("title") or key
                if attribute.get("type") == "string":
                    self.texts.add(title)
                if default := attribute.findtext("default", "").strip():
                    self._defaults.setdefault(kind, {})[title] = default

    def values(self, element: Element) -> Attributes:
        """The attributes of a node or an edge by title, with its color and size."""
        values = dict(self._defaults.get(element.tag, ()))
        for part in element:
            if part.tag == "attvalues":
                for value in part:
                    key = value.get("for") or value.get("id", "")
                    values[self._titles.get((element.tag, key), key)] = value.get("value")
            elif part.tag == "color":
                values.setdefault(
                    "color", part.get("hex") or hex_color([part.get(channel) for channel in "rgb"])
                )
            elif part.tag in ("size", "thickness"):
                values.setdefault(part.tag, part.get("value"))
        return values
