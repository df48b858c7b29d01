"""Gives a track its time: slow in, slow out, slower in the bends, and keyframes on whole frames."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from .tracks.curves import PARTS, weights_at

# The fewest of these steps that is smooth enough is taken. Each divides the usual 96 frames.
STEP_COUNTS = (24, 32, 48)
MOST_STEPS = STEP_COUNTS[-1]
# The aim is a jolt of 0.3, and making room adds a little afterwards.
AIM = 0.25
# The part of the time spent gathering speed, and how much a bend slows. The first of each looks best.
RAMPS = (0.5, 0.35, 0.25, 0.15)
CAUTIONS = (0.0, 0.5, 5.0, 50.0)
# Lengths and bends are measured at this many angles, and bends are blurred over a few of them.
FINE = np.linspace(0, np.pi, 8 * PARTS + 1)
BLUR = np.hanning(33) / np.hanning(33).sum()
TINY = 1e-300


class Pace(NamedTuple):
    """The angle of each keyframe on its track, the frames of each step, and the jolt that results."""

    angles: Floats
    durations: Indices
    jolt: float


def key_frames(steps: int, frames: int) -> Indices:
    """The whole frame of each keyframe, for steps that are as even as they can be. There may be fewer."""
    steps = min(steps, frames)
    return (2 * frames * np.arange(steps + 1) + steps) // (2 * steps)


def pace_of(track: Floats, frames: int) -> Pace:
    """The plainest timing of `track` whose jolt is low enough, or else that with the least."""
    parts = np.diff(track, axis=1)
    # Every keyframe is a weighted sum of the parts, so their products give all lengths.
    products = np.einsum("apn,aqn->pq", parts, parts)

    def lengths(weights: Floats) -> Floats:
        return np.sqrt(np.abs(np.einsum("kp,pq,kq->k", weights, products, weights)))

    moves = np.diff(weights_at(FINE), axis=0)
    ways = lengths(moves) + TINY
    turns = np.pad(lengths(np.diff(moves / ways[:, None], axis=0)), (1, 0), mode="edge")
    bends = ways.sum() * np.convolve(turns, BLUR, "same") / np.convolve(ways, BLUR, "same")

    paces = []
    for steps in STEP_COUNTS:
        keys = key_frames(steps, frames)
        for caution in CAUTIONS:
            effort = np.concatenate([[0.0], np.cumsum(ways * np.sqrt(1 + caution * bends))])
            for ramp in RAMPS:
                angles = np.interp(_eased(keys / frames, ramp) * effort[-1], effort, FINE)
                angles[0], angles[-1] = 0.0, np.pi
                velocities = np.diff(weights_at(angles), axis=0) / np.diff(keys)[:, None]
                changes = np.diff(velocities, axis=0, prepend=0, append=0)
                jolt = float(lengths(changes).max() / (lengths(velocities).max() + TINY))
                paces.append(Pace(angles, np.diff(keys), jolt))
                if jolt <= AIM:
                    return paces[-1]
    return min(paces, key=lambda pace: pace.jolt)


def _eased(times: Floats, ramp: float) -> Floats:
    """The part of the way done at each time, if the speed follows a sine for `ramp` at each end."""
    near, reach = np.minimum(times, 1 - times), 2 * ramp / np.pi
    way = reach * (1 - np.cos(np.minimum(near, ramp) / reach)) + np.maximum(near - ramp, 0)
    way /= 2 * reach + 1 - 2 * ramp
    return np.where(times < 0.5, way, 1 - way)
