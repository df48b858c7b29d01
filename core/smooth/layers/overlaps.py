"""Where the edges of a flat draft come over each other, told as pairs of subtrees at a common fork."""

from typing import NamedTuple

import numpy as np

from ...arrays import Flags, Floats, Indices
from ...certify.bounds import lower_bound, sample_at
from ...certify.segments import dot, spans_of
from ...compact.near_pairs import NearPairFinder
from ...compact.problem import TINY, Problem
from ...tree import Tree
from ...work import Progress, Work
from ..nearness import runs_of
from ..tracks.curves import in_plane

TASK = "Laying out the layers"
# Edges overlap within this part of the clearance. The search may overrate a distance by 15 percent, and a
# flip may be squashed.
WIDTH = 0.62
# Where there is less than that between a fork and another edge, this part of what there is counts as clear.
TIGHT_PART = 1 / 3
# The most overlaps in a step, on average: for each point, and in all.
MOST_A_POINT, MOST_IN_A_STEP = 10, 40_000
BATCH = 50_000


class Overlaps(NamedTuple):
    """The two edges of each overlap, in rows, the earlier in preorder first. A tip counts as an edge."""

    tails: Indices
    heads: Indices
    # The child of their common fork that each hangs from. For an edge above the fork, it is the fork itself.
    tops: Indices
    # Of an edge from the fork, the first part that is clear of the other edge, which is 0 if that sweeps over
    # the fork. Of any other edge, 1.
    clear: Floats
    # Whether that part is nearer than it should be.
    is_tight: Flags
    steps: Indices
    # The most that one edge moves against the other in that step.
    slips: Floats


def finding_plan_contacts(problem: Problem, flat: Floats) -> Work[Indices | None]:
    """The columns of each two edges that overlap in a step of a flat draft; None if they are too many."""
    found, most = [], min(MOST_A_POINT * len(problem.tree), MOST_IN_A_STEP) * (flat.shape[1] - 1)
    for first, last in runs_of(flat):
        finder = NearPairFinder(problem, last - first, whole=False)
        for columns in finder.within(flat[:, first : last + 1], WIDTH * problem.clearance):
            found.append(columns + first * flat.shape[2])
            most -= columns.shape[1]
            if most < 0 or problem.budget.is_spent:
                return None
            yield Progress(0.0, TASK)
    return np.hstack(found)


def finding_overlaps(problem: Problem, flat: Floats) -> Work[Overlaps | None]:
    """The overlaps in a flat draft; None if they are too many."""
    columns = yield from finding_plan_contacts(problem, flat)
    if columns is None:
        return None
    parts = []
    for batch in np.array_split(columns, 1 + columns.shape[1] // BATCH, axis=1):
        parts.append(_overlaps(problem.tree, flat, batch, WIDTH * problem.clearance))
        yield Progress(0.0, TASK)
    return Overlaps(*(np.concatenate(arrays, axis=-1) for arrays in zip(*parts, strict=True)))


def _overlaps(tree: Tree, flat: Floats, columns: Indices, margin: float) -> Overlaps:
    steps, ends = columns[0] // len(tree), columns % len(tree)
    is_downward = tree.depths[ends[1::2]] >= tree.depths[ends[::2]]
    tails, heads = np.where(is_downward, ends[::2], ends[1::2]), np.where(is_downward, ends[1::2], ends[::2])
    places = np.argsort(tree.preorder)[heads]
    is_reversed = places[0] > places[1]
    tails, heads, places = (np.where(is_reversed, rows[::-1], rows) for rows in (tails, heads, places))
    tops = _tops(tree, places)
    forks = tree.parents[tops[1]]

    clear, is_tight = np.ones(tails.shape), np.zeros(tails.shape, dtype=bool)
    sides, at = np.nonzero((tails == forks) & (heads != forks))
    corners = np.stack([forks[at], heads[sides, at], tails[1 - sides, at], heads[1 - sides, at]])
    lengths, distances = _reaches(flat, corners + steps[at] * len(tree))
    clear[sides, at] = (np.maximum(distances - margin, TIGHT_PART * distances) / (lengths + TINY)).clip(0, 1)
    is_tight[sides, at] = distances - margin < TIGHT_PART * distances
    moves = np.diff(in_plane(flat), axis=0).ravel()[columns]
    slips = np.abs(moves[:2, None] - moves[2:]).max(axis=(0, 1))
    return Overlaps(tails, heads, tops, clear, is_tight, steps, slips)


def _reaches(flat: Floats, columns: Indices) -> tuple[Floats, Floats]:
    """For edges ab and cd in a step: how long ab is at most, and how far cd is from a at least."""
    start, end = (spans_of(flat.reshape(3, -1).take(columns + key * flat.shape[2], axis=1)) for key in (0, 1))
    lengths = np.sqrt(np.maximum(dot(start[0], start[0]), dot(end[0], end[0])))
    start[0] = end[0] = 0.0
    samples = [sample_at(start, end - start, np.full(len(lengths), time)) for time in (0.0, 0.5, 1.0)]
    return lengths, np.minimum(lower_bound(*samples[:2]), lower_bound(*samples[1:]))


def _tops(tree: Tree, places: Indices) -> Indices:
    """For two places in preorder, the children of their lowest common ancestor that they hang from."""
    count, depths = len(tree), tree.depths[tree.preorder]
    # The least depth past the first place and up to the second is those children's. A sparse table finds it.
    least = [depths]
    while (half := 2 ** (len(least) - 1)) * 2 <= count:
        least.append(np.minimum(least[-1], np.roll(least[-1], -half)))
    table, level = np.array(least), np.frexp(places[1] - places[0])[1] - 1
    depth = np.minimum(table[level, places[0] + 1], table[level, places[1] + 1 - 2**level])
    # A place's ancestor at some depth is the last of that depth up to it.
    by_depth = np.sort(depths * count + np.arange(count))
    wanted = np.minimum(depth, depths[places]) * count + places
    return tree.preorder[by_depth[np.searchsorted(by_depth, wanted, side="right") - 1] % count]
