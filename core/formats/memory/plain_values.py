"""Dicts and lists of any values, as JSON would hold them."""

from collections.abc import Mapping, Set
from typing import Any

import numpy as np

from ...errors import InputError
from .. import limits
from ..attributes import id_text


def as_json(value: Any) -> Any:
    """A copy with text for keys, lists for tuples, sets and arrays, and nothing but JSON's plain values."""
    whole: list[Any] = [None]
    # What is still to be copied, and where to. An entry of one element marks the end of a container.
    stack: list[tuple[Any, ...]] = [(value, whole, 0)]
    opened: dict[int, Any] = {}
    count = 0
    while stack:
        item, *place = stack.pop()
        if not place:
            del opened[item]
            continue
        copy = _shallow_copy(item)
        place[0][place[1]] = copy
        if isinstance(copy, dict | list):
            if id(item) in opened:
                raise InputError(
                    "This is no tree: a dict or list in it holds itself. Remove the links to parents."
                )
            opened[id(item)] = item
            stack.append((id(item),))
            members = copy.items() if isinstance(copy, dict) else enumerate(copy)
            stack += [(inner, copy, key) for key, inner in members if type(inner) not in (str, int)]
            # A container that stands in several places is copied for each.
            count += 1
            limits.check_vertex_count(count // _CONTAINERS_PER_VERTEX)
    return whole[0]


_CONTAINERS_PER_VERTEX = 10


def _shallow_copy(item: Any) -> Any:
    if isinstance(item, np.ndarray | np.generic):
        item = item.tolist()
    if isinstance(item, Mapping):
        return {_key(key): inner for key, inner in item.items()}
    if isinstance(item, Set):
        return sorted(item, key=str)
    if isinstance(item, list | tuple):
        return list(item)
    return item if item is None or isinstance(item, int | float) else str(item)


def _key(key: Any) -> str:
    return id_text(_shallow_copy(key))
