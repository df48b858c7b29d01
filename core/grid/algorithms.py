"""The three algorithms: which edges each lifts, how, in what order and under what stretch (Sections 4 to 6).

Departures: lifting paths needs a larger stretch from rpw = 4 on; the trade-off lifts shorter paths first.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Indices
from ..tree import Tree
from .canonical import CanonicalDrawing
from .decompositions import Path, heavy_paths, lifting_order, long_paths
from .lift_edges import EdgeLift
from .lift_path import PathLift


class Lift(NamedTuple):
    """One call of Lift(P) or of Lift(edges), on the edges that lead down to `ends`."""

    procedure: type[PathLift] | type[EdgeLift]
    ends: Indices


class LiftPlan:
    """The lifts that take any planar grid drawing of a tree to its canonical drawing.

    `paper_stretch` gives S1 from the rooted pathwidth and the drawing's diameter.
    """

    def __init__(self, tree: Tree, lifts: list[Lift], paper_stretch: Callable[[int, int], int]) -> None:
        self.canonical = CanonicalDrawing(tree)
        self.lifts = lifts
        self.paper_stretch = paper_stretch
        # The number of the lift that takes each vertex off the floor. None takes the root.
        self.lifted_by = np.full(len(tree), len(lifts))
        for number, lift in enumerate(lifts):
            self.lifted_by[lift.ends] = number

    def most_moves(self) -> int:
        """A bound on the moves from a grid drawing to the canonical one, the stretch included."""
        parents = self.canonical.tree.parents
        return 1 + sum(lift.procedure.most_moves(parents[lift.ends]) for lift in self.lifts)


def lifting_paths(tree: Tree, paths: Sequence[Path] | None = None) -> LiftPlan:
    """Section 4: Lift(P) on each path of any decomposition into downward paths, by default the heavy one."""
    ordered = heavy_paths(tree) if paths is None else lifting_order(tree, paths)
    return LiftPlan(tree, _path_lifts(ordered), stretch_for_paths)


def lifting_edges(tree: Tree) -> LiftPlan:
    """Section 5: Lift(edges) on each level of the tree, the deepest first."""
    return LiftPlan(tree, _edge_lifts(tree.depths), stretch_for_edges)


def trade_off(tree: Tree) -> LiftPlan:
    """Section 6: Lift(edges) on the levels of Short(T), then Lift(P) on Long(T), the paths of √n or more."""
    long = [path for path in long_paths(tree) if (len(path) - 1) ** 2 >= len(tree)]
    on_long_path = {vertex for path in long for vertex in path}
    depths, parents = [0] * len(tree), tree.parents.tolist()
    for vertex in tree.preorder[1:].tolist():
        if vertex not in on_long_path:
            depths[vertex] = depths[parents[vertex]] + 1
    return LiftPlan(tree, _edge_lifts(np.array(depths)) + _path_lifts(long), stretch_for_edges)


LIFT_PLANS: dict[str, Callable[[Tree], LiftPlan]] = {
    "paths": lifting_paths,
    "edges": lifting_edges,
    "tradeoff": trade_off,
}


def stretch_for_paths(pathwidth: int, diameter: int) -> int:
    """Step 0 of Section 4. The second term keeps every lifted subtree from overhanging another edge."""
    return max(2 * (pathwidth + diameter), (pathwidth - 1) * diameter + 1)


def stretch_for_edges(pathwidth: int, diameter: int) -> int:
    """Step 0 of Sections 5 and 6."""
    return 2 * pathwidth * diameter * (4 * diameter + 1)


def _path_lifts(paths: Sequence[Path]) -> list[Lift]:
    return [Lift(PathLift, np.array(path[1:], dtype=np.intp)) for path in paths]


def _edge_lifts(depths: Indices) -> list[Lift]:
    levels = np.split(np.argsort(depths, kind="stable"), np.cumsum(np.bincount(depths))[:-1])
    return [Lift(EdgeLift, level) for level in levels[:0:-1]]
