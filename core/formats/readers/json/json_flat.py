"""JSON that is a table: records with ids and parents, edges or paths, a list for each column, or a map."""

from typing import Any

from ....errors import InputError
from ... import limits
from ...attributes import (
    POINT_KEYS,
    Attributes,
    Record,
    attributes_of,
    find_position,
    first_of,
    id_text,
    plain_key,
)
from ...fields import flattened
from ...options import ReadOptions
from ...raw_graph import RawGraph
from ...tables import headings
from ...tables.cells import table_of_rows
from ...tables.merges import read_merges
from ...tables.reading import read_table
from ...tables.table import Table
from ...text.numerals import number_text
from . import node_link
from .columns import holds_columns, rows_of, with_index


def recognizes(document: Any) -> bool:
    """Tell whether `document` is a list, or an object of columns or of records that name their relatives."""
    if not isinstance(document, dict):
        return isinstance(document, list) and not _is_keyed(document)
    return (
        _is_hclust(document)
        or holds_columns(document)
        or _holds_records(document)
        or _maps_vertices(document)
    )


def read(document: Any, options: ReadOptions) -> RawGraph:
    """Read `document` as the same rows would be read from CSV."""
    if not recognizes(document):
        raise InputError('Flat JSON needs a list of objects, each with an "id" and a "parent".')
    if isinstance(document, dict) and _is_hclust(document):
        return _read_hclust(document)
    items = _listed(document) if isinstance(document, dict) else document
    if not all(isinstance(item, dict) for item in items):
        return read_table(_bare_table(items), options)
    records = [attributes_of(item) for item in items]
    names = list(dict.fromkeys(key for record in records for key in record))
    if "children" in names and not headings.matching(headings.PARENT, names):
        return _by_children(records)
    raw = read_table(_table(items, records), options)
    raw.integer_ids = all(type(record.get("id")) is int for record in records)
    return raw


def table_of_records(document: Any) -> Table:
    """A list of objects, or objects by name, as a table under their own keys."""
    if isinstance(document, dict) and all(isinstance(value, dict) for value in document.values()):
        document = [{"": key, **record} for key, record in document.items()]
    if not isinstance(document, list) or not all(isinstance(item, dict) for item in document):
        raise InputError("Data must be a table: a CSV or .xlsx file, a pandas table, or a list of objects.")
    rows = [dict(flattened(item, ())) for item in document]
    names = list(dict.fromkeys(name for row in rows for name in row))
    limits.check_cell_count(len(names) * len(rows))
    return table_of_rows(names, ([row.get(name) for name in names] for row in rows))


def _is_keyed(items: list[Any]) -> bool:
    """Tell whether some entries are a name with what it holds, as in [{"Birds": ["Owl"]}, "Bat"]."""
    objects = [item for item in items if isinstance(item, dict)]
    inner = [(key, value) for item in objects if len(item) == 1 for key, value in item.items()]
    are_holders = all(isinstance(value, dict | list) for _, value in inner)
    return (
        bool(objects)
        and len(dict(inner)) == len(objects)
        and are_holders
        and not any(headings.is_heading(key) for key, _ in inner)
    )


def _is_hclust(document: dict[str, Any]) -> bool:
    merges = document.get("merge")
    return (
        isinstance(merges, list)
        and bool(merges)
        and all(isinstance(pair, list) and len(pair) == 2 for pair in merges)
    )


def _read_hclust(document: dict[str, Any]) -> RawGraph:
    heights, names = _as_list(document.get("height")), _as_list(document.get("labels"))
    rows = [[*pair, *heights[row : row + 1]] for row, pair in enumerate(document["merge"])]
    return read_merges(table_of_rows([], rows), list(map(id_text, names)))


