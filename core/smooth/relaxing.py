"""Bends a draft in the plane, at its given heights, towards the drawings' own distances.

Each vertex moves by a sum of a few sine waves over the half turn, so whatever is found is smooth. The
unknowns are the waves' amplitudes, of the shape (2, waves, vertices). Each cost below takes them, returns its
value, and adds to their gradient.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Floats, Indices
from ..certify.segments import dot
from ..compact.minimizing import inner, minimizing
from ..compact.near_pairs import Approaches
from ..compact.problem import Problem
from ..work import Work, portion
from .neighbors import distances
from .tracks.curves import ANGLES, aloft, bounds

TASK = "Keeping the shape"
WAVES = 4
FREE_ITERATIONS = 15
# A slight shake, as a part of the clearance, keeps the edges of symmetric drawings from meeting exactly.
SHAKE = 0.02
# The shape is judged in about this many keyframes. Each round takes other ones.
JUDGED = 11
# Keeps the logarithm finite where a pair passes through each other, as a part of its least squared distance.
SOFTENING = 1e-3
# What a detour costs for each vertex, beside a squared logarithm of distortion: for a length of the
# drawings' size, for bending an edge by its own length, and for straying out of frame by the drawings' size.
DETOUR, BENDING, STRAYING = 0.3, 1e-3, 300.0
# What it costs to pass a pole by none of the distance wanted. A pass that is far wrong counts as if it
# wanted this part of its error, so that it does not drown all else.
STIFFNESS, FAR_WRONG = 30.0, 0.3
# For the preconditioner: the stiffness of a pair, of an edge, and of each vertex below that edge.
PAIR_STIFFNESS, EDGE_STIFFNESS, LOAD = 0.3, 6.0, 60.0

Cost = Callable[[Floats, Floats], float]


class Passes(NamedTuple):
    """Approaches in the draft made of the keyframes `keys`, each with the distance that it should keep."""

    near: Approaches
    keys: Indices
    wanted: Floats


def loosening(
    problem: Problem, base: Floats, pairs: Callable[[int], Indices], mobile: Flags, rounds: int
) -> Work[Floats]:
    """The track `base`, relaxed for its shape alone. `pairs` gives a fresh sample for each round."""
    track = base.copy()
    shake = np.random.default_rng(0).normal(size=(2, 1, len(mobile))) * mobile
    track[:2] += shake * aloft() * SHAKE * problem.clearance
    for round_ in range(rounds):
        work = relaxing(problem, track, ANGLES, base, pairs(round_), mobile, None, round_, FREE_ITERATIONS)
        track = yield from portion(work, round_ / rounds, (round_ + 1) / rounds, TASK)
    return track


def relaxing(
    problem: Problem,
    draft: Floats,
    angles: Floats,
    base: Floats,
    pairs: Indices,
    mobile: Flags,
    passes: Passes | None,
    round_: int,
    iterations: int,
) -> Work[Floats]:
    """`draft` after one round, in which only the `mobile` vertices move, and are drawn back to `base`."""
    count = len(problem.tree)
    waves = np.sin(np.outer(angles, np.arange(1, WAVES + 1)))
    waves[-1] = 0.0
    stride = max(1, (len(angles) - 2) // JUDGED)
    judged = np.arange(1 + round_ % stride, len(angles) - 1, stride)
    ends = draft[:, [0, -1]]
    edges = np.stack([np.arange(count), problem.tree.parents])
    units = np.maximum(np.sqrt(distances(ends, edges).prod(axis=0)), problem.spacing)
    ranges = np.sort(distances(ends, pairs), axis=0)

    weights = PAIR_STIFFNESS * count / pairs.shape[1] / ranges.prod(axis=0)
    diagonal = np.bincount(pairs.ravel(), np.tile(weights, 2), count) + _detour_weights(problem)
    costs = [
        _shape_cost(draft[:, judged], waves[judged], pairs, ranges),
        _detour_cost(problem, draft - base, waves, units),
        _straying_cost(problem, draft[:2, judged[1::2]], waves[judged[1::2]]),
    ]
    if passes is not None:
        passing_cost, stiffness = _passing_cost(draft[:, passes.keys], waves[passes.keys], passes)
        costs.append(passing_cost)
        diagonal = diagonal + stiffness

    def total(unknowns: Floats) -> tuple[float, Floats]:
        amplitudes, gradient = unknowns.reshape(2, WAVES, count), np.zeros((2, WAVES, count))
        return sum(cost(amplitudes, gradient) for cost in costs), gradient.ravel()

    precondition = _preconditioner(problem, diagonal, units, mobile)
    least = yield from minimizing(total, precondition, 2 * WAVES * count, iterations)
    relaxed = draft.copy()
    relaxed[:2] += np.einsum("kw,awn->akn", waves, least.reshape(2, WAVES, count))
    return relaxed


def _rows(count: int) -> Indices:
    """Where each axis and wave starts among the unknowns, as a column."""
    return count * np.arange(2 * WAVES)[:, None]


def _shape_cost(keyframes: Floats, waves: Floats, pairs: Indices, ranges: Floats) -> Cost:
    """The squared logarithm of the factor by which each pair is out of its range, in single precision."""
    count = keyframes.shape[2]
    # Each pair is measured in its own unit, so that single precision has range enough.
    scales = 1 / ranges[1]
    gaps = ((keyframes.take(pairs[1], axis=2) - keyframes.take(pairs[0], axis=2)) * scales).astype(np.float32)
    least = np.square(ranges[0] * scales).clip(SOFTENING**2).astype(np.float32)
    fixed, waves = gaps[2] ** 2 + np.float32(SOFTENING) * least, waves.astype(np.float32)
    weight = count / fixed.size
    tails, heads = ((_rows(count) + ends).ravel() for ends in pairs)

    def cost(amplitudes: Floats, gradient: Floats) -> float:
        relative = (amplitudes.take(pairs[1], axis=2) - amplitudes.take(pairs[0], axis=2)) * scales
        now = np.einsum("kw,awp->akp", waves, relative.astype(np.float32))
        now += gaps[:2]
        squares = dot(now, now) + fixed
        excess = np.log(squares / np.minimum(np.maximum(squares, least), np.float32(1)))
        now *= excess / squares
        forces = (np.einsum("kw,akp->awp", waves, now) * (weight * scales)).ravel()
        pulls = np.bincount(heads, forces, gradient.size) - np.bincount(tails, forces, gradient.size)
        gradient += pulls.reshape(gradient.shape)
        return weight * inner(excess.ravel(), excess.ravel()) / 4

    return cost


def _detour_weights(problem: Problem) -> Floats:
    """A quick wave costs more than a slow one, by its speed squared."""
    return DETOUR * np.arange(1.0, WAVES + 1)[:, None] ** 2 / problem.size**2


def _detour_cost(problem: Problem, detours: Floats, waves: Floats, units: Floats) -> Cost:
    """The waves' energy, with the `detours` so far: of each vertex, and of each edge for its length."""
    tree = problem.tree
    so_far = np.einsum("wk,akn->awn", np.linalg.pinv(waves), detours[:2])
    parents = np.where(tree.parents < 0, tree.root, tree.parents)
    places = (_rows(len(tree)) + parents).ravel()
    weights = _detour_weights(problem)
    edge_weights = weights * (BENDING / DETOUR) * (problem.size / units) ** 2

    def cost(amplitudes: Floats, gradient: Floats) -> float:
        whole = so_far + amplitudes
        bends = whole - whole.take(parents, axis=2)
        pulls, strains = weights * whole, edge_weights * bends
        gradient += pulls + strains - np.bincount(places, strains.ravel(), whole.size).reshape(whole.shape)
        return (inner(pulls.ravel(), whole.ravel()) + inner(strains.ravel(), bends.ravel())) / 2

    return cost


