"""A paced draft with the pairs of edges that come near in it, kept up to date as it is pushed."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..arrays import Flags, Floats, Indices
from ..compact.near_pairs import Approaches, NearPairFinder
from ..compact.problem import Problem
from ..compact.pushing import pushing
from ..tree import Tree
from ..work import Progress, Work, portion

TASK = "Making room"
# Pairs are watched within this part of their room.
REACH = 0.8
# A push swells and fades over this many steps each way, so that it is not seen as a twitch.
SWELL = 3
# So many steps are searched at once, or as many as have this many edges, which makes a short slice.
STEPS_AT_ONCE, EDGES_AT_ONCE = 8, 8000
# A pair this near, as a part of its room, is taken to cross, and is not measured any further.
HOPELESS = 1e-9
# An edge is a bough if it carries this many points.
BOUGH = 8
# A push of less than this part of the clearance is left out, and so needs no new search.
LEAST_PUSH = 0.02
# Only the ratios of mobilities count, but for the floor that `pushing` puts under a pair's leverage. This
# lowers it, for the pairs that are tightest just after they leave a drawing.
MOBILITY = 1e6


def runs_of(draft: Floats) -> list[tuple[int, int]]:
    """The first and the last keyframe of each run of steps to search at once, from the middle outward."""
    steps, count = draft.shape[1] - 1, draft.shape[2]
    run = min(max(EDGES_AT_ONCE // count, 1), STEPS_AT_ONCE)
    firsts = sorted(range(0, steps, run), key=lambda first: abs(2 * first + run - steps))
    return [(first, min(first + run, steps)) for first in firsts]


class Finders:
    """Searches drafts of one shape again and again, each run of steps with a finder that it keeps."""

    def __init__(self, problem: Problem, *, every_end: bool = False) -> None:
        self._problem, self._every_end = problem, every_end
        self._finders: dict[int, NearPairFinder] = {}

    def approaches(self, draft: Floats, reach: float, moved: Flags | None = None) -> Iterator[Approaches]:
        """In batches, the pairs within `reach` times their room.

        With `moved`, a flag for each step and vertex, only the pairs at one of those are looked at.
        """
        for first, last in runs_of(draft):
            flags = None if moved is None else moved[first:last].ravel()
            if flags is None or flags.any():
                if first not in self._finders:
                    self._finders[first] = NearPairFinder(
                        self._problem, last - first, whole=False, every_end=self._every_end
                    )
                run = draft[:, first : last + 1]
                for near in self._finders[first].find(run, reach, too_near=HOPELESS, moved=flags):
                    yield near._replace(columns=near.columns + first * draft.shape[2])


def crossing(near: Approaches) -> Flags:
    return near.touching | (near.distance <= HOPELESS * near.room)


def tangle_of(tree: Tree, near: Approaches) -> float:
    """How hard the crossings are to undo: the squared points of the lesser subtree at each, summed."""
    sizes = tree.sizes[near.columns[:, crossing(near)] % len(tree)]
    below = np.minimum(sizes[::2], sizes[1::2])
    return float(np.square(np.minimum(below, len(tree) - below).min(axis=0).clip(1)).sum())


def measuring_tangle(problem: Problem, draft: Floats, most: float) -> Work[float]:
    """The tangle of a draft, or infinity if it is over `most`."""
    tangle = 0.0
    for near in Finders(problem).approaches(draft, 2 * HOPELESS):
        tangle += tangle_of(problem.tree, near)
        if tangle > most:
            return np.inf
        yield Progress(0.0, TASK)
    return tangle


def measuring_bough_tangle(problem: Problem, draft: Floats) -> Work[float]:
    """The tangle among the edges that carry large subtrees. They are few, and their crossings count most."""
    tree = problem.tree
    is_kept = tree.sizes >= min(BOUGH, len(tree))
    kept, is_bough = np.flatnonzero(is_kept), is_kept[tree.edges[:, 1]]
    if not is_bough.any():
        return 0.0
    numbers = np.cumsum(is_kept) - 1
    boughs = replace(
        problem,
        tree=Tree(
            ids=tuple(map(str, kept)), edges=numbers[tree.edges[is_bough]], root=int(numbers[tree.root])
        ),
        source=problem.source[:, kept],
        target=problem.target[:, kept],
    )
    tangle = 0.0
    for near in Finders(boughs).approaches(draft[:, :, kept], 2 * HOPELESS):
        tangle += tangle_of(tree, near._replace(columns=kept[near.columns % len(kept)]))
        yield Progress(0.0, TASK)
    return tangle


class Nearness:
    """`near` holds the approaches in `draft`, once `surveying` has come to its end."""

    def __init__(self, problem: Problem, draft: Floats) -> None:
        self.problem, self.draft, self.near = problem, draft, Approaches.joined([])
        self._finders = Finders(problem)
        steps = draft.shape[1] - 1
        self._knots = np.unique([1, steps - 1, *np.linspace(0, steps, steps // SWELL + 1).astype(np.intp)])
        self._swells = np.array(
            [np.interp(np.arange(steps + 1), self._knots, row) for row in np.eye(len(self._knots))]
        )
        # What is on the floor stays on it, and what lies still there is pinned.
        is_aloft = draft[2].any(axis=0)
        is_free = np.stack([is_aloft | ~problem.still] * 2 + [is_aloft])
        # Near the drawings, where the tree is slow, a push would show the most.
        times = self._knots / steps
        eases = times * (1 - times)
        self._mobility = is_free[:, None] * (MOBILITY * eases)[:, None]

    def surveying(self, most_tangle: float, steps: Flags | bool = True) -> Work[bool]:
        """Search these steps. Tells whether that ended within the budget, and within this tangle."""
        moved = None if np.all(steps) else np.repeat(np.c_[steps], self.draft.shape[2], axis=1)
        return (yield from self._searching(moved, most_tangle))

    def pushing(
        self,
        near: Approaches,
        wanted: Floats,
        weights: Floats,
        strides: Floats | float,
        cohesion: float = 0.0,
        urgency: Floats | float = 1.0,
    ) -> Work[Floats]:
        """The draft in which these approaches have more nearly the distances `wanted`.

        Each vertex resists by its weight, and drags its neighbors along by `cohesion`.
        """
        work = pushing(
            np.zeros_like(self._mobility),
            _on_knots(near, self._knots, len(weights)),
            wanted - near.distance,
            self._mobility / weights,
            strides,
            urgency=urgency,
            cohesion=(self.problem.tree.edges, cohesion) if cohesion else None,
        )
        push = yield from portion(work, 0.0, 0.0, TASK)
        push *= np.abs(push).max(axis=0) > LEAST_PUSH * self.problem.clearance
        draft: Floats = self.draft + np.einsum("jk,ajn->akn", self._swells, push)
        np.maximum(draft[2], 0.0, out=draft[2])
        return draft

    def changing(self, draft: Floats, most_tangle: float = np.inf) -> Work[bool]:
        """Take up `draft`, and search where it differs. Tells what `surveying` does."""
        changed = (draft != self.draft).any(axis=0)
        moved = changed[:-1] | changed[1:]
        self.draft, self.near = draft, self.near.only(~moved.ravel()[self.near.columns].any(axis=0))
        return (yield from self._searching(moved, most_tangle))

    def _searching(self, moved: Flags | None, most_tangle: float) -> Work[bool]:
        found = [self.near]
        for batch in self._finders.approaches(self.draft, REACH, moved):
            most_tangle -= tangle_of(self.problem.tree, batch)
            if most_tangle < 0 or self.problem.budget.is_spent:
                return False
            found.append(batch)
            yield Progress(0.0, TASK)
        self.near = Approaches.joined(found)
        return True


def _on_knots(near: Approaches, knots: Indices, count: int) -> Approaches:
    """The same approaches, as if each run of steps between two `knots` were one step."""
    steps, vertices = np.divmod(near.columns, count)
    run = np.searchsorted(knots, steps[0], side="right") - 1
    time = (steps[0] + near.place[2] - knots[run]) / np.diff(knots)[run]
    return near._replace(columns=vertices + run * count, place=np.vstack([near.place[:2], time]))
