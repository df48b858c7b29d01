"""The one parser of JSON: of any depth, piece by piece if it is huge, and with the slips of typing.

Python's own decoder takes each value that it can. Comments, trailing commas, deep nesting and faults are
left to a slower walk over the brackets, which needs no recursion and can say what is wrong.
"""

import json
import re
from collections.abc import Iterator
from typing import Any, TextIO

import numpy as np

from ...errors import InputError
from .. import limits
from ..messages import quoted
from .numerals import parse_integer
from .scanning import skipped

_CHUNK = 2**22
# No number, word or escape that the end of a chunk cuts short is longer.
_LONGEST_STUMP = 16
_BLANK = re.compile(r"(?:\s+|//[^\n]*(?:\n|\Z)|/\*.*?\*/)*", re.S)
_NO_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[^"\[\]{}]++', re.S)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        raise ValueError("A key is repeated.")
    return members


_VALUES = json.JSONDecoder(object_pairs_hook=_object, strict=False)
_SCALARS = json.JSONDecoder(parse_int=parse_integer, strict=False)


def looks_like_json(text: str) -> bool:
    """Tell whether `text` opens an object or a list, and not a Newick comment or a heading in brackets."""
    start = skipped(_BLANK, text, 0)
    following = skipped(_BLANK, text, start + 1)
    return text[start : start + 1] + text[following : following + 1] in ('{"', "{}", "[{", "[[", '["', "[]")


def parse_json(text: str) -> Any:
    """The value that `text` holds. Several in a row, as in JSON Lines, make a list."""
    if text.count("[") + text.count("{") > 2 * limits.MOST_VERTICES:
        marks = np.frombuffer(_NO_BRACKET.sub("", text).encode(), np.uint8)
        depths = np.where(np.isin(marks, list(b"[{")), np.int8(1), np.int8(-1)).cumsum(dtype=np.int32)
        limits.check_nesting(int(depths.max(initial=0)) // 2)
    values = list(JsonStream(text).values())
    return values[0] if len(values) == 1 else values


class JsonStream:
    """A cursor in a JSON text. After each key or item that it yields, the caller must take the value."""

    def __init__(self, source: TextIO | str) -> None:
        self._stream = None if isinstance(source, str) else source
        self._text = source if isinstance(source, str) else ""
        self._offset = 0
        self._lines_before = self._columns_before = 0
        # Python's decoder counts the lines before each fault, so it is not asked again after one.
        self._strict = True

    def keys(self) -> Iterator[str]:
        """Step through the object at the cursor."""
        for _ in self._entries("{", "}"):
            if self._peek() != '"':
                raise self._error("a key in double quotes should stand here")
            key = self._decode(_SCALARS)
            self._expect(":")
            yield key

    def items(self) -> Iterator[None]:
        """Step through the list at the cursor."""
        return self._entries("[", "]")

    def values(self) -> Iterator[Any]:
        """Take every value that is left, with or without commas between them."""
        while self._peek():
            yield self.value()
            if self._peek() == ",":
                self._offset += 1

    def value(self) -> Any:
        """Take the whole value at the cursor."""
        if self._peek() in ("[", "{") and self._strict:
            try:
                return self._decode(_VALUES)
            except json.JSONDecodeError:
                self._strict = False
            except (ValueError, RecursionError):
                pass
        whole: list[Any] = []
        stack: list[tuple[Any, Iterator[str | None]]] = [(whole, iter([None]))]
        while stack:
            container, entries = stack[-1]
            for key in entries:
                if key is not None and key in container:
                    raise self._located(f"one object has the key {quoted(key)} twice. Keep one of them.")
                opening = self._peek()
                value = [] if opening == "[" else {} if opening == "{" else self._decode(_SCALARS)
                if key is None:
                    container.append(value)
                else:
                    container[key] = value
                if opening in ("[", "{"):
                    stack.append((value, self.items() if opening == "[" else self.keys()))
                    limits.check_nesting(len(stack) // 2)
                    break
            else:
                stack.pop()
        return whole[0]

    def end(self) -> None:
        """Make sure that nothing follows."""
        if self._peek():
            raise self._error("more follows its end")

    def _decode(self, decoder: json.JSONDecoder) -> Any:
        if len(self._text) - self._offset < _CHUNK:
            self._read_more()
        while True:
            try:
                value, end = decoder.raw_decode(self._text, self._offset)
            except json.JSONDecodeError as error:
                # Only a fault at the end of what is held, or in a string, can be for want of more.
                cut_short = error.pos > len(self._text) - _LONGEST_STUMP or error.msg.startswith("Unterm")
                if cut_short and self._read_more():
                    continue
                if decoder is _VALUES:
                    raise
                self._offset = error.pos
                raise self._error(error.msg.removesuffix(" at").removesuffix(" starting").lower()) from None
            if end < len(self._text) - _LONGEST_STUMP or not self._read_more():
                self._offset = end
                return value

    def _entries(self, opening: str, closing: str) -> Iterator[None]:
        self._expect(opening)
        while self._peek() != closing:
            yield
            if self._peek() == ",":
                self._offset += 1
            elif self._peek() != closing:
                raise self._error(f"',' or {closing!r} should stand here")
        self._offset += 1

    def _expect(self, mark: str) -> None:
        if self._peek() != mark:
            raise self._error(f"{mark!r} should stand here")
        self._offset += 1

    def _peek(self) -> str:
        """Skip blanks and comments, and give the next character; nothing at the end."""
        while True:
            end = skipped(_BLANK, self._text, self._offset)
            following = self._text[end : end + 1]
            if following not in ("", "/") or not self._read_more():
                self._offset = end
                return following

    def _read_more(self) -> bool:
        if self._stream is None:
            return False
        held = len(self._text) - self._offset
        if held > limits.MOST_BYTES:
            raise InputError(f"One value in it passes the limit of {limits.MOST_BYTES // 2**20} MB.")
        more = self._stream.read(max(2 * _CHUNK, held))
        if more:
            self._lines_before, self._columns_before = self._place()
            self._text, self._offset = self._text[self._offset :] + more, 0
        else:
            self._stream = None
        return bool(more)

    def _place(self) -> tuple[int, int]:
        """How many lines stand before the cursor, and how many characters in its own."""
        line_start = self._text.rfind("\n", 0, self._offset) + 1
        column = self._offset - line_start if line_start else self._columns_before + self._offset
        return self._lines_before + self._text.count("\n", 0, self._offset), column

    def _located(self, message: str) -> InputError:
        line, column = self._place()
        return InputError(f"Line {line + 1}, column {column + 1}: {message}")

    def _error(self, fault: str) -> InputError:
        return self._located(f"this is not valid JSON ({fault}). Is the file damaged or cut short?")
