"""GML, as yEd, Gephi, Cytoscape, igraph and networkx write it."""

import re
from functools import partial
from typing import Any

from ...errors import InputError
from .. import limits
from ..attributes import Attributes, Point, Record, attributes_of, position_of
from ..messages import error_at, quoted
from ..options import ReadOptions
from ..raw_graph import Listed, RawGraph
from ..text.scanning import skipped, unescaped

# Each key's values, in order: text, or a further list in brackets.
_List = dict[str, list[Any]]

# These are read in any letter case. The user's own keep theirs.
_OWN_KEYS = frozenset(["graph", "node", "edge", "graphics", "labelgraphics", "center", "line", "point"])
_TOKEN = re.compile(r'#[^\n]*|(?P<word>"[^"]*"|[\[\]]|[^\s\[\]"]+)|(?P<stray>")')
_OPENING = re.compile(r'(?:\s|#[^\n]*\n|(?!graph\b)\w+[ \t]+(?:"[^"]*"|[^\s"\[]+)(?=\s))*', re.I)
_GRAPH = re.compile(r"graph\s*\[", re.I)


def recognizes(text: str) -> bool:
    """Tell whether `text` comes to "graph [" after nothing but keys and values."""
    return bool(_GRAPH.match(text, skipped(_OPENING, text[: 2**14], 0)))


def read(text: str, options: ReadOptions) -> list[Listed]:
    """List the graphs in `text`."""
    limits.check_signs_of_vertices(r"node\s*\[", text)
    document = _parse(text)
    graphs = _lists(document, "graph")
    if not graphs:
        raise InputError("It holds no graph [ ... ], so it is no GML file. Check its --format.")
    about = _attributes(document)
    return [
        Listed(str(_attributes(graph).get("label", "")), partial(_read_graph, graph, about, options))
        for graph in graphs
    ]


def _read_graph(graph: _List, about_file: Attributes, options: ReadOptions) -> RawGraph:
    about = about_file | _attributes(graph)
    raw = RawGraph(directed=about.get("directed") == "1", untyped=True)
    for number, node in enumerate(_lists(graph, "node"), 1):
        record = _attributes(node)
        vertex = _required(record, "id", f"Node {number}").removeprefix("+")
        for shown in _lists(node, "labelgraphics"):
            record.setdefault("text", _attributes(shown).get("text"))
        center = None
        for graphics in _lists(node, "graphics"):
            raw.add_data(vertex, {"fill": _attributes(graphics).get("fill")})
            for box in [graphics, *_lists(graphics, "center")]:
                center = position_of(_attributes(box), vertex) or center
        # Graphics are in screen coordinates, but Gephi's y grows upward.
        raw.y_down |= center is not None and "gephi" not in str(about.get("creator")).lower()
        raw.add_described(vertex, record, ["id"], position=center)
        if record.get("isgroup") == "1":
            raw.groups.add(vertex)
    by_value = {_as_integer(vertex): vertex for vertex in raw.labels}
    for number, edge in enumerate(_lists(graph, "edge"), 1):
        record = _attributes(edge)
        ends = (_required(record, end, f"Edge {number}") for end in ("source", "target"))
        source, target = (end if end in raw.labels else by_value.get(_as_integer(end), end) for end in ends)
        raw.add_described_edge(source, target, record)
        if options.bends:
            raw.bends[source, target] = _bends(edge, target)
    raw.integer_ids = all(vertex.isdecimal() for vertex in raw.labels)
    raw.root = _root(raw, about.get("root"))
    return raw


def _as_integer(text: str) -> int | str:
    """Ids are integers, so that +2 and 02 are one."""
    return int(text) if re.fullmatch(r"[-+]?[0-9]{1,99}", text) else text


def _bends(edge: _List, vertex: str) -> list[Point]:
    lines = [line for graphics in _lists(edge, "graphics") for line in _lists(graphics, "line")]
    points = (position_of(_attributes(point), vertex) for line in lines for point in _lists(line, "point"))
    return list(filter(None, points))


def _parse(text: str) -> _List:
    stack: list[_List] = [{}]
    key = None
    for token in _TOKEN.finditer(text):
        word = token[0]
        if token.lastgroup is None:
            continue
        if token.lastgroup == "stray":
            raise error_at(text, token.start(), 'this " is never closed.')
        if key is None and word == "]" and len(stack) > 1:
            stack.pop()
        elif word == "]" or (key is None and not (word[0].isalpha() or word[0] == "_")):
            wanted = "a key" if key is None else f"the value of {quoted(key)}"
            raise error_at(text, token.start(), f"{quoted(word)} stands where GML needs {wanted}.")
        elif key is None:
            key = word.lower() if word.lower() in _OWN_KEYS else word
        else:
            values = stack[-1].setdefault(key, [])
            if word == "[":
                stack.append({})
                values.append(stack[-1])
                limits.check_vertex_count(max(len(stack), len(values) // (2 if key == "edge" else 1)))
            else:
                values.append(unescaped(word.strip('"')))
            key = None
    if len(stack) > 1 or key is not None:
        raise error_at(text, len(text), "the GML ends before its last ']'. Is the file cut short?")
    return stack[0]


def _lists(parent: _List, key: str) -> list[_List]:
    return [value for value in parent.get(key, ()) if isinstance(value, dict)]


def _attributes(parent: _List) -> Record:
    """The plain values. networkx writes a position by giving its key twice."""
    return attributes_of(
        {
            key: values[0] if len(values) == 1 else values
            for key, values in parent.items()
            if not isinstance(values[0], dict)
        }
    )


def _required(attributes: Attributes, key: str, owner: str) -> str:
    value = attributes.get(key)
    if not isinstance(value, str):
        raise InputError(f"{owner} needs one {key}. Give it one.")
    return value


def _root(raw: RawGraph, stated: Any) -> str | None:
    """networkx numbers the nodes afresh and keeps their names as labels, so a root is first sought there."""
    named = [vertex for vertex, label in raw.labels.items() if label == stated]
    return named[0] if len(named) == 1 else stated if isinstance(stated, str) else None
