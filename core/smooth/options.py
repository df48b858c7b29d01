"""A motion in closed form, which may be worth an attempt."""

from collections.abc import Callable
from typing import NamedTuple

from ..arrays import Floats
from ..compact.problem import Problem
from .tracks.curves import ANGLES
from .tracks.turning import Flip


class Option(NamedTuple):
    """With a `flip`, the track is of what that leaves to do.

    A large tree's track takes much memory, so it is made whenever it is needed.
    """

    name: str
    handicap: float
    track: Callable[[], Floats]
    flip: Flip | None = None

    def left_of(self, problem: Problem) -> Problem:
        """The problem that the track solves."""
        return self.flip.undone(problem) if self.flip else problem

    def flipped(self, problem: Problem, draft: Floats, angles: Floats = ANGLES) -> Floats:
        """The whole motion, from a draft along the track."""
        return self.flip.applied(problem, draft, angles) if self.flip else draft


# Options with their ratings, the best first.
Ranking = list[tuple[float, Option]]
