"""CSV, TSV and lists set apart by spaces: the delimiter, the header, and what stands above it."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ..errors import InputError
from . import headings, limits
from .options import ReadOptions
from .sketch import Sketch
from .table import Table, is_numeric
from .table_paths import separator_of
from .table_reading import read_table
from .wording import quoted

_DELIMITERS = ("\t", ";", ",", "|")
_NO_DELIMITER = "\0"
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.I)
_SAMPLE_ROWS = 200
_MOST_TITLE_ROWS = 30
# Spaces of every kind, and the marks that copying from a web page leaves behind.
_PADDING = " \t\n\u00a0\u2007\u2009\u202f\u3000\u200b\u200e\u200f\ufeff"


class _Row(NamedTuple):
    line: int
    cells: list[str]


def recognises(text: str) -> bool:
    """Tell whether `text` has a tree's headings, or else rows of equal length."""
    samples = _samples(text)
    if any(_header_row(rows, None) is not None for rows in samples.values()):
        return True
    split = [[row for row in rows if not _is_comment(row)] for rows in samples.values()]
    return any(
        len(rows) > 1 and _evenness(rows) == 1 and not rows[0].cells[0].startswith(tuple("([{<"))
        for rows in split
    )


def read(text: str, options: ReadOptions) -> Sketch:
    """Read the tree in a delimited text."""
    hint = _EXCEL_HINT.match(text)
    if hint:
        text = text[hint.end() - 1 :]
    delimiter = hint[1] if hint else _delimiter(text, options.columns)
    rows = list(islice(_rows(text, delimiter, strict=True), 2 * limits.MOST_VERTICES + _MOST_TITLE_ROWS))
    limits.check_vertex_count(len(rows) // 2)
    guesses = []
    header = _header_row(rows[:_SAMPLE_ROWS], options.columns)
    if header is None:
        titles = _count_titles(rows[:_SAMPLE_ROWS])
        guesses += [f"Line {row.line} was taken for a title." for row in rows[:titles]]
        rows = rows[titles:]
        if _has_unknown_header(rows):
            header = 0
            guesses.append(f"Line {rows[0].line} was taken for the header.")
    names = [] if header is None else rows[header].cells
    # A "#" may start a comment or an id, and exports that were joined repeat their header.
    body = [row for row in rows[0 if header is None else header + 1 :] if row.cells != names]
    sketch = read_table(_table(names, [row for row in body if not _is_comment(row)], delimiter), options)
    sketch.guesses[:0] = guesses
    return sketch


def _rows(text: str, delimiter: str, *, strict: bool = False) -> Iterator[_Row]:
    """The rows that hold anything, without the empty cells at their ends."""
    lines: Iterator[str] = io.StringIO(text, newline="\n")
    if delimiter != " ":
        # People align columns with spaces after the quotes.
        after_quote = re.compile(f'" +(?={re.escape(delimiter)}|$)')
        lines = (after_quote.sub('"', line) if '" ' in line else line for line in lines)
    else:
        lines = (line.replace("\t", " ").lstrip(" ") for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)
    line = 1
    try:
        for written in reader:
            cells = [cell.strip(_PADDING) for cell in written]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield _Row(line, cells)
            line = reader.line_num + 1
    except csv.Error:
        if strict:
            raise InputError(
                f'Line {line}: a quoted cell does not end where it should. Close it, and double each " in it.'
            ) from None


def _samples(text: str) -> dict[str, list[_Row]]:
    head = text[: 2**18]
    return {mark: list(islice(_rows(head, mark), _SAMPLE_ROWS)) for mark in _DELIMITERS if mark in head}


def _evenness(rows: list[_Row]) -> float:
    """The share of rows that a delimiter splits."""
    counted = [row for row in rows if not _is_comment(row)]
    return sum(len(row.cells) > 1 for row in counted) / max(1, len(counted))


def _delimiter(text: str, choice: str | None) -> str:
    samples = _samples(text)
    for mark, rows in samples.items():
        header = _header_row(rows, choice)
        if header is not None and len(rows[header].cells) > 1:
            return mark
    lines = list(islice(_rows(text[: 2**18], _NO_DELIMITER), _SAMPLE_ROWS))
    if (
        _header_row(lines, choice) is not None
        and len(lines) > 1
        and headings.matching(headings.PATH, lines[0].cells)
    ):
        return _NO_DELIMITER
    for mark, rows in samples.items():
        # A root may stand alone in its row, and so may a title.
        if _evenness(rows[_count_titles(rows) :]) >= 0.5:
            return mark
    whole = [row.cells[0] for row in lines]
    separator = separator_of(whole)
    if separator in ("/", "\\", ">") and len({line.partition(separator)[0].strip() for line in whole}) == 1:
        return _NO_DELIMITER
    spaced = list(islice(_rows(text[: 2**18], " "), _SAMPLE_ROWS))
    return " " if _evenness(spaced) > 0.5 else next(iter(samples), _NO_DELIMITER)


def _is_comment(row: _Row) -> bool:
    first = row.cells[0]
    return first.startswith(("# ", "% ", "// ", "##")) or (len(row.cells) == 1 and first in ("#", "%"))


def _header_row(rows: list[_Row], choice: str | None) -> int | None:
    """The row that has the user's columns, else the headings of a tree, else some heading above its data."""
    wanted = {column.casefold() for _, column in headings.parse_choice(choice)} if choice else set()
    wanted = {column for column in wanted if not column.isdecimal()}
    top = rows[:_MOST_TITLE_ROWS]
    for index, row in enumerate(top):
        if wanted and wanted <= {cell.casefold() for cell in row.cells}:
            return index
    for index, row in enumerate(top):
        if headings.name_a_tree(row.cells) and not _recurs(row, rows[:index]):
            return index
    for index, row in enumerate(top):
        known = [headings.is_heading(cell) for cell in row.cells if cell]
        alone = len(row.cells) == 1 and any(len(other.cells) > 1 for other in rows[index:])
        if any(known) and not alone and not is_numeric(row.cells[:1]) and not _recurs(row, rows[index + 1 :]):
            return None if _recurs(row, rows[:index]) else index
        if len(row.cells) > 1 and not _is_comment(row):
            break
    return None


def _recurs(row: _Row, others: list[_Row]) -> bool:
    cells = set(row.cells) - {""}
    return any(not cells.isdisjoint(other.cells) for other in others if other.cells != row.cells)


def _count_titles(rows: list[_Row]) -> int:
    """How many rows at the top hold one cell that has no part in the rest."""
    for index, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        text = row.cells[0]
        unused = not any(cell.startswith(text) for other in rows[index + 1 :] for cell in other.cells)
        wordy = len(row.cells) == 1 and " " in text and not separator_of([text.replace(":", "")])
        if not (_is_comment(row) or (wordy and unused and index + 1 < len(rows))):
            return index
    return 0


def _has_unknown_header(rows: list[_Row]) -> bool:
    """Tell whether the first row stands apart from the others, as headings do in any language."""
    if len(rows) < 3 or _recurs(rows[0], rows[1:]) or any(is_numeric([cell]) for cell in rows[0].cells):
        return False
    first, rest = rows[0].cells, [row.cells for row in rows[1:]]
    if any(is_numeric([cells[index] for cells in rest if index < len(cells)]) for index in range(len(first))):
        return True
    repeats = Counter(cell for cells in rest for cell in cells[:2] if cell).most_common(1)
    return bool(repeats) and repeats[0][1] > 1 and len(first) > 1 and (len(first) > 2 or len(rest) > 3)


def _table(names: list[str], rows: list[_Row], delimiter: str) -> Table:
    for row in rows:
        if names and len(row.cells) > len(names):
            raise InputError(
                f"Line {row.line} has {len(row.cells)} cells, and the header has {len(names)}. "
                f"Put each cell that holds {quoted(delimiter)} in double quotes, or head every column."
            )
    table = Table.padded(names, [(f"line {row.line}", row.cells) for row in rows])
    table.prefers_decimal_comma = delimiter == ";"
    table.split_at_spaces = delimiter == " "
    return table
