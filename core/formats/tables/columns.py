"""Which columns of a table hold the tree: by the user's word, else by the headings, else by the cells."""

from itertools import permutations

from ...errors import InputError
from ..messages import quoted, some_of
from ..options import ReadOptions
from . import headings
from .links import NO_PARENT
from .paths import separator_of, top_of
from .table import Columns, Table, is_numeric

# Without a heading to go by, only this many columns are searched for ids and parents.
_SEARCHED = 8
_LABEL_ROLES = ("label", "surname")


def find_columns(table: Table, options: ReadOptions) -> tuple[Columns, list[str]]:
    """The columns to read, and a note if they were guessed."""
    chosen = Columns()
    if options.columns:
        chosen = headings.chosen_columns(options.columns, table.headings, table.width)
    values = headings.value_roles(table.headings)
    if "label" in chosen.roles:
        values.pop("surname", None)
    notes = []
    found = chosen if chosen.hold_tree else _by_headings(table, chosen.roles)
    if found is None:
        taken = {index for role, index in (values | chosen.roles).items() if role not in _LABEL_ROLES}
        found = _by_cells(table, taken, options.path_separator)
        notes.append(f"It was read as {_described(found, table)}. If that is wrong, set --columns.")
    structure = {*found.levels, *found.roles.values()}
    if values.get("label") in structure or values.get("surname") in structure:
        values = {role: index for role, index in values.items() if role not in _LABEL_ROLES}
    values = {role: index for role, index in values.items() if index not in structure}
    return Columns(roles=values | found.roles | chosen.roles, levels=found.levels), notes


def _by_headings(table: Table, chosen: dict[str, int]) -> Columns | None:
    parents = [chosen["parent"]] if "parent" in chosen else headings.matching(headings.PARENT, table.headings)
    ends = headings.edge_columns(table.headings)
    if ends and "parent" not in chosen and not (parents and headings.matching(headings.ID, table.headings)):
        return Columns(roles={"source": ends[0], "target": ends[1]})
    levels = headings.level_columns(table.headings)
    paths = headings.matching(headings.PATH, table.headings)
    if parents and table.width > len(parents):
        hits, vertex, parent = _best_link(table, parents, chosen.get("id"))
        # A column of managers beside levels or paths may be no more than a description.
        if hits or not (levels or paths):
            return Columns(roles={"id": vertex, "parent": parent})
    if levels:
        return Columns(levels=levels)
    return Columns(roles={"path": paths[0]}) if paths else None


def _best_link(table: Table, parents: list[int], chosen_id: int | None) -> tuple[int, int, int]:
    """The column of ids that holds the most of a parent column's cells: how many, and the two columns."""
    named = headings.matching(headings.ID, table.headings)
    others = [index for index in range(table.width) if index not in parents]
    candidates = (
        [chosen_id] if chosen_id is not None else sorted(others, key=lambda index: index not in named)
    )
    best = (-1, False, False), 0, 0
    # Row numbers and counts hold small ids by chance, so among numbers only a heading such as "id" counts.
    numbered = any(is_numeric(table.column(index)) for index in named)
    for vertex in candidates[: 4 * _SEARCHED]:
        cells = table.column(vertex)
        ids = set() if numbered and vertex not in named and is_numeric(cells) else set(cells) - {""}
        for parent in parents[:_SEARCHED]:
            hits = sum(cell in ids or cell.removesuffix(".0") in ids for cell in table.column(parent))
            score = hits, vertex in named, len(ids) == len(cells)
            if score > best[0]:
                best = score, vertex, parent
    return best[0][0], best[1], best[2]


