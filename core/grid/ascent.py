"""Half a morph: from a planar grid drawing up to the canonical drawing.

Departure: the stretch is about the root, so that any two ascents of a tree end in the same drawing.
"""

from collections.abc import Iterator

import numpy as np

from ..arrays import LARGEST_INT64, Coordinates, exact_array
from .algorithms import Schedule
from .diameter import diameter
from .tools import Move, Stage


class Ascent:
    """A schedule applied to a drawing with integer `positions`. Its keyframes have the root at the origin."""

    def __init__(self, schedule: Schedule, positions: Coordinates) -> None:
        self.schedule = schedule
        self.tree = schedule.canonical.tree
        self.flat = exact_array(positions - positions[self.tree.root])
        self.diameter = diameter(self.flat)
        self.paper_stretch = schedule.paper_stretch(schedule.canonical.pathwidth, self.diameter)

    def extent(self, stretch: int) -> int:
        """A bound on the size of every coordinate."""
        return (stretch + self.schedule.canonical.pathwidth) * self.diameter + 2 * len(self.tree)

    def stage(self, number: int, stretch: int) -> Stage:
        """The drawing before lift `number`. Conditions (I) and (II) give it without the earlier lifts."""
        canonical = self.schedule.canonical
        flat = self.flat.astype(np.int64 if self.extent(stretch) <= LARGEST_INT64 else object, copy=False)
        anchors = canonical.anchors(self.schedule.lifted_by < number)
        return Stage(canonical, flat, self.diameter, stretch, anchors)

    def lift(self, number: int, stretch: int) -> Iterator[Move]:
        """The moves of one lift, the idle ones too. How many there are does not depend on the stretch."""
        procedure, ends = self.schedule.lifts[number]
        return procedure(self.stage(number, stretch), ends).moves()

    def moves(self, stretch: int) -> Iterator[Move]:
        """Step 0 and then every lift, the idle moves too."""
        yield Move("Stretch", self.stage(0, stretch).keyframe())
        for number in range(len(self.schedule.lifts)):
            yield from self.lift(number, stretch)
