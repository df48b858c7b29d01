"""One leg of a morph file, to and from its JSON members. A version 1 file is a single such leg."""

import math
from dataclasses import replace
from typing import Any, TextIO

import numpy as np

from ...arrays import Coordinates, finite
from ...errors import InputError
from ...morph import NO_JOINT, Morph, Step
from ...tree import Graph, Tree
from ..attributes import as_length, id_text, label_of
from ..build import tree_from_edges
from ..messages import quoted
from ..raw_graph import RawGraph
from ..readers.json.node_link import records
from ..topology import survey
from .end_records import end_from_record, end_record
from .keyframes import keyframe_text
from .stored import object_list, stored_ids, to_json, vertex_members
from .tree_record import Record, graph_fields, tree_record

MISFIT_ENDS = (
    "What the morph file says of its source and target does not fit its edges, and was left out. "
    "Every node is taken for a vertex."
)


def write_leg(leg: Morph, stream: TextIO, before: Record | None) -> Record | None:
    """Write the inside of a leg's object. `before`, and the result, are the last tree that was written."""
    record = tree_record(leg.graph)
    header: dict[str, Any] = {"algorithm": leg.algorithm, "allow_crossings": bool(leg.allow_crossings)}
    if "root" in record:
        header["root"] = stored_ids(record)[record["root"]]
    steps = (to_json({"name": step.name, "share": float(step.share)})[1:-1] for step in leg.steps)
    stream.write(f'{to_json(header)[1:-1]},\n "nodes": {object_list(vertex_members(record))},\n')
    stream.write(f' "edges": {to_json(record["edges"])},\n "steps": {object_list(steps)},\n')

    optional: dict[str, Any] = {"vertex_data": record["data"] or None, "summary": leg.summary or None}
    if leg.joints is not None:
        optional["joints"] = [None if joint == NO_JOINT else joint for joint in leg.joints.tolist()]
    if leg.present is not None:
        optional["present"] = leg.present.tolist()
    if leg.ends is not None:
        optional["source"], before = end_record(
            leg.source, before or _first_tree(leg.graph), has_bends=not leg.is_plain
        )
        optional["target"], before = end_record(leg.target, before, has_bends=not leg.is_plain)
    stream.writelines(
        f' "{key}": {to_json(value)},\n' for key, value in optional.items() if value is not None
    )

    stream.write(' "keyframes": [')
    for number, keyframe in enumerate(leg.keyframes):
        stream.write(f"{',' if number else ''}\n  {keyframe_text(keyframe)}")
    stream.write("\n ]")
    return before


def leg_from_members(members: dict[str, Any], before: Record | None) -> tuple[Morph, Record | None]:
    """The reverse of `write_leg`, from members whose keyframes `read_keyframes` gave."""
    keyframes = members.get("keyframes")
    if isinstance(keyframes, InputError):
        raise keyframes
    for key, kind in (("nodes", list), ("edges", list), ("keyframes", np.ndarray)):
        if not isinstance(members.get(key), kind) or (key != "edges" and len(members[key]) == 0):
            raise InputError(f'A morph file needs a list of "{key}", and this has none.')
    graph, keyframes = _graph(members), members["keyframes"]
    if keyframes.shape[1] != len(graph):
        raise InputError(f"Each keyframe has {keyframes.shape[1]} positions for {len(graph)} nodes.")
    leg = Morph(
        graph=graph,
        keyframes=keyframes,
        steps=_steps(members.get("steps"), len(keyframes) - 1),
        joints=members.get("joints"),
        present=members.get("present"),
        algorithm=label_of({"name": members.get("algorithm")}),
        allow_crossings=members.get("allow_crossings") is True,
        summary=label_of({"name": members.get("summary")}),
    )
    check_finite(leg.keyframes, graph)
    if "source" not in members or "target" not in members:
        return leg, before
    try:
        source, before = end_from_record(members["source"], leg.outline(0), before or _first_tree(graph))
        target, before = end_from_record(members["target"], leg.outline(-1), before)
    except InputError:
        # The nodes or edges were edited. The motion can still be checked and shown.
        return leg.with_notes([MISFIT_ENDS]), None
    return replace(leg, ends=(source, target)), before


def _first_tree(graph: Graph) -> Record:
    """What reading a leg's nodes and edges tells of its tree."""
    return tree_record(graph) | {"lengths": None} if isinstance(graph, Tree) else {}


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
    fields = graph_fields(
        {
            "ids": ids,
            "labels": list(raw.labels.values()),
            "anonymous": [index for index, node in enumerate(nodes) if node.get("anonymous") is True],
            "integer_ids": all(type(node.get("id")) is int for node in nodes),
            "data": members.get("vertex_data"),
        }
    )
    if len(edges) != len(ids) - 1 or survey(len(ids), edges).closing:
        return Graph(edges=edges, **fields)
    root = None if members.get("root") is None else id_text(members["root"])
    if root is not None and root not in ids:
        raise InputError(f"Its root {quoted(root)} is none of its nodes. Correct it, or remove it.")
    return tree_from_edges(edges=edges, root=None if root is None else ids.index(root), **fields)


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


def check_finite(keyframes: Coordinates, graph: Graph) -> None:
    """Refuse a position that JSON cannot hold, and name its node."""
    for number, keyframe in enumerate(keyframes, 1):
        faulty = np.flatnonzero(~finite(keyframe).all(axis=1)).tolist()
        if faulty:
            raise InputError(
                f"The position of {quoted(graph.ids[faulty[0]])} in keyframe {number} is not finite.",
                vertices=faulty,
            )
