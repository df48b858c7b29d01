"""The tidy tree bent around its root: one ring for each depth.

Straight edges that swing far around would cut through the inner rings. So every edge is kept leading outward,
within the band between its two rings, and each ring keeps the order of the one inside it: then no two edges
can meet. Where the tidy angles ask for a wider swing, the band is widened. If that is not enough, the
children stay nearer their parent, and their descendants spread out again in the rings beyond.
"""

import math

import numpy as np

from ...arrays import Floats, Indices
from ...drawing import Drawing
from ...tree import Tree
from ..paths import levels
from .tidy import COUSIN_SPACING, tidy_places

# The greatest angle between an edge and the ray from the root through its parent.
STEEPEST_SLANT = math.radians(72)
# Widened bands may make the outermost ring this much larger.
MOST_GROWTH = 1.6
# The part of its reach that an edge may use to win back room that was lost on an inner ring.
CATCHING_UP = 0.4
ROUNDING = 1e-12
# A tree with more rings than this, and less `_fullness` than that, is lopsided.
FEW_RINGS = 5
FULL_ENOUGH = 0.6
# How much of its width a band in the trunk keeps.
NARROWEST_BAND = 0.3


def radial(tree: Tree) -> Drawing:
    """Draw the root in the middle and each depth on a ring, counterclockwise from the top."""
    rings = levels(tree)
    counts = [len(ring) for ring in rings]
    even = _roomy_radii(counts)
    drawn = [_on_rings(tree, rings, even, winding=False)]
    if len(rings) > FEW_RINGS and _fullness(drawn[0]) < FULL_ENOUGH:
        # Which remedy helps depends on where the tree branches, so both are tried.
        drawn.append(_on_rings(tree, rings, even, winding=True))
        drawn.append(_on_rings(tree, rings, _with_short_trunk(even, counts), winding=False))
    return Drawing.of(tree, max(drawn, key=_fullness))


def _on_rings(tree: Tree, rings: list[Indices], roomy: Floats, *, winding: bool) -> Floats:
    """Positions on rings that are at least as far apart as `roomy`."""
    angles = _tidy_angles(tree, rings, roomy, winding)
    swings = np.zeros(len(rings))
    np.maximum.at(swings, tree.depths, np.abs(angles - angles[tree.parents]))
    radii = _widened_radii(np.diff(roomy).tolist(), swings.tolist())
    tidy = angles.copy()
    span = float(max(angles[ring[-1]] - angles[ring[0]] for ring in rings) if winding else np.ptp(angles))
    strayed = False
    for depth, ring in enumerate(rings[2:], 2):
        reach = STEEPEST_SLANT - math.asin(radii[depth - 1] / radii[depth] * math.sin(STEEPEST_SLANT))
        strayed = strayed or swings[depth] > reach
        if strayed:
            parents = tree.parents[ring]
            wished = angles[parents] + _fans_within_reach(tidy[ring] - tidy[parents], parents, reach)
            angles[ring] = _spaced(wished, tidy[ring], angles[parents], CATCHING_UP * reach, span)
    distances = np.array(radii)[tree.depths]
    return np.column_stack([-distances * np.sin(angles), distances * np.cos(angles)])


def _fullness(positions: Floats) -> float:
    """From 0, if the vertices lie on one ray from the root, to 1, if they balance about it."""
    return float(1 - np.hypot(*positions.sum(axis=0)) / (np.hypot(*positions.T).sum() or 1.0))


def _roomy_radii(counts: list[int]) -> Floats:
    """Rings one apart, but a crowded ring of a deep tree moves out, as far as half of the depth."""
    depths = np.arange(len(counts))
    crowding = np.array(counts) * min(1 / math.tau, depths[-1] / (2 * max(counts)))
    crowding[0] = 0.0
    radii: Floats = depths + np.maximum.accumulate(crowding - depths)
    return radii


