"""The pairs of vertices that are at most three edges apart, whose distances make up a tree's shape."""

import numpy as np

from ..arrays import Floats, Indices


class Neighbors:
    """The paths of one, two and three edges in a forest. A fan has too many to list, so they are numbered."""

    def __init__(self, edges: Indices, count: int) -> None:
        self._edges = edges
        tails, heads = edges.T.ravel(), edges[:, ::-1].T.ravel()
        by_tail = np.argsort(tails, kind="stable")
        self._adjacent = heads[by_tail]
        self._degrees = degrees = np.bincount(tails, minlength=count)
        self._first = np.cumsum(degrees) - degrees
        # Where each edge stands among those of its two vertices: the shape is (2, edges).
        self._places = (np.argsort(by_tail) - self._first[tails]).reshape(2, -1)
        # A path of two edges goes by its middle vertex, and one of three by its middle edge.
        counts = [np.array([len(edges)]), degrees * (degrees - 1) // 2, (degrees[edges] - 1).prod(axis=1)]
        self._starts = np.concatenate([[0], np.cumsum(np.concatenate(counts))])

    def __len__(self) -> int:
        return int(self._starts[-1])

    def sample(self, most: int, seed: int = 0) -> Indices:
        """All pairs, or `most` of them drawn evenly, in the shape (2, pairs)."""
        if len(self) <= most:
            numbers = np.arange(len(self))
        else:
            numbers = np.sort(np.random.default_rng(seed).integers(len(self), size=most))
        group = np.searchsorted(self._starts, numbers, side="right") - 1
        within, count = numbers - self._starts[group], len(self._degrees)
        is_two, is_three = (group > 0) & (group <= count), group > count
        return np.hstack(
            [
                self._edges[within[group == 0]].T,
                self._round_vertices(group[is_two] - 1, within[is_two]),
                self._across_edges(group[is_three] - 1 - count, within[is_three]),
            ]
        )

    def _round_vertices(self, middles: Indices, numbers: Indices) -> Indices:
        degrees = self._degrees[middles]
        apart, first = np.divmod(numbers, degrees)
        return self._adjacent[self._first[middles] + np.stack([first, (first + apart + 1) % degrees])]

    def _across_edges(self, middles: Indices, numbers: Indices) -> Indices:
        ends = self._edges[middles].T
        others = np.stack(np.divmod(numbers, self._degrees[ends[1]] - 1))
        others += others >= self._places[:, middles]
        return self._adjacent[self._first[ends] + others]


def distances(points: Floats, pairs: Indices) -> Floats:
    """The distance of each pair. `points` has the shape (axes, ..., vertices)."""
    gaps = points.take(pairs[1], axis=-1) - points.take(pairs[0], axis=-1)
    lengths: Floats = np.sqrt(np.einsum("i...,i...->...", gaps, gaps))
    return lengths
