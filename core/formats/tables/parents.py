"""Finding a parent column: one whose values are the ids of another."""

import shlex
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, product

from ..attributes import plain_key
from ..options import ReadOptions
from ..topology import survey
from . import headings
from .links import NO_PARENT, parent_ids
from .table import Columns, Table

# Of a wide table, this many columns are searched for ids, and as many for parents.
_SEARCHED = 64
# So many of a column's values show whether it is worth comparing in full.
_PROBES = 100


@dataclass
class _Link:
    """A column of ids and a column of their parents, which may be neither."""

    table: Table
    vertex: int
    parent: int
    zero_is_mark: bool | None = None

    @property
    def columns(self) -> Columns:
        return Columns(roles={"id": self.vertex, "parent": self.parent})

    @cached_property
    def pairs(self) -> list[tuple[str, str | None]]:
        """Each id and its parent, without the rows that repeat them."""
        parents = parent_ids(self.table, self.columns, self.zero_is_mark)[0]
        return list(dict.fromkeys(zip(self.table.column(self.vertex), parents, strict=True)))

    @cached_property
    def hits(self) -> float:
        """How many rows have another row for their parent. A column of one value says next to nothing."""
        ids = self.table.values(self.vertex)
        count = sum(parent in ids and parent != vertex for vertex, parent in self.pairs if parent)
        return min(count, 0.5) if len(self.table.values(self.parent)) == 1 else count

    @cached_property
    def above(self) -> dict[str, str | None]:
        return dict(self.pairs)

    @cached_property
    def tops(self) -> set[str]:
        """The rows without a parent, and the parents without a row."""
        return {parent or vertex for vertex, parent in self.pairs if parent not in self.above}

    @cached_property
    def is_forest(self) -> bool:
        """Whether every row has an id, no id has two parents, and there is no cycle."""
        if "" in self.above or len(self.above) < len(self.pairs):
            return False
        index = {vertex: number for number, vertex in enumerate(self.above)}
        edges = [(index[parent], index[vertex]) for vertex, parent in self.pairs if parent in index]
        return not survey(len(index), edges).closing

    @property
    def is_tree(self) -> bool:
        return len(self.tops) == 1 and self.is_forest

    def only_repeats(self, other: "_Link") -> bool:
        """Whether this gives each row an ancestor that `other` gives it, as a column of top managers does."""
        own, theirs = self._parent_rows(), other._parent_rows()
        children: dict[int, list[int]] = {}
        for row, parent in theirs.items():
            children.setdefault(parent, []).append(row)
        way, stack = {-1}, list(children.get(-1, ()))
        while stack:
            row = stack.pop()
            if row < 0:
                way.remove(~row)
            elif own.get(row, -1) not in way:
                return False
            else:
                way.add(row)
                stack += [~row, *children.get(row, ())]
        return True

    def _parent_rows(self) -> dict[int, int]:
        first: dict[str | None, int] = {}
        for row, vertex in enumerate(self.table.column(self.vertex)):
            first.setdefault(vertex, row)
        return {first[vertex]: first.get(parent, -1) for vertex, parent in self.pairs}


def by_heading(table: Table, options: ReadOptions) -> list[Columns]:
    """A column headed like Parent or Reports To, and the column that holds the most of its values."""
    parents, candidates = _headed(table, options)
    counted = [index for index in candidates if table.is_row_numbers(index)]
    links = _with_hits(table, [index for index in candidates if index not in counted], parents)
    links = links or _with_hits(table, counted, parents) or _by_full_name(table, parents)
    if not links:
        return []
    best = max(links, key=lambda link: (link.hits, _is_named(link), _is_unique(table, link.vertex)))
    if len(links) == 1:
        return [best.columns]
    trees = [link for link in links if link.is_tree and _is_named(link) >= _is_named(best)]
    trees = _distinct(sorted(trees, key=lambda link: link is not best))
    rank = max(map(_standing, [best, *trees]))
    readings = [link for link in trees if _standing(link) == rank]
    # A sound column beside a faulty one may mean something else, unless it is as complete.
    if not best.is_tree and (
        rank == _standing(best) and not any(link.hits >= best.hits for link in readings)
    ):
        found = best.columns
        found.remarks = [
            f"With --columns {shlex.quote(table.choice_for(link.columns))} it is a tree."
            for link in trees[:1]
        ]
        return [found]
    return [link.columns for link in readings or [best]]


def by_heading_alone(table: Table, options: ReadOptions) -> list[Columns]:
    """A parent heading over cells that name no row: a lone root, or the children of a root without a row."""
    parents, candidates = _headed(table, options)
    candidates = [index for index in candidates if not table.is_row_numbers(index)]
    parents.sort(key=lambda index: not all(cell.lower() in NO_PARENT for cell in table.values(index)))
    for link in (_Link(table, *pair) for pair in product(candidates[:1], parents[:1])):
        if table.width <= 3 or any(_standing(link)) or "parent" in table.chosen(options).roles:
            return [link.columns]
    return []


