"""The certifier's arguments: checked, in one form, and with a fingerprint that ties a verdict to them."""

import hashlib
import marshal
from collections import defaultdict
from typing import Any

import numpy as np

from ..arrays import Coordinates, Indices, exact_array, finite
from ..errors import InputError

NO_JOINT = -1


def checked_keyframes(keyframes: Any) -> Coordinates:
    """Finite coordinates of the shape (keyframes, vertices, 3). Flat ones get z = 0."""
    points = exact_array(keyframes)
    if points.ndim != 3 or points.shape[2] not in (2, 3) or not len(points):
        raise InputError("Keyframes must have the shape (steps + 1, vertices, 3), or 2 for flat ones.")
    for index, keyframe in enumerate(points):
        faulty = np.flatnonzero(~finite(keyframe).all(axis=1)).tolist()
        if faulty:
            raise InputError(f"Vertex {faulty[0]} is not finite in keyframe {index}.", vertices=faulty)
    if points.shape[2] == 2:
        return np.concatenate([points, np.zeros_like(points[:, :, :1])], axis=2)
    return points


def checked_edges(edges: Any, vertex_count: int) -> Indices:
    """Vertex indices of the shape (edges, 2)."""
    complaint = f"Edges must be pairs of vertex indices from 0 to {vertex_count - 1}."
    return _integers(edges, (2,), 0, vertex_count - 1, complaint)


def checked_joints(joints: Any, edge_count: int, vertex_count: int) -> Indices | None:
    """For each edge its joint's vertex or `NO_JOINT`, which may be given as None. None if no edge has one."""
    if joints is None:
        return None
    complaint = (
        f"Joints must have an entry for each of the {edge_count} edges: "
        f"a vertex index from 0 to {vertex_count - 1}, or none."
    )
    if isinstance(joints, list | tuple) or (isinstance(joints, np.ndarray) and joints.dtype == object):
        joints = [NO_JOINT if joint is None else joint for joint in joints]
    vertices = _integers(joints, (), NO_JOINT, vertex_count - 1, complaint)
    if len(vertices) != edge_count:
        raise InputError(complaint)
    return vertices if (vertices != NO_JOINT).any() else None


def checked_present(present: Any, edge_count: int, step_count: int) -> Indices | None:
    """Each edge's first and last step, of the shape (edges, 2). None if every edge is there throughout."""
    if present is None:
        return None
    last = max(step_count - 1, 0)
    complaint = (
        f"Present must have an entry for each of the {edge_count} edges: "
        f"its first and its last step, in that order, from 0 to {last}."
    )
    steps = _integers(present, (2,), 0, last, complaint)
    if len(steps) != edge_count or (steps[:, 0] > steps[:, 1]).any():
        raise InputError(complaint)
    return steps if (steps != (0, last)).any() else None


def require_paths(edges: Indices, joints: Indices) -> None:
    """Refuse a joint unless it is paths that start at its vertex, with no other edge along the way."""
    degrees = np.bincount(edges.ravel()).tolist()
    ends = edges.tolist()
    strays = {edge: int(joints[edge]) for edge in np.flatnonzero(joints != NO_JOINT).tolist()}
    edges_at = defaultdict(list)
    for edge, joint in strays.items():
        for vertex in ends[edge]:
            edges_at[joint, vertex].append(edge)
    for joint in set(strays.values()):
        for first in edges_at[joint, joint]:
            path, vertex = [first], sum(ends[first]) - joint
            while vertex != joint and degrees[vertex] == len(edges_at[joint, vertex]) == 2:
                path.append(sum(edges_at[joint, vertex]) - path[-1])
                vertex = sum(ends[path[-1]]) - vertex
            if len(edges_at[joint, vertex]) == 1 and vertex != joint:
                for edge in path:
                    del strays[edge]
    for edge, joint in strays.items():
        raise InputError(
            f"The joint of vertex {joint} is not made of paths that start there and run on without a fork: "
            f"see edge {ends[edge][0]} - {ends[edge][1]}. A joint excuses nothing else.",
            vertices=[joint],
            edges=[tuple(ends[edge])],
        )


def fingerprint(
    edges: Indices,
    keyframes: Coordinates,
    joints: Indices | None,
    present: Indices | None,
    allow_crossings: bool,
) -> bytes:
    """A SHA-256 digest of all that a verdict depends on, as the functions above give it."""
    digest = hashlib.sha256(b"crossed" if allow_crossings else b"clear")
    for array in (edges, joints, present, keyframes):
        digest.update(repr(None if array is None else (array.shape, array.dtype.kind)).encode())
    for array in (edges, joints, present, *keyframes):
        if array is not None:
            # Version 2 writes equal numbers alike, whether or not they are one object.
            digest.update(marshal.dumps(array.tolist(), 2) if array.dtype == object else array.tobytes())
    return digest.digest()


def _integers(values: Any, row: tuple[int, ...], least: int, most: int, complaint: str) -> Indices:
    try:
        array = np.asarray(values if isinstance(values, np.ndarray) else list(values))
    except (TypeError, ValueError) as error:
        raise InputError(complaint) from error
    if not array.size:
        return np.zeros((0, *row), dtype=np.intp)
    is_shaped = array.ndim == len(row) + 1 and array.shape[1:] == row and array.dtype.kind in "iu"
    if not is_shaped or array.min() < least or array.max() > most:
        raise InputError(complaint)
    return array.astype(np.intp)
