"""A networkx graph as a tree."""

from numbers import Integral
from typing import Any

from ..attributes import attributes_of, find_bends
from ..options import ReadOptions
from ..raw_graph import RawGraph


def recognizes(value: Any) -> bool:
    """Tell whether `value` has what a graph of networkx has."""
    return all(hasattr(value, name) for name in ("nodes", "edges", "graph", "is_directed"))


def read(graph: Any, options: ReadOptions) -> RawGraph:
    """Read each node with its text as its id. With `pos`, or `x` and `y`, the tree is a Drawing."""
    raw = RawGraph(directed=graph.is_directed())
    raw.integer_ids = all(isinstance(node, Integral) for node in graph)
    ids = {node: str(node) for node in graph}
    for node, data in graph.nodes(data=True):
        raw.add_described(ids[node], attributes_of(data), ["anonymous"])
        if data.get("anonymous") is True:
            raw.anonymous.add(ids[node])
    for source, target, data in graph.edges(data=True):
        record = attributes_of(data)
        raw.add_described_edge(ids[source], ids[target], record)
        if options.bends:
            raw.bends[ids[source], ids[target]] = find_bends(record, ids[target])
    if graph.graph.get("root") is not None:
        raw.root = str(graph.graph["root"])
    return raw
