"""The one place where a file's bytes become text."""

import codecs
import gzip
import io
import re
import unicodedata
import zlib
from collections.abc import Iterable
from typing import NamedTuple

from ...errors import InputError
from .. import limits
from ..messages import FilePath, error_at, quoted
from .pipes import rereadable

# UTF-32 first, since its little-endian mark begins with that of UTF-16.
_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    ((codecs.BOM_UTF8,), "utf-8-sig"),
)
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)["']""")
_NUL_ENDED_PATHS = re.compile(rb"[^\0-\x1f]+(?:\0[^\0-\x1f]{2,})+")
_OTHER_FILES = {
    b"PK\x03\x04": "a ZIP archive, and no .xlsx workbook. Unpack it, or save the sheet as .xlsx or CSV",
    b"\xd0\xcf\x11\xe0": "an old or locked Excel or Word file. Save the sheet as .xlsx or CSV",
    b"%PDF": "a PDF. Export the tree itself, for example as Newick or GraphML",
    b"\x89PNG": "a picture. Export the tree itself, for example as Newick or GraphML",
    b"{\\rtf": "rich text. Save it as plain text",
}
# What surrogateescape makes of each byte that is no UTF-8, and that byte in Windows-1252.
_WESTERN = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
# Western words have an accent here and there. Other scripts come out as runs of them.
_NOT_WESTERN = re.compile(r"[^\0-\x7f]{3}|(?<![A-Za-z])[^\0-\x7f]{2}(?![A-Za-z])|\ufffd")
_WAY_ON = "Name its encoding with --encoding (such as cp1250, cp1251 or shift_jis), or save it as UTF-8."


class Text(NamedTuple):
    """A file's text, with \\n for every line end, and the characters that were guessed from stray bytes."""

    content: str
    guessed: frozenset[str] = frozenset()

    @property
    def caveats(self) -> list[str]:
        """What may explain why the text could not be parsed."""
        return [f"Also, it is not UTF-8. {_WAY_ON}"] if self.guessed else []

    def doubts(self, names: Iterable[str]) -> list[str]:
        """Notes on any guess that reached one of `names`. A guess that looks wrong is refused."""
        affected = [name for name in names if not self.guessed.isdisjoint(name)] if self.guessed else []
        for name in affected:
            if _NOT_WESTERN.search(name):
                raise InputError(f"It is not UTF-8, and Windows-1252 would give {quoted(name)}. {_WAY_ON}")
        return [
            f"It is not UTF-8, so it was read as Windows-1252, which gives {quoted(name)}. "
            "If that is wrong, name the encoding with --encoding."
            for name in affected[:1]
        ]


def decoded(data: bytes, encoding: str | None = None) -> Text:
    """Decode a file by its byte-order mark, else by `encoding`, else by what it declares or looks like."""
    for signature, advice in _OTHER_FILES.items():
        if data.startswith(signature):
            raise InputError(f"This is {advice}.")
    # find -print0 and git ls-files -z end each path with a NUL.
    if b"\n" not in data and _NUL_ENDED_PATHS.fullmatch(data[:4096].rpartition(b"\0")[0]) and b"/" in data:
        data = data.replace(b"\0", b"\n")
    text = _decode(data, encoding)
    # DOS ends a file with Ctrl-Z, and joining files leaves several byte-order marks.
    content = text.content.lstrip("\ufeff").rstrip("\0\x1a")
    if "\r" in content:
        content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in content:
        raise error_at(
            content,
            content.index("\0"),
            "a NUL byte, so this is no text file, or needs its --encoding named.",
        )
    if content.lstrip().startswith("```") and content.rstrip().endswith("\n```"):
        content = re.sub("```.*", "", content.rstrip().removesuffix("```"), count=1)
    if not content or content.isspace():
        raise InputError("The file is empty.")
    # macOS writes an accent as a character of its own, which would make two ids of one name.
    return text._replace(content=unicodedata.normalize("NFC", content))


def open_text(path: FilePath) -> io.TextIOWrapper:
    """Open a file of Unicode text that may be too large to hold."""
    stream = rereadable(path).open("rb")
    return io.TextIOWrapper(stream, _marked_encoding(stream.peek(4)) or "utf-8", errors="replace")


def read_bytes(source: FilePath) -> bytes:
    """All of a file or a kept pipe, unpacked if it is gzip."""
    path = rereadable(source)
    limits.check_byte_count(path.stat().st_size)
    data = path.read_bytes()
    if data.startswith(b"\x1f\x8b"):
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limits.MOST_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise InputError("This gzip file is damaged. Fetch or pack it again.") from None
    limits.check_byte_count(len(data))
    return data


def _marked_encoding(data: bytes) -> str | None:
    return next((encoding for marks, encoding in _MARKS if data.startswith(marks)), None)


def _unmarked_encoding(data: bytes) -> str | None:
    head = data[:4096].rstrip(b"\0")
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    # The branches that Windows' tree draws, in the code page of its console.
    if b"\xc0\xc4\xc4\xc4" in head or b"\xc3\xc4\xc4\xc4" in head:
        return "cp850"
    declared = _DECLARATION.match(data)
    # A declaration that could be read as ASCII is in no wider encoding, whatever it says.
    if declared and not declared[1].lower().startswith((b"utf", b"us-ascii", b"ascii")):
        return declared[1].decode()
    return None


def _decode(data: bytes, encoding: str | None) -> Text:
    encoding = _marked_encoding(data) or encoding or _unmarked_encoding(data)
    try:
        return Text(data.decode(encoding or "utf-8"))
    except UnicodeDecodeError as error:
        if encoding:
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(f"Line {line} is not valid {encoding}. {_WAY_ON}") from None
    except (LookupError, ValueError):
        raise InputError(f"There is no encoding {quoted(encoding)}. {_WAY_ON}") from None
    escaped = data.decode("utf-8", "surrogateescape")
    guessed = frozenset(_WESTERN[code] for code in map(ord, set(escaped)) if code in _WESTERN)
    return Text(escaped.translate(_WESTERN), guessed)
