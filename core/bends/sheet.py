"""Bending a rectangular phylogram into a circular one like a sheet, flat on the floor.

Each point has a place across the rows and a distance from the root, in both drawings. In between, the sheet
is a sector of a ring whose angle opens evenly, from nothing to the circle's. That is a smooth one-to-one map
of the plane at every moment, so nothing needs to leave the floor. The certifier still judges the result.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats
from ..certify import certifying
from ..drawing import Drawing
from ..morph import Morph, Step
from ..work import Work, portion
from .subdivision import Subdivision

Complex = NDArray[np.complex128]
GROWTH = {"down": -1j, "up": 1j, "right": 1, "left": -1}
# The two drawings are one sheet if no point's place across differs by more than this part of the whole.
# Points that were added along a bar may be a chord or so apart.
MOST_SLIP = 0.05
# Lines whose normal equations have a determinant under this are taken for parallel.
PARALLEL = 1e-9
# The numbers of steps to try. In a linear step a tip cuts the corner of its arc, and more steps cut less.
STEP_COUNTS = 6, 12, 24
# The part of the ends' clearance that will do.
ENOUGH = 0.4


class Sheet(NamedTuple):
    """The points of both drawings, as complex numbers, and their coordinates on the sheet."""

    flat: Complex
    round: Complex
    # The shape is (2, points): flat and then round. Places run counterclockwise from -1/2 to 1/2.
    places: Floats
    distances: Floats
    # The length of the sheet's edge at the root, flat and round, and the angle that the round one fills.
    lengths: tuple[float, float]
    angle: float
    # The flat one's heading, and the turn from there to that of the round one's middle.
    heading: complex
    turn: float
    # Whether the morph leads from round to flat.
    is_unrolling: bool

    def at(self, times: Floats) -> Floats:
        """Keyframes of the shape (times, points, 3), for times from 0 at the source to 1 at the target."""
        shapes = np.array([self._shape(1 - time if self.is_unrolling else time) for time in times])
        return np.stack([shapes.real, shapes.imag, np.zeros(shapes.shape)], axis=-1)

    def _shape(self, time: float) -> Complex:
        if time in (0, 1):
            return self.round if time else self.flat
        weights = np.array([1 - time, time])
        angle = time * self.angle
        radius = weights @ self.lengths / angle
        places, distances = ((1 - time) * both[0] + time * both[1] for both in (self.places, self.distances))
        points = (radius + distances) * np.exp(1j * (angle * places + time * self.turn)) * self.heading
        # A bent sheet spreads out, so it is kept to the size and the place of the drawings.
        (center, size), first, last = map(_box, (points, self.flat, self.round))
        return (points - center) / size * (weights @ [first[1], last[1]]) + weights @ [first[0], last[0]]


def bending(fine: Subdivision) -> Work[Morph | None]:
    """The certified bend of a sheet; None if the drawings are no sheet, or it would be too tight."""
    sheet = sheet_between(fine.source, fine.target)
    if sheet is None:
        return None
    ends = []
    for drawing in (fine.source, fine.target):
        proof = certifying(drawing.edges, drawing.positions[None], joints=fine.joints)
        ends.append((yield from portion(proof, 0.0, 0.0)).clearance)
    for count in STEP_COUNTS:
        morph = yield from Morph(
            graph=fine.source,
            keyframes=sheet.at(np.linspace(0, 1, count + 1)),
            steps=(Step("Unroll" if sheet.is_unrolling else "Bend"),) * count,
            joints=fine.joints,
            algorithm="compact",
        ).certifying()
        if morph.certificate is not None and morph.certificate.clearance > ENOUGH * min(ends):
            return morph
    return None


def sheet_between(source: Drawing, target: Drawing) -> Sheet | None:
    """The sheet that a `Subdivision` lies on, if one is rectangular and one circular, in one order."""
    is_unrolling = source.style.layout == "circular"
    flat, round_ = (target, source) if is_unrolling else (source, target)
    if (flat.style.layout, round_.style.layout) != (
        "rectangular",
        "circular",
    ) or flat.style.direction not in GROWTH:
        return None
    heading = complex(GROWTH[flat.style.direction])
    flat_points, round_points = (drawing.positions @ np.array([1, 1j]) for drawing in (flat, round_))
    local = flat_points / heading
    spokes = round_points - _center(round_, round_points)
    # The angles, continued along the tree so that they do not wrap.
    steps = np.angle(spokes * spokes[round_.parents].conj()).tolist()
    angles, parents = [float(np.angle(spokes[round_.root]))] * len(round_), round_.parents.tolist()
    for point in round_.preorder[1:].tolist():
        angles[point] = angles[parents[point]] + steps[point]
    across = np.array([local.imag, angles])
    spans, middles = np.ptp(across, axis=1), (across.min(axis=1) + across.max(axis=1)) / 2
    if not spans.all():
        return None
    places = (across - middles[:, None]) / spans[:, None]
    if np.abs(places[0] - places[1]).max() > MOST_SLIP:
        return None
    along = np.array([local.real, np.abs(spokes)])
    return Sheet(
        flat=flat_points,
        round=round_points,
        places=places,
        distances=along - along.min(axis=1, keepdims=True),
        lengths=(spans[0], along[1].min() * spans[1]),
        angle=spans[1],
        heading=heading,
        turn=float(np.angle(np.exp(1j * middles[1]) / heading)),
        is_unrolling=is_unrolling,
    )


def _center(tree: Drawing, points: Complex) -> complex:
    """The point nearest to the lines of all tips' last segments, which lead away from the center."""
    tips = np.flatnonzero(np.bincount(tree.edges[:, 0], minlength=len(tree)) == 0)
    steps = points[tips] - points[tree.parents[tips]]
    normals = 1j * steps / (np.abs(steps) + np.finfo(float).tiny)
    # Summed here, not by BLAS, whose rounding depends on the number of threads.
    rows = np.array([normals.real, normals.imag])
    matrix, right = (
        np.einsum("ik,jk->ij", rows, rows),
        np.einsum("ik,k->i", rows, (normals.conj() * points[tips]).real),
    )
    if abs(np.linalg.det(matrix)) > PARALLEL:
        return complex(*np.linalg.solve(matrix, right))
    # Two tips lie opposite each other, on one line, and the root is square to it.
    normal, root = normals[0], points[tree.root]
    return complex(root - normal * ((root - points[tips[0]]) * normal.conjugate()).real)


def _box(points: Complex) -> tuple[complex, float]:
    """The center and the longer side of the box round some points."""
    low, high = complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())
    return (low + high) / 2, max((high - low).real, (high - low).imag)