def _straying_cost(problem: Problem, plan: Floats, waves: Floats) -> Cost:
    low, high = (corner[:, None] for corner in bounds(problem))
    weight = STRAYING / problem.size**2

    def cost(amplitudes: Floats, gradient: Floats) -> float:
        beyond = plan + np.einsum("kw,awn->akn", waves, amplitudes)
        beyond -= np.minimum(np.maximum(beyond, low), high)
        gradient += np.einsum("kw,akn->awn", weight * waves, beyond)
        return weight * inner(beyond.ravel(), beyond.ravel()) / 2

    return cost


def _passing_cost(draft: Floats, waves: Floats, passes: Passes) -> tuple[Cost, Floats]:
    """The squared shortfall of each linearized distance; and how stiff that makes each vertex's waves."""
    near, count = passes.near, draft.shape[2]
    along_first, along_second, time = near.place
    sides = np.stack([along_first - 1, -along_first, 1 - along_second, along_second])
    steps, vertices = np.divmod(near.columns, count)
    gaps = ((draft[:, steps, vertices] * (1 - time) + draft[:, steps + 1, vertices] * time) * sides).sum(
        axis=1
    )
    missing = passes.wanted - dot(gaps, near.normal)
    stiffness = STIFFNESS / np.maximum(passes.wanted, FAR_WRONG * np.abs(missing)) ** 2
    then = waves[steps[0]].T * (1 - time) + waves[steps[0] + 1].T * time
    entries = (near.normal[:2, None, None] * then[:, None] * sides).reshape(8 * WAVES, -1).T.copy()
    places = (_rows(count)[:, None] + vertices).reshape(8 * WAVES, -1).T.copy()

    def spread(rows: Indices, values: Floats) -> Floats:
        sums = np.bincount(places[rows].ravel(), values.ravel(), 2 * WAVES * count)
        return sums.astype(np.float64, copy=False).reshape(2, WAVES, count)

    def cost(amplitudes: Floats, gradient: Floats) -> float:
        short = missing - np.einsum("ij,ij->i", entries, amplitudes.take(places))
        rows = np.flatnonzero(short > 0)
        forces = short[rows] * stiffness[rows]
        gradient -= spread(rows, entries[rows] * forces[:, None])
        return inner(forces, short[rows]) / 2

    pressed = np.flatnonzero(missing > 0)
    return cost, spread(pressed, entries[pressed] ** 2 * stiffness[pressed, None]).mean(axis=0)


