"""Tries the best flat tracks in layers."""

import math
from operator import itemgetter

import numpy as np

from ...arrays import Flags, Floats
from ...work import Work, portion
from ..choice import GOOD, MOST_JOLT, WORTHWHILE, Choice, jolt_miss
from ..options import Option
from ..pacing import Pace, jolt_of
from ..spacing import GENEROUS_POINTS
from ..tracks.curves import ANGLES, PARTS, aloft, headroom, sampled, travel_of
from ..tracks.turning import Flip
from ..untangling import EASY_TANGLE
from .flats import Flat, Flats
from .heights import raising
from .overlaps import WIDTH, finding_overlaps, finding_plan_contacts
from .wedges import raising_wedges

# So many of the best flat tracks are looked at, by their overlaps and by their wedges.
TRACKS, WEDGE_TRACKS = 3, 5
# Relaxing is expected to leave this part of what a rating has over a good one.
LEFT_BY_RELAXING = 0.3
# What a rating gains as the overlaps double, which from above look like crossings; and as the travel does.
CROWDING, TRAVELING = 0.2, 0.25
# The most overlaps in a step: for each point, and in all. More are left to the wedges.
MOST_CROWDING, MOST_IN_A_STEP = 10, 40_000
# The parts of the time at each end in which only the layers part, in turn. A flip starts gently by itself.
RESTS = (1 / 12, 1 / 5)
# Slopes multiply from fork to fork where edges are met near their forks. If the layers get too high that way,
# more of each edge is taken to be clear, and the few twigs that then cross are untangled, up to this tangle.
LEAST_CLEAR, TANGLE_A_POINT = (0.02, 0.25), 0.3
# The layers' height, as a part of the drawings' size. Higher ones are pressed, but not by more than a factor.
HIGHEST, MOST_PRESSING = 0.3, 4.0
# They are moved apart to be seen, up to so many typical spacings, if that adds no more to the rating.
WIDEST_GAP, TOLERATED = 3.0, 0.05
WIDENINGS = 4


