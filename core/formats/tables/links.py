"""Tables in which a row links two vertices: an id and its parent, or the ends of an edge."""

import re

from ...errors import InputError
from ..assembly import several_parents_error
from ..attributes import plain_key
from ..messages import quoted
from ..raw_graph import RawGraph
from .table import NULLS, Columns, Table

# What is written for the root's parent. Each is a vertex like any other if some row has it as its id.
NO_PARENT = NULLS | {"-1", "-1.0", "nan", "#", "false"}
_WHOLE_FLOAT = re.compile(r"(-?\d+)[.,]0+")


def read_parents(table: Table, columns: Columns) -> RawGraph:
    """Read a row for each vertex. The root may have none, if no row is without a parent."""
    raw = RawGraph(directed=True)
    ids = table.column(columns.roles["id"])
    parents = _respelled(_parents(table, columns), ids, raw.notes)
    labels = table.labels(columns)
    lengths = table.lengths(columns)
    rows = zip(ids, parents, labels, table.points(columns.point()), lengths, table.places, strict=True)
    first_parents: dict[str, str | None] = {}
    for vertex, parent, label, point, length, place in rows:
        if not vertex:
            name = table.column_name(columns.roles["id"])
            raise InputError(
                f"{place.capitalize()} has no id in column {name}. Fill it in, or remove the row."
            )
        if vertex not in first_parents:
            first_parents[vertex] = parent
            raw.add_vertex(vertex, label, point)
            raw.places[vertex] = place
        elif first_parents[vertex] == parent and (label, point) == (
            raw.labels[vertex],
            raw.positions.get(vertex),
        ):
            continue
        elif first_parents[vertex] == parent or None in (parent, first_parents[vertex]):
            raise InputError(
                f"{raw.places[vertex].capitalize()} and {place} both have the id {quoted(vertex)}. "
                "Give each vertex one row and an id of its own."
            )
        if parent is not None:
            raw.add_edge(parent, vertex, length)
            raw.places[parent, vertex] = place
    shared = [child for parent, child in raw.edges if parent != first_parents[child]]
    if shared:
        raise several_parents_error(raw, list(dict.fromkeys(shared)))
    raw.notes += _on_repeats(len(ids) - len(first_parents))
    _settle_missing_parents(raw, None in first_parents.values())
    return raw


def read_edges(table: Table, columns: Columns) -> RawGraph:
    """Read a row for each edge. A lone x and y are those of the end that no two rows share."""
    raw = RawGraph(directed=True)
    sources, targets = table.column(columns.roles["source"]), table.column(columns.roles["target"])
    for source, target, length, place in zip(
        sources, targets, table.lengths(columns), table.places, strict=True
    ):
        if not source and not target:
            raise InputError(
                f"{place.capitalize()} has neither end of an edge. Fill them in, or remove the row."
            )
        for end in filter(None, (source, target)):
            if end not in raw.labels:
                raw.add_vertex(end)
                raw.places[end] = place
        if source and target:
            raw.add_edge(source, target, length)
            raw.places.setdefault((source, target), place)
    listed = len(raw.edges)
    raw.drop_repeated_edges(either_way=False)
    raw.notes += _on_repeats(listed - len(raw.edges))
    children = sources if len(set(sources) - {""}) > len(set(targets) - {""}) else targets
    for ends, prefix in ((children, ""), (sources, "source_"), (targets, "target_")):
        for end, point, place in zip(ends, table.points(columns.point(prefix)), table.places, strict=True):
            if end and point:
                raw.place_once(end, point, place)
    return raw


def _on_repeats(count: int) -> list[str]:
    return [f"Rows that repeat an earlier one were skipped: {count:,}."] if count else []


def _parents(table: Table, columns: Columns) -> list[str | None]:
    ids, cells = table.column(columns.roles["id"]), table.column(columns.roles["parent"])
    known = set(ids) - {""}
    # Databases give the root the parent 0. In a list of children and parents, 0 is a vertex.
    lists_children = bool(table.headings) and "child" in plain_key(table.headings[columns.roles["id"]])
    marks = NO_PARENT if lists_children else NO_PARENT | {"0", "0.0"}
    parents: list[str | None] = []
    for cell in cells:
        # A data frame turns a column of integers with one gap into floats.
        if cell not in known and (whole := _WHOLE_FLOAT.fullmatch(cell)) and whole[1] in known:
            cell = whole[1]
        parents.append(cell if cell in known or cell.lower() not in marks else None)
    if None not in parents:
        return [None if parent == vertex else parent for vertex, parent in zip(ids, parents, strict=True)]
    return parents


def _respelled(parents: list[str | None], ids: list[str], notes: list[str]) -> list[str | None]:
    """A parent that is no id means the one id that differs from it only in letter case."""
    spellings: dict[str, set[str]] = {}
    for vertex in ids:
        spellings.setdefault(vertex.casefold(), set()).add(vertex)
    meant = {
        parent: min(found)
        for parent in parents
        if parent and len(found := spellings.get(parent.casefold(), set())) == 1 and parent not in found
    }
    for parent, vertex in list(meant.items())[:1]:
        notes.append(
            f"Letter case was overlooked where a parent is no id: {quoted(parent)} is {quoted(vertex)}."
        )
    return [parent and meant.get(parent, parent) for parent in parents]


def _settle_missing_parents(raw: RawGraph, has_root: bool) -> None:
    missing: dict[str, str] = {}
    for edge in raw.edges:
        if edge[0] not in raw.labels:
            missing.setdefault(edge[0], f"the parent of {quoted(edge[1])} in {raw.places[edge]}")
    if len(missing) == 1 and not has_root:
        (root,) = missing
        raw.labels = {root: ""} | raw.labels
        raw.notes.append(f"{quoted(root)} has no row of its own, and was taken for the root.")
    else:
        raw.places.update(missing.items())
