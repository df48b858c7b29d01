"""From which side the camera looks: straight down on a drawing, and aslant on what leaves the floor."""

from itertools import product

import numpy as np

from ...arrays import Floats
from ..extent import largest_size
from ..footage import Footage
from ..tracks import smoothstep
from .projection import axes_of

# A change is seen from nearly above, so that what stays can still be read.
TILTS, STILL_TILT, CHANGE_TILT = np.radians([44.0, 30.0, 14.0]), np.radians(34.0), np.radians(24.0)
# A lean to one side, and a sweep against a flip, which makes the flip pass edge-on sooner.
LEANS, SWEEPS = np.radians([0.0, -20.0, 20.0]), np.radians([0.0, -22.0, 22.0])
# How much more open the tree must be seen, for each radian of a lean, a sweep or a lesser tilt.
PRICE = 0.12
# A morph of this height, as a part of its size, gets the whole tilt. A lower change gets none, so that what
# stays in the tree stays in the picture too.
FULL_HEIGHT = 0.25
# The part of a leg that the camera takes to tilt, and again to come back.
RAMP = 0.36
MOMENTS = 97
# A tree that is seen with less than this part of its area is a sliver. The time spent so costs this much.
SLIVER, SLIVER_PRICE = 0.25, 5.0


def rising(footage: Footage, leg: int) -> float:
    """How much of the tilt a leg needs, from 0 to 1."""
    start, end = footage.spans[leg]
    heights = footage.keyframes[start : end + 1, :, 2]
    part = min(
        (float(heights.max()) - float(heights.min())) / largest_size(footage.drawings) / FULL_HEIGHT, 1.0
    )
    return part if footage.legs[leg].present is None else float(part == 1)


def leg_angles(footage: Footage, leg: int, parts: Floats) -> Floats:
    """The tilt and the swing at parts of a leg's time: (parts, 2). Of a few paths, the one that sees most."""
    height = rising(footage, leg)
    if footage.legs[leg].present is not None or not height:
        return _path(parts, height * CHANGE_TILT, 0.0, 0.0)
    moments = np.linspace(0, 1, MOMENTS)
    start, end = footage.key_frames[list(footage.spans[leg])]
    frames = start + moments * (end - start)
    facing = np.array([_facing(footage.positions_at(footage.progress_at(frame))) for frame in frames])

    def worth(choice: tuple[float, float, float]) -> float:
        tilt, lean, sweep = choice
        sight = axes_of(_path(moments, *(height * angle for angle in choice)))[:, 2]
        areas = np.einsum("ti,tij,tj->t", sight, facing, sight).clip(0) ** 0.5
        openness = np.sqrt(areas).mean() - SLIVER_PRICE * (1 - smoothstep(areas / SLIVER - 0.5)).mean()
        # Rounded, so that of mirror images the first is taken on any processor.
        return round(float(openness - PRICE * (TILTS[0] - tilt + abs(lean) + abs(sweep))), 6)

    return _path(parts, *(height * angle for angle in max(product(TILTS, LEANS, SWEEPS), key=worth)))


def _path(parts: Floats, tilt: float, lean: float, sweep: float) -> Floats:
    away = smoothstep(np.minimum(parts, 1 - parts) / RAMP)
    return np.column_stack([away * tilt, away * (lean + sweep * np.sin(2 * np.pi * parts))])


def _facing(positions: Floats) -> Floats:
    """The matrix A for which nᵀAn is the square of the area seen from the direction n, over the largest.

    The area is that of the ellipse of the points' covariance, so A is the covariance's adjugate.
    """
    offsets = positions - positions.mean(axis=0)
    spread = offsets.T @ offsets
    adjugate: Floats = np.cross(spread[[1, 2, 0]], spread[[2, 0, 1]])
    is_line = np.trace(adjugate) <= 1e-9 * np.trace(spread) ** 2
    return np.eye(3) if is_line else adjugate / np.linalg.eigvalsh(adjugate)[-1]