def _holds_records(document: dict[str, Any]) -> bool:
    """Tell whether each value is an object, and some name a parent, children, an edge's ends or a path."""
    if not all(isinstance(value, dict) for value in document.values()):
        return False
    if any(isinstance(record.get("children"), dict) for record in document.values()):
        return False
    for record in document.values():
        children = record.get("children")
        if isinstance(children, list) and any(
            type(child) in (str, int) and id_text(child) in document for child in children
        ):
            return True
        plain = [key for key, value in record.items() if key.islower() or not isinstance(value, dict | list)]
        plain = [key for key in plain if record[key] != {}]
        if headings.matching(headings.PARENT, plain) and not any(
            isinstance(child, dict) for child in _as_list(children)
        ):
            return True
        if "0" in document and (headings.name_a_tree(plain) or headings.matching(headings.PATH, plain)):
            return True
    return False


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def _maps_vertices(document: dict[str, Any]) -> bool:
    """Tell whether each key is a vertex, and its value is its parent or the list of its children."""
    values = list(document.values())
    if all(isinstance(value, list) for value in values):
        named = [child for key, children in document.items() for child in children if child != key]
    else:
        named = [parent for parent in values if parent is not None]
    are_ids = all(type(name) in (str, int) for name in named)
    return are_ids and len(document) > 1 and any(id_text(name) in document for name in named)


def _listed(document: dict[str, Any]) -> list[Attributes]:
    if holds_columns(document):
        return rows_of(document)
    if _holds_records(document):
        return with_index(list(document), list(document.values()))
    if not all(isinstance(value, list) for value in document.values()):
        return [{"id": key, "parent": parent} for key, parent in document.items()]
    leaves: dict[str, Any] = {id_text(child): [] for listed in document.values() for child in listed}
    return [{"id": key, "children": listed} for key, listed in (document | leaves | document).items()]


def _bare_table(items: list[Any]) -> Table:
    rows = [item if isinstance(item, list) else [item] for item in items]
    if any(isinstance(cell, dict | list) for row in rows for cell in row):
        raise InputError('Its list mixes kinds of entries. Make each an object with an "id" and a "parent".')
    names = [_cell(cell) for cell in rows[0]]
    names = names if headings.name_a_tree(names) else []
    return Table.padded(
        names, [(f"entry {n}", list(map(_cell, row))) for n, row in enumerate(rows, 1)][bool(names) :]
    )


def _table(items: list[dict[str, Any]], records: list[Record]) -> Table:
    # A null is kept, so that a lone root still has a column for its parent.
    columns = dict.fromkeys(key for record in records for key in record)
    columns |= attributes_of({key: "" for item in items for key in item})
    names = [name for name in columns if name not in POINT_KEYS]
    names += [axis for axis in "xy" if axis not in columns and len(names) < len(columns)]
    limits.check_cell_count(len(names) * len(records))
    parents = [names[index] for index in headings.matching(headings.PARENT, names)]
    rows = []
    written = []
    for number, record in enumerate(records, 1):
        point, point_keys = find_position(record, _cell(first_of(record, ("id", "name"))))
        fields = {
            key: value
            for key, value in record.written.items()
            if plain_key(key) not in (*point_keys, "children")
        }
        if point and "x" in names:
            record |= {"x": number_text(point[0]), "y": number_text(point[1])}
        # A list of parents makes a row for each, so that a second one is refused as it is in CSV.
        listed = next((name for name in parents if isinstance(record.get(name), list)), "")
        for parent in (record[listed] if listed else None) or [None]:
            cells = [parent if name == listed else record.get(name) for name in names]
            rows.append((f"entry {number}", list(map(_cell, cells))))
            written.append(fields)
    table = Table.padded(names, rows)
    table.records = list(written)
    return table


def _cell(value: Any) -> str:
    if isinstance(value, dict):
        value = first_of(attributes_of(value), ("id", "oid", "name"))
    if isinstance(value, list) and not any(isinstance(part, dict | list) for part in value):
        return "/".join(map(id_text, value))
    return "" if value is None or isinstance(value, dict | list) else id_text(value)


def _by_children(records: list[Record]) -> RawGraph:
    edges = [
        [first_of(record, ("id", "key", "name")), child.get("id")]
        for record in records
        for child in node_link.records(record.get("children"), "node")
    ]
    raw = node_link.raw_graph_of(records, node_link.records(edges, "edge"), used=("children",))
    raw.directed = True
    return raw
