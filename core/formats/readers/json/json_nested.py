"""Nested JSON, as d3 has it: each vertex is an object that holds its children."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ....errors import InputError
from ....tree import SIDE, SIDES
from ... import limits
from ...attributes import (
    HOLDER_KEYS,
    LABEL_KEYS,
    POINT_KEYS,
    WRAPPER_KEYS,
    Attributes,
    Record,
    attributes_of,
    find_label,
    find_length,
    find_position,
    first_of,
    id_text,
    label_of,
)
from ...messages import quoted
from ...options import ReadOptions
from ...raw_graph import RawGraph
from ...tables import headings
from ..outlines.items import Item, paths_of
from .dialects import auspice_heights, plain_vertex, without_report

_CHILDREN_KEYS = ("children", "childnodes", "child", "kids", "branchset", "subordinates")
# What a vertex of a binary search tree is known by.
_SEARCH_KEYS = ("key", "value", "val")
# So many vertices show which keys a file uses.
_SAMPLE = 100
_OWN_KEYS = frozenset([*LABEL_KEYS, *_CHILDREN_KEYS, *_SEARCH_KEYS, "id", "x", "y", "size"])
_NO_NAMES = frozenset([*_CHILDREN_KEYS, *SIDES, *WRAPPER_KEYS, *POINT_KEYS])


class _Child(NamedTuple):
    """An object or a bare name, with the key that it stood under, and its side in a binary tree."""

    item: Any
    key: str = ""
    side: str = ""


class _Found(NamedTuple):
    record: Record
    parent: int
    key: str
    side: str


def recognizes(document: Any) -> bool:
    """Tell whether `document` is a vertex with children or a lone one, or a list or object of such roots."""
    items = [root.item for root in _roots(document)]
    if not items or not all(isinstance(item, dict) for item in items):
        return False
    if len(items) > 1:
        # In a flat list, children are given by their ids.
        return any(_holds_objects(root, _children_keys(root)) for root in map(_record, items))
    first = _record(items[0])
    if _children_keys(first):
        return True
    # Anything with more inside may be a named wrapper around the tree.
    inner = [
        value
        for key, value in first.items()
        if isinstance(value, dict | list) and value and key not in POINT_KEYS
    ]
    lone = all(value is first.get("attributes") for value in inner)
    named = first_of(first, ("id", *LABEL_KEYS))
    return lone and isinstance(named, str | int | float) and not headings.name_a_tree(list(first))


def read(document: Any, options: ReadOptions) -> RawGraph:
    """Read every object as a vertex of its own, whatever its name."""
    if not recognizes(document):
        raise InputError('Nested JSON needs an object with a "name" and a list of "children".')
    roots = _roots(document)
    keys = next(filter(None, (_children_keys(_record(root.item)) for root in roots)), ())
    found = _walk(roots, keys)
    labels = [_label(vertex, keys) for vertex in found]
    if not any(label for label, _ in labels):
        labels = _other_names(found)
    given = [first_of(vertex.record, ("id",)) for vertex in found]
    names = [label if name is None else id_text(name) for (label, _), name in zip(labels, given, strict=True)]
    if isinstance(document, list) and len(roots) < len(document):
        # The files that `tree -J` lists have the ids that they have in a folder.
        names = paths_of(
            [Item(name, vertex.parent) for name, vertex in zip(names, found, strict=True)],
            from_root=len(roots) > 1,
        )
    raw = RawGraph(directed=True, implies_root=bool(roots[0].key))
    ids = raw.ids_for(names)
    raw.integer_ids = not raw.anonymous and all(type(name) is int for name in given)
    heights = auspice_heights([vertex.record.written for vertex in found])
    for index, (record, parent, key, side) in enumerate(found):
        vertex, (label, label_key) = ids[index], labels[index]
        position, position_keys = find_position(record, vertex)
        length, length_key = find_length(record)
        raw.add_vertex(vertex, label or (names[index] if vertex != names[index] else ""), position)
        raw.add_data(vertex, record.written, {"id", label_key, length_key, *position_keys, *keys})
        if side or (key and key != label):
            raw.add_data(vertex, {"key": key, SIDE: side})
        if parent >= 0:
            raw.add_edge(ids[parent], vertex, heights[index] - heights[parent] if heights else length)
    if key := next(_unread_keys(found, keys), ""):
        raw.notes.append(f"The objects under {quoted(key)} were not read as children.")
    return raw


def _record(item: Any) -> Record:
    return attributes_of(plain_vertex(item) if isinstance(item, dict) else {"name": item})


def _label(vertex: _Found, keys: tuple[str, ...]) -> tuple[str, str]:
    """A vertex's label, and the plain key that holds it."""
    found = find_label(vertex.record)
    if found[0] or vertex.key:
        return found if found[0] else (vertex.key, "")
    return find_label(vertex.record, _SEARCH_KEYS if keys == SIDES else ())


