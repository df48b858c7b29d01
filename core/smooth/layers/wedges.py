"""Layers for a tree whose subtrees pass each other wholesale, found without a search of its edges.

Seen from its fork, each subtree fills a wedge. Siblings whose wedges ever meet are taken to overlap, and the
higher one clears the lower one's whole thickness. That is thicker than need be, and far too thick where
subtrees surround their forks, but its cost does not grow with the number of edges that pass each other.
"""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, places_within
from ...compact.problem import TINY
from ...tree import Tree
from ...work import Progress, Work
from ..tracks.curves import in_plane
from ..tracks.unfolding import summed_down
from .overlaps import TASK
from .swells import Swells

# For each point: the most subtrees that it may be in, and pairs of siblings that there may be, on average.
MOST_NESTING, MOST_SIBLINGS = 30, 60
SUBTREES_A_SLICE = 512
# Keeps the heights finite where a subtree sweeps over its fork.
LEAST_CLEAR = 1e-3


class Wedges(NamedTuple):
    """Subtrees as seen from their forks. Each array has a row for each, and a column for each moment."""

    # The direction of its middle, and half of its width, in turns.
    middles: Floats
    halves: Floats
    # The distances to the subtree's nearest point, and to its top.
    nearest: Floats
    tops: Floats


def raising_wedges(tree: Tree, flat: Floats, times: Floats, margin: float) -> Work[Floats | None]:
    """The heights, of the shape (times, vertices), at which edges `margin` wide pass each other.

    It is None for a tree that is too deep, or has too wide a fan.
    """
    fans = np.bincount(tree.edges[:, 0], minlength=len(tree))
    tops = tree.edges[fans[tree.edges[:, 0]] > 1, 1]
    if tree.sizes[tops].sum() > MOST_NESTING * len(tree) or (fans**2).sum() > 2 * MOST_SIBLINGS * len(tree):
        return None
    wedges = yield from _wedges(tree, tops, in_plane(flat), margin)
    # The deepest forks come first. At each, what stays farthest out lies lowest, under the others' slopes.
    forks = tree.parents[tops]
    order = np.lexsort((-np.log(wedges.nearest * wedges.tops).mean(axis=1), forks, -tree.depths[forks]))
    tops, forks, wedges = tops[order], forks[order], Wedges(*(array[order] for array in wedges))
    ranks = np.full(len(tree), -1)
    ranks[tops] = np.arange(len(tops))
    firsts = np.flatnonzero(np.diff(forks, prepend=-1))
    firsts = firsts.repeat(np.diff(firsts, append=len(forks)))

    # Every edge rises a little, so that nothing meets what it hangs from.
    swells, parents = Swells(times), tree.parents.tolist()
    # The drawings themselves need no layers, while the track rests at them.
    moves = (flat[:, 1:] != flat[:, :-1]).any(axis=(0, 2))
    in_motion = np.append(moves, False) | np.append(False, moves)
    rises, thickness = np.zeros((2, len(tree), len(times)))
    rises[tree.edges[:, 1]] = swells.over(np.full(len(times), margin))
    for count, vertex in enumerate(np.lexsort((ranks, -tree.depths))[:-1].tolist()):
        if count % SUBTREES_A_SLICE == 0:
            yield Progress(0.0, TASK)
        rank = ranks[vertex]
        if rank >= 0 and rank > firsts[rank]:
            lower = slice(firsts[rank], rank)
            needed = (thickness[tops[lower]] + margin) * _slopes(wedges, lower, rank, margin) * in_motion
            rises[vertex] = swells.over(needed.max(axis=0, initial=margin))
        thickness[vertex] += rises[vertex]
        np.maximum(thickness[parents[vertex]], thickness[vertex], out=thickness[parents[vertex]])
    return summed_down(tree, rises.T).clip(0)


def _wedges(tree: Tree, tops: Indices, plan: Floats, margin: float) -> Work[Wedges]:
    """The wedges in each keyframe of a complex plan, and halfway through each step."""
    sizes, forks = tree.sizes[tops], tree.parents[tops]
    starts, owners, within = (
        np.cumsum(sizes) - sizes,
        np.arange(len(tops)).repeat(sizes),
        places_within(sizes),
    )
    heads = tree.preorder[np.argsort(tree.preorder)[tops][owners] + within]
    tails = np.where(within > 0, tree.parents[heads], heads)
    rows = []
    for moment in range(2 * len(plan) - 1):
        points = (plan[moment // 2] + plan[(moment + 1) // 2]) / 2
        edges, origins = points[tops] - points[forks], points[forks][owners]
        ends = points[heads] - origins
        distances = np.abs(_nearest_on(points[tails] - origins, ends)) + TINY
        angles, spare = np.angle(ends * edges.conj()[owners]), np.minimum(margin / distances, 1.0)
        low, high = np.minimum.reduceat(angles - spare, starts), np.maximum.reduceat(angles + spare, starts)
        # An edge may pass behind the fork once the vertices span half a turn.
        halves = np.where(high - low < math.pi, (high - low) / (2 * math.tau), 0.5)
        nearest = np.minimum.reduceat(distances, starts)
        rows.append([np.angle(edges) + (low + high) / 2, halves, nearest, np.abs(edges) + TINY])
        yield Progress(0.0, TASK)
    middles, *others = np.array(rows).reshape(len(rows), 4, -1).transpose(1, 2, 0)
    return Wedges(np.unwrap(middles) / math.tau, *others)


def _slopes(wedges: Wedges, lower: slice, upper: int, margin: float) -> Floats:
    """In each keyframe, how many times a lower sibling's height the upper must have; 0 if they keep apart."""
    apart, reach = wedges.middles[lower] - wedges.middles[upper], wedges.halves[lower] + wedges.halves[upper]
    most, least = np.floor(apart + reach), np.ceil(apart - reach)
    meets = np.maximum(most[:, :-1], most[:, 1:]) >= np.minimum(least[:, :-1], least[:, 1:])
    clear = ((wedges.nearest[lower] - margin) / wedges.tops[upper]).clip(LEAST_CLEAR, 1.0)
    in_half_steps = meets / np.minimum(clear[:, :-1], clear[:, 1:])
    in_steps = np.maximum(in_half_steps[:, ::2], in_half_steps[:, 1::2])
    slopes = np.zeros((len(apart), in_steps.shape[1] + 1))
    slopes[:, 1:-1] = np.maximum(in_steps[:, :-1], in_steps[:, 1:])
    return slopes


def _nearest_on(start: Floats, end: Floats) -> Floats:
    """The point nearest to 0 on each segment between two complex numbers."""
    span = end - start
    along = -(start.real * span.real + start.imag * span.imag) / (span.real**2 + span.imag**2 + TINY)
    nearest: Floats = start + span * along.clip(0, 1)
    return nearest
