"""Hierarchical clusterings: tables in which a row joins two clusters into a new one.

SciPy numbers the n observations from 0 and the cluster of row i as n + i, and adds a height and a count.
MATLAB does the same from 1, without the count. R's hclust writes observation j as -j, and row i as i.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...errors import InputError
from ..attributes import as_length
from ..options import ReadOptions
from ..raw_graph import RawGraph, unused_prefix
from ..text.numerals import parse_number
from . import headings
from .table import Columns, Table


class Merges(NamedTuple):
    """In SciPy's numbering. `first` is the number that the file gives to the first observation."""

    pairs: list[tuple[int, int]]
    heights: list[float]
    first: int


def by_cells(table: Table, options: ReadOptions) -> list[Columns]:
    """Two columns of numbers in which every observation and every cluster but the last is joined once."""
    return [] if _find(table) is None else [Columns(merges=True)]


def read_merges(table: Table, names: Sequence[str] = ()) -> RawGraph:
    """The dendrogram, with differences of heights as lengths. Observations are numbered, or have `names`."""
    merges = _find(table)
    if merges is None:
        raise InputError(
            "This is no linkage matrix and no list of hclust's merges. Each row must join two leaves or "
            "earlier clusters, and none may be joined twice."
        )
    count = len(merges.pairs) + 1
    if names and len(names) != count:
        raise InputError(f"It has {len(names):,} labels for {count:,} observations. Give each of them one.")
    raw = RawGraph(directed=True)
    ids = raw.ids_for(names) if names else [str(merges.first + leaf) for leaf in range(count)]
    for leaf, vertex in enumerate(ids):
        raw.add_vertex(vertex, names[leaf] if names else "")
    prefix = unused_prefix(ids)
    heights = [0.0] * count + merges.heights
    for cluster, pair in enumerate(merges.pairs, count):
        # A cluster's number says when it was made, not which it is, so it is matched by its place.
        ids.append(f"{prefix}{cluster + merges.first}")
        raw.add_vertex(ids[-1])
        raw.anonymous.add(ids[-1])
        for child in pair:
            raw.add_edge(ids[-1], ids[child], heights[cluster] - heights[child])
    if not all(map(math.isnan, merges.heights)):
        raw.data["height"] = dict(zip(ids, heights, strict=True))
    return raw


def _find(table: Table) -> Merges | None:
    if not 2 <= table.width <= 6 or headings.matching(headings.PLAIN_PARENT, table.headings):
        return None
    # R and pandas write a header, which may be numbers too, and a column that counts the rows.
    is_header = not table.headings and _count_up([cell for cell in table.rows[0] if cell])
    for rows in [table.rows, table.rows[1:]][: 1 + is_header]:
        if found := _merges(rows):
            return found
        if _count_up([row[0] for row in rows]) and (found := _merges([row[1:] for row in rows])):
            return found
    return None


def _count_up(cells: list[str]) -> bool:
    numbers = [cell.strip("[],VX") for cell in cells]
    return any(all(cell == str(n) for n, cell in enumerate(numbers, first)) for first in (0, 1))


def _merges(rows: list[list[str]]) -> Merges | None:
    """The merges in rows of left, right, height and count, of which the last two may be missing."""
    pairs = []
    for row in rows:
        left, right = (_whole(cell) for cell in [*row, ""][:2])
        if left is None or right is None:
            return None
        pairs.append((left, right))
    # One row alone is an edge, unless a count of 2 follows its height.
    if not pairs or (len(pairs) == 1 and [_whole(cell) for cell in rows[0][3:]] != [2]):
        return None
    count, lowest = len(pairs) + 1, min(map(min, pairs))
    first = 1 if lowest else 0
    number = (lambda n: -n - 1 if n < 0 else count + n - 1) if lowest < 0 else (lambda n: n - first)
    pairs = [(number(left), number(right)) for left, right in pairs]
    joined = sorted(child for pair in pairs for child in pair)
    if joined != list(range(2 * count - 2)) or any(
        max(pair) >= made for made, pair in enumerate(pairs, count)
    ):
        return None
    heights = [as_length(row[2].replace(",", ".")) if len(row) > 2 else math.nan for row in rows]
    return Merges(pairs, heights, first)


def _whole(cell: str) -> int | None:
    number = parse_number(cell.replace(",", "."))
    return int(number) if number is not None and abs(number) < 2**53 and number == int(number) else None
