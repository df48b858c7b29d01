"""What a morph object remembers, in one versioned custom property that every later release must read."""

import json
from typing import Any, NamedTuple

from bpy.types import Object

from ....core.certify.verdict import Edge
from ....core.errors import InputError
from ....core.figures import Figures
from ..blender.meshes import mesh_of

PROPERTY = "treemorph_morph"
VERSION = 2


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


def is_linked(obj: Object) -> bool:
    return bool(obj.library or mesh_of(obj).library or mesh_of(obj).override_library)


def require_editable(obj: Object) -> None:
    """Refuse a morph that cannot be changed now."""
    require_object_mode(obj)
    if is_linked(obj):
        raise InputError(f"{obj.name!r} is linked from another file. Change it there, or make it local.")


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
