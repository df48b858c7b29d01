"""A coarse map of where some flat segments lie."""

import numpy as np

from ..arrays import Flags, Floats, Indices
from .extent import size_of


class Raster:
    """Square cells, `across` to the segments' longer side, marked within at least `reach` of a segment."""

    def __init__(self, segments: Floats, across: int, reach: float) -> None:
        self.cell = max(size_of(segments) / across, reach / 8)
        spread = int(np.ceil(reach / self.cell))
        # The rim stays unmarked, and stands for all that lies outside.
        self.origin = segments.min(axis=(0, 1)) - (spread + 1.5) * self.cell
        self.marked: Flags = np.zeros((across + 2 * spread + 4,) * 2, dtype=bool)

        spans = segments[:, 1] - segments[:, 0]
        counts = (np.linalg.norm(spans, axis=1) / self.cell).astype(np.intp) + 2
        for chosen in np.array_split(np.arange(len(counts)), 1 + counts.sum() // 500_000):
            segment = chosen.repeat(counts[chosen])
            parts = (np.arange(len(segment)) - np.searchsorted(segment, segment)) / (counts[segment] - 1)
            self.marked[self._cells(segments[segment, 0] + parts[:, None] * spans[segment])] = True
        for axis in (0, 1) * spread:
            self.marked |= np.roll(self.marked, 1, axis) | np.roll(self.marked, -1, axis)

    def covers(self, points: Floats) -> Flags:
        """Whether each point is in a marked cell."""
        covered: Flags = self.marked[self._cells(points)]
        return covered

    def _cells(self, points: Floats) -> tuple[Indices, Indices]:
        cells = np.clip((points - self.origin) / self.cell, 0, len(self.marked) - 1).astype(np.intp)
        return cells[..., 0], cells[..., 1]


def segments_of(edges: Indices, points: Floats, vertex: int = 0) -> Floats:
    """The edges as pairs of points, with one vertex too, so that a tree of one has a segment."""
    return points[np.concatenate([edges, [[vertex, vertex]]])]
