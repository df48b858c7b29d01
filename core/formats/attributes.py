"""The many names under which files keep a vertex's label and position, and an edge's length."""

import json
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from numbers import Real
from typing import Any

import numpy as np

from ..errors import InputError
from .messages import quoted
from .text.numerals import Number, number_text, parse_number

Attributes = dict[str, Any]
# x and y, and z if the file has one.
Point = tuple[Number, ...]

LABEL_KEYS = ("label", "labels", "name", "displayname", "fullname", "title", "text", "caption")
LENGTH_KEYS = ("length", "branchlength", "edgelength", "len", "distance", "dist")
_OWN_X = ("x", "posx", "xpos", "positionx", "xposition", "xcoord", "xcoordinate")
_OWN_Y = tuple(key.replace("x", "y") for key in _OWN_X)
OWN_AXES = frozenset([*_OWN_X, *_OWN_Y])
X_KEYS = (*_OWN_X, "longitude", "lon", "lng", "long")
Y_KEYS = (*_OWN_Y, "latitude", "lat")
POINT_KEYS = ("pos", "position", "coordinates", "coords", "xy")
BEND_KEYS = ("bends", "bendpoints", "waypoints", "points")
_POSITION_KEYS = frozenset([*X_KEYS, *POINT_KEYS])
# Where libraries keep the user's own attributes, or a vertex's looks.
WRAPPER_KEYS = ("data", "attributes", "metadata", "properties", "style")
# Where an object that only wraps a tree keeps it, if it holds several things.
HOLDER_KEYS = ("tree", "root", "rootTopic", "graph", "graphs", "nodes", "nodeDataArray", "data", "items")
# JSON can spell these, but neither UTF-8 nor Blender can hold them.
_UNWRITABLE = re.compile("[\0\ud800-\udfff]")


class Record(dict[str, Any]):
    """A vertex's or an edge's attributes under plain keys. `written` has them as their file does."""

    __slots__ = ("written",)
    written: Mapping[Any, Any]


@lru_cache(maxsize=4096)
def plain_key(key: object) -> str:
    """A key or heading without its case, spaces and punctuation.

    >>> plain_key("Parent_ID ")
    'parentid'
    """
    return re.sub(r"[\W_]+", "", str(key)).casefold()


def attributes_of(record: Mapping[Any, Any]) -> Record:
    """A record under plain keys, with what its wrappers hold. A key that was plain already wins."""
    attributes = Record()
    attributes.written = record
    for key, value in record.items():
        plain = plain_key(key)
        if value is not None and (plain == key or plain not in attributes):
            attributes[plain] = value
    for wrapper in WRAPPER_KEYS:
        if wrapper in attributes and isinstance(attributes[wrapper], dict):
            for key, value in attributes[wrapper].items():
                attributes.setdefault(plain_key(key), value)
    return attributes


def first_of(attributes: Attributes, keys: Iterable[str]) -> Any:
    """The value of the first of `keys` that has one, else None."""
    for key in keys:
        value = attributes.get(key)
        if value is not None and not (isinstance(value, str) and not value):
            return value
    return None


def id_text(value: Any) -> str:
    """An id as text. 7.0 is 7, since JSON and data frames do not keep them apart."""
    if isinstance(value, str):
        return value if value.isprintable() else _UNWRITABLE.sub("\ufffd", value)
    if type(value) in (int, float):
        return number_text(int(value) if type(value) is float and value.is_integer() else value)
    try:
        # networkx writes a tuple as a list, and MongoDB an id as an object.
        return json.dumps(value)
    except (RecursionError, TypeError, ValueError):
        raise InputError(f"{quoted(value)} cannot be an id. Use text or a number.") from None


def label_of(attributes: Attributes) -> str:
    """The text to show at a vertex; empty if there is none."""
    return find_label(attributes)[0]


def find_label(attributes: Attributes, keys: Iterable[str] = LABEL_KEYS) -> tuple[str, str]:
    """The text to show at a vertex, and the key that holds it; both empty if there is none."""
    for key in keys:
        if key not in attributes:
            continue
        value = attributes[key]
        if isinstance(value, dict):
            value = value.get("name", value.get("text"))
        if isinstance(value, str) and value:
            return id_text(value), key
        if isinstance(value, Real) and value == value:
            return number_text(value) if type(value) is int else str(value), key
    return "", ""


