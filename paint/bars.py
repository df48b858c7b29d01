"""Draws once what siblings share. Lines painted over each other would add up to a hard, wider one."""

import numpy as np

from ..core.arrays import Flags, Floats, Indices

# Lines are one if their directions agree to this, in radians, and their places to this, in pixels.
ANGLE_STEP, PLACE_STEP = 1e-3, 0.05


def uncovered(lines: Floats, kinds: Indices) -> tuple[Floats, Flags]:
    """Shorten each line, (lines, 2, 2), to what no other of its kind covers. Tells which are left at all.

    `kinds` has a row for each line. It is a sweep along each straight line, over intervals sorted by start.
    """
    spans = (lines[:, 1] - lines[:, 0]) @ (1, 1j)
    turns = np.rint(np.angle(spans) / ANGLE_STEP).astype(np.int64)
    # In each line's own frame, it runs along the real axis.
    starts = lines[:, 0] @ (1, 1j) * np.exp(-1j * np.angle(spans))
    keys = np.column_stack([kinds, turns, np.rint(starts.imag / PLACE_STEP).astype(np.int64)])
    order = np.lexsort((-np.abs(spans), starts.real, *keys.T))
    groups = np.cumsum(np.diff(keys[order], axis=0, prepend=keys[order[:1]]).any(axis=1))
    # Each group is moved past all before it, so that one running maximum serves them all.
    begins = starts.real[order] + groups * 4 * (np.abs(lines).max(initial=0) + 1)
    lengths = np.abs(spans)[order]
    reached = np.maximum.accumulate(np.append(-np.inf, begins + lengths))[:-1]
    covered = np.empty(len(lines))
    covered[order] = np.maximum(reached - begins - PLACE_STEP, 0) / np.maximum(lengths - 2 * PLACE_STEP, 1e-9)
    shortened = lines.copy()
    shortened[:, 0] += covered.clip(0, 1)[:, None] * (lines[:, 1] - lines[:, 0])
    return shortened, covered < 1
