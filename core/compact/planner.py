"""Tries ever larger motions until the certifier passes one that is good to watch."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ..drawing import Drawing
from ..errors import InputError
from ..grid import grid_morph
from ..grid.thinning import thinned
from ..morph import Morph
from ..work import Work, portion
from .airing import keeping_distance
from .attempts import TOO_NEAR, finding_conflicts, is_mostly_moving, planning_large_attempts, small_attempts
from .choice import FAIR, GOOD, Choice
from .course import straight_course, swinging_course
from .ends import Ends, measuring_ends
from .lifting import Attempt, lifting

# Once there is a certified morph, at most this many attempts of a kind are made to better it.
RETRIES = 4
# Coordinates beyond 2 ** this cannot be planned with in floats.
LARGEST_EXPONENT = 1000


def compact_morph(source: Drawing, target: Drawing, *, crossed_ends: bool = False) -> Work[Morph]:
    """A short certified morph that starts and ends exactly in the two drawings.

    With `crossed_ends` a drawing may touch itself, and nothing touches strictly between the ends.
    """
    choice = Choice(source, target, crossed_ends)
    if len(source) == 1 or (not crossed_ends and np.array_equal(source.positions, target.positions)):
        return (yield from choice.certified(choice.drawings.keyframes, [1.0]))
    if choice.drawings.exponent < LARGEST_EXPONENT:
        ends = yield from portion(
            measuring_ends(source, choice.drawings), 0.0, 0.05, "Measuring the drawings"
        )
        yield from portion(_searching(ends, choice), 0.05, 1.0)
    if choice.best is not None:
        return choice.best
    if crossed_ends:
        raise InputError(
            "No morph was found for these drawings, which cross themselves. "
            "Lay the crossing one out afresh, with --from LAYOUT or --to LAYOUT."
        )
    return (yield from _last_resort(source, target))


def _searching(ends: Ends, choice: Choice) -> Work[None]:
    straight = straight_course(ends, 1)
    conflicts = yield from portion(finding_conflicts(ends, straight), 0.0, 0.05)
    if conflicts is not None and (conflicts.distance > TOO_NEAR * conflicts.room).all():
        yield from portion(choice.considering(ends, straight), 0.05, 0.1)

    if choice.rating < GOOD and is_mostly_moving(ends):
        swinging = swinging_course(ends, 4)
        if (yield from portion(keeping_distance(ends, swinging), 0.1, 0.1)):
            yield from portion(choice.considering(ends, swinging), 0.1, 0.15)

    if choice.rating < GOOD:
        yield from portion(_attempting(ends, small_attempts(ends, conflicts), choice), 0.15, 0.3)
    # To keep a still part still is worth some clearance.
    if choice.rating < (GOOD if is_mostly_moving(ends) else FAIR):
        attempts = yield from portion(planning_large_attempts(ends), 0.3, 0.3)
        yield from portion(_attempting(ends, attempts, choice), 0.3, 1.0)


def _attempting(ends: Ends, attempts: Iterable[Attempt], choice: Choice) -> Work[None]:
    """Make attempts until one is good, or a second is fair. Each after a poor result rises higher."""
    done, results = 0.0, 0
    for attempt in attempts:
        if choice.best is not None and ends.effort.is_spent:
            return
        # Nobody knows how many attempts it will take, so each reports most of the progress that is left.
        drafted, certified = done + (1 - done) * 0.7, done + (1 - done) * 0.8
        draft = yield from portion(lifting(ends, attempt._replace(tallness=1 + 0.7 * results)), done, drafted)
        if draft is None:
            done += (1 - done) * 0.2
            continue
        yield from portion(choice.considering(ends, draft), drafted, certified)
        done, results = certified, results + (choice.best is not None)
        if choice.rating >= (FAIR if results > 1 else GOOD) or results > RETRIES:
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
