"""Graphviz's DOT, as people write it and as dot, neato and twopi write it back. Its y grows upward."""

import re
from collections.abc import Collection
from functools import partial

from ....tree import SIDE, SIDES
from ... import limits
from ...attributes import Point, as_point, attributes_of, find_position
from ...options import ReadOptions
from ...raw_graph import Listed, RawGraph
from ...text.scanning import skipped
from .splines import bends_of
from .syntax import DotEdge, DotGraph, DotParser, Settings
from .tokens import shown_text

_BLANK = re.compile(r"(?:\s|//[^\n]*|#[^\n]*|/\*.*?\*/)*", re.S)
_HEAD = re.compile(r'(?:strict\s+)?(?:di)?graph\b\s*(?:"[^"]*"|[^\s{",;\[]+)?', re.I)
# Where a layout put things says nothing about a vertex.
_PLACES = ("pos", "lp", "xlp", "headlp", "taillp", "rects", "gvid")


def recognizes(text: str) -> bool:
    """Tell whether `text` opens like "digraph name {"."""
    head = _HEAD.match(text, skipped(_BLANK, text, 0))
    return head is not None and text.startswith("{", skipped(_BLANK, text, head.end()))


def read(text: str, options: ReadOptions) -> list[Listed]:
    """List the graphs in `text`."""
    limits.check_signs_of_vertices("-[->]", text)
    return [Listed(graph.name, partial(raw_graph_of, graph, options)) for graph in DotParser(text).graphs()]


def raw_graph_of(graph: DotGraph, options: ReadOptions) -> RawGraph:
    """The vertices and edges that Graphviz would draw."""
    raw = RawGraph(directed=graph.directed, root=graph.settings.get("root") or None, untyped=True)
    edges = _merged_edges(graph)
    names, shown_edges = _shown(graph, edges, raw.notes)
    for name in names:
        _add_node(raw, name, graph)
    for tail, head, settings, _ in shown_edges:
        raw.add_described_edge(tail, head, attributes_of(settings), _PLACES)
        if options.bends and "pos" in settings and {tail, head} <= raw.positions.keys():
            raw.bends[tail, head] = bends_of(settings["pos"], raw.positions[tail], raw.positions[head], head)
    if len(names) < len(graph.nodes):
        _keep_sides(raw, edges)
    return raw


def _add_node(raw: RawGraph, name: str, graph: DotGraph) -> None:
    settings = graph.nodes[name]
    label = settings.get("label", "\\N")
    label = "" if settings.get("shape") == "point" and "label" not in settings else label
    label_key = "xlabel" if label in ("", "\\N") and settings.get("xlabel") else "label"
    label = settings.get(label_key, label)
    is_record = settings.get("shape", "").lower().endswith("record")
    text = (
        ""
        if label == "\\N" or _is_invisible(settings)
        else shown_text(label, name, graph.name, record=is_record)
    )
    position, position_keys = _position(name, settings)
    raw.add_vertex(name, text, position)
    raw.add_data(name, settings, {"label", label_key, "root", *position_keys, *_PLACES})
    if _is_invisible(settings) or (label != "\\N" and not text):
        raw.hide_bare_ids([name])
    if raw.root is None and settings.get("root", "").lower() in ("true", "yes", "1"):
        raw.root = name


def _position(name: str, settings: Settings) -> tuple[Point | None, tuple[str, ...]]:
    # "x,y!" pins a node, and networkx writes a tuple or an array as Python prints it.
    parts = re.findall(r"[^\s,()\[\]!]+", re.sub(r"np\.\w+", "", settings.get("pos", "")))
    if len(parts) > 1:
        return as_point(parts, name), ()
    return find_position({axis: settings[axis] for axis in "xy" if axis in settings}, name)


def _merged_edges(graph: DotGraph) -> list[DotEdge]:
    """In a strict graph, or under the same key, a second statement adds its attributes to the first edge."""
    edges: dict[object, DotEdge] = {}
    for number, edge in enumerate(graph.edges):
        ends = edge[:2] if graph.directed else frozenset(edge[:2])
        known_as = ends if graph.strict else (ends, edge.own["key"]) if "key" in edge.own else number
        first = edges.setdefault(known_as, edge)
        if first is not edge:
            edges[known_as] = first._replace(settings=first.settings | edge.own)
    return list(edges.values())


def _is_invisible(settings: Settings) -> bool:
    return "invis" in settings.get("style", "")


def _shown(graph: DotGraph, edges: list[DotEdge], notes: list[str]) -> tuple[Collection[str], list[DotEdge]]:
    """People add invisible edges and nodes to steer a layout. They go, unless the tree needs them."""
    visible = [edge for edge in edges if not _is_invisible(edge.settings)]
    ends = {end for edge in visible for end in edge[:2]}
    names = [name for name, settings in graph.nodes.items() if name in ends or not _is_invisible(settings)]
    if (len(names), len(visible)) == (len(graph.nodes), len(edges)):
        return names, edges
    if len(visible) != len(names) - 1 and len(edges) < len(graph.nodes):
        return graph.nodes, edges
    notes.append("What it makes invisible was left out.")
    return names, visible


def _keep_sides(raw: RawGraph, edges: list[DotEdge]) -> None:
    """In a binary tree, an invisible sibling keeps a lone child on its side."""
    families: dict[str, list[str]] = {}
    for edge in edges:
        families.setdefault(edge.tail, []).append(edge.head)
    for children in families.values():
        if len(children) == 2 and sum(child in raw.labels for child in children) == 1:
            raw.data.setdefault(SIDE, {}).update(zip(children, SIDES, strict=True))
