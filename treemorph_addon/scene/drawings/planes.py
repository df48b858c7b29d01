"""The plane that drawings lie in, and their coordinates within it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....core.arrays import Flags, Floats

# A vertex counts as in the plane up to this part of the drawings' size.
FLATNESS = 1e-4
# What a few float32 operations can leave of a zero, as a part of their operands.
ROUNDING = 4e-7
# The sides from which the top, front and right views look. A morph rises toward the viewer.
VIEWERS = np.array([(0.0, 0.0, 1.0), (0.0, -1.0, 0.0), (1.0, 0.0, 0.0)])


class Points(NamedTuple):
    """A mesh's coordinates, and the 4 × 4 transform that takes them into the world."""

    local: Floats
    matrix: Floats

    @property
    def world(self) -> Floats:
        return self.local @ self.matrix[:3, :3].T + self.matrix[:3, 3]


def common_plane(meshes: Sequence[Points]) -> Floats:
    """The rigid 4 × 4 transform from z = 0 to the plane that holds most of the points.

    It keeps the first mesh's own axes and origin as far as they lie in that plane.
    """
    points = np.vstack([mesh.world for mesh in meshes])
    own_axes = meshes[0].matrix[:3, :3].T
    centered = points - points.mean(axis=0)
    fitted = np.linalg.eigh(centered.T @ centered)[1][:, 0]
    candidates = [*np.cross(own_axes[[0, 2, 1]], own_axes[[1, 0, 2]]), *VIEWERS, fitted]
    normals = [normal / np.linalg.norm(normal) for normal in candidates if normal.any()]
    tolerance = _tolerance(points)
    normal = min(normals, key=lambda normal: _strays(points @ normal, tolerance).sum())
    normal = normal * np.sign(next(side for side in VIEWERS @ normal if abs(side) > 0.01))

    directions = [axis / np.linalg.norm(axis) for axis in (*own_axes, *np.eye(3)) if axis.any()]
    across = next(axis for axis in directions if abs(axis @ normal) < 0.9)
    across = across - (across @ normal) * normal
    across /= np.linalg.norm(across) * (-1 if np.linalg.det(own_axes) < 0 else 1)
    origin = meshes[0].matrix[:3, 3]
    plane = np.eye(4)
    plane[:3, :3] = np.column_stack([across, np.cross(normal, across), normal])
    plane[:3, 3] = origin + np.median((points - origin) @ normal) * normal
    return plane + 0.0


def off_plane(mesh: Points, plane: Floats) -> Flags:
    """Which of the points do not lie in the plane."""
    points = mesh.world
    return np.abs((points - plane[:3, 3]) @ plane[:3, 2]) > _tolerance(points)


def within(mesh: Points, plane: Floats) -> Floats:
    """Each point's x and y in the plane. Where the mesh's axes are the plane's, they are its own exactly."""
    to_plane = plane[:3, :2].T
    linear = to_plane @ mesh.matrix[:3, :3]
    # The object's transform is float32, so whatever lies beyond that precision is noise.
    linear[np.abs(linear) <= ROUNDING * np.abs(linear).max(axis=0)] = 0.0
    is_unit = np.abs(np.abs(linear) - 1) <= ROUNDING
    linear = np.where(is_unit, np.sign(linear), linear).astype(np.float32)
    shift = (to_plane @ (mesh.matrix[:3, 3] - plane[:3, 3])).astype(np.float32)
    return mesh.local @ linear.T + shift


def lifted(positions: Floats, plane: Floats) -> Floats:
    """The points in space that have these x and y in the plane."""
    return positions @ plane[:3, :2].T + plane[:3, 3]


def _tolerance(points: Floats) -> float:
    return float(FLATNESS * np.ptp(points, axis=0).max() + ROUNDING * np.abs(points).max())


def _strays(heights: Floats, tolerance: float) -> Flags:
    return np.abs(heights - np.median(heights)) > tolerance
