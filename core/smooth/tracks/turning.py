"""Half turns: of clades, like the arms of a mobile, and of a whole drawing, like a page.

With m and h half the sum and half the difference of a vertex's two positions, and a direction u, the vertex
is at m + h cos θ and at the height (h · u) sin θ. If every h is parallel to u, two points at distances p and
q in the drawings are at √(p² cos²(θ/2) + q² sin²(θ/2)): never nearer, and never farther, than in those.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...arrays import Flags, Floats, Indices
from ...compact.problem import Problem
from ...compact.sums import path_sums, subtree_sums
from .curves import across, aloft, envelope, in_plane, raised, track_of

# Moves count as parallel if none strays from the common direction by this part of the clearance.
PARALLEL = 0.01
# The angles by which a turning clade may tilt up on its root, so that less of it need be lifted.
TILTS = (0.0, 0.5, 1.0, 1.5)
# Where a clade's root stays down, its lowest vertex passes over the floor by this part of its highest's turn.
HEADWAY = 0.15


def direction_of(problem: Problem) -> complex:
    """The principal axis of the moves."""
    moves = in_plane(problem.target - problem.source)
    return complex(np.exp(0.5j * np.angle((moves**2).sum())))


def is_in_rows(problem: Problem) -> bool:
    """Whether all vertices move in parallel, so that the half turn of the whole tree is safe by its form."""
    strays = (in_plane(problem.target - problem.source) / direction_of(problem)).imag
    return bool(np.abs(strays).max() <= PARALLEL * problem.clearance)


def half_turn(problem: Problem, direction: complex) -> Floats:
    """The half turn of the whole tree, lifted just enough to stay above the floor."""
    source, target = in_plane(problem.source), in_plane(problem.target)
    flat = track_of(problem, source + across() * (target - source))
    return raised(problem, flat, ((source - target) / direction).real / 2)


class Clades(NamedTuple):
    """The parts of a tree that must turn: the subtrees of children that change places with a sibling."""

    # For each vertex, the highest above it whose children change places; -1 if it is in no such subtree.
    pivots: Indices

    @property
    def turning(self) -> Flags:
        return self.pivots >= 0


def clades_of(problem: Problem, direction: complex) -> Clades:
    """The clades in which something changes its order along `direction`."""
    tree = problem.tree
    children = tree.edges[:, 1]
    # Siblings on one bar start level, so each goes by the mean of its subtree.
    before, after = (
        (subtree_sums(tree, (in_plane(drawing) / direction).real) / tree.sizes)[children]
        for drawing in (problem.source, problem.target)
    )
    first, last = (np.lexsort((places, tree.parents[children])) for places in (before, after))
    # A sibling keeps out of it if just the same ones come before it in both drawings.
    new_places, places = np.argsort(last)[first], np.arange(len(children))
    swaps = np.zeros(len(tree), dtype=bool)
    swaps[children[first]] = (new_places != places) | (np.maximum.accumulate(new_places) != places)
    swaps &= subtree_sums(tree, ~problem.still) > 0
    is_top = swaps & (path_sums(tree, swaps.astype(np.intp)) == 1)
    return Clades(path_sums(tree, np.where(is_top, tree.parents + 1, 0)) - 1)


def clade_turns(problem: Problem, direction: complex, clades: Clades) -> Iterator[Floats]:
    """Tracks in which only the `clades` turn, and the rest stays on the floor. The plainest is first."""
    turning, pivots = np.flatnonzero(clades.turning), clades.pivots[clades.turning]
    source, target = in_plane(problem.source) / direction, in_plane(problem.target) / direction
    plan = source + across() * (target - source)
    halves = (source - target).real / 2
    rises = (halves[turning] - halves[pivots]) * aloft()
    depths = (plan[:, turning] - plan[:, pivots]).imag
    # Each clade tilts up on the side to which it grows.
    sides = np.where(np.bincount(pivots, depths[0] + depths[-1]) < 0, -1.0, 1.0)[pivots]
    for tilt in TILTS:
        leaning = (depths + 1j * sides * rises) * np.exp(1j * sides * tilt * aloft())
        tilted, heights = plan.copy(), np.zeros(plan.shape)
        tilted[:, turning] += 1j * (leaning.real - depths)
        for lifts_pivot in (False, True):
            margins = 0.0 if lifts_pivot else HEADWAY * np.abs(rises)
            lifts = np.zeros(len(source))
            needed = envelope((margins - sides * leaning.imag).T).max(axis=1)
            np.maximum.at(lifts, pivots, needed)
            heights[:, turning] = sides * leaning.imag + lifts[pivots] * aloft()
            heights[:, pivots] = lifts_pivot * lifts[pivots] * aloft()
            yield track_of(problem, np.multiply(tilted, direction), heights)


class Flip(NamedTuple):
    """Turning a whole motion over, about a line through `center`. `side` is the direction square to it."""

    center: complex
    side: complex

    @staticmethod
    def between(problem: Problem) -> "Flip":
        """The flip that lays the target most nearly on the source."""
        source, target = in_plane(problem.source), in_plane(problem.target)
        match = ((source - source.mean()) * (target - target.mean())).sum()
        middle = complex(*(problem.target[:2].min(axis=1) + problem.target[:2].max(axis=1)) / 2)
        return Flip(middle, complex(1j * np.exp(0.5j * np.angle(match))))

    def undone(self, problem: Problem) -> Problem:
        """The problem that is left, with the target's mirror image as its target."""
        image = self.center - ((in_plane(problem.target) - self.center) / self.side).conj() * self.side
        return replace(problem, target=np.stack([image.real, image.imag, problem.target[2]]))

    def applied(self, problem: Problem, draft: Floats, angles: Floats) -> Floats:
        """A draft of the `undone` problem, turned rigidly by its keyframes' angles, above the floor."""
        local = (in_plane(draft) - self.center) / self.side
        turned = (local.real + 1j * draft[2]) * (1 - 2 * across(angles) + 1j * aloft(angles))
        heights = turned.imag + envelope(-turned.imag.min(axis=1), angles)[:, None]
        return track_of(problem, self.center + (turned.real + 1j * local.imag) * self.side, heights.clip(0))
