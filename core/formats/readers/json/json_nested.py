"""Nested JSON, as d3 has it: each vertex is an object that holds its children."""

from typing import Any, NamedTuple

from ....errors import InputError
from ... import limits
from ...attributes import (
    LABEL_KEYS,
    POINT_KEYS,
    Attributes,
    attributes_of,
    first_of,
    id_text,
    label_of,
    length_of,
)
from ...messages import quoted
from ...options import ReadOptions
from ...raw_graph import RawGraph
from ...tables import headings

_CHILDREN_KEYS = ("children", "childnodes", "child", "kids", "branchset", "subordinates")
_SIDES = ("left", "right")
# What a vertex of a binary search tree is known by.
_SEARCH_KEYS = ("key", "value", "val")
_OWN_KEYS = frozenset([*LABEL_KEYS, *_CHILDREN_KEYS, *_SEARCH_KEYS, "id", "x", "y", "size"])


class _Found(NamedTuple):
    attributes: Attributes
    parent: int


def recognizes(document: Any) -> bool:
    """Tell whether `document` is a vertex with children or a lone one, or a list of such roots."""
    roots = document if isinstance(document, list) else [document]
    if not roots or not all(isinstance(root, dict) for root in roots):
        return False
    first = attributes_of(roots[0])
    if len(roots) > 1:
        # In a flat list, children are given by their ids.
        return any(_holds_objects(root, _children_keys(root)) for root in map(attributes_of, roots))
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
    roots = document if isinstance(document, list) else [document]
    keys = next(filter(None, (_children_keys(attributes_of(root)) for root in roots)), ())
    found = _walk(roots, keys)
    if keys == _SIDES:
        for attributes, _ in found:
            attributes.setdefault("caption", first_of(attributes, _SEARCH_KEYS))
    raw = RawGraph(directed=True)
    given = [first_of(vertex.attributes, ("id",)) for vertex in found]
    names = [
        label_of(vertex.attributes) if name is None else id_text(name)
        for vertex, name in zip(found, given, strict=True)
    ]
    ids = raw.ids_for(names)
    raw.integer_ids = not raw.anonymous and all(type(name) is int for name in given)
    for vertex, name, (attributes, parent) in zip(ids, names, found, strict=True):
        raw.add_described(vertex, {"caption": name} | attributes if vertex != name else attributes)
        if parent >= 0:
            raw.add_edge(ids[parent], vertex, length_of(attributes))
    unread = (
        key
        for vertex in found
        for key, value in vertex.attributes.items()
        if key not in keys and isinstance(value, list) and _objects(value)
    )
    if key := next(unread, None):
        raw.notes.append(f"The objects under {quoted(key)} were not read as children.")
    return raw


def _objects(value: Any) -> list[dict[str, Any]]:
    return [item for item in (value if isinstance(value, list) else [value]) if isinstance(item, dict)]


def _holds_objects(attributes: Attributes, keys: tuple[str, ...]) -> bool:
    return any(_objects(attributes.get(key)) for key in keys)


def _children_keys(root: Attributes) -> tuple[str, ...]:
    """Where this file keeps children: under a usual key, or one whose objects are like their parent."""
    if any(isinstance(root.get(key), dict | list) for key in _CHILDREN_KEYS):
        return _CHILDREN_KEYS
    if any(isinstance(root.get(key), dict) for key in _SIDES):
        return _SIDES
    for key, value in root.items():
        children = [attributes_of(child) for child in _objects(value)] if isinstance(value, list) else []
        if any(isinstance(child.get(key), list) for child in children):
            return (key,)
        if children and all(child.keys() <= root.keys() for child in children):
            return (key,)
    return ()


def _walk(roots: list[Any], keys: tuple[str, ...]) -> list[_Found]:
    found: list[_Found] = []
    stack = [(root, -1) for root in reversed(roots)]
    while stack:
        item, parent = stack.pop()
        if isinstance(item, list):
            above = label_of(found[parent].attributes)
            raise InputError(f"A child of {quoted(above)} is a list. Make it an object, or a name.")
        attributes = attributes_of(item) if isinstance(item, dict) else {"name": item}
        children = [child for key in keys if key in attributes for child in _children(attributes[key])]
        # d3 moves the children of a collapsed vertex to "_children".
        if isinstance(item, dict) and item.get("children") is not None and "children" in keys:
            children += _children(item.get("_children"))
        stack += [(child, len(found)) for child in reversed(children)]
        found.append(_Found(attributes, parent))
        limits.check_vertex_count(len(found) + len(stack))
    return found


def _children(value: Any) -> list[Any]:
    """Children in a list, one child alone, or children by name."""
    if isinstance(value, list):
        return [child for child in value if child is not None]
    if not isinstance(value, dict) or not value:
        return []
    by_name = all(isinstance(child, dict | None) for child in value.values()) and "children" not in value
    if not by_name and not _OWN_KEYS.isdisjoint(attributes_of(value)):
        return [value]
    return [
        {"caption": name, **(child if isinstance(child, dict) else {"children": child})}
        for name, child in value.items()
    ]
