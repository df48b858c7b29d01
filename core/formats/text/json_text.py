"""JSON of any depth, with the slips of people who type it: comments and trailing commas."""

import json
import re
from typing import Any

from .. import limits
from ..messages import error_at, quoted
from .numerals import parse_integer
from .scanning import skipped

_BLANK = re.compile(r"(?:\s+|//[^\n]*|/\*.*?\*/)*", re.S)
_SCALARS = json.JSONDecoder(parse_int=parse_integer, strict=False)


class _RepeatedKeyError(ValueError):
    pass


def looks_like_json(text: str) -> bool:
    """Tell whether `text` opens an object or a list, and not a Newick comment or a heading in brackets."""
    start = skipped(_BLANK, text, 0)
    following = skipped(_BLANK, text, start + 1)
    return text[start : start + 1] + text[following : following + 1] in ('{"', "{}", "[{", "[[", '["', "[]")


def parse_json(text: str) -> Any:
    """The value that `text` holds. Several in a row, as in JSON Lines, make a list."""
    try:
        return json.loads(text, object_pairs_hook=_object)
    except (ValueError, RecursionError):
        return _parse_slowly(text)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        raise _RepeatedKeyError
    return members


def _parse_slowly(text: str) -> Any:
    values: list[Any] = []
    stack: list[Any] = [values]
    offset = skipped(_BLANK, text, 0)
    while offset < len(text):
        container = stack[-1]
        if len(stack) > 1 and text[offset] == ("]" if isinstance(container, list) else "}"):
            stack.pop()
            offset = _after_value(text, offset + 1, len(stack))
            continue
        key = None
        if isinstance(container, dict):
            key, offset = _key(text, offset, container)
        opening = text[offset : offset + 1]
        if opening in ("[", "{"):
            stack.append([] if opening == "[" else {})
            limits.check_vertex_count(len(stack) // 2)
            value, offset = stack[-1], skipped(_BLANK, text, offset + 1)
        else:
            value, offset = _scalar(text, offset)
            offset = _after_value(text, offset, len(stack))
        if key is None:
            container.append(value)
        else:
            container[key] = value
    if len(stack) > 1:
        raise error_at(text, offset, "the JSON ends with a bracket still open. Is the file cut short?")
    return values[0] if len(values) == 1 else values


def _key(text: str, offset: int, members: dict[str, Any]) -> tuple[str, int]:
    if text[offset] != '"':
        raise error_at(text, offset, "this is not valid JSON. A key in double quotes should stand here.")
    key, end = _scalar(text, offset)
    if key in members:
        raise error_at(text, offset, f"one object has the key {quoted(key)} twice. Keep one of them.")
    end = skipped(_BLANK, text, end)
    if not text.startswith(":", end):
        raise error_at(text, end, "this is not valid JSON. A ':' should stand here.")
    return key, skipped(_BLANK, text, end + 1)


def _scalar(text: str, offset: int) -> tuple[Any, int]:
    try:
        return _SCALARS.raw_decode(text, offset)
    except json.JSONDecodeError as error:
        fault = error.msg.removesuffix(" at").removesuffix(" starting").lower()
        raise error_at(text, error.pos, f"this is not valid JSON ({fault}). Correct it there.") from None


def _after_value(text: str, offset: int, depth: int) -> int:
    offset = skipped(_BLANK, text, offset)
    following = text[offset : offset + 1]
    if following == ",":
        return skipped(_BLANK, text, offset + 1)
    if depth > 1 and following not in ("", "]", "}"):
        raise error_at(text, offset, "this is not valid JSON. A ',' or a closing bracket should stand here.")
    return offset
