"""The first value: named vertices and the edges between them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from textwrap import shorten
from typing import Any, Self

import numpy as np

from .arrays import Floats, Indices, read_only
from .errors import InputError

Value = str | int | float | bool | None
# The field that is true where an id is no name to show, such as the row number of a neuron's point.
UNLABELED = "unlabeled"
# The field that holds the coordinate which a drawing of a 3D shape leaves out.
DEPTH = "z"
# The field that says on which side of its parent a child in a binary tree is, and its values.
SIDE, SIDES = "side", ("left", "right")


class VertexData(Mapping[str, tuple[Value, ...]]):
    """A read-only mapping from a field's name to its value at each vertex, None where there is none.

    Every value can be written as JSON: numpy's scalars become Python's, and NaN and infinity become None.
    """

    def __init__(self, columns: Mapping[str, Iterable[Any]] | None = None) -> None:
        self._columns = {str(name): tuple(map(_value, values)) for name, values in (columns or {}).items()}

    def __getitem__(self, name: str) -> tuple[Value, ...]:
        return self._columns[name]

    def __contains__(self, name: object) -> bool:
        return name in self._columns

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def __repr__(self) -> str:
        return f"<VertexData with the fields {list(self)}>"

    def take(self, vertices: Iterable[int]) -> VertexData:
        """The data of `vertices`, in that order. A negative index stands for a new vertex, which has none."""
        order = list(vertices)
        return VertexData(
            {name: [values[v] if v >= 0 else None for v in order] for name, values in self.items()}
        )


def _value(value: Any) -> Value:
    if value is None or type(value) in (str, int, bool):
        return value
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    return value if type(value) in (int, bool) else str(value)


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Graph:
    """Vertices, in the file's order, and edges as pairs of indices into them."""

    ids: tuple[str, ...]
    edges: Indices
    # One for each vertex, empty where it has none.
    labels: tuple[str, ...] = ()
    # Vertices whose ids a reader made up, so that they say nothing about which vertex is which.
    anonymous: frozenset[int] = frozenset()
    # The ids were integers in their file, and are written as integers again.
    integer_ids: bool = False
    # What else the file says of each vertex. Any mapping of sequences may be given.
    data: VertexData = field(default_factory=VertexData)

    def __post_init__(self) -> None:
        edges = np.array(self.edges, dtype=np.intp).reshape(-1, 2)
        object.__setattr__(self, "edges", read_only(edges))
        object.__setattr__(self, "ids", tuple(self.ids))
        object.__setattr__(self, "labels", tuple(self.labels) or ("",) * len(self.ids))
        if len(set(self.ids)) != len(self.ids) or len(self.labels) != len(self.ids):
            raise InputError("Give each vertex an id of its own, and one label or none.")
        if not isinstance(self.data, VertexData):
            object.__setattr__(self, "data", VertexData(self.data))
        for name, values in self.data.items():
            if len(values) != len(self.ids):
                raise InputError(
                    f"The field {name!r} has {len(values):,} values for {len(self.ids):,} vertices. "
                    "Give it one for each, and None where there is none."
                )
        if edges.size and not 0 <= edges.min() <= edges.max() < len(self.ids):
            raise InputError(f"Edges must be pairs of vertex indices from 0 to {len(self.ids) - 1}.")

    def __len__(self) -> int:
        return len(self.ids)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {len(self)} vertices>"

    def caption(self, vertex: int) -> str:
        """The text to show at a vertex: its label, else the id that its author gave it, else nothing."""
        hidden = vertex in self.anonymous or (UNLABELED in self.data and self.data[UNLABELED][vertex] is True)
        return self.labels[vertex] or ("" if hidden else self.ids[vertex])

    @property
    def is_spatial(self) -> bool:
        """Whether this is a shape in 3D, such as a neuron. Its own drawing is a view, which may cross."""
        return DEPTH in self.data

    def describe_vertex(self, vertex: int) -> str:
        """Name a vertex in a message: by its id, which is unique, and by its label, which people know."""
        name, label = self.ids[vertex], self.labels[vertex]
        if label in ("", name):
            return repr(name)
        return f"{name!r} ({shorten(label, 40, placeholder='...')!r})"


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Tree(Graph):
    """A rooted tree. Edges are turned to run from parent to child, and their order is the children's."""

    root: int = 0
    # The branch length of each edge, NaN where it has none.
    lengths: Floats | None = None
    # What the user should be told about how this tree was read or changed.
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        if not 0 <= self.root < len(self) or len(self.edges) != len(self) - 1:
            raise InputError(
                f"A tree needs a root and one edge fewer than it has vertices, "
                f"but this has {len(self)} vertices and {len(self.edges)} edges."
            )
        upward = self.parents[self.edges[:, 0]] == self.edges[:, 1]
        oriented = np.where(upward[:, None], self.edges[:, ::-1], self.edges)
        object.__setattr__(self, "edges", read_only(oriented))
        if self.lengths is not None:
            object.__setattr__(self, "lengths", read_only(np.array(self.lengths, dtype=np.float64)))

    @cached_property
    def parents(self) -> Indices:
        """Each vertex's parent; -1 for the root."""
        neighbors: list[list[int]] = [[] for _ in self.ids]
        for first, second in self.edges.tolist():
            neighbors[first].append(second)
            neighbors[second].append(first)
        unreached = -2
        parents = [unreached] * len(self)
        parents[self.root] = -1
        queue = [self.root]
        for vertex in queue:
            for neighbor in neighbors[vertex]:
                if parents[neighbor] == unreached:
                    parents[neighbor] = vertex
                    queue.append(neighbor)
        if len(queue) < len(self):
            stray = parents.index(unreached)
            raise InputError(
                f"This is no tree: no path joins {self.ids[stray]!r} to {self.ids[self.root]!r}.",
                vertices=[stray],
            )
        return read_only(np.array(parents, dtype=np.intp))

    @cached_property
    def children(self) -> tuple[tuple[int, ...], ...]:
        """Each vertex's children, in order."""
        children: list[list[int]] = [[] for _ in self.ids]
        for parent, child in self.edges.tolist():
            children[parent].append(child)
        return tuple(map(tuple, children))

    @cached_property
    def preorder(self) -> Indices:
        """The vertices, each before its descendants."""
        order = []
        stack = [self.root]
        while stack:
            order.append(stack.pop())
            stack.extend(reversed(self.children[order[-1]]))
        return read_only(np.array(order, dtype=np.intp))

    @cached_property
    def depths(self) -> Indices:
        """Each vertex's number of edges from the root."""
        depths = [0] * len(self)
        parents = self.parents.tolist()
        for vertex in self.preorder[1:].tolist():
            depths[vertex] = depths[parents[vertex]] + 1
        return read_only(np.array(depths, dtype=np.intp))

    @cached_property
    def sizes(self) -> Indices:
        """The number of vertices in each vertex's subtree, itself included."""
        sizes = [1] * len(self)
        parents = self.parents.tolist()
        for vertex in self.preorder[:0:-1].tolist():
            sizes[parents[vertex]] += sizes[vertex]
        return read_only(np.array(sizes, dtype=np.intp))

    def rooted_at(self, vertex: int) -> Self:
        """The same vertices and edges, hanging from `vertex`."""
        return self if vertex == self.root else replace(self, root=vertex)

    def tree_fields(self) -> dict[str, Any]:
        """The arguments that make this tree again, without any positions."""
        return {entry.name: getattr(self, entry.name) for entry in fields(Tree)}


def folded(name: str) -> str:
    """A name as it is looked up. Newick writes an underscore for a space, and people differ on capitals."""
    return " ".join(name.replace("_", " ").casefold().split())
