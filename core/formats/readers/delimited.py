"""CSV, TSV and lists set apart by spaces."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from ...errors import InputError
from .. import limits
from ..options import ReadOptions
from ..raw_graph import RawGraph
from ..tables import headings
from ..tables.header_rows import (
    MOST_TITLE_ROWS,
    SAMPLE_ROWS,
    Row,
    count_titles,
    header_row,
    is_staircase,
    table_of,
    table_under_first_row,
)
from ..tables.reading import read_table
from ..tables.rules import not_a_table_error
from ..tables.table import Table, is_numeric
from ..text.other_texts import is_code, kind_of_text
from ..text.scanning import SAMPLE_LENGTH, first_lines
from .outlines.path_list import has_a_path_a_line

_DELIMITERS = ("\t", ";", ",", "|")
_NO_DELIMITER = "\0"
_ARROWS = ("->", "-->", "--", "=>", ">", "→")
_INDENT = re.compile(r'^"?([ \u00a0]+)[^\s"]', re.M)
_NUMBERED_PATH = re.compile(r"^(\d+) - ", re.M)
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
    table, guesses = parse_table(
        text, options.columns, trusted=bool(options.format or options.path_separator)
    )
    raw = read_table(table, options)
    raw.guesses[:0] = guesses
    return raw


def parse_table(text: str, choice: str | None = None, *, trusted: bool = False) -> tuple[Table, list[str]]:
    """The table in `text`, and notes on what was guessed. Unless `trusted`, it may be prose or a log."""
    text = _with_plain_cells(text)
    hint = _EXCEL_HINT.match(text)
    if hint:
        text = text[hint.end() - 1 :]
    delimiter = hint[1] if hint else _delimiter(text, choice)
    limits.check_signs_of_vertices(r"^[^\w\n]*\w", text, spare=MOST_TITLE_ROWS)
    sample = _sample(text, delimiter)
    is_headed = delimiter != " " and any(_heads_a_tree(row, choice) for row in sample[:MOST_TITLE_ROWS])
    is_headed |= bool(sample) and len(headings.level_columns(sample[0].cells)) > len(sample[0].cells) / 2
    kind = "" if trusted or choice or is_headed else _other_kind(text, sample, delimiter)
    if kind and (delimiter in (" ", _NO_DELIMITER) or len({row.width for row in sample}) > 2):
        raise not_a_table_error(kind)
    rows = list(_rows(text, delimiter, strict=True))
    if delimiter not in (" ", _NO_DELIMITER) and _INDENT.search(text):
        lines = text.split("\n")
        indents = (_INDENT.match(lines[row.line - 1]) for row in rows)
        rows = [
            row._replace(indents=((0, len(found[1])),)) if found else row
            for row, found in zip(rows, indents, strict=True)
        ]
    table, guesses = table_of(rows, choice, delimiter=delimiter)
    table.looks_like = kind
    return table, guesses


def headed_table(text: str) -> Table:
    """The table in `text`, which has a header and need hold no tree."""
    samples = _samples(text)
    delimiter = max(samples, key=lambda mark: _evenness(samples[mark]), default=" ")
    table = table_under_first_row(list(_rows(_EXCEL_HINT.sub("\n", text, count=1), delimiter, strict=True)))
    table.prefers_decimal_comma = delimiter == ";"
    return table


def _with_plain_cells(text: str) -> str:
    """Set apart the cells of a matrix as R prints it, and of "7 - Pets > Food", as shops list their goods."""
    lines = [line for line in first_lines(text) if not line.startswith("#")]
    if lines and lines[0].split()[0] == "[,1]":
        return re.sub(r"\[(\d+),\]", r"\1", re.sub(r"\[,(\d+)\]", r"V\1", text))
    if any(" > " in line for line in lines) and all(map(_NUMBERED_PATH.match, lines)):
        return _NUMBERED_PATH.sub(r"\1\t", text)
    return text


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
                yield Row(line, cells, len(cells) if delimiter == " " else len(written))
            line = reader.line_num + 1
    except csv.Error:
        if strict:
            raise InputError(
                f"Line {line}: a quoted cell does not end where it should, or a cell has over "
                f'{csv.field_size_limit():,} characters. Close each quote, and double any " inside one.'
            ) from None


def _sample(text: str, delimiter: str) -> list[Row]:
    return list(islice(_rows(text[:SAMPLE_LENGTH], delimiter), SAMPLE_ROWS))


def _samples(text: str) -> dict[str, list[Row]]:
    return {mark: _sample(text, mark) for mark in _DELIMITERS if mark in text[:SAMPLE_LENGTH]}


def _evenness(rows: list[Row]) -> float:
    """The share of rows that a delimiter splits."""
    counted = [row for row in rows if not row.looks_like_comment]
    return sum(len(row.cells) > 1 for row in counted) / max(1, len(counted))


def _holds_lineages(at_commas: list[Row], at_semicolons: list[Row]) -> bool:
    """Tell semicolons inside a column from those between columns, where a comma is a decimal mark."""
    if len(at_commas) < 3 or len({row.width for row in at_commas}) > 1 or at_commas[0].width < 2:
        return False
    is_headed = at_semicolons[0].width == 1 and ", " not in at_semicolons[0].cells[0]
    return is_headed or all(
        not row.cells[0][-1:].isdigit() and is_numeric(row.cells[1:]) for row in at_commas
    )


def _heads_a_tree(row: Row, choice: str | None) -> bool:
    """Tell whether a row has the user's columns, or the headings of a tree."""
    wanted = {column.casefold() for _, column in headings.parse_choice(choice)} if choice else set()
    has_wanted = len(wanted) > 1 and wanted <= {cell.casefold() for cell in row.cells}
    return has_wanted or headings.name_a_tree(row.cells) or bool(headings.matching(headings.PATH, row.cells))


