"""The one serializer of a tree: its fields as plain values that JSON can hold, and back.

Both of our files and both records in Blender are written from these, so a new field is added here alone.
"""

import math
import sys
from typing import Any

from ...drawing import Style
from ...errors import InputError
from ...tree import Graph, Tree

Record = dict[str, Any]


def tree_record(tree: Graph) -> Record:
    """Every field of a tree but its notes. A graph that is no tree has no root and no lengths."""
    record = {
        "ids": list(tree.ids),
        "labels": list(tree.labels),
        "anonymous": sorted(map(int, tree.anonymous)),
        "integer_ids": bool(tree.integer_ids),
        "edges": tree.edges.tolist(),
        "data": {name: list(values) for name, values in tree.data.items()},
    }
    if isinstance(tree, Tree):
        lengths = None if tree.lengths is None else tree.lengths.tolist()
        record["root"] = int(tree.root)
        record["lengths"] = lengths and [length if math.isfinite(length) else None for length in lengths]
    return record


def tree_from_record(record: Any) -> Tree:
    """The tree of a record. Only `ids` and `edges` must be there, and unknown keys are ignored."""
    try:
        fields = graph_fields(record)
        root, lengths = record.get("root", 0), record.get("lengths")
        if type(root) is not int or (lengths is not None and len(lengths) != len(record["edges"])):
            raise ValueError
        if not all(_is_list_of(edge, int) and len(edge) == 2 for edge in record["edges"]):
            raise ValueError
        if lengths is not None and not _is_list_of(lengths, int, float, type(None)):
            raise ValueError
        return Tree(**fields, edges=record["edges"], root=root, lengths=lengths)
    except InputError:
        raise
    except (KeyError, TypeError, ValueError, OverflowError) as error:
        raise InputError("Its record of the tree is damaged.") from error


def graph_fields(record: Any) -> Record:
    """The arguments of a `Graph` that tell of its vertices."""
    if not isinstance(record, dict):
        raise InputError("Its record of the tree is damaged.")
    ids, labels, anonymous = record.get("ids"), record.get("labels", []), record.get("anonymous", [])
    if not (_is_list_of(ids, str) and _is_list_of(labels, str) and _is_list_of(anonymous, int)):
        raise InputError("Its record of the tree's vertices is damaged.")
    data = record.get("data") or {}
    if not isinstance(data, dict) or not all(isinstance(values, list | tuple) for values in data.values()):
        raise InputError("Its data must give each field a list, with a value for each vertex.")
    return {
        "ids": ids,
        "labels": labels,
        "anonymous": frozenset(anonymous),
        "integer_ids": record.get("integer_ids") is True,
        "data": data,
    }


def style_record(style: Style) -> Record:
    """Those fields of a style that are set."""
    return {
        name: list(value) if name == "card" else value for name, value in style._asdict().items() if value
    }


def style_from_record(record: Any) -> Style:
    """The style of a record. It only decorates a drawing, so whatever is damaged in it is left out."""
    found = record if isinstance(record, dict) else {}
    layout, direction, scale, card = (found.get(name) for name in Style._fields)
    is_card = isinstance(card, list | tuple) and len(card) == 2 and all(map(_is_size, card))
    return Style(
        layout=layout if isinstance(layout, str) else "",
        direction=direction if direction in ("down", "up", "right", "left") else "",
        scale=found["scale"] if _is_size(scale) else None,
        card=tuple(found["card"]) if is_card else None,
    )


def _is_list_of(values: Any, *kinds: type) -> bool:
    return isinstance(values, list | tuple) and set(map(type, values)) <= set(kinds)


def _is_size(value: Any) -> bool:
    return isinstance(value, int | float) and 0 < value <= sys.float_info.max
