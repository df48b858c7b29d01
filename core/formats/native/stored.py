"""What our own two file formats share: the version, the record of a vertex, and their JSON."""

import json
import re
from collections.abc import Iterable
from typing import Any

from ...errors import InputError
from ..messages import quoted
from .tree_record import Record

# The newest version of each kind of file. Keys that older readers can ignore need no new one.
VERSIONS = {"drawing": 1, "morph": 2}
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")


def check_version(version: Any, kind: str) -> None:
    """Refuse a file that this release cannot be sure to understand."""
    known = " or ".join(map(str, range(1, VERSIONS[kind] + 1)))
    if type(version) not in (int, float) or not version >= 1:
        raise InputError(f"The {kind}'s version is {quoted(version)}. It should be the number {known}.")
    if version > VERSIONS[kind]:
        raise InputError(
            f"This {kind} file is of version {quoted(version)[1:-1]}, and this TreeMorph reads up to "
            f"version {VERSIONS[kind]}. Install a newer TreeMorph."
        )


def stored_ids(record: Record) -> list[int] | list[str]:
    """The ids as they are written: integers, if they were read as such."""
    if record["integer_ids"] and all(map(_INTEGER.fullmatch, record["ids"])):
        return [int(vertex) for vertex in record["ids"]]
    return list(record["ids"])


def vertex_members(record: Record) -> list[str]:
    """What is written of each vertex, as the inside of a JSON object."""
    anonymous = set(record["anonymous"])
    return [
        f'"id": {to_json(vertex)}'
        + (f', "label": {to_json(label)}' if label else "")
        + (', "anonymous": true' if index in anonymous else "")
        for index, (vertex, label) in enumerate(zip(stored_ids(record), record["labels"], strict=True))
    ]


def to_json(value: Any) -> str:
    """JSON in ASCII, which every program decodes alike."""
    return json.dumps(value, allow_nan=False)


def object_list(members: Iterable[str]) -> str:
    """A JSON list of objects, one to a line, from the inside of each."""
    return "[" + ",".join(f"\n  {{{inside}}}" for inside in members) + "\n ]"
