"""Which columns of a table hold the tree. The first rule that fits decides, and must fit in one way only."""

import shlex
from collections.abc import Callable
from typing import NamedTuple

from ...errors import InputError
from ..messages import quoted, some_of
from ..options import ReadOptions
from . import headings, levels, merges, outline_rows, parents, paths
from .edges import by_edge_headings, by_first_two_columns
from .table import Columns, Table


class Rule(NamedTuple):
    """`find` gives every reading that the rule allows. Its name is the one in docs/formats.md."""

    name: str
    find: Callable[[Table, ReadOptions], list[Columns]]
    # It goes by the cells alone, so the user is told.
    guesses: bool = False
    # Sentences, or the lines of a log, could meet it by chance.
    weak: bool = False


RULES = (
    Rule("merges", merges.by_cells),
    Rule("edge headings", by_edge_headings),
    Rule("parent heading", parents.by_heading),
    Rule("level headings", levels.by_headings),
    Rule("path heading", paths.by_heading),
    Rule("depth column", outline_rows.by_depth_heading, guesses=True),
    Rule("staircase", levels.by_staircase, guesses=True, weak=True),
    Rule("parent column", parents.by_cells, guesses=True),
    Rule("parent heading", parents.by_heading_alone),
    Rule("outline numbers", outline_rows.by_numbers, guesses=True),
    Rule("indented names", outline_rows.by_indents, guesses=True, weak=True),
    Rule("paths", paths.by_cells, guesses=True, weak=True),
    Rule("edge list", by_first_two_columns, guesses=True, weak=True),
    Rule("nested columns", levels.by_cells, guesses=True, weak=True),
)


class NoHierarchyError(InputError):
    """No rule fits the table."""


def find_columns(table: Table, options: ReadOptions) -> tuple[Columns, list[str]]:
    """The columns that hold the tree, and notes on what was guessed."""
    chosen = table.chosen(options)
    if chosen.hold_tree:
        return chosen, []
    for rule in RULES:
        readings = [] if rule.weak and table.looks_like else rule.find(table, options)
        if len(readings) > 1:
            raise _doubt(table, readings)
        for found in readings:
            found.roles |= chosen.roles
            if rule.guesses:
                found.remarks.insert(
                    0, f"It was read as {_described(found, table)}. If that is wrong, set --columns."
                )
            return found, found.remarks
    raise no_hierarchy_error(table)


def no_hierarchy_error(table: Table) -> NoHierarchyError:
    """Say what `table` is instead of a tree."""
    if table.looks_like:
        return not_a_table_error(table.looks_like)
    for index in headings.matching(headings.DEPTH, table.headings)[:1]:
        return NoHierarchyError(
            f"No tree was found: this table has no hierarchy, since its column {table.column_name(index)} "
            "does not show whose child each row is. If each is under the last row of a lesser level, give "
            f"--columns {shlex.quote(table.choice_for(Columns(roles={'depth': index})))}"
        )
    first = some_of([quoted(cell) for cell in table.headings or table.rows[0]])
    return NoHierarchyError(
        f"No tree was found: this table has no hierarchy. It starts with {first}, "
        "and no column holds the ids "
        "of another, paths, or levels that nest. If it has one, say what its columns hold, as in --columns "
        "id=Name,parent=Boss (or source and target, path, depth, or level for each), or give its --format."
    )


def not_a_table_error(kind: str) -> NoHierarchyError:
    """Refuse text of another `kind`, such as "prose"."""
    return NoHierarchyError(
        f"No tree was found: this is {kind}, with no hierarchy. "
        "Give a tree as an indented outline, a list of "
        "paths or a table of ids and parents, or name its --format."
    )


def _doubt(table: Table, readings: list[Columns]) -> InputError:
    ways = [
        f"As {_described(found, table)}{_example(table, found, readings)}: "
        f"--columns {shlex.quote(table.choice_for(found))}"
        for found in readings[:4]
    ]
    return InputError(f"It can be read in {len(readings)} ways, so pick one. {' . '.join(ways)}")


def _example(table: Table, found: Columns, readings: list[Columns]) -> str:
    """What a reading says of the first row on which they differ."""
    links = [other.roles for other in readings if "parent" in other.roles]
    for row in table.rows if len(links) == len(readings) else ():
        if len({(row[roles["id"]], row[roles["parent"]]) for roles in links}) > 1:
            vertex, parent = (row[found.roles[role]] for role in ("id", "parent"))
            return f", where {quoted(vertex)} is " + (f"under {quoted(parent)}" if parent else "the root")
    return ""


def _described(columns: Columns, table: Table) -> str:
    names = {role: table.column_name(index) for role, index in columns.roles.items()}
    if columns.levels:
        return "levels, in the columns " + some_of(list(map(table.column_name, columns.levels)), 12)
    if "path" in names:
        return f"paths, in column {names['path']}"
    if "depth" in names and table.indents:
        return f"an outline, by the indents in column {names.get('label', names['depth'])}"
    if "depth" in names:
        return f"an outline, with each row's depth in column {names['depth']}"
    if {"id", "parent"} <= names.keys():
        return f"ids in column {names['id']} and their parents in column {names['parent']}"
    return f"a list of edges, from column {names['source']} to column {names['target']}"
