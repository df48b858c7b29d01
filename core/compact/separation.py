"""Separation: pushes near pairs apart in space, within trust regions that never let one edge through another.

Glides are drafts without the two drawings, of the shape (3, keyframes, vertices), and so is their mobility.
"""

import numpy as np

from ..arrays import Flags, Floats
from ..work import Progress, Work, portion
from .base_paths import keep_in_frame
from .near_pairs import Approaches, NearPairFinder
from .problem import TINY, Problem
from .pushing import pushing

TASK = "Making room"
# As parts of a pair's room: the distance that will do, that a push aims at, and that is watched.
ENOUGH = 0.55
AIM = 0.7
REACH = 0.9
ROUNDS = 18
# After this many rounds, roomy pairs ask for ever less, so that they leave space for the tight ones.
GENEROUS_ROUNDS = 8
# On a large tree that begins sooner, and the work ends once the tightest pair will do.
FIRST_ROUNDS = 3
# The longest move in one round, in typical spacings.
STRIDE = 3
# A vertex's stride grows by this in a round. After a touch it is halved, but to no less than this part.
GROWTH = 1.5
DEEPEST_CUT = 1 / 8
# What is left of the roomy pairs' wishes after each late round: as a rule, and once the budget is pressing.
FADE, PRESSED_FADE = 0.8, 0.3
# Once the budget is pressing, this part of enough will do. Bends multiply the pairs, so with them less will.
NEARLY, NEARLY_WITH_BENDS = 0.9, 0.65
# How much harder the pairs are pushed that decide the clearance figure.
URGENCY = 4.0
# Separating is given up unless the budget pays for this many searches.
FEWEST_SEARCHES = 4
# Small, so that the pairs' own room only decides between drafts of about the same clearance.
ROOM_WEIGHT = 0.01


def separating(problem: Problem, glides: Floats, mobility: Floats) -> Work[Floats | None]:
    """The same glides with more room between their edges; None if some touch to begin with.

    The work is bounded by the budget that `problem` has left.
    """
    finder = NearPairFinder(problem, glides.shape[1] - 1, whole=False)
    near = yield from _updating(finder, glides, Approaches.joined([]), mobility.any(axis=0), 0.0)
    if near is None:
        return glides
    if near.touching.any():
        return None
    # A hub's move would disturb its whole fan.
    mobility = mobility / np.bincount(problem.tree.edges.ravel())
    longest = STRIDE * problem.spacing
    stride = np.full(glides.shape[1:], longest)
    draft = best = glides
    best_score, generosity = _score(problem, near), 1.0
    nearly = NEARLY_WITH_BENDS if problem.bends else NEARLY
    for round_ in range(ROUNDS):
        pressed = round_ >= FIRST_ROUNDS and problem.budget.is_pressing
        generosity *= PRESSED_FADE if pressed else FADE if round_ > GENEROUS_ROUNDS else 1.0
        room = np.maximum(near.room * generosity, problem.clearance)
        short = near.distance < ENOUGH * room
        if not short.any() or (pressed and near.distance.min() > nearly * ENOUGH * problem.clearance):
            break
        wanted = np.where(short, AIM * room, (np.minimum(near.distance, AIM * room) + ENOUGH * room) / 2)
        urgency = np.where(near.distance < ENOUGH * problem.clearance, URGENCY, 1.0)
        push = pushing(draft, near, wanted, mobility, stride, urgency=urgency)
        before, draft = draft, draft + (yield from portion(push, 0.0, 0.0, TASK))
        keep_in_frame(problem, draft)
        moved = np.linalg.norm(draft - before, axis=0)
        stride = np.minimum(stride * GROWTH, longest)
        changed = moved > 0
        while changed.any():
            near = yield from _updating(finder, draft, near, changed, round_ / ROUNDS)
            if near is None:
                return best
            # Take back the moves that made a pair touch, and make them shorter next time.
            changed = _vertices_of(near.only(near.touching), glides) & (draft != before).any(axis=0)
            draft[:, changed] = before[:, changed]
            stride[changed] = np.maximum(np.minimum(stride, moved) / 2, stride * DEEPEST_CUT)[changed]
        if _score(problem, near) >= best_score:
            best, best_score = draft, _score(problem, near)
    return best


def keeping_distance(problem: Problem, draft: Floats) -> Work[bool]:
    """Whether a whole draft needs no more room. It stops at the first pair that does."""
    for near in NearPairFinder(problem, draft.shape[1] - 1).find(draft, ENOUGH, too_near=ENOUGH):
        if len(near.distance) or problem.budget.is_spent:
            return False
        yield Progress(0.0, "Looking for a shorter way")
    return True


def _updating(
    finder: NearPairFinder, draft: Floats, known: Approaches, changed: Flags, fraction: float
) -> Work[Approaches | None]:
    """The approaches after the `changed` vertices of each keyframe have moved; None if the budget ran out."""
    moved = (changed[:-1] | changed[1:]).ravel()
    found = [known.only(~moved[known.columns].any(axis=0))]
    budget = finder.problem.budget
    # One search that costs this much leaves too few rounds to be of use.
    too_dear = budget.spent + budget.allowed // FEWEST_SEARCHES
    for batch in finder.find(draft, REACH, moved=moved):
        if budget.spent > too_dear:
            budget.give_up()
        if budget.is_spent:
            return None
        found.append(batch)
        yield Progress(fraction, TASK)
    return Approaches.joined(found)


def _vertices_of(approaches: Approaches, draft: Floats) -> Flags:
    flags = np.zeros(draft[0].size, dtype=bool)
    flags[approaches.columns] = flags[approaches.columns + draft.shape[2]] = True
    return flags.reshape(draft.shape[1:])


def _score(problem: Problem, near: Approaches) -> float:
    """First the least distance of all, then how well each pair keeps its own room."""
    least = (
        near.distance.min(initial=ENOUGH * problem.clearance) / problem.clearance
        if problem.clearance
        else 0.0
    )
    return float(
        least - ROOM_WEIGHT * np.log1p((np.maximum(ENOUGH * near.room / (near.distance + TINY) - 1, 0)).sum())
    )
