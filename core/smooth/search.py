"""Tries ever freer smooth motions until the certifier passes one that keeps the tree's shape."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import islice
from operator import itemgetter

from ..arrays import Floats
from ..compact.attempts import LEAST_FLOOR, is_mostly_moving
from ..work import Progress, Work, portion
from .attempts import TASK, Attempts
from .choice import (
    CURVED,
    GOOD,
    HUGE_TREE,
    LARGE_TREE,
    LIFT,
    MOST_DISTORTION,
    NEEDLESS,
    RIGID,
    TURNED,
    Choice,
)
from .layers import Layers
from .lifting import has_room_for_stack
from .options import Option, Ranking
from .tracks.clades import clade_turns, clades_in_rows, clades_of
from .tracks.order import swaps_of
from .tracks.sheet import sheet_turn
from .tracks.turning import Flip, direction_of, half_turn, is_in_rows
from .tracks.unfolding import CURVED_TRACKS, spoke_turn, straight_track
from .untangling import EASY_TANGLE

# A change of this part of the tree is small.
SMALL_CHANGE = 1 / 3
# So many of the best ways to turn the clades of a small change are untangled.
CLADE_TRACKS = 3
# Drawings count as in one order, or as mirror images, but for this part of their siblings.
SAME_ORDER = 0.15
# For each point: the tangle that is undone sooner than a lift is made, and the most that is tried.
EASY_A_POINT, HARD_A_POINT = 1.0, 20.0
# The whole of a track may have this many times the tangle that its middle suggests.
MISJUDGED = 3
# Which large subtrees meet in a spoke turn is chance, so it is tried with these spins too.
SPINS = (-0.8, 0.8)
# What a rating gains for a tangle of one for each point. Undoing it takes time, and costs some of the shape.
TANGLED = 0.3


class Search:
    """Leaves the best motion that it finds in the `choice`."""

    def __init__(self, choice: Choice) -> None:
        self._choice, self._problem, self._attempts = choice, choice.problem, Attempts(choice)
        self._swaps = swaps_of(self._problem)
        # The tangle up to which each option has been tried.
        self._tried: dict[Option, float] = {}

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
            yield from portion(self._moving_everything(), 0.2, 0.9)
        yield from portion(choice.settling(), 0.9, 1.0)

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
        done = 0.0
        for stage in self._stages():
            yield from portion(stage, done, (1 + done) / 2)
            done = (1 + done) / 2
            if not self._choice.is_wanting:
                return

    def _stages(self) -> Iterator[Work[None]]:
        """The ways to move the whole tree, in the order in which they are worth their time."""
        problem, layers = self._problem, Layers(self._choice)
        points, vertices = len(problem.tree), len(self._choice.tree)
        keeps_order, is_mirrored = self._swaps.part < SAME_ORDER, self._swaps.part > 1 - SAME_ORDER
        flip = Flip.between(problem, hovers=self._choice.hurries)
        # An org chart's stacked teams go the other way round than its rows, so their count says little.
        flips = [flip, None] if points > vertices else [flip if is_mirrored else None]
        lifts = self._attempts.whole_lifts(flip if is_mirrored else None)
        # A stack shows a new order best, but counts bends as vertices, and takes no notice of joints.
        is_quick = points == vertices < HUGE_TREE and not is_mirrored
        first_lift = islice(lifts, int(is_quick and has_room_for_stack(problem)))
        if keeps_order:
            yield self._trying(self._ranked(self._unfoldings(None)))
            yield layers.trying(flips)
            yield from first_lift
        turns = self._ranked(self._turns(NEEDLESS if keeps_order else TURNED))
        unfoldings = self._ranked(self._unfoldings(flip) if is_mirrored else [])
        yield self._trying(sorted(unfoldings + turns, key=itemgetter(0)))
        if is_quick or points < LARGE_TREE:
            yield self._untangling(turns, EASY_TANGLE + is_quick * EASY_A_POINT * vertices)
        yield from first_lift
        if not keeps_order:
            yield layers.trying(flips)
        spun = [Option("Turn", turns[0][1].handicap, partial(spoke_turn, problem, spin)) for spin in SPINS]
        turns += self._ranked(spun)
        # Bends make every subtree count for more.
        yield self._untangling(turns, EASY_TANGLE + EASY_A_POINT * points * points / vertices)
        yield layers.trying_wedges()
        yield self._untangling(turns, EASY_TANGLE + HARD_A_POINT * points * points / vertices)
        yield from islice(lifts, None if points < HUGE_TREE else 2)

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
            Option("Turn", handicap, partial(spoke_turn, problem)),
        ]

    def _ranked(self, options: list[Option]) -> Ranking:
        return sorted(((self._attempts.rate(option), option) for option in options), key=itemgetter(0))

    def _trying(self, ranking: Ranking) -> Work[None]:
        """Try the options that may be better than the best so far, if they have no crossing."""
        for rating, option in ranking:
            if self._choice.is_worthwhile(rating, option.handicap):
                yield from self._attempts.trying(option)

    def _untangling(self, ranking: Ranking, most: float) -> Work[None]:
        """Try those with crossings up to a tangle of about `most`, the least tangled and distorted first."""
        scored = []
        for rating, option in ranking:
            if self._choice.is_worthwhile(rating, option.handicap) and self._tried.get(option, 0) < most:
                tangle = yield from self._attempts.probing(option, most)
                score = rating + TANGLED * math.log2(1 + tangle / len(self._problem.tree))
                scored += [((option in self._tried, score), rating, option)] * (tangle < math.inf)
        for _, rating, option in sorted(scored, key=itemgetter(0)):
            if self._choice.is_worthwhile(rating, option.handicap):
                self._tried[option] = most
                yield from self._attempts.trying(option, tangle=MISJUDGED * most)


def _turn_along(track: Floats) -> Option:
    return Option("Turn", 0.0, lambda: track)
