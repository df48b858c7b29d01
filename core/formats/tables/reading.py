"""From a table of any kind to its tree."""

from ...errors import InputError
from ..options import ReadOptions
from ..raw_graph import RawGraph
from .columns import find_columns
from .links import read_edges, read_parents
from .paths import read_levels, read_paths
from .table import Table


def read_table(table: Table, options: ReadOptions) -> RawGraph:
    """Find the columns that hold the tree, and read them."""
    if not table.rows or not table.width:
        raise InputError("The table has no rows. A tree needs at least one vertex.")
    columns, notes = find_columns(table, options)
    if columns.levels:
        raw = read_levels(table, columns)
    elif "path" in columns.roles:
        raw = read_paths(table, columns, options.path_separator)
    elif {"id", "parent"} <= columns.roles.keys():
        raw = read_parents(table, columns)
    else:
        raw = read_edges(table, columns)
    doubts = [] if "parent" in columns.roles else _doubtful_spellings(raw)
    # A root that is spelled in two ways is not two trees.
    raw.implies_root &= not doubts
    raw.guesses += notes + doubts
    return raw


def _doubtful_spellings(raw: RawGraph) -> list[str]:
    """Where naming a vertex makes it, a slip of the shift key makes a second one."""
    first: dict[str, str] = {}
    for vertex in raw.labels:
        other = first.setdefault(vertex.casefold(), vertex)
        if other != vertex:
            both = f"{raw.describe(other)} and {raw.describe(vertex)}"
            return [f"{both} differ only in letter case, and are two vertices."]
    return []
