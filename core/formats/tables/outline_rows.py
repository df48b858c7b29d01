"""Tables whose rows are an outline: with each row's depth, or with numbers such as 1.2.3."""

import re
from itertools import pairwise

from ...errors import InputError
from ..attributes import plain_key
from ..messages import quoted
from ..options import ReadOptions
from ..raw_graph import RawGraph
from . import headings
from .table import Columns, Table

# A bill of materials may write depth 2 as "..2".
_DEPTH = re.compile(r"(?:\.*|L|Level ?)(\d{1,7})(?:\.0)?", re.I)
OUTLINE_NUMBER = re.compile(r"\d{1,9}(?:\.\d{1,9})*\.?")
# More rows than this are not in the order of their depths by chance.
_FEW_ROWS = 6


def by_depth_heading(table: Table, options: ReadOptions) -> list[Columns]:
    """A column headed Level or Depth, whose numbers start at the top and never grow by more than one."""
    for index in headings.matching(headings.DEPTH, table.headings):
        depths = list(map(_depth, table.column(index)))
        if table.width < 2 or min(depths) < 0 or not depths[0] == min(depths) < max(depths) or depths[0] > 1:
            continue
        if any(depth > before + 1 for before, depth in pairwise(depths)):
            continue
        # Rows that were sorted by their level no longer show whose children they are.
        in_doubt = depths == sorted(depths) and depths.index(depths[-1]) > depths[-1] - depths[0]
        if not (in_doubt and (len(depths) > _FEW_ROWS or depths[0] == depths[1])):
            return [Columns(roles={"depth": index})]
    return []


def by_indents(table: Table, options: ReadOptions) -> list[Columns]:
    """A column of names that are indented by even steps, with spaces or by a workbook's own means."""
    for index, indents in table.indents.items():
        levels = {indent: level for level, indent in enumerate(sorted(set(indents)))}
        depths = [levels[indent] for indent in indents]
        is_outline = depths[0] == 0 < max(depths) and all(
            depth <= before + 1 for before, depth in pairwise(depths)
        )
        # A stray space before a name or two makes no outline.
        is_stray = max(indents) - min(indents) == 1 or 4 * depths.count(0) > 3 * len(depths)
        if is_outline and not is_stray and table.is_text(index):
            depth = table.add_column("indent", list(map(str, depths)))
            return [Columns(roles={"depth": depth, "label": index})]
    return []


def by_numbers(table: Table, options: ReadOptions) -> list[Columns]:
    """A column of numbers such as 1, 1.1 and 1.2, in which each family is counted from 1 under its parent."""
    for index in table.free_columns(options):
        cells = table.column(index)
        if all(map(OUTLINE_NUMBER.fullmatch, cells)) and len(table.values(index)) == len(cells):
            ways = {tuple(map(int, way)) for way in numbered_ways(cells)}
            inner = [way for way in ways if len(way) > 1]
            if inner and all(way[:-1] in ways and (*way[:-1], 1) in ways for way in inner):
                others = (other for other in range(table.width) if other != index and table.is_text(other))
                named = any(not table.holds_dates_or_addresses(other) for other in others)
                if named or max(map(len, inner)) > 2:
                    return [Columns(roles={"path": index})]
    return []


def numbered_ways(cells: list[str]) -> list[list[str]]:
    """Split outline numbers. Some people write 2 as 2.0, or as 2.0.0."""
    ways = [cell.rstrip(".").split(".") for cell in cells]
    short = [re.sub(r"(?:\.0+)+$", "", ".".join(way)).split(".") for way in ways]
    return short if len(set(map(tuple, short))) == len(set(map(tuple, ways))) else ways


def read_depths(table: Table, columns: Columns) -> RawGraph:
    """Read rows in preorder: each hangs from the last one above it that is less deep."""
    raw = RawGraph(directed=True, implies_root=True)
    own = [
        index for index in headings.matching(headings.ID, table.headings) if index != columns.roles["depth"]
    ]
    own = [index for index in own if plain_key(table.headings[index]) == "id" or not any(columns.labels)]
    given = table.column(columns.roles.get("id", own[0] if own else None))
    ids = raw.ids_for([name or label for name, label in zip(given, columns.labels, strict=True)])
    rows = zip(ids, given, columns.labels, table.points(columns.point()), table.lengths(columns), strict=True)
    way: list[tuple[int, str]] = []
    for (vertex, name, label, point, length), row, place in zip(rows, table.rows, table.places, strict=True):
        depth = _depth(row[columns.roles["depth"]])
        if depth < 0:
            cell = quoted(row[columns.roles["depth"]])
            raise InputError(f"{place.capitalize()}: the depth {cell} is no whole number. Write it like 2.")
        while way and way[-1][0] >= depth:
            way.pop()
        raw.add_vertex(vertex, label or name, point)
        raw.places[vertex] = place
        if way:
            raw.add_edge(way[-1][1], vertex, length)
        way.append((depth, vertex))
    table.keep_data(raw, columns, ids)
    return raw


def _depth(cell: str) -> int:
    found = _DEPTH.fullmatch(cell)
    return int(found[1]) if found else -1
