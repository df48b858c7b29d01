"""Gently pushes apart the edges that come too near in a draft that is free of crossings."""

import numpy as np

from ..arrays import Floats
from ..work import Work, portion
from .nearness import Nearness, crossing

# As parts of a pair's room: the distance that will do, and that a push aims at. The finder's distances may be
# 15 percent too long, and the aim for the whole morph is 0.4.
ENOUGH, AIM = 0.5, 0.68
ROUNDS = 12
# After this many rounds only the clearance counts, and not each pair's own room. From this many points
# up, that is so from the start: each round is a search of nearly all of it.
GENEROUS_ROUNDS, GENEROUS_POINTS = 2, 600
# The longest push in one round, in typical spacings, and how much shorter after one that made a crossing.
STRIDE, RETREAT = 1.0, 3


def spacing(nearness: Nearness) -> Work[Floats]:
    """The roomiest draft found. Pushes that make a crossing are taken back."""
    problem = nearness.problem
    # A hub would disturb its whole fan.
    weights = np.bincount(problem.tree.edges.ravel()).astype(np.float64)
    strides = np.full(len(weights), STRIDE * problem.spacing)
    generous_rounds = GENEROUS_ROUNDS * (len(weights) < GENEROUS_POINTS)
    best, least = nearness.draft, nearness.near.distance.min(initial=np.inf)
    for round_ in range(ROUNDS):
        near, before = nearness.near, nearness.draft
        room = near.room if round_ < generous_rounds else np.full_like(near.room, problem.clearance)
        short = near.distance < ENOUGH * room
        if not short.any():
            break
        wanted = np.where(short, AIM * room, (np.minimum(near.distance, AIM * room) + ENOUGH * room) / 2)
        draft = yield from nearness.pushing(near, wanted, weights, strides)
        while not np.array_equal(draft, nearness.draft):
            if not (yield from portion(nearness.changing(draft), round_ / ROUNDS, round_ / ROUNDS)):
                return best
            culprits = np.unique(nearness.near.columns[:, crossing(nearness.near)] % len(weights))
            draft = draft.copy()
            draft[:, :, culprits] = before[:, :, culprits]
            strides[culprits] /= RETREAT
        if (nearest := nearness.near.distance.min(initial=np.inf)) >= min(least, ENOUGH * problem.clearance):
            best, least = nearness.draft, nearest
    return best
