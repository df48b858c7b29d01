"""Layers for a tree whose subtrees pass each other wholesale, found without a search of its edges.

Seen from its fork, each subtree fills a wedge. Siblings whose wedges ever meet are taken to overlap, and the
higher one clears the lower one's whole thickness. That is thicker than need be, and far too thick where
subtrees surround their forks, but its cost does not grow with the number of edges that pass each other.
"""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Flags, Floats, Indices, places_within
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


class Wedges(NamedTuple):
    """Subtrees as seen from their forks. Each array has a row for each, and a column for each moment."""

    # In turns: the directions of its top and of its middle, and half of its width.
    headings: Floats
    middles: Floats
    halves: Floats
    # The distances to the subtree's nearest point, and to its top.
    nearest: Floats
    tops: Floats


def suits_wedges(tree: Tree) -> bool:
    """Whether a tree is shallow enough, and its fans narrow enough, for its wedges to be quickly compared."""
    tops, count = _siblings(tree), len(tree)
    pairs = np.square(np.bincount(tree.parents[tops])).sum() / 2
    return bool(tree.sizes[tops].sum() <= MOST_NESTING * count and pairs <= MOST_SIBLINGS * count)


def raising_wedges(
    tree: Tree, flat: Floats, times: Floats, margin: float, least_clear: float
) -> Work[tuple[Floats, Flags]]:
    """The heights, of the shape (times, vertices), for edges `margin` wide; and the steps that may lack room.

    An edge is raised as if at least the part `least_clear` of it were clear.
    """
    tops = _siblings(tree)
    wedges = yield from _wedges(tree, tops, in_plane(flat), margin)
    yield Progress(0.0, TASK)
    # The deepest forks come first. At each, what stays farthest out lies lowest, under the others' slopes.
    forks = tree.parents[tops]
    order = np.lexsort(
        (-(np.log(wedges.nearest) + np.log(wedges.tops)).mean(axis=1), forks, -tree.depths[forks])
    )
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
    is_tight = np.zeros(len(times), dtype=bool)
    rises, thickness = np.zeros((2, len(tree), len(times)))
    rises[tree.edges[:, 1]] = swells.over(np.full(len(times), margin))
    for count, vertex in enumerate(np.lexsort((ranks, -tree.depths))[:-1].tolist()):
        if count % SUBTREES_A_SLICE == 0:
            yield Progress(0.0, TASK)
        rank = ranks[vertex]
        if rank >= 0 and rank > firsts[rank]:
            lower = slice(firsts[rank], rank)
            slopes = _slopes(wedges, lower, rank, margin) * in_motion
            is_tight |= slopes.max(axis=0) * least_clear > 1
            needed = (thickness[tops[lower]] + margin) * np.minimum(slopes, 1 / least_clear)
            rises[vertex] = swells.over(needed.max(axis=0, initial=margin))
        thickness[vertex] += rises[vertex]
        np.maximum(thickness[parents[vertex]], thickness[vertex], out=thickness[parents[vertex]])
    return summed_down(tree, rises.T).clip(0), is_tight[:-1] | is_tight[1:]


def _siblings(tree: Tree) -> Indices:
    """The vertices that have a sibling."""
    forks, children = tree.edges.T
    return children[np.bincount(forks)[forks] > 1]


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
        rows.append([np.angle(edges), (low + high) / 2, halves, nearest, np.abs(edges) + TINY])
        yield Progress(0.0, TASK)
    headings, offsets, *others = np.array(rows).reshape(len(rows), 5, -1).transpose(1, 2, 0)
    headings = np.unwrap(headings)
    return Wedges(headings / math.tau, (headings + offsets) / math.tau, *others)


def _slopes(wedges: Wedges, lower: slice, upper: int, margin: float) -> Floats:
    """In each keyframe, how many times a lower sibling's height the upper must have; 0 if they keep apart."""
    middles, halves = wedges.middles[lower], wedges.halves[lower]
    meets = _meeting(middles - wedges.middles[upper], halves + wedges.halves[upper])
    meets_edge = _meeting(middles - wedges.headings[upper], halves)
    clear = ((wedges.nearest[lower] - margin) / wedges.tops[upper]).clip(TINY, 1.0)
    in_half_steps = np.maximum(meets, meets_edge / np.minimum(clear[:, :-1], clear[:, 1:]))
    in_steps = np.maximum(in_half_steps[:, ::2], in_half_steps[:, 1::2])
    slopes = np.zeros((len(middles), in_steps.shape[1] + 1))
    slopes[:, 1:-1] = np.maximum(in_steps[:, :-1], in_steps[:, 1:])
    return slopes


def _meeting(apart: Floats, reach: Floats) -> Flags:
    """From each moment to the next, whether two directions come within `reach`, but for whole turns."""
    most, least = np.floor(apart + reach), np.ceil(apart - reach)
    return np.maximum(most[:, :-1], most[:, 1:]) >= np.minimum(least[:, :-1], least[:, 1:])


def _nearest_on(start: Floats, end: Floats) -> Floats:
    """The point nearest to 0 on each segment between two complex numbers."""
    span = end - start
    along = -(start.real * span.real + start.imag * span.imag) / (span.real**2 + span.imag**2 + TINY)
    nearest: Floats = start + span * along.clip(0, 1)
    return nearest
