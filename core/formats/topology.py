"""Parts, cycles and roots of a graph given as pairs of vertex indices."""

from collections.abc import Sequence
from typing import NamedTuple

Edge = tuple[int, int]


class Survey(NamedTuple):
    """A graph is a tree if it has one part and no closing edge."""

    # The vertices of each connected part, in order.
    parts: list[list[int]]
    # The indices of the edges that join two vertices which earlier edges had connected.
    closing: list[int]


def survey(count: int, edges: Sequence[Edge]) -> Survey:
    """Find the parts and the closing edges, by union-find."""
    leaders = list(range(count))

    def leader(vertex: int) -> int:
        while leaders[vertex] != vertex:
            leaders[vertex] = leaders[leaders[vertex]]
            vertex = leaders[vertex]
        return vertex

    closing = []
    for index, (first, second) in enumerate(edges):
        first, second = leader(first), leader(second)
        if first == second:
            closing.append(index)
        leaders[second] = first
    parts: dict[int, list[int]] = {}
    for vertex in range(count):
        parts.setdefault(leader(vertex), []).append(vertex)
    return Survey(list(parts.values()), closing)


def first_cycle(count: int, edges: Sequence[Edge], closing: int) -> list[int]:
    """The vertices around the cycle that the first closing edge makes."""
    start, end = edges[closing]
    neighbors = _neighbors(count, edges[:closing])
    previous = {start: start}
    queue = [start]
    for vertex in queue:
        for neighbor in neighbors[vertex]:
            if neighbor not in previous:
                previous[neighbor] = vertex
                queue.append(neighbor)
    cycle = [end]
    while cycle[-1] != start:
        cycle.append(previous[cycle[-1]])
    return cycle


def agreeing_side(edges: Sequence[Edge]) -> int | None:
    """The side, 1 or else 0, on which no vertex stands twice, so that it can be the children's."""
    return next((side for side in (1, 0) if len({edge[side] for edge in edges}) == len(edges)), None)


def natural_roots(parts: Sequence[Sequence[int]], edges: Sequence[Edge]) -> list[int]:
    """A root for each part of a forest: where all edges lead from, or else to, or else its center."""
    side = agreeing_side(edges)
    if side is not None:
        children = {edge[side] for edge in edges}
        return [next(vertex for vertex in part if vertex not in children) for part in parts]
    # Pluck leaves, round by round. A center is the last of its part to go.
    neighbors = _neighbors(sum(map(len, parts)), edges)
    degrees = [len(around) for around in neighbors]
    plucked = [vertex for vertex, degree in enumerate(degrees) if degree <= 1]
    for vertex in plucked:
        for neighbor in neighbors[vertex]:
            degrees[neighbor] -= 1
            if degrees[neighbor] == 1:
                plucked.append(neighbor)
    turns = {vertex: turn for turn, vertex in enumerate(plucked)}
    return [max(part, key=turns.__getitem__) for part in parts]


def _neighbors(count: int, edges: Sequence[Edge]) -> list[list[int]]:
    neighbors: list[list[int]] = [[] for _ in range(count)]
    for first, second in edges:
        neighbors[first].append(second)
        neighbors[second].append(first)
    return neighbors
