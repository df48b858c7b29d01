"""Data frames, arrays and scikit-learn's clusterings, as tables."""

from typing import Any

import numpy as np

from ...errors import InputError
from .. import limits
from ..options import ReadOptions
from ..raw_graph import RawGraph
from ..tables.cells import table_of_rows
from ..tables.merges import read_merges
from ..tables.reading import read_table
from ..tables.table import Table


def recognizes(value: Any) -> bool:
    """Tell whether `value` is an array, a table of pandas, or a fitted AgglomerativeClustering."""
    return isinstance(value, np.ndarray) or is_frame(value) or hasattr(value, "n_leaves_")


def is_frame(value: Any) -> bool:
    """Tell whether `value` is a DataFrame or a Series."""
    return hasattr(value, "iloc") and hasattr(value, "reset_index")


def read(value: Any, options: ReadOptions) -> RawGraph:
    """Read the rows as those of a CSV file are read."""
    if is_frame(value):
        return read_table(table_of_frame(value), options)
    if not isinstance(value, np.ndarray):
        heights = [value.distances_] if hasattr(value, "distances_") else []
        return read_merges(table_of_rows([], np.column_stack([value.children_, *heights]).tolist()))
    if value.ndim not in (1, 2):
        raise InputError(f"An array of the shape {value.shape} is no table. Give a linkage matrix, or edges.")
    limits.check_vertex_count(len(value))
    limits.check_cell_count(value.size)
    rows = value.tolist() if value.ndim == 2 or value.dtype.names else value[:, None].tolist()
    return read_table(table_of_rows(value.dtype.names or [], rows), options)


def table_of_frame(frame: Any) -> Table:
    """A DataFrame or Series as a table, with its index in front unless that only numbers the rows."""
    frame = frame.to_frame() if frame.ndim == 1 else frame
    limits.check_vertex_count(len(frame))
    limits.check_cell_count(frame.size)
    is_headed = list(frame.columns) != list(range(frame.shape[1]))
    # Parents may be given by the rows' numbers, which stand under no heading as they do in a CSV file.
    is_unnamed = not any(frame.index.names)
    if not (is_unnamed and frame.index.dtype.kind in "iu") or (is_headed and frame.index.dtype.kind in "iu"):
        frame = frame.reset_index(
            allow_duplicates=True, names=[""] if is_unnamed and frame.index.nlevels == 1 else None
        )
    rows = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    table = table_of_rows(list(frame.columns) if is_headed else [], rows)
    if is_headed:
        table.records = [
            {name: cell for name, cell in zip(table.headings, row, strict=True) if name} for row in rows
        ]
    return table
