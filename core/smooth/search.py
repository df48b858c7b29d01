"""Tries ever freer smooth motions until the certifier passes one that keeps the tree's shape."""

from collections.abc import Iterator
from functools import partial
from itertools import islice
from operator import itemgetter

from ..arrays import Floats
from ..compact.attempts import LEAST_FLOOR, is_mostly_moving
from ..work import Progress, Work, portion
from .attempts import EASY_TANGLE, SMALL_CHANGE, TASK, Attempts, Option
from .choice import CURVED, GOOD, LIFT, MOST_DISTORTION, NEEDLESS, POOR, RIGID, TURNED, Choice
from .tracks.clades import clade_turns, clades_in_rows, clades_of
from .tracks.order import swaps_of
from .tracks.sheet import sheet_track, sheet_turn
from .tracks.turning import Flip, direction_of, half_turn, is_in_rows
from .tracks.unfolding import opening_track, straight_track, swinging_track

# So many of the best ways to turn the clades of a small change are untangled.
CLADE_TRACKS = 3
# Drawings count as in one order, or as mirror images, but for this part of their siblings.
SAME_ORDER = 0.15
# For each point: the tangle that is undone sooner than a lift is made, and the most that is tried.
EASY_A_POINT, HARD_A_POINT = 0.7, 20.0
# Another closed form is certified only if its rating is this much better.
WORTHWHILE = 0.1
# In a tree of this many points, another attempt takes too long to be made for a better figure alone.
LARGE_TREE = 400
# In one of this many, a failed untangling takes several times as long as a lift, so only two lifts are tried.
HUGE_TREE = 2500

CURVED_TRACKS = (swinging_track, sheet_track, opening_track, partial(opening_track, by_arcs=True))

# Options with their ratings, the best first.
Ranking = list[tuple[float, Option]]


