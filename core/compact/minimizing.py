"""A rough minimum of a smooth cost, by L-BFGS with a backtracking line search."""

from collections.abc import Callable

import numpy as np

from ..arrays import Floats
from ..work import Progress, Work

# A short history, and an end once a step promises less than this part of the cost.
MEMORY = 5
LEAST_GAIN = 1e-4
# The line search: Armijo's condition, the factor by which a step is cut, and how often.
ARMIJO = 1e-4
BACKTRACK = 0.3
BACKTRACKS = 10


def inner(first: Floats, second: Floats) -> float:
    # Not a BLAS product, whose rounding depends on the number of threads.
    return float(np.einsum("i,i->", first, second))


def minimizing(
    cost: Callable[[Floats], tuple[float, Floats]],
    precondition: Callable[[Floats], Floats],
    size: int,
    iterations: int,
) -> Work[Floats]:
    """L-BFGS from zero. `cost` gives a value and its gradient; `precondition` stands in for 1 / Hessian."""
    point = np.zeros(size)
    value, slope = cost(point)
    history: list[tuple[Floats, Floats, float]] = []
    for _ in range(iterations):
        yield Progress(0.0, "Pushing")
        direction = -slope
        factors = []
        for step, change, curvature in reversed(history):
            factors.append(inner(step, direction) / curvature)
            direction -= factors[-1] * change
        direction = precondition(direction)
        if history:
            direction *= history[-1][2] / inner(history[-1][1], precondition(history[-1][1]))
        for step, change, curvature in history:
            direction += (factors.pop() - inner(change, direction) / curvature) * step
        descent = inner(slope, direction)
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
        # Where the cost is not convex, a step may tell nothing of use.
        if (curvature := inner(direction, change)) > 0:
            history = [*history[1 - MEMORY :], (direction, change, curvature)]
        point, value, slope = point + direction, new_value, new_slope
    return point
