"""One run of the planner: the two drawings in floats, the room that they leave, and the work left to do."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Flags, Floats, Indices
from ..certify import certifying
from ..certify.frames import Frames
from ..tree import Tree
from ..work import Work

SAMPLED_VERTICES = 128
# A distance under this is taken for contact. The largest coordinate is about 256.
CONTACT = 1e-11
# Added to a divisor that may be zero.
TINY = 1e-300
# In pairs examined: what is spent freely, and what is allowed in all, and further for each vertex.
AMPLE_BUDGET = 250_000
MOST_BUDGET = 10_000_000
BUDGET_A_VERTEX = 600
# A move goes unseen if it is under both these parts: of the typical spacing, and of the longest move.
STILL_OF_SPACING = 0.05
STILL_OF_LONGEST = 0.01


@dataclass
class Budget:
    """Pairs of edges examined. Counting them, not seconds, bounds the work and keeps it repeatable."""

    allowed: int
    spent: int = 0

    @property
    def is_spent(self) -> bool:
        return self.spent > self.allowed

    def give_up(self) -> None:
        self.allowed = 0

    @property
    def is_pressing(self) -> bool:
        """Whether it is time to settle for what matters most."""
        return self.spent > AMPLE_BUDGET


@dataclass
class Problem:
    """What to plan. `source` and `target` have the shape (3, vertices).

    Searches spend the `budget`, and settle for less as it runs out, so each morph needs a fresh problem.
    """

    tree: Tree
    source: Floats
    target: Floats
    # The lesser of the two drawings' least distances; 0 if one crosses itself.
    clearance: float
    # How far a typical vertex is from the nearest edge, in the more cramped drawing.
    spacing: float
    budget: Budget
    # For each edge, the vertex whose joint it is in, or -1. Edges of one joint need no room between them.
    joints: Indices | None = None
    # How many of the tree's last vertices are bends. Those of one edge are in a row, from the parent on.
    bends: int = 0

    @cached_property
    def moves(self) -> Floats:
        """How far each vertex is from its target."""
        lengths: Floats = np.linalg.norm(self.target - self.source, axis=0)
        return lengths

    @cached_property
    def still(self) -> Flags:
        """Which vertices move too little to be seen moving."""
        return self.moves <= min(STILL_OF_SPACING * self.spacing, STILL_OF_LONGEST * self.moves.max())

    @cached_property
    def size(self) -> float:
        """The diagonal of the box round both drawings."""
        return float(np.linalg.norm(np.ptp(np.hstack([self.source, self.target]), axis=1))) or 1.0


def measuring_problem(
    tree: Tree, drawings: Frames, joints: Indices | None = None, bends: int = 0
) -> Work[Problem]:
    """Take the measure of the source and the target, given as two keyframes."""
    source, target = drawings.floats(0), drawings.floats(1)
    clearance = spacing = math.inf
    for drawing in (source, target):
        clearance = min(
            clearance, (yield from certifying(tree.edges, drawing.T[None], joints=joints)).clearance
        )
        spacing = min(spacing, _typical_spacing(tree.edges, drawing))
    spacing = max(clearance, spacing if spacing < math.inf else 1.0)
    return Problem(
        tree,
        source,
        target,
        clearance,
        spacing,
        Budget(MOST_BUDGET + BUDGET_A_VERTEX * len(tree)),
        joints,
        bends,
    )


def _typical_spacing(edges: Indices, drawing: Floats) -> float:
    """The median distance from a vertex to the nearest edge that it does not touch; else infinity."""
    count = drawing.shape[1]
    points = drawing[0] + 1j * drawing[1]
    tails = points[edges[:, 0]]
    spans = points[edges[:, 1]] - tails
    inverse = spans.conj() / (np.abs(spans) ** 2 + TINY)
    nearest = []
    for vertex in np.random.default_rng(0).permutation(count)[:SAMPLED_VERTICES]:
        offsets = points[vertex] - tails
        gaps = np.abs(offsets - (offsets * inverse).real.clip(0, 1) * spans)
        nearest.append(gaps.min(initial=np.inf, where=gaps > CONTACT))
    return float(np.median(nearest))
