"""From a flat track to a paced draft in layers."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...arrays import Flags, Floats
from ...compact.problem import Problem
from ...work import Progress, Work, portion
from ..choice import MOST_JOLT, Candidate, Choice, jolt_miss
from ..options import Option
from ..pacing import MOST_STEPS, Pace, jolt_of
from ..spacing import GENEROUS_POINTS
from ..tracks.curves import headroom, sampled
from ..untangling import EASY_TANGLE
from .heights import raising_overlaps
from .overlaps import TASK, WIDTH, finding_overlaps
from .wedges import raising_wedges

# In turn: the part of the time at each end in which only the layers part, and the fewest steps.
PACES = ((1 / 12, 0), (1 / 5, MOST_STEPS), (1 / 3.5, MOST_STEPS))
# Slopes multiply from fork to fork where edges are met near their forks. If the layers get too high that way,
# more of each edge is taken to be clear, and the few twigs that then cross are untangled, up to this tangle.
LEAST_CLEAR, TANGLE_A_POINT = (0.02, 0.25), 0.3
# The layers' height, as a part of the drawings' size. Higher ones are pressed, but not by more than a factor.
HIGHEST, MOST_PRESSING = 0.3, 4.0
# They are moved apart to be seen, up to so many typical spacings, if that adds no more than this to the
# rating; and farther if it takes as much off.
WIDEST_GAP, TOLERATED = 3.0, 0.05
WIDENINGS = 4

# From the part of each edge that is taken to be clear, to the heights and the steps that may lack room.
Raising = Callable[[float], Work[tuple[Floats, Flags]]]


def layering(choice: Choice, option: Option, *, by_wedges: bool = False) -> Work[None]:
    """Hand the `choice` a flat track in layers, at the first pace at which their rise is no jolt."""
    candidates: list[Candidate] = []
    for rest, least_steps in PACES:
        yield Progress(0.0, TASK)
        pace = _paced(choice, option, rest, least_steps)
        if pace and candidates and np.array_equal(pace.angles, candidates[-1].pace.angles):
            # A track that cannot rest gets the same pace again, and would get the same layers.
            continue
        candidate = pace and (yield from portion(_at_pace(choice, option, pace, by_wedges), 0.0, 0.4))
        if not candidate:
            break
        candidates.append(candidate)
        if not jolt_miss(candidate.pace, candidate.draft):
            break
    if candidates:
        gentlest = min(candidates, key=lambda candidate: jolt_of(candidate.draft, candidate.pace))
        yield from portion(choice.considering(gentlest), 0.4, 1.0)


def _at_pace(choice: Choice, option: Option, pace: Pace, by_wedges: bool) -> Work[Candidate | None]:
    yield Progress(0.0, TASK)
    problem, flat = option.left_of(choice.problem), sampled(option.track(), pace.angles)
    if by_wedges:
        wedges = partial(raising_wedges, problem.tree, flat, pace.times, WIDTH * problem.clearance)
        candidate = yield from _drafting(choice, option, flat, pace, wedges)
        # Wedges take no notice of a flip's bulge.
        return candidate._replace(doubtful=True) if candidate and option.flip else candidate
    raising = yield from _by_overlaps(problem, flat, pace, flips=bool(option.flip))
    return None if raising is None else (yield from _drafting(choice, option, flat, pace, raising))


def _paced(choice: Choice, option: Option, rest: float, least_steps: int) -> Pace | None:
    whole = option.flipped(choice.problem, option.track())
    # A flip starts gently by itself, and a track that spins has no time to rest.
    rests = [0.0] if option.flip else [rest, 0.0]
    paces = (choice.paced(whole, rest=each, least_steps=least_steps) for each in rests)
    return next((pace for pace in paces if not jolt_miss(pace)), None)


def _by_overlaps(problem: Problem, flat: Floats, pace: Pace, *, flips: bool) -> Work[Raising | None]:
    overlaps = yield from finding_overlaps(problem, flat)
    if overlaps is None:
        return None
    # A straight step between two turned keyframes bulges out of their planes, by each point's own move.
    bulges = flips * overlaps.slips * np.diff(pace.angles)[overlaps.steps] / 4
    return partial(raising_overlaps, problem.tree, overlaps, WIDTH * problem.clearance + bulges, pace.times)


def _drafting(
    choice: Choice, option: Option, flat: Floats, pace: Pace, raising: Raising
) -> Work[Candidate | None]:
    problem, points = choice.problem, len(choice.problem.tree)
    highest = HIGHEST * problem.size
    # A flip keeps to the box by itself.
    highest = highest if option.flip else min(highest, max(headroom(problem, flat), highest / MOST_PRESSING))
    for least_clear in LEAST_CLEAR:
        heights, doubtful = yield from portion(raising(least_clear), 0.0, 0.0)
        room = highest / (heights.max() or highest)
        if room * MOST_PRESSING < 1:
            continue
        draft = np.concatenate([flat[:2], min(room, 1) * heights[None]])
        draft = yield from _widening(choice, option, draft, pace, room)
        if least_clear == LEAST_CLEAR[-1] or (room >= 1 and not (doubtful.any() and jolt_miss(pace, draft))):
            # A small tree is worth a search for more room.
            doubtful |= room < 1 or points < GENEROUS_POINTS
            tangle = EASY_TANGLE + TANGLE_A_POINT * points
            return Candidate(draft, pace, option.name, option.handicap, doubtful, tangle)
    return None


def _widening(choice: Choice, option: Option, draft: Floats, pace: Pace, room: float) -> Work[Floats]:
    """The whole motion, with its layers up to `room` times as far apart halfway, as far as suits it."""
    problem, swell = choice.problem, np.sin(np.pi * pace.times)[:, None] ** 2
    seen = WIDEST_GAP * problem.spacing / (WIDTH * problem.clearance)
    scales = {min(seen, room), *np.geomspace(1, room, WIDENINGS).tolist()}
    best = option.flipped(problem, draft, pace.angles)
    least = choice.rate(best)
    for scale in sorted(scale for scale in scales if scale > 1):
        yield Progress(0.0, TASK)
        wider = np.concatenate([draft[:2], draft[2:] * (1 + (scale - 1) * swell)])
        wider = option.flipped(problem, wider, pace.angles)
        rating = choice.rate(wider)
        is_better = rating <= least + (TOLERATED if scale <= seen else -TOLERATED)
        if is_better and jolt_of(wider, pace) <= (pace.jolt + MOST_JOLT) / 2:
            best, least = wider, min(least, rating)
    return best
