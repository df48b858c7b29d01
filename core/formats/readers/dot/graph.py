"""Graphviz's DOT, as people write it and as dot, neato and twopi write it back. Its y grows upward."""

import re

from ... import limits
from ...attributes import Point, as_point, length_of, position_of
from ...options import ReadOptions
from ...raw_graph import RawGraph
from ...text.scanning import skipped
from .syntax import DotGraph, DotParser, Settings
from .tokens import shown_text

_BLANK = re.compile(r"(?:\s|//[^\n]*|#[^\n]*|/\*.*?\*/)*", re.S)
_HEAD = re.compile(r'(?:strict\s+)?(?:di)?graph\b\s*(?:"[^"]*"|[^\s{",;\[]+)?', re.I)


def recognizes(text: str) -> bool:
    """Tell whether `text` opens like "digraph name {"."""
    head = _HEAD.match(text, skipped(_BLANK, text, 0))
    return head is not None and text.startswith("{", skipped(_BLANK, text, head.end()))


def read(text: str, options: ReadOptions) -> RawGraph:
    """Read one of the graphs in `text`. Edges are straight, whatever splines the file gives them."""
    limits.check_signs_of_vertices("-[->]", text)
    graphs = DotParser(text).graphs()
    chosen, notes = options.pick_tree([graph.name for graph in graphs])
    raw = raw_graph_of(graphs[chosen])
    raw.notes += notes
    return raw


def raw_graph_of(graph: DotGraph) -> RawGraph:
    """The vertices and edges that Graphviz would draw."""
    raw = RawGraph(directed=graph.directed, root=graph.settings.get("root") or None)
    for name, settings in graph.nodes.items():
        raw.add_vertex(name, _label(name, settings, graph), _position(name, settings))
        if raw.root is None and settings.get("root", "").lower() in ("true", "yes", "1"):
            raw.root = name
    for tail, head, settings in graph.edges:
        raw.add_edge(tail, head, length_of(settings))
    if graph.strict:
        raw.drop_repeated_edges(either_way=not graph.directed)
    if len(raw.edges) >= len(raw.labels):
        _drop_invisible(raw, graph)
    return raw


def _label(name: str, settings: Settings, graph: DotGraph) -> str:
    label = settings.get("label", "\\N")
    if label in ("", "\\N"):
        label = settings.get("xlabel") or label
    if label == "\\N":
        return ""
    return shown_text(label, name, graph.name, record=settings.get("shape", "").lower().endswith("record"))


def _position(name: str, settings: Settings) -> Point | None:
    # "x,y!" pins a node, and networkx writes a tuple or an array as Python prints it.
    parts = re.findall(r"[^\s,()\[\]!]+", re.sub(r"np\.\w+", "", settings.get("pos", "")))
    return as_point(parts, name) if len(parts) > 1 else position_of(settings, name)


def _drop_invisible(raw: RawGraph, graph: DotGraph) -> None:
    """People add invisible edges, and nodes for them, to steer the layout of a tree."""
    visible = {
        (tail, head) for tail, head, settings in graph.edges if "invis" not in settings.get("style", "")
    }
    if any(edge not in visible for edge in raw.edges):
        raw.keep_edges(index for index, edge in enumerate(raw.edges) if edge in visible)
        shown = {name for name, settings in graph.nodes.items() if "invis" not in settings.get("style", "")}
        raw.keep_vertices(shown.union(*visible))
        raw.notes.append("Its invisible edges were left out, since with them it is no tree.")
