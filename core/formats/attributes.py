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
X_KEYS = (
    "x",
    "posx",
    "xpos",
    "positionx",
    "xposition",
    "xcoord",
    "xcoordinate",
    "longitude",
    "lon",
    "lng",
    "long",
)
Y_KEYS = ("y", "posy", "ypos", "positiony", "yposition", "ycoord", "ycoordinate", "latitude", "lat")
POINT_KEYS = ("pos", "position", "coordinates", "coords", "xy")
# Where libraries keep the user's own attributes, or a vertex's looks.
WRAPPER_KEYS = ("data", "attributes", "metadata", "properties", "style")
# JSON can spell these, but neither UTF-8 nor Blender can hold them.
_UNWRITABLE = re.compile("[\0\ud800-\udfff]")


@lru_cache(maxsize=4096)
def plain_key(key: object) -> str:
    """A key or heading without its case, spaces and punctuation.

    >>> plain_key("Parent_ID ")
    'parentid'
    """
    return re.sub(r"[\W_]+", "", str(key)).casefold()


def attributes_of(record: Mapping[Any, Any]) -> Attributes:
    """A record under plain keys, with what its wrappers hold. A key that was plain already wins."""
    attributes: Attributes = {}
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
        return _UNWRITABLE.sub("\ufffd", value)
    if type(value) in (int, float):
        return number_text(int(value) if type(value) is float and value.is_integer() else value)
    try:
        # networkx writes a tuple as a list, and MongoDB an id as an object.
        return json.dumps(value)
    except (RecursionError, ValueError):
        raise InputError(f"{quoted(value)} cannot be an id. Use text or a number.") from None


def label_of(attributes: Attributes) -> str:
    """The text to show at a vertex; empty if there is none."""
    for key in LABEL_KEYS:
        if key not in attributes:
            continue
        value = attributes[key]
        if isinstance(value, dict):
            value = value.get("name", value.get("text"))
        if isinstance(value, str) and value:
            return id_text(value)
        if isinstance(value, Real) and value == value:
            return number_text(value) if type(value) is int else str(value)
    return ""


def length_of(attributes: Attributes) -> float:
    """A branch length; NaN if there is none."""
    return as_length(first_of(attributes, LENGTH_KEYS))


def as_length(value: Any) -> float:
    """A value as a branch length; NaN if it is none."""
    number = _number(value)
    return float(number) if number is not None and abs(number) < 1e308 else math.nan


def position_of(attributes: Attributes, vertex: str) -> Point | None:
    """The position that `attributes` give to the vertex with this id, if they give one."""
    x, y = first_of(attributes, X_KEYS), first_of(attributes, Y_KEYS)
    if x is not None and y is not None:
        return as_point((x, y, _number(attributes.get("z")) or 0), vertex)
    value = first_of(attributes, POINT_KEYS)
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
