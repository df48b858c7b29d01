"""The drawing at either end of a leg, and how it lies on the leg's points and segments."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Coordinates, Flags, Floats, Indices
from ..certify.frames import Frames
from ..drawing import NO_STYLE, Bends, Drawing, Style
from ..errors import InputError
from ..tree import Graph, Tree

ABSENT = -1


class End(NamedTuple):
    """The source or the target of a leg, with its own ids, root, child order and data."""

    drawing: Drawing
    # Which of the leg's points each vertex is.
    points: Indices
    # What the tree is called, such as its file's name.
    name: str = ""
    # Empty, or for each vertex what became of it: "", "added", "removed", "moved" or "renamed".
    marks: tuple[str, ...] = ()


class Trace(NamedTuple):
    """Where each of a leg's segments lies in the drawing at one end."""

    # The vertex whose edge from its parent holds the segment, or `ABSENT`.
    owners: Indices
    # Whether the segment's first point is on the parent's side.
    forward: Flags
    # The shape is (segments, 2): from where to where it reaches, as parts of that edge's length.
    along: Floats


class Outline(NamedTuple):
    """One keyframe of a leg, with the segments that are present in it."""

    graph: Graph
    keyframe: Coordinates
    present: Flags

    def end(self, tree: Tree, points: Indices, style: Style = NO_STYLE) -> End:
        """`tree` as it is drawn here, with its vertices at `points`. All other points are bends."""
        paths = self._paths(tree, points)
        inner = [point for _, path in paths for point in path[1:-1]]
        bends = Bends(self.keyframe[inner, :2], [len(path) - 2 for _, path in paths])
        return End(Drawing.of(tree, self.keyframe[points, :2], bends, style), points)

    def plain_end(self) -> End:
        """The tree in which every point is a vertex, for a morph that came with no word on its ends."""
        graph = self.graph
        if isinstance(graph, Tree) and self.present.all():
            return End(Drawing.of(graph, self.keyframe[:, :2]), np.arange(len(graph)))
        segments = graph.edges[self.present]
        points = np.unique(segments) if len(segments) else np.zeros(1, dtype=np.intp)
        edges = np.searchsorted(points, segments)
        tops = np.setdiff1d(np.arange(len(points)), edges[:, 1])
        root = int(tops[0]) if len(tops) else 0
        if isinstance(graph, Tree) and graph.root in points:
            root = int(np.searchsorted(points, graph.root))
        kept = points.tolist()
        try:
            drawing = Drawing(
                ids=tuple(graph.ids[point] for point in kept),
                labels=tuple(graph.labels[point] for point in kept),
                anonymous=frozenset(vertex for vertex, point in enumerate(kept) if point in graph.anonymous),
                data=graph.data.take(kept),
                edges=edges,
                root=root,
                positions=self.keyframe[points, :2],
            )
        except InputError as error:
            raise InputError(
                "This morph's edges do not form a tree. It can be checked, but not shown."
            ) from error
        return End(drawing, points)

    def trace(self, end: End) -> Trace:
        """Where each segment lies in the drawing of `end`."""
        count = len(self.graph.edges)
        trace = Trace(np.full(count, ABSENT), np.ones(count, dtype=bool), np.zeros((count, 2)))
        paths = self._paths(end.drawing, end.points)
        if not paths:
            return trace
        counts = np.array([len(segments) for segments, _ in paths])
        segments = np.array([segment for segments, _ in paths for segment in segments])
        trace.owners[segments] = end.drawing.edges[:, 1].repeat(counts)
        trace.forward[segments] = self.graph.edges[segments, 0] == [p for _, path in paths for p in path[:-1]]
        tails, heads = Frames(self.keyframe[None]).floats(0).T[self.graph.edges[segments].T]
        lengths = np.linalg.norm(heads - tails, axis=1) + np.finfo(float).tiny
        starts = np.cumsum(counts) - counts
        parts = lengths / np.add.reduceat(lengths, starts).repeat(counts)
        # Each edge's parts add up to 1, so the edges before it add up to their number.
        reached = np.cumsum(parts) - np.arange(len(paths)).repeat(counts)
        reached[starts + counts - 1] = 1.0
        begun = np.roll(reached, 1)
        begun[starts] = 0.0
        trace.along[segments] = np.column_stack([begun, reached])
        return trace

    def _paths(self, tree: Tree, points: Indices) -> list[tuple[list[int], list[int]]]:
        """For each edge of `tree`, its segments and its points from parent to child. They must be all."""
        misfit = InputError("The tree at an end of this morph is not the one that its edges draw there.")
        vertex_at = {point: vertex for vertex, point in enumerate(points.tolist())}
        if not len(points) == len(vertex_at) == len(tree) or not 0 <= min(vertex_at) <= max(vertex_at) < len(
            self.graph
        ):
            raise misfit
        ends = self.graph.edges.tolist()
        segments_at: list[list[int]] = [[] for _ in self.graph.ids]
        for segment in np.flatnonzero(self.present).tolist():
            for point in ends[segment]:
                segments_at[point].append(segment)
        parents = tree.parents.tolist()
        above: dict[int, tuple[list[int], list[int]]] = {}
        for start, vertex in vertex_at.items():
            for first in segments_at[start]:
                segments, path = [first], [start, sum(ends[first]) - start]
                while path[-1] not in vertex_at and len(segments_at[path[-1]]) == 2:
                    segments.append(sum(segments_at[path[-1]]) - segments[-1])
                    path.append(sum(ends[segments[-1]]) - path[-1])
                if path[-1] in vertex_at and parents[vertex_at[path[-1]]] == vertex:
                    above[vertex_at[path[-1]]] = segments, path
        if len(above) != len(tree.edges) or sum(len(s) for s, _ in above.values()) != self.present.sum():
            raise misfit
        return [above[child] for child in tree.edges[:, 1].tolist()]
