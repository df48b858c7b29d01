"""Tables with a row for each edge."""

from ...errors import InputError
from ..options import ReadOptions
from ..raw_graph import RawGraph
from ..topology import survey
from . import headings
from .links import on_repeats
from .table import Columns, Table


def by_edge_headings(table: Table, options: ReadOptions) -> list[Columns]:
    """Headings such as Source and Target, unless there are ids and parents too."""
    ends = headings.edge_columns(table.headings)
    linked = headings.matching(headings.PARENT, table.headings) and headings.matching(
        headings.ID, table.headings
    )
    if ends is None or linked or "parent" in table.chosen(options).roles:
        return []
    return [Columns(roles={"source": ends[0], "target": ends[1]})]


def by_first_two_columns(table: Table, options: ReadOptions) -> list[Columns]:
    """Two columns in front that share values, or that stand without a header and without further names."""
    free = table.free_columns(options)
    # Cytoscape's SIF has the kind of each edge between its ends.
    if table.split_at_spaces and free == [0, 1, 2] and len(table.values(1)) == 1 < len(table.values(2)):
        free = [0, 2] if table.is_text(1) and not _share_values(table, 0, 1) else free
    if len(free) < 2 or any(
        index in headings.matching(headings.AMOUNT, table.headings) for index in free[:2]
    ):
        return []
    pairs = [(row[free[0]], row[free[1]]) for row in table.rows]
    if _share_values(table, *free[:2]):
        fits = len(free) == 2 or len(set(pairs)) == len(pairs)
        fits &= not table.headings or bool(options.forest) or table.is_text(free[0]) or _is_tree(pairs)
    else:
        # A third column with one word all the way down is the kind of an edge.
        named = any(table.is_text(index) and len(table.values(index)) > 1 for index in free[2:])
        kinds = table.split_at_spaces and len(free) == 3 and all(row[free[2]] for row in table.rows)
        fits = (
            not table.headings
            and free[0] == 0
            and (len(pairs) > 1 or len(free) == 2)
            and (kinds or not named)
        )
        meet = len(table.values(free[0])) + len(table.values(free[1])) < 2 * len(pairs)
        # Rows that start alike and go on differently are levels.
        fits &= len(set(pairs)) == len(set(map(tuple, table.rows))) or kinds
        fits &= meet or len(pairs) == 1 or bool(options.forest)
    measured = any(table.holds_fractions(index) for index in free[:2]) and not _is_tree(pairs)
    return [Columns(roles={"source": free[0], "target": free[1]})] if fits and not measured else []


def _share_values(table: Table, first: int, second: int) -> bool:
    pairs = [(row[first], row[second]) for row in table.rows if row[first] != row[second]]
    return not ({source for source, _ in pairs} - {""}).isdisjoint(target for _, target in pairs)


def _is_tree(pairs: list[tuple[str, str]]) -> bool:
    index: dict[str, int] = {}
    edges = [tuple(index.setdefault(end, len(index)) for end in pair) for pair in set(map(frozenset, pairs))]
    parts, closing = survey(len(index), [(edge[0], edge[-1]) for edge in edges])
    return len(parts) == 1 and not closing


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
    raw.notes += on_repeats(listed - len(raw.edges))
    children = sources if len(set(sources) - {""}) > len(set(targets) - {""}) else targets
    for ends, prefix in ((children, ""), (sources, "source_"), (targets, "target_")):
        for end, point, place in zip(ends, table.points(columns.point(prefix)), table.places, strict=True):
            if end and point:
                raw.place_once(end, point, place)
    table.keep_data(raw, columns, list(zip(sources, targets, strict=True)))
    return raw
