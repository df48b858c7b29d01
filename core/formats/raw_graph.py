"""What a reader collects from a file, before anyone knows that it is a tree."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..drawing import NO_STYLE, Style
from ..errors import InputError
from ..tree import UNLABELED
from . import limits
from .attributes import BEND_KEYS, Point, Record, find_label, find_length, find_position
from .fields import flattened
from .messages import quoted

_EDGE_KEYS = frozenset([*BEND_KEYS, "id", "key", "source", "target"])


@dataclass(kw_only=True)
class RawGraph:
    """Vertices by id, in the file's order, and edges between ids, which need not be declared yet."""

    labels: dict[str, str] = field(default_factory=dict)
    positions: dict[str, Point] = field(default_factory=dict)
    anonymous: set[str] = field(default_factory=set)
    # Vertices that only frame others. They are left out unless an edge ends at them.
    groups: set[str] = field(default_factory=set)
    edges: list[tuple[str, str]] = field(default_factory=list)
    lengths: list[float] = field(default_factory=list)
    # The other fields, by name and then by vertex. An edge's go to its child, once that is known.
    data: dict[str, dict[str, Any]] = field(default_factory=dict)
    edge_data: dict[str, dict[tuple[str, str], Any]] = field(default_factory=dict)
    # The format writes every value as text, so a field of numerals holds numbers, unless it is declared text.
    untyped: bool = False
    text_fields: set[str] = field(default_factory=set)
    # The corners of an edge, from its source to its target.
    bends: dict[tuple[str, str], list[Point]] = field(default_factory=dict)
    # Where the file gives a vertex or an edge, such as "line 7", if that helps to find it.
    places: dict[str | tuple[str, str], str] = field(default_factory=dict)
    style: Style = NO_STYLE
    root: str | None = None
    directed: bool = False
    # Paths and levels often leave out the root that they all start from.
    implies_root: bool = False
    # Its reader has seen to --columns.
    is_table: bool = False
    integer_ids: bool = False
    y_down: bool = False
    notes: list[str] = field(default_factory=list)
    # Notes on what the reader had to guess. They may explain why the result is no tree.
    guesses: list[str] = field(default_factory=list)

    def add_vertex(self, vertex: str, label: str = "", position: Point | None = None) -> None:
        """Declare a vertex, once."""
        if vertex in self.labels:
            raise InputError(f"Two vertices have the id {quoted(vertex)}. Give each an id of its own.")
        self.labels[vertex] = label
        limits.check_vertex_count(len(self.labels))
        if position is not None:
            self.positions[vertex] = position

    def add_described(
        self,
        vertex: str,
        record: Record,
        used: Iterable[str] = (),
        *,
        label: str = "",
        position: Point | None = None,
    ) -> None:
        """Declare a vertex with the label and position given, else those in `record`, whose rest is data."""
        label, label_key = (label, "") if label else find_label(record)
        position, position_keys = (position, ()) if position else find_position(record, vertex)
        self.add_vertex(vertex, label, position)
        self.add_data(vertex, record.written, {label_key, *position_keys, *used})

    def hide_bare_ids(self, vertices: Iterable[str]) -> None:
        """Show nothing at those of `vertices` that have no label: their ids are no names."""
        for vertex in vertices:
            self.data.setdefault(UNLABELED, {})[vertex] = True

    def add_data(self, vertex: str, values: Mapping[Any, Any], used: Collection[str] = ()) -> None:
        """Keep a vertex's fields, but for those whose plain keys are `used`."""
        for name, value in flattened(values, used):
            self.data.setdefault(name, {}).setdefault(vertex, value)

    def add_described_edge(self, source: str, target: str, record: Record, used: Iterable[str] = ()) -> None:
        """Join two vertices, with the length in `record`. Its keys that are not `used` are data."""
        if record.keys() <= {"source", "target"}:
            self.add_edge(source, target)
            return
        length, length_key = find_length(record)
        self.add_edge(source, target, length)
        for name, value in flattened(record.written, _EDGE_KEYS.union(used, [length_key])):
            self.edge_data.setdefault(name, {}).setdefault((source, target), value)

    def place_once(self, vertex: str, position: Point, place: str) -> None:
        """Give a position to a vertex that several rows may name."""
        if self.positions.setdefault(vertex, position) is not position and self.positions[vertex] != position:
            raise InputError(f"{place.capitalize()} gives {quoted(vertex)} a second position. Keep one.")

    def add_edge(self, source: str, target: str, length: float = math.nan) -> None:
        """Join two vertices. In a rooted format, `source` is the parent."""
        self.edges.append((source, target))
        self.lengths.append(length)
        # Some files list each edge in both directions.
        limits.check_vertex_count(len(self.edges) // 2)

    def ids_for(self, names: Sequence[str]) -> list[str]:
        """Ids for vertices that have only names: the name if it is unique, else a made-up, anonymous one."""
        counts = Counter(names)
        prefix = unused_prefix(counts)
        ids = [name if name and counts[name] == 1 else f"{prefix}{n}" for n, name in enumerate(names, 1)]
        self.anonymous.update(vertex for vertex, name in zip(ids, names, strict=True) if vertex != name)
        return ids

    def keep_edges(self, kept: Iterable[int]) -> None:
        """Drop every edge but those with these indices."""
        kept = list(kept)
        self.edges = [self.edges[index] for index in kept]
        self.lengths = [self.lengths[index] for index in kept]

    def keep_vertices(self, kept: Collection[str]) -> None:
        """Drop every other vertex, with its edges."""
        self.labels = {vertex: label for vertex, label in self.labels.items() if vertex in kept}
        self.keep_edges(index for index, (a, b) in enumerate(self.edges) if a in kept and b in kept)

    def drop_repeated_edges(self, *, either_way: bool) -> None:
        """Keep only the first edge between any two vertices."""
        first: dict[object, int] = {}
        for index, edge in enumerate(self.edges):
            first.setdefault(frozenset(edge) if either_way else edge, index)
        self.keep_edges(first.values())

    def describe(self, vertex: str) -> str:
        """Name a vertex in a message, so that its author can find it."""
        label = self.labels.get(vertex, "")
        details = [quoted(label)] * (label not in ("", vertex)) + [self.places.get(vertex, "")]
        detail = ", ".join(filter(None, details))
        return f"{quoted(vertex)} ({detail})" if detail else quoted(vertex)


class Listed(NamedTuple):
    """One of a file's trees, which is not read until it is asked for. Its name may be empty."""

    name: str
    read: Callable[[], RawGraph]
    # What it is to its file, and the option that picks it.
    kind: str = "tree"


def unused_prefix(names: Iterable[str]) -> str:
    """A prefix that, with a number after it, gives none of `names`."""
    taken = {name.rstrip("0123456789") for name in names if name.startswith("#")}
    prefix = "#"
    while prefix in taken:
        prefix += "#"
    return prefix