class Layers:
    """Each attempt hands what it finds to the `choice`."""

    def __init__(self, choice: Choice) -> None:
        self._choice, self._problem, self._flats = choice, choice.problem, Flats(choice)
        self._margin = WIDTH * choice.problem.clearance
        self._most_overlaps = min(MOST_CROWDING * len(choice.problem.tree), MOST_IN_A_STEP)

    def trying(self, flips: list[Flip | None]) -> Work[None]:
        """Try what these flips leave to do, the least distorted, crowded and roundabout first."""
        choice = self._choice
        flats = yield from self._flats.ranking(flips)
        scored = []
        for flat in flats[:TRACKS]:
            hoped = min(flat.rating, GOOD + LEFT_BY_RELAXING * (flat.rating - GOOD))
            if choice.is_worthwhile(hoped, flat.option.handicap):
                scored.append((hoped + (yield from self._marking_down(flat)), flat))
        if scored and scored[0][0] == math.inf:
            yield from self._by_wedges([self._flats.completed(flat).option for flat in flats[:WEDGE_TRACKS]])
        for score, flat in sorted(scored, key=itemgetter(0)):
            if score == math.inf or not choice.is_wanting:
                return
            # Relaxing may sweep subtrees over their forks, so the track is tried as it was too.
            relaxed = (
                (yield from self._flats.relaxing(flat)) if flat.rating > choice.enough - WORTHWHILE else flat
            )
            for version in [flat] if relaxed is flat else [relaxed, flat]:
                rating, option = self._flats.completed(version)
                if choice.is_worthwhile(rating, option.handicap):
                    yield from self._by_overlaps(option)

    def _marking_down(self, flat: Flat) -> Work[float]:
        """What a track's rating gains for its overlaps, judged halfway, and for its travel."""
        option = self._flats.completed(flat).option
        track = option.track()
        middle = track[:, PARTS // 2 : PARTS // 2 + 2]
        near = yield from finding_plan_contacts(option.left_of(self._problem), middle, self._most_overlaps)
        if near is None:
            return math.inf
        travel = travel_of(option.flipped(self._problem, track))
        return CROWDING * math.log2(1 + near.shape[1] / track.shape[2]) + TRAVELING * math.log2(travel)

    def _paced(self, option: Option, rest: float) -> tuple[Floats, Pace]:
        track = option.track()
        pace = self._choice.paced(option.flipped(self._problem, track), rest=0.0 if option.flip else rest)
        return sampled(track, pace.angles), pace

    def _by_overlaps(self, option: Option) -> Work[None]:
        problem, (draft, pace) = option.left_of(self._problem), self._paced(option, RESTS[0])
        steps = np.arange(len(pace.durations))
        if jolt_miss(pace):
            return
        overlaps = yield from portion(
            finding_overlaps(problem, draft, self._most_overlaps * len(steps)), 0.0, 0.4
        )
        if overlaps is None:
            return
        gaps = np.full(len(overlaps.steps), self._margin)
        if option.flip:
            # A straight step between two turned keyframes bulges out of their planes, by each point's move.
            gaps += overlaps.slips * np.diff(pace.angles)[overlaps.steps] / 4
        for least_clear in LEAST_CLEAR:
            work = raising(problem.tree, overlaps, gaps, pace.times, least_clear)
            heights, is_tight = yield from portion(work, 0.4, 0.4)
            whole, pressed = self._lifted(option, draft, heights, pace)
            if not pressed and not jolt_miss(pace, whole):
                break
        # In a step from or to the floor, only a part of the gap is there.
        doubtful = np.isin(steps, overlaps.steps[is_tight | np.isin(overlaps.steps, steps[[0, -1]])])
        if heights.max() < MOST_PRESSING * HIGHEST * problem.size:
            yield from portion(self._handing_in(option, whole, pace, doubtful | pressed), 0.4, 1.0)

    def _by_wedges(self, options: list[Option]) -> Work[None]:
        """Try the one whose layers are thinnest and keep the shape best, judged by a few of its knots."""
        choice, scored = self._choice, []
        for option in options:
            track, times = option.track(), ANGLES[:: PARTS // 4] / math.pi
            work = raising_wedges(
                option.left_of(self._problem).tree, track[:, :: PARTS // 4], times, self._margin
            )
            if (heights := (yield from portion(work, 0.0, 0.0))) is None:
                return
            excess = heights.max() / (HIGHEST * self._problem.size)
            track[2] = heights.max(axis=0) / excess * aloft()
            rating = min(choice.rate(option.flipped(self._problem, each)) for each in (track, option.track()))
            if excess < 2 * MOST_PRESSING and choice.is_worthwhile(rating + option.handicap, option.handicap):
                scored.append((rating + math.log(max(2 * excess, 1)), option))
        for _, option in sorted(scored, key=itemgetter(0))[:1]:
            for rest in RESTS:
                draft, pace = self._paced(option, rest)
                work = raising_wedges(self._problem.tree, draft, pace.times, self._margin)
                heights = yield from portion(work, 0.0, 0.2)
                assert heights is not None
                whole, pressed = self._lifted(option, draft, heights, pace)
                if option.flip or not jolt_miss(pace, whole):
                    break
            yield from portion(self._handing_in(option, whole, pace, pressed or bool(option.flip)), 0.2, 1.0)

    def _lifted(self, option: Option, draft: Floats, heights: Floats, pace: Pace) -> tuple[Floats, bool]:
        """The whole motion, with layers as far apart as suits it; and whether they had to be pressed."""
        problem, choice = self._problem, self._choice
        highest = (
            HIGHEST * problem.size if option.flip else min(HIGHEST * problem.size, headroom(problem, draft))
        )
        room = highest / (heights.max() or highest)

        def widened(scale: float) -> Floats:
            swell = min(room, 1.0) + (scale - 1) * np.sin(np.pi * pace.times)[:, None] ** 2
            return option.flipped(problem, np.concatenate([draft[:2], (swell * heights)[None]]), pace.angles)

        best, seen = widened(1.0), min(WIDEST_GAP * problem.spacing / self._margin, room)
        least = choice.rate(best)
        for scale in sorted({max(seen, 1.0), *np.geomspace(1, max(room, 1.0), WIDENINGS).tolist()} - {1.0}):
            rating = choice.rate(wider := widened(scale))
            is_better = rating <= least + (TOLERATED if scale <= seen else -TOLERATED)
            if is_better and jolt_of(wider, pace) <= (pace.jolt + MOST_JOLT) / 2:
                best, least = wider, min(least, rating)
        return best, room < 1

    def _handing_in(self, option: Option, whole: Floats, pace: Pace, doubtful: Flags | bool) -> Work[None]:
        points = len(self._problem.tree)
        return self._choice.considering(
            whole,
            pace._replace(jolt=jolt_of(whole, pace)),
            option.name,
            option.handicap,
            # A small tree is worth a search for more room.
            doubtful=doubtful | (points < GENEROUS_POINTS),
            tangle=EASY_TANGLE + TANGLE_A_POINT * points,
        )
