"""Node-link JSON, as networkx, d3, vis.js, graphology and the JSON Graph Format have it."""

from typing import Any

from ....errors import InputError
from ... import limits
from ...attributes import Attributes, Record, attributes_of, find_bends, first_of, id_text, label_of
from ...fields import plain_value
from ...messages import quoted
from ...native.stored import check_version
from ...native.tree_record import style_from_record
from ...options import ReadOptions
from ...raw_graph import RawGraph

NODES_KEYS = ("nodes", "vertices", "nodedataarray")
EDGES_KEYS = ("edges", "links", "linkdataarray")
_ID_KEYS = ("id", "key")
_END_KEYS = (("source", "from", "src", "parent", "v"), ("target", "to", "dst", "child", "w"))


def recognizes(document: Any) -> bool:
    """Tell whether `document` lists edges beside its nodes."""
    if not isinstance(document, dict):
        return False
    keys = attributes_of(document)
    if "children" in keys and first_of(keys, NODES_KEYS) is None:
        return False
    return isinstance(first_of(keys, (*EDGES_KEYS, "adjacency")), list)


def read(document: Any, options: ReadOptions) -> RawGraph:
    """Read the nodes and edges of `document`."""
    if not recognizes(document):
        raise InputError('Node-link JSON needs an object with a list of "nodes" and one of "edges".')
    keys = attributes_of(document)
    graph = attributes_of(keys["graph"]) if isinstance(keys.get("graph"), dict) else {}
    check_version(graph.get("treemorphversion", 1), "drawing")
    edges = first_of(keys, EDGES_KEYS)
    nodes = records(first_of(keys, NODES_KEYS), "node")
    if edges is None:
        edges = _adjacent_pairs(nodes, keys["adjacency"])
    is_ours = "treemorphversion" in graph
    raw = raw_graph_of(nodes, records(edges, "edge"), bends=options.bends or is_ours)
    if is_ours:
        raw.style = style_from_record(graph.get("style"))
        _add_stored_data(raw, keys.get("vertexdata", {}))
    if "adjacency" in keys:
        raw.drop_repeated_edges(either_way=not keys.get("directed"))
    raw.directed = keys.get("directed") is True
    if "root" in graph:
        raw.root = id_text(graph["root"])
        if raw.labels and raw.root not in raw.labels:
            raise InputError(f"Its root {quoted(raw.root)} is none of its nodes. Correct it, or remove it.")
    elif isinstance(keys.get("root"), str | int):
        raw.root = id_text(keys["root"])
    return raw


def _add_stored_data(raw: RawGraph, data: Any) -> None:
    """Our own drawing file has a list for each field."""
    if not isinstance(data, dict) or not all(
        isinstance(values, list) and len(values) == len(raw.labels) for values in data.values()
    ):
        raise InputError('Its "vertex_data" must give each field a list, with a value for each node.')
    for name, values in data.items():
        plain = (value if value == "" else plain_value(value) for value in values)
        raw.data[id_text(name)] = dict(zip(raw.labels, plain, strict=True))


def records(listed: Any, kind: str) -> list[Record]:
    """The attributes of each node or edge, in whichever short form the file gives it."""
    if isinstance(listed, dict):
        listed = [{"id": key, **value} if isinstance(value, dict) else key for key, value in listed.items()]
    if not isinstance(listed, list | None):
        raise InputError(f"Its {kind}s are {quoted(listed)}. Give them as a list.")
    limits.check_vertex_count(len(listed or ()) // (2 if kind == "edge" else 1))
    found = []
    for number, item in enumerate(listed or (), 1):
        if isinstance(item, dict):
            found.append(attributes_of(item))
        elif kind == "node":
            found.append(attributes_of({"id": item}))
        elif isinstance(item, list) and len(item) in (2, 3):
            more = item[2] if len(item) == 3 and isinstance(item[2], dict) else {}
            found.append(attributes_of(more | {"source": item[0], "target": item[1]}))
        else:
            raise InputError(f'Edge {number} is {quoted(item)}. Give it a "source" and a "target".')
    return found


def raw_graph_of(
    nodes: list[Record], edges: list[Record], *, bends: bool = False, used: tuple[str, ...] = ()
) -> RawGraph:
    """Join `nodes` by `edges`. An end is an id, a place in the list, a label, or a node as d3 leaves it."""
    raw = RawGraph()
    given = [_given_id(node) for node in nodes]
    if any(vertex is None for vertex in given) and any(vertex is not None for vertex in given):
        raise InputError(f'Node {given.index(None) + 1} has no "id", though others have. Give it one.')
    named = bool(nodes) and given[0] is not None
    ids = list(map(id_text, given)) if named else raw.ids_for([label_of(node) for node in nodes])
    for vertex, node in zip(ids, nodes, strict=True):
        raw.add_described(vertex, node, ("id" if "id" in node else "key", "anonymous", *used))
        if node.get("anonymous") is True:
            raw.anonymous.add(vertex)

    ends = [_end(edge, keys, number) for number, edge in enumerate(edges, 1) for keys in _END_KEYS]
    raw.integer_ids = all(type(vertex) is int for vertex in given or ends)
    names = list(map(id_text, ends))
    are_ids = named and all(name in raw.labels for name in names)
    if not are_ids and _are_places(ends, len(ids)):
        names = [ids[end] for end in ends]
        if raw.integer_ids:
            raw.notes.append("The edges' ends are not all ids, so they were read as places in the list.")
    elif not are_ids:
        # networkx gives Cytoscape each node as text, but its edges' ends and its "value" as they are.
        for others in (raw.labels.values(), (id_text(node.get("value")) for node in nodes)):
            known = dict(zip(others, ids, strict=True))
            if len(known) == len(ids) and all(name in known for name in names):
                names = [known[name] for name in names]
                break
    for source, target, edge in zip(names[::2], names[1::2], edges, strict=True):
        raw.add_described_edge(source, target, edge, (*_END_KEYS[0], *_END_KEYS[1], *used))
        if bends:
            raw.bends[source, target] = find_bends(edge, target)
    return raw


def _given_id(node: Attributes) -> Any:
    return next((node[key] for key in _ID_KEYS if node.get(key) is not None), None)


def _end(edge: Attributes, keys: tuple[str, ...], number: int) -> Any:
    end = next((edge[key] for key in keys if key in edge), None)
    if isinstance(end, dict):
        end = first_of(attributes_of(end), (*_ID_KEYS, "index", "name"))
    if end is None:
        raise InputError(f'Edge {number} has no "{keys[0]}". Give it the id of a node.')
    return end


def _are_places(ends: list[Any], count: int) -> bool:
    return all(type(end) is int and 0 <= end < count for end in ends)


def _adjacent_pairs(nodes: list[Record], adjacency: list[Any]) -> list[Attributes]:
    if len(adjacency) != len(nodes):
        raise InputError('Its "adjacency" needs one list for each node.')
    return [
        {**neighbor.written, "source": _given_id(node), "target": _given_id(neighbor)}
        for node, neighbors in zip(nodes, adjacency, strict=True)
        for neighbor in records(neighbors, "node")
    ]
