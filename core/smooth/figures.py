"""Jolt and distortion: how smooth a morph is, and how well it keeps the tree's shape."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats, Indices
from ..certify.frames import Frames
from ..morph import Morph
from ..tree import Tree
from .neighbors import Neighbors, distances

SAMPLES = 97
# The percentile of this many pairs is within about 0.002 of the rank asked for.
MOST_PAIRS = 20_000
PERCENTILE = 90
# A distance counts as at least this part of its pair's longest, so that the figure stays finite.
LEAST_DISTANCE = 1e-6


def jolt(morph: Morph) -> float | None:
    """The largest change of velocity between samples, over the largest speed; None if nothing moves.

    All points' coordinates are one vector, and there is rest before and after. A series has its worst leg's.
    """
    return max((figure for figure in map(_jolt, morph.legs) if figure is not None), default=None)


def distortion(morph: Morph) -> float | None:
    """How far near vertices leave the range between their distances in the two drawings; 1 is perfect.

    Each two vertices at most three edges apart have a largest factor, and this is the 90th percentile.
    It is None where there are no such vertices. A series has its worst leg's.
    """
    return max((figure for figure in map(_distortion, morph.legs) if figure is not None), default=None)


def distortion_of(lengths: Floats) -> float | None:
    """The figure from the pairs' distances, of the shape (times, pairs), with the drawings first and last."""
    longest = np.maximum(lengths[0], lengths[-1])
    lengths, longest = lengths[:, longest > 0], longest[longest > 0]
    if not len(longest):
        return None
    shortest = np.minimum(lengths[0], lengths[-1])
    squeezed = shortest / np.maximum(lengths.min(axis=0), LEAST_DISTANCE * longest)
    return float(np.percentile(np.maximum(lengths.max(axis=0) / longest, squeezed), PERCENTILE))


def _jolt(leg: Morph) -> float | None:
    samples = _samples(leg)
    place, velocity = next(samples), np.zeros(1)
    speed = change = 0.0
    for next_place in samples:
        next_velocity = next_place - place
        speed = max(speed, _length(next_velocity))
        change = max(change, _length(next_velocity - velocity))
        place, velocity = next_place, next_velocity
    return max(change, _length(velocity)) / speed if speed else None


def _distortion(leg: Morph) -> float | None:
    pairs = Neighbors(shared_edges(leg), len(leg.graph)).sample(MOST_PAIRS)
    return distortion_of(np.array([distances(points, pairs) for points in _samples(leg)]))


def _samples(leg: Morph) -> Iterator[Floats]:
    """The points at even times, each in the shape (3, points)."""
    frames, last = Frames(leg.keyframes), len(leg.steps)
    places = np.interp(np.linspace(0, 1, SAMPLES), leg.times, np.arange(last + 1))
    # A step may have no share of the time.
    places[0], places[-1] = 0, last
    held, start, motion = -1, np.zeros(0), np.zeros(0)
    for place in places.tolist():
        if int(place) != held:
            held, start = int(place), frames.floats(int(place))
            motion = frames.floats(min(held + 1, last)) - start
        yield start + (place - held) * motion


def _length(vector: Floats) -> float:
    return float(np.sqrt(np.square(vector).sum()))


def shared_edges(leg: Morph) -> Indices:
    """The edges of the pieces that last through a leg, as pairs of its points, with the bends left out.

    A point that is a vertex of only one of two different trees is a bend.
    """
    lasting = leg.edges[leg.present_in(0) & leg.present_in(-1)] if leg.steps else leg.edges
    if leg.ends is None:
        return lasting
    if leg.present is None and isinstance(leg.graph, Tree):
        return leg.ends[0].points[leg.ends[0].drawing.edges]
    is_vertex = np.zeros(len(leg.graph), dtype=bool)
    is_vertex[np.intersect1d(leg.ends[0].points, leg.ends[1].points)] = True
    return _contracted(lasting, is_vertex.tolist())


def _contracted(segments: Indices, is_vertex: list[bool]) -> Indices:
    """Join each vertex of a forest to the one before it on the way from its piece's first vertex."""
    around: list[list[int]] = [[] for _ in is_vertex]
    for first, second in segments.tolist():
        around[first].append(second)
        around[second].append(first)
    edges, seen = [], [False] * len(around)
    for top in np.flatnonzero(is_vertex).tolist():
        waiting = [] if seen[top] else [(top, top)]
        seen[top] = True
        while waiting:
            point, vertex = waiting.pop()
            for other in around[point]:
                if not seen[other]:
                    seen[other] = True
                    edges += [(vertex, other)] * is_vertex[other]
                    waiting.append((other, other if is_vertex[other] else vertex))
    return np.array(edges, dtype=np.intp).reshape(-1, 2)
