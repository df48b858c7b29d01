"""The morph file: a graph, its keyframes, and a name and a share of the time for each step."""

import math
from pathlib import Path
from typing import Any

import numpy as np

from ...arrays import Coordinates, finite
from ...errors import InputError
from ...morph import Morph, Step
from ...tree import Graph, Tree
from .. import limits
from ..attributes import as_length, id_text, label_of
from ..build import tree_from_edges
from ..messages import FilePath, naming, quoted
from ..output import whole_file
from ..raw_graph import RawGraph
from ..readers.json.node_link import records
from ..text.decoding import open_text
from ..text.json_stream import JsonStream
from ..topology import survey
from .keyframes import check_position_count, keyframe_text, read_keyframes
from .stored import VERSION, check_version, object_list, stored_ids, to_json, vertex_members

_FORMAT = "treemorph"


def write_morph(morph: Morph, path: FilePath) -> None:
    """Write `morph` with its exact numbers. Its certificate is left out: a file proves nothing."""
    graph = morph.graph
    with naming(path, "write"):
        check_position_count(len(morph.keyframes) * len(graph))
        _check_finite(morph.keyframes, graph)
    header: dict[str, Any] = {"format": _FORMAT, "version": VERSION}
    header.update(algorithm=morph.algorithm, allow_crossings=bool(morph.allow_crossings))
    if isinstance(graph, Tree):
        header["root"] = stored_ids(graph)[graph.root]
    steps = (to_json({"name": step.name, "share": float(step.share)})[1:-1] for step in morph.steps)
    with whole_file(path) as temporary, temporary.open("w", encoding="ascii", newline="\n") as stream:
        stream.write(f'{to_json(header)[:-1]},\n "nodes": {object_list(vertex_members(graph))},\n')
        stream.write(f' "edges": {to_json(graph.edges.tolist())},\n "steps": {object_list(steps)},\n')
        stream.write(' "keyframes": [')
        for number, keyframe in enumerate(morph.keyframes):
            stream.write(f"{',' if number else ''}\n  {keyframe_text(keyframe)}")
        stream.write("\n ]}\n")


def is_morph_file(path: FilePath) -> bool:
    """Tell a morph file, even a damaged one, from any other. A file that cannot be opened is none."""
    try:
        # A pipe could not be read a second time.
        if not Path(path).is_file():
            return False
        with open_text(path) as text:
            stream = JsonStream(text)
            for key in stream.keys():  # noqa: SIM118
                if key == "keyframes" or (stream.value() == _FORMAT and key == "format"):
                    return True
    except (InputError, OSError):
        pass
    return False


def read_morph(path: FilePath) -> Morph:
    """Read a morph of any graph. It has no certificate, whatever the file claims."""
    with naming(path):
        members = _read_members(path)
        graph = _graph(members)
        keyframes = members["keyframes"]
        if keyframes.shape[1] != len(graph):
            raise InputError(f"Each keyframe has {keyframes.shape[1]} positions for {len(graph)} nodes.")
        steps = _steps(members.get("steps"), len(keyframes) - 1)
        morph = Morph(
            graph=graph,
            keyframes=keyframes,
            steps=steps,
            algorithm=label_of({"name": members.get("algorithm")}),
            allow_crossings=members.get("allow_crossings") is True,
        )
        _check_finite(morph.keyframes, graph)
        return morph


def _read_members(path: FilePath) -> dict[str, Any]:
    if Path(path).stat().st_size > limits.MOST_MORPH_BYTES:
        raise InputError(f"It passes the limit of {limits.MOST_MORPH_BYTES // 2**30} GB for a morph file.")
    if Path(path).is_file() and not is_morph_file(path):
        raise InputError("This is no morph file, or a damaged one. Make one with `treemorph morph`.")
    members: dict[str, Any] = {}
    with open_text(path) as text:
        stream = JsonStream(text)
        for key in stream.keys():  # noqa: SIM118
            if key in members:
                raise InputError(f"It has the key {quoted(key)} twice. Keep one of them.")
            members[key] = read_keyframes(stream) if key == "keyframes" else stream.value()
            if key == "version":
                check_version(members[key], "morph")
        stream.end()
    if members.get("format", _FORMAT) != _FORMAT:
        raise InputError(f"Its format is {quoted(members['format'])}, where a morph file has {_FORMAT!r}.")
    if isinstance(members.get("keyframes"), InputError):
        raise members["keyframes"]
    for key, kind in (("nodes", list), ("edges", list), ("keyframes", np.ndarray)):
        if not isinstance(members.get(key), kind) or (key != "edges" and len(members[key]) == 0):
            raise InputError(f'A morph file needs a list of "{key}", and this has none.')
    return members


def _graph(members: dict[str, Any]) -> Graph:
    nodes = records(members["nodes"], "node")
    raw = RawGraph()
    for index, node in enumerate(nodes):
        raw.add_vertex(id_text(node.get("id", index)), label_of(node))
    ids = tuple(raw.labels)
    edges = members["edges"]
    for number, edge in enumerate(edges, 1):
        ends = edge if isinstance(edge, list) else []
        if len(ends) != 2 or not all(type(end) is int and 0 <= end < len(ids) for end in ends):
            raise InputError(f"Edge {number} must be two places in the list of nodes, 0 to {len(ids) - 1}.")
    fields: dict[str, Any] = {
        "labels": tuple(raw.labels.values()),
        "anonymous": frozenset(index for index, node in enumerate(nodes) if node.get("anonymous") is True),
        "integer_ids": all(type(node.get("id")) is int for node in nodes),
    }
    if len(edges) != len(ids) - 1 or survey(len(ids), edges).closing:
        return Graph(ids=ids, edges=edges, **fields)
    root = None if members.get("root") is None else id_text(members["root"])
    if root is not None and root not in ids:
        raise InputError(f"Its root {quoted(root)} is none of its nodes. Correct it, or remove it.")
    return tree_from_edges(ids, edges, root=None if root is None else ids.index(root), **fields)


def _steps(listed: Any, count: int) -> tuple[Step, ...]:
    if listed is None:
        listed = [{}] * count
    if not isinstance(listed, list) or len(listed) != count:
        raise InputError(f'Its {count + 1} keyframes need {count} "steps", one for each move between them.')
    steps = []
    for number, entry in enumerate(listed, 1):
        members = entry if isinstance(entry, dict) else {"name": entry}
        share = as_length(members.get("share", 1))
        if not share >= 0:
            raise InputError(f"The share of step {number} must be a finite number, 0 or more.")
        steps.append(Step(label_of(members) or f"Step {number}", share))
    if steps and not 0 < sum(step.share for step in steps) < math.inf:
        raise InputError("The shares of its steps must add up to a finite number above 0.")
    return tuple(steps)


def _check_finite(keyframes: Coordinates, graph: Graph) -> None:
    for number, keyframe in enumerate(keyframes, 1):
        faulty = np.flatnonzero(~finite(keyframe).all(axis=1)).tolist()
        if faulty:
            raise InputError(
                f"The position of {quoted(graph.ids[faulty[0]])} in keyframe {number} is not finite.",
                vertices=faulty,
            )
