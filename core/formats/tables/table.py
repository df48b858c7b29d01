"""Rows and columns, from delimited text or from JSON records, and what each column holds."""

import math
import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice, pairwise
from typing import Any

from ...errors import InputError
from .. import limits
from ..attributes import Point, as_length, plain_key
from ..fields import flattened, typed
from ..messages import quoted, some_of
from ..options import ReadOptions
from ..raw_graph import RawGraph
from ..text.numerals import NULLS, Number, parse_number
from .headings import parse_choice, value_roles

# So many of a column's cells show what kind of values it holds.
_SAMPLE_CELLS = 1000
_DATE_OR_ADDRESS = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}(?![\d.])|\d\d?:\d\d|\w+://|[^@\s]+@\w")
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
    # "prose" or "a log", if the text that it came from looks like one.
    looks_like: str = ""
    # For each column in which any cell is indented, the indent in each row.
    indents: dict[int, list[int]] = field(default_factory=dict)
    # The values of each row with their own types, if the table came from JSON or from memory.
    records: list[Mapping[Any, Any]] | None = None
    _values: dict[int, dict[str, None]] = field(default_factory=dict)
    _is_text: dict[int, bool] = field(default_factory=dict)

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

    def add_column(self, heading: str, cells: list[str]) -> int:
        """Put a column at the end, and give its index."""
        self.headings = self.headings and [*self.headings, heading]
        for row, cell in zip(self.rows, cells, strict=True):
            row.append(cell)
        return self.width - 1

    def values(self, index: int) -> dict[str, None]:
        """A column's different cells, in order."""
        if index not in self._values:
            self._values[index] = dict.fromkeys(self.column(index))
        return self._values[index]

    def is_text(self, index: int) -> bool:
        """Tell whether a column holds anything but numbers."""
        if index not in self._is_text:
            self._is_text[index] = not is_numeric(self.values(index))
        return self._is_text[index]

    def holds_a_number(self, index: int) -> bool:
        """Tell whether any cell of a column is a number."""
        return any(is_numeric([cell]) for cell in self.values(index))

    def holds_fractions(self, index: int) -> bool:
        """Tell whether a column holds measurements: numbers, and not all of them whole."""
        sample = islice(self.values(index), _SAMPLE_CELLS)
        return not self.is_text(index) and any(re.search(r"\.\d*[1-9]\d*$", cell[-30:]) for cell in sample)

    def holds_dates_or_addresses(self, index: int) -> bool:
        """Tell whether a column holds mostly dates, times, URLs or e-mail addresses."""
        sample = list(islice(filter(None, self.values(index)), _SAMPLE_CELLS))
        return 2 * sum(bool(_DATE_OR_ADDRESS.match(cell[:100])) for cell in sample) > len(sample)

    def is_row_numbers(self, index: int) -> bool:
        """Tell whether a column only counts the rows, under no heading, as those of R and pandas do."""
        if not self.headings or not re.fullmatch(r"|unnamed0", plain_key(self.headings[index])):
            return False
        cells = self.column(index)
        if not all(cell.isascii() and cell.isdecimal() and len(cell) < 10 for cell in cells):
            return False
        # Rows may have been taken out.
        return all(int(before) < int(cell) for before, cell in pairwise(cells))

    def chosen(self, options: ReadOptions) -> "Columns":
        """The columns that the user picked, by heading or by number."""
        columns = Columns()
        numbers = [str(number) for number in range(1, self.width + 1)]
        for role, column in parse_choice(options.columns) if options.columns else ():
            for spelling, names in (
                (str.casefold, self.headings),
                (str, numbers),
                (plain_key, self.headings),
            ):
                if spelling(column) in (spelled := list(map(spelling, names))):
                    index = spelled.index(spelling(column))
                    break
            else:
                known = some_of([quoted(heading) for heading in self.headings] or numbers, 12)
                raise InputError(f"It has no column {quoted(column)}. Give --columns some of {known}.")
            if role == "level":
                columns.levels.append(index)
            else:
                columns.roles[role] = index
        return columns

    def choice_for(self, columns: "Columns") -> str:
        """The value of --columns that picks `columns`."""
        folded = [heading.casefold() for heading in self.headings]
        plain = {
            n: name
            for n, name in enumerate(self.headings)
            if folded.count(folded[n]) == 1 and "=" not in name
        }
        picks = [*columns.roles.items(), *(("level", index) for index in columns.levels)]
        return ",".join(f"{role}={plain.get(index) or index + 1}" for role, index in picks)

    def free_columns(self, options: ReadOptions) -> list[int]:
        """The columns that hold anything, and are known to be no position and no length."""
        roles = value_roles(self.headings) | self.chosen(options).roles
        taken = {index for role, index in roles.items() if role not in ("label", "surname", "id")}
        return [index for index in range(self.width) if index not in taken and any(self.values(index))]

    def fields(self, skipped: Collection[int]) -> dict[str, Sequence[Any]]:
        """The other columns by name, with numbers as numbers and None in the gaps."""
        fields: dict[str, Sequence[Any]] = {}
        for index in range(self.width):
            if index not in skipped and any(self.values(index)) and not self.is_row_numbers(index):
                name = self.headings[index] if self.headings else ""
                name = name if name and name not in fields else f"{name or 'column'} {index + 1}"
                cells = [cell or None for cell in self.column(index)]
                for mark in ",." if self.prefers_decimal_comma else ".,":
                    fields[name] = typed(cells, partial(read_number, decimal_mark=mark))
                    if fields[name] is not cells:
                        break
        return fields

    def keep_data(self, raw: RawGraph, columns: "Columns", owners: Sequence[Any]) -> None:
        """Keep the columns that have no role. `owners` has each row's vertex, or the two ends of its edge."""
        used = {*columns.levels, *columns.roles.values()}
        data: dict[str, dict[Any, Any]] = raw.edge_data if isinstance(owners[0], tuple) else raw.data
        if self.records is None:
            for name, values in self.fields(used).items():
                # Of several rows for one vertex, the first counts.
                pairs = zip(reversed(owners), reversed(values), strict=True)
                data[name] = {owner: value for owner, value in pairs if value is not None}
            return
        keys = {plain_key(self.headings[index]) for index in used}
        for owner, record in zip(owners, self.records, strict=True):
            for name, value in flattened(record, keys):
                data.setdefault(name, {}).setdefault(owner, value)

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
        if None in columns[:2]:
            return [None] * len(self.rows)
        return [
            None if x is None or y is None else (x, y, z or 0)
            for x, y, z in zip(*self.numbers(columns), strict=True)
        ]

    def lengths(self, columns: "Columns") -> list[float]:
        """The branch length in each row, or NaN. A column that holds no number at all is ignored."""
        index = columns.roles.get("length")
        if index is None or not self.holds_a_number(index):
            return [math.nan] * len(self.rows)
        return list(map(as_length, self.numbers([index])[0]))

    def _cell_error(self, cells: list[list[str]], cell: str, fault: str) -> InputError:
        row = next(column.index(cell) for column in cells if cell in column)
        return InputError(f"{self.places[row].capitalize()}: {quoted(cell)} {fault}. Write it like -1234.5.")


