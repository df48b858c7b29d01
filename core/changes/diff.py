"""What changed between two trees, by name."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields
from typing import Any

from ..tree import Tree
from ..work import Work
from .matching import Comparison, comparing
from .matching.values import NO_CHANGES, UNMATCHED, Side

# A place in a phylogeny is named by its leaves, but by no more than this many.
MOST_NAMES_OF_A_PLACE = 100


@dataclass(frozen=True, kw_only=True)
class Diff:
    """The changes from one tree to another. Its attributes are the keys of `treemorph diff --json`."""

    added: list[str]
    removed: list[str]
    # Each is the old name and the new.
    renamed: list[list[str]]
    # For each subtree that moved as one: its "names", and those of its place "from" and "to".
    moved: list[dict[str, list[str]]]
    rerooted: bool
    # Inner vertices were matched by their leaves, as in a phylogeny. A place is then a sister group.
    by_leaves: bool
    # The four lists again, with ids in place of names. Unlike names, ids are never repeated.
    ids: dict[str, list[Any]]
    # Such as "2 added, 1 moved".
    summary: str
    # What was inferred.
    notes: list[str]

    def as_json(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def __repr__(self) -> str:
        return f"<Diff: {self.summary}>"


def diffing(source: Tree, target: Tree, *, infer: bool = True, unrelated: bool = False) -> Work[Diff]:
    """Compare two trees, and name what changed."""
    comparison = yield from comparing(source, target, infer=infer, unrelated=unrelated)
    places = _places(comparison)

    def lists(name: Callable[[Tree, int], str]) -> dict[str, Any]:
        def named(tree: Tree, vertices: Iterable[int]) -> list[str]:
            return [name(tree, vertex) for vertex in vertices]

        side = comparison.source
        return {
            "added": named(target, comparison.added),
            "removed": named(source, comparison.removed),
            "renamed": [
                [name(source, vertex), name(target, side.partners[vertex])] for vertex in comparison.renamed
            ],
            "moved": [
                {
                    "names": named(source, (vertex for vertex in move.vertices if side.names[vertex])),
                    "from": named(source, origin),
                    "to": named(target, destination),
                }
                for move, (origin, destination) in zip(comparison.moves, places, strict=True)
            ],
        }

    return Diff(
        **lists(Tree.caption),
        rerooted=comparison.rerooted,
        by_leaves=comparison.by_leaves,
        ids=lists(lambda tree, vertex: tree.ids[vertex]),
        summary=comparison.summary() or NO_CHANGES,
        notes=list(comparison.notes),
    )


def _places(comparison: Comparison) -> list[tuple[list[int], list[int]]]:
    """For each move, the named vertices that tell where it came from and where it went."""
    source, target = comparison.source, comparison.target
    places = []
    for move in comparison.moves:
        own, other = set(move.vertices), {source.partners[vertex] for vertex in move.vertices}
        places.append(
            (
                _place(source, move.origin, own, comparison.by_leaves),
                _place(target, move.destination, other, comparison.by_leaves),
            )
        )
    return places


def _place(side: Side, parent: int, moved: set[int], by_leaves: bool) -> list[int]:
    """The parent if it has a name; else, in a phylogeny, the leaves of the sister group."""
    if parent == UNMATCHED or (not by_leaves and not side.names[parent]):
        return []
    if not by_leaves:
        return [parent]
    found: list[int] = []
    done = UNMATCHED
    while parent != UNMATCHED and not found:
        stack = [parent]
        while stack and len(found) < MOST_NAMES_OF_A_PLACE:
            vertex = stack.pop()
            if vertex != done and vertex not in moved:
                is_leaf = len(side.children[vertex]) + (side.parents[vertex] >= 0) <= 1
                found += [vertex] * bool(is_leaf and side.names[vertex])
                stack += reversed(side.children[vertex])
        done, parent = parent, side.parents[parent]
    return found
