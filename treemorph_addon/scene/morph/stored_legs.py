"""What a clip's object remembers of its legs, so that a new look needs no new morph.

The trees are written by the one serializer. The motion itself is not stored here: the keys are its truth.
"""

import json
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from bpy.types import Object

from ....core.arrays import Floats, Indices
from ....core.errors import InputError
from ....core.film.footage import Footage
from ....core.film.making import TASK
from ....core.film.timing import Key
from ....core.formats.native.end_records import end_from_record, end_record
from ....core.formats.native.tree_record import graph_fields, tree_from_record, tree_record
from ....core.morph import Morph, Step
from ....core.morph.ends import Outline
from ....core.tree import Graph, Tree
from ....core.work import Progress, Work
from ..blender.meshes import edges_of, mesh_of
from .record import VERSION, record_of, report_of


def clip_record(footage: Footage) -> dict[str, Any]:
    """The record of a new clip. Its coordinates and lengths are those that are shown."""
    first = footage.legs[0]
    before = graph = tree_record(first.graph)
    ends = []
    for end in (end for leg in footage.legs for end in (leg.source, leg.target)):
        drawing = replace(end.drawing, style=end.drawing.style.scaled(1 / footage.restoring[0, 0]))
        written, before = end_record(end._replace(drawing=drawing), before)
        ends.append(written)
    legs = [
        {"algorithm": leg.algorithm, "summary": leg.summary, "ends": ends[2 * at : 2 * at + 2]}
        for at, leg in enumerate(footage.legs)
    ]
    record = {
        "version": VERSION,
        "graph": json.dumps(graph, separators=(",", ":")),
        "legs": json.dumps(legs, separators=(",", ":")),
        "vertices": len(first.graph),
        "ends": footage.drawings.astype(np.float32).ravel(),
        "allow_crossings": any(leg.allow_crossings for leg in footage.legs),
        "clearance": footage.clearance,
    }
    arrays = {"joints": first.joints, "present": first.present}
    return record | {name: rows.astype(np.int32).ravel() for name, rows in arrays.items() if rows is not None}


def stored_footage(
    record: Any, graph: Graph, steps: list[list[Step]], keys: list[Key], keyframes: Any
) -> Work[Footage]:
    """The footage of a clip that plays `keyframes`, one for each of `keys`."""
    drawings = np.array(record["ends"], dtype=np.float64).reshape(-1, len(graph), 3)
    present = np.array(record["present"]).reshape(-1, 2) if "present" in record else None
    joints = np.array(record["joints"]) if "joints" in record else None
    starts = [index for index, key in enumerate(keys) if key.position == 0]
    legs, before = [], tree_record(graph)
    for number, (stored, own) in enumerate(zip(json.loads(record["legs"]), steps, strict=True)):
        frames = keyframes[starts[number] :][: len(own) + 1].astype(np.float64)
        frames[[0, -1]] = drawings[number : number + 2]
        leg = Morph(graph=graph, keyframes=frames, steps=tuple(own), joints=joints, present=present)
        ends = []
        for side, written in zip((0, -1), stored["ends"], strict=False):
            yield Progress(0.0, TASK)
            end, before = end_from_record(written, Outline(graph, frames[side], leg.present_in(side)), before)
            ends.append(end)
        yield Progress(0.0, TASK)
        pair: Any = tuple(ends) or None
        legs.append(replace(leg, ends=pair, algorithm=stored["algorithm"], summary=stored["summary"]))
    return Footage(
        legs=tuple(legs),
        keys=tuple(keys),
        keyframes=keyframes,
        clearance=record["clearance"],
        restoring=np.eye(4),
        first_frame=int(keys[0].frame),
        last_frame=int(np.ceil(keys[-1].frame)),
    )


def renewed_record(obj: Object) -> Any:
    """A clip's record. For a morph of version 1, it is what that would be today."""
    record = record_of(obj)
    if "legs" in record:
        return record
    report = report_of(obj)
    widths = [leg.widest_branch for leg in report.figures if leg.widest_branch is not None]
    clearance = report.verdict.clearance if report.verdict.proved else min(widths, default=None)
    legs = [{"algorithm": report.algorithm, "summary": "", "ends": []}] * len(report.figures)
    return record.to_dict() | {
        "version": VERSION,
        "graph": json.dumps(tree_record(graph_of(obj))),
        "legs": json.dumps(legs),
        "clearance": np.inf if clearance is None else clearance,
    }


def ends_of(obj: Object) -> Floats:
    """The drawings that a clip was made from: (drawings, points, 3)."""
    record = record_of(obj)
    return np.array(record["ends"], dtype=np.float64).reshape(-1, record["vertices"], 3)


def end_points(obj: Object, side: int) -> Indices:
    """Which points are the vertices of a clip's first (0) or last (-1) tree."""
    record = record_of(obj)
    count = len(stored_graph(obj) or ())
    written = [end for leg in json.loads(record["legs"]) for end in leg["ends"]]
    for end in written[: side + 1 or None]:
        count = len(end.get("tree", {}).get("ids", range(count)))
    return np.array(written[side].get("points", range(count)), dtype=np.intp)


def captions_of(obj: Object) -> tuple[str, ...]:
    """Each point's caption, empty where it has none."""
    if (graph := stored_graph(obj)) is None:
        return tuple(json.loads(record_of(obj)["captions"]))
    return tuple(map(graph.caption, range(len(graph))))


def stored_graph(obj: Object) -> Graph | None:
    """The points and segments that a clip was made from, or None in a record of version 1."""
    stored = record_of(obj).get("graph")
    return _parsed(stored) if stored else None


def graph_of(obj: Object) -> Graph:
    """The points and segments that the mesh draws. Refuses one that has gained or lost some."""
    record, mesh, graph = record_of(obj), mesh_of(obj), stored_graph(obj)
    count = record["vertices"]
    if (len(mesh.vertices), len(mesh.edges)) != (count, count - 1 if graph is None else len(graph.edges)):
        raise InputError(f"Vertices or edges were added to or deleted from {obj.name!r}. Morph it again.")
    return graph or Tree(
        ids=tuple(map(str, range(count))),
        edges=edges_of(mesh),
        labels=captions_of(obj),
        anonymous=frozenset(range(count)),
        root=record["root"],
    )


@lru_cache(maxsize=1)
def _parsed(stored: str) -> Graph:
    record = json.loads(stored)
    return (
        tree_from_record(record) if "root" in record else Graph(edges=record["edges"], **graph_fields(record))
    )
