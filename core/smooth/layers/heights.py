"""The thinnest layers for a draft's overlaps: each subtree rises only as far, and as long, as it must."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ...arrays import Flags, Floats, Indices
from ...tree import Tree
from ...work import Progress, Work
from .overlaps import TASK, Overlaps
from .swells import Swells

# Of two subtrees that are as hard to raise the larger stays down, by this power of their sizes.
SIZE_POWER = 0.1
FORKS_A_SLICE = 128


def raising_overlaps(
    tree: Tree, overlaps: Overlaps, gaps: Floats, times: Floats, least_clear: float
) -> Work[tuple[Floats, Flags]]:
    """The heights, of the shape (times, vertices), that give overlaps their gaps; and the steps that may not.

    An edge is raised as if at least the part `least_clear` of it were clear.
    """
    forks = tree.parents[overlaps.tops[1]]
    order = np.argsort(forks - len(tree) * tree.depths[forks], kind="stable")
    tails, heads, tops = (rows[:, order] for rows in (overlaps.tails, overlaps.heads, overlaps.tops))
    forks, gaps, steps, clear = forks[order], gaps[order], overlaps.steps[order], overlaps.clear[:, order]
    is_tight, clear = overlaps.is_tight[:, order] | (clear < least_clear), clear.clip(least_clear)
    yield Progress(0.0, TASK)
    places, keys = np.argsort(tree.preorder), np.add.outer([0, 1], steps).clip(1, len(times) - 2)
    # Heights only grow away from the root, so an edge is lowest at its tail and highest at its head.
    lowest, highest = places[tails] * len(times), places[heads[::-1]] * len(times)
    heights, swells = np.zeros((len(tree), len(times))), Swells(times)
    hardships, doubtful = np.zeros(len(tree)), np.zeros(len(times) - 1, dtype=bool)
    # In a step from or to the floor, only a part of the gap is there.
    doubtful[np.intersect1d(steps, [0, len(times) - 2])] = True

    def rises(side: Indices | int, at: Indices) -> Floats:
        """How far the subtree on one side must rise, in the keyframes before and after."""
        short = heights.take(highest[side, at] + keys[:, at]) - heights.take(lowest[side, at] + keys[:, at])
        needed: Floats = (short + gaps[at]) / clear[side, at]
        return needed

    for count, (start, stop) in enumerate(_runs(forks)):
        if count % FORKS_A_SLICE == 0:
            yield Progress(0.0, TASK)
        # The subtree that would have to rise the most stays lowest, but for an edge above the fork.
        at = np.arange(start, stop)
        between = at[tops[0, at] != forks[start]]
        for side in (0, 1):
            costs = rises(side, between).max(axis=0) * tree.sizes[tops[side, between]] ** SIZE_POWER
            np.maximum.at(hardships, tops[side, between], costs)
        sides = np.ones(len(at), dtype=np.intp)
        sides[between - start] = hardships[tops[0, between]] >= hardships[tops[1, between]]
        uppers = tops[sides, at]
        doubtful[steps[at[is_tight[sides, at]]]] = True
        upward = np.lexsort((places[uppers], -hardships[uppers]))
        for first, last in _runs(uppers[upward]):
            run = upward[first:last]
            needed, top = np.zeros(len(times)), uppers[run[0]]
            np.maximum.at(needed, keys[:, at[run]].ravel(), rises(sides[run], at[run]).ravel())
            heights[places[top] : places[top] + tree.sizes[top]] += swells.over(needed)
    return heights[places].T, doubtful


def _runs(values: Indices) -> Iterator[tuple[int, int]]:
    """The start and the stop of each run of equal values."""
    return pairwise(np.flatnonzero(np.diff(values, prepend=-1, append=-1)).tolist())
