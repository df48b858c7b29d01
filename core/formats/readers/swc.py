"""SWC, for traced neurons: a line of id, type, x, y, z, radius and parent for each point."""

import re
from collections.abc import Iterator
from itertools import islice

from ...errors import InputError
from .. import limits
from ..options import ReadOptions
from ..raw_graph import RawGraph
from ..tables.links import read_parents
from ..tables.table import Columns, Table
from ..text.numerals import parse_number

_COLUMNS = Columns(roles={"id": 0, "x": 2, "y": 3, "z": 4, "parent": 6})
_INTEGER = re.compile(r"[-+]?[0-9]{1,18}(?:[.,]0*)?")


def recognizes(text: str) -> bool:
    """Tell whether the first lines that are no comments are points."""
    rows = [cells for _, cells in islice(_rows(text[: 2**18]), 3)]
    return bool(rows) and all(map(_is_point, rows))


def read(text: str, options: ReadOptions) -> RawGraph:
    """Read the neuron as seen along z."""
    limits.check_signs_of_vertices(r"^[ \t]*\d", text)
    table = Table(headings=[], rows=[], places=[], prefers_decimal_comma=True)
    for line, cells in _rows(text):
        if _is_point(cells):
            for role in ("id", "parent"):
                cells[_COLUMNS.roles[role]] = str(int(re.split("[.,]", cells[_COLUMNS.roles[role]])[0]))
            table.rows.append(cells[:7])
            table.places.append(f"line {line}")
        # Above the first point, words are a title or a header.
        elif table.rows or _INTEGER.fullmatch(cells[0]):
            raise InputError(f"Line {line} should hold seven numbers: id, type, x, y, z, radius and parent.")
    if not table.rows:
        raise InputError("It has no points. Each needs a line of id, type, x, y, z, radius and parent.")
    raw = read_parents(table, _COLUMNS)
    raw.integer_ids = True
    return raw


def _rows(text: str) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(text.split("\n"), 1):
        line = line.partition("#")[0]
        cells = line.replace(";", " ").split()
        if len(cells) < 7 or cells[0].endswith(","):
            cells = line.replace(",", " ").replace(";", " ").split()
        if cells:
            yield number, cells


def _is_point(cells: list[str]) -> bool:
    return (
        len(cells) >= 7
        and all(_INTEGER.fullmatch(cells[index]) for index in (0, 1, 6))
        and all(parse_number(cell.replace(",", ".")) is not None for cell in cells[2:5])
    )
