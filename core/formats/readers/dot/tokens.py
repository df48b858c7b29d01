"""The words and marks of Graphviz's DOT language, and the text that its labels show."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...messages import error_at, quoted
from ...text.scanning import unescaped

_KEYWORDS = frozenset(["strict", "graph", "digraph", "subgraph", "node", "edge"])
_TOKEN = re.compile(
    r'\s*(?:(?P<mark>->|--|[{}\[\]=;,:+])|"(?P<quoted>[^"\\]*(?:\\.[^"\\]*)*)"|(?P<html><)'
    r"|(?P<name>-?(?:\d+\.?\d*|\.\d+)[eE][-+]\d+|-[\d.]+|[\w.\x80-\U0010ffff]+)"
    r"|(?P<comment>//[^\n]*|#[^\n]*|/\*.*?\*/)|(?P<stray>.)|\Z)",
    re.S | re.A,
)
_ANGLE = re.compile("[<>]")
_ESCAPE = re.compile(r"\\(.)", re.S)
_RECORD_MARK = re.compile(r"(\\.)|<[^<>]*>|[{}|]", re.S)


class Token(NamedTuple):
    """`kind` is "id", "end", or the keyword or mark itself."""

    kind: str
    text: str
    offset: int


class HtmlText(str):
    """A value that was written in angle brackets."""


def tokens(text: str) -> Iterator[Token]:
    """The tokens of `text`, and then "end" forever."""
    offset = 0
    while (found := _TOKEN.match(text, offset)) and (kind := found.lastgroup):
        word, start, offset = found[kind], found.start(kind), found.end()
        if kind == "mark":
            yield Token(word, word, start)
        elif kind == "name":
            yield Token(word.lower() if word.lower() in _KEYWORDS else "id", word, start)
        elif kind == "quoted":
            yield Token("id", _ESCAPE.sub(_in_string, word) if "\\" in word else word, start)
        elif kind == "html":
            offset = _html_end(text, start)
            yield Token("id", HtmlText(text[start + 1 : offset - 1]), start)
        elif kind == "stray":
            raise error_at(text, start, f"{quoted(word)} is never closed, or belongs in double quotes.")
    while True:
        yield Token("end", "", len(text))


def shown_text(label: str, node: str, graph: str, *, record: bool) -> str:
    """What Graphviz would show for a node's label, without markup, ports or field borders."""
    if isinstance(label, HtmlText):
        label = re.sub(r"<(?:br|/tr)\b[^<>]*>", "\n", " ".join(label.split()), flags=re.I)
        label = re.sub(r"<[^<>]*>", "", re.sub(r"</td>", " ", label, flags=re.I)).replace("\\N", node)
    else:
        if record:
            label = _RECORD_MARK.sub(lambda mark: mark[1] or " ", label)
        meanings = {"N": node, "G": graph, "n": "\n", "l": "\n", "r": "\n"}
        label = _ESCAPE.sub(lambda escape: meanings.get(escape[1], escape[1]), label)
    lines = (" ".join(line.split()) for line in unescaped(label).split("\n"))
    return "\n".join(filter(None, lines))


def _in_string(escape: re.Match[str]) -> str:
    return {'"': '"', "\n": ""}.get(escape[1], escape[0])


def _html_end(text: str, start: int) -> int:
    depth = 0
    for angle in _ANGLE.finditer(text, start):
        depth += 1 if angle[0] == "<" else -1
        if depth == 0:
            return angle.end()
    raise error_at(text, start, "this '<' is never closed.")
