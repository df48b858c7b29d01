"""Turns drafts into morphs with the exact ends, has them certified, and keeps the best."""

import numpy as np

from ..arrays import Coordinates, Floats, Indices, joined_exactly
from ..certify import certifying
from ..certify.frames import Frames
from ..drawing import Drawing
from ..morph import Morph, Step
from ..work import Work
from .problem import Problem

# Ratings. A rating is the clearance figure, marked down for too much travel.
GOOD = 0.45
FAIR = 0.3
# The aims for every morph. That for travel is 5, less a margin.
MOST_TRAVEL = 4.8
MOST_STEPS = 6


class Choice:
    """The best certified morph so far between two drawings."""

    def __init__(
        self, source: Drawing, target: Drawing, crossed_ends: bool, joints: Indices | None = None
    ) -> None:
        self._joints = joints
        self._tree = source
        self._crossed_ends = crossed_ends
        self.drawings = Frames(joined_exactly(source.in_space()[None], target.in_space()[None]))
        self.best: Morph | None = None
        self.rating = -1.0

    def considering(self, problem: Problem, draft: Floats) -> Work[None]:
        """Keep `draft` if the certifier passes it and it is the best yet."""
        lengths = np.linalg.norm(np.diff(draft, axis=1), axis=0).sum(axis=1)
        moving = np.flatnonzero(lengths > 0)
        between = np.ldexp(draft[:, moving[:-1] + 1].transpose(1, 2, 0), self.drawings.exponent)
        keyframes = joined_exactly(self.drawings.keyframes[:1], between, self.drawings.keyframes[1:])
        morph = yield from self.certified(keyframes, (lengths[moving] / lengths.sum()).tolist() or [1.0])
        if morph.certificate is None or morph.certificate.crossing:
            return
        rating = 1.0
        if end_clearance := self.drawings.length(problem.clearance):
            rating = morph.certificate.clearance / end_clearance
            if lengths.sum() > MOST_TRAVEL * problem.moves.sum():
                # Many glides are taken only where the drawings wind, and then there is no shorter way.
                rating = rating if len(lengths) > MOST_STEPS else min(rating, FAIR) / 2
        if rating > self.rating:
            self.best, self.rating = morph, rating

    def certified(self, keyframes: Coordinates, shares: list[float]) -> Work[Morph]:
        """The morph through `keyframes`, with the certifier's verdict on it."""
        certificate = yield from certifying(
            self._tree.edges, keyframes, allow_crossings=self._crossed_ends, joints=self._joints
        )
        return Morph(
            graph=self._tree,
            keyframes=keyframes,
            steps=tuple(map(Step, _step_names(keyframes), shares)),
            joints=self._joints,
            algorithm="compact",
            allow_crossings=self._crossed_ends,
            certificate=certificate,
        )


def _step_names(keyframes: Coordinates) -> list[str]:
    if len(keyframes) == 2:
        return ["Hold" if np.array_equal(*keyframes) else "Glide"]
    names = ["Glide"] * (len(keyframes) - 1)
    if keyframes[1, :, 2].any():
        names[0] = "Rise"
    if keyframes[-2, :, 2].any():
        names[-1] = "Land"
    return names
