"""The tidy tree bent round its root: one ring for each depth.

Straight edges that swing far round would cut through the inner rings. So every edge is kept leading outward,
within the band between its two rings, and each ring keeps the order of the one inside it: then no two edges
can meet. Where the tidy angles ask for a wider swing, the band is widened. If that is not enough, the
children stay nearer their parent, and their descendants catch up in the rings beyond.
"""

import math

import numpy as np

from ..arrays import Floats, Indices
from ..drawing import Drawing
from ..tree import Tree
from .tidy import COUSIN_SPACING, tidy_places

# The greatest angle between an edge and the ray from the root through its parent.
STEEPEST_SLANT = math.radians(72)
# Widened bands may make the outermost ring this much larger.
MOST_GROWTH = 1.6


def radial(tree: Tree) -> Drawing:
    """Draw the root in the middle and each depth on a ring, anticlockwise from the top."""
    by_depth = tree.preorder[np.argsort(tree.depths[tree.preorder], kind="stable")]
    rings = np.split(by_depth, np.cumsum(np.bincount(tree.depths))[:-1])
    angles = _tidy_angles(tree, len(rings))
    swings = np.zeros(len(rings))
    np.maximum.at(swings, tree.depths, np.abs(angles - angles[tree.parents]))
    radii = _radii(swings.tolist())
    bounds = (float(angles.min()), float(angles.max()))
    lagging = False
    for depth, ring in enumerate(rings[2:], 2):
        reach = STEEPEST_SLANT - math.asin(radii[depth - 1] / radii[depth] * math.sin(STEEPEST_SLANT))
        if lagging or swings[depth] > reach:
            wanted, parents = angles[ring], tree.parents[ring]
            angles[ring] = _within_reach(wanted, parents, angles[parents], reach, bounds)
            lagging = not np.array_equal(angles[ring], wanted)
    distances = np.array(radii)[tree.depths]
    return Drawing.of(tree, np.column_stack([-distances * np.sin(angles), distances * np.cos(angles)]))


def _tidy_angles(tree: Tree, ring_count: int) -> Floats:
    """Angles from 0 to a full turn, with neighbours about equally far apart on every ring."""
    spacings = 1 / np.maximum(np.arange(ring_count), 1)
    places = tidy_places(tree, spacings.tolist())
    half_gaps = spacings[tree.depths] * np.where(tree.depths > 1, COUSIN_SPACING, 1.0) / 2
    half_gaps[tree.root] = 0.0 if len(tree) > 1 else 1.0
    start, end = (places - half_gaps).min(), (places + half_gaps).max()
    angles: Floats = (places - start) * (math.tau / (end - start))
    return angles


def _radii(swings: list[float]) -> list[float]:
    """Rings one apart, but farther where the edges' greatest swing needs it and the growth allows."""
    widest_band = float(len(swings))
    while True:
        radii = [0.0, 1.0]
        for swing in swings[2:]:
            slant_at_child = STEEPEST_SLANT - swing
            ratio = math.sin(STEEPEST_SLANT) / math.sin(slant_at_child) if slant_at_child > 0 else math.inf
            radii.append(radii[-1] + min(max(radii[-1] * (ratio - 1), 1.0), widest_band))
        if radii[-1] <= MOST_GROWTH * (len(radii) - 1):
            return radii
        widest_band = max(widest_band * 0.75, 1.0)


def _within_reach(
    wanted: Floats, parents: Indices, origins: Floats, reach: float, bounds: tuple[float, float]
) -> Floats:
    """Angles for one ring, near `wanted` and in its order, each within `reach` of its parent's at `origins`.

    Going the same part of the way for every vertex would do. That part of each wanted gap is therefore kept,
    which does not shrink from ring to ring.
    """
    farthest = float(np.abs(wanted - origins).max())
    if farthest <= reach:
        return wanted
    part = reach / farthest
    kept = part * wanted
    lowest = np.maximum.accumulate(np.maximum(origins - reach - kept, (1 - part) * bounds[0]))
    highest = _least_from_here_on(np.minimum(origins + reach - kept, (1 - part) * bounds[1]))
    rest = _fans_within_reach(wanted, parents, origins, reach) - kept
    in_order = (np.maximum.accumulate(rest) + _least_from_here_on(rest)) / 2
    angles: Floats = kept + np.clip(in_order, lowest, highest)
    return angles


def _fans_within_reach(wanted: Floats, parents: Indices, origins: Floats, reach: float) -> Floats:
    """Narrow and turn each parent's fan of children until it is within reach, whatever it meets."""
    _, firsts, fans, counts = np.unique(parents, return_index=True, return_inverse=True, return_counts=True)
    first, last = wanted[firsts][fans], wanted[firsts + counts - 1][fans]
    middle, half_width = (first + last) / 2, (last - first) / 2
    narrowing = reach / np.maximum(half_width, reach)
    slack = reach - narrowing * half_width
    angles: Floats = np.clip(middle, origins - slack, origins + slack) + narrowing * (wanted - middle)
    return angles


def _least_from_here_on(values: Floats) -> Floats:
    return np.minimum.accumulate(values[::-1])[::-1]
