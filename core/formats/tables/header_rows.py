"""The rows of a delimited text that are not its data: titles, comments, the header and a total."""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from ...errors import InputError
from . import headings
from .paths import have_one_root, name_files, separator_of
from .table import Table, is_numeric

SAMPLE_ROWS = 200
MOST_TITLE_ROWS = 30
# QIIME 2 may declare the columns' types in a second header.
_QIIME_TYPES = "#q2:types"


class Row(NamedTuple):
    """A row that holds anything, without the empty cells at its end."""

    line: int
    cells: list[str]
    # How many cells it had with them.
    width: int
    # The column and the indent of each cell that has one.
    indents: tuple[tuple[int, int], ...] = ()

    @property
    def looks_like_comment(self) -> bool:
        """Whether it starts as a comment does. So may a name, such as "% of sales"."""
        return f"{self.cells[0]} ".startswith(("# ", "% ", "// ", "##"))


def table_of(rows: list[Row], choice: str | None, *, delimiter: str = "") -> tuple[Table, list[str]]:
    """The table in the `rows` of a sheet, or of a text split at `delimiter`, and notes on any guesses."""
    header, body, guesses = without_margins(rows, choice)
    names = header.cells if header else []
    if header and delimiter:
        # R heads every column but that of the rows' numbers.
        if all(row.width == header.width + 1 and row.cells[0].strip("[],").isdecimal() for row in body):
            names = ["", *names] if body and body[0].cells[0].strip("[],") == "1" else names
        for row in body:
            if len(row.cells) > max(len(names), header.width):
                raise InputError(
                    f"Line {row.line} has {len(row.cells)} cells, and the header has {len(names)}. "
                    f"Put each cell that holds {delimiter!r} in double quotes, or head every column."
                )
    unit = "line" if delimiter else "row"
    table = Table.padded(names, [(f"{unit} {row.line}", row.cells) for row in body])
    for number, row in enumerate(body):
        for index, indent in row.indents:
            if index not in table.indents:
                table.indents[index] = [0] * len(body)
            table.indents[index][number] = indent
    table.prefers_decimal_comma = delimiter == ";"
    table.split_at_spaces = delimiter == " "
    return table, [guess.replace("Line", unit.capitalize(), 1) for guess in guesses]


def table_under_first_row(rows: list[Row]) -> Table:
    """A table of data, whose header is its first row of several cells."""
    rows = [row for row in rows if len(row.cells) > 1 or not row.looks_like_comment]
    start = next((index for index, row in enumerate(rows) if len(row.cells) > 1), 0)
    body = [row for row in rows[start + 1 :] if row.cells[0] != _QIIME_TYPES]
    names = rows[start].cells if rows else []
    # R heads every column but that of the rows' names.
    names = (
        ["", *names]
        if body and all(row.width == rows[start].width + 1 == len(row.cells) for row in body)
        else names
    )
    return Table.padded(names, [(f"line {row.line}", row.cells) for row in body])


def without_margins(rows: list[Row], choice: str | None) -> tuple[Row | None, list[Row], list[str]]:
    """The header, the rows of data, and notes on what was guessed. `choice` is the user's --columns."""
    guesses = []
    rows = [row for row in rows if not _is_rule(row)]
    if is_staircase(rows):
        return None, rows, []
    header = header_row(rows[:SAMPLE_ROWS], choice)
    if header is None:
        titles = count_titles(rows[:SAMPLE_ROWS])
        guesses += [
            f"Line {row.line} was taken for a title." for row in rows[:titles] if not row.looks_like_comment
        ]
        rows = rows[titles:]
        if _has_unknown_header(rows):
            header = 0
            guesses.append(f"Line {rows[0].line} was taken for the header.")
    names = [] if header is None else rows[header].cells
    # Exports that were joined repeat their header.
    body = [
        row
        for row in rows[0 if header is None else header + 1 :]
        if row.cells != names
        and not (len(row.cells) == 1 and row.looks_like_comment)
        and row.cells[0] != _QIIME_TYPES
    ]
    if _ends_with_total(body):
        guesses.append(f"Line {body.pop().line} was taken for a total, and skipped.")
    return None if header is None else rows[header], body, guesses


