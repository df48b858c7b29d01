"""JSON whose keys are the vertices: {"Animals": {"Mammals": ["Bat", "Whale"], "Birds": {"Owl": {}}}}."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from ....errors import InputError
from ... import limits
from ...attributes import id_text
from ...options import ReadOptions
from ...raw_graph import RawGraph
from ..outlines.items import Item, raw_graph_of


def recognizes(document: Any) -> bool:
    """Tell whether all leaves are alike. Those of settings, and of any other JSON, are of all sorts."""
    if not isinstance(document, dict | list) or not any(_is_holder(value) for _, value in _members(document)):
        return False
    fields = _field_names(document)
    kinds: Counter[type] = Counter()
    for holder in _holders(document):
        if isinstance(holder, list) and any(isinstance(entry, list | float | bool) for entry in holder):
            return False
        for name, value in _members(holder):
            if value is not None and not isinstance(value, dict | list):
                if holder is document or (isinstance(holder, list) and name in fields):
                    return False
                kinds[float if type(value) is int else type(value)] += name not in fields
    return len(+kinds) <= 1 and not kinds[bool] and (not kinds[str] or len(document) == 1)


def read(document: Any, options: ReadOptions) -> RawGraph:
    """Read each key, and each name in a list, as a vertex. A leaf's number or text is its field "value"."""
    if not isinstance(document, dict | list) or not document:
        raise InputError(
            'JSON that is keyed by name looks like {"a": {"b": {}, "c": {}}}. Check its --format.'
        )
    fields = _field_names(document)
    items: list[Item] = []
    stack = [(name, value, -1) for name, value in _members(document)][::-1]
    while stack:
        name, value, parent = stack.pop()
        members = list(_members(value))
        own = {key: inner for key, inner in members if key in fields and isinstance(value, dict)}
        stack += [(key, inner, len(items)) for key, inner in reversed(members) if key not in own]
        items.append(Item(name, parent, own if isinstance(value, dict | list) else {"value": value}))
        limits.check_vertex_count(len(items) + len(stack))
    raw = raw_graph_of(items)
    raw.untyped = False
    for vertex, name in raw.data.get("name", {}).items():
        raw.labels[vertex] = id_text(name)
    if "name" in raw.data:
        del raw.data["name"]
    return raw


def _is_holder(value: Any) -> bool:
    return isinstance(value, dict | list) and bool(value)


def _members(holder: Any) -> Iterator[tuple[str, Any]]:
    """The names in an object or a list, each with what it holds."""
    for entry in holder if isinstance(holder, list) else [holder] if isinstance(holder, dict) else ():
        if isinstance(entry, dict):
            yield from ((id_text(key), value) for key, value in entry.items())
        elif entry is not None:
            yield ("", entry) if isinstance(entry, list) else (id_text(entry), None)


def _holders(document: Any) -> Iterator[Any]:
    holders = [document]
    for holder in holders:
        yield holder
        holders += [value for _, value in _members(holder) if _is_holder(value)]
        limits.check_vertex_count(len(holders))


def _field_names(document: Any) -> set[str]:
    """Keys that hold a plain value in most of the objects that have any are fields, and no vertices."""
    counts: Counter[str] = Counter()
    records = 0
    for holder in _holders(document):
        plain = [name for name, value in _members(holder) if isinstance(value, str | int | float)]
        counts.update(plain)
        records += bool(plain)
    return {
        name for name, count in counts.items() if count > 1 and 4 * count > 3 * records and "." not in name
    }
