"""The least move of a draft that gives each approach a wanted distance along its normal.

The distances are linearized, a shortfall is penalized quadratically, and L-BFGS minimizes the sum.
"""

from collections.abc import Callable

import numpy as np

from ..arrays import Floats, Indices
from ..certify.segments import dot
from ..work import Progress, Work
from .near_pairs import Approaches

# How much more a missing distance costs than a move of the same length.
STIFFNESS = 100.0
# Keeps the stiffness finite where all of an approach is pinned.
LEAST_LEVERAGE = 1e-2
# The problem is linearized anew each round, so a rough minimum will do: few iterations, a short history, and
# an end once a step promises less than this part of the cost.
ITERATIONS = 25
MEMORY = 5
LEAST_GAIN = 1e-4
# The line search: Armijo's condition, the factor by which a step is cut, and how often.
ARMIJO = 1e-4
BACKTRACK = 0.3
BACKTRACKS = 10


def pushing(
    draft: Floats,
    approaches: Approaches,
    wanted: Floats,
    mobility: Floats,
    stride: Floats | float,
    *,
    urgency: Floats | float = 1.0,
    cohesion: tuple[Indices, float] | None = None,
) -> Work[Floats]:
    """The move, shaped like `draft`, in which no vertex goes farther than `stride`.

    `mobility` has that shape too: 0 where a coordinate is pinned, and 1 as a rule. With `cohesion`, some
    edges and a strength, a vertex drags its neighbors along.
    """
    count = draft.shape[2]
    along_first, along_second, time = approaches.place
    sides = np.stack([along_first - 1, -along_first, 1 - along_second, along_second])
    weights = np.concatenate([sides * (1 - time), sides * time])
    columns = np.concatenate([approaches.columns, approaches.columns + count])
    gaps = (draft.reshape(3, -1).take(columns, axis=1) * weights).sum(axis=1)
    missing = wanted - dot(gaps, approaches.normal)

    # The unknowns are the moves that can matter, each divided by the root of its mobility.
    axes = 3 if approaches.normal[2].any() else 2
    freedom = np.sqrt(mobility).reshape(3, -1)
    is_free = freedom[:axes].any(axis=0)
    used = is_free.copy() if cohesion else np.zeros_like(is_free)
    used[columns] = True
    unknowns = np.cumsum(used) - 1 + int(used.sum()) * np.arange(axes)[:, None]
    size = axes * int(used.sum())

    entries = (
        (approaches.normal[:axes, None] * weights * freedom[:axes, columns]).reshape(8 * axes, -1).T.copy()
    )
    places = unknowns[:, columns].reshape(8 * axes, -1).T.copy()
    # An approach close to what is pinned has little leverage, and must not count the less for it.
    stiffness = STIFFNESS * urgency / np.maximum((entries**2).sum(axis=1), LEAST_LEVERAGE)
    edges, strength = cohesion or (np.zeros((0, 2), dtype=np.intp), 0.0)
    links = (edges + count * np.arange(draft.shape[1])[:, None, None]).reshape(-1, 2)
    tails, heads = unknowns[:, links[is_free[links].all(axis=1)]].reshape(-1, 2).T.copy()

    def cost(move: Floats) -> tuple[float, Floats]:
        short = missing - np.einsum("ij,ij->i", entries, move.take(places))
        rows = np.flatnonzero(short > 0)
        force = short[rows] * stiffness[rows]
        slope = move - np.bincount(places[rows].ravel(), (entries[rows] * force[:, None]).ravel(), size)
        strain = move.take(heads) - move.take(tails)
        slope += strength * (np.bincount(heads, strain, size) - np.bincount(tails, strain, size))
        return (
            _inner(move, move) + _inner(force, short[rows]) + strength * _inner(strain, strain)
        ) / 2, slope

    pressed = (missing > 0) * stiffness
    diagonal = 1.0 + strength * np.bincount(np.concatenate([tails, heads]), minlength=size).astype(np.float64)
    diagonal += np.bincount(places.ravel(), (entries**2 * pressed[:, None]).ravel(), size)
    moves = np.zeros_like(freedom)
    moves[:axes, used] = (yield from _minimizing(cost, diagonal)).reshape(axes, -1)
    move: Floats = (moves * freedom).reshape(draft.shape)
    return move * np.minimum(1, stride / (np.sqrt(dot(move, move)) + 1e-300))


def _inner(first: Floats, second: Floats) -> float:
    # Not a BLAS product, whose rounding depends on the number of threads.
    return float(np.einsum("i,i->", first, second))


def _minimizing(cost: Callable[[Floats], tuple[float, Floats]], diagonal: Floats) -> Work[Floats]:
    """L-BFGS from zero, scaled by the Hessian's `diagonal`."""
    point = np.zeros(len(diagonal))
    value, slope = cost(point)
    history: list[tuple[Floats, Floats, float]] = []
    for _ in range(ITERATIONS):
        yield Progress(0.0, "Pushing")
        direction = -slope
        factors = []
        for step, change, curvature in reversed(history):
            factors.append(_inner(step, direction) / curvature)
            direction -= factors[-1] * change
        direction /= diagonal
        if history:
            direction *= history[-1][2] / _inner(history[-1][1], history[-1][1] / diagonal)
        for step, change, curvature in history:
            direction += (factors.pop() - _inner(change, direction) / curvature) * step
        descent = _inner(slope, direction)
        if not descent < -LEAST_GAIN * value:
            break
        for _ in range(BACKTRACKS):
            new_value, new_slope = cost(point + direction)
            if new_value <= value + ARMIJO * descent:
                break
            direction, descent = direction * BACKTRACK, descent * BACKTRACK
        else:
            break
        change = new_slope - slope
        history = [*history[1 - MEMORY :], (direction, change, _inner(direction, change))]
        point, value, slope = point + direction, new_value, new_slope
    return point
