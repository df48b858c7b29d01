"""Bends the glide, at fixed heights, until every subtree passes its poles without meeting them."""

import numpy as np

from ..arrays import Floats
from ..work import Progress, Work, portion
from .course import keep_in_frame
from .encounters import Encounters
from .ends import Ends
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
    draft, passing = course, None
    rounds = min(ROUNDS_A_GLIDE * (course.shape[1] - 1), MOST_ROUNDS)
    for round_ in range(rounds):
        found = []
        for batch in passings(stacking):
            found.append(Windings(stacking, batch, draft).encounters(WIDEST * ends.size, 2 * AIM))
            yield Progress(round_ / rounds, TASK)
        near = Encounters.joined(found)
        strayed = np.linalg.norm(draft - course, axis=0)[1:-1].mean()
        if strayed > 1.5 * detour:
            break
        if strayed <= detour and (near.distance > 0).all():
            passing = draft
            if (near.distance > AIM / 2 * near.room).all():
                break
        if passing is not None and round_ >= FUSSY_ROUNDS:
            break
        draft = draft + PULL * FADE**round_ * (course - draft)
        cohesion = stacking.tree.edges, COHESION
        push = pushing(draft, near, AIM * near.room, mobility, STRIDE * ends.size, cohesion=cohesion)
        draft += yield from portion(push, 0.0, 0.0, TASK)
        keep_in_frame(ends, draft)
    return passing
