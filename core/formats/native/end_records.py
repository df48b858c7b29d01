"""What a morph file keeps of a leg's source and target, so that a film can be made from the file alone.

The coordinates are in the keyframes already. Of its tree, an end keeps only the fields that differ from the
tree before it: the target's from the source's, and the source's from the last leg's target, or in the first
leg from the tree that the nodes and edges form.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from ...drawing import NO_BENDS
from ...errors import InputError
from ...morph import End
from ...morph.ends import Outline
from .tree_record import Record, style_from_record, style_record, tree_from_record, tree_record


def end_record(end: End, before: Record, *, has_bends: bool = True) -> tuple[Record, Record]:
    """What to write of `end`, and the whole record of its tree, which is the next end's `before`."""
    tree = tree_record(end.drawing)
    is_in_order = np.array_equal(end.points, np.arange(len(end.points)))
    record = {
        "name": end.name,
        "style": style_record(end.drawing.style),
        "points": [] if is_in_order else end.points.tolist(),
        # The leg's other points are then no bends of this drawing, though they lie on its edges.
        "straight": has_bends and not end.drawing.is_bent,
        "marks": list(end.marks),
        "tree": {key: value for key, value in tree.items() if key not in before or before[key] != value},
    }
    return {key: value for key, value in record.items() if value}, tree


def end_from_record(record: Any, outline: Outline, before: Record) -> tuple[End, Record]:
    """The reverse of `end_record`. Raises an InputError unless `outline` draws that very tree."""
    if not isinstance(record, dict) or not isinstance(record.get("tree", {}), dict):
        raise InputError("An end must be an object.")
    whole = before | record.get("tree", {})
    tree = tree_from_record(whole)
    points, marks = record.get("points", list(range(len(tree)))), record.get("marks", [])
    if not isinstance(points, list) or not all(
        type(at) is int and 0 <= at < len(outline.graph) for at in points
    ):
        raise InputError("An end's points must be places in the list of nodes.")
    if not isinstance(marks, list) or len(marks) not in (0, len(tree)):
        raise InputError("An end's marks must be one for each vertex.")
    end = outline.end(tree, np.array(points, dtype=np.intp), style_from_record(record.get("style")))
    if record.get("straight") is True:
        end = end._replace(drawing=replace(end.drawing, bends=NO_BENDS))
    return end._replace(name=str(record.get("name", "")), marks=tuple(map(str, marks))), whole
