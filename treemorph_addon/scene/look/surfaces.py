"""A clip's colors and radii, as the attributes of its mesh and as the tracks that Branches reads."""

import numpy as np
from bpy.types import Mesh

from ....core.arrays import Floats, Indices
from ....core.film.film import Clip
from ....core.film.footage import Footage
from ....core.film.tracks import Track
from ....core.morph import NO_JOINT
from ..blender.meshes import edges_of
from .attributes import BRANCH_RADIUS, COLOR, NODE_RADIUS, offer
from .table import Column, constant, side_by_side

# As a part of the picture's shorter side: a line this thin is flat, as in print.
FLAT_WIDTH = 1 / 300
# Siblings share a bar. Their tubes lie inside each other, thinner by up to this part, so that one shows.
NESTING = 0.06


def offer_surfaces(mesh: Mesh, clip: Clip) -> None:
    """Write the first drawing's look on the vertices, for the user to read and to change."""
    for name, values in zip((COLOR, NODE_RADIUS, BRANCH_RADIUS), _given(clip), strict=True):
        offer(mesh, name, values)
    count = len(mesh.vertices)
    depths, is_leaf = np.zeros(count), np.zeros(count, dtype=bool)
    for end in clip.footage.ends[::-1]:
        depths[end.points], is_leaf[end.points] = end.drawing.depths, end.drawing.sizes == 1
    offer(mesh, "depth", depths[_point_owners(clip.footage)])
    offer(mesh, "leaf", is_leaf)
    offer(mesh, "index", np.arange(count))


def surface_tracks(mesh: Mesh, clip: Clip, side: float) -> dict[Column, Track]:
    """`side` is how much of the drawing's plane the picture's shorter side shows."""
    footage, surfaces = clip.footage, clip.surfaces
    branches = side_by_side(_rgb(surfaces.branch_colors), surfaces.branch_radii)
    colors, node_radii, branch_radii = _given(clip)
    points, heads = np.arange(len(colors)), edges_of(mesh)[:, 1]
    tracks = {
        Column.NODES: side_by_side(_rgb(surfaces.node_colors), surfaces.node_radii),
        Column.CAPS: branches._replace(values=np.array([_caps(footage, row) for row in branches.values])),
        Column.BRANCHES: branches,
        Column.GIVEN: constant(colors[:, :3], node_radii),
        Column.GIVEN_RADII: constant(branch_radii),
        Column.POINT_OWNERS: constant(
            _point_owners(footage) - points, np.full(len(points), FLAT_WIDTH * side)
        ),
        Column.SEGMENT_OWNERS: constant(_owners(footage) - heads, _nesting(footage)),
    }
    # Without this track, the nodes skip the work of growth.
    if footage.legs[0].present is not None:
        tracks[Column.NODE_LIFETIMES] = constant(clip.growth.nodes.spans)
    return tracks


def changing_spans(clip: Clip) -> Floats:
    """The spans of progress in which something grows or shrinks, widened to eighths of a step: (spans, 2)."""
    starts, ends = 8 * np.concatenate([clip.growth.branches.spans, clip.growth.nodes.spans]).reshape(-1, 2).T
    return np.unique(np.column_stack([np.floor(starts), np.ceil(ends)]) / 8, axis=0)


def _rgb(colors: Track) -> Track:
    return colors._replace(values=colors.values[..., :3])


def _given(clip: Clip) -> tuple[Floats, Floats, Floats]:
    surfaces = clip.surfaces
    node_radii, radii = surfaces.node_radii.values[0], surfaces.branch_radii.values[0]
    branch_radii = np.full(len(node_radii), radii.max() if len(radii) else node_radii[0] / 2)
    branch_radii[_owners(clip.footage)] = radii
    return surfaces.node_colors.values[0], node_radii, branch_radii


def _caps(footage: Footage, branches: Floats) -> Floats:
    """For each point, the row of its widest segment. Of equals, one that ends there wins."""
    caps = np.zeros((footage.keyframes.shape[1], 4))
    rows = np.tile(branches, (2, 1))
    order = np.argsort(rows[:, 3], kind="stable")
    caps[footage.segments.T.ravel()[order]] = rows[order]
    return caps


def _owners(footage: Footage) -> Indices:
    """For each segment, the point of the child whose edge it is part of, in the source if it is there."""
    leg = footage.legs[0]
    owners = footage.segments[:, 1].copy()
    for end, trace in ((leg.target, leg.target_trace), (leg.source, leg.source_trace)):
        owners = np.where(trace.owners >= 0, end.points[trace.owners], owners)
    return owners


def _point_owners(footage: Footage) -> Indices:
    """A vertex is its own, and a bend is that of its edge."""
    owners = np.arange(footage.keyframes.shape[1])
    owners[footage.segments] = _owners(footage)[:, None]
    for end in footage.ends:
        owners[end.points] = end.points
    return owners


def _nesting(footage: Footage) -> Floats:
    """How much thinner each segment is. In a joint, the edge that reaches farthest is outermost."""
    joints, thinner = footage.legs[0].joints, np.zeros(len(footage.segments))
    if joints is None:
        return thinner
    shared = np.flatnonzero(joints != NO_JOINT)
    paths, path_of = np.unique(
        np.column_stack([joints, _owners(footage)])[shared], axis=0, return_inverse=True
    )
    tails, heads = (footage.drawings[:, footage.segments[shared, side]] for side in (0, 1))
    lengths = np.bincount(path_of.ravel(), np.linalg.norm(heads - tails, axis=2).sum(axis=0))
    order = np.lexsort((-lengths, paths[:, 0]))
    _, firsts, counts = np.unique(paths[order, 0], return_index=True, return_counts=True)
    parts = (np.arange(len(paths)) - firsts.repeat(counts)) / counts.repeat(counts)
    thinner[shared] = NESTING * parts[np.argsort(order)][path_of.ravel()]
    return thinner
