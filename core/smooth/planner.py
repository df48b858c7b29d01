"""Tries ever freer smooth motions until the certifier passes one that keeps the tree's shape."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, joined_exactly
from ..certify.frames import Frames
from ..compact.attempts import LEAST_FLOOR, MOVING_CLADE, is_mostly_moving
from ..compact.near_pairs import Approaches
from ..compact.planner import LARGEST_EXPONENT
from ..compact.problem import Problem, measuring_problem
from ..compact.stacking import heavy_leaf, stack_conflicts, stack_everything, stack_movers
from ..drawing import Drawing
from ..figures import measuring
from ..morph import Morph
from ..tree import Tree
from ..work import Progress, Work, portion
from .choice import LEAST_CLEARANCE, MISS, MOST_DISTORTION, MOST_JOLT, Choice
from .figures import distortion, jolt
from .lifting import Lift, lifting
from .pacing import Pace, pace_of
from .rounding import USUAL_FRAMES, rounding
from .sheet import sheet_track
from .spacing import ENOUGH, approaches
from .tracks import ANGLES, sampled
from .turning import Flip, clade_turns, clades_of, direction_of, half_turn, is_in_rows
from .unfolding import opening_track, reversed_part, straight_track, swinging_track

TASK = "Smoothing"
# With fewer frames than this, no arc can be seen.
FEWEST_FRAMES = 8
# Ratings: that of a motion as good as rigid, one that ends the search, and one worth a second lift.
RIGID, GOOD, POOR = 1.04, 1.45, 2.1
# What is added to a motion's rating for being less plain than sliding on the floor.
CURVED, TURNED, HOPPING, LIFTED, NEEDLESS = 0.03, 0.1, 0.15, 0.3, 0.45
# A change this small stays small, even where a turn of the whole tree would keep the shape better.
SMALL_CHANGE = 1 / 3
# Drawings count as in one order, or as mirror images, but for this part of their siblings.
SAME_ORDER = 0.15
# Hopping is not tried with more conflicts than this for each vertex, and for each that lies still.
CONFLICTS_A_VERTEX, CONFLICTS_A_STILL_VERTEX = 10, 40
# A track's rating grows with this power of its length: spinning keeps the shape, but is hard to follow.
TRAVEL_POWER = 0.3
# How many times the compact planner's budget: there are that many more steps to search.
BUDGET_FACTOR = 3


def smoothing(
    source: Drawing,
    target: Drawing,
    plain: Callable[[], Work[Morph]],
    *,
    tree: Tree | None = None,
    joints: Indices | None = None,
    crossed_ends: bool = False,
    frames: int = USUAL_FRAMES,
) -> Work[Morph]:
    """A certified morph that eases out and in along arcs, in at most 48 steps that last whole `frames`.

    The drawings are straight; where they stand for bent ones, `tree` is their own. `plain` makes the compact
    morph, whose corners are rounded where nothing better is found.
    """
    drawings = Frames(joined_exactly(source.in_space()[None], target.in_space()[None]))
    best, rating, done = None, math.inf, 0.0
    is_ordinary = abs(drawings.exponent) < LARGEST_EXPONENT and not crossed_ends and frames >= FEWEST_FRAMES
    if is_ordinary and len(source) > 1 and not np.array_equal(source.positions, target.positions):
        problem = yield from portion(measuring_problem(source, drawings, joints), 0.0, 0.05, TASK)
        if problem.clearance and problem.moves.any():
            problem.budget.allowed *= BUDGET_FACTOR
            choice = Choice(problem, source, drawings, source if tree is None else tree)
            yield from portion(_Search(choice, frames).running(), 0.05, 0.8)
            best, rating, done = choice.best, choice.rating, 0.8
    if best is not None and rating < MOST_DISTORTION + LIFTED:
        return best
    compact = yield from portion(plain(), done, (1 + done) / 2)
    rounded = yield from portion(rounding(compact, frames=frames), (1 + done) / 2, 1.0)
    if best is None:
        return rounded
    clearance = (yield from portion(measuring(rounded), 1.0, 1.0)).clearance or 0.0
    misses = ((jolt(rounded) or 0.0) > MOST_JOLT) + (2 - clearance / LEAST_CLEARANCE) * (
        clearance < LEAST_CLEARANCE
    )
    return best if rating <= (distortion(rounded) or 1.0) + LIFTED + MISS * misses else rounded


class _Option(NamedTuple):
    """A motion in closed form. With a `flip`, the track is of what that leaves to do."""

    name: str
    handicap: float
    track: Callable[[], Floats]
    flip: Flip | None = None


class _Search:
    def __init__(self, choice: Choice, frames: int) -> None:
        self._choice, self._problem, self._frames = choice, choice.problem, frames
        self._reversed = reversed_part(self._problem)
        self._flip = Flip.between(self._problem) if self._reversed > 1 - SAME_ORDER else None

    def running(self) -> Work[None]:
        problem, choice = self._problem, self._choice
        in_rows, is_local = is_in_rows(problem), not is_mostly_moving(problem)
        if in_rows or is_local:
            yield from portion(self._turning_clades(in_rows), 0.0, 0.2)
        if choice.rating < GOOD:
            return
        if is_local and not in_rows:
            yield from portion(self._hopping(straight_track(problem)), 0.2, 0.4)
            if choice.rating < MOST_DISTORTION:
                return
        yield from portion(self._trying_closed_forms(), 0.0, 0.4)
        if choice.rating > GOOD and self._reversed < SAME_ORDER:
            yield from portion(self._hopping(min(self._flat_tracks(problem), key=choice.rate)), 0.4, 0.5)
        if choice.rating > GOOD:
            yield from portion(self._lifting_everything(), 0.5, 1.0)

    def _turning_clades(self, in_rows: bool) -> Work[None]:
        """Turn only the clades whose order changes; or, where that is most of a layout in rows, all of it."""
        problem, choice = self._problem, self._choice
        direction = direction_of(problem)
        clades = clades_of(problem, direction)
        part = clades.turning[: len(choice.tree)].mean()
        if not in_rows or not clades.turning.any():
            yield from self._considering(straight_track(problem), "Glide", 0.0)
        if choice.rating > RIGID and clades.turning.any() and part <= 1 - LEAST_FLOOR:
            best, least = None, math.inf
            for track in clade_turns(problem, direction, clades):
                yield Progress(0.0, TASK)
                if (rating := choice.rate(track)) < least:
                    best, least = track, rating
                if least <= RIGID:
                    break
            if best is not None and (least <= RIGID or part <= SMALL_CHANGE or not in_rows):
                yield from self._considering(best, "Turn", 0.0)
        if in_rows and choice.rating >= GOOD:
            yield from self._considering(half_turn(problem, direction), "Turn", 0.0, is_safe=True)

    def _options(self) -> Iterator[_Option]:
        problem = self._problem
        if self._reversed < SAME_ORDER:
            yield _Option("Glide", 0.0, partial(straight_track, problem))
        if self._reversed < SAME_ORDER or self._flip:
            flat = self._flip.undone(problem) if self._flip else problem
            for make in (swinging_track, sheet_track, opening_track):
                yield _Option("Turn" if self._flip else "Unfold", CURVED, partial(make, flat), self._flip)
        if self._reversed:
            yield _Option("Turn", TURNED, partial(sheet_track, problem, turning=True))
        turned = NEEDLESS if self._reversed < SAME_ORDER else TURNED
        yield _Option("Turn", turned, partial(half_turn, problem, direction_of(problem)))

    def _trying_closed_forms(self) -> Work[None]:
        rated = []
        for option in self._options():
            yield Progress(0.0, TASK)
            rated.append(
                (self._choice.rate(self._flipped(option.flip, option.track())) + option.handicap, option)
            )
        for rating, option in sorted(rated, key=lambda entry: entry[0]):
            if rating < min(self._choice.rating - CURVED, POOR):
                yield from self._considering(option.track(), option.name, option.handicap, option.flip)

    def _hopping(self, flat: Floats) -> Work[None]:
        """Lift only the lesser side of each conflict in a flat track, or else whatever moves."""
        problem, choice = self._problem, self._choice
        found: list[Approaches] = []
        most = CONFLICTS_A_VERTEX * len(problem.tree) + CONFLICTS_A_STILL_VERTEX * int(problem.still.sum())
        for near in approaches(problem, flat[:, ::2], ENOUGH, every_end=True):
            found.append(near)
            most -= len(near.distance)
            if most < 0 or problem.budget.is_spent:
                break
            yield Progress(0.0, TASK)
        conflicts = Approaches.joined(found).columns % len(problem.tree)
        stackings = [stack_conflicts(problem, conflicts)] if most >= 0 and conflicts.size else []
        if not is_mostly_moving(problem):
            stackings += [stack_movers(problem, MOVING_CLADE), stack_movers(problem, 0.0)]
        for stacking in stackings:
            if choice.rating > GOOD and 0 < len(stacking.order) <= (1 - LEAST_FLOOR) * len(problem.tree):
                lift = Lift(problem, stacking, choice.pairs)
                yield from self._lifting(
                    lift, flat, HOPPING, relaxed=choice.rate(lift.raised(flat)) > GOOD - HOPPING
                )

    def _lifting_everything(self) -> Work[None]:
        choice, done = self._choice, 0.0
        for flip in dict.fromkeys([self._flip, None]):
            problem = flip.undone(self._problem) if flip else self._problem
            for root in dict.fromkeys([problem.tree.root, heavy_leaf(problem.tree)]):
                lift = Lift(problem, stack_everything(problem, root), choice.pairs)
                tracks = [swinging_track(problem), opening_track(problem)]
                tracks.sort(
                    key=lambda track: choice.rate(lift.raised(track)) * _travel(track) ** TRAVEL_POWER
                )
                for track in tracks:
                    yield from portion(
                        self._lifting(lift, track, LIFTED, flip), done, done + (1 - done) * 0.8
                    )
                    done += (1 - done) * 0.8
                    if choice.rating < POOR + LIFTED or problem.budget.is_spent:
                        return

    def _flat_tracks(self, problem: Problem) -> Iterator[Floats]:
        return (make(problem) for make in (straight_track, swinging_track, sheet_track, opening_track))

    def _lifting(
        self, lift: Lift, flat: Floats, handicap: float, flip: Flip | None = None, *, relaxed: bool = True
    ) -> Work[None]:
        found = yield from portion(lifting(lift, flat, partial(self._pace, flip), relaxed=relaxed), 0.0, 0.5)
        if found is not None:
            draft, pace = found
            work = self._choice.considering(self._flipped(flip, draft, pace.angles), pace, "Lift", handicap)
            yield from portion(work, 0.5, 1.0)

    def _considering(
        self, track: Floats, name: str, handicap: float, flip: Flip | None = None, *, is_safe: bool = False
    ) -> Work[None]:
        pace = self._pace(flip, track)
        draft = self._flipped(flip, sampled(track, pace.angles), pace.angles)
        yield from self._choice.considering(draft, pace, name, handicap, is_safe=is_safe)

    def _pace(self, flip: Flip | None, track: Floats) -> Pace:
        return pace_of(self._flipped(flip, track), self._frames)

    def _flipped(self, flip: Flip | None, draft: Floats, angles: Floats = ANGLES) -> Floats:
        return flip.applied(self._problem, draft, angles) if flip else draft


def _travel(track: Floats) -> float:
    return float(np.linalg.norm(np.diff(track[:, ::2], axis=1), axis=0).sum())
