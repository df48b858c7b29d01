"""Pushes near pairs apart in space, in small moves that never let one edge through another."""

import numpy as np

from ..arrays import Flags, Floats
from ..work import Progress, Work, portion
from .course import keep_in_frame
from .encounters import Encounters, Surveyor
from .ends import Ends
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


def airing(ends: Ends, glides: Floats, mobility: Floats) -> Work[Floats | None]:
    """The same glides with more room between their edges; None if some touch to begin with.

    The work is bounded by the effort that `ends` has left.
    """
    surveyor = Surveyor(ends, glides.shape[1] - 1, whole=False)
    near = yield from _resurveying(surveyor, glides, Encounters.joined([]), mobility.any(axis=0), 0.0)
    if near is None:
        return glides
    if near.touching.any():
        return None
    # A hub's move would disturb its whole fan.
    mobility = mobility / np.bincount(ends.tree.edges.ravel())
    longest = STRIDE * ends.spacing
    stride = np.full(glides.shape[1:], longest)
    draft = best = glides
    best_score, generosity = _score(ends, near), 1.0
    for round_ in range(ROUNDS):
        pressed = round_ >= FIRST_ROUNDS and ends.effort.is_pressing
        generosity *= 0.3 if pressed else 0.8 if round_ > GENEROUS_ROUNDS else 1.0
        room = np.maximum(near.room * generosity, ends.clearance)
        short = near.distance < ENOUGH * room
        if not short.any() or (pressed and near.distance.min() > 0.9 * ENOUGH * ends.clearance):
            break
        wanted = np.where(short, AIM * room, (np.minimum(near.distance, AIM * room) + ENOUGH * room) / 2)
        urgency = np.where(near.distance < ENOUGH * ends.clearance, 4.0, 1.0)
        push = pushing(draft, near, wanted, mobility, stride, urgency=urgency)
        before, draft = draft, draft + (yield from portion(push, 0.0, 0.0, TASK))
        keep_in_frame(ends, draft)
        moved = np.linalg.norm(draft - before, axis=0)
        stride = np.minimum(stride * 1.5, longest)
        changed = moved > 0
        while changed.any():
            near = yield from _resurveying(surveyor, draft, near, changed, round_ / ROUNDS)
            if near is None:
                return best
            # Take back the moves that made a pair touch, and make them shorter next time.
            changed = _vertices_of(near.only(near.touching), glides) & (draft != before).any(axis=0)
            draft[:, changed] = before[:, changed]
            stride[changed] = np.maximum(np.minimum(stride, moved) / 2, stride / 8)[changed]
        if _score(ends, near) >= best_score:
            best, best_score = draft, _score(ends, near)
    return best


def keeping_distance(ends: Ends, draft: Floats) -> Work[bool]:
    """Whether a whole draft needs no more room. It stops at the first pair that does."""
    for near in Surveyor(ends, draft.shape[1] - 1).survey(draft, ENOUGH, too_near=ENOUGH):
        if len(near.distance) or ends.effort.is_spent:
            return False
        yield Progress(0.0, "Looking for a shorter way")
    return True


def _resurveying(
    surveyor: Surveyor, draft: Floats, known: Encounters, changed: Flags, fraction: float
) -> Work[Encounters | None]:
    """The encounters after the `changed` vertices of each keyframe have moved; None if the effort ran out."""
    moved = (changed[:-1] | changed[1:]).ravel()
    found = [known.only(~moved[known.ends].any(axis=0))]
    effort = surveyor.ends.effort
    # One survey that costs this much leaves too few rounds to be of use.
    too_dear = effort.spent + effort.allowed // 4
    for batch in surveyor.survey(draft, REACH, moved=moved):
        if effort.spent > too_dear:
            effort.give_up()
        if effort.is_spent:
            return None
        found.append(batch)
        yield Progress(fraction, TASK)
    return Encounters.joined(found)


def _vertices_of(encounters: Encounters, draft: Floats) -> Flags:
    flags = np.zeros(draft[0].size, dtype=bool)
    flags[encounters.ends] = flags[encounters.ends + draft.shape[2]] = True
    return flags.reshape(draft.shape[1:])


def _score(ends: Ends, near: Encounters) -> float:
    """First the least distance of all, then how well each pair keeps its own room."""
    least = near.distance.min(initial=ENOUGH * ends.clearance) / ends.clearance if ends.clearance else 0.0
    return float(
        least - 0.01 * np.log1p((np.maximum(ENOUGH * near.room / (near.distance + 1e-300) - 1, 0)).sum())
    )
