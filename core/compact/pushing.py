"""The least move of a draft that gives each approach a wanted distance along its normal.

The distances are linearized, a shortfall is penalized quadratically, and L-BFGS minimizes the sum.
"""

import numpy as np

from ..arrays import Floats, Indices
from ..certify.segments import dot
from ..work import Work
from .minimizing import inner, minimizing
from .near_pairs import Approaches
from .problem import TINY

# How much more a missing distance costs than a move of the same length.
STIFFNESS = 100.0
# Keeps the stiffness finite where all of an approach is pinned.
LEAST_LEVERAGE = 1e-2
# The problem is linearized anew each round, so a rough minimum will do.
ITERATIONS = 25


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
        return (inner(move, move) + inner(force, short[rows]) + strength * inner(strain, strain)) / 2, slope

    pressed = (missing > 0) * stiffness
    diagonal = 1.0 + strength * np.bincount(np.concatenate([tails, heads]), minlength=size).astype(np.float64)
    diagonal += np.bincount(places.ravel(), (entries**2 * pressed[:, None]).ravel(), size)
    moves = np.zeros_like(freedom)
    least = yield from minimizing(cost, lambda slope: slope / diagonal, size, ITERATIONS)
    moves[:axes, used] = least.reshape(axes, -1)
    move: Floats = (moves * freedom).reshape(draft.shape)
    return move * np.minimum(1, stride / (np.sqrt(dot(move, move)) + TINY))
