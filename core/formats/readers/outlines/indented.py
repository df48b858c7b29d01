"""An outline: a line for each vertex, indented under its parent or numbered like 1.2.3."""

import re
from itertools import pairwise
from typing import NamedTuple

from ....errors import InputError
from ... import limits
from ...options import ReadOptions
from ...raw_graph import RawGraph
from ...tables import headings
from ...tables.reading import read_table
from ...tables.table import Table
from ...text.other_texts import is_code, is_log, is_wrapped
from ...text.scanning import first_lines
from .items import Item, parents_by_depth, paths_of, raw_graph_of

_TAB_WIDTH = 4
# Word pastes its bullets with a tab after them, and "o" is one of them.
_BULLET = re.compile(
    r"(?:[-*+•◦▪▫‣⁃·§–—●○■\uf0a7\uf0b7]|o(?=\t)|(?:\d{1,3}|[a-zA-Z]|[ivxIVX]{1,5})[.)])\s+(?=\S)"
)
_NUMBERED = re.compile(r"\s*(\d{1,9}(?:\.\d{1,9})*)[.)]?[ \u00a0]+([^\d\s][^\t]*)")
_CELLS = re.compile(r"\w\"?[,;|]\"?[^\s]|\w[,;]$| -[->]+ |^[-+\d.e]+(?:\s+[-+\d.e]+)+$")
_SETTING = re.compile(r"[\w\"' -]{1,60}:(?: +(.*))?")


class _Line(NamedTuple):
    number: int
    margin: str
    has_bullet: bool
    text: str

    @property
    def depth(self) -> tuple[int, bool]:
        """Bullets hang from a line without one, even if they are not indented."""
        return len(self.margin.expandtabs(_TAB_WIDTH)), self.has_bullet


def recognizes(text: str) -> bool:
    """Tell whether lines are indented or numbered, and are no rows of a table, no program, log or prose."""
    sample = first_lines(text)
    if _are_numbered(sample):
        return True
    lines = _lines(sample)
    depths = [line.depth for line in lines]
    if len(set(depths)) < 2 or depths[0][0] > min(depths)[0] or lines[0].text.startswith(("(", "{", "<")):
        return False
    is_table = (
        any("\t" in line.text for line in lines)
        or 2 * sum(bool(_CELLS.search(line.text[:200])) for line in lines) > len(lines)
        or any(_heads_a_table(lines[0].text.split(mark)) for mark in (",", ";", "|", None))
    )
    return not (is_table or is_log(text) or is_code(text) or is_wrapped(text) or _are_paragraphs(lines))


def read(text: str, options: ReadOptions) -> RawGraph:
    """Read an outline. Tabs alone make it a table of levels too, so that its ids are then paths."""
    limits.check_signs_of_vertices(r"^[^\w\n]*\w", text)
    if _are_numbered(first_lines(text)) and (table := _numbered_table(text)):
        return read_table(table, options)
    lines = _lines(text.split("\n"))
    if not options.format:
        _refuse_settings(lines)
    parents = parents_by_depth(line.depth for line in lines)
    holders = set(parents)
    items = [
        Item(line.text.removesuffix(":") if index in holders or _is_key(line, lines) else line.text, parent)
        for index, (line, parent) in enumerate(zip(lines, parents, strict=True))
    ]
    only_tabs = not any(line.has_bullet or line.margin.strip("\t") for line in lines)
    raw = raw_graph_of(items, paths_of(items) if only_tabs else None)
    raw.guesses += _misaligned(lines, parents)[:1]
    return raw


def _lines(written: list[str]) -> list[_Line]:
    lines = []
    for number, line in enumerate(written, 1):
        text = line.strip()
        # Rules and YAML's marks hold no name.
        if text.strip("-=_.*") or text == ".":
            bullet = _BULLET.match(text)
            margin = line[: len(line) - len(line.lstrip())]
            lines.append(_Line(number, margin, bool(bullet), text[bullet.end() :] if bullet else text))
    return lines


def _is_key(line: _Line, lines: list[_Line]) -> bool:
    """In YAML a leaf may end in a colon too."""
    return line.text.endswith(":") and lines[0].text.endswith(":")


def _heads_a_table(cells: list[str]) -> bool:
    return headings.name_a_tree(cells) and all(" " not in cell.strip() or len(cells) > 2 for cell in cells)


def _are_paragraphs(lines: list[_Line]) -> bool:
    """Tell sentences among which a few are indented from an outline of sentences."""
    sentences = sum(line.text[-1] in ".!?" and line.text.count(" ") > 5 for line in lines)
    at_margin = sum(line.depth == lines[0].depth for line in lines)
    return 2 * sentences > len(lines) and 2 * at_margin >= len(lines)


def _are_numbered(lines: list[str]) -> bool:
    """Tell whether all lines but a title start with outline numbers, and each has its parent's before it."""
    found = [_NUMBERED.fullmatch(line) for line in lines]
    numbers = [re.sub(r"(?:\.0)+$", "", match[1]) for match in found if match]
    inner = {number.rpartition(".")[0] for number in numbers} - {""}
    return all(found[1:]) and bool(inner) and inner <= set(numbers) and f"{min(inner)}.1" in numbers


def _numbered_table(text: str) -> Table | None:
    rows: list[tuple[str, list[str]]] = []
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    for number, line in lines:
        found = _NUMBERED.fullmatch(line)
        if found is None and rows:
            return None
        if found or not (headings.matching(headings.PATH, line.split()[:1]) or "0" in line[:1]):
            # A title takes the number 0, which is above all others.
            rows.append((f"line {number}", [found[1], found[2].strip()] if found else ["0", line.strip()]))
    return Table.padded(["WBS", "name"], rows)


def _refuse_settings(lines: list[_Line]) -> None:
    """YAML of names alone is an outline. With values, its keys are not the vertices."""
    values = [found[1] or "" if (found := _SETTING.fullmatch(line.text)) else None for line in lines]
    holds_more = [line.depth < following.depth for line, following in pairwise(lines)] + [False]
    is_outline = any(
        value and value[0] not in "|>&!" and deeper and not line.has_bullet
        for line, value, deeper in zip(lines, values, holds_more, strict=True)
    )
    if "" in values and 4 * sum(map(bool, values)) >= len(lines) and not is_outline:
        raise InputError(
            "This is YAML with keys and values. Convert it to JSON, for example with yq -o=json, "
            "or give --format outline to take each line for a vertex."
        )


def _misaligned(lines: list[_Line], parents: list[int]) -> list[str]:
    """Notes on lines that are not indented like their siblings."""
    first: dict[int, _Line] = {}
    return [
        f"Line {line.number} was taken for a sibling of line {first[parent].number}, whose indent differs."
        for line, parent in zip(lines, parents, strict=True)
        if first.setdefault(parent, line).depth[0] != line.depth[0]
    ]
