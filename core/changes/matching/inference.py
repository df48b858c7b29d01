"""The rules that find a removed and an added vertex to be one, in trees whose inner vertices have names."""

import re
from collections import Counter
from collections.abc import Callable

from .identity import pairs_by_key
from .likeness import Likeness, place
from .values import UNMATCHED, Side, pair

# Each round builds on the matches of the last. Real trees settle in two or three.
MOST_ROUNDS = 6
# A name that more vertices have than this, such as `__init__.py` or `Analyst`, tells nothing by itself.
FEW = 4
EXTENSION = re.compile(r"(?<=\w)\.[A-Za-z]{1,5}$")
PUNCTUATION = re.compile(r"[\W_]+")

SAME_PLACE = "name and place"
SAME_CHILDREN = "the children that they hold"
SAME_NAME = "a name that no other has"
LIKE_NAME = "a like name in the same place"


class Inference:
    """Matches what the ids left over. `found` tells by which rule, for each vertex of the source."""

    def __init__(self, source: Side, target: Side) -> None:
        self.source, self.target = source, target
        self.found: dict[int, str] = {}

    def match_made_up(self) -> None:
        """Match only the vertices whose ids a reader made up. Name and place are all that they have."""
        self._unnamed_roots()
        anonymous = self.source.tree.anonymous, self.target.tree.anonymous

        def has_no_id(vertex: int, partner: int) -> bool:
            return vertex in anonymous[0] or partner in anonymous[1]

        self._descend(self.source.preorder, in_order=True, allowed=has_no_id)

    def match_all(self) -> None:
        """Apply the rules, the surest first, until they find no more."""
        self._descend(self.source.preorder)
        for _ in range(MOST_ROUNDS):
            before = len(self.found)
            self._by_children()
            self._unnamed_roots()
            self._by_name()
            if len(self.found) == before:
                break
        self._descend(self.source.preorder, in_order=True)
        self._by_name_nearby()
        for spelling in (_letters, _stem):
            self._by_spelling(spelling)

    def _take(self, vertex: int, partner: int, rule: str) -> None:
        pair(self.source, self.target, vertex, partner)
        self.found[vertex] = rule

    def _unnamed_roots(self) -> None:
        roots = self.source.tree.root, self.target.tree.root
        if all(
            side.is_free(root) and not side.names[root] for side, root in zip(self._sides, roots, strict=True)
        ):
            pair(self.source, self.target, *roots)
            self._descend([roots[0]])

    @property
    def _sides(self) -> tuple[Side, Side]:
        return self.source, self.target

    def _descend(
        self, parents: list[int], *, in_order: bool = False, allowed: Callable[[int, int], bool] | None = None
    ) -> None:
        """Match children of one name under matched `parents`, and so on downward."""
        queue = [parent for parent in parents if not self.source.is_free(parent)]
        for parent in queue:
            first, second = (
                [
                    ((side.names[child], in_order and not side.children[child]), child)
                    for child in side.children[top]
                    if side.is_free(child)
                ]
                for side, top in ((self.source, parent), (self.target, self.source.partners[parent]))
            )
            for vertex, partner in pairs_by_key(first, second, in_order=in_order):
                if (in_order or self.source.names[vertex]) and (allowed is None or allowed(vertex, partner)):
                    self._take(vertex, partner, SAME_PLACE)
                    queue.append(vertex)

    def _by_name(self) -> None:
        """A removed and an added vertex with one name, which no other of them has."""
        first, second = (
            [(side.names[vertex], vertex) for vertex in side.free() if side.names[vertex]]
            for side in self._sides
        )
        for vertex, partner in pairs_by_key(first, second):
            if self.source.is_free(vertex) and self.target.is_free(partner):
                self._take(vertex, partner, SAME_NAME)
                self._descend([vertex])

    def _by_name_nearby(self) -> None:
        """Of a few namesakes, the only removed and the only added one below a vertex of both trees."""
        counts = Counter(self.source.names) | Counter(self.target.names)
        keyed = []
        for side in self._sides:
            anchors = side.anchors()
            if side is self.target:
                anchors = [UNMATCHED if anchor == UNMATCHED else side.partners[anchor] for anchor in anchors]
            few = (
                vertex for vertex in side.free() if side.names[vertex] and counts[side.names[vertex]] <= FEW
            )
            keyed.append([((anchors[vertex], side.names[vertex]), vertex) for vertex in few])
        for vertex, partner in pairs_by_key(*keyed):
            if self.source.is_free(vertex) and self.target.is_free(partner):
                self._take(vertex, partner, SAME_NAME)
                self._descend([vertex])

    def _by_spelling(self, spelling: Callable[[str], str]) -> None:
        """Leaves under one parent whose names differ only as `spelling` overlooks."""
        first, second = (
            [
                ((place(side, vertex, self.source), key), vertex)
                for vertex in side.free()
                if not side.children[vertex] and (key := spelling(side.names[vertex]))
            ]
            for side in self._sides
        )
        for vertex, partner in pairs_by_key(first, second):
            if place(self.source, vertex, self.source) != UNMATCHED:
                self._take(vertex, partner, LIKE_NAME)

    def _by_children(self) -> None:
        """A removed and an added vertex that hold mostly the same children: a new manager, a renamed folder.

        A match makes its two parents more alike, so those are tried again at once.
        """
        source, target = self._sides
        likeness = Likeness(source, target, self.found)
        queue = sorted(
            (-likeness.of(vertex, partner), vertex, partner)
            for vertex in source.free()
            for partner in likeness.candidates(vertex)
        )
        matched = []
        for score, vertex, partner in queue:
            if score and source.is_free(vertex) and target.is_free(partner):
                self._take(vertex, partner, SAME_CHILDREN)
                matched.append(vertex)
        tried = set()
        for vertex in matched:
            above = source.parents[vertex], target.parents[source.partners[vertex]]
            if (
                min(above) >= 0
                and above not in tried
                and source.is_free(above[0])
                and target.is_free(above[1])
            ):
                tried.add(above)
                if likeness.of(*above, afresh=True):
                    self._take(*above, SAME_CHILDREN)
                    matched.append(above[0])
        self._descend(matched)


def _letters(name: str) -> str:
    """A name without its case and punctuation. Those between digits count, as in 1.10 and 11.0."""
    return PUNCTUATION.sub("", re.sub(r"(?<=\d)[\W_]+(?=\d)", "x", name)).casefold()


def _stem(name: str) -> str:
    return _letters(EXTENSION.sub("", name)) if EXTENSION.search(name) else ""
