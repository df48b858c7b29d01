"""Finds the pairs of edges that come too near in a paced draft, and pushes them apart gently."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Flags, Floats, Indices
from ..compact.near_pairs import Approaches, NearPairFinder
from ..compact.problem import Problem
from ..compact.pushing import pushing
from ..work import Progress, Work, portion

TASK = "Making room"
# As parts of a pair's room: the distance that will do, that a push aims at, and that is watched. The finder's
# distances may be 15 percent too long, and the aim is 0.4.
ENOUGH, AIM, REACH = 0.5, 0.68, 0.8
ROUNDS = 12
# After this many rounds only the clearance counts, and not each pair's own room.
GENEROUS_ROUNDS = 2
# A push swells and fades over this many steps each way, so that it is not seen as a twitch.
SWELL = 3
# The longest push in one round, in typical spacings.
STRIDE = 1.0
# So many steps are searched at once, or as many as have this many edges, which makes a short slice.
STEPS_AT_ONCE, EDGES_AT_ONCE = 8, 8000
# A pair this near, as a part of its room, is not measured any further.
HOPELESS = 1e-9


def approaches(
    problem: Problem, draft: Floats, reach: float, *, moved: Flags | None = None, every_end: bool = False
) -> Iterator[Approaches]:
    """In batches, the pairs within `reach` times their room, from the middle of the time outward.

    With `moved`, a flag for each step and vertex, only the pairs at one of those are looked at.
    """
    steps, count = draft.shape[1] - 1, draft.shape[2]
    run = min(max(EDGES_AT_ONCE // count, 1), STEPS_AT_ONCE)
    for first in sorted(range(0, steps, run), key=lambda first: abs(2 * first + run - steps)):
        last = min(first + run, steps)
        flags = None if moved is None else moved[first:last].ravel()
        if flags is None or flags.any():
            finder = NearPairFinder(problem, last - first, whole=False, every_end=every_end)
            for near in finder.find(draft[:, first : last + 1], reach, too_near=HOPELESS, moved=flags):
                yield near._replace(columns=near.columns + first * count)


def _touching(near: Approaches) -> Flags:
    return near.touching | (near.distance <= HOPELESS * near.room)


def spacing(problem: Problem, draft: Floats) -> Work[Floats | None]:
    """`draft` with room between its edges; None if some touch, or the budget ends before that is known."""
    found = []
    for batch in approaches(problem, draft, REACH):
        if _touching(batch).any() or problem.budget.is_spent:
            return None
        found.append(batch)
        yield Progress(0.0, TASK)
    near = Approaches.joined(found)

    steps = draft.shape[1] - 1
    knots = np.unique([0, 1, *np.linspace(0, steps, steps // SWELL + 1).astype(np.intp), steps - 1, steps])
    swells = np.array([np.interp(np.arange(steps + 1), knots, row) for row in np.eye(len(knots))])
    mobility = _mobility(problem, draft, len(knots))
    strides = np.full(draft.shape[2], STRIDE * problem.spacing)
    best, least = draft, near.distance.min(initial=np.inf)
    for round_ in range(ROUNDS):
        room = near.room if round_ < GENEROUS_ROUNDS else np.full_like(near.room, problem.clearance)
        short = near.distance < ENOUGH * room
        if not short.any():
            break
        wanted = np.where(short, AIM * room, (np.minimum(near.distance, AIM * room) + ENOUGH * room) / 2)
        push = pushing(
            np.zeros_like(mobility),
            _on_knots(near, knots, draft.shape[2]),
            wanted - near.distance,
            mobility,
            strides,
        )
        before, draft = (
            draft,
            draft + np.einsum("jk,ajn->akn", swells, (yield from portion(push, 0, 0, TASK))),
        )
        np.maximum(draft[2], 0.0, out=draft[2])
        changed = (draft != before).any(axis=0)
        while changed.any():
            moved = changed[:-1] | changed[1:]
            found = [near.only(~moved.ravel()[near.columns].any(axis=0))]
            for batch in approaches(problem, draft, REACH, moved=moved):
                if problem.budget.is_spent:
                    return best
                found.append(batch)
                yield Progress(round_ / ROUNDS, TASK)
            near = Approaches.joined(found)
            # Take back the pushes that made a pair touch, and make them shorter next time.
            culprits = np.unique(near.columns[:, _touching(near)] % draft.shape[2])
            changed = np.zeros_like(changed)
            changed[:, culprits] = (draft[:, :, culprits] != before[:, :, culprits]).any(axis=0)
            draft[:, :, culprits] = before[:, :, culprits]
            strides[culprits] /= 3
        if (nearest := near.distance.min(initial=np.inf)) >= min(least, ENOUGH * problem.clearance):
            best, least = draft, nearest
    return best


def _mobility(problem: Problem, draft: Floats, knots: int) -> Floats:
    """What is on the floor stays on it, and what lies still there is pinned. A hub would disturb its fan."""
    is_aloft = draft[2].any(axis=0)
    mobility = np.zeros((3, knots, draft.shape[2]))
    mobility[:2, 1:-1], mobility[2, 1:-1] = is_aloft | ~problem.still, is_aloft
    return mobility / np.bincount(problem.tree.edges.ravel())


def _on_knots(near: Approaches, knots: Indices, count: int) -> Approaches:
    """The same approaches, as if each run of steps between two `knots` were one step."""
    steps, vertices = np.divmod(near.columns, count)
    run = np.searchsorted(knots, steps[0], side="right") - 1
    time = (steps[0] + near.place[2] - knots[run]) / np.diff(knots)[run]
    return near._replace(columns=vertices + run * count, place=np.vstack([near.place[:2], time]))
