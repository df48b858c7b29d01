"""The second value: a tree with a place in the plane for each vertex, and for each bend of an edge."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np

from .arrays import (
    Coordinates,
    Flags,
    Floats,
    Indices,
    exact_array,
    finite,
    joined_exactly,
    places_within,
    private,
)
from .errors import InputError
from .tree import Tree


class Style(NamedTuple):
    """What a layout knows of its drawing that the coordinates do not tell."""

    # The layout's name, and the way that it grows. Both are empty for a drawing of the user's own.
    layout: str = ""
    direction: str = ""
    # The drawing's units for one unit of branch length, if it is to scale.
    scale: float | None = None
    # The width and height of the card that is centered on each vertex, if there are cards.
    card: tuple[float, float] | None = None

    def scaled(self, factor: float) -> Style:
        """The style of the same drawing at `factor` times the size."""
        return self._replace(
            scale=self.scale and self.scale * factor,
            card=self.card and (self.card[0] * factor, self.card[1] * factor),
        )


class Bends(Sequence[Coordinates]):
    """For each edge, the points between its two vertices, as an array of the shape (bends, 2).

    They are held flat: `points` has those of all edges in turn, and `counts` says how many each edge has.
    """

    def __init__(self, points: Any, counts: Any) -> None:
        self.points: Coordinates = private(exact_array(points).reshape(-1, 2))
        self.counts: Indices = private(np.asarray(counts, dtype=np.intp))

    @staticmethod
    def of(point_lists: Iterable[Any]) -> Bends:
        """Gather a list of points for each edge. None stands for an empty one."""
        arrays = [exact_array(() if points is None else points) for points in point_lists]
        if any(array.size and array.shape[1:] != (2,) for array in arrays):
            raise InputError("The bends of an edge must be a list of points, each an x and a y.")
        arrays = [array.reshape(-1, 2) for array in arrays]
        return Bends(joined_exactly(np.zeros((0, 2)), *arrays), [len(array) for array in arrays])

    @cached_property
    def starts(self) -> Indices:
        """The row of `points` at which each edge's bends begin."""
        return np.cumsum(self.counts) - self.counts

    def __len__(self) -> int:
        return len(self.counts)

    def __getitem__(self, edge: Any) -> Any:
        if isinstance(edge, slice):
            return self.take(np.arange(len(self))[edge])
        return self.points[self.starts[edge] : self.starts[edge] + self.counts[edge]]

    def __iter__(self) -> Iterator[Coordinates]:
        return map(self.__getitem__, range(len(self)))

    def __repr__(self) -> str:
        return f"<Bends: {len(self.points)} on {len(self)} edges>"

    def take(self, edges: Indices, backward: Flags | bool = False) -> Bends:
        """The bends of `edges`, in that order, and from the other end where `backward`."""
        counts = self.counts[edges]
        within = places_within(counts)
        is_backward = np.broadcast_to(backward, counts.shape).repeat(counts)
        within = np.where(is_backward, counts.repeat(counts) - 1 - within, within)
        return Bends(self.points[self.starts[edges].repeat(counts) + within], counts)


