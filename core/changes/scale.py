"""One scale and one place for the drawings of several trees in one layout.

Each layout fills the frame by itself, so one added leaf would shift everything. Here all take the spacing of
the one that needs the most room, and each is laid where the most of its vertices were before.
"""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats, Indices
from ..drawing import Drawing

ROUND_LAYOUTS = ("radial", "circular")
# The part of the vertices that it is worth keeping quite still, although the others then move farther.
MANY = 0.25
# Trees whose depths differ by more than this factor have branch lengths in different units.
MOST_DEPTH_RATIO = 10
OWN_SCALES = (
    "The trees' branch lengths seem to be in different units, so each is drawn to a scale of its own."
)


def in_one_scale(
    drawings: Sequence[Drawing], staying: Sequence[Indices], *, keep_first: bool
) -> tuple[list[Drawing], list[str]]:
    """The drawings, scaled and placed, and any notes.

    `staying` has for each drawing but the last the vertices that stay, in it and in the next, as (2, count).
    """
    style = drawings[0].style
    # The axis along which the trees grow.
    along = int(style.direction in ("down", "up"))
    scales = [drawing.style.scale for drawing in drawings if drawing.style.scale]
    to_scale = len(scales) == len(drawings) and max(scales) <= MOST_DEPTH_RATIO * min(scales)
    units = np.array([_units(drawing, along, to_scale) for drawing in drawings])
    if style.layout in ("unrooted", "balloon", "htree"):
        ratios = [_edge_ratio(drawings[at], drawings[at + 1], pairs) for at, pairs in enumerate(staying)]
        units *= np.cumprod([1.0, *ratios])[:, None]
    known = np.isfinite(units) & (units > 0)
    common = np.where(known[0] & keep_first, units[0], units.min(axis=0, where=known, initial=np.inf))
    factors = np.divide(common, units, where=known, out=np.ones_like(units))
    scaled = [
        drawing.with_points(drawing.points * factor, float(factor[along]))
        for drawing, factor in zip(drawings, factors, strict=True)
    ]
    if style.layout == "layered":
        scaled = _in_one_set_of_rows(scaled, along, keep_first)

    room = np.max([np.ptp(drawing.points, axis=0) for drawing in scaled], axis=0)
    placed = [drawings[0] if keep_first else scaled[0]]
    low, high = scaled[0].points.min(axis=0), scaled[0].points.max(axis=0)
    for drawing, pairs in zip(scaled[1:], staying, strict=True):
        points = _turned(placed[-1], drawing, pairs) if style.layout == "unrooted" else drawing.points
        shift = np.zeros(2)
        if pairs.size:
            shifts = placed[-1].positions[pairs[0]] - points[pairs[1]]
            shift = np.array([_usual(column, room.max()) for column in shifts.T])
        # Together they take no more room than the largest, so that a long series does not wander.
        shift = np.minimum(
            np.maximum(shift, high - room - points.min(axis=0)), low + room - points.max(axis=0)
        )
        origin = origin_of(placed[-1]) - origin_of(drawing)
        if style.layout in ROUND_LAYOUTS:
            shift = origin
        elif style.layout in ("layered", "rectangular", "orgchart"):
            shift[along] = origin[along]
        placed.append(drawing.with_points(points + shift))
        low, high = (
            np.minimum(low, placed[-1].points.min(axis=0)),
            np.maximum(high, placed[-1].points.max(axis=0)),
        )
    return placed, [OWN_SCALES] * (len(scales) == len(drawings) and not to_scale)


def is_as_laid_out(drawing: Drawing) -> bool:
    """Whether a drawing of the user's can be the measure of others. It may have been edited since."""
    if drawing.positions.dtype.kind != "f":
        return False
    if drawing.style.layout != "layered":
        return True
    places = drawing.positions[:, int(drawing.style.direction in ("down", "up"))]
    rows = np.zeros(drawing.depths.max() + 1)
    rows[drawing.depths] = places
    return np.array_equal(rows[drawing.depths], places) and abs(np.sign(np.diff(rows)).sum()) == len(rows) - 1


