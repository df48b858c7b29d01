"""Picks the flat tracks that are worth laying in layers."""

import math
from operator import itemgetter

import numpy as np

from ...work import Work, portion
from ..choice import GOOD, WORTHWHILE, Choice
from ..tracks.curves import PARTS, aloft, travel_of
from ..tracks.turning import Flip
from .drafting import HIGHEST, LEAST_CLEAR, MOST_PRESSING, layering
from .flats import Flat, Flats
from .overlaps import WIDTH, finding_plan_contacts
from .wedges import raising_wedges, suits_wedges

# So many of the best flat tracks are looked at, by their overlaps and by their wedges.
TRACKS, WEDGE_TRACKS = 3, 5
# Relaxing is expected to leave this part of what a rating has over a good one.
LEFT_BY_RELAXING = 0.3
# What a rating gains as the overlaps double, which from above look like crossings; and as the travel does.
CROWDING, TRAVELING = 0.2, 0.25
# What it gains if wedges may lack room throughout.
TIGHTNESS = 0.3
# Wedges are first judged at these knots, which makes their layers up to this many times too thick.
KNOTS, OVERRATED = np.arange(0, PARTS + 1, 2), 2


class Layers:
    """Each attempt hands what it finds to the `choice`."""

    def __init__(self, choice: Choice) -> None:
        self._choice, self._problem, self._flats = choice, choice.problem, Flats(choice)
        self._left_to_wedges: list[Flat] = []

    def trying(self, flips: list[Flip | None]) -> Work[None]:
        """Try what these flips leave to do, the least distorted, crowded and roundabout first."""
        choice, flats = self._choice, (yield from self._flats.ranking(flips))
        self._left_to_wedges, scored = flats[:WEDGE_TRACKS], []
        for flat in flats[:TRACKS]:
            hoped = min(flat.rating, GOOD + LEFT_BY_RELAXING * (flat.rating - GOOD))
            if choice.is_worthwhile(hoped, flat.option.handicap):
                scored.append((hoped + (yield from self._marking_down(flat)), flat))
        if scored and scored[0][0] == math.inf:
            yield from self.trying_wedges()
        for score, flat in sorted(scored, key=itemgetter(0)):
            if score < math.inf and choice.is_wanting:
                yield from self._trying(flat)

    def trying_wedges(self) -> Work[None]:
        """Of the tracks last ranked, try the one whose wedges' layers are thin and keep the shape best."""
        choice, problem, scored = self._choice, self._problem, []
        flats, self._left_to_wedges = self._left_to_wedges, []
        for flat in flats if suits_wedges(problem.tree) else []:
            flat_rating, option = self._flats.completed(flat)
            track, margin = option.track(), WIDTH * problem.clearance
            work = raising_wedges(problem.tree, track[:, KNOTS], KNOTS / PARTS, margin, LEAST_CLEAR[-1])
            heights, is_tight = yield from portion(work, 0.0, 0.0)
            excess = heights.max() / (HIGHEST * problem.size)
            # High layers part the siblings that pass each other, and may keep the shape better.
            track[2] = heights.max(axis=0) / excess * aloft()
            rating = min(flat_rating, choice.rate(option.flipped(problem, track)) + option.handicap)
            if excess < OVERRATED * MOST_PRESSING and choice.is_worthwhile(rating, option.handicap):
                scored.append((rating + math.log(max(2 * excess, 1)) + TIGHTNESS * is_tight.mean(), option))
                if scored[-1][0] < GOOD:
                    break
        if scored:
            yield from layering(choice, min(scored, key=itemgetter(0))[1], by_wedges=True)

    def _trying(self, flat: Flat) -> Work[None]:
        choice, relaxed = self._choice, flat
        if flat.rating > choice.enough - WORTHWHILE:
            relaxed = yield from self._flats.relaxing(flat)
        # Relaxing may sweep subtrees over their forks, so the track is tried as it was too.
        for version in [flat] if relaxed is flat else [relaxed, flat]:
            rating, option = self._flats.completed(version)
            if choice.is_worthwhile(rating, option.handicap):
                yield from layering(choice, option)

    def _marking_down(self, flat: Flat) -> Work[float]:
        """What a track's rating gains for its travel, and for its overlaps halfway, if not too many."""
        option = self._flats.completed(flat).option
        track = option.track()
        near = yield from finding_plan_contacts(
            option.left_of(self._problem), track[:, PARTS // 2 : PARTS // 2 + 2]
        )
        if near is None:
            return math.inf
        travel = travel_of(option.flipped(self._problem, track)) / self._problem.moves.sum()
        return CROWDING * math.log2(1 + near.shape[1] / track.shape[2]) + TRAVELING * math.log2(travel)
