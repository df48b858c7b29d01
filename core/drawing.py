"""The second value: a tree with a place in the plane for each vertex."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .arrays import Coordinates, exact_array, finite, read_only
from .errors import InputError
from .tree import Tree


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Drawing(Tree):
    """A tree drawn with straight edges, x to the right and y upward. It may cross itself."""

    positions: Coordinates

    def __post_init__(self) -> None:
        super().__post_init__()
        positions = exact_array(self.positions).copy()
        if positions.shape != (len(self), 2):
            raise InputError(f"A drawing needs an x and a y for each of its {len(self)} vertices.")
        faulty = np.flatnonzero(~finite(positions).all(axis=1)).tolist()
        if faulty:
            raise InputError(
                f"The position of {self.ids[faulty[0]]!r} is not finite. Give it an x and a y that are.",
                vertices=faulty,
            )
        object.__setattr__(self, "positions", read_only(positions))

    @staticmethod
    def of(tree: Tree, positions: Any) -> Drawing:
        """Draw `tree` at `positions`, one row for each vertex."""
        return Drawing(**tree.tree_fields(), positions=positions)

    def in_space(self) -> Coordinates:
        """The positions as a keyframe, in the plane z = 0."""
        return np.column_stack([self.positions, np.zeros(len(self), dtype=self.positions.dtype)])
