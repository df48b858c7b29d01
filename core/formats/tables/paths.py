"""Tables with a column of paths: file names, lineages, breadcrumbs or outline numbers."""

import re
from collections.abc import Sequence

from ...errors import InputError
from .. import limits
from ..attributes import plain_key
from ..messages import quoted
from ..options import ReadOptions
from ..raw_graph import RawGraph
from . import headings
from .outline_rows import OUTLINE_NUMBER, numbered_ways
from .table import Columns, Table

# The likeliest first: file names hold dots, and dotted names seldom hold slashes.
SEPARATORS = ("/", "\\", "->", ">", "::", "|", ";", ".", ":")
# These stand in ordinary names and numbers too.
_WEAK_SEPARATORS = (".", ":")
# Columns set apart by spaces, markup, settings, a command's flags, and a sentence before the first slash.
_NO_PATH = re.compile(
    r"""\S   +\S|^[#<>{*$%] |\\\w+\{|[{}]$| = |^\W+$(?<![./])| -\w| "?/\S|^[^/\\>;|]*: |\] """
)
_SPACED = re.compile(r"[.:](?: |$)| -?\d+\.\d|\.\d+ -?\d")
_FILE_NAME = re.compile(r"\.[A-Za-z]\w{0,12}$|\b(?:README|LICEN[CS]E|COPYING|AUTHORS|[A-Z][a-z]+file)$")
# How du -h writes a size.
SIZE = re.compile(r"[\d.,]+[BKMGT]?")
# Greengenes and GTDB write a rank that has no name as its prefix alone.
_EMPTY_RANK = re.compile(r"[a-z]?__")


def by_heading(table: Table, options: ReadOptions) -> list[Columns]:
    """A column headed like Path, Lineage or WBS."""
    for index in headings.matching(headings.PATH, table.headings):
        # QIIME heads its lineages so, but a taxon may be a plain name.
        if plain_key(table.headings[index]) != "taxon" or any(";" in cell for cell in table.values(index)):
            return [Columns(roles={"path": index})]
    return []


def by_cells(table: Table, options: ReadOptions) -> list[Columns]:
    """Paths that start alike, in the first column of text or under "id", or lineages in any column."""
    texts = [index for index in table.free_columns(options) if table.is_text(index)]
    texts = [index for index in texts if not all(map(SIZE.fullmatch, table.values(index)))] or texts
    named = [index for index in headings.matching(headings.ID, table.headings) if index in texts]
    for index in [*texts[:1], *named]:
        cells = table.column(index)
        is_other = table.width > 1 and table.holds_dates_or_addresses(index) and not options.path_separator
        # In a list of edges, a path stands in the second column too.
        is_other |= len(texts) > 1 and not table.values(texts[1]).keys().isdisjoint(filter(None, cells))
        if not is_other and _holds_paths(cells, options.path_separator, alone=len(texts) == 1):
            return [Columns(roles={"path": index})]
    lineages = [
        index for index in texts[1:] if _holds_lineages(list(table.values(index)), options.path_separator)
    ]
    return [Columns(roles={"path": index}) for index in lineages]


def _holds_paths(cells: list[str], chosen_separator: str | None, *, alone: bool) -> bool:
    separator = chosen_separator or separator_of(cells)
    split = [cell for cell in cells if separator and separator in cell]
    if not split or chosen_separator:
        return bool(split)
    distinct, tops = len(set(cells)), len({top_of(cell, separator) for cell in cells})
    if are_no_paths(cells):
        return False
    if separator in _WEAK_SEPARATORS:
        # Sentences hold these, and so do the names of files.
        is_spaced = 10 * sum(bool(_SPACED.search(cell[:300])) for cell in cells) > len(cells)
        if is_spaced or (tops > 1 and (3 * tops > 2 * distinct or name_files(cells) > _go_deep(split))):
            return False
    are_files = alone and separator in "/\\" and name_files(cells)
    # The first column of a table of levels repeats itself, and a list of paths does not.
    is_list = (alone or 2 * distinct > len(cells)) and (2 * len(split) >= len(cells) or tops == 1)
    return are_files or (
        is_list and (tops < distinct or (alone and len(cells) == 1 and not re.search("=|://", cells[0])))
    )


def are_no_paths(cells: Sequence[str]) -> bool:
    """Tell whether more than a few of `cells` are like no path."""
    return 10 * sum(bool(_NO_PATH.search(cell[:300])) for cell in cells) > len(cells)


def _go_deep(names: list[str]) -> bool:
    """Tell dotted names from names with a file's type: their last parts seldom recur."""
    return 2 * len({name.rpartition(".")[2] for name in names}) > len(names)


def _holds_lineages(cells: list[str], chosen_separator: str | None) -> bool:
    """Tell lineages from lists of tags: most have several parts, and nearly every part has one place."""
    separator = chosen_separator or separator_of(cells)
    if not chosen_separator and separator in ("", "/", *_WEAK_SEPARATORS):
        return False
    ways = [_way(cell, separator) for cell in cells]
    steps = {step for way in ways for step in zip(["", *way], way, strict=False)}
    nests = 10 * len({part for _, part in steps}) >= 9 * len(steps)
    return nests and 2 * sum(len(way) > 1 for way in ways) > len(ways) > len({tuple(way[:1]) for way in ways})


