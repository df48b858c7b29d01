"""From a table of any kind to its tree."""

from ...errors import InputError
from ..messages import remarking
from ..options import ReadOptions
from ..raw_graph import RawGraph
from . import headings
from .edges import read_edges
from .labels import choose_labels
from .levels import read_levels
from .links import read_parents
from .merges import read_merges
from .outline_rows import read_depths
from .paths import read_paths
from .rules import find_columns
from .table import Columns, Table


def read_table(table: Table, options: ReadOptions) -> RawGraph:
    """Find the columns that hold the tree, and read them."""
    if not table.rows or not table.width:
        raise InputError("The table has no rows. A tree needs at least one vertex.")
    columns, notes = find_columns(table, options)
    if columns.merges:
        return read_merges(table)
    _add_values(table, columns)
    with remarking(notes):
        if columns.levels:
            raw = read_levels(table, columns)
        elif "path" in columns.roles:
            raw = read_paths(table, columns, options.path_separator)
        elif {"id", "parent"} <= columns.roles.keys():
            raw = read_parents(table, columns)
        elif "depth" in columns.roles:
            raw = read_depths(table, columns)
        else:
            raw = read_edges(table, columns)
    doubts = [] if {"parent", "depth"} & columns.roles.keys() else _doubtful_spellings(raw)
    # A root that is spelled in two ways is not two trees.
    raw.implies_root &= not doubts
    raw.guesses += notes + doubts
    raw.is_table = True
    return raw


def _add_values(table: Table, columns: Columns) -> None:
    """Give their roles to the columns of labels, lengths and positions."""
    values = headings.value_roles(table.headings)
    if "source" not in columns.roles or "parent" in columns.roles:
        choose_labels(table, columns, values)
    taken = {*columns.levels, *columns.roles.values()}
    numbers = {role: index for role, index in values.items() if role not in ("label", "surname")}
    numbers = {role: index for role, index in numbers.items() if index not in taken}
    # In machine learning, x is a list of features and y a class.
    axes = [numbers[axis] for axis in "xy" if axis in numbers]
    if len(axes) + len(columns.roles.keys() & {"x", "y"}) < 2 or not any(map(table.holds_a_number, axes)):
        numbers = {role: index for role, index in numbers.items() if role not in ("x", "y", "z")}
    if "length" in numbers and not table.holds_a_number(numbers["length"]):
        del numbers["length"]
    columns.roles = numbers | columns.roles


def _doubtful_spellings(raw: RawGraph) -> list[str]:
    """Where naming a vertex makes it, a slip of the shift key makes a second one."""
    first: dict[str, str] = {}
    for vertex in raw.labels:
        other = first.setdefault(vertex.casefold(), vertex)
        if other != vertex:
            both = f"{raw.describe(other)} and {raw.describe(vertex)}"
            return [f"{both} differ only in letter case, and are two vertices."]
    return []
