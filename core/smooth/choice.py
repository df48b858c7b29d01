"""Rates drafts, has the good ones certified, and keeps the best."""

import math
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Floats, Indices, joined_exactly
from ..certify.frames import Frames
from ..compact.problem import Problem
from ..drawing import Drawing
from ..morph import Morph, Step
from ..tree import Tree
from ..work import Work, portion
from .figures import distortion_of
from .nearness import Nearness
from .neighbors import Neighbors, distances
from .pacing import STEP_COUNTS, Pace, jolt_of, pace_of, refined
from .spacing import spacing
from .tracks.curves import diagonal
from .untangling import EASY_TANGLE, untangling

ALGORITHM = "smooth"
# The aims for every morph.
MOST_JOLT, MOST_BOX, LEAST_CLEARANCE, MOST_DISTORTION = 0.3, 1.5, 0.4, 2.2
# A rating is the distortion, and this much more for each aim that is missed.
MISS = 2.0
# Ratings: that of a motion as good as rigid, one that ends the search, and one worth a second lift.
RIGID, GOOD, POOR = 1.04, 1.6, 2.1
# Handicaps: what is added to a motion's rating for being less plain than sliding on the floor. A turn is
# needless where no order changes.
CURVED, TURNED, HOPPING, LIFTED, NEEDLESS = 0.03, 0.15, 0.15, 0.3, 0.45
# Another track is certified only if its rating is this much better.
WORTHWHILE = 0.1
# So many of the best drafts that miss an aim are kept for the end.
SHELVED = 2
# In a tree of this many points, another attempt takes too long to be made for a better figure alone.
LARGE_TREE = 400
# In one of this many vertices, whatever meets the aims will do.
HUGE_TREE = 2500
# Hurrying through a flip doubles the steps to search, which is too slow in a tree of this many vertices.
HURRIED_TREE = 800
# The pairs that estimate the distortion, and those in a round of relaxing: for each vertex, and more.
JUDGED_PAIRS = 3000
PAIRS_A_VERTEX, SPARE_PAIRS = 4, 500
# A lift is called rising and landing for this part of its half turn at each end.
LIFT, RISING = "Lift", 0.2


class Candidate(NamedTuple):
    """A paced draft. Its `doubtful` steps are searched, and their crossings are undone up to a `tangle`.

    The other steps are safe by their form, and are seen only by the certifier.
    """

    draft: Floats
    pace: Pace
    name: str
    handicap: float
    doubtful: Flags | bool = True
    tangle: float = EASY_TANGLE


