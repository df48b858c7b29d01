"""Excel workbooks. Each sheet is read as a table, with the values that its formulas last had."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from ...errors import InputError
from .. import limits
from ..messages import quoted, remarking, some_of
from ..options import ReadOptions
from ..raw_graph import Listed, RawGraph
from ..tables.cells import cell_text
from ..tables.header_rows import MOST_TITLE_ROWS, Row, table_of
from ..tables.reading import read_table
from ..tables.rules import NoHierarchyError, find_columns

# A DOCTYPE stands before the first element, so within this many bytes of any sound part.
_PROLOG_BYTES = 2**16


def recognizes(data: bytes) -> bool:
    """Tell whether `data` is a ZIP archive with a workbook in it."""
    return data.startswith(b"PK\x03\x04") and b"xl/workbook.xml" in data


def read(data: bytes, options: ReadOptions) -> list[Listed]:
    """List the chosen sheet, or else the sheets that hold a tree: those that say so, if any do."""
    sheets = sheet_rows(data, options.sheet)
    sure: list[Listed] = []
    guessed: list[Listed] = []
    faulty: list[Listed] = []
    for name, rows in sheets.items():
        listed = Listed(name, partial(_read_sheet, name, rows, options), "sheet")
        try:
            table = table_of(rows, options.columns)[0]
            if table.rows:
                (guessed if find_columns(table, options)[1] else sure).append(listed)
        except NoHierarchyError:
            continue
        except InputError:
            faulty.append(listed)
    if len(sheets) > 1 and not (sure or guessed or faulty):
        raise InputError(
            f"No tree was found: none of its sheets has a hierarchy: {some_of(list(map(quoted, sheets)))}. "
            "Pick one with --sheet, and say what its columns hold with --columns."
        )
    first = next(iter(sheets))
    return (
        sure + guessed
        or faulty
        or [Listed(first, partial(_read_sheet, first, sheets[first], options), "sheet")]
    )


def sheet_rows(data: bytes, wanted: int | str | None) -> dict[str, list[Row]]:
    """The rows of the sheet that is `wanted`, or else of each visible sheet that has any, by its name."""
    # It takes a tenth of a second to load, which no other format should pay.
    try:
        import openpyxl
    except ImportError:
        raise InputError(
            "Workbooks need the package openpyxl. Install it, or save the sheet as CSV."
        ) from None

    with _as_input_errors():
        _check_archive(data)
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        sheets = book.worksheets
        if wanted not in (None, ""):
            sheets = [sheets[_place_of(str(wanted), [sheet.title for sheet in sheets])]]
        shown = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
        found = {sheet.title: rows for sheet in shown if (rows := _rows(sheet))}
    if not found:
        raise InputError("The sheet is empty." if len(sheets) == 1 else "All of its sheets are empty.")
    return found


def _read_sheet(name: str, rows: list[Row], options: ReadOptions) -> RawGraph:
    with remarking([f"This is in the sheet {quoted(name)}."]):
        table, guesses = table_of(rows, options.columns)
        raw = read_table(table, options)
    raw.guesses[:0] = guesses
    return raw


@contextmanager
def _as_input_errors() -> Iterator[None]:
    """openpyxl warns of features that no table needs, and fails on damage with errors of any class."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except Exception:
        raise InputError(
            "This workbook is damaged, or is none. Save it again as .xlsx, or the sheet as CSV."
        ) from None


def _check_archive(data: bytes) -> None:
    """A part never unpacks to more than its stated size, so that sizes can be checked beforehand."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = [part for part in archive.infolist() if not part.filename.startswith("xl/media/")]
        limits.check_byte_count(sum(part.file_size for part in archive.infolist()))
        for part in parts:
            with archive.open(part) as stream:
                if b"<!ENTITY" in stream.read(_PROLOG_BYTES).replace(b"\0", b""):
                    raise InputError(
                        "Its XML defines entities, which are never expanded. Save it again as .xlsx."
                    )


def _place_of(wanted: str, names: list[str]) -> int:
    folded = [name.strip().casefold() for name in names]
    if wanted.strip().casefold() in folded:
        return folded.index(wanted.strip().casefold())
    if wanted in map(str, range(1, len(names) + 1)):
        return int(wanted) - 1
    raise InputError(
        f"It has no sheet {quoted(wanted)}. Give --sheet one of {some_of(list(map(quoted, names)), 12)}."
    )


def _rows(sheet: Any) -> list[Row]:
    # Some programs state a wrong size, which would cut the table short.
    sheet.reset_dimensions()
    rows = []
    cell_count = 0
    aligned: dict[int, int] = {}
    for number, written in enumerate(sheet.iter_rows(), 1):
        cell_count += len(written) or 1
        limits.check_cell_count(cell_count)
        cells = [cell_text(cell.value) for cell in written]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            indents = ((index, _indent(written[index], aligned)) for index, cell in enumerate(cells) if cell)
            rows.append(Row(number, cells, len(cells), tuple(pair for pair in indents if pair[1])))
            limits.check_vertex_count(len(rows) - MOST_TITLE_ROWS)
    # A table need not start in the first column.
    margin = min((next(index for index, cell in enumerate(row.cells) if cell) for row in rows), default=0)
    return [
        Row(
            line, cells[margin:], width - margin, tuple((index - margin, indent) for index, indent in indents)
        )
        for line, cells, width, indents in rows
    ]


def _indent(cell: Any, aligned: dict[int, int]) -> int:
    """The spaces before a cell's text, and two for each step of its style, which `aligned` remembers."""
    if not isinstance(cell.value, str):
        return 0
    style = id(cell.style_array)
    if style not in aligned:
        aligned[style] = 2 * int(cell.alignment.indent)
    return aligned[style] + len(cell.value) - len(cell.value.lstrip())
