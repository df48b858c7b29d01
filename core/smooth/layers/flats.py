"""The flat tracks that keep a tree's shape best, whatever passes through what in them."""

from functools import partial
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from ...compact.problem import Problem
from ...work import Progress, Work
from ..choice import CURVED, HOPPING, Choice
from ..options import Option
from ..relaxing import loosening
from ..tracks.chords import with_bends, without_bends
from ..tracks.curves import LARGEST_BOX, diagonal, shrunk
from ..tracks.sheet import sheet_track
from ..tracks.turning import Flip
from ..tracks.unfolding import CURVED_TRACKS, opening_track, straight_track
from .overlaps import TASK

FLAT_TRACKS = (straight_track, *CURVED_TRACKS, partial(opening_track, by_arcs=True, by_ratios=True))
RELAXING_ROUNDS = 3
# How much smaller a track is made halfway, in turn, until it is within the box.
SHRINKINGS = (0.0, 0.1, 0.2, 0.35, 0.5)


class Flat(NamedTuple):
    """A flat track, which may lack the bends, and its rating."""

    rating: float
    option: Option


class Flats:
    """Makes, rates and mends flat tracks. They are made for the vertices alone, and the bends come last."""

    def __init__(self, choice: Choice) -> None:
        self._choice, self._straight = choice, without_bends(choice.problem, choice.tree)

    def ranking(self, flips: list[Flip | None]) -> Work[list[Flat]]:
        """The tracks of what each of the `flips` leaves to do, the best first."""
        flats = []
        for flip in flips:
            left = flip.undone(self._straight) if flip else self._straight
            name, handicap = ("Turn", HOPPING + CURVED) if flip else ("Unfold", HOPPING)
            for make in FLAT_TRACKS:
                yield Progress(0.0, TASK)
                flats.append(self._fitted(Option(name, handicap, partial(make, left), flip), self._straight))
        problem, best = self._choice.problem, min(flats, key=itemgetter(0)).option
        if problem is not self._straight:
            # On a sheet, arcs stay arcs.
            flats.append(
                self._fitted(best._replace(track=partial(sheet_track, best.left_of(problem))), problem)
            )
        return sorted(flats, key=itemgetter(0))

    def relaxing(self, flat: Flat) -> Work[Flat]:
        """The track, bent towards the drawings' own distances, if that makes it better."""
        option, count = flat.option, len(self._choice.tree)
        pairs, base = partial(self._choice.pairs, bends=False), option.track()[:, :, :count]
        track = yield from loosening(
            option.left_of(self._straight), base, pairs, np.ones(count, bool), RELAXING_ROUNDS
        )
        return min(flat, self._fitted(option._replace(track=track.copy), self._straight), key=itemgetter(0))

    def completed(self, flat: Flat) -> Flat:
        """The track of all points."""
        problem, option = self._choice.problem, flat.option
        if problem is self._straight:
            return flat
        track = with_bends(option.left_of(problem), option.track())
        return self._fitted(option._replace(track=track.copy), problem)

    def _fitted(self, option: Option, problem: Problem) -> Flat:
        flat, left = option.track(), option.left_of(problem)
        for shrinking in SHRINKINGS:
            whole = option.flipped(problem, shrunk(left, flat, shrinking))
            if diagonal(whole) <= LARGEST_BOX * problem.size * 1.01:
                break
        fitted = option._replace(track=lambda: shrunk(left, option.track(), shrinking))
        return Flat(self._choice.rate(whole) + option.handicap, fitted)
