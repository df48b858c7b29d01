"""What only one of two trees has shrinks or grows along its own edges.

The keyframes hold such an edge still and whole. A part of a certified edge touches nothing either.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Floats, Indices
from .footage import Footage
from .tracks import NEVER, Lifetimes

# The part of a step in which a node swells or dwindles, and the least that a segment takes.
SWELLING, INSTANT = 0.15, 1e-3


class Growth(NamedTuple):
    branches: Lifetimes
    nodes: Lifetimes
    # Whether a segment that is partly shown holds on at its second point, not its first.
    backward: Flags


def growth_of(footage: Footage) -> Growth:
    """Leaves go first and come last. A segment has until the end of its last step, or from its first."""
    leg, (start, _) = footage.legs[0], footage.spans[0]
    count = footage.keyframes.shape[1]
    growth = Growth(
        Lifetimes.endless(len(leg.edges)), Lifetimes.endless(count), np.zeros(len(leg.edges), bool)
    )
    if leg.present is None:
        return growth
    first, last = leg.present.T
    spans = growth.branches.spans
    for changing, trace, positions, shrinks in (
        (first > 0, leg.target_trace, footage.drawings[-1], False),
        (last < len(leg.steps) - 1, leg.source_trace, footage.drawings[0], True),
    ):
        growth.backward[changing] = ~trace.forward[changing]
        downward = np.where(trace.forward[:, None], leg.edges, leg.edges[:, ::-1])[changing]
        parts = _parts_of_the_way(downward, positions)
        if shrinks:
            spans[changing, 2:] = start + last[changing, None] + 1 - parts[:, ::-1]
        else:
            spans[changing, :2] = start + first[changing, None] + parts
    return growth._replace(nodes=_node_lifetimes(footage, growth))


def _parts_of_the_way(segments: Indices, positions: Floats) -> Floats:
    """How far down its connected part each downward segment begins and ends: (segments, 2), 0 to 1."""
    lengths = np.linalg.norm(positions[segments[:, 1]] - positions[segments[:, 0]], axis=1).tolist()
    tails, heads = segments.T.tolist()
    below: dict[int, list[int]] = {}
    for segment, tail in enumerate(tails):
        below.setdefault(tail, []).append(segment)
    reached = set(heads)
    queue = [(segment, 0.0, tail) for segment, tail in enumerate(tails) if tail not in reached]
    distances, tops = np.zeros((len(segments), 2)), np.zeros(len(segments), dtype=np.intp)
    for segment, distance, top in queue:
        distances[segment], tops[segment] = (distance, distance + lengths[segment]), top
        queue += [(lower, distance + lengths[segment], top) for lower in below.pop(heads[segment], ())]
    depths = np.full(len(positions), np.finfo(float).tiny)
    np.maximum.at(depths, tops, distances[:, 1])
    parts = distances / depths[tops, None] * (1 - INSTANT)
    parts[:, 1] += INSTANT
    return parts


def _node_lifetimes(footage: Footage, growth: Growth) -> Lifetimes:
    """A node is there while a segment reaches it, and throughout if it is a vertex of both trees."""
    leg, count = footage.legs[0], footage.keyframes.shape[1]
    held, loose = np.where(growth.backward[:, None], leg.edges[:, ::-1], leg.edges).T
    born, grown, fading, gone = growth.branches.spans.T
    arrives, leaves = np.full(count, NEVER), np.full(count, -NEVER)
    for points, arriving, leaving in ((held, born, gone), (loose, grown, fading)):
        np.minimum.at(arrives, points, arriving)
        np.maximum.at(leaves, points, leaving)
    start, end = footage.spans[0]
    arrives, leaves = np.minimum(arrives, end), np.maximum(leaves, start)
    arrives[leg.source.points], leaves[leg.target.points] = -1.0, NEVER
    return Lifetimes(np.column_stack([arrives - SWELLING, arrives, leaves, leaves + SWELLING]))
