"""Which whole frame each keyframe falls on, what it is called, and how the step after it is eased."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from ..errors import InputError
from ..morph import Step
from .settings import Timing

LAST_POSSIBLE_FRAME = 1_048_574

# The easings of one step. All but the first follow a sine.
LINEAR, SPEED_UP, SLOW_DOWN, BOTH = "linear", "in", "out", "both"

# With no length given, the tree moves for this many seconds, and longer if it has many steps.
USUAL_MOVE, LONGEST_MOVE, STEPS_A_SECOND = 4, 24, 8
# With no hold given, each end rests for this part of the whole, and this many seconds at most.
HELD_PART, LONGEST_HOLD = 1 / 6, 1.0


class Key(NamedTuple):
    """One keyframe of one leg, in time."""

    frame: int
    name: str
    leg: int
    position: int
    # From here to the next key.
    easing: str = LINEAR


class Schedule(NamedTuple):
    """All keys in order, and the frames to play."""

    keys: list[Key]
    first_frame: int
    last_frame: int
    notes: tuple[str, ...]


def default_move(steps: int) -> int:
    """The seconds in which a morph can be followed, as far as a render of bearable length allows."""
    return min(max(round(steps / STEPS_A_SECOND), USUAL_MOVE), LONGEST_MOVE)


def default_seconds(steps: int, hold: float | None) -> float:
    """The whole length, where the user gave none."""
    return default_move(steps) + 2 * (LONGEST_HOLD if hold is None else hold)


def in_frames(steps: int, seconds: float, hold: float | None, fps: float) -> Timing:
    """A timing of exactly `seconds` × `fps` frames. A default hold gives way if the steps need its frames."""
    moves = max(round(seconds * fps), 1) - 1
    held = round(fps * (min(seconds * HELD_PART, LONGEST_HOLD) if hold is None else hold))
    needed = steps if hold is None and steps <= moves else 1
    held = min(held, max(moves - needed, 0) // 2)
    return Timing(length=moves - 2 * held, hold=held)


def eased(part: float, easing: str) -> float:
    """How much of a step's way is done after `part` of its time."""
    if easing == SPEED_UP:
        return 1 - math.cos(part * math.pi / 2)
    if easing == SLOW_DOWN:
        return math.sin(part * math.pi / 2)
    return (1 - math.cos(part * math.pi)) / 2 if easing == BOTH else part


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


def _easings(count: int, easing: str) -> list[str]:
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