@dataclass(kw_only=True)
class Columns:
    """The column of each role. A tree is in id and parent, an edge's ends, path, depth, levels or merges."""

    roles: dict[str, int] = field(default_factory=dict)
    levels: list[int] = field(default_factory=list)
    merges: bool = False
    # Each row's label, which several columns may make up between them, and the column of job titles.
    labels: list[str] = field(default_factory=list)
    job: int | None = None
    # What the user should know about this choice.
    remarks: list[str] = field(default_factory=list)

    def point(self, prefix: str = "") -> list[int | None]:
        """The columns of x, y and z."""
        return [self.roles.get(prefix + axis) for axis in "xyz"]

    @property
    def hold_tree(self) -> bool:
        """Whether these columns are enough to make a tree."""
        needs = ({"id", "parent"}, {"source", "target"}, {"path"}, {"depth"})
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


def is_numeric(cells: Iterable[str]) -> bool:
    """Tell whether the first thousand of `cells` that hold anything hold numbers, and some do."""
    filled = list(islice((cell for cell in cells if cell.lower() not in NULLS), _SAMPLE_CELLS))
    bare = (unicodedata.normalize("NFKC", cell).strip("%$€£ ") for cell in filled)
    return bool(filled) and all(
        read_number(cell, ".") is not None or read_number(cell, ",") is not None for cell in bare
    )
