"""A wire: points and segments as an object holds them, of which some points are only bends of an edge."""

from typing import NamedTuple

import numpy as np

from ....core.arrays import Flags, Floats, Indices


class Wire(NamedTuple):
    # (points, 3) and (segments, 2).
    points: Floats
    segments: Indices
    # For each point. One counts as a bend only while it has exactly two segments.
    is_bend: Flags


class Chains(NamedTuple):
    """A wire's vertices, and the edges that its segments form between them."""

    # The point that each vertex is.
    vertices: Indices
    # Pairs of indices into `vertices`.
    edges: Indices
    # For each edge, its points from end to end, and its first segment.
    paths: list[list[int]]
    first_segments: Indices


def chains_of(wire: Wire) -> Chains:
    """Follow each run of bends to its two vertices. Edges come in the order of their first segments."""
    is_bend = wire.is_bend & (np.bincount(wire.segments.ravel(), minlength=len(wire.points)) == 2)
    ends, bent = wire.segments.tolist(), is_bend.tolist()
    if not is_bend.any():
        return Chains(np.arange(len(wire.points)), wire.segments, ends, np.arange(len(ends)))
    segments_at: dict[int, int] = {}
    for segment, pair in enumerate(ends):
        for point in pair:
            # The sum of a bend's two segments gives either from the other.
            segments_at[point] = segments_at.get(point, 0) + segment
    paths, firsts, used = [], [], set()
    for first, (tail, head) in enumerate(ends):
        if first in used or (bent[tail] and bent[head]):
            continue
        segment, path = first, [head, tail] if bent[tail] else [tail, head]
        while bent[path[-1]]:
            segment = segments_at[path[-1]] - segment
            path.append(sum(ends[segment]) - path[-1])
        used.add(segment)
        paths.append(path[::-1] if bent[tail] else path)
        firsts.append(first)
    if sum(map(len, paths)) - len(paths) < len(ends):
        # A ring of bends is left over. As vertices, they are reported as the cycle that they are.
        return chains_of(wire._replace(is_bend=np.zeros_like(is_bend)))
    vertices = np.flatnonzero(~is_bend)
    edges = np.searchsorted(vertices, [(path[0], path[-1]) for path in paths]).reshape(-1, 2)
    return Chains(vertices, edges, paths, np.array(firsts, dtype=np.intp))
