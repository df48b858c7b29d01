"""JSON that holds a table column by column, as pandas, R and plotly write it."""

from typing import Any

from ....errors import InputError
from ...attributes import Attributes
from ...tables import headings
from ...tables.cells import cell_text


def holds_columns(document: dict[str, Any]) -> bool:
    """Tell whether `document` is lists under a tree's headings, or pandas' "columns" or "split" form."""
    lists = [key for key, value in document.items() if isinstance(value, list)]
    return _name_columns(lists, len(lists) == len(document) and len(_lengths(document)) == 1) or (
        _is_split(document) or _is_indexed(document)
    )


def rows_of(document: dict[str, Any]) -> list[Attributes]:
    """A record for each row. An index that is more than the rows' numbers is a column too."""
    if _is_split(document):
        names, index = list(map(cell_text, document["columns"])), document.get("index")
        rows = [dict(zip(names, row, strict=True)) for row in document["data"]]
    elif _is_indexed(document):
        index = list(max(document.values(), key=len))
        rows = [{name: column.get(key) for name, column in document.items()} for key in index]
    else:
        if len(_lengths(document)) > 1:
            raise InputError("Its lists differ in length. Give each one an entry for every vertex.")
        lists = {key: value for key, value in document.items() if isinstance(value, list)}
        return [dict(zip(lists, row, strict=True)) for row in zip(*lists.values(), strict=True)]
    return with_index(index, rows) if isinstance(index, list) and len(index) == len(rows) else rows


def with_index(index: list[Any], rows: list[Attributes]) -> list[Attributes]:
    """Add each row's key as its id, unless the keys only number rows whose parents are not given by them."""
    names = list(dict.fromkeys(name for row in rows for name in row))
    parents = [names[at] for at in headings.matching(headings.PARENT, names)]
    if "children" not in names and all(cell_text(key).isdecimal() for key in index):
        owns = [names[at] for at in headings.matching(headings.ID, names) if names[at] not in parents]
        known = {cell_text(row.get(name)) for row in rows for name in owns} - {""}
        if not parents or any(cell_text(row.get(name)) in known for row in rows for name in parents):
            return rows
    return [{"id": key, **row} for key, row in zip(index, rows, strict=True)]


def _lengths(document: dict[str, Any]) -> set[int]:
    return {len(value) for value in document.values() if isinstance(value, list)}


def _name_columns(names: list[str], is_even: bool) -> bool:
    by_one = [headings.matching(kind, names) for kind in (headings.PLAIN_PARENT, headings.PATH)]
    return headings.name_a_tree(names) or (
        is_even and any(names[at].islower() for found in by_one for at in found)
    )


def _is_split(document: dict[str, Any]) -> bool:
    names, rows = document.get("columns"), document.get("data")
    if not isinstance(names, list) or not isinstance(rows, list):
        return False
    return all(isinstance(row, list) and len(row) == len(names) for row in rows)


def _is_indexed(document: dict[str, Any]) -> bool:
    columns = list(document.values())
    if not columns or not all(isinstance(column, dict) for column in columns):
        return False
    columns.sort(key=len, reverse=True)
    # A cell may be missing here and there.
    if not all(
        column.keys() <= columns[0].keys() and 2 * len(column) > len(columns[0]) for column in columns
    ):
        return False
    if any(isinstance(cell, dict) for column in columns for cell in column.values()):
        return False
    counts_rows = "0" in columns[0] and "0" not in document and all(map(str.isdecimal, columns[0]))
    return counts_rows or (
        bool(columns[0])
        and _name_columns(list(document), not headings.matching(headings.PARENT, list(columns[0])))
    )
