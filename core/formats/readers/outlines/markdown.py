"""Markdown: headings under greater headings, and the items of nested lists under their heading."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ....errors import InputError
from ... import limits
from ...options import ReadOptions
from ...raw_graph import RawGraph
from ...text.other_texts import is_code, is_prose
from ...text.scanning import SAMPLE_LENGTH, first_lines, unescaped
from .items import Item, parents_by_depth, raw_graph_of

_HEADING = re.compile(r" {0,3}(#+)[ \t]+(\S.*)")
_UNDERLINE = re.compile(r" {0,3}(?:(=+)|-{2,})[ \t]*")
_ITEM = re.compile(r"([ \t\u00a0]*)((?:[-*+]|\d{1,9}[.)])[ \t]+)(?:\[([ xX])\][ \t]+)?(\S.*)")
_RULE = re.compile(r"[ \t]*([-*_])(?:[ \t]*\1){2,}[ \t]*")
_FENCE = re.compile(r"[ \t]*(```+|~~~+)[^`]*")
_HIDDEN = re.compile(r"\A---\n(?:[^\n]*\n){1,60}?---\n|<!--(?:(?!<!--).)*?-->", re.S)
_LINK = re.compile(r"!?\[([^\[\]]*)\](?:\(([^()\s]*(?:\([^()\s]*\))?[^()\s]*+)[^()]*+\)|\[[^\[\]]*\])")
# The first group is code or an escaped mark, which stays as it is.
_MARKUP = re.compile(
    r"`([^`]+)`|\\([^\w\s])|(?<![\w*])(\*{1,3}|_{1,3}|~~)(?=[^\s*_])(.{0,300}?[^\s\\])\3(?![\w*])"
)
_TAG = re.compile(r"</?(?:a|b|i|em|strong|code|span|img|sub|sup|kbd|u|mark)\b[^<>]*>")
_LIST = 10**6


class _Entry(NamedTuple):
    """A heading has its level as its depth, and a list's item `_LIST` more than its indent."""

    depth: int
    text: str
    done: bool | None = None


def recognizes(text: str) -> bool:
    """Tell headings and lists from a table or a program with comments that start with #."""
    others: list[str] = []
    entries = list(_entries("\n".join(first_lines(text)) + "\n", others))
    depths = {entry.depth for entry in entries}
    if len(entries) < 2:
        return False
    # Plain text has lists and underlined headings too, so paragraphs pass only under Markdown's own headings.
    lines = text[:SAMPLE_LENGTH].strip().split("\n")
    below = [following for line, following in pairwise(lines) if _HEADING.fullmatch(line)]
    is_article = lines[0].startswith("#") and len({depth for depth in depths if depth < _LIST}) > 1
    if is_article and 2 * below.count("") > len(below) and not is_code("\n".join(others)):
        return not others or is_prose("\n".join(others))
    has_headings = min(depths) < _LIST
    are_few = 5 * len(others) <= sum(entry.depth >= _LIST for entry in entries)
    return (len(depths) > 1 and are_few) if has_headings else not others


def read(text: str, options: ReadOptions) -> RawGraph:
    """Read the headings and lists. Paragraphs, tables and code are left out."""
    limits.check_signs_of_vertices(r"^[ \t]*[-*+#\d]", text)
    others: list[str] = []
    entries = list(_entries(text, others))
    if not entries:
        raise InputError("It has no headings and no lists. Give each vertex a line that starts with - or #.")
    parents = parents_by_depth(entry.depth for entry in entries)
    items = []
    for entry, parent in zip(entries, parents, strict=True):
        link = _LINK.search(entry.text)
        items.append(Item(_plain(entry.text), parent, {"link": link and link[2], "done": entry.done}))
    raw = raw_graph_of(items)
    if others:
        raw.notes.append(f"Lines that are no heading and start no item were left out: {len(others):,}.")
    return raw


def _entries(text: str, others: list[str]) -> Iterator[_Entry]:
    """The headings and items. Every other line that holds anything goes to `others`."""
    fence = ""
    # The line before, if it could be a heading that is underlined.
    above = ""
    # The indents of the open lists. One space more is too little to start another.
    indents: list[int] = []
    for line in _HIDDEN.sub("", text).split("\n"):
        before, above = above, ""
        if fence:
            fence = "" if line.strip().startswith(fence) else fence
        elif found := _FENCE.fullmatch(line):
            fence = found[1]
        elif before and (found := _UNDERLINE.fullmatch(line)):
            indents.clear()
            yield _Entry(1 if found[1] else 2, others.pop())
        elif found := _HEADING.fullmatch(line):
            indents.clear()
            yield _Entry(len(found[1]), re.sub(r" #+$| \{#[\w-]+\}$", "", found[2].rstrip()))
        elif _RULE.fullmatch(line) or not line.strip():
            continue
        elif found := _ITEM.fullmatch(line):
            indent = len(found[1].expandtabs(4))
            while indents and indent < indents[-1]:
                indents.pop()
            if not indents or indent > indents[-1] + 1:
                indents.append(indent)
            yield _Entry(_LIST + len(indents), found[4], found[3] != " " if found[3] else None)
        else:
            others.append(line)
            above = "" if line[0].isspace() or "|" in line else line


def _plain(text: str) -> str:
    """What is shown of a line, without its links' targets and its emphasis."""
    # A picture may stand inside a link.
    text = _LINK.sub(r"\1", _LINK.sub(r"\1", text)) if "]" in text else text
    text = _MARKUP.sub(lambda found: found[1] or found[2] or found[4].strip("`*"), _TAG.sub("", text))
    return unescaped(text).strip()
