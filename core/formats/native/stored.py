"""What our own two file formats share: the version, the record of a vertex, and their JSON."""

import json
import re
from collections.abc import Iterable
from typing import Any

from ...errors import InputError
from ...tree import Graph
from ..messages import quoted

VERSION = 1
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")


def check_version(version: Any, kind: str) -> None:
    """Refuse a file that this release cannot be sure to understand."""
    if type(version) not in (int, float) or not version >= 1:
        raise InputError(f"The {kind}'s version is {quoted(version)}. It should be the number {VERSION}.")
    if version > VERSION:
        raise InputError(
            f"This {kind} file is of version {quoted(version)[1:-1]}, and this TreeMorph reads up to "
            f"version {VERSION}. Install a newer TreeMorph."
        )


def stored_ids(graph: Graph) -> list[int] | list[str]:
    """The ids as they are written: integers, if they were read as such."""
    if graph.integer_ids and all(map(_INTEGER.fullmatch, graph.ids)):
        return [int(vertex) for vertex in graph.ids]
    return list(graph.ids)


def vertex_members(graph: Graph) -> list[str]:
    """What is written of each vertex, as the inside of a JSON object."""
    return [
        f'"id": {to_json(vertex)}'
        + (f', "label": {to_json(label)}' if label else "")
        + (', "anonymous": true' if index in graph.anonymous else "")
        for index, (vertex, label) in enumerate(zip(stored_ids(graph), graph.labels, strict=True))
    ]


def to_json(value: Any) -> str:
    """JSON in ASCII, which every program decodes alike."""
    return json.dumps(value, allow_nan=False)


def object_list(members: Iterable[str]) -> str:
    """A JSON list of objects, one to a line, from the inside of each."""
    return "[" + ",".join(f"\n  {{{inside}}}" for inside in members) + "\n ]"
