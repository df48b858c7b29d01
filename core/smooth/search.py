"""Tries ever freer smooth motions until the certifier passes one that keeps the tree's shape."""

from functools import partial
from operator import itemgetter

from ..arrays import Floats
from ..compact.attempts import LEAST_FLOOR, is_mostly_moving
from ..work import Progress, Work, portion
from .attempts import TASK, Attempts
from .choice import GOOD, HUGE_TREE, LARGE_TREE, LIFT, MOST_DISTORTION, RIGID, Choice
from .options import Option, Ranking
from .stages import Stages
from .tracks.chords import without_bends
from .tracks.clades import Clades, clade_turns, clades_in_rows, clades_of
from .tracks.order import swaps_of
from .tracks.sheet import sheet_track
from .tracks.turning import direction_of, half_turn, is_in_rows, is_nearly_in_rows
from .tracks.unfolding import straight_track
from .untangling import EASY_A_POINT, EASY_TANGLE, HARD_A_POINT

# A change of this part of the tree is small.
SMALL_CHANGE = 1 / 3
# So many of the best ways to turn the clades of a small change are untangled.
CLADE_TRACKS = 3


class Search:
    """Leaves the best motion that it finds in the `choice`. Those that move the least come first."""

    def __init__(self, choice: Choice) -> None:
        self._choice, self._problem, self._attempts = choice, choice.problem, Attempts(choice)
        self._swaps = swaps_of(self._problem)

    def running(self) -> Work[None]:
        problem, choice = self._problem, self._choice
        is_safe = is_in_rows(problem)
        # Where an edge has an elbow in only one drawing, its bend strays though its vertices do not.
        straight = without_bends(problem, choice.tree)
        in_rows = is_safe or (bool(straight.moves.any()) and is_nearly_in_rows(straight))
        is_local = not is_mostly_moving(problem)
        yield from portion(self._turning_clades(in_rows, is_local), 0.0, 0.2)
        if (is_safe or (in_rows and len(choice.tree) < HUGE_TREE)) and choice.rating >= GOOD:
            turn = Option("Turn", 0.0, partial(half_turn, problem, direction_of(problem)))
            tangle = (HARD_A_POINT if len(problem.tree) < LARGE_TREE else EASY_A_POINT) * len(choice.tree)
            work = self._attempts.trying(turn, tangle=EASY_TANGLE + tangle, is_safe=is_safe)
            yield from portion(work, 0.2, 0.4)
        if is_local and choice.rating >= GOOD:
            hop = Option(LIFT, 0.0, partial(straight_track, problem))
            yield from portion(self._attempts.hopping(hop), 0.4, 0.5)
        if choice.rating >= (MOST_DISTORTION if is_local else GOOD):
            yield from portion(Stages(choice, self._swaps.part).running(), 0.5, 0.9)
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
        # In rings, what makes way may have to follow its arcs.
        for make_flat in (straight_track,) if in_rows else (straight_track, sheet_track):
            if choice.rating > limit:
                yield from self._turning_over(make_flat(problem), clades, limit)

    def _turning_over(self, flat: Floats, clades: Clades, limit: float) -> Work[None]:
        choice = self._choice
        ranking: Ranking = []
        for track in clade_turns(self._problem, clades, flat):
            yield Progress(0.0, TASK)
            rating, option = choice.rate(track), Option("Turn", 0.0, track.copy)
            if rating <= RIGID:
                yield from self._attempts.trying(option)
            if choice.rating <= RIGID:
                return
            if rating <= limit:
                ranking = sorted([*ranking, (rating, option)], key=itemgetter(0))[:CLADE_TRACKS]
        for _, option in ranking:
            if choice.rating > limit:
                yield from self._attempts.trying(option, tangle=HARD_A_POINT * clades.turning.sum())
