"""Tables with a row for each vertex, which names its parent."""

import re

from ...errors import InputError
from ..assembly import several_parents_error
from ..attributes import plain_key
from ..messages import quoted
from ..raw_graph import RawGraph
from ..text.numerals import NULLS
from .table import Columns, Table

# What is written for the root's parent. Each is a vertex like any other if some row has it as its id.
NO_PARENT = NULLS | {"-1", "-1.0", "nan", "#", "false", "xx", "xxx", "n/d", "--", "–", "—", "(none)"}
# Published org charts write this for each post whose manager is outside the chart. They are one chart.
_OUTSIDE = {"xx", "xxx"}
_WHOLE_FLOAT = re.compile(r"(-?\d+)[.,]0+")


def read_parents(table: Table, columns: Columns) -> RawGraph:
    """Read a row for each vertex. The root may have none, if no row is without a parent."""
    raw = RawGraph(directed=True)
    ids = table.column(columns.roles["id"])
    parents, raw.notes = parent_ids(table, columns)
    labels = _shared_posts(table, columns, parents, raw.notes)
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
    raw.notes += on_repeats(len(ids) - len(first_parents))
    table.keep_data(raw, columns, ids)
    marks = {
        cell.lower()
        for cell, parent in zip(table.column(columns.roles["parent"]), parents, strict=True)
        if parent is None
    }
    raw.implies_root = (
        bool(marks) and marks <= _OUTSIDE and all(parent in raw.labels for parent, _ in raw.edges)
    )
    _settle_missing_parents(raw, None in first_parents.values())
    return raw


def on_repeats(count: int) -> list[str]:
    """A note on `count` rows that were skipped."""
    return [f"Rows that repeat an earlier one were skipped: {count:,}."] if count else []


def parent_ids(
    table: Table, columns: Columns, zero_is_mark: bool | None = None
) -> tuple[list[str | None], list[str]]:
    """Each row's parent as its id is spelled, None for a root, and notes."""
    ids, cells = table.column(columns.roles["id"]), table.column(columns.roles["parent"])
    known = table.values(columns.roles["id"]).keys() - {""}
    if zero_is_mark is None:
        # Databases give the root the parent 0. In a list of children and parents, 0 is a vertex.
        zero_is_mark = not (table.headings and "child" in plain_key(table.headings[columns.roles["id"]]))
    marks = NO_PARENT | {"0", "0.0"} if zero_is_mark else NO_PARENT
    meant: dict[str, str | None] = {}
    is_measured = table.holds_fractions(columns.roles["id"])
    for cell in table.values(columns.roles["parent"]).keys() - known:
        # A data frame turns a column of integers with one gap into floats.
        whole = _WHOLE_FLOAT.fullmatch(cell)
        alike = whole[1] if whole else cell if is_measured else f"{cell}.0"
        meant[cell] = alike if alike in known else None if cell.lower() in marks else cell
    parents = [meant.get(cell, cell) for cell in cells]
    if None not in parents:
        parents = [None if parent == vertex else parent for vertex, parent in zip(ids, parents, strict=True)]
    notes: list[str] = []
    return (parents if known >= set(meant.values()) - {None} else _respelled(parents, ids, notes)), notes


def _shared_posts(table: Table, columns: Columns, parents: list[str | None], notes: list[str]) -> list[str]:
    """The labels, where rows with one id, one parent and one job are people who share a post."""
    labels = columns.labels or table.column(None)
    if columns.job is None or len(table.values(columns.roles["id"])) == len(labels):
        return labels
    posts = list(zip(table.column(columns.roles["id"]), parents, table.column(columns.job), strict=True))
    holders: dict[object, dict[str, None]] = {}
    for post, label in zip(posts, labels, strict=True):
        holders.setdefault(post, {})[label] = None
    if shared := sum(len(names) > 1 for names in holders.values()):
        notes.append(f"Posts that several people share have one vertex each: {shared:,}.")
    joined = {post: " / ".join(names) for post, names in holders.items()}
    return [joined[post] for post in posts]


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
