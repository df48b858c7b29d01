"""How alike the children of a removed and an added vertex are: Dice's coefficient, with weights."""

import math
from collections import Counter
from collections.abc import Container, Hashable, Iterable, Iterator

from .identity import grouped
from .values import UNMATCHED, Side

# A child that more vertices than this could hold, such as an `__init__.py`, suggests none of them.
MOST_HOLDERS = 12
# Where several vertices are alike enough, these are added to choose between them.
FOR_SAME_PLACE, FOR_SAME_NAME, FOR_SAME_SUBTREE = 0.25, 0.5, 1.0

# Each child and its weight. A matched child goes by its index in the source, and any other by its name.
Held = dict[int | str, float]


def place(side: Side, vertex: int, source: Side) -> int:
    """The vertex's parent, as a vertex of the source; `UNMATCHED` if that has no partner."""
    parent = side.parents[vertex]
    if parent < 0 or side.is_free(parent):
        return UNMATCHED
    return parent if side is source else side.partners[parent]


class Likeness:
    """Scores for the inner vertices that have no partner at the time that this is made."""

    def __init__(self, source: Side, target: Side, inferred: Container[int]) -> None:
        """`inferred` holds the source's vertices that were matched by anything but an id."""
        self._inferred = inferred
        self._sides = self._source, self._target = source, target
        self._counts = Counter(source.names) | Counter(target.names)
        self._held = [
            {vertex: self._holding(side, vertex) for vertex in side.free() if side.children[vertex]}
            for side in self._sides
        ]
        known: dict[Hashable, int] = {}
        self._contents = [_contents(side, known) for side in self._sides]
        self._holders = grouped((key, vertex) for vertex in self._held[1] for key in self._keys(1, vertex))

    def _holding(self, side: Side, vertex: int) -> Held:
        """A common name weighs less, and a large subtree more."""
        held: Held = {}
        for child in side.children[vertex]:
            weight = math.sqrt(side.tree.sizes[child])
            if not side.is_free(child):
                key = child if side is self._source else side.partners[child]
                held[key] = weight / (self._counts[side.names[child]] if key in self._inferred else 1)
            elif name := side.names[child]:
                held[name] = weight / self._counts[name]
        return held

    def _keys(self, which: int, vertex: int) -> Iterator[Hashable]:
        if vertex in self._held[which]:
            above = place(self._sides[which], vertex, self._source)
            for key in (*self._held[which][vertex], ("all", self._contents[which][vertex])):
                yield from (key, (above, key))

    def candidates(self, vertex: int) -> set[int]:
        """The target's vertices that are worth scoring against a vertex of the source."""
        lists = (self._holders.get(key, []) for key in self._keys(0, vertex))
        return {partner for holders in lists if len(holders) <= MOST_HOLDERS for partner in holders}

    def of(self, vertex: int, partner: int, *, afresh: bool = False) -> float:
        """A score above 0 if the two may be one vertex. `afresh` takes later matches into account."""
        source, target = self._sides
        first, second = self._held[0][vertex], self._held[1][partner]
        if afresh:
            first, second = self._holding(source, vertex), self._holding(target, partner)
        common = (first.keys() & second.keys()) - self._mere_namesakes(vertex, partner)
        if not common:
            return 0.0
        places = place(source, vertex, source), place(target, partner, source)
        are_roots = source.parents[vertex] < 0 and target.parents[partner] < 0
        same_place = are_roots or UNMATCHED != places[0] == places[1]
        same_name = source.names[vertex] == target.names[partner]
        same_subtree = self._contents[0][vertex] == self._contents[1][partner]
        dice = math.fsum(first[key] + second[key] for key in common) / math.fsum(
            [*first.values(), *second.values()]
        )
        if same_place and self._kept_ids(common):
            # A team may have lost and gained members together with its manager.
            dice = max(dice, 2 * self._kept_ids(common) / (self._kept_ids(first) + self._kept_ids(second)))
        if same_place or same_name:
            enough = dice >= 0.5
        else:
            # A lone child is as likely to have gone from one holder to another.
            enough = dice > 0.5 and (len(common) > 1 or places == (UNMATCHED, UNMATCHED))
        bonus = FOR_SAME_PLACE * same_place + FOR_SAME_NAME * same_name + FOR_SAME_SUBTREE * same_subtree
        return dice + bonus if enough else 0.0

    def _mere_namesakes(self, vertex: int, partner: int) -> set[int | str]:
        """The children that share a name and nothing that they hold, as two `examples` folders may."""
        source, target = self._sides
        others = {target.names[child]: child for child in target.children[partner] if target.children[child]}
        found: set[int | str] = set()
        for child in source.children[vertex]:
            other = others.get(source.names[child])
            if (
                other is None
                or not source.children[child]
                or not (source.is_free(child) or child in self._inferred)
            ):
                continue
            if self._holding(source, child).keys().isdisjoint(self._holding(target, other)):
                found.update((child, source.names[child]))
        return found

    def _kept_ids(self, children: Iterable[int | str]) -> int:
        return sum(isinstance(child, int) and child not in self._inferred for child in children)


def _contents(side: Side, known: dict[Hashable, int]) -> list[int]:
    """Number the vertices so that two share a number exactly if all the names below them are the same."""
    numbers = [0] * len(side.names)
    for vertex in reversed(side.preorder):
        below = tuple(sorted((side.names[child], numbers[child]) for child in side.children[vertex]))
        numbers[vertex] = known.setdefault(below, len(known))
    return numbers