def _preconditioner(
    problem: Problem, diagonal: Floats, units: Floats, mobile: Flags
) -> Callable[[Floats], Floats]:
    """Moves each vertex by itself, and each subtree as one, which single moves would take many rounds for."""
    tree, count = problem.tree, len(problem.tree)
    starts = np.argsort(tree.preorder)
    stops = starts + tree.sizes
    places = ((count + 1) * np.arange(2 * WAVES)[:, None] + stops).ravel()
    give = mobile * (tree.sizes > 1) / (EDGE_STIFFNESS / units**2 + LOAD * tree.sizes / problem.size**2)

    def precondition(gradient: Floats) -> Floats:
        forces = gradient.reshape(2 * WAVES, count) * mobile
        running = np.zeros((2 * WAVES, count + 1))
        np.cumsum(forces.take(tree.preorder, axis=1), axis=1, out=running[:, 1:])
        shifts = (running.take(stops, axis=1) - running.take(starts, axis=1)) * give
        ended = np.bincount(places, shifts.ravel(), running.size).reshape(running.shape)[:, :-1]
        carried = (shifts.take(tree.preorder, axis=1) - ended).cumsum(axis=1).take(starts, axis=1)
        moves: Floats = (forces.reshape(2, WAVES, count) / diagonal).ravel() + (carried * mobile).ravel()
        return moves

    return precondition