def _other_names(found: list[_Found]) -> list[tuple[str, str]]:
    """Where no vertex has a label, any key that is like a name gives it, as "topic" and "nodeName" do."""
    known = list(dict.fromkeys(key for vertex in found[:_SAMPLE] for key in vertex.record))
    known = [key for key in known if not headings.PARENT.fullmatch(key)]
    given, family, names = (
        [known[at] for at in headings.matching(kind, known)]
        for kind in (headings.GIVEN_NAME, headings.SURNAME, headings.ANY_NAME)
    )
    if given and family:
        pairs = (
            (find_label(vertex.record, given)[0], find_label(vertex.record, family)[0]) for vertex in found
        )
        return [(" ".join(pair).strip(), "") for pair in pairs]
    return [find_label(vertex.record, [*names[:1], "content"]) for vertex in found]


def _roots(document: Any) -> list[_Child]:
    """The roots of a list, those that an object holds by name or id, or the one that `document` is."""
    if isinstance(document, list):
        return [_entry(item) for item in without_report(document)]
    if (
        isinstance(document, dict)
        and _NO_NAMES.isdisjoint(document)
        and document.keys().isdisjoint(HOLDER_KEYS)
    ):
        values = document.values()
        are_objects = all(isinstance(value, dict) for value in values)
        if are_objects and any("children" in value for value in values) and all(map(_is_vertex, values)):
            return [_Child(value, id_text(key)) for key, value in document.items()]
    # treelib's root may be called "root" as well.
    named = _entry(document)
    inside = named.item.get("children") if named.key else None
    is_treelib = isinstance(inside, list) and any(
        isinstance(child, str) or _entry(child).key for child in inside
    )
    return [named if is_treelib else _Child(document)]


def _is_vertex(item: dict[str, Any]) -> bool:
    return not item or not _OWN_KEYS.isdisjoint(attributes_of(item))


def _entry(item: Any) -> _Child:
    """An entry of a list. treelib writes each as an object with its name as the only key."""
    if isinstance(item, dict) and len(item) == 1:
        ((key, value),) = item.items()
        if isinstance(value, dict) and key not in _NO_NAMES and not {"children", "data"}.isdisjoint(value):
            return _Child(value, id_text(key))
    return _Child(item)


def _objects(value: Any) -> list[dict[str, Any]]:
    return [item for item in (value if isinstance(value, list) else [value]) if isinstance(item, dict)]


def _holds_objects(attributes: Attributes, keys: tuple[str, ...]) -> bool:
    return any(_objects(attributes.get(key)) for key in keys)


def _children_keys(root: Record) -> tuple[str, ...]:
    """Where this file keeps children: under a usual key, or one whose objects are like their parent."""
    # Among objects by name, "Kids" and "Left" are names too.
    is_keyed = all(isinstance(value, dict | list) for value in root.values()) and not root.keys() <= _NO_NAMES
    if is_keyed and "children" not in root.written:
        return ()
    if any(isinstance(root.get(key), dict | list) for key in _CHILDREN_KEYS):
        return _CHILDREN_KEYS
    if any(isinstance(root.get(key), dict) for key in SIDES):
        return SIDES
    for key, value in root.items():
        # npm lists "dependencies" by name, each with its own.
        by_name = list(value.values()) if isinstance(value, dict) and first_of(root, LABEL_KEYS) else []
        if all(isinstance(child, dict) for child in by_name) and any(
            isinstance(attributes_of(child).get(key), dict) for child in by_name
        ):
            return (key,)
        children = [attributes_of(child) for child in _objects(value)] if isinstance(value, list) else []
        if any(isinstance(child.get(key), list) for child in children):
            return (key,)
        if children and all(child.keys() <= root.keys() for child in children):
            return (key,)
    return ()


def _walk(roots: list[_Child], keys: tuple[str, ...]) -> list[_Found]:
    found: list[_Found] = []
    stack = [(root, -1) for root in reversed(roots)]
    while stack:
        (item, key, side), parent = stack.pop()
        if isinstance(item, list):
            above = label_of(found[parent].record)
            raise InputError(f"A child of {quoted(above)} is a list. Make it an object, or a name.")
        record = _record(item)
        children = [child for name in keys if name in record for child in _children(record[name], name)]
        # d3 moves the children of a collapsed vertex to "_children".
        if isinstance(item, dict) and item.get("children") is not None and "children" in keys:
            children += _children(item.get("_children"))
        stack += [(child, len(found)) for child in reversed(children)]
        found.append(_Found(record, parent, key, side))
        limits.check_vertex_count(len(found) + len(stack))
    return found


def _children(value: Any, under: str = "") -> list[_Child]:
    """Children in a list, one child alone, or children by name."""
    if isinstance(value, list):
        return [_entry(child) for child in value if child is not None]
    if not isinstance(value, dict) or not value:
        return []
    by_name = all(isinstance(child, dict | None) for child in value.values()) and "children" not in value
    if not by_name and not _OWN_KEYS.isdisjoint(attributes_of(value)):
        return [_Child(value, side=under if under in SIDES else "")]
    return [
        _Child(child if isinstance(child, dict) else {"children": child}, id_text(name))
        for name, child in value.items()
    ]


def _unread_keys(found: list[_Found], keys: tuple[str, ...]) -> Iterator[str]:
    for vertex in found:
        for key, value in vertex.record.items():
            if isinstance(value, list) and key not in keys and _objects(value):
                yield key
