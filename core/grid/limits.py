"""Refusing a morph that would not fit in memory, before any of it is made."""

from ..errors import InputError
from .algorithms import LIFT_PLANS, LiftPlan

MOST_BYTES = 4 * 10**9
PLAIN_NUMBER = 8


def refuse_if_too_large(lift_plan: LiftPlan, bytes_a_coordinate: int = PLAIN_NUMBER) -> None:
    """Raise an InputError if the keyframes could take more than `MOST_BYTES`."""
    size = _most_bytes(lift_plan, bytes_a_coordinate)
    if size <= MOST_BYTES:
        return
    tree = lift_plan.canonical.tree
    ways = [
        f"--algorithm {name}"
        for name, plan_of in LIFT_PLANS.items()
        if _most_bytes(plan_of(tree), bytes_a_coordinate) <= MOST_BYTES
    ]
    if _most_bytes(lift_plan, PLAIN_NUMBER) <= MOST_BYTES:
        ways.append("smaller numbers (--stretch least, or drawings with more room between their edges)")
    raise InputError(
        f"This morph of {len(tree):,} vertices could take {_most_steps(lift_plan):,} steps and "
        f"{size / 1e9:,.1f} GB, over the limit of {MOST_BYTES / 1e9:g} GB. "
        f"Use {' or '.join(['--algorithm compact', *ways])}, or a smaller tree."
    )


def _most_steps(lift_plan: LiftPlan) -> int:
    return 2 * (lift_plan.most_moves() + 1)


def _most_bytes(lift_plan: LiftPlan, bytes_a_coordinate: int) -> int:
    return (_most_steps(lift_plan) + 1) * len(lift_plan.canonical.tree) * 3 * bytes_a_coordinate
