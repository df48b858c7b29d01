"""The ways to try a track: as it is, with a few subtrees hopping, or with the whole tree lifted."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ..arrays import Floats, Indices
from ..compact.attempts import LEAST_FLOOR, MOVING_CLADE
from ..compact.near_pairs import NearPairFinder
from ..compact.problem import Problem
from ..compact.stacking import heavy_leaf, stack_conflicts, stack_everything, stack_movers
from ..work import Progress, Work, portion
from .choice import GOOD, HOPPING, HUGE_TREE, LIFT, LIFTED, POOR, Candidate, Choice, jolt_miss
from .lifting import Lift, lifting
from .nearness import Finders, measuring_bough_tangle, measuring_tangle
from .options import Option
from .pacing import Pace
from .spacing import AIM, ENOUGH, GENEROUS_POINTS
from .tracks.curves import PARTS, sampled, travel_of
from .tracks.turning import Flip
from .tracks.unfolding import opening_track, swinging_track

TASK = "Smoothing"
# Hopping is not tried with more conflicts than this for each vertex, and for each that lies still.
CONFLICTS_A_VERTEX, CONFLICTS_A_STILL_VERTEX = 10, 40
# So many of the best flat tracks are lifted from each root.
LIFTED_TRACKS = 2
# A track's rating grows with this power of its length: spinning keeps the shape, but is hard to follow.
TRAVEL_POWER = 0.3
# A track's tangle is judged by these knots, about halfway, which hold about this part of it.
PROBED, PROBED_PART = slice(PARTS // 2 - 1, PARTS // 2 + 2), 0.25


class Attempts:
    """Each attempt hands what it finds to the `choice`."""

    def __init__(self, choice: Choice) -> None:
        self._choice, self._problem = choice, choice.problem
        self._ratings: dict[Option, float] = {}

    def rate(self, option: Option) -> float:
        if option not in self._ratings:
            self._ratings[option] = self._choice.rate(option.flipped(self._problem, option.track()))
        return self._ratings[option] + option.handicap

    def probing(self, option: Option, most: float) -> Work[float]:
        """An estimate of a track's tangle, or infinity if it is over `most`."""
        problem, whole = self._problem, option.flipped(self._problem, option.track())
        tangle = (yield from measuring_tangle(problem, whole[:, PROBED], most * PROBED_PART)) / PROBED_PART
        if tangle < np.inf and problem.joints is None and len(problem.tree) >= HUGE_TREE:
            tangle = max(tangle, (yield from measuring_bough_tangle(problem, whole[:, ::2])))
        return tangle if tangle <= most else np.inf

    def trying(self, option: Option, *, tangle: float = 0, is_safe: bool = False) -> Work[bool]:
        """Try a track as it is, and undo its crossings up to a `tangle`. One that `is_safe` has none.

        Tells whether it was within that tangle.
        """
        choice, problem, track = self._choice, self._problem, option.track()
        whole = option.flipped(problem, track)
        is_plain = not is_safe and not tangle
        if is_plain and (yield from measuring_tangle(problem, whole[:, PROBED], 0)):
            return False
        pace = choice.paced(whole, is_safe=is_safe)
        draft = option.flipped(problem, sampled(track, pace.angles), pace.angles)
        candidate = Candidate(draft, pace, option.name, option.handicap, not is_safe, tangle)
        if is_plain and len(problem.tree) >= GENEROUS_POINTS and (yield from _is_roomy(problem, whole)):
            # The certifier will most likely pass it as it is, and a search first would double the time.
            best = choice.best
            yield from choice.considering(candidate._replace(doubtful=False))
            if choice.best is best or not choice.is_wanting:
                return choice.best is not best
        return (yield from choice.considering(candidate))

    def hopping(self, option: Option) -> Work[None]:
        """In a small change, lift only the lesser side of each conflict, or else whatever moves."""
        choice, problem, flat = self._choice, self._problem, option.track()
        conflicts = yield from _finding_conflicts(problem, flat)
        stackings = [stack_movers(problem, MOVING_CLADE), stack_movers(problem, 0.0)]
        if conflicts is not None and conflicts.size:
            stackings.insert(0, stack_conflicts(problem, conflicts))
        for stacking in stackings:
            if choice.rating > GOOD and 0 < len(stacking.order) <= (1 - LEAST_FLOOR) * len(problem.tree):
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
            problem = flip.undone(self._problem) if flip else self._problem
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
        raised = lift.raised(track)
        rating = self._choice.rate(raised) + 2 * jolt_miss(self._choice.paced(raised))
        return rating * float(travel_of(track) ** TRAVEL_POWER)

    def _lifting(self, lift: Lift, option: Option, *, relaxed: bool = True) -> Work[None]:
        def paced(track: Floats) -> Pace:
            return self._choice.paced(option.flipped(self._problem, track))

        found = yield from portion(lifting(lift, option.track(), paced, relaxed=relaxed), 0.0, 0.5)
        if found is not None:
            draft, pace = found
            draft = option.flipped(self._problem, draft, pace.angles)
            work = self._choice.considering(Candidate(draft, pace, option.name, option.handicap))
            yield from portion(work, 0.5, 1.0)


def _is_roomy(problem: Problem, track: Floats) -> Work[bool]:
    """Whether no two edges come too near halfway along a track."""
    middle = track[:, PROBED]
    for near in NearPairFinder(problem, middle.shape[1] - 1, whole=False).within(
        middle, AIM * problem.clearance
    ):
        if near.size:
            return False
        yield Progress(0.0, TASK)
    return True


def _finding_conflicts(problem: Problem, flat: Floats) -> Work[Indices | None]:
    """The four vertices of each two edges that come too near in a flat track; None if they are too many."""
    most = CONFLICTS_A_VERTEX * len(problem.tree) + CONFLICTS_A_STILL_VERTEX * int(problem.still.sum())
    found = []
    for near in Finders(problem, every_end=True).approaches(flat[:, ::2], ENOUGH):
        found.append(near.columns)
        most -= len(near.distance)
        if most < 0 or problem.budget.is_spent:
            return None
        yield Progress(0.0, TASK)
    return np.hstack(found) % len(problem.tree)