class Choice:
    """The best certified smooth morph so far, in so many `frames`. `tree` has no bends."""

    def __init__(self, problem: Problem, source: Drawing, drawings: Frames, tree: Tree, frames: int) -> None:
        self.problem, self.tree, self._frames = problem, tree, frames
        # The rating that ends the search.
        self.enough = GOOD if len(problem.tree) < LARGE_TREE else POOR
        if len(tree) >= HUGE_TREE:
            self.enough = MOST_DISTORTION + HOPPING
        self.hurries = len(tree) < HURRIED_TREE
        self._source, self._drawings = source, drawings
        self._neighbors = Neighbors(tree.edges, len(tree))
        self._segments = Neighbors(source.edges, len(source)) if len(source) > len(tree) else None
        self._judged = self._neighbors.sample(JUDGED_PAIRS)
        self.best: Morph | None = None
        self.rating = math.inf
        self._shelved: list[tuple[float, Candidate]] = []

    @property
    def is_wanting(self) -> bool:
        """Whether the search should go on."""
        return self.rating >= self.enough

    def is_worthwhile(self, rating: float, handicap: float) -> bool:
        """Whether to try a track with this rating, of which `handicap` is a part."""
        return self.is_wanting and rating < min(self.rating - WORTHWHILE, MOST_DISTORTION + handicap)

    def paced(self, track: Floats, *, is_safe: bool = False, rest: float = 0.0, least_steps: int = 0) -> Pace:
        """The pace of a track. One that `is_safe` needs no search, and so can afford to hurry."""
        return pace_of(
            track, self._frames, hurries=is_safe or self.hurries, rest=rest, least_steps=least_steps
        )

    def pairs(self, seed: int, *, bends: bool = True) -> Indices:
        """A fresh sample of the pairs whose distances make the shape. The `bends` have some too."""
        pairs = self._neighbors.sample(PAIRS_A_VERTEX * len(self.tree) + SPARE_PAIRS, seed + 1)
        if bends and self._segments is not None:
            pairs = np.hstack([pairs, self._segments.sample(2 * len(self._source), seed + 1)])
        # The bends of one joint may lie on each other.
        ends = np.stack([self.problem.source, self.problem.target], axis=1)
        return pairs[:, distances(ends, pairs).min(axis=0) > self.problem.clearance / 2]

    def rate(self, draft: Floats) -> float:
        """The distortion of a track or a paced draft, marked down if it is too large."""
        lengths = distances(draft, self._judged)
        return (distortion_of(lengths) or 1.0) + MISS * (diagonal(draft) > MOST_BOX * self.problem.size)

    def considering(self, candidate: Candidate) -> Work[bool]:
        """Keep a candidate if it is the best yet. Tells whether it was within its tangle, as far as is known.

        One that misses an aim waits for `settling`.
        """
        rating = self._rating_of(candidate)
        if rating >= self.rating:
            return True
        if rating - candidate.handicap > MOST_DISTORTION:
            self._shelved = sorted([*self._shelved, (rating, candidate)], key=itemgetter(0))[:SHELVED]
            return True
        return (yield from self._mending(candidate))

    def settling(self) -> Work[None]:
        """Take up the candidates that miss an aim, unless something better was found."""
        for rating, candidate in self._shelved:
            if rating < self.rating - WORTHWHILE:
                yield from self._mending(candidate)

    def _rating_of(self, candidate: Candidate) -> float:
        return self.rate(candidate.draft) + candidate.handicap + jolt_miss(candidate.pace, candidate.draft)

    def _mending(self, candidate: Candidate) -> Work[bool]:
        if np.any(candidate.doubtful):
            nearness = Nearness(self.problem, candidate.draft)
            if not (yield from portion(nearness.surveying(candidate.tangle, candidate.doubtful), 0.0, 0.15)):
                return False
            if (draft := (yield from portion(_clearing(nearness), 0.15, 0.5))) is None:
                return True
            candidate = yield from portion(self._refining(candidate._replace(draft=draft)), 0.5, 0.6)
        yield from portion(self._certifying(candidate), 0.6, 1.0)
        return True

    def _refining(self, candidate: Candidate) -> Work[Candidate]:
        """The candidate in more steps, if its pushes have corners that need rounding."""
        if jolt_miss(candidate.pace, candidate.draft) and (finer := refined(candidate.draft, candidate.pace)):
            nearness = Nearness(self.problem, finer[0])
            if (yield from nearness.surveying(candidate.tangle)):
                draft = yield from _clearing(nearness)
                return candidate if draft is None else candidate._replace(draft=draft, pace=finer[1])
        return candidate

    def _certifying(self, candidate: Candidate) -> Work[None]:
        rating, (draft, pace, name, *_) = self._rating_of(candidate), candidate
        if rating >= self.rating:
            return
        between = np.ldexp(draft[:, 1:-1].transpose(1, 2, 0), self._drawings.exponent)
        morph = Morph(
            graph=self._source,
            keyframes=joined_exactly(self._drawings.keyframes[:1], between, self._drawings.keyframes[1:]),
            steps=tuple(map(Step, _names(name, pace), map(float, pace.durations))),
            joints=self.problem.joints,
            algorithm=ALGORITHM,
        )
        morph = yield from morph.certifying()
        if morph.certificate is None or morph.certificate.crossing:
            return
        kept = morph.certificate.clearance / self._drawings.length(self.problem.clearance)
        rating += MISS * (2 - kept / LEAST_CLEARANCE) * (kept < LEAST_CLEARANCE)
        if rating < self.rating:
            self.best, self.rating = morph, rating


def _clearing(nearness: Nearness) -> Work[Floats | None]:
    """A surveyed draft without crossings, and with room between its edges; None if some are left."""
    if not (yield from portion(untangling(nearness), 0.0, 0.6)):
        return None
    return (yield from portion(spacing(nearness), 0.6, 1.0))


def jolt_miss(pace: Pace, draft: Floats | None = None) -> float:
    """What a rating gains for the jolt of a pace, or of a draft at it. A short film is allowed more."""
    jolt = pace.jolt if draft is None else jolt_of(draft, pace)
    excess = jolt / (MOST_JOLT * max(1.0, STEP_COUNTS[1] / pace.durations.sum()))
    return MISS * min(excess, 2.0) / 2 * (excess > 1)


def _names(name: str, pace: Pace) -> list[str]:
    """One phase, but for a lift, which rises, glides and lands."""
    middles = (pace.angles[:-1] + pace.angles[1:]) / (2 * np.pi)
    if name != LIFT:
        return [name] * len(middles)
    return ["Rise" if part < RISING else "Land" if part > 1 - RISING else "Glide" for part in middles]
