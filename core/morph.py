"""The third value: keyframes in space, with straight moves between them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .arrays import Coordinates, Floats, Indices, exact_array, read_only
from .certify import Certificate
from .errors import InputError
from .tree import Graph, Tree


class Step(NamedTuple):
    """One linear move. Its part of the running time is its `share` over the sum of all shares."""

    name: str
    share: float = 1.0


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Morph:
    """A motion of a graph. `keyframes` has the shape (steps + 1, vertices, 3)."""

    graph: Graph
    keyframes: Coordinates
    steps: tuple[Step, ...]
    algorithm: str = ""
    # The first and last keyframes may touch themselves; no moment between them may.
    allow_crossings: bool = False
    # The certifier's verdict on exactly these keyframes. A morph read from a file has none.
    certificate: Certificate | None = None
    # What the user should be told about how this morph was made.
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        keyframes = exact_array(self.keyframes)
        if keyframes.shape != (len(self.steps) + 1, len(self.graph), 3):
            raise InputError(
                f"A morph of {len(self.steps)} steps needs {len(self.steps) + 1} keyframes, "
                f"each with x, y and z for {len(self.graph)} vertices."
            )
        object.__setattr__(self, "keyframes", read_only(keyframes))

    def __repr__(self) -> str:
        return f"<Morph of {len(self.graph)} vertices in {len(self.steps)} steps>"

    @property
    def ids(self) -> tuple[str, ...]:
        """The vertices' ids, in the order of each keyframe."""
        return self.graph.ids

    @property
    def edges(self) -> Indices:
        """Pairs of indices into each keyframe."""
        return self.graph.edges

    @property
    def tree(self) -> Tree:
        """The graph as a tree. Only a morph file made elsewhere can hold any other graph."""
        if not isinstance(self.graph, Tree):
            raise InputError("This morph's edges do not form a tree. It can be checked, but not shown.")
        return self.graph

    @property
    def times(self) -> Floats:
        """When each keyframe is reached, from 0 to 1."""
        elapsed = np.cumsum([0.0, *(step.share for step in self.steps)])
        return elapsed / (elapsed[-1] or 1.0)
