"""Tries ever larger motions until the certifier passes one that is good to watch."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ..arrays import Indices
from ..drawing import Drawing
from ..errors import InputError
from ..grid import grid_morph
from ..grid.thinning import thinned
from ..morph import Morph
from ..work import Work, portion
from .attempts import TOO_NEAR, finding_conflicts, is_mostly_moving, planning_large_attempts, small_attempts
from .base_paths import page_turn, straight_paths, swinging_paths
from .choice import FAIR, GOOD, Choice
from .lifting import Attempt, lifting
from .problem import Problem, measuring_problem
from .separation import keeping_distance

# Once there is a certified morph, at most this many attempts of a kind are made to better it.
RETRIES = 4
# Each of those rises higher, by this part of the usual height.
TALLER = 0.7
# Enough for a flat swing through half a turn to look round.
SWING_STEPS = 4
# The parts of the remaining progress that an attempt has reported when drafted, certified or failed.
DRAFTED, CERTIFIED, FAILED = 0.7, 0.8, 0.2
# Coordinates beyond 2 ** this cannot be planned with in floats.
LARGEST_EXPONENT = 1000


def compact_morph(
    source: Drawing,
    target: Drawing,
    *,
    crossed_ends: bool = False,
    joints: Indices | None = None,
    bends: int = 0,
) -> Work[Morph]:
    """A short certified morph that starts and ends exactly in the two drawings.

    With `crossed_ends` a drawing may touch itself, and nothing touches strictly between the ends.
    The drawings are straight. `joints` gives each of their edges the vertex whose joint it is in, or -1.
    Their last `bends` vertices stand for the bends of a coarser tree.
    """
    choice = Choice(source, target, crossed_ends, joints)
    if len(source) == 1 or (not crossed_ends and np.array_equal(source.positions, target.positions)):
        return (yield from choice.certified(choice.drawings.keyframes, [1.0]))
    if choice.drawings.exponent < LARGEST_EXPONENT:
        problem = yield from portion(
            measuring_problem(source, choice.drawings, joints, bends), 0.0, 0.05, "Measuring the drawings"
        )
        yield from portion(_searching(problem, choice), 0.05, 1.0)
    if choice.best is not None:
        return choice.best
    if crossed_ends or joints is not None:
        fault = "cross themselves" if crossed_ends else "have shared bars"
        raise InputError(
            f"No morph was found for these drawings, which {fault}. "
            f"Lay {'the crossing one' if crossed_ends else 'one of them'} out afresh, "
            "with --from LAYOUT or --to LAYOUT."
        )
    return (yield from _last_resort(source, target))


def _searching(problem: Problem, choice: Choice) -> Work[None]:
    straight = straight_paths(problem, 1)
    conflicts = yield from portion(finding_conflicts(problem, straight), 0.0, 0.05)
    if conflicts is not None and (conflicts.distance > TOO_NEAR * conflicts.room).all():
        yield from portion(choice.considering(problem, straight), 0.05, 0.1)

    # Bends are too many for a stack to give each its own height, so a mirror image had better stay rigid.
    if choice.rating < GOOD and problem.bends and (turning := page_turn(problem)) is not None:
        yield from portion(choice.considering(problem, turning), 0.1, 0.1)

    if choice.rating < GOOD and is_mostly_moving(problem):
        swinging = swinging_paths(problem, SWING_STEPS)
        if (yield from portion(keeping_distance(problem, swinging), 0.1, 0.1)):
            yield from portion(choice.considering(problem, swinging), 0.1, 0.15)

    if choice.rating < GOOD:
        yield from portion(_attempting(problem, small_attempts(problem, conflicts), choice), 0.15, 0.3)
    # To keep a still part still is worth some clearance.
    if choice.rating < (GOOD if is_mostly_moving(problem) else FAIR):
        attempts = yield from portion(planning_large_attempts(problem), 0.3, 0.3)
        yield from portion(_attempting(problem, attempts, choice), 0.3, 1.0)


def _attempting(problem: Problem, attempts: Iterable[Attempt], choice: Choice) -> Work[None]:
    """Make attempts until one is good, or a second is fair. Each after a poor result rises higher."""
    done, results = 0.0, 0
    for attempt in attempts:
        if choice.best is not None and problem.budget.is_spent:
            return
        # Nobody knows how many attempts it will take, so each reports most of the progress that is left.
        drafted, certified = done + (1 - done) * DRAFTED, done + (1 - done) * CERTIFIED
        draft = yield from portion(
            lifting(problem, attempt._replace(tallness=1 + TALLER * results)), done, drafted
        )
        if draft is None:
            done += (1 - done) * FAILED
            continue
        yield from portion(choice.considering(problem, draft), drafted, certified)
        done, results = certified, results + (choice.best is not None)
        if choice.rating >= (FAIR if results > 1 or problem.bends else GOOD) or results > RETRIES:
            return


def _last_resort(source: Drawing, target: Drawing) -> Work[Morph]:
    try:
        morph = yield from portion(grid_morph(source, target, "tradeoff", stretch="least"), 0.0, 0.5)
    except InputError as too_large:
        raise InputError(
            "No short morph was found for these drawings, and the paper's would be too large to hold. "
            "Lay one of them out afresh, with --from LAYOUT or --to LAYOUT, or use a smaller tree."
        ) from too_large
    morph = yield from portion(thinned(morph), 0.5, 1.0)
    note = (
        "The compact planner found no short morph. This is the paper's trade-off algorithm, "
        "less every keyframe that the proof can spare. It may be wide, and its branches may pass very close."
    )
    return replace(morph, notes=(*morph.notes, note))
