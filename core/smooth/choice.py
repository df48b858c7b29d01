"""Rates drafts, has the good ones certified, and keeps the best."""

import math

import numpy as np

from ..arrays import Floats, Indices, joined_exactly
from ..certify.frames import Frames
from ..compact.problem import Problem
from ..drawing import Drawing
from ..morph import Morph, Step
from ..tree import Tree
from ..work import Work, portion
from .figures import distortion_of
from .nearness import Nearness
from .neighbors import Neighbors, distances
from .pacing import STEP_COUNTS, Pace, jolt_of, refined
from .spacing import spacing
from .untangling import untangling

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
# The pairs that estimate the distortion, and those in a round of relaxing: for each vertex, and more.
JUDGED_PAIRS = 3000
PAIRS_A_VERTEX, SPARE_PAIRS = 4, 500
# A lift is called rising and landing for this part of its half turn at each end.
LIFT, RISING = "Lift", 0.2


class Choice:
    """The best certified smooth morph so far. `tree` is the drawings' own, without their bends."""

    def __init__(self, problem: Problem, source: Drawing, drawings: Frames, tree: Tree) -> None:
        self.problem, self.tree = problem, tree
        self._source, self._drawings = source, drawings
        self._neighbors = Neighbors(tree.edges, len(tree))
        self._segments = Neighbors(source.edges, len(source)) if len(source) > len(tree) else None
        self._judged = self._neighbors.sample(JUDGED_PAIRS)
        self.best: Morph | None = None
        self.rating = math.inf

    def pairs(self, seed: int) -> Indices:
        """A fresh sample of the pairs whose distances make the shape. Bends have some too."""
        pairs = self._neighbors.sample(PAIRS_A_VERTEX * len(self.tree) + SPARE_PAIRS, seed + 1)
        if self._segments is not None:
            pairs = np.hstack([pairs, self._segments.sample(2 * len(self._source), seed + 1)])
        # The bends of one joint may lie on each other.
        ends = np.stack([self.problem.source, self.problem.target], axis=1)
        return pairs[:, distances(ends, pairs).min(axis=0) > self.problem.clearance / 2]

    def rate(self, draft: Floats) -> float:
        """The distortion of a track or a paced draft, marked down if it is too large."""
        lengths = distances(draft, self._judged)
        size = float(np.linalg.norm(np.ptp(draft.reshape(3, -1), axis=1)))
        return (distortion_of(lengths) or 1.0) + MISS * (size > MOST_BOX * self.problem.size)

    def considering(
        self,
        draft: Floats,
        pace: Pace,
        name: str,
        handicap: float = 0.0,
        *,
        is_safe: bool = False,
        tangle: float = 0,
    ) -> Work[None]:
        """Keep `draft` if it is the best yet, with its `handicap`.

        One that `is_safe` by its form goes straight to the certifier. Crossings are undone, up to a `tangle`.
        """
        if self.rate(draft) + handicap + _jolt_miss(pace.jolt, pace) >= self.rating:
            return
        spaced = draft if is_safe else (yield from portion(self._clearing(draft, tangle), 0.0, 0.5))
        if spaced is None:
            return
        if _jolt_miss(jolt_of(spaced, pace), pace) and not is_safe and (finer := refined(spaced, pace)):
            # Pushes have corners, which more steps can round.
            again = yield from portion(self._clearing(finer[0], tangle), 0.5, 0.6)
            spaced, pace = (spaced, pace) if again is None else (again, finer[1])
        rating = self.rate(spaced) + handicap + _jolt_miss(jolt_of(spaced, pace), pace)
        if rating >= self.rating:
            return
        between = np.ldexp(spaced[:, 1:-1].transpose(1, 2, 0), self._drawings.exponent)
        morph = Morph(
            graph=self._source,
            keyframes=joined_exactly(self._drawings.keyframes[:1], between, self._drawings.keyframes[1:]),
            steps=tuple(map(Step, _names(name, pace), map(float, pace.durations))),
            joints=self.problem.joints,
            algorithm=ALGORITHM,
        )
        morph = yield from portion(morph.certifying(), 0.6, 1.0)
        if morph.certificate is None or morph.certificate.crossing:
            return
        kept = morph.certificate.clearance / self._drawings.length(self.problem.clearance)
        rating += MISS * (2 - kept / LEAST_CLEARANCE) * (kept < LEAST_CLEARANCE)
        if rating < self.rating:
            self.best, self.rating = morph, rating

    def _clearing(self, draft: Floats, tangle: float) -> Work[Floats | None]:
        """`draft` without crossings, and with room between its edges; None if they cannot be undone."""
        nearness = Nearness(self.problem, draft)
        if not (yield from portion(nearness.surveying(tangle), 0.0, 0.3)):
            return None
        if not (yield from portion(untangling(nearness), 0.3, 0.7)):
            return None
        return (yield from portion(spacing(nearness), 0.7, 1.0))


def _jolt_miss(jolt: float, pace: Pace) -> float:
    """A film too short for the aim is allowed more."""
    excess = jolt / (MOST_JOLT * max(1.0, STEP_COUNTS[1] / pace.durations.sum()))
    return MISS * min(excess, 2.0) / 2 * (excess > 1)


def _names(name: str, pace: Pace) -> list[str]:
    """One phase, but for a lift, which rises, glides and lands."""
    middles = (pace.angles[:-1] + pace.angles[1:]) / (2 * np.pi)
    if name != LIFT:
        return [name] * len(middles)
    return ["Rise" if part < RISING else "Land" if part > 1 - RISING else "Glide" for part in middles]
