"""Half turns of a whole drawing: like a mobile, all arms at once, or like a page.

With m and h half the sum and half the difference of a vertex's two positions, and a direction u, the vertex
is at m + h cos θ and at the height (h · u) sin θ. If every h is parallel to u, two points at distances p and
q in the drawings are at √(p² cos²(θ/2) + q² sin²(θ/2)): never nearer, and never farther, than in those.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...compact.problem import Problem
from .curves import across, aloft, envelope, headroom, hovering, in_plane, moved_into_bounds, raised, track_of

# Moves count as parallel if none strays from the common direction by this part of the clearance.
PARALLEL = 0.01
# They are nearly parallel if they stray by this part of their lengths.
NEARLY_PARALLEL = 0.1
# A flip keeps this part of its height at least, and so of its clearance.
LEAST_SQUASH = 0.7


def direction_of(problem: Problem) -> complex:
    """The principal axis of the moves."""
    moves = in_plane(problem.target - problem.source)
    return complex(np.exp(0.5j * np.angle((moves**2).sum())))


def is_in_rows(problem: Problem) -> bool:
    """Whether all vertices move in parallel, so that the half turn of the whole tree is safe by its form."""
    return bool(np.abs(_strays(problem)).max() <= PARALLEL * problem.clearance)


def is_nearly_in_rows(problem: Problem) -> bool:
    """Whether they nearly do, as when reordering changes a drawing's scale."""
    return bool(np.abs(_strays(problem)).sum() <= NEARLY_PARALLEL * problem.moves.sum())


def _strays(problem: Problem) -> Floats:
    strays: Floats = (in_plane(problem.target - problem.source) / direction_of(problem)).imag
    return strays


def half_turn(problem: Problem, direction: complex) -> Floats:
    """The half turn of the whole tree, lifted just enough to stay above the floor."""
    source, target = in_plane(problem.source), in_plane(problem.target)
    flat = track_of(problem, source + across() * (target - source))
    return raised(problem, flat, ((source - target) / direction).real / 2, may_hover=True)


class Flip(NamedTuple):
    """Turning a whole motion over, about a line through `center`. `side` is the direction square to it."""

    center: complex
    side: complex
    # Whether the tree is held level while it turns, so that it can turn quickly.
    hovers: bool

    @staticmethod
    def between(problem: Problem, *, hovers: bool) -> "Flip":
        """The flip that lays the target most nearly on the source."""
        source, target = in_plane(problem.source), in_plane(problem.target)
        match = ((source - source.mean()) * (target - target.mean())).sum()
        middle = complex(*(problem.target[:2].min(axis=1) + problem.target[:2].max(axis=1)) / 2)
        return Flip(middle, complex(1j * np.exp(0.5j * np.angle(match))), hovers)

    def undone(self, problem: Problem) -> Problem:
        """The problem that is left, with the target's mirror image as its target."""
        image = self.center - ((in_plane(problem.target) - self.center) / self.side).conj() * self.side
        return replace(problem, target=np.stack([image.real, image.imag, problem.target[2]]))

    def applied(self, problem: Problem, draft: Floats, angles: Floats) -> Floats:
        """A draft of the `undone` problem, turned rigidly by its keyframes' angles, above the floor.

        It is squashed to stay within the box, which changes no crossing.
        """
        local = (in_plane(draft) - self.center) / self.side
        turned = (local.real + 1j * draft[2]) * (1 - 2 * across(angles) + 1j * aloft(angles))
        heights = turned.imag + envelope(-turned.imag.min(axis=1), angles).max() / aloft(angles).max() * (
            hovering if self.hovers else aloft
        )(angles)
        plan = self.center + (turned.real + 1j * local.imag) * self.side
        plan = in_plane(moved_into_bounds(problem, np.stack([plan.real, plan.imag]), angles))
        track = track_of(problem, plan, heights.clip(0))
        track[2] *= np.clip(headroom(problem, track) / (heights.max() or 1.0), LEAST_SQUASH, 1.0)
        return track
