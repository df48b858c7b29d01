"""Tries ever freer smooth motions until the certifier passes one that keeps the tree's shape."""

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from ..compact.attempts import LEAST_FLOOR, MOVING_CLADE, is_mostly_moving
from ..compact.near_pairs import Approaches
from ..compact.problem import Problem
from ..compact.stacking import heavy_leaf, stack_conflicts, stack_everything, stack_movers
from ..work import Progress, Work, portion
from .choice import LIFT, MOST_DISTORTION, Choice
from .lifting import Lift, lifting
from .nearness import approaches
from .pacing import Pace, pace_of
from .spacing import ENOUGH
from .tracks.clades import clade_turns, clades_in_rows, clades_of
from .tracks.curves import ANGLES, sampled
from .tracks.order import swaps_of
from .tracks.sheet import sheet_track, sheet_turn
from .tracks.turning import Flip, direction_of, half_turn, is_in_rows
from .tracks.unfolding import opening_track, straight_track, swinging_track

TASK = "Smoothing"
# Ratings: that of a motion as good as rigid, one that ends the search, and one worth a second lift.
RIGID, GOOD, POOR = 1.04, 1.6, 2.1
# What is added to a motion's rating for being less plain than sliding on the floor. A turn is needless where
# no order changes.
CURVED, TURNED, HOPPING, LIFTED, NEEDLESS = 0.03, 0.15, 0.15, 0.3, 0.45
# A change this small stays small, even where a turn of the whole tree would keep the shape better.
SMALL_CHANGE = 1 / 3
# So many of the best ways to turn them are tried.
CLADE_TRACKS = 3
# Drawings count as in one order, or as mirror images, but for this part of their siblings.
SAME_ORDER = 0.15
# Hopping is not tried with more conflicts than this for each vertex, and for each that lies still.
CONFLICTS_A_VERTEX, CONFLICTS_A_STILL_VERTEX = 10, 40
# A tangle that is soon undone, and more for each point; and the most for each point that is tried.
EASY_TANGLE, EASY_A_POINT, HARD_A_POINT = 30, 0.7, 20.0
# Another closed form is certified only if its rating is this much better.
WORTHWHILE = 0.1
# In a tree of more points than this, a lift takes too long to be tried for a better figure alone.
SMALL_TREE = 400
# Hurrying through a flip doubles the steps to search, which is too slow in a tree of this many vertices.
HURRIED_TREE = 800
# A track's rating grows with this power of its length: spinning keeps the shape, but is hard to follow.
TRAVEL_POWER = 0.3

FLAT_TRACKS = (
    straight_track,
    swinging_track,
    sheet_track,
    opening_track,
    partial(opening_track, by_arcs=True),
)


class _Option(NamedTuple):
    """A motion in closed form. With a `flip`, the track is of what that leaves to do."""

    rating: float
    name: str
    handicap: float
    track: Callable[[], Floats]
    flip: Flip | None = None


