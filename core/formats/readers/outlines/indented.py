"""An outline: a line for each vertex, indented under its parent or numbered like 1.2.3."""

import re
from collections import Counter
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
# No outline indents a child by more columns than this.
_LONGEST_STEP = 8
# Comments, columns set apart by spaces, and markup.
_NO_NAME = re.compile(r"^(?:#(?!\w)|//|/\*|[%>$;=@\\<{}]|\.\w\w )|\S   +\S|[,;]$")
# Word pastes its bullets with a tab after them, and "o" is one of them.
_BULLET = re.compile(
    r"(?:[-*+•◦▪▫‣⁃·§–—●○■\uf0a7\uf0b7]|o(?=\t)|(?:\d{1,3}|[a-zA-Z]|[ivxIVX]{1,5})[.)])\s+(?=\S)"
)
_MARKS = re.compile(r"^(\*++|-++|\+++) *(?=\S)")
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
    opening = lines[0].text if lines else ""
    depths = [line.depth for line in lines]
    if len(set(depths)) < 2 or depths[0][0] > min(depths)[0] or opening.count("(") > opening.count(")"):
        return False
    is_table = (
        any("\t" in line.text for line in lines)
        or 2 * sum(bool(_CELLS.search(line.text[:200])) for line in lines) > len(lines)
        or any(_heads_a_table(lines[0].text.split(mark)) for mark in (",", ";", "|", None))
    )
    return not (is_table or is_log(text) or is_code(text) or is_wrapped(text)) and _is_regular(lines)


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
    for number, line in enumerate(_with_marks_as_indents(written), 1):
        text = line.strip()
        # Rules and YAML's marks hold no name.
        if text.strip("-=_.*~") or text == ".":
            bullet = _BULLET.match(text)
            margin = line[: len(line) - len(line.lstrip())]
            lines.append(_Line(number, margin, bool(bullet), text[bullet.end() :] if bullet else text))
    named = [line for line in lines if not line.text.startswith("# ")]
    # YAML starts with a key, and may have comments.
    return named if named and named[0].text.endswith(":") else lines


def _with_marks_as_indents(written: list[str]) -> list[str]:
    """Org mode, wikis and PlantUML repeat a mark once for each level."""
    lines = ["" if line.startswith(("@start", "@end")) else line for line in written]
    filled = [line for line in lines if line.strip()]
    if not all(map(_MARKS.match, filled[1:])) or not any(line[:2] in ("**", "--", "++") for line in filled):
        return written
    return [_MARKS.sub(lambda marks: " " * len(marks[1]) + "- ", line) for line in lines]


def _is_key(line: _Line, lines: list[_Line]) -> bool:
    """In YAML a leaf may end in a colon too."""
    return line.text.endswith(":") and lines[0].text.endswith(":")


def _heads_a_table(cells: list[str]) -> bool:
    return headings.name_a_tree(cells) and all(" " not in cell.strip() or len(cells) > 2 for cell in cells)


def _is_regular(lines: list[_Line]) -> bool:
    """Tell an outline from text in which some lines are indented: its steps are alike, and it holds names."""
    parents = parents_by_depth(line.depth for line in lines)
    steps = Counter(
        line.depth[0] - lines[up].depth[0] for line, up in zip(lines, parents, strict=True) if up >= 0
    )
    indented = steps.total()
    odd_steps = indented - sum(count for step, count in steps.most_common(2) if step <= _LONGEST_STEP)
    flaws = (
        odd_steps + len(_misaligned(lines, parents)) + sum(bool(_NO_NAME.search(line.text)) for line in lines)
    )
    sentences = sum(line.text.count(" ") > 7 and not line.has_bullet for line in lines)
    if 2 * indented < len(lines) and (10 * sentences > len(lines) or 5 * indented < len(lines)):
        return False
    return flaws <= (len(lines) + 4) // 10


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
