"""How large drawings are."""

import numpy as np

from ..arrays import Floats


def size_of(points: Floats) -> float:
    """The longest side of the box round some points, or 1 if they are all one."""
    return float(np.ptp(points.reshape(-1, points.shape[-1]), axis=0).max()) or 1.0


def largest_size(drawings: Floats) -> float:
    """The size of the largest of some drawings, however far apart they lie."""
    return max(map(size_of, drawings))


def shorter_side(points: Floats, aspect: float, free: float) -> float:
    """How much of the plane a picture's shorter side shows, if the points fill `free` of its height."""
    width, height = np.ptp(points.reshape(-1, points.shape[-1]), axis=0)[:2]
    return float(max(height / free, width / aspect) * min(aspect, 1.0)) or 1.0