def name_files(paths: Sequence[str]) -> bool:
    """Tell whether at least half of `paths` end as the names of files do."""
    return 2 * sum(bool(_FILE_NAME.search(path[-20:])) for path in paths) >= len(paths)


def separator_of(paths: Sequence[str]) -> str:
    """The first separator that gives all of `paths` one root, else the one that most hold, else nothing."""
    counts = {separator: sum(separator in path for path in paths) for separator in SEPARATORS}
    used = [separator for separator in SEPARATORS if counts[separator]]
    for separator in used:
        tops = {top_of(path, separator) for path in paths if path}
        # Names that start with a dot are hidden files.
        if len(tops) == 1 and not (separator == "." and tops == {""} and "/" in used):
            return separator
    strong = [separator for separator in used if separator not in _WEAK_SEPARATORS]
    return max(strong, key=counts.__getitem__) if strong else next(iter(used), "")


def top_of(path: str, separator: str) -> str:
    """The first part of a path."""
    return path.partition(separator)[0].strip()


def have_one_root(paths: Sequence[str]) -> bool:
    """Tell whether some separator makes `paths` a tree."""
    separator = separator_of(paths)
    return bool(separator) and len({top_of(path, separator) for path in paths}) == 1


def read_paths(table: Table, columns: Columns, separator: str | None) -> RawGraph:
    """Read a column of paths. Each vertex has its path as its id, and the last part as its label."""
    paths = table.column(columns.roles["path"])
    separator = separator or separator_of(paths) or "/"
    if separator == "." and all(map(OUTLINE_NUMBER.fullmatch, paths)):
        return _read_numbers(table, columns, paths)
    ways = [_way(path, separator) for path in paths]
    lead = separator if all(path.startswith(separator) for path in paths if path) else ""
    if lead and len({tuple(way[:1]) for way, path in zip(ways, paths, strict=True) if path}) > 1:
        ways, lead = [["", *way] if path else [] for way, path in zip(ways, paths, strict=True)], ""
    raw = from_ways(table, columns, ways, separator, lead)
    # Names such as "setup.py" and "README.md" are no paths, unless some start alike.
    tops = {tuple(way[:1]) for way in ways}
    raw.implies_root = bool(raw.edges) and (separator != "." or len(tops) < len(ways))
    return raw


def _way(path: str, separator: str) -> list[str]:
    way = [part for part in map(str.strip, path.split(separator)) if part]
    while separator in ";|" and len(way) > 1 and _EMPTY_RANK.fullmatch(way[-1]):
        way.pop()
    return way


def _read_numbers(table: Table, columns: Columns, numbers: list[str]) -> RawGraph:
    named: dict[str, tuple[str, str]] = {}
    for number, label, place in zip(numbers, columns.labels, table.places, strict=True):
        other_label, other_place = named.setdefault(number, (label, place))
        if other_label != label:
            raise InputError(
                f"{other_place.capitalize()} and {place} both have the number {quoted(number)}. "
                "Give each its "
                "own. A spreadsheet turns 1.10 into 1.1, unless the column is formatted as text."
            )
    ways = numbered_ways(numbers)
    raw = from_ways(table, columns, ways, ".", "")
    # MS Project puts the whole project first, as number 0.
    if ways[0] == ["0"] and all(way[0] != "0" for way in ways[1:]):
        for top in dict.fromkeys(way[0] for way in ways[1:]):
            raw.add_edge("0", top)
    raw.implies_root = True
    return raw


def from_ways(table: Table, columns: Columns, ways: list[list[str]], separator: str, lead: str) -> RawGraph:
    """The tree of each row's way from the root. An id is `lead`, and the way joined by `separator`."""
    raw = RawGraph(directed=True)
    children: dict[tuple[str | None, str], str] = {}
    edge_numbers: dict[str, int] = {}
    id_bytes = 0
    ends = []
    rows = zip(
        ways, columns.labels, table.points(columns.point()), table.lengths(columns), table.places, strict=True
    )
    for way, label, point, length, place in rows:
        parent = None
        for part in way:
            vertex = children.get((parent, part))
            if vertex is None:
                step = part.replace(separator, "\\" + separator)
                above = lead if parent is None else parent if parent == separator else parent + separator
                vertex = children[parent, part] = above + step or separator
                id_bytes += len(vertex)
                limits.check_path_bytes(id_bytes)
                raw.add_vertex(vertex, part or separator)
                raw.places[vertex] = place
                if parent is not None:
                    edge_numbers[vertex] = len(raw.edges)
                    raw.add_edge(parent, vertex)
            parent = vertex
        ends.append(parent)
        if parent is None:
            continue
        raw.labels[parent] = label or raw.labels[parent]
        if parent in edge_numbers:
            raw.lengths[edge_numbers[parent]] = length
        if point:
            raw.place_once(parent, point, place)
    if None in ends:
        first = table.places[ends.index(None)]
        raw.notes.append(f"Rows that name no vertex were skipped: {ends.count(None):,}, from {first} on.")
    table.keep_data(raw, columns, ends)
    return raw
