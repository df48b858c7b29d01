"""The verdict on a whole motion.

A motion is crossing-free if, at every real time, two edges share no point but a common vertex. Touching,
overlapping and an edge of length zero all count as crossings. Only edges of one joint may touch, and only
edges that are present count.
"""

import math
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Coordinates, Indices
from ..work import Progress, Work, finish, portion
from .inputs import checked_edges, checked_joints, checked_keyframes, checked_present, fingerprint
from .inspection import Contact, Inspection
from .shortcuts import only_rises, only_scales
from .verdict import Certificate, Crossing

TASK = "Certifying"
STARTING = Progress(0.0, TASK)


class _Motion(NamedTuple):
    edges: Indices
    keyframes: Coordinates
    joints: Indices | None
    present: Indices | None
    allow_crossings: bool


def certify(
    edges: Any, keyframes: Any, *, allow_crossings: bool = False, joints: Any = None, present: Any = None
) -> Certificate:
    """Prove that no two edges ever touch, or find the first two that do. The verdict is exact.

    `edges` are index pairs, of any graph. `keyframes` has the shape (steps + 1, vertices, 3), and holds
    floats or integers of any size. With `allow_crossings`, the very first and last instants may touch.
    `joints` gives each edge the vertex whose joint it belongs to, or None or -1. `present` gives each edge
    its first and last step.

    >>> bar = [(-1, 0, 0), (1, 0, 0)]
    >>> above, below = [*bar, (0, -1, 1), (0, 1, 1)], [*bar, (0, -1, -1), (0, 1, -1)]
    >>> certify([(0, 1), (2, 3)], [above, below]).crossing
    Crossing(step=0, time=0.5, edges=((0, 1), (2, 3)))
    """
    return finish(
        certifying(edges, keyframes, allow_crossings=allow_crossings, joints=joints, present=present)
    )


def certifying(
    edges: Any, keyframes: Any, *, allow_crossings: bool = False, joints: Any = None, present: Any = None
) -> Work[Certificate]:
    """`certify`, in slices."""
    motion = _checked(edges, keyframes, joints, present, allow_crossings)
    judged = fingerprint(*motion)
    certificate = yield from _judging_runs(motion, measure=True)
    certificate.fingerprint = judged
    return certificate


def finding_crossing(
    edges: Any, keyframes: Any, *, allow_crossings: bool = False, joints: Any = None, present: Any = None
) -> Work[Crossing | None]:
    """The verdict alone, which is quicker without the clearance."""
    motion = _checked(edges, keyframes, joints, present, allow_crossings)
    return (yield from _judging_runs(motion, measure=False)).crossing


def _checked(edges: Any, keyframes: Any, joints: Any, present: Any, allow_crossings: bool) -> _Motion:
    keyframes = checked_keyframes(keyframes)
    edges = checked_edges(edges, keyframes.shape[1])
    joints = checked_joints(joints, len(edges), keyframes.shape[1])
    present = checked_present(present, len(edges), len(keyframes) - 1)
    return _Motion(edges, keyframes, joints, present, allow_crossings)


def _judging_runs(motion: _Motion, *, measure: bool) -> Work[Certificate]:
    """Judge each run of steps in which no edge comes or goes as a motion of its own."""
    edges, keyframes, joints, present, allow_crossings = motion
    if present is None:
        inspection = Inspection(edges, keyframes, measure=measure, joints=joints)
        return (yield from _judging(inspection, allow_crossings, allow_crossings))
    steps = len(keyframes) - 1
    clearance, crossed_start, crossed_end = math.inf, False, False
    for first, last in pairwise(np.union1d([0, steps], present + np.array([0, 1])).tolist()):
        there = (present[:, 0] <= first) & (first <= present[:, 1])
        inspection = Inspection(
            edges[there],
            keyframes[first : last + 1],
            measure=measure and clearance > 0,
            joints=None if joints is None else joints[there],
        )
        work = _judging(inspection, allow_crossings and first == 0, allow_crossings and last == steps)
        run = yield from portion(work, first / steps, last / steps)
        clearance = min(clearance, run.clearance)
        crossed_start, crossed_end = crossed_start or run.crossed_ends[0], run.crossed_ends[1]
        if run.crossing:
            crossing = run.crossing._replace(step=first + run.crossing.step)
            return Certificate(crossing, 0.0, (crossed_start, crossed_end))
    return Certificate(None, clearance, (crossed_start, crossed_end))


def _judging(inspection: Inspection, start_may_touch: bool, end_may_touch: bool) -> Work[Certificate]:
    if not len(inspection.edges):
        return Certificate(None, math.inf)
    keyframes = inspection.frames.keyframes
    last = len(keyframes) - 1
    at_start = yield from _any_contact(inspection, 0)
    if at_start and not start_may_touch:
        return Certificate(Crossing(0, *at_start), 0.0)
    at_end = (yield from _any_contact(inspection, last)) if last else at_start
    crossed_ends = (bool(at_start), bool(at_end) and end_may_touch)

    for step in range(last):
        progress = Progress((step + 1) / (last + 1), TASK)
        is_first, is_last = step == 0, step == last - 1
        if is_first and not at_start and only_rises(keyframes[0], keyframes[1]):
            continue
        if is_last and not at_end and only_rises(keyframes[last], keyframes[step]):
            continue
        skip_start, skip_end = is_first and crossed_ends[0], is_last and crossed_ends[1]
        if not skip_start and (keyframes[step] == keyframes[step + 1]).all():
            continue
        if not skip_start and only_scales(inspection.frames, step):
            # Nothing can touch, but the far keyframe may hold the least distance.
            if inspection.clearance and not is_last:
                yield from _any_contact(inspection, step + 1, progress)
            yield progress
            continue
        earliest = None
        for contact in inspection.contacts_in_step(step, skip_start=skip_start, skip_end=skip_end):
            earliest = contact or earliest
            if earliest and earliest[0] == 0:
                break
            yield progress
        if earliest:
            return Certificate(Crossing(step, *earliest), 0.0, crossed_ends)
    return Certificate(None, inspection.least_distance(), crossed_ends)


def _any_contact(inspection: Inspection, index: int, progress: Progress = STARTING) -> Work[Contact | None]:
    for contact in inspection.contacts_in_keyframe(index):
        if contact:
            return contact
        yield progress
    return None
