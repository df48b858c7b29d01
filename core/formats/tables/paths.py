"""Tables whose rows are the way from the root to a vertex: as one path, or in a column for each level."""

from collections.abc import Sequence

from ...errors import InputError
from .. import limits
from ..raw_graph import RawGraph
from .table import NULLS, Columns, Table

# The likeliest first: file names hold dots, and dotted names seldom hold slashes.
SEPARATORS = ("/", "\\", "->", ">", "::", "|", ";", ".", ":")


def separator_of(paths: Sequence[str]) -> str:
    """The first separator that gives all of `paths` one root, else the first that any holds, else nothing."""
    used = [separator for separator in SEPARATORS if any(separator in path for path in paths)]
    for separator in used:
        if len({top_of(path, separator) for path in paths if path}) == 1:
            return separator
    return used[0] if used else ""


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
    ways = [[part for part in map(str.strip, path.split(separator)) if part] for path in paths]
    lead = separator if all(path.startswith(separator) for path in paths if path) else ""
    if lead and len({tuple(way[:1]) for way, path in zip(ways, paths, strict=True) if path}) > 1:
        ways, lead = [["", *way] if path else [] for way, path in zip(ways, paths, strict=True)], ""
    raw = _raw_graph(table, columns, ways, separator, lead)
    # Names such as "setup.py" and "README.md" are no paths, unless some start alike.
    tops = {tuple(way[:1]) for way in ways}
    raw.implies_root = bool(raw.edges) and (separator != "." or len(tops) < len(ways))
    return raw


def read_levels(table: Table, columns: Columns) -> RawGraph:
    """Read a column for each level. Leading gaps repeat the row above, as in an outline. Others close up."""
    ways = []
    above: list[str] = []
    for row in table.rows:
        # NA is also Namibia, and North America: it is a gap only where nothing follows it.
        cells = [row[index] for index in columns.levels]
        while cells and cells[-1].lower() in NULLS - {"none"}:
            cells.pop()
        indent = next((level for level, cell in enumerate(cells) if cell), 0)
        above = (above + [""] * indent)[:indent] + cells[indent:]
        ways.append([cell for cell in above if cell])
    raw = _raw_graph(table, columns, ways, "/", "")
    raw.implies_root = True
    return raw


def _raw_graph(table: Table, columns: Columns, ways: list[list[str]], separator: str, lead: str) -> RawGraph:
    raw = RawGraph(directed=True)
    children: dict[tuple[str | None, str], str] = {}
    edge_numbers: dict[str, int] = {}
    id_bytes = 0
    labels = table.labels(columns)
    rows = zip(ways, labels, table.points(columns.point()), table.lengths(columns), table.places, strict=True)
    for way, label, point, length, place in rows:
        parent = None
        for part in way:
            vertex = children.get((parent, part))
            if vertex is None:
                step = part.replace(separator, "\\" + separator)
                above = lead if parent is None else parent if parent == separator else parent + separator
                vertex = children[parent, part] = above + step or separator
                id_bytes += len(vertex)
                if id_bytes > limits.MOST_BYTES:
                    raise InputError("Its paths are too long to hold. Give ids and parents in their place.")
                raw.add_vertex(vertex, part or separator)
                raw.places[vertex] = place
                if parent is not None:
                    edge_numbers[vertex] = len(raw.edges)
                    raw.add_edge(parent, vertex)
            parent = vertex
        if parent is None:
            raise InputError(f"{place.capitalize()} names no vertex. Fill it in, or remove the row.")
        raw.labels[parent] = label or raw.labels[parent]
        if parent in edge_numbers:
            raw.lengths[edge_numbers[parent]] = length
        if point:
            raw.place_once(parent, point, place)
    return raw