def _usual(shifts: Floats, size: float) -> float:
    """The shift that leaves the most vertices exactly where they were, if they are many; else the median."""
    _, firsts, counts = np.unique(np.round(shifts / (size or 1.0), 9), return_index=True, return_counts=True)
    return float(
        shifts[firsts[counts.argmax()]] if counts.max() > max(1, MANY * len(shifts)) else np.median(shifts)
    )


def _units(drawing: Drawing, along: int, to_scale: bool) -> list[float]:
    """The length, in x and in y, of what should be alike in all drawings; NaN if nothing should."""
    style, positions = drawing.style, drawing.positions
    across = positions[:, 1 - along]
    leaves = np.flatnonzero(drawing.sizes == 1)
    leaf_spacing = np.ptp(across[leaves]) / (len(leaves) - 1) if len(leaves) > 1 else np.nan
    length = style.scale if to_scale and style.scale else 1.0
    if style.card:
        pair = style.card[1], style.card[1]
    elif style.layout == "layered":
        order = np.lexsort((across, drawing.depths))
        gaps = np.diff(across[order])[np.diff(drawing.depths[order]) == 0]
        pair = gaps.min(initial=np.inf), 1.0
    elif style.layout == "rectangular":
        pair = leaf_spacing, length if to_scale else np.ptp(positions[:, along])
    elif style.layout == "cladogram":
        pair = leaf_spacing, leaf_spacing
    elif style.layout in ROUND_LAYOUTS and not to_scale:
        radius = np.linalg.norm(positions - origin_of(drawing), axis=1).max()
        pair = (radius / max(drawing.depths.max(), 1) if style.layout == "radial" else radius,) * 2
    else:
        pair = length, length
    return [pair[axis == along] for axis in (0, 1)]


def origin_of(drawing: Drawing) -> Floats:
    """The root, or the center of a circle: where the lines of the edges' last segments meet."""
    if drawing.style.layout != "circular" or (drawing.sizes == 1).sum() < 3:
        root: Floats = drawing.positions[drawing.root]
        return root
    normals = drawing.headings[:, ::-1] * (1, -1)
    center: Floats = np.linalg.lstsq(normals, (normals * drawing.positions).sum(axis=1), rcond=None)[0]
    return center


def _edge_ratio(before: Drawing, after: Drawing, pairs: Indices) -> float:
    """How much longer the edges that stay are drawn after than before, as a rule."""
    pairs = pairs[:, (pairs[0] != before.root) & (pairs[1] != after.root)]
    first, second = (
        np.linalg.norm(drawing.positions[own] - drawing.positions[drawing.parents[own]], axis=1)
        for drawing, own in zip((before, after), pairs, strict=True)
    )
    return float(np.median(second / first)) if pairs.size else 1.0


def _turned(before: Drawing, drawing: Drawing, pairs: Indices) -> Floats:
    """The points of `drawing`, turned to lie best on `before`."""
    old, points = before.positions[pairs[0]] @ (1, 1j), drawing.points @ (1, 1j)
    if len(old) > 1:
        points = points * np.exp(1j * np.angle(((old - old.mean()) * points[pairs[1]].conj()).sum()))
    return np.column_stack([points.real, points.imag])


def _in_one_set_of_rows(drawings: list[Drawing], along: int, keep_first: bool) -> list[Drawing]:
    """Give each depth the row that the deepest tree has for it. Edges join adjacent rows, so none meet."""
    deepest = max(drawings, key=lambda drawing: drawing.depths.max())
    model = drawings[0] if keep_first and len(drawings[0]) > 1 else deepest
    rows = np.zeros(deepest.depths.max() + 1)
    rows[model.depths] = model.positions[:, along]
    for depth in range(model.depths.max() + 1, len(rows)):
        rows[depth] = 2 * rows[depth - 1] - rows[depth - 2]
    results = []
    for drawing in drawings:
        points = drawing.points.copy()
        points[:, along] = rows[drawing.depths]
        results.append(drawing.with_points(points))
    return results
