"""GraphML, with the geometry, bends and labels of yEd and yEd Live."""

import re
from functools import partial
from xml.etree.ElementTree import Element

from ...errors import InputError
from ..attributes import Attributes, Point, as_point, attributes_of, find_bends, shifted
from ..options import ReadOptions
from ..raw_graph import Listed, RawGraph
from ..text.xml_text import nested_nodes, parse_xml, required, root_name


def recognizes(text: str) -> bool:
    """Tell whether `text` is XML with <graphml> outermost."""
    return root_name(text) == "graphml"


def read(text: str, options: ReadOptions) -> list[Listed]:
    """List the graphs in `text`."""
    document = parse_xml(text)
    graphs = document.findall("graph")
    if not graphs:
        raise InputError("It holds no <graph>, so it is no GraphML file. Check its --format.")
    keys = _Keys(document)
    return [Listed(graph.get("id", ""), partial(_read_graph, graph, keys, options)) for graph in graphs]


class _Keys:
    """The names and defaults that a file declares for its data, and the names of those that are text."""

    def __init__(self, document: Element) -> None:
        self._names: dict[str, str] = {}
        self._defaults: dict[str, Attributes] = {"graph": {}, "node": {}, "edge": {}}
        self.texts: set[str] = set()
        for key in document.iterfind("key"):
            name = self._names[required(key, "id")] = key.get("attr.name") or required(key, "id")
            if key.get("attr.type") == "string":
                self.texts.add(name)
            for kind, defaults in self._defaults.items():
                if key.get("for", "all") in (kind, "all") and (
                    default := key.findtext("default", "").strip()
                ):
                    defaults[name] = default

    def values(self, element: Element) -> Attributes:
        """The data of a graph, node or edge, by name."""
        values = dict(self._defaults[element.tag])
        for data in element:
            if data.tag == "data" and data.text and not data.text.isspace():
                key = data.get("key", "")
                values[self._names.get(key, key)] = data.text.strip()
        return values


def _read_graph(graph: Element, keys: _Keys, options: ReadOptions) -> RawGraph:
    """A graph with the nodes of its groups."""
    if graph.find(".//hyperedge") is not None:
        raise InputError("It has hyperedges, which no tree has. Replace them with edges.")
    directed = graph.get("edgedefault", "").lower() == "directed"
    raw = RawGraph(directed=directed, untyped=True, text_fields=keys.texts)
    for node, holder in nested_nodes(graph):
        vertex, shapes = required(node, "id"), _shapes(node)
        fill = next((shape.get("color") for shape in shapes if shape.tag == "fill"), None)
        center = _center(shapes, vertex)
        raw.y_down |= center is not None
        record = attributes_of({"fill": fill} | keys.values(node))
        raw.add_described(vertex, record, label=_shown_label(shapes), position=center)
        if holder is not None:
            raw.groups.add(required(holder, "id"))
    for edge in graph.iter("edge"):
        ends, shapes = (required(edge, "source"), required(edge, "target")), _shapes(edge)
        record = attributes_of({"label": _shown_label(shapes)} | keys.values(edge))
        raw.add_described_edge(*ends, record)
        if options.bends:
            raw.bends[ends] = _bends(shapes, raw, ends) or find_bends(record, ends[1])
    raw.root = attributes_of(keys.values(graph)).get("root")
    return raw


def _shapes(element: Element) -> list[Element]:
    return [shape for data in element if data.tag == "data" and len(data) for shape in data.iterfind(".//*")]


def _center(shapes: list[Element], vertex: str) -> Point | None:
    """yEd gives a node's top-left corner and its size."""
    for box in shapes:
        if box.tag in ("geometry", "rectd") and "x" in box.attrib and "y" in box.attrib:
            x, y, width, height = as_point([box.get(key, 0) for key in ("x", "y", "width", "height")], vertex)
            return shifted((x, y), (width, height), 0.5)
    return None


def _bends(shapes: list[Element], raw: RawGraph, ends: tuple[str, str]) -> list[Point]:
    """yEd's corners, between the places on the two nodes at which the edge starts and ends."""
    written = [
        re.split("[, ]+", shape.get("location", "").strip()) for shape in shapes if shape.tag == "bend"
    ]
    path = next((shape for shape in shapes if shape.tag == "path"), None)
    if path is None or not len(path) or not set(ends) <= raw.positions.keys():
        return [as_point(pair, ends[1]) for pair in written if len(pair) == 2]
    corners = [as_point([point.get("x"), point.get("y")], ends[1]) for point in path]
    start, end = (
        shifted(raw.positions[vertex], as_point([path.get(side + axis, 0) for axis in "xy"], vertex))
        for vertex, side in zip(ends, "st", strict=True)
    )
    return [start, *corners, end]


def _shown_label(shapes: list[Element]) -> str:
    labels = (shape for shape in shapes if shape.tag in ("nodelabel", "edgelabel", "label", "label.text"))
    return next(filter(None, ((label.get("text") or label.text or "").strip() for label in labels)), "")
