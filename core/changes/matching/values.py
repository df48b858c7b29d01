"""What matching two trees works on, and what it finds."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ...tree import Tree

UNMATCHED = -1
KINDS = ("added", "removed", "renamed", "moved")
NO_CHANGES = "nothing added, removed, renamed or moved"


class Side:
    """One of the two trees, in plain lists, while its vertices are given partners in the other."""

    def __init__(self, tree: Tree, names: list[str]) -> None:
        self.tree = tree
        # Empty where a vertex has none.
        self.names = names
        self.parents: list[int] = tree.parents.tolist()
        self.preorder: list[int] = tree.preorder.tolist()
        self.children = tree.children
        self.partners = [UNMATCHED] * len(tree)

    def is_free(self, vertex: int) -> bool:
        return self.partners[vertex] == UNMATCHED

    def free(self) -> list[int]:
        """The vertices that have no partner yet, in preorder."""
        return [vertex for vertex in self.preorder if self.partners[vertex] == UNMATCHED]

    def anchors(self) -> list[int]:
        """Each vertex's nearest ancestor that has a partner; `UNMATCHED` if none has."""
        anchors = [UNMATCHED] * len(self.parents)
        for vertex in self.preorder[1:]:
            parent = self.parents[vertex]
            anchors[vertex] = anchors[parent] if self.is_free(parent) else parent
        return anchors


def pair(source: Side, target: Side, vertex: int, partner: int) -> None:
    source.partners[vertex], target.partners[partner] = partner, vertex


class Move(NamedTuple):
    """A subtree that moved as one."""

    # Its matched vertices in the source, in preorder.
    vertices: list[int]
    # What it hung from, as a vertex of the source and of the target; `UNMATCHED` at the very top.
    origin: int
    destination: int


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """How one tree became another. Vertices are indices into the trees that were compared."""

    # After a rerooting, both hang from one leaf here, and the moves are told from there.
    source: Side
    target: Side
    moves: list[Move]
    # Named vertices: of the target, of the source, and of the source again.
    added: list[int]
    removed: list[int]
    renamed: list[int]
    rerooted: bool = False
    # The two are one tree, whatever their roots and order.
    is_one_tree: bool = False
    # The inner vertices were matched by the leaves below them, and a place is known by its neighbors.
    by_leaves: bool = False
    notes: tuple[str, ...] = ()

    def summary(self) -> str:
        """Such as '2 added, 1 moved'. It is empty if there is nothing to count."""
        numbers = len(self.added), len(self.removed), len(self.renamed), len(self.moves)
        counts = [f"{number:,} {kind}" for number, kind in zip(numbers, KINDS, strict=True) if number]
        if counts or self.rerooted:
            return ", ".join(counts + ["rerooted"] * self.rerooted)
        sides = (self.source, self.target) if self.by_leaves else ()
        has_lone_fork = any(len(side.children[vertex]) > 1 for side in sides for vertex in side.free())
        return "polytomies resolved or collapsed" * has_lone_fork

    def marks(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """What became of each vertex of the source, and where each of the target came from.

        An unnamed vertex that only one tree has is marked as its children are, if they are all alike.
        """
        moved = [vertex for move in self.moves for vertex in move.vertices]
        found = []
        for side, kind, lone in ((self.source, "removed", self.removed), (self.target, "added", self.added)):
            marks = [""] * len(side.names)
            for mark, vertices in (("renamed", self.renamed), ("moved", moved)):
                for vertex in vertices:
                    marks[vertex if side is self.source else self.source.partners[vertex]] = mark
            for vertex in lone:
                marks[vertex] = kind
            for vertex in reversed(side.free()):
                below = {marks[child] for child in side.children[vertex]} or {kind}
                if not marks[vertex] and len(below) == 1 and "renamed" not in below:
                    marks[vertex] = below.pop()
            found.append(tuple(marks))
        return found[0], found[1]