def header_row(rows: list[Row], choice: str | None) -> int | None:
    """The row that has the user's columns, else the headings of a tree, else some heading above its data."""
    wanted = {column.casefold() for _, column in headings.parse_choice(choice)} if choice else set()
    wanted = {column for column in wanted if not column.isdecimal()}
    top = list(enumerate(rows[:MOST_TITLE_ROWS]))
    for index, row in top:
        if wanted and wanted <= {cell.casefold() for cell in row.cells}:
            return index
    for index, row in top:
        # "CEO,Manager,Employee" is data if the next row starts with CEO too.
        first = row.cells[0]
        repeated = first and any(
            other.cells[0] == first for other in rows[index + 1 :] if other.cells != row.cells
        )
        is_data = repeated and not headings.is_heading(first) and not headings.edge_columns(row.cells)
        if headings.name_a_tree(row.cells) and not is_data and not _recurs(row, rows[:index]):
            return index
    widest = max((len(row.cells) for row in rows), default=0)
    candidates = [(index, row) for index, row in top if len(row.cells) > 1 or widest == 1]
    over_paths = [(index, row) for index, row in candidates if headings.matching(headings.PATH, row.cells)]
    uncommented = [(index, row) for index, row in candidates if not row.looks_like_comment]
    for index, row in over_paths + uncommented[: 1 if widest > 1 else 5]:
        has_heading = any(map(headings.is_heading, row.cells))
        if has_heading and not is_numeric(row.cells[:1]) and not _recurs(row, rows):
            return index
    return None


def count_titles(rows: list[Row]) -> int:
    """How many rows at the top are comments, or hold some words that have no part in the rest."""
    for index, row in enumerate(rows[:-1][:MOST_TITLE_ROWS]):
        text = row.cells[0]
        unused = not any(cell.startswith(text) for other in rows[index + 1 :] for cell in other.cells)
        wordy = (
            len(row.cells) == 1
            and " " in text
            and not separator_of([re.sub("(?<!:):(?!:)", "", text).rstrip(".")])
        )
        # In an outline, the root stands alone above indented rows.
        narrow = len(row.cells) == 1 and all(
            other.cells[0] and other.cells[1:] for other in rows[index + 1 :]
        )
        is_root = len(row.cells) == 1 and rows[index + 1].cells[0] == "" and is_staircase(rows[index:])
        is_title = unused and not is_root and (wordy or (narrow and not separator_of([text])))
        if not (is_title or (row.looks_like_comment and not _recurs(row, rows))):
            return index
    return min(max(len(rows) - 1, 0), MOST_TITLE_ROWS)


def is_staircase(rows: list[Row]) -> bool:
    """Tell whether each row has one cell, at most one column to the right of the one above."""
    widths = [len(row.cells) for row in rows]
    are_steps = all(width <= before + 1 for before, width in pairwise([0, *widths]))
    return are_steps and max(widths, default=0) > 1 and not any(any(row.cells[:-1]) for row in rows)


def _is_rule(row: Row) -> bool:
    """Markdown and databases draw a line under the header."""
    return "---" in row.cells[-1] and not "".join(row.cells).strip("-+:= ")


def _recurs(row: Row, others: list[Row]) -> bool:
    cells = set(row.cells) - {""}
    return any(not cells.isdisjoint(other.cells) for other in others if other.cells != row.cells)


def _has_unknown_header(rows: list[Row]) -> bool:
    """Tell whether the first row stands apart from the others, as headings do in any language."""
    if len(rows) < 3 or _recurs(rows[0], rows[1:]) or any(is_numeric([cell]) for cell in rows[0].cells):
        return False
    first, rest = rows[0].cells, [row.cells for row in rows[1:SAMPLE_ROWS]]
    if any(is_numeric([cells[index] for cells in rest if index < len(cells)]) for index in range(len(first))):
        return True
    is_grouping = len(headings.matching(headings.GROUPING, first)) == len(first)
    if len(first) == 1:
        paths = [cells[0] for cells in rest]
        is_apart = not separator_of(first) and not any(path.startswith(first[0]) for path in paths)
        return is_apart and (
            is_grouping or (have_one_root(paths) and not (separator_of(paths) in "/\\" and name_files(paths)))
        )
    columns = ([cells[index] for cells in rest if index < len(cells)] for index in range(len(first)))
    heads_paths = any(
        not separator_of([name])
        and all(separator_of([cell]) and not cell.startswith(name) for cell in cells)
        and have_one_root(cells)
        for name, cells in zip(first, columns, strict=True)
    )
    if is_grouping or heads_paths:
        return True
    repeats = Counter(cell for cells in rest for cell in {*cells[:2], cells[-1]} if cell).most_common(1)
    is_path = bool(separator_of(first[:1])) and first[0].split(separator_of(first[:1]))[0] in rest[0][0]
    return bool(repeats) and repeats[0][1] > 1 and not is_path and (len(first) > 2 or len(rest) > 3)


def _ends_with_total(rows: list[Row]) -> bool:
    if len(rows) < 3:
        return False
    word, *sums = rows[-1].cells
    return (
        word.lower().rstrip(":") in ("total", "totals", "grand total", "sum")
        and is_numeric(sums)
        and not any(cell.startswith(word) for row in rows[:-1] for cell in row.cells)
        # In a table of ids and parents alone, the number is the parent of a vertex called Total.
        and (len(sums) > 1 or not any(sums[0] == row.cells[0] for row in rows))
    )