def by_cells(table: Table, options: ReadOptions) -> list[Columns]:
    """Whatever the headings, two columns that make one tree, or else a forest of few trees."""
    if options.path_separator:
        return []
    free = table.free_columns(options)[:_SEARCHED]
    amounts = headings.matching(headings.AMOUNT, table.headings)
    ids = [index for index in free if _is_unique(table, index) and index not in amounts]
    links = _with_hits(table, ids, [index for index in free if index not in amounts])
    # Beside a column of names, the rows are vertices, and a database gives the root the parent 0.
    has_names = any(
        len(table.values(index)) == len(table.rows) and table.is_text(index) for index in free[1:]
    )
    links = [_Link(table, link.vertex, link.parent, has_names and link.vertex == free[0]) for link in links]
    links = [link for link in links if _marks_its_root(link, free[:2])]
    links.sort(key=lambda link: table.is_row_numbers(link.vertex))
    if trees := [link for link in links if link.is_tree]:
        own = [
            link
            for link in trees
            if table.is_row_numbers(link.vertex) == table.is_row_numbers(trees[0].vertex)
        ]
        return [link.columns for link in _distinct(own)]
    for link in links:
        few = options.forest or (3 * len(link.tops) <= len(table.rows) and link.is_forest)
        in_front = sorted((link.vertex, link.parent)) == free[:2]
        if few or (table.is_text(link.parent) and (in_front or 2 * link.hits >= len(table.rows))):
            return [link.columns]
    return []


def _headed(table: Table, options: ReadOptions) -> tuple[list[int], list[int]]:
    """The columns headed as parents, and those that may hold ids, the likeliest first."""
    chosen = table.chosen(options).roles
    parents = [chosen["parent"]] if "parent" in chosen else headings.matching(headings.PARENT, table.headings)
    parents = [index for index in parents if "parent" in chosen or not _measures_parents(table, index)]
    if "id" in chosen or not parents:
        return parents, [chosen["id"]] if parents else []
    named = headings.matching(headings.ID, table.headings)
    # Counts hold small ids by chance, so among numbers only a heading such as "id" counts, if one is there.
    numbered = any(not table.is_text(index) for index in named)
    others = [
        index
        for index in range(table.width)
        if index not in named and _is_unique(table, index) and not (numbered and not table.is_text(index))
    ]
    return parents[:_SEARCHED], [index for index in named + others if index not in parents][:_SEARCHED]


def _measures_parents(table: Table, index: int) -> bool:
    """Whether a column is numbers about the parents, such as "parents_education", that mark no root."""
    heading = plain_key(table.headings[index])
    if headings.PLAIN_PARENT.fullmatch(heading) or headings.CODE.fullmatch(heading) or table.is_text(index):
        return False
    return heading.startswith("parent") and not any(
        cell.lower() in NO_PARENT | {"0"} for cell in table.values(index)
    )


def _with_hits(table: Table, ids: list[int], parents: list[int]) -> list[_Link]:
    probes = {
        parent: {form for cell in islice(table.values(parent), _PROBES) for form in _spellings(cell)}
        for parent in parents
    }
    links = []
    for vertex in ids:
        known = {cell.casefold().removesuffix(".0") for cell in table.values(vertex)} - {""}
        links += [
            _Link(table, vertex, at) for at in parents if at != vertex and not probes[at].isdisjoint(known)
        ]
    return [link for link in links if link.hits]


def _spellings(cell: str) -> tuple[str, str]:
    return cell.casefold(), cell.removesuffix(".0").removesuffix(",0")


def _by_full_name(table: Table, parents: list[int]) -> list[_Link]:
    """Managers are given by their full names, which two columns hold between them."""
    given, family = (
        headings.matching(name, table.headings) for name in (headings.GIVEN_NAME, headings.SURNAME)
    )
    if not (given and family and parents):
        return []
    names = [f"{row[given[0]]} {row[family[0]]}".strip() for row in table.rows]
    if all(table.values(parent).keys().isdisjoint(names) for parent in parents):
        return []
    return _with_hits(table, [table.add_column("Full Name", names)], parents)


def _is_unique(table: Table, index: int) -> bool:
    """Whether a column could tell the rows apart, if a few were repeated or faulty."""
    return 2 * len(table.values(index)) > len(table.rows)


def _is_named(link: _Link) -> bool:
    return (
        bool(headings.ID.fullmatch(plain_key(link.table.headings[link.vertex])))
        if link.table.headings
        else False
    )


def _standing(link: _Link) -> tuple[bool, bool]:
    """Whether the parent's heading is a plain one, and whether it speaks of the ids' own heading."""
    if not link.table.headings:
        return False, False
    vertex, parent = (plain_key(link.table.headings[index]) for index in (link.vertex, link.parent))
    akin = bool(vertex) and vertex != "id" and parent.endswith(vertex)
    return akin or bool(headings.PLAIN_PARENT.fullmatch(parent)), akin


def _marks_its_root(link: _Link, first_two: list[int]) -> bool:
    """Without a heading, a root must show: else numbers fit by chance, and two columns are edges."""
    table = link.table
    ids, cells = table.column(link.vertex), table.column(link.parent)
    if any(link.above[vertex] is None and cell != vertex for vertex, cell in zip(ids, cells, strict=True)):
        return True
    return table.is_text(link.vertex) and sorted((link.vertex, link.parent)) != first_two and link.is_tree


def _distinct(trees: list[_Link]) -> list[_Link]:
    """The readings that say something of their own. Of several that say the same, the first."""
    kept: list[_Link] = []
    for link in trees[:_SEARCHED]:
        if not any(link.only_repeats(other) for other in kept):
            kept = [*(other for other in kept if not other.only_repeats(link)), link]
    return kept