class Search:
    """Leaves the best motion that it finds in the `choice`."""

    def __init__(self, choice: Choice, frames: int) -> None:
        self._choice, self._problem, self._attempts = choice, choice.problem, Attempts(choice, frames)
        self._swaps = swaps_of(self._problem)
        self._enough = GOOD if len(self._problem.tree) < LARGE_TREE else POOR

    def running(self) -> Work[None]:
        problem, choice = self._problem, self._choice
        in_rows, is_local = is_in_rows(problem), not is_mostly_moving(problem)
        yield from portion(self._turning_clades(in_rows, is_local), 0.0, 0.2)
        if in_rows and choice.rating >= GOOD:
            turn = Option("Turn", 0.0, partial(half_turn, problem, direction_of(problem)))
            yield from portion(self._attempts.trying(turn, is_safe=True), 0.2, 0.9)
        elif is_local and choice.rating >= GOOD:
            hop = Option(LIFT, 0.0, partial(straight_track, problem))
            yield from portion(self._attempts.hopping(hop), 0.2, 0.4)
        if choice.rating >= (MOST_DISTORTION if is_local else GOOD):
            yield from portion(self._moving_everything(), 0.2, 1.0)

    def _turning_clades(self, in_rows: bool, is_local: bool) -> Work[None]:
        """Turn only the clades whose order changes, if they leave enough of the tree on the floor."""
        problem, choice = self._problem, self._choice
        clades = clades_in_rows(problem) if in_rows else clades_of(problem, self._swaps)
        part = clades.turning[: len(choice.tree)].mean()
        if not clades.turning.any() and (in_rows or is_local):
            yield from self._attempts.trying(Option("Glide", 0.0, partial(straight_track, problem)))
        if not clades.turning.any() or part > (1 - LEAST_FLOOR if in_rows or is_local else SMALL_CHANGE):
            return
        # In rows the whole tree can turn without any distortion, so only a small change may have some.
        limit = RIGID if in_rows and part > SMALL_CHANGE else MOST_DISTORTION if is_local else GOOD
        ranking: Ranking = []
        for track in clade_turns(problem, clades):
            yield Progress(0.0, TASK)
            rating, option = choice.rate(track), _turn_along(track)
            if rating <= RIGID:
                yield from self._attempts.trying(option)
            if choice.rating <= RIGID:
                return
            if rating <= limit:
                ranking = sorted([*ranking, (rating, option)], key=itemgetter(0))[:CLADE_TRACKS]
        for _, option in ranking:
            if choice.rating > limit:
                yield from self._attempts.trying(option, tangle=HARD_A_POINT * clades.turning.sum())

    def _moving_everything(self) -> Work[None]:
        problem, part = self._problem, self._swaps.part
        flip = Flip.between(problem, hovers=self._attempts.hurries) if part > 1 - SAME_ORDER else None
        unfoldings = self._ranked(self._unfoldings(flip) if flip or part < SAME_ORDER else [])
        done = 0.0
        for stage in self._stages(flip, unfoldings):
            yield from portion(stage, done, (1 + done) / 2)
            done = (1 + done) / 2
            if self._choice.rating < self._enough:
                return

    def _stages(self, flip: Flip | None, unfoldings: Ranking) -> Iterator[Work[None]]:
        """The ways to move the whole tree, in the order in which they are worth their time."""
        attempts, points, vertices = self._attempts, len(self._problem.tree), len(self._choice.tree)
        lifts = attempts.whole_lifts(flip)
        # A stack counts bends as vertices and takes no notice of joints, so it suits straight edges best.
        first_lift = islice(lifts, int(points == vertices))
        keeps_order = self._swaps.part < SAME_ORDER
        if keeps_order:
            yield self._trying(unfoldings, 0)
            yield attempts.hopping(unfoldings[0][1])
            if unfoldings[0][1].name == "Unfold":
                yield from first_lift

        turns = self._ranked(self._turns(NEEDLESS if keeps_order else TURNED))
        if flip:
            yield self._trying(sorted(unfoldings + turns, key=itemgetter(0)), 0)
            if points > vertices:
                yield attempts.hopping(unfoldings[0][1])
        elif not keeps_order:
            yield self._trying(turns, EASY_TANGLE * (points < LARGE_TREE))
        # Bends make every subtree count for more.
        weight = points * points / vertices
        if points > vertices or points < HUGE_TREE:
            yield self._trying(turns, EASY_TANGLE + EASY_A_POINT * weight)
        yield from first_lift
        if points > vertices or points < HUGE_TREE:
            yield self._trying(turns, EASY_TANGLE + HARD_A_POINT * weight)
        yield from islice(lifts, None if points < HUGE_TREE else 1)

    def _unfoldings(self, flip: Flip | None) -> list[Option]:
        problem = flip.undone(self._problem) if flip else self._problem
        return [
            Option("Turn" if flip else "Glide", 0.0, partial(straight_track, problem), flip),
            *(
                Option("Turn" if flip else "Unfold", CURVED, partial(make, problem), flip)
                for make in CURVED_TRACKS
            ),
        ]

    def _turns(self, handicap: float) -> list[Option]:
        problem = self._problem
        return [
            Option("Turn", handicap, partial(half_turn, problem, direction_of(problem))),
            Option("Turn", handicap, partial(sheet_turn, problem)),
            Option("Turn", handicap, partial(sheet_turn, problem, edge_by_edge=True)),
        ]

    def _ranked(self, options: list[Option]) -> Ranking:
        return sorted(((self._attempts.rate(option), option) for option in options), key=itemgetter(0))

    def _trying(self, ranking: Ranking, tangle: float) -> Work[None]:
        """Try the options that may be better than the best so far, and undo crossings up to this `tangle`."""
        for rating, option in ranking:
            best = self._choice.rating
            if best >= self._enough and rating < min(best - WORTHWHILE, MOST_DISTORTION + option.handicap):
                yield from self._attempts.trying(option, tangle=tangle)


def _turn_along(track: Floats) -> Option:
    return Option("Turn", 0.0, lambda: track)
