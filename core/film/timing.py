"""Which frame each keyframe falls on, what it is called, and how the step after it is eased."""

import math
from collections.abc import Collection, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from ..errors import InputError
from ..morph import Morph, Step
from .settings import Timing

LAST_POSSIBLE_FRAME = 1_048_574

# The easings of one step. All but the first follow a sine.
LINEAR, SPEED_UP, SLOW_DOWN, BOTH = "linear", "in", "out", "both"

# With no length given, the tree moves for this many seconds, and longer if it has many steps.
USUAL_MOVE, LONGEST_MOVE, STEPS_A_SECOND = 4, 24, 8
# With no hold given, each drawing rests this many seconds, and less in proportion if the film is short.
LONGEST_HOLD = 1.0
# A series of more legs than this goes faster, down to this part of the usual time for each.
FULL_PACE_LEGS, QUICKEST_PACE = 8, 0.3
SMOOTH = "smooth"


class Key(NamedTuple):
    """One keyframe of one leg, in time."""

    # A whole number, but for a key without a name under `Timing.subframes`.
    frame: float
    # That of the phase that begins here, if one does.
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
    # The frames beyond those asked for.
    added: int


def phase_count(leg: Morph) -> int:
    """The steps that a viewer can tell apart. Smoothing cuts each into many of one name."""
    return len(list(groupby(step.name for step in leg.steps))) if leg.algorithm == SMOOTH else len(leg.steps)


def default_move(phases: int) -> int:
    """The seconds in which a leg can be followed, as far as a render of bearable length allows."""
    return min(max(round(phases / STEPS_A_SECOND), USUAL_MOVE), LONGEST_MOVE)


def default_seconds(phases: int, hold: float | None, legs: int = 1) -> float:
    """The whole length, where the user gave none. In a long series each leg goes faster."""
    pace = min(max(FULL_PACE_LEGS / legs, QUICKEST_PACE), 1.0)
    return legs * pace * default_move(phases) + (legs + 1) * (pace * LONGEST_HOLD if hold is None else hold)


def in_frames(steps: int, seconds: float, hold: float | None, fps: float, legs: int = 1) -> Timing:
    """A timing of exactly `seconds` × `fps` frames. A default hold gives way if the steps need its frames."""
    moves = max(round(seconds * fps), 1) - 1
    usual = min(seconds / (legs * USUAL_MOVE / LONGEST_HOLD + legs + 1), LONGEST_HOLD)
    held = round(fps * (usual if hold is None else hold))
    needed = legs * (steps if hold is None and legs * steps <= moves else 1)
    held = min(held, max(moves - needed, 0) // (legs + 1))
    length, extra = divmod(moves - (legs + 1) * held, legs)
    return Timing(length=length, hold=held, extra=extra)


def eased(part: float, easing: str) -> float:
    """How much of a step's way is done after `part` of its time."""
    if easing == SPEED_UP:
        return 1 - math.cos(part * math.pi / 2)
    if easing == SLOW_DOWN:
        return math.sin(part * math.pi / 2)
    return (1 - math.cos(part * math.pi)) / 2 if easing == BOTH else part


def schedule(legs: Sequence[Sequence[Step]], timing: Timing, smooth: Collection[int] = ()) -> Schedule:
    """Give every step a frame at least, and the rest of the time by its share.

    The legs whose numbers are in `smooth` are eased in their keyframes already.
    """
    keys: list[Key] = []
    frame, added = timing.start + timing.hold, 0
    for leg, steps in enumerate(legs):
        easings = _easings(len(steps), "linear" if leg in smooth else timing.easing)
        # A step that starts or ends at rest needs this much longer to meet its neighbor's speed.
        slowness = [np.pi / 2 if easing in (SPEED_UP, SLOW_DOWN) else 1.0 for easing in easings]
        shares = np.array([step.share for step in steps]) * slowness
        names = [
            "" if leg in smooth and at and steps[at - 1].name == step.name else step.name
            for at, step in enumerate(steps)
        ]
        whole = [at for at, name in enumerate(names) if name or not at or not timing.subframes]
        length = max(timing.length, len(whole))
        starts = _starts(shares, whole, length)
        keys += [Key(frame + starts[at], names[at], leg, at, easings[at]) for at in range(len(steps))]
        end, added = frame + length, added + length - timing.length
        frame = end if steps else frame
        is_last = leg == len(legs) - 1
        if is_last or timing.hold or (not steps and length):
            keys.append(Key(frame, "Target" if is_last else "Hold", leg, len(steps)))
        frame = end + timing.hold
    frame += timing.extra
    if frame > LAST_POSSIBLE_FRAME:
        raise InputError(
            f"The morph would end at frame {frame:,}, and Blender stops at {LAST_POSSIBLE_FRAME:,}. "
            "Make it shorter, or start earlier."
        )
    return Schedule(keys, timing.start, frame, added)


def _easings(count: int, easing: str) -> list[str]:
    if easing == "linear":
        return [LINEAR] * count
    if easing == "steps" or count < 2:
        return [BOTH] * count
    return [SPEED_UP, *[LINEAR] * (count - 2), SLOW_DOWN]


def _starts(shares: Floats, whole: list[int], length: int) -> list[float]:
    """When each step begins. Those numbered in `whole` begin on frames, and the rest by their shares."""
    if not whole:
        return []
    bounds = [0, *np.cumsum(_durations(np.add.reduceat(shares, whole), length)).tolist()]
    # A step with no share still needs a moment of its own.
    done = np.cumsum([0, *np.maximum(shares, (shares.sum() or 1) * 1e-3)])
    starts = np.interp(done[:-1], done[[*whole, len(shares)]], bounds).round(3).tolist()
    return [int(start) if start.is_integer() else start for start in starts]


def _durations(shares: Floats, length: int) -> Indices:
    """Whole numbers of at least 1 that add up to `length`, as near to the shares' proportions as they can."""
    wanted = shares / shares.sum() * length if shares.sum() > 0 else np.full(len(shares), length)
    beyond_one = np.cumsum(np.maximum(wanted - 1, 0))
    extra = np.rint(beyond_one / (beyond_one[-1] or 1) * (length - len(shares))).astype(np.intp)
    return 1 + np.diff(extra, prepend=0)
