"""The verdict on a whole motion.

A motion is crossing-free if, at every real time, two edges share no point but a common vertex. Touching,
overlapping and an edge of length zero all count as crossings.
"""

import math
from typing import Any

from ..work import Progress, Work, finish
from .inspection import Contact, Inspection
from .shortcuts import only_rises, only_scales
from .verdict import Certificate, Crossing

TASK = "Certifying"
STARTING = Progress(0.0, TASK)


def certify(edges: Any, keyframes: Any, *, allow_crossings: bool = False) -> Certificate:
    """Prove that no two edges ever touch, or find the first two that do. The verdict is exact.

    `edges` are index pairs, of any graph. `keyframes` has the shape (steps + 1, vertices, 3), and holds
    floats or integers of any size. With `allow_crossings`, the very first and last instants may touch.

    >>> bar = [(-1, 0, 0), (1, 0, 0)]
    >>> above, below = [*bar, (0, -1, 1), (0, 1, 1)], [*bar, (0, -1, -1), (0, 1, -1)]
    >>> certify([(0, 1), (2, 3)], [above, below]).crossing
    Crossing(step=0, time=0.5, edges=((0, 1), (2, 3)))
    """
    return finish(certifying(edges, keyframes, allow_crossings=allow_crossings))


def certifying(edges: Any, keyframes: Any, *, allow_crossings: bool = False) -> Work[Certificate]:
    """`certify`, in slices."""
    return _judging(Inspection(edges, keyframes, measure=True), allow_crossings)


def finding_crossing(edges: Any, keyframes: Any, *, allow_crossings: bool = False) -> Work[Crossing | None]:
    """The verdict alone, which is quicker without the clearance."""
    return (yield from _judging(Inspection(edges, keyframes, measure=False), allow_crossings)).crossing


def _judging(inspection: Inspection, allow_crossings: bool) -> Work[Certificate]:
    if not len(inspection.edges):
        return Certificate(None, math.inf)
    keyframes = inspection.frames.keyframes
    last = len(keyframes) - 1
    at_start = yield from _any_contact(inspection, 0)
    if at_start and not allow_crossings:
        return Certificate(Crossing(0, *at_start), 0.0)
    at_end = (yield from _any_contact(inspection, last)) if last else at_start
    crossed_ends = (bool(at_start), bool(at_end) and allow_crossings)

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
