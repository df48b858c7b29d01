"""Gives a track its time: slow in, slow out, slower in the bends, and keyframes on whole frames."""

import math
from collections.abc import Callable
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from .tracks.curves import ANGLES, EDGE_ON, PARTS, openness_of, weights_at

# The fewest of these steps that is smooth enough is taken. Each divides the usual 96 frames.
STEP_COUNTS = (24, 32, 48)
MOST_STEPS = STEP_COUNTS[-1]
# The aim is a jolt of 0.3, and making room adds a little afterwards.
AIM = 0.25
# The part of the time spent gathering speed, and how much a bend slows. The first of each looks best.
RAMPS = (0.5, 0.35, 0.25, 0.15)
CAUTIONS = (0.0, 0.5, 5.0, 50.0)
# Edge-on, a tree goes this many times as fast. A flip of four seconds is then within 15° of upright for under
# a quarter of a second.
HURRY = 2.0
# Lengths and bends are measured at this many angles, and bends are blurred over a few of them.
FINE = np.linspace(0, np.pi, 8 * PARTS + 1)
BLUR, SLIGHT_BLUR = np.hanning(33), np.hanning(9)
LEAST_WAY = 1e-6
TINY = 1e-300

# From times, between 0 and 1, to angles.
Timing = Callable[[Floats], Floats]


class Pace(NamedTuple):
    """The angle of each keyframe on its track, the frames of each step, and the jolt that results."""

    angles: Floats
    durations: Indices
    jolt: float

    @property
    def times(self) -> Floats:
        """Each keyframe's time, from 0 to 1."""
        times: Floats = np.concatenate([[0], np.cumsum(self.durations)]) / self.durations.sum()
        return times


def key_frames(steps: int, frames: int) -> Indices:
    """The whole frame of each keyframe, for steps that are as even as they can be. There may be fewer."""
    steps = min(steps, frames)
    return (2 * frames * np.arange(steps + 1) + steps) // (2 * steps)


def pace_of(
    track: Floats, frames: int, *, hurries: bool = False, rest: float = 0.0, least_steps: int = 0
) -> Pace:
    """The plainest timing of `track` whose jolt is low enough, or else that with the least.

    One that `hurries` passes quickly where the tree is edge-on from above, which takes more steps. For the
    part `rest` of the time at each end, it waits.
    """
    parts = np.diff(track, axis=1)
    # Every keyframe is a weighted sum of the parts, so their products give all lengths.
    products = np.einsum("apn,aqn->pq", parts, parts)

    def lengths(weights: Floats) -> Floats:
        return np.sqrt(np.abs(np.einsum("kp,pq,kq->k", weights, products, weights)))

    moves = np.diff(weights_at(FINE), axis=0)
    ways = lengths(moves)
    # A part of no length has no direction.
    ways = np.maximum(ways, LEAST_WAY * ways.max()) + TINY
    turns = np.pad(lengths(np.diff(moves / ways[:, None], axis=0)), (1, 0), mode="edge")
    bends, sharp_bends = (
        ways.sum() * np.convolve(turns, blur, "same") / np.convolve(ways, blur, "same")
        for blur in (BLUR, SLIGHT_BLUR)
    )

    def paced(steps: int, timing: Timing) -> Pace:
        keys = key_frames(steps, frames)
        angles = timing(((keys / frames - rest) / (1 - 2 * rest)).clip(0, 1))
        angles[0], angles[-1] = 0.0, np.pi
        velocities = np.diff(weights_at(angles), axis=0) / np.diff(keys)[:, None]
        changes = np.diff(velocities, axis=0, prepend=0, append=0)
        return Pace(angles, np.diff(keys), float(lengths(changes).max() / (lengths(velocities).max() + TINY)))

    timings = [
        partial(_ramped, ways * np.sqrt(1 + caution * bends), ramp)
        for caution, ramp in product(CAUTIONS, RAMPS)
    ]
    timings.append(partial(_briskest, ways / ways.sum(), sharp_bends))
    tries = [(steps, timing) for steps in STEP_COUNTS if steps >= least_steps for timing in timings]
    if hurries and (openness := openness_of(track)).min() < EDGE_ON:
        slowness = np.interp((FINE[:-1] + FINE[1:]) / 2, ANGLES, openness + (1 - openness) / HURRY)
        tries[:0] = [(MOST_STEPS, partial(_ramped, ways * slowness, ramp)) for ramp in RAMPS[:-1]]
    paces = []
    for settings in tries:
        paces.append(paced(*settings))
        if paces[-1].jolt <= AIM:
            break
    return min(paces, key=lambda pace: pace.jolt)


