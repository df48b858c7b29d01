"""Lifts a flat track to the heights of a stacking, relaxes it, and leads every subtree round its poles.

All heights grow and fall by one factor, which changes no crossing. So the compact planner's rule for a glide
at fixed heights holds for the whole motion, and rise, glide and landing are one arc.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from ..compact.near_pairs import Approaches
from ..compact.poles import Windings, passings
from ..compact.problem import Problem
from ..compact.stacking import Stacking
from ..work import Progress, Work, portion
from .choice import HUGE_TREE
from .pacing import Pace
from .relaxing import TASK, Passes, loosening, relaxing
from .tracks.curves import ANGLES, aloft, sampled

# The most height from one vertex to the next, in typical spacings, and in all, in drawings' sizes.
GAP, HIGHEST = 1.2, 0.5
# The least that is of use, as a part of the clearance. Edges that are closer must be pushed apart.
LEAST_GAP = 0.1
# A huge stack with under this part rises so many times as steeply, to be nearly up before the tree moves.
THIN_GAP, STEEPNESS = 0.5, 5
# Rounds for the shape alone; and the most with the poles, and their iterations.
FREE_ROUNDS, MOST_ROUNDS, ITERATIONS = 2, 30, 10
# It is given up after so many rounds without fewer wrong passes.
PATIENCE = 7
# A lift of a part of the tree works soon or not at all.
HOP_ROUNDS, HOP_PATIENCE = 8, 3
# The knots at which the poles are looked at, until none is passed on the wrong side.
COARSE = np.array([0, 5, 9, 13, 16, 19, 23, 27, 32])
# A pass aims at this part of its distance from the pole in the drawings, up to this part of their size.
AIM, WIDEST = 0.3, 0.1


class Lift(NamedTuple):
    """What to lift, and by what to judge the shape: a function from a seed to pairs of vertices."""

    problem: Problem
    stacking: Stacking
    pairs: Callable[[int], Indices]

    @property
    def heights(self) -> Floats:
        heights = self.stacking.heights(self.problem)
        scaled: Floats = heights * min(GAP, HIGHEST * self.problem.size / heights.max())
        return scaled

    def raised(self, flat: Floats) -> Floats:
        """The track `flat` at this lift's heights."""
        return np.concatenate([flat[:2], (self.heights * aloft())[None]])


def has_room_for_stack(problem: Problem) -> bool:
    """Whether a stack of the whole tree leaves its vertices a useful part of the clearance in height."""
    return len(problem.tree) * LEAST_GAP * problem.clearance <= HIGHEST * problem.size


def lifting(
    lift: Lift, flat: Floats, pace_of: Callable[[Floats], Pace], *, relaxed: bool = True
) -> Work[tuple[Floats, Pace] | None]:
    """A paced draft near the track `flat` in which no subtree meets a pole; None if none is found."""
    problem, base = lift.problem, lift.raised(flat)
    mobile = lift.heights > 0
    mobile |= lift.stacking.is_everything
    is_huge = len(mobile) >= HUGE_TREE
    track = yield from portion(loosening(problem, base, lift.pairs, mobile, FREE_ROUNDS * relaxed), 0.0, 0.4)
    most_rounds, patience = (MOST_ROUNDS, PATIENCE) if mobile.all() else (HOP_ROUNDS, HOP_PATIENCE)

    def untangling(draft: Floats, angles: Floats, base: Floats, keys: Indices) -> Work[Floats | None]:
        counts: list[int] = []
        for round_ in range(FREE_ROUNDS, FREE_ROUNDS + most_rounds):
            near = yield from _passes(lift, draft[:, keys])
            counts.append(int((near.distance <= 0).sum()))
            if not counts[-1]:
                return draft
            if problem.budget.is_spent or len(counts) - np.argmin(counts) > patience:
                break
            passes, pairs = Passes(near, keys, AIM * near.room), lift.pairs(round_)
            draft = yield from relaxing(
                problem, draft, angles, base, pairs, mobile, passes, round_, ITERATIONS
            )
        return None

    coarse = yield from portion(untangling(track, ANGLES, base, COARSE), 0.4, 0.8, TASK)
    if coarse is None:
        return None
    if is_huge and lift.heights.max() < THIN_GAP * len(lift.stacking.order) * problem.clearance:
        coarse[2] = base[2] = lift.heights * (1 - (1 - aloft()) ** STEEPNESS)
    pace = pace_of(coarse)
    draft, base, keys = sampled(coarse, pace.angles), sampled(base, pace.angles), np.arange(len(pace.angles))
    fine = yield from portion(untangling(draft, pace.angles, base, keys), 0.8, 1.0, TASK)
    return None if fine is None else (fine, pace)


def _passes(lift: Lift, draft: Floats) -> Work[Approaches]:
    """Where the subtrees pass near their poles. A pass on the wrong side has a negative distance."""
    problem = lift.problem
    glides = np.concatenate([draft[:2], np.broadcast_to(lift.heights, draft[2:].shape)])
    found = []
    for batch in passings(lift.stacking):
        found.append(Windings(lift.stacking, batch, glides).approaches(WIDEST * problem.size, 2 * AIM))
        problem.budget.spent += (
            int(lift.stacking.tree.sizes[lift.stacking.order[batch[0]]].sum()) * draft.shape[1] // 4
        )
        yield Progress(0.0, TASK)
    return Approaches.joined(found)
