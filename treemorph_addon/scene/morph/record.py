"""What a morph object remembers, in one versioned custom property that every later release must read."""

import json
from typing import Any, NamedTuple

import numpy as np
from bpy.types import Object

from ....core.arrays import Floats
from ....core.certify.verdict import Edge
from ....core.errors import InputError
from ....core.figures import Figures
from ....core.tree import Tree
from ..blender.meshes import edges_of, mesh_of

PROPERTY = "treemorph_morph"
VERSION = 1


class Verdict(NamedTuple):
    """Whether the keyframes, as Blender holds them, are proved free of crossings."""

    proved: bool
    message: str
    # The least distance at any time, in the object's own units, where it is known.
    clearance: float | None = None
    # The first crossing, where one was found.
    frame: float | None = None
    edges: tuple[Edge, ...] = ()
    # Of the motion that was judged, to tell when it has been edited since.
    fingerprint: str = ""


class Report(NamedTuple):
    """What there is to tell about a morph object."""

    algorithm: str
    carrier: str
    # The range to play, with its holds.
    first_frame: int
    last_frame: int
    # One for each leg.
    figures: tuple[Figures, ...]
    # The diameter of a branch at a thickness of 1.
    branch_width: float
    verdict: Verdict
    notes: tuple[str, ...]


def start_record(obj: Object, tree: Tree, ends: Floats, *, allow_crossings: bool) -> None:
    """Store the tree and its drawings, which have the shape (drawings, vertices, 3)."""
    obj[PROPERTY] = {
        "version": VERSION,
        "root": int(tree.root),
        "captions": json.dumps([tree.caption(vertex) for vertex in range(len(tree))]),
        "vertices": len(tree),
        "ends": np.ascontiguousarray(ends, dtype=np.float32).ravel(),
        "allow_crossings": allow_crossings,
    }


def record_of(obj: Object) -> Any:
    """The stored values, which can be read and set by name."""
    if obj.type != "MESH" or obj.get(PROPERTY) is None:
        raise InputError(f"{obj.name!r} is not a morph. Select an object that TreeMorph animated.")
    record = obj[PROPERTY]
    if record["version"] > VERSION:
        raise InputError(
            f"{obj.name!r} is a version {record['version']} morph, and this TreeMorph reads version "
            f"{VERSION}. It still plays; update TreeMorph to check or change it."
        )
    return record


def require_object_mode(obj: Object) -> None:
    """Refuse a mesh that is being edited, since Blender would overwrite any change to it."""
    if obj.mode != "OBJECT":
        raise InputError(f"{obj.name!r} is being edited. Switch it to Object Mode first.")


def ends_of(obj: Object) -> Floats:
    """The drawings that the morph was made from: (drawings, vertices, 3)."""
    record = record_of(obj)
    return np.array(record["ends"], dtype=np.float64).reshape(-1, record["vertices"], 3)


def captions_of(obj: Object) -> tuple[str, ...]:
    """Each vertex's caption, empty where it has none."""
    return tuple(json.loads(record_of(obj)["captions"]))


def tree_of(obj: Object) -> Tree:
    """The tree that the mesh draws, with its captions as labels."""
    record = record_of(obj)
    require_object_mode(obj)
    count = record["vertices"]
    if (len(mesh_of(obj).vertices), len(mesh_of(obj).edges)) != (count, count - 1):
        raise InputError(f"Vertices or edges were added to or deleted from {obj.name!r}. Morph it again.")
    return Tree(
        ids=tuple(map(str, range(count))),
        edges=edges_of(mesh_of(obj)),
        labels=captions_of(obj),
        anonymous=frozenset(range(count)),
        root=record["root"],
    )


def store_report(obj: Object, report: Report) -> None:
    """Keep a report in the file, by names rather than positions so that fields can be added."""
    fields = report._asdict()
    fields.update(figures=[leg._asdict() for leg in report.figures], verdict=report.verdict._asdict())
    record_of(obj)["report"] = json.dumps(fields)


def report_of(obj: Object) -> Report:
    """The proof and the figures, as of the last time that the morph was built or checked."""
    fields = json.loads(record_of(obj)["report"])
    verdict = Verdict(**fields["verdict"])
    fields.update(
        figures=tuple(Figures(**leg) for leg in fields["figures"]),
        verdict=verdict._replace(edges=tuple((first, second) for first, second in verdict.edges)),
        notes=tuple(fields["notes"]),
    )
    return Report(**fields)