def jolt_of(draft: Floats, pace: Pace) -> float:
    """The jolt of a paced draft, taken at its keyframes."""
    velocities = np.diff(draft, axis=1) / pace.durations[:, None]
    changes = np.diff(velocities, axis=1, prepend=0.0, append=0.0)
    speed, change = (np.einsum("akn,akn->k", moves, moves).max() for moves in (velocities, changes))
    return float(np.sqrt(change / speed))


def refined(draft: Floats, pace: Pace) -> tuple[Floats, Pace] | None:
    """The same motion in the most steps, along Hermite cubics; None if it has those already."""
    old = np.concatenate([[0], np.cumsum(pace.durations)])
    new = key_frames(MOST_STEPS, int(old[-1]))
    if len(new) <= len(old):
        return None
    slopes = np.gradient(draft, old, axis=1) * np.ptp(draft, axis=1, keepdims=True).astype(bool)
    slopes[:, [0, -1]] = 0.0
    step = np.minimum(np.searchsorted(old, new, side="right"), len(old) - 1) - 1
    t = ((new - old[step]) / pace.durations[step])[:, None]
    bulge = pace.durations[step, None] * t * (1 - t) * ((1 - t) * slopes[:, step] - t * slopes[:, step + 1])
    finer = draft[:, step] + t**2 * (3 - 2 * t) * np.diff(draft, axis=1)[:, step] + bulge
    finer[:, -1] = draft[:, -1]
    np.maximum(finer[2], 0.0, out=finer[2])
    paced = Pace(np.interp(new, old, pace.angles), np.diff(new), 0.0)
    return finer, paced._replace(jolt=jolt_of(finer, paced))


def _ramped(efforts: Floats, ramp: float, times: Floats) -> Floats:
    """The angles, if the parts' `efforts` are made at a speed that follows a sine for `ramp` at each end."""
    near, reach = np.minimum(times, 1 - times), 2 * ramp / np.pi
    way = reach * (1 - np.cos(np.minimum(near, ramp) / reach)) + np.maximum(near - ramp, 0)
    way /= 2 * reach + 1 - 2 * ramp
    done = np.concatenate([[0.0], np.cumsum(efforts)])
    return np.interp(np.where(times < 0.5, way, 1 - way) * done[-1], done, FINE)


def _briskest(ways: Floats, bends: Floats, times: Floats) -> Floats:
    """The angles under a constant acceleration, spent on speed or on bends. No timing has less jolt.

    This is the time-optimal parametrization of a path: the least of one pass from each end.
    """
    passes = []
    for direction in (1, -1):
        squared_speeds = [0.0]
        for way, bend in zip(ways[::direction].tolist(), bends[::direction].tolist(), strict=True):
            spare = math.sqrt(1 - min(bend * squared_speeds[-1], 1.0) ** 2)
            squared_speeds.append(min(squared_speeds[-1] + 2 * way * spare, 1 / (bend + TINY)))
        passes.append(squared_speeds[::direction])
    speeds = np.sqrt(np.min(passes, axis=0))
    clock = np.concatenate([[0.0], np.cumsum(ways / (speeds[:-1] + speeds[1:] + TINY))])
    return np.interp(times * clock[-1], clock, FINE)
