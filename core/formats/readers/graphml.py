"""GraphML, with the geometry and labels of yEd and yEd Live."""

from xml.etree.ElementTree import Element

from ...errors import InputError
from ..attributes import Attributes, Point, as_point, label_of, length_of, plain_key, position_of
from ..options import ReadOptions
from ..raw_graph import RawGraph
from ..text.xml_text import nested_nodes, parse_xml, required, root_name


def recognizes(text: str) -> bool:
    """Tell whether `text` is XML with <graphml> outermost."""
    return root_name(text) == "graphml"


def read(text: str, options: ReadOptions) -> RawGraph:
    """Read one of the graphs in `text`, with the nodes of its groups."""
    document = parse_xml(text)
    graphs = document.findall("graph")
    if not graphs:
        raise InputError("It holds no <graph>, so it is no GraphML file. Check its --format.")
    chosen, notes = options.pick_tree([graph.get("id", "") for graph in graphs])
    graph = graphs[chosen]
    if graph.find(".//hyperedge") is not None:
        raise InputError("It has hyperedges, which no tree has. Replace them with edges.")
    keys = _Keys(document)
    raw = RawGraph(directed=graph.get("edgedefault", "").lower() == "directed", notes=notes)
    for node, holder in nested_nodes(graph):
        vertex = required(node, "id")
        attributes = keys.attributes(node)
        shapes = [shape for data in node.iterfind("data") for shape in data.iterfind(".//*")]
        center = _center(shapes, vertex)
        raw.y_down |= center is not None
        raw.add_vertex(
            vertex, _shown_label(shapes) or label_of(attributes), center or position_of(attributes, vertex)
        )
        if holder is not None:
            raw.groups.add(required(holder, "id"))
    for edge in graph.iter("edge"):
        raw.add_edge(required(edge, "source"), required(edge, "target"), length_of(keys.attributes(edge)))
    raw.root = keys.attributes(graph).get("root")
    return raw


class _Keys:
    """The names and defaults that a file declares for its data."""

    def __init__(self, document: Element) -> None:
        self._names: dict[str, str] = {}
        self._defaults: dict[str, Attributes] = {"graph": {}, "node": {}, "edge": {}}
        for key in document.iterfind("key"):
            name = self._names[required(key, "id")] = plain_key(key.get("attr.name") or key.get("id"))
            for kind, defaults in self._defaults.items():
                if key.get("for", "all") in (kind, "all") and (
                    default := key.findtext("default", "").strip()
                ):
                    defaults[name] = default

    def attributes(self, element: Element) -> Attributes:
        """The data of a graph, node or edge, by name."""
        attributes = dict(self._defaults[element.tag])
        for data in element:
            if data.tag == "data" and data.text and not data.text.isspace():
                key = data.get("key", "")
                attributes[self._names.get(key) or plain_key(key)] = data.text.strip()
        return attributes


def _center(shapes: list[Element], vertex: str) -> Point | None:
    """yEd gives a node's top-left corner and its size."""
    for box in shapes:
        if box.tag in ("geometry", "rectd") and "x" in box.attrib and "y" in box.attrib:
            x, y, width, height = as_point([box.get(key, 0) for key in ("x", "y", "width", "height")], vertex)
            try:
                return x + width / 2, y + height / 2
            except OverflowError:
                return x + width // 2, y + height // 2
    return None


def _shown_label(shapes: list[Element]) -> str:
    labels = (shape for shape in shapes if shape.tag in ("nodelabel", "label", "label.text"))
    return next(filter(None, ((label.get("text") or label.text or "").strip() for label in labels)), "")
