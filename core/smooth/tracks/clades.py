"""Half turns of single clades, like the arms of a mobile, while the rest of the tree stays on the floor."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...arrays import Flags, Floats, Indices
from ...compact.problem import Problem
from ...compact.sums import path_sums, subtree_sums
from .curves import across, aloft, envelope, in_plane, track_of
from .order import Swaps
from .turning import direction_of

# The angles by which a turning clade may tilt up on its root, so that less of it need be lifted.
TILTS = (0.0, 0.5, 1.0, 1.5, 0.25, 0.75, 1.25)
# Each vertex of a turning clade passes over the floor by this part of its turn's radius, or more.
HEADWAY = 0.15


class Clades(NamedTuple):
    """The parts of a tree that must turn: the subtrees of children that change places with a sibling."""

    # For each vertex, the highest above it whose children change places; -1 if it is in no such subtree.
    pivots: Indices

    @property
    def turning(self) -> Flags:
        return self.pivots >= 0


def clades_in_rows(problem: Problem) -> Clades:
    """The clades in which something changes its order along the rows."""
    tree, direction = problem.tree, direction_of(problem)
    children = tree.edges[:, 1]
    before, after = ((in_plane(drawing) / direction).real for drawing in (problem.source, problem.target))
    if problem.joints is not None:
        # Siblings on one bar start level, so each goes by the mean of its subtree.
        before, after = (subtree_sums(tree, places) / tree.sizes for places in (before, after))
    first, last = (np.lexsort((places[children], tree.parents[children])) for places in (before, after))
    # A sibling keeps out of it if just the same ones come before it in both drawings.
    new_places, places = np.argsort(last)[first], np.arange(len(children))
    swaps = np.zeros(len(tree), dtype=bool)
    swaps[children[first]] = (new_places != places) | (np.maximum.accumulate(new_places) != places)
    return _below(problem, swaps)


def clades_of(problem: Problem, swaps: Swaps) -> Clades:
    """The clades below the forks whose children change their order round them."""
    return _below(problem, np.isin(problem.tree.parents, swaps.parents[swaps.is_swapped]))


def _below(problem: Problem, tops: Flags) -> Clades:
    tree = problem.tree
    tops = tops & (subtree_sums(tree, ~problem.still) > 0)[tree.parents]
    is_highest = tops & (path_sums(tree, tops.astype(np.intp)) == 1)
    return Clades(path_sums(tree, np.where(is_highest, tree.parents + 1, 0)) - 1)


def clade_turns(problem: Problem, clades: Clades, flat: Floats) -> Iterator[Floats]:
    """Tracks over `flat` in which only the `clades` turn, each along its own moves. The plainest is first."""
    turning, pivots = np.flatnonzero(clades.turning), clades.pivots[clades.turning]
    moves = in_plane(problem.target - problem.source)
    moments = np.zeros_like(moves)
    np.add.at(moments, pivots, (moves[turning] - moves[pivots]) ** 2)
    directions = np.exp(0.5j * np.angle(moments[pivots]))

    plan = np.where(problem.still, in_plane(problem.source) + across() * moves, in_plane(flat))
    rises = ((moves[pivots] - moves[turning]) / directions).real / 2 * aloft()
    depths = ((plan[:, turning] - plan[:, pivots]) / directions).imag
    # Each clade tilts up on the side to which it grows.
    sides = np.where(np.bincount(pivots, depths[0] + depths[-1]) < 0, -1.0, 1.0)[pivots]
    for tilt in TILTS:
        leaning = (depths + 1j * sides * rises) * np.exp(1j * sides * tilt * aloft())
        tilted, heights = plan.copy(), np.zeros(plan.shape)
        tilted[:, turning] += 1j * (leaning.real - depths) * directions
        for lifts_pivot in (True, False):
            lifts = np.zeros(len(moves))
            needed = envelope((HEADWAY * np.abs(rises) - sides * leaning.imag).T).max(axis=1)
            np.maximum.at(lifts, pivots, needed)
            heights[:, turning] = sides * leaning.imag + lifts[pivots] * aloft()
            heights[:, pivots] = lifts_pivot * lifts[pivots] * aloft()
            yield track_of(problem, tilted, heights)