def _by_cells(table: Table, taken: set[int], path_separator: str | None) -> Columns:
    free = [index for index in range(table.width) if index not in taken and any(table.column(index))]
    texts = [index for index in free if not is_numeric(table.column(index))]
    if not path_separator and (linked := _linked(table, free[:_SEARCHED])):
        return linked if table.headings else _with_label(linked, texts)
    named = [index for index in headings.matching(headings.ID, table.headings) if index in texts]
    for index in [*texts[:1], *named]:
        if _holds_paths(table.column(index), path_separator, alone=len(texts) == 1):
            return Columns(roles={"path": index})
    descriptive = headings.matching(headings.DESCRIPTIVE, table.headings)
    levels = [index for index in texts if index not in descriptive and not table.split_at_spaces]
    # A third column with one word all the way down is the kind of an edge.
    varied = [index for index in levels if index > 1 and len(set(table.column(index))) > 1]
    if not table.headings and free[:2] == [0, 1] and not varied and (len(table.rows) > 1 or len(free) == 2):
        return Columns(roles={"source": 0, "target": 1})
    if len(levels) > 1 and (table.headings or len(table.rows) > 1):
        levels = _telling_levels(table, levels)
        # Any columns of text would pass for levels, if the rows needed nothing in common.
        is_grouping = levels[0] in headings.matching(headings.GROUPING, table.headings)
        if is_grouping or len(set(table.column(levels[0]))) < max(2, len(table.rows)):
            return Columns(levels=levels)
    first = some_of([quoted(cell) for cell in table.headings or table.rows[0]])
    raise InputError(
        f"No tree was found in this table, which starts with {first}. Say what its columns hold, as in "
        "--columns id=Name,parent=Boss (or source and target, path, or level for each), or give its --format."
    )


def _linked(table: Table, free: list[int]) -> Columns | None:
    """Two columns of which one names the vertices of the other."""
    # Beside a column of names, the rows are vertices, and a database gives the root the parent 0.
    has_names = any(_holds_names(table.column(index)) for index in free[1:])
    for first, second in sorted(permutations(free, 2), key=lambda pair: sorted(pair) != free[:2]):
        ids, parents = table.column(first), table.column(second)
        marks = NO_PARENT | {"0"} if has_names and first == free[0] else NO_PARENT
        pairs = [pair for pair in zip(ids, parents, strict=True) if pair[0] != pair[1]]
        known = {vertex for vertex, _ in pairs} - {""}
        shared = known & {parent for _, parent in pairs}
        roots = [vertex for vertex, parent in pairs if parent.lower() in marks and parent not in known]
        if not shared:
            continue
        if sorted((first, second)) != free[:2]:
            if roots and len(set(ids)) == len(ids) and 2 * len(shared) >= len(set(parents)) - 1:
                return Columns(roles={"id": first, "parent": second})
        elif roots:
            return Columns(roles={"id": first, "parent": second})
        elif first > second and (len(free) == 2 or len(set(pairs)) == len(pairs)):
            return Columns(roles={"source": second, "target": first})
    return None


def _holds_names(cells: list[str]) -> bool:
    return not is_numeric(cells) and len(set(cells)) == len(cells)


def _with_label(linked: Columns, texts: list[int]) -> Columns:
    """Beside numbered ids and parents, the first column of text holds the names."""
    if "id" in linked.roles and texts and set(texts).isdisjoint(linked.roles.values()):
        linked.roles["label"] = texts[0]
    return linked


def _telling_levels(table: Table, texts: list[int]) -> list[int]:
    """The columns of text from the top of the tree down, without those that only describe a row."""
    counts = [len(set(table.column(index))) for index in texts]
    if counts[0] > counts[-1] == 1 and counts == sorted(counts, reverse=True):
        return texts[::-1]
    levels = list(texts)
    while len(levels) > max(2, len(texts) - _SEARCHED):
        last = levels[-1]
        set_apart = last - 1 != levels[-2] or counts[len(levels) - 1] == 1
        ways = {tuple(row[index] for index in levels) for row in table.rows}
        if not set_apart or len({way[:-1] for way in ways}) < len(ways):
            break
        levels.pop()
    return levels


def _holds_paths(cells: list[str], chosen_separator: str | None, *, alone: bool) -> bool:
    separator = chosen_separator or separator_of(cells)
    split = [cell for cell in cells if separator and separator in cell]
    if not split or chosen_separator:
        return bool(split)
    distinct = len(set(cells))
    shared_tops = len({top_of(cell, separator) for cell in cells}) < distinct
    if alone:
        return shared_tops or len(cells) == 1
    # The first column of a table of levels repeats itself, and a list of paths does not.
    return shared_tops and 2 * distinct > len(cells) and 2 * len(split) >= len(cells)


def _described(columns: Columns, table: Table) -> str:
    names = {role: table.column_name(index) for role, index in columns.roles.items()}
    if columns.levels:
        return "levels, in the columns " + some_of(list(map(table.column_name, columns.levels)), 12)
    if "path" in names:
        return f"paths, in column {names['path']}"
    if "id" in names:
        return f"ids in column {names['id']} and their parents in column {names['parent']}"
    return f"a list of edges, from column {names['source']} to column {names['target']}"
