"""The phylogram, with right angles or bent round a center.

Each leaf has a row of its own, and each fork lies between its first and last child. An edge runs along its
parent's bar to the child's row, and then on from the root. Subtrees keep to their own rows and every branch
has some length, so only siblings meet, on their bar. The circular one takes rows as angles and distances as
radii.
"""

import cmath
import math
from bisect import bisect_right
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..drawing import Bends, Drawing, Style
from ..tree import Tree
from .frame import Frame
from .paths import sums_from_root

# A fork moves into the row of a child that is nearer than this, in rows, so that no elbow is a mere nick.
LEAST_JOG = 0.5
# All as parts of the distance from the root to the farthest tip. The least length of a branch is about a
# pixel.
LEAST_LENGTH = 0.002
# Where short branches follow each other it is less, so that no vertex is farther out of place than this,
MOST_ERROR = 0.01
# but no less than this over the tree's depth, so that float32 keeps the bars apart.
SMALLEST_TOTAL = 0.02

# The circle's gap, which a scale bar or a morph's opening needs.
GAP = math.radians(10)
# As parts of the radius. The root moves out within this range until siblings have `SIBLING_ROOM` between
# them.
INNER_RADII = 0.06, 0.25
# As a part of the room between two leaves at the rim.
SIBLING_ROOM = 0.3
# An arc's chords sag by no more than this part of the radius, which is under a pixel, nor by more than this
# part of the branch that leads to it. Nor do they turn by more than this angle, in radians.
SAG = 3e-4
SAG_OF_BRANCH = 0.25
WIDEST_CHORD = 0.2


class _Plan(NamedTuple):
    """Each vertex's row, and its distance from the root as a part of the greatest."""

    rows: Floats
    distances: Floats
    # The distance that one unit of branch length takes, if the tree has lengths.
    scale: float | None
    notes: tuple[str, ...]


def rectangular(tree: Tree, frame: Frame) -> Drawing:
    """Draw the leaves in even rows, and each vertex as far from the root as the branch lengths say."""
    plan = _plan(tree)
    across = plan.rows * frame.aspect / (plan.rows.max() or 1.0)
    parents, children = tree.edges.T
    is_bent = across[parents] != across[children]
    bends = Bends(np.column_stack([across[children], -plan.distances[parents]])[is_bent], is_bent)
    drawing = Drawing.of(tree, np.column_stack([across, -plan.distances]), bends, Style(scale=plan.scale))
    return replace(drawing, notes=(*tree.notes, *plan.notes))


def circular(tree: Tree) -> Drawing:
    """Draw the leaves at even angles round a center. Each bar is a polyline that all its siblings follow."""
    plan = _plan(tree)
    last_row = float(plan.rows.max())
    angle_a_row = min(math.tau / (last_row + 1), (math.tau - GAP) / (last_row or 1.0))
    angles = (plan.rows - last_row / 2) * angle_a_row - math.pi / 2
    inner = _inner_radius(tree, plan)
    radii = inner + (1 - inner) * plan.distances
    sags = np.minimum(SAG, SAG_OF_BRANCH * (radii - radii[tree.parents]))
    sags[tree.root] = SAG
    widest = np.minimum(np.sqrt(8 * sags / radii), WIDEST_CHORD).tolist()

    arcs: list[list[complex]] = [[] for _ in tree.ids]
    angle_of, radius_of = angles.tolist(), radii.tolist()
    for fork, children in enumerate(tree.children):
        for sign in (-1, 1) if len(children) > 1 else ():
            side = [child for child in children[::sign] if sign * (angle_of[child] - angle_of[fork]) > 0]
            turns = [sign * (angle_of[child] - angle_of[fork]) for child in side]
            start = cmath.rect(radius_of[fork], angle_of[fork])
            for child, arc in zip(side, _arcs(turns, widest[fork]), strict=True):
                arcs[child] = [start * (point if sign > 0 else point.conjugate()) for point in arc]
    in_order = [arcs[child] for child in tree.edges[:, 1].tolist()]
    points = np.array([point for arc in in_order for point in arc], dtype=np.complex128)
    bends = Bends(np.column_stack([points.real, points.imag]), [len(arc) for arc in in_order])
    positions = radii[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])
    drawing = Drawing.of(tree, positions, bends, Style(scale=plan.scale and plan.scale * (1 - inner)))
    return replace(drawing, notes=(*tree.notes, *plan.notes))


