"""The course that the vertices would take if nothing were in their way, seen from above."""

import numpy as np

from ..arrays import Floats
from .ends import Ends

# How far a glide may stray beyond the box round the two drawings, as a part of its diagonal.
STRAY = 0.08
# Straight lines that shrink the tree to less than this part of its size make way for a turn.
LEAST_SIZE = 0.65


def frame(ends: Ends) -> tuple[Floats, Floats]:
    """The low and the high corner of the area that a glide must stay in."""
    both = np.hstack([ends.source[:2], ends.target[:2]])
    return both.min(axis=1) - STRAY * ends.size, both.max(axis=1) + STRAY * ends.size


def straight_course(ends: Ends, steps: int) -> Floats:
    """A flat draft in which each vertex takes the straight line."""
    times = np.linspace(0, 1, steps + 1)[:, None]
    draft: Floats = ends.source[:, None] + times * (ends.target - ends.source)[:, None]
    draft[:, -1] = ends.target
    return draft


def needed_turn(ends: Ends) -> float:
    """The angle that best lays the source on the target, if straight lines would collapse the tree; else 0."""
    source, target = _centered(ends.source), _centered(ends.target)
    turned, mirrored = (target * source.conj()).sum(), (target * source).sum()
    whole = np.sqrt((np.abs(source) ** 2).sum()) + np.sqrt((np.abs(target) ** 2).sum())
    halfway = (np.abs(source + target) ** 2).sum()
    # A mirror image is better served by straight lines: aloft, they turn the tree over like a page.
    helps = abs(turned) > abs(mirrored) and 2 * (abs(turned) - turned.real) > 0.7 * halfway
    return float(np.angle(turned)) if helps and halfway < (LEAST_SIZE * whole) ** 2 else 0.0


def turning_course(ends: Ends, steps: int, angle: float) -> Floats:
    """A flat draft that turns the whole tree through `angle` on its way, and shrinks it only to stay in frame."""
    draft = straight_course(ends, steps)
    source, target = _centered(ends.source), _centered(ends.target) * np.exp(-1j * angle)
    low, high = (corner[:, None] for corner in frame(ends))
    for index in range(1, steps if angle else 0):
        time = index / steps
        turned = (source + time * (target - source)) * np.exp(1j * angle * time)
        shape = np.stack([turned.real, turned.imag])
        shape /= max(1.0, (np.ptp(shape, axis=1, keepdims=True) / (high - low)).max())
        center = draft[:2, index].mean(axis=1, keepdims=True)
        draft[:2, index] = shape + center.clip(
            low - shape.min(axis=1)[:, None], high - shape.max(axis=1)[:, None]
        )
    return draft


def _centered(drawing: Floats) -> Floats:
    points = drawing[0] + 1j * drawing[1]
    centered: Floats = points - points.mean()
    return centered
