"""From a table of any kind to its tree."""

from ..errors import InputError
from .options import ReadOptions
from .sketch import Sketch
from .table import Table
from .table_columns import find_columns
from .table_links import read_edges, read_parents
from .table_paths import read_levels, read_paths


def read_table(table: Table, options: ReadOptions) -> Sketch:
    """Find the columns that hold the tree, and read them."""
    if not table.rows or not table.width:
        raise InputError("The table has no rows. A tree needs at least one vertex.")
    columns, notes = find_columns(table, options)
    if columns.levels:
        sketch = read_levels(table, columns)
    elif "path" in columns.roles:
        sketch = read_paths(table, columns, options.path_separator)
    elif {"id", "parent"} <= columns.roles.keys():
        sketch = read_parents(table, columns)
    else:
        sketch = read_edges(table, columns)
    doubts = [] if "parent" in columns.roles else _doubtful_spellings(sketch)
    # A root that is spelled in two ways is not two trees.
    sketch.implies_root &= not doubts
    sketch.guesses += notes + doubts
    return sketch


def _doubtful_spellings(sketch: Sketch) -> list[str]:
    """Where naming a vertex makes it, a slip of the shift key makes a second one."""
    first: dict[str, str] = {}
    for vertex in sketch.labels:
        other = first.setdefault(vertex.casefold(), vertex)
        if other != vertex:
            both = f"{sketch.describe(other)} and {sketch.describe(vertex)}"
            return [f"{both} differ only in letter case, and are two vertices."]
    return []
