"""Which whole frame each keyframe falls on, what it is called, and how the step after it is eased."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats, Indices
from ...core.errors import InputError
from ...core.morph import Step
from ..settings import Timing

LAST_POSSIBLE_FRAME = 1_048_574

LINEAR = ("LINEAR", "AUTO")
SPEED_UP, SLOW_DOWN, BOTH = ("SINE", "EASE_IN"), ("SINE", "EASE_OUT"), ("SINE", "EASE_IN_OUT")


class Key(NamedTuple):
    """One keyframe of one leg, in time."""

    frame: int
    name: str
    leg: int
    position: int
    # Blender's interpolation and easing, from here to the next key.
    easing: tuple[str, str] = LINEAR


class Schedule(NamedTuple):
    """All keys in order, and the frames to play."""

    keys: list[Key]
    first_frame: int
    last_frame: int
    notes: tuple[str, ...]


def schedule(legs: Sequence[Sequence[Step]], timing: Timing) -> Schedule:
    """Give every step a frame at least, and the rest of the time by its share."""
    keys: list[Key] = []
    frame = timing.start + timing.hold
    for leg, steps in enumerate(legs):
        length = max(timing.length, len(steps))
        easings = _easings(len(steps), timing.easing)
        # A step that starts or ends at rest needs this much longer to meet its neighbor's speed.
        slowness = [np.pi / 2 if easing in (SPEED_UP, SLOW_DOWN) else 1.0 for easing in easings]
        durations = _durations(np.array([step.share for step in steps]) * slowness, length)
        end = frame + length
        for position, (step, duration) in enumerate(zip(steps, durations.tolist(), strict=True)):
            keys.append(Key(frame, step.name, leg, position, easings[position]))
            frame += duration
        is_last = leg == len(legs) - 1
        if is_last or timing.hold or (not steps and length):
            keys.append(Key(frame, "Target" if is_last else "Hold", leg, len(steps)))
        frame = end + timing.hold
    if frame > LAST_POSSIBLE_FRAME:
        raise InputError(
            f"The morph would end at frame {frame:,}, and Blender stops at {LAST_POSSIBLE_FRAME:,}. "
            "Make it shorter, or start earlier."
        )
    added = sum(max(len(steps) - timing.length, 0) for steps in legs)
    note = f"Lengthened by {added:,} frame{'s' * (added > 1)}, so that each step has one of its own."
    return Schedule(keys, timing.start, frame, (note,) if added else ())


def _easings(count: int, easing: str) -> list[tuple[str, str]]:
    if easing == "linear":
        return [LINEAR] * count
    if easing == "steps" or count < 2:
        return [BOTH] * count
    return [SPEED_UP, *[LINEAR] * (count - 2), SLOW_DOWN]


def _durations(shares: Floats, length: int) -> Indices:
    """Whole numbers of at least 1 that add up to `length`, as near to the shares' proportions as they can."""
    if not len(shares):
        return np.zeros(0, dtype=np.intp)
    wanted = shares / shares.sum() * length if shares.sum() > 0 else np.full(len(shares), length)
    beyond_one = np.cumsum(np.maximum(wanted - 1, 0))
    extra = np.rint(beyond_one / (beyond_one[-1] or 1) * (length - len(shares))).astype(np.intp)
    return 1 + np.diff(extra, prepend=0)
