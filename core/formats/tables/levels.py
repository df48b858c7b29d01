"""Tables with a column for each level, whose rows are the way from the root to a vertex."""

from itertools import pairwise

from ..options import ReadOptions
from ..raw_graph import RawGraph
from ..text.numerals import NULLS
from . import headings
from .paths import from_ways
from .table import Columns, Table

# At most this many columns at the end are taken for descriptions of a row.
_MOST_DESCRIPTIONS = 8


def by_headings(table: Table, options: ReadOptions) -> list[Columns]:
    """Headings such as Level 1 and Level 2, or the ranks of a taxonomy."""
    levels = headings.level_columns(table.headings)
    return [Columns(levels=levels)] if levels and not table.holds_fractions(levels[0]) else []


def by_staircase(table: Table, options: ReadOptions) -> list[Columns]:
    """An outline in a sheet: each row has one name, at most one column to the right of the one above."""
    starts = [next((index for index, cell in enumerate(row) if cell), 0) for row in table.rows]
    width = max(starts) + 1
    is_outline = width > 1 and all(start <= before + 1 for before, start in pairwise([-1, *starts]))
    alone = not any(any(row[start + 1 : width]) for row, start in zip(table.rows, starts, strict=True))
    return [Columns(levels=list(range(width)))] if is_outline and alone else []


def by_cells(table: Table, options: ReadOptions) -> list[Columns]:
    """Columns of names that nest: each divides the groups of the one before."""
    descriptive = headings.matching(headings.DESCRIPTIVE, table.headings)
    descriptive += filter(table.holds_a_number, headings.matching(headings.DEPTH, table.headings))
    texts = [
        index
        for index in table.free_columns(options)
        if index not in descriptive and table.is_text(index) and not table.holds_dates_or_addresses(index)
    ]
    if len(texts) < 2 or table.split_at_spaces or len(table.rows) < 2 - bool(_grouping(table)):
        return []
    levels = _telling_levels(table, texts)
    grouping = _grouping(table)
    if set(levels) <= set(grouping):
        return [Columns(levels=levels)]
    # Any columns of text would pass for levels, if the rows needed nothing in common.
    tops = table.values(levels[0]).keys() - {""}
    if levels[0] not in grouping and 4 * len(tops) > 3 * len(table.rows):
        return []
    # Without a header, levels stand side by side.
    is_apart = not table.headings and max(levels) - min(levels) >= len(levels)
    return [Columns(levels=levels)] if not is_apart and _nest(table, levels) else []


def _grouping(table: Table) -> list[int]:
    return headings.matching(headings.GROUPING, table.headings)


def _telling_levels(table: Table, texts: list[int]) -> list[int]:
    """The columns of text from the top of the tree down, without those that only describe a row."""
    counts = [len(table.values(index)) for index in texts]
    if counts[0] > counts[-1] == 1 and counts == sorted(counts, reverse=True):
        return texts[::-1]
    levels = list(texts)
    while len(levels) > max(2, len(texts) - _MOST_DESCRIPTIONS):
        set_apart = levels[-1] - 1 != levels[-2] or counts[len(levels) - 1] == 1
        ways = {tuple(row[index] for index in levels) for row in table.rows}
        if not set_apart or len({way[:-1] for way in ways}) < len(ways):
            break
        levels.pop()
    return levels


def _nest(table: Table, levels: list[int]) -> bool:
    """Tell levels from the columns of any other table, which cut across each other or describe each row."""
    ways = [tuple(way) for way in _ways(table, levels)]
    # Only an outline ends at several depths with no gap on the way, and lists nothing twice.
    gapless = all(
        "" not in "\t".join(row[index] for index in levels).strip("\t").split("\t") for row in table.rows
    )
    is_ragged = (
        gapless and len(set(map(len, ways))) > 1 and 3 * len({way[:1] for way in ways}) <= 2 * len(ways)
    )
    if (
        not table.headings
        and len(set(ways)) == len(ways)
        and (is_ragged or len({way[:1] for way in ways}) == 1)
    ):
        return True
    above: list[set[tuple[str, ...]]] = [set() for _ in levels]
    for way in ways:
        for level in range(len(way)):
            above[level].add(way[max(0, level - 1) : level + 1])
    # Names such as "Other" recur, but most lie in one group only.
    if any(3 * len({pair[-1] for pair in pairs}) <= 2 * len(pairs) for pairs in above if pairs):
        return False
    idle = sum(len(upper) == len(lower) > 1 for upper, lower in pairwise(above))
    return is_ragged or idle <= 1


def read_levels(table: Table, columns: Columns) -> RawGraph:
    """Read a column for each level. Leading gaps repeat the row above, as in an outline. Others close up."""
    raw = from_ways(table, columns, _ways(table, columns.levels), "/", "")
    raw.implies_root = True
    return raw


def _ways(table: Table, levels: list[int]) -> list[list[str]]:
    ways = []
    above: list[str] = []
    gaps = NULLS - {"none"}
    for row in table.rows:
        # NA is also Namibia, and North America: it is a gap only where nothing follows it.
        cells = [row[index] for index in levels]
        while cells and cells[-1].lower() in gaps:
            cells.pop()
        indent = next((level for level, cell in enumerate(cells) if cell), 0)
        above = (above + [""] * indent)[:indent] + cells[indent:]
        ways.append([cell for cell in above if cell])
    return ways
