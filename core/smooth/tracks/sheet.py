"""Bends a drawing like a sheet, between rows and rings.

Each drawing gets a chart: a base line, which is straight or a circle, and for each vertex its place along
that line and its distance from it. The charts are blended, curvature and all, so rows stay rows.
"""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...compact.problem import Problem
from ...compact.sums import path_sums
from ...tree import Tree
from .curves import across, framed, in_plane, raised

# Leaves' edges count as parallel, or as aimed at one center, within this angle.
ALIGNED = 1e-3
# A tree surrounds its root if part of it lies this far behind, as a part of how far it reaches ahead.
BEHIND = 0.05
# A root this near the center, as a part of the mean radius, has no direction of its own.
CENTRAL = 1e-6


class Chart(NamedTuple):
    """`heading` is the angle in which the tree grows where `along` is 0. `along` runs counterclockwise."""

    curvature: float
    heading: float
    along: Floats
    outward: Floats


def sheet_track(problem: Problem) -> Floats:
    """The flat track of the bending sheet."""
    source, target = _charts(problem.tree, in_plane(problem.source), in_plane(problem.target))
    target = target._replace(
        heading=source.heading + math.remainder(target.heading - source.heading, math.tau)
    )
    curvature, heading, along, outward = (
        first + across() * (last - first)
        for first, last in zip(map(np.asarray, source), map(np.asarray, target), strict=True)
    )
    angles = curvature * along
    # The chord from the base line's middle, in a form that holds for no curvature too.
    chords = 1j * along * np.sinc(angles / math.tau) * np.exp(0.5j * angles)
    return framed(problem, (chords + outward * np.exp(1j * angles)) * np.exp(1j * heading))


def sheet_turn(problem: Problem, *, edge_by_edge: bool = False) -> Floats:
    """The bending sheet, in which whatever changes its order along the rows makes a half turn.

    In a ring, a turn is wider the farther out it is. Heights that grow outward in step keep the rings'
    distances and stretch the spokes, so they grow with the square root. Heights summed `edge_by_edge` keep
    both, at the risk of a few crossings.
    """
    tree = problem.tree
    source, target = _charts(tree, in_plane(problem.source), in_plane(problem.target))
    # A change of scale alone changes no order, and needs no height.
    first, last = (chart.along / (chart.along.std() or 1.0) for chart in (source, target))
    rises = math.sqrt(source.along.std() * target.along.std()) * (first - last) / 2
    widths = np.abs(1 + (source.curvature + target.curvature) * (source.outward + target.outward) / 4)
    if edge_by_edge:
        above = np.where(tree.parents < 0, tree.root, tree.parents)
        rises = path_sums(tree, (rises - rises[above]) * (widths + widths[above]) / 2)
    else:
        rises *= np.sqrt(widths)
    return raised(problem, sheet_track(problem), rises)


def _charts(tree: Tree, source: Floats, target: Floats) -> tuple[Chart, Chart]:
    """Both charts. Rings round the root are cut open where the other drawing's rows end."""
    first, last = _chart(tree, source, None), _chart(tree, target, None)
    if last.curvature:
        return first, _chart(tree, target, first)
    return _chart(tree, source, last), last


def _chart(tree: Tree, points: Floats, other: Chart | None) -> Chart:
    center, heading = _center_or_heading(tree, points)
    if center is None:
        local = (points - points.mean()) * np.exp(-1j * heading)
        return Chart(0.0, heading, local.imag, local.real)
    rays = points - center
    radius = float(np.abs(rays).mean())
    changes = np.angle(rays * rays[tree.parents].conj())
    changes[tree.root] = np.angle(rays[tree.root])
    is_central = abs(rays[tree.root]) < CENTRAL * radius
    tops = np.array(tree.children[tree.root])
    if is_central:
        first = tops[0 if other is None else other.along[tops].argmin()]
        turns = np.angle(rays[tops] * rays[first].conj()) % math.tau
        changes[tops], changes[tree.root] = np.where(tops == first, 0.0, turns), np.angle(rays[first])
    angles = path_sums(tree, changes)
    if is_central:
        angles[tree.root] = angles[tops].mean()
    return Chart(1 / radius, float(angles.mean()), radius * (angles - angles.mean()), np.abs(rays) - radius)


def _center_or_heading(tree: Tree, points: Floats) -> tuple[complex | None, float]:
    """The center of a drawing in rings, or else None and the angle in which one in rows grows."""
    leaves = np.flatnonzero(tree.sizes == 1)
    ways = points[leaves] - points[tree.parents[leaves]]
    ways /= np.abs(ways)
    if len(leaves) > 2 and np.abs(ways - ways[0]).max() > ALIGNED:
        # The point nearest to the lines of all leaves' edges.
        normals = np.column_stack([-ways.imag, ways.real])
        offsets = (points[leaves] * ways.conj()).imag
        center = complex(*np.linalg.lstsq(normals, offsets, rcond=None)[0])
        is_aimed = np.abs(np.angle((points[leaves] - center) * ways.conj())).max() < ALIGNED
        if is_aimed and abs(center - points[tree.root]) > ALIGNED * np.abs(points - center).max():
            return center, 0.0
    offsets = points - points[tree.root]
    # Rows run along an axis, and the tree lies on one side of its root.
    ahead = [(offsets * 1j**-quarter).real for quarter in range(4)]
    fitting = [quarter for quarter in range(4) if ahead[quarter].min() >= -BEHIND * ahead[quarter].max()]
    if not fitting:
        return complex(points[tree.root]), 0.0
    return None, max(fitting, key=lambda quarter: (ways * 1j**-quarter).real.sum()) * math.pi / 2
