"""Tables from values that have types of their own: those of a workbook, an array, JSON or a data frame."""

import datetime
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

from ..attributes import id_text
from .table import Table


def cell_text(value: Any) -> str:
    """A value as a CSV file would have it.

    >>> [cell_text(value) for value in (7.0, None, " a ", True, datetime.datetime(2020, 1, 2), ("a", "b"))]
    ['7', '', 'a', 'true', '2020-01-02', 'a/b']
    """
    if value is None:
        return ""
    if isinstance(value, str):
        text = value if value.isascii() else unicodedata.normalize("NFC", value).replace("\u00a0", " ")
        return id_text(text.strip().replace("_x000D_", "").replace("\r", ""))
    if isinstance(value, float):
        return id_text(float(value)) if value == value else ""
    if isinstance(value, list | tuple):
        return "/".join(cell_text(part) if isinstance(part, int) else id_text(str(part)) for part in value)
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    return id_text(value if isinstance(value, int) else str(value))


def table_of_rows(headings: Sequence[Any], rows: Iterable[Sequence[Any]]) -> Table:
    """A table with these `headings`, which may be none."""
    numbered = [(f"row {number}", list(map(cell_text, row))) for number, row in enumerate(rows, 1)]
    return Table.padded(list(map(cell_text, headings)), numbered)
