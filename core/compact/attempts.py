"""What the planner tries, from the least motion to the most."""

import math
from collections.abc import Iterator

from ..arrays import Floats
from ..work import Progress, Work
from .gliding import counting_glides
from .lifting import Attempt, lifted_paths
from .near_pairs import Approaches, NearPairFinder
from .problem import Problem
from .separation import ENOUGH
from .stacking import Stacking, heavy_leaf, stack_conflicts, stack_everything, stack_movers

# A change counts as small while this part of the tree can stay on the floor.
LEAST_FLOOR = 0.3
# The change is not small if it has more conflicts than this for each vertex, or for each that lies still.
CONFLICTS_A_VERTEX = 2
CONFLICTS_A_STILL_VERTEX = 20
# A small tree may have this many besides, since they cost little.
SPARE_CONFLICTS = 500
# The part of the budget that looking for conflicts may take.
CONFLICT_BUDGET = 1 / 8
# A clade counts as moving if this part of it does.
MOVING_CLADE = 0.6
# Straight lines will not do if a pair keeps less than this part of its room.
TOO_NEAR = 0.25
# The numbers of glides to try: from the fewest that the windings allow, to this factor of it and some more.
GLIDES = (2, 3, 4, 5, 6, 8, 10, 12, 15, 18, 24, 32, 48, 64)
GLIDE_FACTOR, SPARE_GLIDES = 3, 9
# Those that a small lift tries after two.
SMALL_GLIDES = 3, 4
# Two glides give way to three if they need a mean detour of more than this part of the mean move.
DETOUR = 0.12


def is_mostly_moving(problem: Problem) -> bool:
    """Whether too little of the tree lies still for that to be worth keeping."""
    return bool(problem.still.mean() < LEAST_FLOOR)


def finding_conflicts(problem: Problem, flat: Floats) -> Work[Approaches | None]:
    """Where a flat draft brings edges too near each other; None if that is all over the tree."""
    found, count = [], 0
    most = (
        SPARE_CONFLICTS
        + CONFLICTS_A_VERTEX * len(problem.tree)
        + CONFLICTS_A_STILL_VERTEX * int(problem.still.sum())
    )
    for near in NearPairFinder(problem, 1, every_end=True).find(flat, ENOUGH, too_near=TOO_NEAR):
        found.append(near)
        count += len(near.distance)
        if count > most or problem.budget.spent > problem.budget.allowed * CONFLICT_BUDGET:
            return None
        yield Progress(0.0, "Trying straight lines")
    return Approaches.joined(found)


def small_attempts(problem: Problem, conflicts: Approaches | None) -> Iterator[Attempt]:
    """Attempts that leave much of the tree on the floor."""

    def stackings() -> Iterator[Stacking]:
        if conflicts is not None and len(conflicts.distance):
            yield stack_conflicts(problem, conflicts.columns)
        if problem.clearance and problem.still.any():
            # The ancestors of a changed clade often shift a little, and can do so on the floor.
            clades, movers = stack_movers(problem, MOVING_CLADE), stack_movers(problem, 0.0)
            yield from [clades, movers] if len(clades.order) < len(movers.order) else [movers]

    later = []
    for stacking in stackings():
        idle = int(stacking.idle[stacking.order].sum())
        floor = len(problem.tree) - len(stacking.order)
        if idle == len(stacking.order):
            continue
        if floor >= LEAST_FLOOR * len(problem.tree):
            later += [Attempt(gathering, SMALL_GLIDES[-1]) for gathering in stacking.gathering()]
        for grounded, stays in ((True, floor + idle if idle else 0), (False, floor)):
            if stays >= LEAST_FLOOR * len(problem.tree):
                if is_mostly_moving(problem) and not grounded:
                    yield Attempt(stacking, 2, swinging=True, detour=DETOUR)
                yield Attempt(stacking, 2, grounded=grounded, detour=DETOUR)
                later += [
                    Attempt(stacking, glides, grounded=grounded, detour=glides * DETOUR)
                    for glides in SMALL_GLIDES
                ]
    yield from sorted(later, key=lambda attempt: attempt.glides)


def planning_large_attempts(problem: Problem) -> Work[list[Attempt]]:
    """Attempts that lift the whole tree: on its own root, which looks best, and on the easiest one."""
    gathered, plain = [], []
    for root in dict.fromkeys([problem.tree.root, heavy_leaf(problem.tree)]):
        stacking = stack_everything(problem, root)
        fewest = yield from counting_glides(stacking, lifted_paths(problem, Attempt(stacking, 1)))
        plain.append((stacking, fewest))
        gathered += [(gathering, fewest + 2) for gathering in stacking.gathering()]
    return [
        Attempt(stacking, glides, swinging, detour=DETOUR if glides == 2 else math.inf)
        for glides in GLIDES
        for swinging in (True, False)
        for stacking, fewest in gathered + plain
        if fewest <= glides <= GLIDE_FACTOR * fewest + SPARE_GLIDES
    ]
