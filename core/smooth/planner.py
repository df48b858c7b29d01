"""The best smooth morph that the search finds, or else the compact one with its corners rounded."""

import math
from collections.abc import Callable

import numpy as np

from ..arrays import Indices, joined_exactly
from ..certify.frames import Frames
from ..compact.planner import LARGEST_EXPONENT
from ..compact.problem import measuring_problem
from ..drawing import Drawing
from ..figures import measuring
from ..morph import Morph
from ..tree import Tree
from ..work import Work, portion
from .choice import LEAST_CLEARANCE, LIFTED, MISS, MOST_DISTORTION, MOST_JOLT, Choice
from .figures import distortion, jolt
from .rounding import USUAL_FRAMES, rounding
from .search import Search

TASK = "Smoothing"
# With fewer frames than this, no arc can be seen.
FEWEST_FRAMES = 4
# How many times the compact planner's budget: there are that many more steps to search.
BUDGET_FACTOR = 3


def smoothing(
    source: Drawing,
    target: Drawing,
    plain: Callable[[], Work[Morph]],
    *,
    tree: Tree | None = None,
    joints: Indices | None = None,
    crossed_ends: bool = False,
    frames: int = USUAL_FRAMES,
) -> Work[Morph]:
    """A certified morph that eases out and in along arcs, in at most 48 steps that last whole `frames`.

    The drawings are straight; where they stand for bent ones, `tree` is their own. `plain` makes the compact
    morph, whose corners are rounded where nothing better is found.
    """
    drawings = Frames(joined_exactly(source.in_space()[None], target.in_space()[None]))
    best, rating, done = None, math.inf, 0.0
    is_ordinary = abs(drawings.exponent) < LARGEST_EXPONENT and not crossed_ends and frames >= FEWEST_FRAMES
    if is_ordinary and len(source) > 1 and not np.array_equal(source.positions, target.positions):
        problem = yield from portion(measuring_problem(source, drawings, joints), 0.0, 0.05, TASK)
        if problem.clearance and problem.moves.any():
            problem.budget.allowed *= BUDGET_FACTOR
            choice = Choice(problem, source, drawings, source if tree is None else tree, frames)
            yield from portion(Search(choice).running(), 0.05, 0.8)
            best, rating, done = choice.best, choice.rating, 0.8
    if best is not None and rating < MOST_DISTORTION + LIFTED:
        return best
    compact = yield from portion(plain(), done, (1 + done) / 2)
    rounded = yield from portion(rounding(compact, frames=frames), (1 + done) / 2, 1.0)
    if best is None:
        return rounded
    clearance = (yield from portion(measuring(rounded), 1.0, 1.0)).clearance or 0.0
    misses = ((jolt(rounded) or 0.0) > MOST_JOLT) + (2 - clearance / LEAST_CLEARANCE) * (
        clearance < LEAST_CLEARANCE
    )
    return best if rating <= (distortion(rounded) or 1.0) + LIFTED + MISS * misses else rounded
