"""Rows and columns, from delimited text or from JSON records, and what each column holds."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

from ...errors import InputError
from .. import limits
from ..attributes import Point, as_length
from ..messages import quoted
from ..text.numerals import Number, parse_number

# How spreadsheets, R, pandas and databases write that a cell has no value.
NULLS = frozenset(["", "-", "na", "n/a", "#n/a", "null", "none", "nil", "<na>", "\\n"])
_GROUP_MARKS = re.compile(r"(?<=\d)[ '’\u00a0\u202f](?=\d{3}(?!\d))")
_GROUPED = {
    decimal: re.compile(rf"[-+−]?[1-9]\d{{0,2}}(?:[{other}]\d{{3}})+(?:[{decimal}]\d*)?")
    for decimal, other in ((".", ","), (",", "."))
}


@dataclass(kw_only=True)
class Table:
    """Cells as text, in rows of one length."""

    # Empty if there are none.
    headings: list[str]
    rows: list[list[str]]
    # Where each row is in the file, such as "line 7".
    places: list[str]
    # Files with semicolons come from where 1,234 is a little over one.
    prefers_decimal_comma: bool = False
    # Any sentence would pass for levels, if spaces set them apart.
    split_at_spaces: bool = False

    @staticmethod
    def padded(headings: list[str], rows: list[tuple[str, list[str]]]) -> "Table":
        """A table from each row's place and cells, with short rows filled out."""
        width = max([len(headings), *(len(cells) for _, cells in rows)])
        limits.check_cell_count(width * len(rows))
        return Table(
            headings=headings and headings + [""] * (width - len(headings)),
            rows=[cells + [""] * (width - len(cells)) for _, cells in rows],
            places=[place for place, _ in rows],
        )

    @property
    def width(self) -> int:
        """The number of columns."""
        return len(self.rows[0])

    def column(self, index: int | None) -> list[str]:
        """A column's cells; empty ones if there is no such column."""
        return [""] * len(self.rows) if index is None else [row[index] for row in self.rows]

    def column_name(self, index: int) -> str:
        """Name a column in a message."""
        return quoted(self.headings[index]) if self.headings and self.headings[index] else str(index + 1)

    def numbers(self, columns: Sequence[int | None]) -> list[list[Number | None]]:
        """Some columns as numbers, all with the same decimal mark. None stands for an empty cell."""
        cells = [self.column(index) for index in columns]
        filled = dict.fromkeys(cell for column in cells for cell in column if cell.lower() not in NULLS)
        with_comma = next((cell for cell in filled if "," in cell), None)
        marks = ".," if with_comma else "."
        readings = {mark: {cell: read_number(cell, mark) for cell in filled} for mark in marks}
        faults = {mark: [cell for cell in filled if readings[mark][cell] is None] for mark in marks}
        mark = min(marks, key=lambda mark: len(faults[mark]))
        if faults[mark]:
            raise self._cell_error(cells, faults[mark][0], "is no number, or not written like the others")
        if with_comma and not faults["."] and not faults[","]:
            if not self.prefers_decimal_comma:
                raise self._cell_error(cells, with_comma, "may have a decimal comma or a thousands separator")
            mark = ","
        return [[readings[mark].get(cell) for cell in column] for column in cells]

    def points(self, columns: Sequence[int | None]) -> list[Point | None]:
        """The position in each row, from the columns of x, y and z."""
        return [
            None if x is None or y is None else (x, y, z or 0)
            for x, y, z in zip(*self.numbers(columns), strict=True)
        ]

    def labels(self, columns: "Columns") -> list[str]:
        """The label in each row, which a person's names may make up between them."""
        labels, surnames = (self.column(columns.roles.get(role)) for role in ("label", "surname"))
        return [f"{label} {surname}".strip() for label, surname in zip(labels, surnames, strict=True)]

    def lengths(self, columns: "Columns") -> list[float]:
        """The branch length in each row, or NaN. A column that holds no number at all is ignored."""
        index = columns.roles.get("length")
        holds_any = any(is_numeric([cell]) for cell in self.column(index) if cell)
        return list(map(as_length, self.numbers([index if holds_any else None])[0]))

    def _cell_error(self, cells: list[list[str]], cell: str, fault: str) -> InputError:
        row = next(column.index(cell) for column in cells if cell in column)
        return InputError(f"{self.places[row].capitalize()}: {quoted(cell)} {fault}. Write it like -1234.5.")


@dataclass(kw_only=True)
class Columns:
    """The column of each role. A tree is in id and parent, source and target, path, or levels."""

    roles: dict[str, int] = field(default_factory=dict)
    levels: list[int] = field(default_factory=list)

    def point(self, prefix: str = "") -> list[int | None]:
        """The columns of x, y and z."""
        return [self.roles.get(prefix + axis) for axis in "xyz"]

    @property
    def hold_tree(self) -> bool:
        """Whether these columns are enough to make a tree."""
        needs = ({"id", "parent"}, {"source", "target"}, {"path"})
        return bool(self.levels) or any(roles <= self.roles.keys() for roles in needs)


def read_number(cell: str, decimal_mark: str) -> Number | None:
    """The number in a cell, whose thousands may be set apart.

    >>> read_number("1.234,5", ","), read_number("1,234", "."), read_number("1,5", ".")
    (1234.5, 1234, None)
    """
    cell = _GROUP_MARKS.sub("", cell)
    other = "," if decimal_mark == "." else "."
    if other in cell:
        if not _GROUPED[decimal_mark].fullmatch(cell):
            return None
        cell = cell.replace(other, "")
    return parse_number(cell.replace(",", "."))


def is_numeric(cells: Sequence[str]) -> bool:
    """Tell whether the first thousand of `cells` that hold anything hold numbers, and some do."""
    filled = list(islice((cell for cell in cells if cell.lower() not in NULLS), 1000))
    bare = (unicodedata.normalize("NFKC", cell).strip("%$€£ ") for cell in filled)
    return bool(filled) and all(
        read_number(cell, ".") is not None or read_number(cell, ",") is not None for cell in bare
    )
