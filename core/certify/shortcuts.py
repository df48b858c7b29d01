"""Steps that are safe by their form, with no pair tested. Both tests are exact."""

import numpy as np

from ..arrays import Coordinates
from .frames import Frames

BATCH = 1000


def only_rises(flat: Coordinates, other: Coordinates) -> bool:
    """Whether the view from above stays `flat`, so that no distance can drop below that drawing's."""
    return bool((flat[:, 2] == flat[0, 2]).all() and (flat[:, :2] == other[:, :2]).all())


def only_scales(frames: Frames, step: int) -> bool:
    """Whether a step is one uniform positive scaling and a shift, so that all distances change linearly."""
    start, end = (points - points[:, :1] for points in map(frames.floats, (step, step + 1)))
    axis, farthest = np.unravel_index(np.abs(start).argmax(), start.shape)
    before, after = start[axis, farthest], end[axis, farthest]
    # Floats rule out most steps at once.
    if before * after <= 0 or np.abs(start * after - end * before).max() > 1e-12 * before * after:
        return False
    for at in range(0, start.shape[1], BATCH):
        vertices = np.r_[0, farthest, at : min(at + BATCH, start.shape[1])]
        integers = np.array(frames.integers((step, step + 1), vertices)[0], dtype=object)
        first, second = integers - integers[:, :1]
        before, after = first[1, axis], second[1, axis]
        if before * after <= 0 or (first * after != second * before).any():
            return False
    return True
