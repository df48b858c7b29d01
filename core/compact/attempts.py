"""What the planner tries, from the least motion to the most."""

import math
from collections.abc import Iterator

from ..arrays import Floats
from ..work import Progress, Work
from .airing import ENOUGH
from .encounters import Encounters, Surveyor
from .ends import Ends
from .gliding import counting_glides
from .lifting import Attempt, lifted_course
from .stacking import Stacking, heavy_leaf, stack_conflicts, stack_everything, stack_movers

# A change counts as small while this part of the tree can stay on the floor.
LEAST_FLOOR = 0.3
# The change is not small if it has more conflicts than this for each vertex, or for each that lies still.
CONFLICTS_A_VERTEX = 2
CONFLICTS_A_STILL_VERTEX = 20
# Straight lines will not do if a pair keeps less than this part of its room.
TOO_NEAR = 0.25
GLIDES = (2, 3, 4, 5, 6, 8, 10, 12, 15, 18, 24, 32, 48, 64)
SPARE_GLIDES = 9
# Two glides give way to three if they need a mean detour of more than this part of the mean move.
DETOUR = 0.12


def is_mostly_moving(ends: Ends) -> bool:
    """Whether too little of the tree lies still for that to be worth keeping."""
    return bool(ends.still.mean() < LEAST_FLOOR)


def finding_conflicts(ends: Ends, flat: Floats) -> Work[Encounters | None]:
    """Where a flat draft brings edges too near each other; None if that is all over the tree."""
    found, count = [], 0
    most = 500 + CONFLICTS_A_VERTEX * len(ends.tree) + CONFLICTS_A_STILL_VERTEX * int(ends.still.sum())
    for near in Surveyor(ends, 1, every_end=True).survey(flat, ENOUGH, too_near=TOO_NEAR):
        found.append(near)
        count += len(near.distance)
        if count > most or ends.effort.spent > ends.effort.allowed / 8:
            return None
        yield Progress(0.0, "Trying straight lines")
    return Encounters.joined(found)


def small_attempts(ends: Ends, conflicts: Encounters | None) -> Iterator[Attempt]:
    """Attempts that leave much of the tree on the floor."""

    def stackings() -> Iterator[Stacking]:
        if conflicts is not None and len(conflicts.distance):
            yield stack_conflicts(ends, conflicts.ends)
        if ends.clearance and ends.still.any():
            # The ancestors of a changed clade often shift a little, and can do so on the floor.
            clades, movers = stack_movers(ends, 0.6), stack_movers(ends, 0.0)
            yield from [clades, movers] if len(clades.order) < len(movers.order) else [movers]

    later = []
    for stacking in stackings():
        idle = int(stacking.idle[stacking.order].sum())
        floor = len(ends.tree) - len(stacking.order)
        if idle == len(stacking.order):
            continue
        if floor >= LEAST_FLOOR * len(ends.tree):
            later += [Attempt(gathering, 4) for gathering in stacking.gathering()]
        for grounded, stays in ((True, floor + idle if idle else 0), (False, floor)):
            if stays >= LEAST_FLOOR * len(ends.tree):
                if is_mostly_moving(ends) and not grounded:
                    yield Attempt(stacking, 2, swinging=True, detour=DETOUR)
                yield Attempt(stacking, 2, grounded=grounded, detour=DETOUR)
                later += [
                    Attempt(stacking, glides, grounded=grounded, detour=glides * DETOUR) for glides in (3, 4)
                ]
    yield from sorted(later, key=lambda attempt: attempt.glides)


def planning_large_attempts(ends: Ends) -> Work[list[Attempt]]:
    """Attempts that lift the whole tree: on its own root, which looks best, and on the easiest one."""
    gathered, plain = [], []
    for root in dict.fromkeys([ends.tree.root, heavy_leaf(ends.tree)]):
        stacking = stack_everything(ends, root)
        fewest = yield from counting_glides(stacking, lifted_course(ends, Attempt(stacking, 1)))
        plain.append((stacking, fewest))
        gathered += [(gathering, fewest + 2) for gathering in stacking.gathering()]
    return [
        Attempt(stacking, glides, swinging, detour=DETOUR if glides == 2 else math.inf)
        for glides in GLIDES
        for swinging in (True, False)
        for stacking, fewest in gathered + plain
        if fewest <= glides <= 3 * fewest + SPARE_GLIDES
    ]
