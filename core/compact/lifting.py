"""One attempt at a draft: rise to the heights of a stacking, glide, and land."""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..work import Progress, Work, portion
from .airing import airing, keeping_distance
from .course import HIGHEST, partly_swinging_course, straight_course, swinging_course
from .encounters import Surveyor
from .ends import CONTACT, Ends
from .gliding import untangling
from .stacking import Stacking

# Rising and landing add about this much to the travel figure.
TRAVEL_ALOFT = 1.2
# In a small lift, the most height between one vertex and the next, in typical spacings.
LOCAL_GAP = 0.7


class Attempt(NamedTuple):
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


def lifted_course(ends: Ends, attempt: Attempt) -> Floats:
    """The glides at their heights, before they are bent round anything."""
    stacking = attempt.stacking
    steps = attempt.glides - 2 if stacking.gathers else attempt.glides
    if not attempt.swinging:
        course = straight_course(ends, steps)
    elif stacking.is_everything:
        course = swinging_course(ends, steps)
    else:
        course = partly_swinging_course(ends, steps, stacking.tree, stacking.order)
    if stacking.gathers:
        # The first and the last glide only draw subtrees in and let them out.
        course = course[:, [0, *range(steps + 1), steps]]
    heights = stacking.heights(ends)
    allowed = TRAVEL_ALOFT * ends.moves.sum() / (2 * heights[~(stacking.idle & attempt.grounded)].sum())
    if not ends.clearance:
        # Crossings must be parted even if nothing has far to go.
        allowed = max(allowed, min(1.0, 0.15 * ends.size / heights.max()))
    scale = attempt.tallness * (allowed if stacking.is_everything else min(allowed, LOCAL_GAP))
    course[2] = heights * min(scale, HIGHEST * ends.size / heights.max())
    return course


def lifting(ends: Ends, attempt: Attempt) -> Work[Floats | None]:
    """A whole draft, from source to target; None if this attempt leads nowhere."""
    stacking, course = attempt.stacking, lifted_course(ends, attempt)
    mobility = np.zeros_like(course)
    mobility[:2, 1:-1, stacking.order] = mobility[2][:, stacking.order] = 1.0
    # A slight shake keeps the edges of symmetric drawings from meeting exactly.
    shake = np.random.default_rng(attempt.glides).normal(size=course[:2].shape)
    course[:2] += shake * mobility[:2] * ~stacking.idle * 0.02 * (ends.clearance or 0.1 * ends.spacing)
    if not ends.clearance:
        yield from _parting_overlaps(ends, course, shake * ends.spacing / attempt.glides**2)

    detour = attempt.detour * (ends.moves.mean() or ends.size)
    glides = yield from portion(untangling(ends, stacking, course, mobility, detour), 0.0, 0.25)
    if glides is None:
        return None
    if attempt.grounded:
        glides[:2, :, stacking.idle] = course[:2, :, stacking.idle]
        glides[2][:, stacking.idle] = mobility[:, :, stacking.idle] = 0.0
    glides = yield from portion(airing(ends, glides, mobility), 0.25, 0.95)
    if glides is None:
        return None
    draft = np.concatenate([ends.source[:, None], glides, ends.target[:, None]], axis=1)
    return (yield from _shortening(ends, draft))


def _parting_overlaps(ends: Ends, course: Floats, shake: Floats) -> Work[None]:
    """Edges that overlap in a drawing may still touch after a plain rise. Those rise at a slight slant."""
    for index in (0, -1):
        for near in Surveyor(ends, 1, whole=False).survey(course[:, [index, index]], 0.01):
            vertices = np.unique(near.ends[:, near.distance < 100 * CONTACT])
            course[:2, index, vertices] += shake[:, index, vertices]
            yield Progress(0.0, "Parting overlaps")


def _shortening(ends: Ends, draft: Floats) -> Work[Floats]:
    """Merge rise and landing into the glides, or else the glides into one, if all keep their distance."""
    last = draft.shape[1] - 1
    for kept in ([0, *range(2, last - 1), last], [0, 1, last - 1, last]):
        if (yield from portion(keeping_distance(ends, draft[:, kept]), 0.95, 1.0)):
            return draft[:, kept]
    return draft