def _delimiter(text: str, choice: str | None) -> str:
    """The mark that sets known headings apart, else one that splits most rows, else spaces or none."""
    samples = _samples(text)
    for mark, rows in samples.items():
        header = header_row(rows, choice)
        if header is not None and len(rows[header].cells) > 1:
            return mark
    lines = _sample(text, _NO_DELIMITER)
    header = header_row(lines, choice)
    if header is not None and headings.matching(headings.PATH, lines[header].cells):
        return _NO_DELIMITER
    if samples.keys() >= {";", ","} and "\t" not in samples and _holds_lineages(samples[","], samples[";"]):
        return ","
    is_list = has_a_path_a_line(
        [row.cells[0] for row in lines[count_titles(lines) :] if not row.looks_like_comment]
    )
    for mark, rows in samples.items():
        # A root may stand alone in its row, and so may a title. But names in a path may hold commas.
        evenness = _evenness(rows[count_titles(rows) :])
        if evenness >= 0.5 and not (is_list and mark == "," and _splits_names(rows)):
            return mark
    if is_list:
        return _NO_DELIMITER
    return " " if _evenness(_sample(text, " ")) > 0.5 else next(iter(samples), _NO_DELIMITER)


def _other_kind(text: str, sample: list[Row], delimiter: str) -> str:
    """What `text` is, if it seems to be no table."""
    if delimiter != "\t" and is_staircase(sample):
        return ""
    if kind := kind_of_text(text):
        return kind
    if len({row.width for row in sample}) > 2 and is_code(text):
        return "a program or its settings"
    return "text" if _is_ragged_text(sample, delimiter) else ""


def _is_ragged_text(rows: list[Row], delimiter: str) -> bool:
    """Tell lines that happen to hold a delimiter from rows, which are alike in length or in their start."""
    rows = [row for row in rows[count_titles(rows) :] if not row.looks_like_comment]
    if delimiter == _NO_DELIMITER or len(rows) < 4:
        return False
    usual = sum(
        count for _, count in Counter(row.width for row in rows).most_common(1 if delimiter == " " else 2)
    )
    is_even = 5 * (usual + 1) >= 4 * len(rows)
    start_alike = delimiter != " " and 2 * len({row.cells[0] for row in rows}) <= len(rows)
    # Most lines of a text hold no delimiter, or start with it.
    are_lines = 2 * sum(
        sum(map(bool, row.cells)) == 1 and row.cells[-1].count(" ") > 3 for row in rows
    ) > len(rows)
    return not (is_even or start_alike) or (are_lines and len({row.width for row in rows}) > 1)


def _splits_names(rows: list[Row]) -> bool:
    """Tell whether paths go on after a comma that only some rows have, as in "Smith, Jo/cv.pdf"."""
    rows = [row for row in rows if not row.cells[0].startswith("#")]
    return _evenness(rows) < 1 and any(
        re.search(r"[/\\>]|\.[a-z]+$", cell) for row in rows for cell in row.cells[1:]
    )