class Search:
    def __init__(self, choice: Choice, frames: int) -> None:
        self._choice, self._problem, self._frames = choice, choice.problem, frames
        self._hurries = len(choice.tree) < HURRIED_TREE
        self._swaps = swaps_of(self._problem)
        self._flip = (
            Flip.between(self._problem, hovers=self._hurries) if self._swaps.part > 1 - SAME_ORDER else None
        )
        self._enough = GOOD if len(self._problem.tree) < SMALL_TREE else POOR
        self._flat = self._flip.undone(self._problem) if self._flip else self._problem

    def running(self) -> Work[None]:
        problem, choice = self._problem, self._choice
        in_rows, is_local = is_in_rows(problem), not is_mostly_moving(problem)
        yield from portion(self._turning_clades(in_rows, is_local), 0.0, 0.2)
        if in_rows and choice.rating >= GOOD:
            track = half_turn(problem, direction_of(problem))
            yield from portion(self._considering(track, "Turn", 0.0, is_safe=True), 0.2, 1.0)
        elif is_local and choice.rating >= GOOD:
            yield from portion(self._hopping(problem, straight_track(problem)), 0.2, 0.4)
        if choice.rating < (MOST_DISTORTION if is_local else GOOD):
            return
        done = 0.0
        for stage in self._stages():
            yield from portion(stage, done, (1 + done) / 2)
            done = (1 + done) / 2
            if choice.rating < self._enough:
                break

    def _stages(self) -> Iterator[Work[None]]:
        """The ways to move the whole tree, in the order in which they are worth their time."""
        lifts, count = self._whole_lifts(), len(self._problem.tree)
        # Bends make every subtree count for more.
        weight = count * count / len(self._choice.tree)
        easy, hard = EASY_TANGLE + EASY_A_POINT * weight, HARD_A_POINT * weight
        # A stack counts bends as vertices and takes no notice of joints, so it suits straight edges best.
        first_lift = islice(lifts, int(count == len(self._choice.tree)))
        if self._swaps.part < SAME_ORDER:
            yield self._trying(self._unfoldings, 0)
            yield self._hopping(self._flat, self._unfoldings[0].track())
            if self._unfoldings[0].name == "Unfold":
                yield from first_lift
        elif self._flip:
            yield self._trying(self._unfoldings + self._turns, 0)
            if count > len(self._choice.tree):
                yield self._hopping(self._flat, self._unfoldings[0].track(), self._flip)
        else:
            yield self._trying(self._turns, EASY_TANGLE)
        yield self._trying(self._turns, easy)
        yield from first_lift
        if hard > easy:
            yield self._trying(self._turns, hard)
        yield from lifts

    def _turning_clades(self, in_rows: bool, is_local: bool) -> Work[None]:
        """Turn only the clades whose order changes, if they leave enough of the tree on the floor."""
        problem, choice = self._problem, self._choice
        clades = clades_in_rows(problem) if in_rows else clades_of(problem, self._swaps)
        part = clades.turning[: len(choice.tree)].mean()
        if not clades.turning.any() and (in_rows or is_local):
            yield from self._considering(straight_track(problem), "Glide", 0.0)
        if not clades.turning.any() or part > (1 - LEAST_FLOOR if in_rows or is_local else SMALL_CHANGE):
            return
        # In rows the whole tree can turn without any distortion, so only a small change may have some.
        limit = RIGID if in_rows and part > SMALL_CHANGE else MOST_DISTORTION if is_local else GOOD
        rated: list[tuple[float, Floats]] = []
        for track in clade_turns(problem, clades):
            yield Progress(0.0, TASK)
            if (rating := choice.rate(track)) <= RIGID:
                yield from self._considering(track, "Turn", 0.0)
            if choice.rating <= RIGID:
                return
            if rating <= limit:
                rated = sorted([*rated, (rating, track)], key=lambda entry: entry[0])[:CLADE_TRACKS]
        for _, track in rated:
            if choice.rating > limit:
                yield from self._considering(track, "Turn", 0.0, tangle=HARD_A_POINT * clades.turning.sum())

    @cached_property
    def _unfoldings(self) -> list[_Option]:
        options = []
        for make in FLAT_TRACKS:
            name, handicap = ("Glide", 0.0) if make is straight_track else ("Unfold", CURVED)
            track = partial(make, self._flat)
            options.append(self._option("Turn" if self._flip else name, handicap, track, self._flip))
        return sorted(options, key=lambda option: option.rating)

    @cached_property
    def _turns(self) -> list[_Option]:
        problem = self._problem
        tracks = [
            partial(half_turn, problem, direction_of(problem)),
            partial(sheet_turn, problem),
            partial(sheet_turn, problem, edge_by_edge=True),
        ]
        handicap = NEEDLESS if self._swaps.part < SAME_ORDER else TURNED
        return [self._option("Turn", handicap, track) for track in tracks]

    def _option(
        self, name: str, handicap: float, track: Callable[[], Floats], flip: Flip | None = None
    ) -> _Option:
        return _Option(
            self._choice.rate(self._flipped(flip, track())) + handicap, name, handicap, track, flip
        )

    def _trying(self, options: list[_Option], tangle: float) -> Work[None]:
        """Consider the options that may be better than the best so far, up to this `tangle`."""
        for option in sorted(options, key=lambda option: option.rating):
            yield Progress(0.0, TASK)
            if self._choice.rating < self._enough:
                break
            if option.rating < min(self._choice.rating - WORTHWHILE, MOST_DISTORTION + option.handicap):
                yield from self._considering(
                    option.track(), option.name, option.handicap, option.flip, tangle=tangle
                )

    def _finding_conflicts(self, problem: Problem, draft: Floats, most: int) -> Work[Indices | None]:
        """The vertices of the pairs of edges that come too near; None if there are over `most`."""
        found: list[Approaches] = []
        for near in approaches(problem, draft, ENOUGH, every_end=True):
            found.append(near)
            most -= len(near.distance)
            if most < 0 or problem.budget.is_spent:
                return None
            yield Progress(0.0, TASK)
        return Approaches.joined(found).columns % len(problem.tree)

    def _hopping(self, problem: Problem, flat: Floats, flip: Flip | None = None) -> Work[None]:
        """Lift only the lesser side of each conflict in a flat track, or else whatever moves."""
        choice = self._choice
        most = CONFLICTS_A_VERTEX * len(problem.tree) + CONFLICTS_A_STILL_VERTEX * int(problem.still.sum())
        conflicts = yield from self._finding_conflicts(problem, flat[:, ::2], most)
        stackings = [stack_conflicts(problem, conflicts)] if conflicts is not None and conflicts.size else []
        if not is_mostly_moving(problem):
            stackings += [stack_movers(problem, MOVING_CLADE), stack_movers(problem, 0.0)]
        largest = SMALL_CHANGE if is_mostly_moving(problem) else 1 - LEAST_FLOOR
        name = "Turn" if flip else "Unfold" if is_mostly_moving(problem) else LIFT
        for stacking in stackings:
            if choice.rating > GOOD and 0 < len(stacking.order) <= largest * len(problem.tree):
                lift = Lift(problem, stacking, choice.pairs)
                relaxed = choice.rate(lift.raised(flat)) > GOOD - HOPPING
                yield from self._lifting(lift, flat, name, HOPPING, flip, relaxed=relaxed)

    def _whole_lifts(self) -> Iterator[Work[None]]:
        choice, is_first = self._choice, True
        for flip in dict.fromkeys([self._flip, None]):
            problem = self._flat if flip else self._problem
            for root in dict.fromkeys([problem.tree.root, heavy_leaf(problem.tree)]):
                lift = Lift(problem, stack_everything(problem, root), choice.pairs)
                tracks = [
                    swinging_track(problem),
                    opening_track(problem),
                    opening_track(problem, by_arcs=True),
                ]
                tracks.sort(
                    key=lambda track: choice.rate(lift.raised(track)) * _travel(track) ** TRAVEL_POWER
                )
                for track in tracks[:2]:
                    if problem.budget.is_spent or (choice.rating < POOR + LIFTED and not is_first):
                        return
                    is_first = False
                    yield self._lifting(lift, track, "Turn" if flip else LIFT, LIFTED, flip)

    def _lifting(
        self,
        lift: Lift,
        flat: Floats,
        name: str,
        handicap: float,
        flip: Flip | None = None,
        *,
        relaxed: bool = True,
    ) -> Work[None]:
        found = yield from portion(lifting(lift, flat, partial(self._pace, flip), relaxed=relaxed), 0.0, 0.5)
        if found is not None:
            draft, pace = found
            draft = self._flipped(flip, draft, pace.angles)
            yield from portion(
                self._choice.considering(draft, pace, name, handicap, tangle=EASY_TANGLE), 0.5, 1.0
            )

    def _considering(
        self,
        track: Floats,
        name: str,
        handicap: float,
        flip: Flip | None = None,
        *,
        is_safe: bool = False,
        tangle: float = 0,
    ) -> Work[None]:
        pace = self._pace(flip, track, is_cheap=is_safe)
        draft = self._flipped(flip, sampled(track, pace.angles), pace.angles)
        yield from self._choice.considering(draft, pace, name, handicap, is_safe=is_safe, tangle=tangle)

    def _pace(self, flip: Flip | None, track: Floats, *, is_cheap: bool = False) -> Pace:
        return pace_of(self._flipped(flip, track), self._frames, hurries=is_cheap or self._hurries)

    def _flipped(self, flip: Flip | None, draft: Floats, angles: Floats = ANGLES) -> Floats:
        return flip.applied(self._problem, draft, angles) if flip else draft


def _travel(track: Floats) -> float:
    return float(np.linalg.norm(np.diff(track[:, ::2], axis=1), axis=0).sum())
