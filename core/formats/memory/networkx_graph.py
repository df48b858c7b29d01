"""A networkx graph as a tree. networkx itself is never imported."""

from numbers import Integral
from typing import Any

from ...errors import InputError
from ...tree import Tree
from ..assembly import assemble
from ..attributes import attributes_of, length_of
from ..options import ReadOptions
from ..raw_graph import RawGraph


def from_networkx(graph: Any, *, forest: str | None = None) -> Tree:
    """The tree of `graph`, with each node's text as its id. With `pos`, or `x` and `y`, it is a Drawing."""
    if not all(hasattr(graph, name) for name in ("nodes", "edges", "graph", "is_directed")):
        raise InputError(f"A tree or a networkx graph is needed, not a {type(graph).__name__}.")
    raw = RawGraph(directed=graph.is_directed())
    raw.integer_ids = all(isinstance(node, Integral) for node in graph)
    ids = {node: str(node) for node in graph}
    for node, data in graph.nodes(data=True):
        raw.add_described(ids[node], attributes_of(data))
        if data.get("anonymous") is True:
            raw.anonymous.add(ids[node])
    for source, target, data in graph.edges(data=True):
        raw.add_edge(ids[source], ids[target], length_of(attributes_of(data)))
    if graph.graph.get("root") is not None:
        raw.root = str(graph.graph["root"])
    return assemble(raw, ReadOptions(forest=forest))
