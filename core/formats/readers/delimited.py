"""CSV, TSV and lists set apart by spaces."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from ...errors import InputError
from .. import limits
from ..messages import quoted
from ..options import ReadOptions
from ..raw_graph import RawGraph
from ..tables import headings
from ..tables.header_rows import MOST_TITLE_ROWS, SAMPLE_ROWS, Row, count_titles, header_row, without_margins
from ..tables.paths import separator_of, top_of
from ..tables.reading import read_table
from ..tables.table import Table

_DELIMITERS = ("\t", ";", ",", "|")
_NO_DELIMITER = "\0"
_ARROWS = ("->", "-->", "--", "=>", ">", "→")
_SAMPLE_LENGTH = 2**18
_EXCEL_HINT = re.compile(r'"?sep=([^"\n])"?[,;\t]*\n', re.I)
# Spaces of every kind, and the marks that copying from a web page leaves behind.
_PADDING = " \t\n\u00a0\u2007\u2009\u202f\u3000\u200b\u200e\u200f\ufeff"


def recognizes(text: str) -> bool:
    """Tell whether `text` has a tree's headings, or else rows of equal length."""
    samples = _samples(text)
    if any(header_row(rows, None) is not None for rows in samples.values()):
        return True
    split = [[row for row in rows if not row.looks_like_comment] for rows in samples.values()]
    return any(
        len(rows) > 1 and _evenness(rows) == 1 and not rows[0].cells[0].startswith(tuple("([{<"))
        for rows in split
    )


def read(text: str, options: ReadOptions) -> RawGraph:
    """Read the tree in a delimited text."""
    hint = _EXCEL_HINT.match(text)
    if hint:
        text = text[hint.end() - 1 :]
    delimiter = hint[1] if hint else _delimiter(text, options.columns)
    limits.check_signs_of_vertices(r"^[^\w\n]*\w", text, spare=MOST_TITLE_ROWS)
    rows = list(_rows(text, delimiter, strict=True))
    names, body, guesses = without_margins(rows, options.columns)
    raw = read_table(_table(names, body, delimiter), options)
    raw.guesses[:0] = guesses
    return raw


def _rows(text: str, delimiter: str, *, strict: bool = False) -> Iterator[Row]:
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
            cells = [cell.strip(_PADDING).replace("\u00a0", " ") for cell in written]
            while cells and not cells[-1]:
                cells.pop()
            if delimiter == " " and cells[:1] in (["#"], ["%"], ["//"]):
                cells = [" ".join(cells)]
            if delimiter == " " and len(cells) == 3 and cells[1] in _ARROWS:
                del cells[1]
            if cells:
                yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error:
        if strict:
            raise InputError(
                f"Line {line}: a quoted cell does not end where it should, or a cell has over "
                f'{csv.field_size_limit():,} characters. Close each quote, and double any " inside one.'
            ) from None


def _sample(text: str, delimiter: str) -> list[Row]:
    return list(islice(_rows(text[:_SAMPLE_LENGTH], delimiter), SAMPLE_ROWS))


def _samples(text: str) -> dict[str, list[Row]]:
    return {mark: _sample(text, mark) for mark in _DELIMITERS if mark in text[:_SAMPLE_LENGTH]}


def _evenness(rows: list[Row]) -> float:
    """The share of rows that a delimiter splits."""
    counted = [row for row in rows if not row.looks_like_comment]
    return sum(len(row.cells) > 1 for row in counted) / max(1, len(counted))


def _delimiter(text: str, choice: str | None) -> str:
    samples = _samples(text)
    for mark, rows in samples.items():
        header = header_row(rows, choice)
        if header is not None and len(rows[header].cells) > 1:
            return mark
    lines = _sample(text, _NO_DELIMITER)
    header = header_row(lines, choice)
    if header is not None and headings.matching(headings.PATH, lines[header].cells):
        return _NO_DELIMITER
    for mark, rows in samples.items():
        # A root may stand alone in its row, and so may a title.
        if _evenness(rows[count_titles(rows) :]) >= 0.5:
            return mark
    if _are_paths([row.cells[0] for row in without_margins(lines, choice)[1]]):
        return _NO_DELIMITER
    return " " if _evenness(_sample(text, " ")) > 0.5 else next(iter(samples), _NO_DELIMITER)


def _are_paths(lines: list[str]) -> bool:
    """Tell whether each line is one path, though it may hold spaces."""
    separator = separator_of(lines)
    if not separator:
        return False
    tops = {top_of(line, separator) for line in lines}
    ends = {line.rpartition(separator)[2].strip() for line in lines if separator in line}
    # Lines such as "a -> b" and "b -> c" are edges.
    if len(tops) > 1 and (len(tops) == len(lines) or tops & ends):
        return False
    # In a list of edges, both ends are paths.
    return not all(separator in word for line in lines for word in line.split()[:2])


def _table(names: list[str], rows: list[Row], delimiter: str) -> Table:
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
