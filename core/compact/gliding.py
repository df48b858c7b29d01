"""Bends the glide, at fixed heights, until every subtree passes its poles without meeting them."""

import numpy as np

from ..arrays import Floats
from ..work import Progress, Work, portion
from .base_paths import keep_in_frame
from .gathering import gather, in_wide_fans
from .near_pairs import Approaches
from .poles import TURN_A_STEP, Windings, passings
from .problem import Problem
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
# How strongly a vertex drags its neighbors along, so that subtrees keep their shape.
COHESION = 2.0
# Early rounds may stray this many times the detour allowed, since the pull takes some back.
OVERSHOOT = 1.5
# Pushing is given up once the wrong passes have grown by this factor and this many, or stuck so many rounds.
WORSENING, HOPELESS = 3, 500
STUCK_ROUNDS = 4


def counting_glides(stacking: Stacking, draft: Floats) -> Work[int]:
    """The fewest glides in which every vertex can turn round its poles."""
    turn = 0.0
    for batch in passings(stacking):
        turn = max(turn, Windings(stacking, batch, draft).greatest_turn())
        yield Progress(0.0, TASK)
    return int(turn // TURN_A_STEP) + 1


def untangling(
    problem: Problem, stacking: Stacking, base: Floats, mobility: Floats, detour: float
) -> Work[Floats | None]:
    """The glides of `base`, bent round the poles; None if that fails within a mean `detour`."""
    if stacking.gathers:
        # With its foot and its poles pinned, a wide fan's subtrees cannot upset each other.
        tops, mobility = np.flatnonzero(stacking.in_wide_fan), mobility.copy()
        mobility[:, :, tops] = mobility[:, :, stacking.tree.parents[tops]] = 0.0
    draft, passing, history = base, None, []
    rounds = min(ROUNDS_A_GLIDE * (base.shape[1] - 1), MOST_ROUNDS)
    for round_ in range(rounds):
        found = []
        for batch in passings(stacking):
            found.append(Windings(stacking, batch, draft).approaches(WIDEST * problem.size, 2 * AIM))
            yield Progress(round_ / rounds, TASK)
        near = Approaches.joined(found)
        wrong = int((near.distance <= 0).sum())
        strayed = np.linalg.norm(draft - base, axis=0)[1:-1].mean()
        history.append(wrong)
        if strayed > OVERSHOOT * detour or _is_hopeless(history):
            break
        if stacking.gathers:
            wide, start = in_wide_fans(stacking, near), draft.copy()
            gather(stacking, start, near.only(wide & (near.distance <= 0)))
            near = near.only(~wide)
        else:
            start = draft + PULL * FADE**round_ * (base - draft)
        if strayed <= detour and not wrong:
            passing = draft
            if (near.distance > AIM / 2 * near.room).all():
                break
        if passing is not None and round_ >= FUSSY_ROUNDS:
            break
        keyframes, vertices = np.divmod(near.columns, len(stacking.tree))
        near = near._replace(columns=keyframes * len(stacking.tree) + stacking.guides[vertices])
        cohesion = stacking.guides[stacking.tree.edges], COHESION
        push = pushing(start, near, AIM * near.room, mobility, STRIDE * problem.size, cohesion=cohesion)
        draft = start + (yield from portion(push, 0.0, 0.0, TASK))
        draft[:2] = draft[:2, :, stacking.guides]
        keep_in_frame(problem, draft)
    return passing


def _is_hopeless(wrong_counts: list[int]) -> bool:
    latest = wrong_counts[-1]
    is_stuck = latest > 0 and wrong_counts[-STUCK_ROUNDS:] == [latest] * STUCK_ROUNDS
    return is_stuck or latest > WORSENING * min(wrong_counts) + HOPELESS
