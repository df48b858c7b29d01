"""From vertices and edges to a tree, or to the reason why they are none."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..drawing import Drawing
from ..errors import InputError
from ..tree import Tree
from .messages import quoted, some_of
from .topology import Edge, first_cycle, natural_roots, survey


def tree_from_edges(
    ids: Sequence[str], edges: Any, *, root: int | None = None, positions: Any = None, **fields: Any
) -> Tree:
    """Make a Tree of `edges`, pairs of indices into `ids`, or a Drawing if `positions` are given.

    `fields` are the Tree's others, such as `labels`. Without a `root`, the natural one is taken.
    The error for a cycle holds its vertices and edges; that for a forest, all but the largest part.
    """
    if not ids:
        raise InputError("There are no vertices. A tree needs at least one.")
    pairs: list[Edge] = [(a, b) for a, b in np.asarray(edges, dtype=np.intp).reshape(-1, 2).tolist()]
    parts, closing = survey(len(ids), pairs)
    if closing:
        raise cycle_error(len(ids), pairs, closing, lambda vertex: quoted(ids[vertex]))
    if len(parts) > 1:
        largest = max(parts, key=len)
        strays = [part for part in parts if part is not largest]
        outside = {vertex for part in strays for vertex in part}
        raise InputError(
            f"This is no tree: it falls into {len(parts):,} parts, and nothing joins "
            f"{some_of([quoted(ids[part[0]]) for part in strays])} to {quoted(ids[largest[0]])}. "
            "Join the parts with edges, or delete all but one.",
            vertices=sorted(outside),
            edges=[edge for edge in pairs if edge[0] in outside],
        )
    if root is None:
        root = natural_roots(parts, pairs)[0]
    return tree_or_drawing(positions, ids=ids, edges=pairs, root=root, **fields)


def tree_or_drawing(positions: Any, **fields: Any) -> Tree:
    """A Tree of `fields`, drawn at `positions` unless they are None."""
    return Tree(**fields) if positions is None else Drawing(**fields, positions=positions)


def cycle_error(
    count: int, edges: Sequence[Edge], closing: Sequence[int], describe: Callable[[int], str]
) -> InputError:
    """Name the first cycle, and say how many more there are."""
    cycle = first_cycle(count, edges, closing[0])
    names = some_of([describe(vertex) for vertex in cycle], 6)
    fault = {
        1: f"an edge joins {names} to itself, which is a cycle",
        2: f"{names} are joined twice, which is a cycle",
    }.get(len(cycle), f"a cycle runs through {names}")
    way_on = "Remove one of its edges."
    if len(closing) > 1:
        way_on = (
            f"It has {len(closing):,} independent cycles. Remove an edge of each, to leave a spanning tree."
        )
    return InputError(
        f"This is no tree: {fault}. {way_on}",
        vertices=cycle,
        edges=zip(cycle, cycle[1:] + cycle[:1], strict=True),
    )
