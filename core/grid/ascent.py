"""Half a morph: from a planar grid drawing up to the canonical drawing.

Departure: the stretch is about the root, so that any two ascents of a tree end in the same drawing.
"""

from collections.abc import Iterator

import numpy as np

from ..arrays import LARGEST_INT64, Coordinates, exact_array
from .algorithms import LiftPlan
from .diameter import diameter
from .tools import BetweenLifts, NamedKeyframe


class Ascent:
    """The lifts of a drawing with integer `positions`. Its keyframes have the root at the origin."""

    def __init__(self, lift_plan: LiftPlan, positions: Coordinates) -> None:
        self.lift_plan = lift_plan
        self.tree = lift_plan.canonical.tree
        self.flat = exact_array(positions - positions[self.tree.root])
        self.diameter = diameter(self.flat)
        self.paper_stretch = lift_plan.paper_stretch(lift_plan.canonical.pathwidth, self.diameter)

    def extent(self, stretch: int) -> int:
        """A bound on the size of every coordinate."""
        return (stretch + self.lift_plan.canonical.pathwidth) * self.diameter + 2 * len(self.tree)

    def stage(self, number: int, stretch: int) -> BetweenLifts:
        """The drawing before lift `number`. Conditions (I) and (II) give it without the earlier lifts."""
        canonical = self.lift_plan.canonical
        flat = self.flat.astype(np.int64 if self.extent(stretch) <= LARGEST_INT64 else object, copy=False)
        anchors = canonical.anchors(self.lift_plan.lifted_by < number)
        return BetweenLifts(canonical, flat, self.diameter, stretch, anchors)

    def lift(self, number: int, stretch: int) -> Iterator[NamedKeyframe]:
        """The moves of one lift, the idle ones too. How many there are does not depend on the stretch."""
        procedure, ends = self.lift_plan.lifts[number]
        return procedure(self.stage(number, stretch), ends).moves()

    def moves(self, stretch: int) -> Iterator[NamedKeyframe]:
        """Step 0 and then every lift, the idle moves too."""
        yield NamedKeyframe("Stretch", self.stage(0, stretch).keyframe())
        for number in range(len(self.lift_plan.lifts)):
            yield from self.lift(number, stretch)
