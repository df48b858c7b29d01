"""One attempt at a draft: rise to the heights of a stacking, glide, and land."""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..work import Progress, Work, portion
from .base_paths import HIGHEST, partly_swinging_paths, straight_paths, straightened, swinging_paths
from .gliding import untangling
from .near_pairs import NearPairFinder
from .problem import CONTACT, Problem
from .separation import keeping_distance, separating
from .stacking import Stacking

# Rising and landing add about this much to the travel figure.
TRAVEL_ALOFT = 1.2
# In a small lift, the most height between one vertex and the next, in typical spacings.
LOCAL_GAP = 0.7
# Where a drawing crosses itself: the least rise, as a part of the drawings' size, and the part of the typical
# spacing that stands in for the clearance.
PARTING_HEIGHT = 0.15
NOMINAL_CLEARANCE = 0.1
# The random shake, as a part of the clearance: too small to see or to cost any.
SHAKE = 0.02
# With more bends than this a stack is too low to part an elbow that folds, so edges with bars glide straight.
MANY_BENDS = 3000
# Edges this near after the rise still overlap. They are looked for within this part of their room.
OVERLAP = 100 * CONTACT
OVERLAP_REACH = 0.01


class Attempt(NamedTuple):
    """What to lift, and in how many glides to move it."""

    stacking: Stacking
    glides: int
    # Swing subtrees round, so that they keep their shape, or else start from straight lines.
    swinging: bool = False
    # How many times the usual height to rise.
    tallness: float = 1.0
    # Leave idle subtrees on the floor. That is not safe in itself, and fails if they are in the way.
    grounded: bool = False
    # Give up where the mean detour is over this part of the mean move: another attempt would be straighter.
    detour: float = math.inf


def lifted_paths(problem: Problem, attempt: Attempt) -> Floats:
    """The glides at their heights, before they are bent round anything."""
    stacking = attempt.stacking
    steps = attempt.glides - 2 if stacking.gathers else attempt.glides
    if not attempt.swinging:
        base = straight_paths(problem, steps)
    elif stacking.is_everything:
        base = swinging_paths(problem, steps)
    else:
        base = partly_swinging_paths(problem, steps, stacking.tree, stacking.order)
    if problem.bends > MANY_BENDS and problem.joints is not None and stacking.is_everything:
        base = straightened(problem, base)
    if stacking.gathers:
        # The first and the last glide only draw subtrees in and let them out.
        base = base[:, [0, *range(steps + 1), steps]]
    heights = stacking.heights(problem)
    allowed = TRAVEL_ALOFT * problem.moves.sum() / (2 * heights[~(stacking.idle & attempt.grounded)].sum())
    if not problem.clearance:
        # Crossings must be parted even if nothing has far to go.
        allowed = max(allowed, min(1.0, PARTING_HEIGHT * problem.size / heights.max()))
    scale = attempt.tallness * (allowed if stacking.is_everything else min(allowed, LOCAL_GAP))
    base[2] = heights * min(scale, HIGHEST * problem.size / heights.max())
    base[:2] = base[:2, :, stacking.guides]
    return base


def lifting(problem: Problem, attempt: Attempt) -> Work[Floats | None]:
    """A whole draft, from source to target; None if this attempt leads nowhere."""
    stacking, base = attempt.stacking, lifted_paths(problem, attempt)
    mobility = np.zeros_like(base)
    mobility[:2, 1:-1, stacking.order] = mobility[2][:, stacking.order] = 1.0
    # A slight shake keeps the edges of symmetric drawings from meeting exactly.
    shake = np.random.default_rng(attempt.glides).normal(size=base[:2].shape)
    base[:2] += (
        shake
        * mobility[:2]
        * ~stacking.idle
        * SHAKE
        * (problem.clearance or NOMINAL_CLEARANCE * problem.spacing)
    )
    base[:2] = base[:2, :, stacking.guides]
    if not problem.clearance:
        yield from _parting_overlaps(problem, base, shake * problem.spacing / attempt.glides**2)

    detour = attempt.detour * (problem.moves.mean() or problem.size)
    glides = yield from portion(untangling(problem, stacking, base, mobility, detour), 0.0, 0.25)
    if glides is None:
        return None
    if attempt.grounded:
        glides[:2, :, stacking.idle] = base[:2, :, stacking.idle]
        glides[2][:, stacking.idle] = mobility[:, :, stacking.idle] = 0.0
    glides = yield from portion(separating(problem, glides, mobility), 0.25, 0.95)
    if glides is None:
        return None
    draft = np.concatenate([problem.source[:, None], glides, problem.target[:, None]], axis=1)
    return (yield from _shortening(problem, draft))


def _parting_overlaps(problem: Problem, base: Floats, shake: Floats) -> Work[None]:
    """Edges that overlap in a drawing may still touch after a plain rise. Those rise at a slight slant."""
    for index in (0, -1):
        for near in NearPairFinder(problem, 1, whole=False).find(base[:, [index, index]], OVERLAP_REACH):
            vertices = np.unique(near.columns[:, near.distance < OVERLAP])
            base[:2, index, vertices] += shake[:, index, vertices]
            yield Progress(0.0, "Parting overlaps")


def _shortening(problem: Problem, draft: Floats) -> Work[Floats]:
    """Merge rise and landing into the glides, or else the glides into one, if all keep their distance."""
    last = draft.shape[1] - 1
    for kept in ([0, *range(2, last - 1), last], [0, 1, last - 1, last]):
        if (yield from portion(keeping_distance(problem, draft[:, kept]), 0.95, 1.0)):
            return draft[:, kept]
    return draft
