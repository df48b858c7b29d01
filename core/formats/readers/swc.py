"""SWC, for traced neurons: a line of id, type, x, y, z, radius and parent for each point."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice

from ...errors import InputError
from ...tree import DEPTH
from .. import limits
from ..fields import plain_value
from ..options import ReadOptions
from ..raw_graph import RawGraph
from ..tables.links import read_parents
from ..tables.table import Columns, Table
from ..text.numerals import parse_number

_COLUMNS = Columns(roles={"id": 0, "x": 2, "y": 3, "z": 4, "parent": 6})
_HEADINGS = ("id", "type", "x", "y", "z", "radius", "parent")
_WHOLE = (0, 1, 6)
_STRUCTURES = {0: "undefined", 1: "soma", 2: "axon", 3: "basal dendrite", 4: "apical dendrite", 7: "glia"}
# numpy.savetxt writes 12 as 1.2e+01.
_INTEGER = re.compile(r"[-+]?(?:[0-9]{1,18}(?:[.,]0*)?|[0-9](?:\.[0-9]{0,30})?[eE]\+?[01]?[0-9])")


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
            for index in _WHOLE:
                cells[index] = str(int(Decimal(cells[index].replace(",", "."))))
            table.rows.append(cells[:7])
            table.places.append(f"line {line}")
        # Above the first point, words are a title or a header.
        elif table.rows or _INTEGER.fullmatch(cells[0]):
            raise InputError(f"Line {line} should hold seven numbers: id, type, x, y, z, radius and parent.")
    if not table.rows:
        raise InputError("It has no points. Each needs a line of id, type, x, y, z, radius and parent.")
    table.headings = list(_HEADINGS)
    raw = read_parents(table, _COLUMNS)
    raw.hide_bare_ids(raw.labels)
    raw.data[DEPTH] = {vertex: plain_value(point[2]) for vertex, point in raw.positions.items()}
    raw.data["structure"] = {
        vertex: _STRUCTURES.get(kind) for vertex, kind in raw.data.get("type", {}).items()
    }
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
        and all(_INTEGER.fullmatch(cells[index]) for index in _WHOLE)
        and all(float(cells[index].replace(",", ".")).is_integer() for index in _WHOLE)
        and all(parse_number(cell.replace(",", ".")) is not None for cell in cells[2:5])
    )
