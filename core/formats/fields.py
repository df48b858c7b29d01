"""A vertex's other fields: from a file's records and cells to the columns of `Tree.data`."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from datetime import date
from functools import lru_cache
from numbers import Number
from typing import Any

import numpy as np

from ..tree import Value
from . import limits
from .attributes import WRAPPER_KEYS, id_text, plain_key
from .text.numerals import NULLS, parse_number

# Objects inside objects give dotted names, such as "style.fill", this far down.
_DEEPEST = 3
_TRUTHS = {"true": True, "false": False}
# Such digits are a code or a phone number, which a number would spoil.
_CODE = re.compile(r"0\d|\+\d+$|-?\d{19}")
_SCALARS = (int, float, bool)
# A number that JSON's readers, Python's among them, can be trusted to take back.
_LARGEST = 10**308
_name = lru_cache(maxsize=4096, typed=True)(id_text)


def flattened(record: Mapping[Any, Any], used: Collection[str]) -> Iterator[tuple[str, Any]]:
    """The plain values in `record` by name, but for those whose plain key is `used`.

    >>> list(flattened({"id": 1, "data": {"Age": 3}, "font": {"size": 9}, "tags": ["a", "b"]}, {"id"}))
    [('Age', 3), ('font.size', 9), ('tags', 'a, b')]
    """
    pending = [("", record, 1)]
    for prefix, members, depth in pending:
        for key, value in members.items():
            if value is None or (not prefix and (plain_key(key) or key) in used):
                continue
            name = prefix + _name(key)
            if not isinstance(value, dict):
                if (plain := plain_value(value)) is not None:
                    yield name, plain
            elif depth < _DEEPEST:
                pending.append((prefix if plain_key(key) in WRAPPER_KEYS else f"{name}.", value, depth + 1))


def plain_value(value: Any) -> Any:
    """A value as a field can hold it. A list of words or numbers is one text, and any other is dropped."""
    if type(value) in _SCALARS:
        return value if type(value) is not int or abs(value) < _LARGEST else id_text(value)
    if isinstance(value, str):
        return id_text(value) or None
    if isinstance(value, list | tuple):
        simple = all(isinstance(part, (str, *_SCALARS)) for part in value)
        return ", ".join(map(id_text, value)) if simple and value else None
    if isinstance(value, np.generic | np.ndarray):
        return plain_value(value.tolist())
    # Any other object would be written as its address in memory.
    return value if isinstance(value, date | Number) else None


def typed(cells: Sequence[Any], number_of: Callable[[str], Any] = parse_number) -> Sequence[Value]:
    """A column of text as numbers, or as truth values, if all that it holds are such. Else it stays text.

    >>> typed(["1", "NA", "2.5"]), typed(["007", "8"]), typed(["TRUE", None])
    ([1, None, 2.5], ['007', '8'], [True, None])
    """
    meanings: dict[str, Value] = {}
    for cell in dict.fromkeys(cells):
        if not isinstance(cell, str):
            continue
        word = cell.lower()
        if word in NULLS or word == "n/d":
            meanings[cell] = None
        elif word in _TRUTHS:
            meanings[cell] = _TRUTHS[word]
        elif not _CODE.match(cell) and (number := number_of(cell)) is not None:
            meanings[cell] = plain_value(number)
        else:
            return cells
    if all(meaning is None for meaning in meanings.values()):
        return cells
    return [meanings.get(cell, cell) for cell in cells]


def affordable(fields: Mapping[str, Collection[Any]], count: int) -> list[str]:
    """The names of those `fields` that `count` vertices can hold: all, unless very many are nearly empty."""
    values = sum(map(len, fields.values()))
    most = max(limits.SPARSE_FIELDS, limits.GAPS_PER_VALUE * values // count)
    kept = set(sorted(fields, key=lambda name: -len(fields[name]))[:most])
    return [name for name in fields if name in kept]