def find_length(attributes: Attributes) -> tuple[float, str]:
    """A branch length and the key that holds it; NaN and nothing if there is none."""
    for key in LENGTH_KEYS:
        if key in attributes and (value := first_of(attributes, [key])) is not None:
            length = as_length(value)
            return length, key if length == length else ""
    return math.nan, ""


def as_length(value: Any) -> float:
    """A value as a branch length; NaN if it is none."""
    number = _number(value)
    return float(number) if number is not None and abs(number) < 1e308 else math.nan


def position_of(attributes: Attributes, vertex: str) -> Point | None:
    """The position that `attributes` give to the vertex with this id, if they give one."""
    return find_position(attributes, vertex)[0]


def find_position(attributes: Attributes, vertex: str) -> tuple[Point | None, tuple[str, ...]]:
    """A position and the keys that hold it: x and y, else a pair such as `pos`, else a place on the globe."""
    if _POSITION_KEYS.isdisjoint(attributes):
        return None, ()
    if point := _from_axes(attributes, _OWN_X, _OWN_Y, vertex):
        return point, (*_OWN_X, *_OWN_Y, "z")
    for key in POINT_KEYS:
        if point := _from_pair(attributes.get(key), vertex):
            return point, (key,)
    point = _from_axes(attributes, X_KEYS, Y_KEYS, vertex)
    return point, (*X_KEYS, *Y_KEYS, "z") if point else ()


def _from_axes(attributes: Attributes, xs: Iterable[str], ys: Iterable[str], vertex: str) -> Point | None:
    x, y = first_of(attributes, xs), first_of(attributes, ys)
    if x is None or y is None:
        return None
    # In machine learning, x is a list of features and y a class.
    if isinstance(x, list | tuple | np.ndarray) or (_number(x) is None and _number(y) is None):
        return None
    return as_point((x, y, _number(attributes.get("z")) or 0), vertex)


def _from_pair(value: Any, vertex: str) -> Point | None:
    if isinstance(value, dict):
        inner = attributes_of(value)
        value = first_of(inner, X_KEYS), first_of(inner, Y_KEYS)
    elif isinstance(value, str):
        value = re.findall(r"[^\s,;()\[\]!]+", value)
        # In an org chart, a position is a job.
        if not all(parse_number(part) is not None for part in value):
            return None
    if isinstance(value, list | tuple | np.ndarray) and len(value) in (2, 3):
        return None if any(part is None for part in value) else as_point(list(value), vertex)
    return None


def find_bends(attributes: Attributes, vertex: str) -> list[Point]:
    """The bends of the edge to the vertex with this id: a list of points, or the text "x y x y"."""
    value = first_of(attributes, BEND_KEYS)
    if isinstance(value, str):
        numbers = re.findall(r"[^\s,;()\[\]]+", value)
        value = list(zip(numbers[::2], numbers[1::2], strict=False))
    if not isinstance(value, list | tuple | np.ndarray):
        return []
    points = [_from_pair(point, vertex) for point in value]
    if None in points:
        raise InputError(f"A bend on the edge to {quoted(vertex)} is no point. Write it like [3, -12.5].")
    return [point for point in points if point]


def shifted(point: Point, offset: Point, share: float = 1.0) -> Point:
    """`point` moved by a `share` of `offset`. One that no float can hold stays where it is."""
    try:
        return point[0] + offset[0] * share, point[1] + offset[1] * share
    except OverflowError:
        return point


def as_point(values: Sequence[Any], vertex: str) -> Point:
    """Numbers, or their text, as the position of the vertex with this id."""
    point = []
    for value in values:
        number = _number(value)
        if number is None:
            raise InputError(
                f"The position of {quoted(vertex)} holds {quoted(value)}, which is no number. "
                "Write it like -12.5."
            )
        point.append(number)
    return tuple(point)


def _number(value: Any) -> Any:
    if value is None or type(value) in (int, float):
        return value
    if isinstance(value, str):
        return parse_number(value)
    if isinstance(value, np.generic):
        value = value.item()
    return value if isinstance(value, Real) and not isinstance(value, bool) else None
