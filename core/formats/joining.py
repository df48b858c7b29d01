"""Adding the columns of a table to trees, as fields of the vertices that its rows name."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from ..errors import InputError
from ..tree import Graph, VertexData, folded
from .memory.arrays import is_frame, table_of_frame
from .messages import file_name, naming, quoted, some_of
from .readers import delimited, xlsx
from .readers.json.json_flat import table_of_records
from .readers.phylogeny import ncbi
from .tables import headings
from .tables.header_rows import table_under_first_row
from .tables.table import Table
from .text.decoding import decoded, read_bytes
from .text.json_stream import looks_like_json, parse_json
from .text.pipes import keeping_pipes

AnyTree = TypeVar("AnyTree", bound=Graph)
# Of a wide table, this many columns are searched for the vertices' names.
_SEARCHED = 64


class _Match(NamedTuple):
    """For each tree, each vertex's row or None; and the rows that some vertex has."""

    column: int
    rows: list[list[int | None]]
    used: set[int | None]


def join_data(
    trees: Sequence[AnyTree], source: Any, *, sheet: int | str | None = None
) -> tuple[list[AnyTree], str]:
    """`trees` with a table's columns among their fields, and a note on how many rows matched.

    `source` is the path of a CSV, .xlsx or JSON file, a pandas table, or a list of dicts. The column that
    names the most vertices, by id or by label, is the key. The table's values win over a tree's own.
    """
    if not isinstance(source, str | os.PathLike):
        table = table_of_frame(source) if is_frame(source) else table_of_records(source)
        return _joined(trees, [table], "The data")
    with naming(source), keeping_pipes():
        return _joined(trees, _tables(read_bytes(source), sheet), os.path.basename(file_name(source)))  # noqa: PTH119


def _tables(data: bytes, sheet: int | str | None) -> list[Table]:
    if xlsx.recognizes(data):
        return [table_under_first_row(rows) for rows in xlsx.sheet_rows(data, sheet).values()]
    text = decoded(data).content
    if looks_like_json(text):
        return [table_of_records(parse_json(text))]
    return [ncbi.names_table(text) if ncbi.recognizes(text) else delimited.headed_table(text)]


def _joined(trees: Sequence[AnyTree], tables: list[Table], name: str) -> tuple[list[AnyTree], str]:
    tables = [table for table in tables if table.rows and table.width > 1]
    if not tables:
        raise InputError(
            "It holds no data. Give a table with a header, a column of names, and one for each field."
        )
    table, match = max(
        ((table, _best_match(trees, table)) for table in tables), key=lambda pair: len(pair[1].used)
    )
    if not match.used:
        names = [quoted(caption) for caption in map(trees[0].caption, range(len(trees[0]))) if caption]
        raise InputError(
            f"No row names a vertex. Its first holds {some_of(list(map(quoted, table.rows[0])), 3)}, "
            "and the tree "
            f"has {some_of(names, 3) or 'no names'}. Give the table a column of the vertices' ids or labels."
        )
    fields = table.fields({match.column})
    joined = []
    for tree, rows in zip(trees, match.rows, strict=True):
        data: dict[str, Any] = dict(tree.data)
        for field, values in fields.items():
            own = data.get(field) or [None] * len(tree)
            data[field] = [
                old if row is None or values[row] is None else values[row]
                for old, row in zip(own, rows, strict=True)
            ]
        joined.append(replace(tree, data=VertexData(data)))
    return joined, f"{name}: {_summary(table, match)}"


def _best_match(trees: Sequence[Graph], table: Table) -> _Match:
    names = [
        [(("" if v in tree.anonymous else tree.ids[v]), tree.labels[v]) for v in range(len(tree))]
        for tree in trees
    ]
    known = {folded(name) for pairs in names for pair in pairs for name in pair} - {""}
    columns = [index for index in range(min(table.width, _SEARCHED)) if not table.is_row_numbers(index)] or [
        0
    ]
    keys = headings.matching(headings.CODE, table.headings)

    def promise(index: int) -> tuple[bool, int]:
        # Counts meet numbered vertices by chance, so they are the last to be tried.
        hits = len(known.intersection(map(folded, table.values(index))))
        return hits > 0 and (index == columns[0] or index in keys or table.is_text(index)), hits

    column = max(columns, key=promise)
    find = _finder(table.column(column))
    rows = [[find(pair) for pair in pairs] for pairs in names]
    return _Match(column, rows, {row for of_tree in rows for row in of_tree} - {None})


def _finder(cells: list[str]) -> Callable[[tuple[str, str]], int | None]:
    """What gives the first row for an id and a label: with the very name, or else one that is like it."""
    exact = {cell: row for row, cell in reversed(list(enumerate(cells))) if cell}
    alike = {
        folded(cell): row for cell, row in sorted(exact.items(), key=lambda pair: -pair[1]) if folded(cell)
    }

    def find(names: tuple[str, str]) -> int | None:
        rows = (*map(exact.get, names), *(alike.get(folded(name)) for name in names))
        return next((row for row in rows if row is not None), None)

    return find


def _summary(table: Table, match: _Match) -> str:
    key = table.column_name(match.column)
    text = f"{len(match.used):,} of {len(table.rows):,} rows matched a vertex, by column {key}."
    cells = table.column(match.column)
    matched = {cells[row] for row in match.used if row is not None}
    if strays := [quoted(cell) for cell in dict.fromkeys(cells) if cell and cell not in matched]:
        text += f" No vertex is called {some_of(strays, 3)}."
    if repeats := sum(cell in matched for cell in cells) - len(matched):
        text += f" Rows that repeat a name were skipped: {repeats:,}."
    return text