NO_BENDS = Bends(np.zeros((0, 2)), ())
NO_STYLE = Style()


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Drawing(Tree):
    """A tree drawn with polylines, x to the right and y upward. It may cross itself."""

    # The shape is (vertices, 2).
    positions: Coordinates
    # Any sequence of point lists may be given, each in its edge's direction. An empty one means no bends.
    bends: Bends = NO_BENDS
    style: Style = NO_STYLE

    def __post_init__(self) -> None:
        given = np.array(self.edges, dtype=np.intp).reshape(-1, 2)
        super().__post_init__()
        positions = exact_array(self.positions)
        if positions.shape != (len(self), 2):
            raise InputError(f"A drawing needs an x and a y for each of its {len(self)} vertices.")
        faulty = np.flatnonzero(~finite(positions).all(axis=1)).tolist()
        if faulty:
            raise InputError(
                f"The position of {self.ids[faulty[0]]!r} is not finite. Give it an x and a y that are.",
                vertices=faulty,
            )
        object.__setattr__(self, "positions", private(positions))
        object.__setattr__(self, "bends", self._checked_bends(given[:, 0] != self.edges[:, 0]))

    def _repr_html_(self) -> str:
        """What a notebook shows. The page is built on the core, and so is loaded only here."""
        html: str = import_module("..web.notebook", __package__).cell_html(self)
        return html

    def _checked_bends(self, turned: Flags) -> Bends:
        bends = self.bends if isinstance(self.bends, Bends) else Bends.of(self.bends)
        if not len(bends.points):
            return Bends(np.zeros((0, 2)), np.zeros(len(self.edges), dtype=np.intp))
        if len(bends) != len(self.edges):
            raise InputError(
                f"A drawing with bends needs a list of them for each of its {len(self.edges)} edges."
            )
        faulty = self.edges.repeat(bends.counts, axis=0)[~finite(bends.points).all(axis=1)].tolist()
        if faulty:
            raise InputError(
                f"A bend on the edge to {self.ids[faulty[0][1]]!r} is not finite. "
                "Give it an x and a y that are.",
                edges=map(tuple, faulty),
            )
        return bends.take(np.arange(len(bends)), turned) if turned.any() else bends

    @staticmethod
    def of(tree: Tree, positions: Any, bends: Any = NO_BENDS, style: Style = NO_STYLE) -> Drawing:
        """Draw `tree` at `positions`, one row for each vertex, with a list of `bends` for each edge."""
        return Drawing(**tree.tree_fields(), positions=positions, bends=bends, style=style)

    @property
    def is_bent(self) -> bool:
        return len(self.bends.points) > 0

    @cached_property
    def points(self) -> Coordinates:
        """The vertices and then the bends: the shape is (points, 2)."""
        return private(joined_exactly(self.positions, self.bends.points)) if self.is_bent else self.positions

    @cached_property
    def segments(self) -> Indices:
        """Pairs of rows of `points`: the segments of each edge in turn, from the parent to the child."""
        counts = self.bends.counts + 1
        within = places_within(counts)
        heads = len(self) + self.bends.starts.repeat(counts) + within
        segments = np.column_stack([heads - 1, heads])
        segments[within == 0, 0] = self.edges[:, 0]
        segments[np.cumsum(counts) - 1, 1] = self.edges[:, 1]
        return private(segments)

    @cached_property
    def headings(self) -> Floats:
        """The unit vector along which each vertex's edge arrives, as (vertices, 2). The root's is zero."""
        tails, heads = self.segments[np.cumsum(self.bends.counts + 1) - 1].T
        points = self.unit_points()
        steps = np.zeros((len(self), 2))
        steps[heads] = points[heads] - points[tails]
        lengths = np.hypot(*steps.T)[:, None]
        return private(steps / np.where(lengths > 0, lengths, 1.0))

    def unit_points(self) -> Floats:
        """`points` as floats, moved and scaled into the unit square, however large or far off they are."""
        # Halved, two floats have a finite difference.
        exact = self.points / 2 if self.points.dtype.kind == "f" else self.points
        offsets = exact - exact.min(axis=0)
        points: Floats = (offsets / (offsets.max() or 1)).astype(np.float64)
        return points

    def polyline(self, edge: int) -> Coordinates:
        """The points of an edge from the parent to the child, both included: the shape is (points, 2)."""
        first = len(self) + self.bends.starts[edge]
        parent, child = self.edges[edge]
        return self.points[[parent, *range(first, first + self.bends.counts[edge]), child]]

    def with_points(self, points: Coordinates, scale: float = 1.0) -> Drawing:
        """The same drawing with its `points` moved there, which makes it `scale` times as large."""
        bends = Bends(points[len(self) :], self.bends.counts)
        return replace(self, positions=points[: len(self)], bends=bends, style=self.style.scaled(scale))

    def redrawn(self, tree: Tree, partners: Indices | None = None) -> Drawing:
        """This picture as a drawing of `tree`, whose root and order of vertices and edges may differ.

        `partners` gives the vertex here of each vertex of `tree`, where their indices are not the same.
        """
        partners = np.arange(len(self)) if partners is None else partners
        parents, children = partners[tree.edges].T
        backward = self.parents[children] != parents
        edge_above = np.zeros(len(self), dtype=np.intp)
        edge_above[self.edges[:, 1]] = np.arange(len(self.edges))
        bends = self.bends.take(edge_above[np.where(backward, parents, children)], backward)
        return Drawing.of(tree, self.positions[partners], bends, self.style)

    def in_space(self) -> Coordinates:
        """The vertices' positions as a keyframe, in the plane z = 0."""
        return np.column_stack([self.positions, np.zeros(len(self), dtype=self.positions.dtype)])
