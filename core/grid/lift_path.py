"""Lift(P): thirteen steps that take a downward path to its canonical place above its head (Section 4).

Departures: Step 2 covers v0 to v(m-1); Step 3 counts a shrunk subtree's vertices as its height; Step 7 turns
to +x, whichever side of y that leaves a subtree on; Step 12 stops at the canonical height, above the floor.
"""

from collections.abc import Iterator

import numpy as np

from ..arrays import Indices
from .tools import (
    MINUS_X,
    PLUS_X,
    PLUS_Y,
    BetweenLifts,
    Keyframes,
    LiftedSubtrees,
    NamedKeyframe,
    lattice_steps,
    point_along,
)

# Parts of the path v0, v1, ..., vm.
HEAD, FIRST, INTERNAL = 0, 1, slice(1, None)


class PathLift:
    """Lifts the path whose internal vertices are `ends`. All else that hangs from them is lifted already."""

    def __init__(self, stage: BetweenLifts, ends: Indices) -> None:
        canonical = stage.canonical
        path = np.append(canonical.tree.parents[ends[0]], ends)
        self.ends = ends
        self.n = len(canonical.tree)
        self.subtrees = LiftedSubtrees(stage, path)
        self.places = self.subtrees.places
        # The canonical positions with respect to v0.
        self.x, self.z = (
            canonical.x[path] - canonical.x[path[HEAD]],
            canonical.z[path] - canonical.z[path[HEAD]],
        )
        # The direction of each edge (vj, vj+1). None leaves vm.
        self.onward = np.vstack([lattice_steps(stage.edge_vectors(ends)), (0, 0)])
        self.in_the_way = point_along(self.onward, PLUS_X) & self.subtrees.have_width

    @staticmethod
    def most_moves(parents: Indices) -> int:
        """How many moves it can take to lift edges that start at `parents`."""
        # A single edge has nothing to do in Steps 1 and 5 to 8.
        return 15 if len(parents) > 1 else 9

    def moves(self) -> Iterator[NamedKeyframe]:
        """Every move, the idle ones too."""
        steps = (
            ("Shrink", self.step_1_shrink),
            ("Move others", self.step_2_move_others),
            ("Go up", self.step_3_go_up),
            ("Rotate to horizontal", self.step_4_rotate_to_horizontal),
            ("Correct the path", self.step_5_correct_the_path),
            ("Go down", self.step_6_go_down),
            ("Turn subtrees", self.step_7_turn_subtrees),
            ("Stretch in y", self.step_8_stretch_in_y),
            ("Rotate to canonical", self.step_9_rotate_to_canonical),
            ("Move along", self.step_10_move_along),
            ("First xy-correction", self.step_11_first_xy_correction),
            ("Go down", self.step_12_go_down),
            ("Second xy-correction", self.step_13_second_xy_correction),
        )
        for number, (name, step) in enumerate(steps, 1):
            for keyframe in step():
                yield NamedKeyframe(f"Lift(P) {number}: {name}", keyframe)

    def step_1_shrink(self) -> Keyframes:
        """Each internal T'(vj) closes the gap that it keeps for vj+1, so that all fit under height 2n."""
        self.subtrees.shrink(missing=np.concatenate([[-1], self.ends[1:], [-1]]))
        yield self.subtrees.keyframe()

    def step_2_move_others(self) -> Keyframes:
        """A subtree that stands over the next edge of the path swings round to -x, in two rotations."""
        for direction in (PLUS_Y, MINUS_X):
            self.subtrees.map_around_pole(self.in_the_way, direction)
            yield self.subtrees.keyframe()

    def step_3_go_up(self) -> Keyframes:
        """v1 rises to n, clear of all else, and each later vertex to just above the subtree before it."""
        counts = self.subtrees.counts[INTERNAL]
        self.places[INTERNAL, 2] = self.n + np.cumsum(counts) - counts
        yield self.subtrees.keyframe()

    def step_4_rotate_to_horizontal(self) -> Keyframes:
        """Each internal subtree lies down in a plane of its own, away from the next edge."""
        self.subtrees.lay_flat(INTERNAL, np.where(self.onward[INTERNAL, 1] > 0, -1, 1))
        yield self.subtrees.keyframe()

    def step_5_correct_the_path(self) -> Keyframes:
        """v2 to vm take their canonical x and y with respect to v1."""
        self.places[INTERNAL, :2] = self.places[FIRST, :2]
        self.places[INTERNAL, 0] += self.x[INTERNAL] - self.x[FIRST]
        yield self.subtrees.keyframe()

    def step_6_go_down(self) -> Keyframes:
        """v2 to vm take their canonical z with respect to v1."""
        self.places[INTERNAL, 2] = self.n + self.z[INTERNAL] - self.z[FIRST]
        yield self.subtrees.keyframe()

    def step_7_turn_subtrees(self) -> Keyframes:
        """The internal subtrees that Step 2 swung round come back to +x, in two quarter turns."""
        swung = FIRST + np.flatnonzero(self.in_the_way[INTERNAL])
        for _ in range(2):
            self.subtrees.turn(swung)
            yield self.subtrees.keyframe()

    def step_8_stretch_in_y(self) -> Keyframes:
        """The gaps that Step 1 closed open again."""
        self.subtrees.unshrink()
        yield self.subtrees.keyframe()

    def step_9_rotate_to_canonical(self) -> Keyframes:
        """The subtrees stand up, which makes T(v1) canonical with respect to v1."""
        self.subtrees.stand_up()
        yield self.subtrees.keyframe()

    def step_10_move_along(self) -> Keyframes:
        """T(v1) slides to the pole through v0 if v1 is a heavy child, else to the lattice point before it."""
        self._carry_to(self.onward[HEAD] * int(self.x[FIRST]))
        yield self.subtrees.keyframe()

    def step_11_first_xy_correction(self) -> Keyframes:
        """Case 2: T'(v0) rotates to +y. Case 1: T(v1) moves to the nearer of +y and -y from v0."""
        if self.in_the_way[HEAD]:
            self.subtrees.map_around_pole(HEAD, PLUS_Y)
        else:
            side = -1 if self.onward[HEAD, 1] < 0 else 1
            self._carry_to((0, side * int(self.x[FIRST])))
        yield self.subtrees.keyframe()

    def step_12_go_down(self) -> Keyframes:
        """T(v1) sinks to its canonical height, beside T'(v0)."""
        self.places[:, 2] = self.z
        yield self.subtrees.keyframe()

    def step_13_second_xy_correction(self) -> Keyframes:
        """Whichever of T'(v0) and T(v1) Step 11 set aside joins the other."""
        if self.in_the_way[HEAD]:
            self.subtrees.map_around_pole(HEAD, PLUS_X)
        else:
            self._carry_to((int(self.x[FIRST]), 0))
        yield self.subtrees.keyframe()

    def _carry_to(self, offset: object) -> None:
        """Move all of T(v1) level, until v1 is at `offset` from v0 as seen from above."""
        self.places[INTERNAL, :2] += self.places[HEAD, :2] + offset - self.places[FIRST, :2]
