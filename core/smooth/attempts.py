"""The ways to try a track: as it is, with a few subtrees hopping, or with the whole tree lifted."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from ..compact.attempts import LEAST_FLOOR, MOVING_CLADE, is_mostly_moving
from ..compact.near_pairs import Approaches
from ..compact.problem import Problem
from ..compact.stacking import heavy_leaf, stack_conflicts, stack_everything, stack_movers
from ..work import Progress, Work, portion
from .choice import GOOD, HOPPING, LIFT, LIFTED, POOR, Choice
from .lifting import Lift, lifting
from .nearness import approaches
from .pacing import Pace, pace_of
from .spacing import ENOUGH
from .tracks.curves import ANGLES, sampled
from .tracks.turning import Flip
from .tracks.unfolding import opening_track, swinging_track

TASK = "Smoothing"
# A change of this part of the tree is small, and only so much hops in a tree that moves all over.
SMALL_CHANGE = 1 / 3
# Hopping is not tried with more conflicts than this for each vertex, and for each that lies still.
CONFLICTS_A_VERTEX, CONFLICTS_A_STILL_VERTEX = 10, 40
# A tangle that is soon undone in any tree.
EASY_TANGLE = 30
# Hurrying through a flip doubles the steps to search, which is too slow in a tree of this many vertices.
HURRIED_TREE = 800
# So many of the best flat tracks are lifted from each root.
LIFTED_TRACKS = 2
# A track's rating grows with this power of its length: spinning keeps the shape, but is hard to follow.
TRAVEL_POWER = 0.3


class Option(NamedTuple):
    """A motion in closed form. With a `flip`, the track is of what that leaves to do.

    A large tree's track takes much memory, so it is made whenever it is needed.
    """

    name: str
    handicap: float
    track: Callable[[], Floats]
    flip: Flip | None = None


class Attempts:
    """Each attempt hands what it finds to the `choice`, paced for so many `frames`."""

    def __init__(self, choice: Choice, frames: int) -> None:
        self._choice, self._problem, self._frames = choice, choice.problem, frames
        self.hurries = len(choice.tree) < HURRIED_TREE

    def rate(self, option: Option) -> float:
        return self._choice.rate(self._flipped(option.flip, option.track())) + option.handicap

    def trying(self, option: Option, *, tangle: float = 0, is_safe: bool = False) -> Work[None]:
        """Try a track as it is. The keywords are those of `Choice.considering`."""
        track = option.track()
        pace = pace_of(self._flipped(option.flip, track), self._frames, hurries=is_safe or self.hurries)
        draft = self._flipped(option.flip, sampled(track, pace.angles), pace.angles)
        yield from self._choice.considering(
            draft, pace, option.name, option.handicap, is_safe=is_safe, tangle=tangle
        )

    def hopping(self, option: Option) -> Work[None]:
        """Lift only the lesser side of each conflict in a flat track, or else whatever moves."""
        choice, problem, flat = self._choice, self._undone(option.flip), option.track()
        conflicts = yield from _finding_conflicts(problem, flat)
        stackings = [stack_conflicts(problem, conflicts)] if conflicts is not None and conflicts.size else []
        if not is_mostly_moving(problem):
            stackings += [stack_movers(problem, MOVING_CLADE), stack_movers(problem, 0.0)]
        largest = SMALL_CHANGE if is_mostly_moving(problem) else 1 - LEAST_FLOOR
        for stacking in stackings:
            if choice.rating > GOOD and 0 < len(stacking.order) <= largest * len(problem.tree):
                lift = Lift(problem, stacking, choice.pairs)
                relaxed = choice.rate(lift.raised(flat)) > GOOD - HOPPING
                yield from self._lifting(lift, option._replace(handicap=HOPPING), relaxed=relaxed)

    def whole_lifts(self, flip: Flip | None) -> Iterator[Work[None]]:
        """One lift of the whole tree, and more of them for as long as the best motion is poor."""
        for count, (lift, option) in enumerate(self._lifts(flip)):
            if self._problem.budget.is_spent or (count and self._choice.rating < POOR + LIFTED):
                return
            yield self._lifting(lift, option)

    def _lifts(self, best_flip: Flip | None) -> Iterator[tuple[Lift, Option]]:
        for flip in dict.fromkeys([best_flip, None]):
            problem = self._undone(flip)
            for root in dict.fromkeys([problem.tree.root, heavy_leaf(problem.tree)]):
                lift = Lift(problem, stack_everything(problem, root), self._choice.pairs)
                tracks = [
                    partial(swinging_track, problem),
                    partial(opening_track, problem),
                    partial(opening_track, problem, by_arcs=True),
                ]
                for track in sorted(tracks, key=partial(self._rate_lifted, lift))[:LIFTED_TRACKS]:
                    yield lift, Option("Turn" if flip else LIFT, LIFTED, track, flip)

    def _rate_lifted(self, lift: Lift, make: Callable[[], Floats]) -> float:
        track = make()
        travel = np.linalg.norm(np.diff(track[:, ::2], axis=1), axis=0).sum()
        return self._choice.rate(lift.raised(track)) * float(travel**TRAVEL_POWER)

    def _lifting(self, lift: Lift, option: Option, *, relaxed: bool = True) -> Work[None]:
        def paced(track: Floats) -> Pace:
            return pace_of(self._flipped(option.flip, track), self._frames, hurries=self.hurries)

        found = yield from portion(lifting(lift, option.track(), paced, relaxed=relaxed), 0.0, 0.5)
        if found is not None:
            draft, pace = found
            draft = self._flipped(option.flip, draft, pace.angles)
            work = self._choice.considering(draft, pace, option.name, option.handicap, tangle=EASY_TANGLE)
            yield from portion(work, 0.5, 1.0)

    def _undone(self, flip: Flip | None) -> Problem:
        return flip.undone(self._problem) if flip else self._problem

    def _flipped(self, flip: Flip | None, draft: Floats, angles: Floats = ANGLES) -> Floats:
        return flip.applied(self._problem, draft, angles) if flip else draft


def _finding_conflicts(problem: Problem, flat: Floats) -> Work[Indices | None]:
    """The four vertices of each two edges that come too near in a flat track; None if they are too many."""
    most = CONFLICTS_A_VERTEX * len(problem.tree) + CONFLICTS_A_STILL_VERTEX * int(problem.still.sum())
    found: list[Approaches] = []
    for near in approaches(problem, flat[:, ::2], ENOUGH, every_end=True):
        found.append(near)
        most -= len(near.distance)
        if most < 0 or problem.budget.is_spent:
            return None
        yield Progress(0.0, TASK)
    return Approaches.joined(found).columns % len(problem.tree)
