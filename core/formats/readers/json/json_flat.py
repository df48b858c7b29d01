"""JSON that is a table: records with ids and parents, edges or paths, a list for each column, or a map."""

from typing import Any

from ....errors import InputError
from ... import limits
from ...attributes import POINT_KEYS, Attributes, attributes_of, first_of, id_text, position_of
from ...options import ReadOptions
from ...raw_graph import RawGraph
from ...tables import headings
from ...tables.reading import read_table
from ...tables.table import Table
from ...text.numerals import number_text
from . import node_link


def recognizes(document: Any) -> bool:
    """Tell whether `document` is a list, or an object of columns or of records that name their parents."""
    if not isinstance(document, dict):
        return isinstance(document, list)
    if _holds_records(document):
        return any(headings.matching(headings.PARENT, list(record)) for record in document.values())
    return _holds_columns(document) or _maps_vertices(document)


def read(document: Any, options: ReadOptions) -> RawGraph:
    """Read `document` as the same rows would be read from CSV."""
    if not recognizes(document):
        raise InputError('Flat JSON needs a list of objects, each with an "id" and a "parent".')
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


def _holds_records(document: dict[str, Any]) -> bool:
    return all(isinstance(value, dict) and "children" not in value for value in document.values())


def _holds_columns(document: dict[str, Any]) -> bool:
    return headings.name_a_tree([key for key, value in document.items() if isinstance(value, list)])


def _maps_vertices(document: dict[str, Any]) -> bool:
    """Tell whether each key is a vertex, and its value is its parent or the list of its children."""
    values = list(document.values())
    if all(isinstance(value, list) for value in values):
        named = [child for children in values for child in children]
    else:
        named = [parent for parent in values if parent is not None]
    are_ids = all(type(name) in (str, int) for name in named)
    return are_ids and len(document) > 1 and any(id_text(name) in document for name in named)


def _listed(document: dict[str, Any]) -> list[Attributes]:
    if _holds_records(document):
        return [{"id": key, **record} for key, record in document.items()]
    if not _holds_columns(document):
        if not all(isinstance(value, list) for value in document.values()):
            return [{"id": key, "parent": parent} for key, parent in document.items()]
        leaves: dict[str, Any] = {id_text(child): [] for listed in document.values() for child in listed}
        return [{"id": key, "children": listed} for key, listed in (document | leaves | document).items()]
    lists = {key: value for key, value in document.items() if isinstance(value, list)}
    if len(set(map(len, lists.values()))) > 1:
        raise InputError("Its lists differ in length. Give each one an entry forevery vertex.")
    return [dict(zip(lists, row, strict=True)) for row in zip(*lists.values(), strict=True)]


def _bare_table(items: list[Any]) -> Table:
    rows = [item if isinstance(item, list) else [item] for item in items]
    if any(isinstance(cell, dict | list) for row in rows for cell in row):
        raise InputError('Its list mixes kinds of entries. Make each an object with an "id" and a "parent".')
    names = [_cell(cell) for cell in rows[0]]
    names = names if headings.name_a_tree(names) else []
    return Table.padded(
        names, [(f"entry {n}", list(map(_cell, row))) for n, row in enumerate(rows, 1)][bool(names) :]
    )


def _table(items: list[dict[str, Any]], records: list[Attributes]) -> Table:
    # A null is kept, so that a lone root still has a column for its parent.
    columns = dict.fromkeys(key for record in records for key in record)
    columns |= attributes_of({key: "" for item in items for key in item})
    names = [name for name in columns if name not in POINT_KEYS]
    names += [axis for axis in "xy" if axis not in columns and len(names) < len(columns)]
    limits.check_cell_count(len(names) * len(records))
    parents = [names[index] for index in headings.matching(headings.PARENT, names)]
    rows = []
    for number, record in enumerate(records, 1):
        point = position_of(record, _cell(first_of(record, ("id", "name"))))
        if point and "x" in names:
            record |= {"x": number_text(point[0]), "y": number_text(point[1])}
        # A list of parents makes a row for each, so that a second one is refused as it is in CSV.
        listed = next((name for name in parents if isinstance(record.get(name), list)), "")
        for parent in (record[listed] if listed else None) or [None]:
            cells = [parent if name == listed else record.get(name) for name in names]
            rows.append((f"entry {number}", list(map(_cell, cells))))
    return Table.padded(names, rows)


def _cell(value: Any) -> str:
    if isinstance(value, dict):
        value = first_of(attributes_of(value), ("id", "oid", "name"))
    if isinstance(value, list) and not any(isinstance(part, dict | list) for part in value):
        return "/".join(map(id_text, value))
    return "" if value is None or isinstance(value, dict | list) else id_text(value)


def _by_children(records: list[Attributes]) -> RawGraph:
    edges = [
        {"source": first_of(record, ("id", "key", "name")), "target": child.get("id")}
        for record in records
        for child in node_link.records(record.get("children"), "node")
    ]
    raw = node_link.raw_graph_of(records, edges)
    raw.directed = True
    return raw
