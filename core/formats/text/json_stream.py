"""A JSON object read piece by piece, so that a huge file is never held whole."""

import json
import re
from collections.abc import Iterator
from typing import Any, TextIO

from ...errors import InputError
from .. import limits
from .numerals import parse_integer

_CHUNK = 2**22
_NOT_BLANK = re.compile(r"\S")
_DECODER = json.JSONDecoder()
_LONG_DECODER = json.JSONDecoder(parse_int=parse_integer)


class JsonStream:
    """A cursor in a JSON text. After each key or item that it yields, the caller must take the value."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._text = ""
        self._offset = 0
        self._lines_before = 0

    def keys(self) -> Iterator[str]:
        """Step through the object at the cursor."""
        for _ in self._entries("{", "}"):
            if self._peek() != '"':
                raise self._error("a key in double quotes should stand here")
            key = self.value()
            self._expect(":")
            yield key

    def items(self) -> Iterator[None]:
        """Step through the list at the cursor."""
        return self._entries("[", "]")

    def value(self) -> Any:
        """Take the whole value at the cursor."""
        self._peek()
        if len(self._text) - self._offset < _CHUNK:
            self._read_more()
        while True:
            try:
                value, self._offset = self._decode()
                return value
            except json.JSONDecodeError as error:
                # Only a fault at the end of what is held, or in a string, can be for want of more.
                cut_short = error.pos > len(self._text) - 16 or error.msg.startswith("Unterminated")
                if not (cut_short and self._read_more()):
                    self._offset = error.pos
                    raise self._error(error.msg.removesuffix(" at").lower()) from None
            except RecursionError:
                raise self._error("it is nested too deeply") from None

    def end(self) -> None:
        """Make sure that nothing follows."""
        if self._peek():
            raise self._error("more follows its end")

    def _decode(self) -> tuple[Any, int]:
        try:
            return _DECODER.raw_decode(self._text, self._offset)
        except json.JSONDecodeError:
            raise
        except ValueError:
            return _LONG_DECODER.raw_decode(self._text, self._offset)

    def _entries(self, opening: str, closing: str) -> Iterator[None]:
        self._expect(opening)
        if self._peek() != closing:
            yield
            while self._peek() == ",":
                self._offset += 1
                yield
        self._expect(closing)

    def _expect(self, mark: str) -> None:
        if self._peek() != mark:
            raise self._error(f"{mark!r} should stand here")
        self._offset += 1

    def _peek(self) -> str:
        while not (found := _NOT_BLANK.search(self._text, self._offset)):
            self._offset = len(self._text)
            if not self._read_more():
                return ""
        self._offset = found.start()
        return found[0]

    def _read_more(self) -> bool:
        held = len(self._text) - self._offset
        if held > limits.MOST_BYTES:
            raise InputError(f"One value in it passes the limit of {limits.MOST_BYTES // 2**20} MB.")
        more = self._stream.read(max(2 * _CHUNK, held))
        if more:
            self._lines_before += self._text.count("\n", 0, self._offset)
            self._text, self._offset = self._text[self._offset :] + more, 0
        return bool(more)

    def _error(self, fault: str) -> InputError:
        line = self._lines_before + self._text.count("\n", 0, self._offset) + 1
        return InputError(f"Line {line}: this is not valid JSON ({fault}). Is the file damaged or cut short?")
