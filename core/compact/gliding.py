"""Bends the glide, at fixed heights, until every subtree passes its poles without meeting them."""

import numpy as np

from ..arrays import Floats
from ..work import Progress, Work, portion
from .course import keep_in_frame
from .encounters import Encounters
from .ends import Ends
from .gathering import gather, in_wide_fans
from .poles import TURN_A_STEP, Windings, passings
from .pushing import pushing
from .stacking import Stacking

TASK = "Planning the glide"
ROUNDS_A_GLIDE = 8
MOST_ROUNDS = 60
# After this many rounds, a glide that merely passes will do.
FUSSY_ROUNDS = 8
# A pass aims at this part of its distance from the pole in the two drawings.
AIM = 0.3
# As parts of the drawings' size: the most room that a pass asks for, and the longest move in one round.
WIDEST = 0.1
STRIDE = 0.15
# Each round takes back this part of all detours, so that only those that are needed stay. It fades.
PULL = 0.15
FADE = 0.88
COHESION = 2.0
# Pushing is given up once the wrong passes have tripled and grown by this many, or stuck for so many rounds.
HOPELESS = 500
STUCK_ROUNDS = 4


def counting_glides(stacking: Stacking, draft: Floats) -> Work[int]:
    """The fewest glides in which every vertex can turn round its poles."""
    turn = 0.0
    for batch in passings(stacking):
        turn = max(turn, Windings(stacking, batch, draft).greatest_turn())
        yield Progress(0.0, TASK)
    return int(turn // TURN_A_STEP) + 1


def untangling(
    ends: Ends, stacking: Stacking, course: Floats, mobility: Floats, detour: float
) -> Work[Floats | None]:
    """The glides of `course`, bent round the poles; None if that fails within a mean `detour`."""
    if stacking.gathers:
        # With its foot and its poles pinned, a wide fan's subtrees cannot upset each other.
        tops, mobility = np.flatnonzero(stacking.in_wide_fan), mobility.copy()
        mobility[:, :, tops] = mobility[:, :, stacking.tree.parents[tops]] = 0.0
    draft, passing, history = course, None, []
    rounds = min(ROUNDS_A_GLIDE * (course.shape[1] - 1), MOST_ROUNDS)
    for round_ in range(rounds):
        found = []
        for batch in passings(stacking):
            found.append(Windings(stacking, batch, draft).encounters(WIDEST * ends.size, 2 * AIM))
            yield Progress(round_ / rounds, TASK)
        near = Encounters.joined(found)
        wrong = int((near.distance <= 0).sum())
        strayed = np.linalg.norm(draft - course, axis=0)[1:-1].mean()
        history.append(wrong)
        if strayed > 1.5 * detour or _is_hopeless(history):
            break
        if stacking.gathers:
            wide, start = in_wide_fans(stacking, near), draft.copy()
            gather(stacking, start, near.only(wide & (near.distance <= 0)))
            near = near.only(~wide)
        else:
            start = draft + PULL * FADE**round_ * (course - draft)
        if strayed <= detour and not wrong:
            passing = draft
            if (near.distance > AIM / 2 * near.room).all():
                break
        if passing is not None and round_ >= FUSSY_ROUNDS:
            break
        cohesion = stacking.tree.edges, COHESION
        push = pushing(start, near, AIM * near.room, mobility, STRIDE * ends.size, cohesion=cohesion)
        draft = start + (yield from portion(push, 0.0, 0.0, TASK))
        keep_in_frame(ends, draft)
    return passing


def _is_hopeless(wrong_counts: list[int]) -> bool:
    latest = wrong_counts[-1]
    is_stuck = latest > 0 and wrong_counts[-STUCK_ROUNDS:] == [latest] * STUCK_ROUNDS
    return is_stuck or latest > 3 * min(wrong_counts) + HOPELESS
