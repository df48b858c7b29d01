"""Tries the best flat tracks in layers."""

import math
from collections.abc import Callable
from functools import partial
from operator import itemgetter

import numpy as np

from ...arrays import Flags, Floats
from ...work import Progress, Work, portion
from ..choice import GOOD, MOST_JOLT, WORTHWHILE, Choice, jolt_miss
from ..options import Option
from ..pacing import MOST_STEPS, Pace, jolt_of
from ..spacing import GENEROUS_POINTS
from ..tracks.curves import PARTS, aloft, headroom, sampled, travel_of
from ..tracks.turning import Flip
from ..untangling import EASY_TANGLE
from .flats import Flat, Flats
from .heights import raising_overlaps
from .overlaps import TASK, WIDTH, finding_overlaps, finding_plan_contacts
from .wedges import raising_wedges, suits_wedges

# So many of the best flat tracks are looked at, by their overlaps and by their wedges.
TRACKS, WEDGE_TRACKS = 3, 5
# Relaxing is expected to leave this part of what a rating has over a good one.
LEFT_BY_RELAXING = 0.3
# What a rating gains as the overlaps double, which from above look like crossings; and as the travel does.
CROWDING, TRAVELING = 0.2, 0.25
# What it gains if wedges may lack room throughout.
TIGHTNESS = 0.3
# The most overlaps in a step: for each point, and in all. More are left to the wedges.
MOST_CROWDING, MOST_IN_A_STEP = 10, 40_000
# In turn: the part of the time at each end in which only the layers part, and the fewest steps.
PACES = ((1 / 12, 0), (1 / 5, MOST_STEPS))
# Slopes multiply from fork to fork where edges are met near their forks. If the layers get too high that way,
# more of each edge is taken to be clear, and the few twigs that then cross are untangled, up to this tangle.
LEAST_CLEAR, TANGLE_A_POINT = (0.02, 0.25), 0.3
# The layers' height, as a part of the drawings' size. Higher ones are pressed, but not by more than a factor.
HIGHEST, MOST_PRESSING = 0.3, 4.0
# They are moved apart to be seen, up to so many typical spacings, if that adds no more to the rating.
WIDEST_GAP, TOLERATED = 3.0, 0.05
WIDENINGS = 4

# From the part of each edge that is taken to be clear, to the heights and the steps that may lack room.
Raising = Callable[[float], Work[tuple[Floats, Flags]]]
Method = Callable[[Option, Floats, Pace], Work[Raising | None]]


class Layers:
    """Each attempt hands what it finds to the `choice`."""

    def __init__(self, choice: Choice) -> None:
        self._choice, self._problem, self._flats = choice, choice.problem, Flats(choice)
        self._margin = WIDTH * choice.problem.clearance
        self._left_to_wedges: list[Flat] = []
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
        self._left_to_wedges = flats[:WEDGE_TRACKS]
        if scored and scored[0][0] == math.inf:
            yield from self.trying_wedges()
        for score, flat in sorted(scored, key=itemgetter(0)):
            if score == math.inf or not choice.is_wanting:
                break
            # Relaxing may sweep subtrees over their forks, so the track is tried as it was too.
            relaxed = (
                (yield from self._flats.relaxing(flat)) if flat.rating > choice.enough - WORTHWHILE else flat
            )
            for version in [flat] if relaxed is flat else [relaxed, flat]:
                rating, option = self._flats.completed(version)
                if choice.is_worthwhile(rating, option.handicap):
                    yield from self._raising(option, self._by_overlaps)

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

    def trying_wedges(self) -> Work[None]:
        """Of the tracks last ranked, try the one whose wedges' layers are thin and keep the shape best."""
        choice, tree, scored = self._choice, self._problem.tree, []
        flats, self._left_to_wedges = self._left_to_wedges, []
        for flat in flats if suits_wedges(tree) else []:
            flat_rating, option = self._flats.completed(flat)
            track, knots = option.track(), np.arange(0, PARTS + 1, 2)
            work = raising_wedges(tree, track[:, knots], knots / PARTS, self._margin, LEAST_CLEAR[-1])
            heights, is_tight = yield from portion(work, 0.0, 0.0)
            excess = heights.max() / (HIGHEST * self._problem.size)
            track[2] = heights.max(axis=0) / excess * aloft()
            rating = min(flat_rating, choice.rate(option.flipped(self._problem, track)) + option.handicap)
            if excess < 2 * MOST_PRESSING and choice.is_worthwhile(rating, option.handicap):
                scored.append((rating + math.log(max(2 * excess, 1)) + TIGHTNESS * is_tight.mean(), option))
                if scored[-1][0] < GOOD:
                    break
        if scored:
            yield from self._raising(min(scored, key=itemgetter(0))[1], self._in_wedges)

    def _raising(self, option: Option, method: Method) -> Work[None]:
        """Hand in a track at the heights that a `method` gives it, at the first pace that keeps its ease."""
        problem, choice, track = self._problem, self._choice, option.track()
        for rest, least_steps in PACES:
            if (paced := self._paced(option, rest, least_steps)) is None:
                return
            pace = paced
            draft = sampled(track, pace.angles)
            if (raising := (yield from portion(method(option, draft, pace), 0.0, 0.4))) is None:
                return
            for least_clear in LEAST_CLEAR:
                heights, doubtful = yield from portion(raising(least_clear), 0.4, 0.4)
                whole, is_pressed = self._lifted(option, draft, heights, pace)
                if not is_pressed and not (doubtful.any() and jolt_miss(pace, whole)):
                    break
            if heights.max() > MOST_PRESSING * HIGHEST * problem.size:
                return
            if not jolt_miss(pace, whole):
                break
        # A small tree is worth a search for more room.
        doubtful |= (
            is_pressed
            or (bool(option.flip) and method == self._in_wedges)
            or len(problem.tree) < GENEROUS_POINTS
        )
        pace, tangle = (
            pace._replace(jolt=jolt_of(whole, pace)),
            EASY_TANGLE + TANGLE_A_POINT * len(problem.tree),
        )
        work = choice.considering(whole, pace, option.name, option.handicap, doubtful=doubtful, tangle=tangle)
        yield from portion(work, 0.4, 1.0)

    def _paced(self, option: Option, rest: float, least_steps: int) -> Pace | None:
        whole = option.flipped(self._problem, option.track())
        # A flip starts gently by itself, and a track that spins has no time to rest.
        rests = [0.0] if option.flip else [rest, 0.0]
        paces = (self._choice.paced(whole, rest=each, least_steps=least_steps) for each in rests)
        return next((pace for pace in paces if not jolt_miss(pace)), None)

    def _by_overlaps(self, option: Option, draft: Floats, pace: Pace) -> Work[Raising | None]:
        most = self._most_overlaps * len(pace.durations)
        overlaps = yield from finding_overlaps(option.left_of(self._problem), draft, most)
        if overlaps is None:
            return None
        gaps = np.full(len(overlaps.steps), self._margin)
        if option.flip:
            # A straight step between two turned keyframes bulges out of their planes, by each point's move.
            gaps += overlaps.slips * np.diff(pace.angles)[overlaps.steps] / 4
        return partial(raising_overlaps, self._problem.tree, overlaps, gaps, pace.times)

    def _in_wedges(self, option: Option, draft: Floats, pace: Pace) -> Work[Raising | None]:
        yield Progress(0.0, TASK)
        return partial(raising_wedges, self._problem.tree, draft, pace.times, self._margin)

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