def _arcs(turns: list[float], widest: float) -> list[list[complex]]:
    """For each of some rising angles, the bends of the way to it along one polygon in the unit circle.

    The polygon's corners are at some of those angles, and evenly between two that are far apart. So no way
    ends just beside a corner.
    """
    corners = [0.0]
    while turns and corners[-1] < turns[-1]:
        done, reach = bisect_right(turns, corners[-1]), bisect_right(turns, corners[-1] + widest)
        if reach > done:
            corners.append(turns[reach - 1])
        else:
            start, count = corners[-1], math.ceil((turns[done] - corners[-1]) / widest)
            corners += [start + (turns[done] - start) * step / count for step in range(1, count)]
            corners.append(turns[done])
    points = [cmath.rect(1.0, corner) for corner in corners]
    arcs = []
    for turn in turns:
        passed = bisect_right(corners, turn)
        arcs.append(points[1:passed])
        if corners[passed - 1] < turn:
            low, high = corners[passed - 1 : passed + 1]
            arcs[-1].append(cmath.rect(math.cos((high - low) / 2) / math.cos(turn - (low + high) / 2), turn))
    return arcs


def _inner_radius(tree: Tree, plan: _Plan) -> float:
    """The least radius for the root at which no two siblings leave their bar too close together."""
    parents, children = tree.edges[np.argsort(tree.edges[:, 0], kind="stable")].T
    are_siblings = parents[1:] == parents[:-1]
    wanted = SIBLING_ROOM / np.diff(plan.rows[children])[are_siblings]
    distances = plan.distances[parents[1:][are_siblings]]
    near = distances < wanted
    needed = (wanted - distances)[near] / (1 - distances[near])
    return float(np.clip(needed.max(initial=0.0), *INNER_RADII))


def _plan(tree: Tree) -> _Plan:
    rows = [0.0] * len(tree)
    leaves = [vertex for vertex in tree.preorder.tolist() if not tree.children[vertex]]
    for row, leaf in enumerate(leaves):
        rows[leaf] = float(row)
    heights = [0] * len(tree)
    for vertex in tree.preorder[::-1].tolist():
        if children := tree.children[vertex]:
            middle = (rows[children[0]] + rows[children[-1]]) / 2
            near = (rows[child] for child in children if abs(rows[child] - middle) < LEAST_JOG)
            rows[vertex] = next(near, middle)
            heights[vertex] = 1 + max(heights[child] for child in children)
    lengths = np.zeros(0) if tree.lengths is None else tree.lengths
    if not (np.isfinite(lengths) & (lengths > 0)).any():
        return _Plan(np.array(rows), 1 - np.array(heights) / (heights[tree.root] or 1), None, ())
    return _Plan(np.array(rows), *_to_scale(tree, lengths))


def _to_scale(tree: Tree, lengths: Floats) -> tuple[Floats, float | None, tuple[str, ...]]:
    """Distances from the root, their scale, and notes on where they are not true."""
    known = np.isfinite(lengths)
    longest = float(lengths[known].max())
    relative = np.where(known, lengths, 0.0).clip(0.0) / longest
    relative[~known] = np.median(relative[relative > 0])
    above = np.zeros(len(tree))
    above[tree.edges[:, 1]] = relative
    true = sums_from_root(tree, above)
    total = float(true.max())
    true /= total

    least, smallest = LEAST_LENGTH, SMALLEST_TOTAL / int(tree.depths.max())
    while ((distances := _spaced(tree, true, least)) - true).max() > MOST_ERROR and least > smallest:
        least = max(least / 2, smallest)
    notes = []
    if missing := int((~known).sum()):
        notes.append(f"Branches with no length ({missing:,} of {len(lengths):,}) are drawn at the median.")
    if short := int((relative / total < least).sum()):
        notes.append(
            f"Branches shorter than {least * total * longest:.2g} ({short:,} of {len(lengths):,}) are "
            "drawn that long, to keep bars apart."
        )
    farthest = float(distances.max())
    scale = 1 / farthest / total / longest
    return distances / farthest, scale if 0 < scale < 1e300 else None, tuple(notes)


def _spaced(tree: Tree, distances: Floats, least: float) -> Floats:
    """Move each vertex out to `least` past its parent. A longer branch below takes the error up again."""
    spaced, parents = distances.tolist(), tree.parents.tolist()
    for vertex in tree.preorder[1:].tolist():
        spaced[vertex] = max(spaced[vertex], spaced[parents[vertex]] + least)
    return np.array(spaced)
