"""Which paths two trees share. Together they make the *pieces*, which stay whole from one to the other."""

from typing import NamedTuple

from ..matching import Comparison
from ..matching.values import UNMATCHED, Side


class Link(NamedTuple):
    """A downward path in each tree, as its vertices. Both end in matched vertices, and none between is."""

    source: list[int]
    target: list[int]
    # A stem is the edge above a piece. It is cut, and only its lower end is shared.
    is_stem: bool

    def cut(self) -> "Link":
        """The stem that is left when the lower end is cut off and grafted again."""
        return Link(self.source[-2:], self.target[-2:], is_stem=True)


def links_of(comparison: Comparison) -> list[Link]:
    """A link above each matched vertex but a root, with no vertex inside two of them.

    A level that is put in above several subtrees can lie on the path to only one, so the largest gets it.
    The others are cut from their parent and grafted again, although they have not moved.
    """
    sides = source, target = comparison.source, comparison.target
    anchors = source.anchors(), target.anchors()
    move_of = {vertex: number for number, move in enumerate(comparison.moves) for vertex in move.vertices}
    used: tuple[set[int], set[int]] = (set(), set())
    links = []
    for vertex in sorted(source.preorder, key=(-source.tree.sizes).tolist().__getitem__):
        partner = source.partners[vertex]
        if partner == UNMATCHED or source.parents[vertex] < 0 or target.parents[partner] < 0:
            continue
        anchor, paths = anchors[0][vertex], None
        if anchor != UNMATCHED and source.partners[anchor] == anchors[1][partner]:
            paths = [_path(*args) for args in zip(sides, (vertex, partner), used, strict=True)]
        if paths and all(paths) and move_of.get(vertex) == move_of.get(anchor):
            for own, path in zip(used, paths, strict=True):
                own.update(path[1:-1])
            links.append(Link(paths[0], paths[1], is_stem=False))
        else:
            links.append(
                Link([source.parents[vertex], vertex], [target.parents[partner], partner], is_stem=True)
            )
    return links


def _path(side: Side, vertex: int, used: set[int]) -> list[int]:
    """From the nearest matched ancestor down to `vertex`; empty if another path has a vertex between."""
    path = [vertex, side.parents[vertex]]
    while side.is_free(path[-1]):
        if path[-1] in used:
            return []
        path.append(side.parents[path[-1]])
    return path[::-1]