def _with_short_trunk(radii: Floats, counts: list[int]) -> Floats:
    """Draw the nearly empty inner rings closer, so that the crown starts where edges can swing far."""
    fullest_so_far = np.maximum.accumulate(counts)[1:]
    bands = np.diff(radii) * np.clip(2 * fullest_so_far / max(counts), NARROWEST_BAND, 1)
    return np.append(0.0, bands.cumsum() / bands[0])


def _tidy_angles(tree: Tree, rings: list[Indices], radii: Floats, winding: bool) -> Floats:
    """Angles with neighbors about equally far apart on every ring.

    The whole tree takes one turn or, if `winding`, its widest ring does, and the tree may go further.
    """
    spacings = 1 / np.maximum(radii, 1)
    places = tidy_places(tree, spacings.tolist())
    half_gaps = spacings[tree.depths] * np.where(tree.depths > 1, COUSIN_SPACING, 1.0) / 2
    half_gaps[tree.root] = 0.0 if len(tree) > 1 else 1.0
    starts, ends = places - half_gaps, places + half_gaps
    turn = max(ends[ring[-1]] - starts[ring[0]] for ring in rings) if winding else ends.max() - starts.min()
    angles: Floats = (places - starts.min()) * (math.tau / turn)
    return angles


def _widened_radii(bands: list[float], swings: list[float]) -> list[float]:
    """Rings `bands` apart, but farther where the edges' greatest swing needs it and the growth allows."""
    widest = max(2.0, sum(bands) / 3)
    while True:
        radii = [0.0, *bands[:1]]
        for band, swing in zip(bands[1:], swings[2:], strict=True):
            slant_at_child = STEEPEST_SLANT - swing
            ratio = math.sin(STEEPEST_SLANT) / math.sin(slant_at_child) if slant_at_child > 0 else math.inf
            radii.append(radii[-1] + max(band, min(radii[-1] * (ratio - 1), widest)))
        if radii[-1] <= MOST_GROWTH * sum(bands):
            return radii
        widest *= 0.75


def _fans_within_reach(swings: Floats, parents: Indices, reach: float) -> Floats:
    """Narrow each parent's fan of children until it is within reach."""
    firsts = np.flatnonzero(np.diff(parents, prepend=-1))
    widest = np.repeat(-swings[firsts], np.diff(firsts, append=len(parents)))
    return swings * (reach / np.maximum(widest, reach))


def _spaced(wished: Floats, tidy: Floats, origins: Floats, leeway: float, span: float) -> Floats:
    """Angles for one ring, near `wished`, that keep as large a part of every `tidy` gap as they can.

    None is farther from its parent's, at `origins`, than it wished or than `leeway`, and all lie within
    `span`. A part of about `leeway` over a full turn is always possible, so gaps do not dwindle outward.
    """
    middle = min(max((wished[0] + wished[-1]) / 2, origins[-1] - span / 2), origins[0] + span / 2)
    lows = np.maximum(np.minimum(origins - leeway, wished), middle - span / 2)
    highs = np.minimum(np.maximum(origins + leeway, wished), middle + span / 2)
    kept = tidy
    while True:
        lowest, highest = np.maximum.accumulate(lows - kept), _least_from_here_on(highs - kept)
        worst = int((lowest - highest).argmax())
        if lowest[worst] - highest[worst] < ROUNDING:
            break
        # Keep just what the most crowded stretch of the ring has room for.
        first = int((lows - kept)[: worst + 1].argmax())
        last = worst + int((highs - kept)[worst:].argmin())
        kept = tidy * ((highs[last] - lows[first]) / (tidy[last] - tidy[first]))
    rest = wished - kept
    in_order = (np.maximum.accumulate(rest) + _least_from_here_on(rest)) / 2
    angles: Floats = kept + np.clip(in_order, lowest, highest)
    return angles


def _least_from_here_on(values: Floats) -> Floats:
    return np.minimum.accumulate(values[::-1])[::-1]
