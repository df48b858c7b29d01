"""Drawings with bends as straight drawings of a finer tree, in which each bend is a vertex."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays import Indices, places_within
from ..certify import NO_JOINT, finding_touching_edges
from ..certify.verdict import Edge
from ..drawing import Bends, Drawing
from ..work import Progress, Work, finish, portion
from .alignment import aligned
from .joints import finding_joints
from .polylines import Polyline, as_array

EDGES_A_SLICE = 256
# The planner needs no help with a joint of up to this many edges.
WIDE_JOINT = 8
TASK = "Matching the bends"


class Subdivision(NamedTuple):
    """Two straight drawings of one finer tree. Its first vertices are those of the tree itself."""

    source: Drawing
    target: Drawing
    # For each segment, the vertex whose joint it is in, or `NO_JOINT`. None if there is no joint.
    joints: Indices | None
    # How many of the finer tree's vertices stand for bends.
    bends: int = 0


def subdividing(source: Drawing, target: Drawing) -> Work[Subdivision]:
    """The common subdivision of two drawings with the same vertices. Straight ones come back as they are."""
    if not source.is_bent and not target.is_bent:
        return Subdivision(source, target, None)
    target = target.redrawn(source)
    firsts = yield from portion(finding_joints(source), 0.0, 0.3, TASK)
    seconds = yield from portion(finding_joints(target), 0.3, 0.6, TASK)
    for edge, pair in enumerate(zip(firsts, seconds, strict=True)):
        if edge % EDGES_A_SLICE == 0:
            yield Progress(0.6 + 0.4 * edge / len(firsts), TASK)
        firsts[edge], seconds[edge] = aligned(*pair)
    _add_mast_points(source, firsts, seconds)
    first, second = _with_polylines(source, firsts), _with_polylines(target, seconds)
    fine = Drawing(
        ids=(*source.ids, *_bend_ids(first)),
        labels=(*source.labels, *[""] * len(first.bends.points)),
        anonymous=source.anonymous | frozenset(range(len(source), len(first.points))),
        edges=first.segments,
        root=source.root,
        positions=first.points,
        style=source.style,
    )
    return Subdivision(
        fine,
        replace(fine, positions=second.points, style=target.style),
        _joints(first, firsts),
        len(fine) - len(source),
    )


def touching_edges_of(drawing: Drawing, limit: int | None = 1) -> list[tuple[Edge, Edge]]:
    """Pairs of a drawing's edges that touch outside a joint: the first `limit` found, or all."""
    return finish(finding_touching_edges_of(drawing, limit))


def finding_touching_edges_of(drawing: Drawing, limit: int | None = 1) -> Work[list[tuple[Edge, Edge]]]:
    """`touching_edges_of`, in slices. An edge that touches itself is given twice."""
    if not drawing.is_bent:
        return (yield from finding_touching_edges(drawing.edges, drawing.positions, limit))
    polylines = yield from finding_joints(drawing)
    fine = _with_polylines(drawing, polylines)
    found = yield from finding_touching_edges(
        fine.segments, fine.points, limit, joints=_joints(fine, polylines)
    )
    # Each point but the root is the far end of one segment.
    edge_to = dict(
        zip(
            fine.segments[:, 1].tolist(),
            fine.edges.repeat(fine.bends.counts + 1, axis=0).tolist(),
            strict=True,
        )
    )
    return sorted({(tuple(edge_to[one[1]]), tuple(edge_to[other[1]])) for one, other in found})


def _add_mast_points(source: Drawing, firsts: list[Polyline], seconds: list[Polyline]) -> None:
    """Halve the first segment of each edge in a wide joint.

    In a lift the planner can then draw that point in over the parent, with no change to the view from above.
    """
    parents = source.edges[:, 0]
    in_joint = np.array([line.leading > 0 for line in firsts])
    is_wide = np.bincount(parents, in_joint)[parents] > WIDE_JOINT
    for edge in np.flatnonzero(in_joint & is_wide).tolist():
        for lines in (firsts, seconds):
            (parent, bend, *rest), leading, trailing = lines[edge]
            lines[edge] = Polyline([parent, (parent + bend) / 2, bend, *rest], leading + 1, trailing)


def _with_polylines(drawing: Drawing, polylines: list[Polyline]) -> Drawing:
    inner = as_array([point for line in polylines for point in line.points[1:-1]])
    return replace(drawing, bends=Bends(inner, [len(line.points) - 2 for line in polylines]))


def _joints(drawing: Drawing, polylines: list[Polyline]) -> Indices | None:
    counts = drawing.bends.counts + 1
    leading, trailing = np.array([line[1:] for line in polylines]).repeat(counts, axis=0).T
    parents, children = drawing.edges.repeat(counts, axis=0).T
    within = places_within(counts)
    joints = np.where(within >= counts.repeat(counts) - trailing, children, NO_JOINT)
    joints = np.where(within < leading, parents, joints)
    return joints if (joints != NO_JOINT).any() else None


def _bend_ids(drawing: Drawing) -> list[str]:
    """Ids such as "cat~2", for the second bend on the way to "cat", that no vertex has."""
    # A longer run of the sign than any id holds.
    sign = "~"
    while any(sign in name for name in drawing.ids):
        sign += sign
    return [
        f"{drawing.ids[child]}{sign}{number}"
        for child, count in zip(drawing.edges[:, 1].tolist(), drawing.bends.counts.tolist(), strict=True)
        for number in range(1, count + 1)
    ]
