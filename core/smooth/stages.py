"""The ways to move the whole tree, in the order in which they are worth their time."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import islice
from operator import itemgetter

from ..work import Progress, Work, portion
from .attempts import TASK, Attempts
from .choice import CURVED, HUGE_TREE, LARGE_TREE, NEEDLESS, TURNED, Choice
from .layers import Layers, suits_wedges
from .lifting import has_room_for_stack
from .options import Option, Ranking
from .tracks.sheet import sheet_turn
from .tracks.turning import Flip, direction_of, half_turn
from .tracks.unfolding import CURVED_TRACKS, spoke_turn, straight_track
from .untangling import EASY_A_POINT, EASY_TANGLE, HARD_A_POINT

# Drawings count as nearly in one order, or as mirror images, but for this part of their siblings.
FEW_SWAPS = 0.15
# The whole of a track may have this many times the tangle that its middle suggests.
MISJUDGED = 3
# Which large subtrees meet in a spoke turn is chance, so it is tried with these spins too.
SPINS = (-0.8, 0.8, -0.4, 0.4, -1.3, 1.3)
# What a rating gains for a tangle of one for each point. Undoing it takes time, and costs some of the shape.
TANGLED = 0.3
# A failure takes many seconds in a huge tree. So it gets only so many lifts, and this tangle for each point.
HUGE_LIFTS, HUGE_A_POINT = 2, 4.0


class Stages:
    """Leaves what it finds in the `choice`. `swapped` is the part of the siblings that change their order."""

    def __init__(self, choice: Choice, swapped: float) -> None:
        self._choice, self._problem, self._attempts = choice, choice.problem, Attempts(choice)
        self._swapped = swapped
        self._spent: set[Option] = set()

    def running(self) -> Work[None]:
        done = 0.0
        for stage in self._stages():
            yield from portion(stage, done, (1 + done) / 2)
            done = (1 + done) / 2
            if not self._choice.is_wanting:
                return

    def _stages(self) -> Iterator[Work[None]]:
        problem, layers = self._problem, Layers(self._choice)
        points, vertices = len(problem.tree), len(self._choice.tree)
        is_mirrored = self._swapped > 1 - FEW_SWAPS
        flip = Flip.between(problem, hovers=self._choice.hurries)
        # An org chart's stacked teams go the other way round than its rows, so its swaps say little.
        flips = [flip, None] if points > vertices else [flip if is_mirrored else None]
        lifts = self._attempts.whole_lifts(flip if is_mirrored else None)
        # Turns and stacks show a new order better than layers do, but are slow to mend in a large tree. A
        # stack also counts bends as vertices, and takes no notice of joints.
        is_quick = points == vertices < HUGE_TREE and not is_mirrored
        first_lift = islice(lifts, int(is_quick and has_room_for_stack(problem)))

        if self._swapped < FEW_SWAPS:
            yield self._trying(self._unfoldings(None))
        if not self._swapped:
            # A huge tree that is too deep for wedges coils up, and has too many overlaps to search.
            is_coiled = points == vertices >= HUGE_TREE and not suits_wedges(problem.tree)
            yield from islice(lifts, HUGE_LIFTS * (is_coiled and has_room_for_stack(problem)))
            yield layers.trying(flips)
            yield from first_lift
        turns = self._turns(TURNED if self._swapped else NEEDLESS)
        yield self._trying([*self._unfoldings(flip), *turns] if is_mirrored else turns)
        if is_quick or points < LARGE_TREE:
            yield self._untangling(turns, EASY_TANGLE + EASY_A_POINT * points * (not is_mirrored))
        yield from first_lift
        if self._swapped:
            yield layers.trying(flips)

        # A spoke turn takes bends for vertices, and so is not worth more tries with them.
        if points == vertices:
            turns += [turns[0]._replace(track=partial(spoke_turn, problem, spin)) for spin in SPINS]
        # Bends make every subtree count for more.
        weight = points * points / vertices
        yield self._untangling(turns, EASY_TANGLE + EASY_A_POINT * weight)
        yield layers.trying_wedges()
        is_huge = vertices >= HUGE_TREE
        yield self._untangling(turns, EASY_TANGLE + (HUGE_A_POINT if is_huge else HARD_A_POINT) * weight)
        yield from islice(lifts, HUGE_LIFTS if points >= HUGE_TREE else None)

    def _unfoldings(self, flip: Flip | None) -> list[Option]:
        problem = flip.undone(self._problem) if flip else self._problem
        curved = (partial(make, problem) for make in CURVED_TRACKS)
        return [
            Option("Turn" if flip else "Glide", 0.0, partial(straight_track, problem), flip),
            *(Option("Turn" if flip else "Unfold", CURVED, track, flip) for track in curved),
        ]

    def _turns(self, handicap: float) -> list[Option]:
        problem = self._problem
        tracks = [
            partial(half_turn, problem, direction_of(problem)),
            partial(sheet_turn, problem),
            partial(sheet_turn, problem, edge_by_edge=True),
            partial(spoke_turn, problem),
        ]
        return [Option("Turn", handicap, track) for track in tracks]

    def _ranking(self, options: list[Option]) -> Work[Ranking]:
        ranking = []
        for option in options:
            yield Progress(0.0, TASK)
            ranking.append((self._attempts.rate(option), option))
        return sorted(ranking, key=itemgetter(0))

    def _trying(self, options: list[Option]) -> Work[None]:
        """Try the options that may be better than the best so far, if they have no crossing."""
        for rating, option in (yield from self._ranking(options)):
            if self._choice.is_worthwhile(rating, option.handicap):
                yield from self._attempts.trying(option)

    def _untangling(self, options: list[Option], most: float) -> Work[None]:
        """Try those with crossings up to a tangle of about `most`, the least tangled and distorted first."""
        scored = []
        for rating, option in (yield from self._ranking(options)):
            if self._choice.is_worthwhile(rating, option.handicap) and option not in self._spent:
                tangle = yield from self._attempts.probing(option, most)
                scored.append(
                    (rating + TANGLED * math.log2(1 + tangle / len(self._problem.tree)), rating, option)
                )
        for score, rating, option in sorted(scored, key=itemgetter(0)):
            if score < math.inf and self._choice.is_worthwhile(rating, option.handicap):
                was_within = yield from self._attempts.trying(option, tangle=MISJUDGED * most)
                self._spent |= {option} if was_within else set()
