"""Lift(edges): five steps that take a set of edges to their canonical places, all at once (Section 5).

Departures: Step 3 takes a subtree to -x by way of +y; Step 5 folds the two sides of the x axis separately.
"""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from ..arrays import Coordinates, Indices
from .tools import (
    MINUS_X,
    MINUS_Y,
    PLUS_X,
    PLUS_Y,
    BetweenLifts,
    Keyframes,
    LiftedSubtrees,
    NamedKeyframe,
    lattice_steps,
    point_along,
)

ALL = slice(None)


class EdgeLift:
    """Lifts the edges that lead down to `ends`. Their subtrees are lifted already; their starts have none."""

    def __init__(self, stage: BetweenLifts, ends: Indices) -> None:
        canonical = stage.canonical
        self.stage = stage
        self.starts = canonical.tree.parents[ends]
        self.poles = stage.flat[self.starts] * stage.stretch
        self.subtrees = LiftedSubtrees(stage, ends)
        self.places = self.subtrees.places
        # The canonical position of each end with respect to its start.
        self.x, self.z = (
            canonical.x[ends] - canonical.x[self.starts],
            canonical.z[ends] - canonical.z[self.starts],
        )
        self.vectors = stage.edge_vectors(ends)
        self.directions = lattice_steps(self.vectors)

    @staticmethod
    def most_moves(parents: Indices) -> int:
        """How many moves it can take to lift edges that start at `parents`."""
        return 6 + _folding_rounds(int(np.unique(parents, return_counts=True)[1].max()))

    def moves(self) -> Iterator[NamedKeyframe]:
        """Every move, the idle ones too."""
        steps = (
            ("Shrink", self.step_1_shrink),
            ("Go up", self.step_2_go_up),
            ("Mapping", self.step_3_mapping),
            ("Shrink more", self.step_4_shrink_more),
            ("Collapse planes", self.step_5_collapse_planes),
        )
        for number, (name, step) in enumerate(steps, 1):
            for keyframe in step():
                yield NamedKeyframe(f"Lift(edges) {number}: {name}", keyframe)

    def step_1_shrink(self) -> Keyframes:
        """Each end slides along its edge to the point z_e, where its subtree has room to swing."""
        self.places[:, :2] = self.poles + self.vectors * reach(self.stage)
        yield self.subtrees.keyframe()

    def step_2_go_up(self) -> Keyframes:
        """Each end rises to its canonical height."""
        self.places[:, 2] = self.z
        yield self.subtrees.keyframe()

    def step_3_mapping(self) -> Keyframes:
        """Each subtree swings into the vertical plane of its edge, pointing away from the start."""
        self.subtrees.map_around_pole(point_along(self.directions, MINUS_X), PLUS_Y)
        yield self.subtrees.keyframe()
        self.subtrees.map_around_pole(ALL, self.directions)
        yield self.subtrees.keyframe()

    def step_4_shrink_more(self) -> Keyframes:
        """A heavy end slides to the pole through its start, a light one to the lattice point before it."""
        yield self._mapped_around_starts(self.directions)

    def step_5_collapse_planes(self) -> Keyframes:
        """On each side of the x axis, neighbouring half-planes merge in pairs. Then both sides go to +x."""
        # What lies wholly on its pole is in every half-plane already.
        fanned = np.flatnonzero((self.x > 0) | self.subtrees.have_width)
        order, ranks = _fan_order(self.starts[fanned], self.directions[fanned])
        fanned, directions = fanned[order], self.directions.copy()
        for done in range(_folding_rounds(int(ranks.max(initial=0)) + 1)):
            leaders = fanned[np.arange(len(fanned)) - ranks % (2 << done)]
            directions[fanned] = directions[leaders]
            if not done:
                # No mapping turns through π, so a side that has nothing but -x starts by way of -y.
                directions[fanned[(ranks == 0) & point_along(directions[fanned], MINUS_X)]] = MINUS_Y
            yield self._mapped_around_starts(directions)
        directions[:] = PLUS_X
        yield self._mapped_around_starts(directions)

    def _mapped_around_starts(self, directions: Coordinates) -> Coordinates:
        """Each edge and its subtree as in C(T), but mapped from +x to a half-plane of its own."""
        self.places[:, :2] = self.poles + directions * self.x[:, None]
        self.subtrees.map_around_pole(ALL, directions)
        return self.subtrees.keyframe()


def reach(stage: BetweenLifts) -> int:
    """The lemma of the points z_e: each lies 4 rpw d times its unstretched edge from the edge's start.

    Under less than the paper's stretch an edge may be too short for that. Then z_e lies just far enough from
    its end for Step 3 to leave the subtree above the edge.
    """
    pathwidth = stage.canonical.pathwidth
    return min(4 * pathwidth * stage.diameter, max(stage.stretch - (pathwidth - 1), 1))


def _folding_rounds(half_planes: int) -> int:
    return max((half_planes - 1).bit_length(), 1)


def _fan_order(starts: Indices, directions: Coordinates) -> tuple[Indices, Indices]:
    """Sort directions by start, by side of the x axis and by angle from +x. Also rank each in its side."""
    # x / (|x| + |y|) falls as the angle grows. With this many bits, no two such fractions round alike.
    bits = 2 * int(np.abs(directions).max(initial=0)).bit_length() + 2
    keys = sorted(
        (start, (y, x) < (0, 0), (-x << bits) // (abs(x) + abs(y)), index)
        for index, (start, (x, y)) in enumerate(zip(starts.tolist(), directions.tolist(), strict=True))
    )
    ranks = [rank for _, side in groupby(keys, lambda key: key[:2]) for rank, _ in enumerate(side)]
    return np.array([key[-1] for key in keys], dtype=np.intp), np.array(ranks, dtype=np.intp)
