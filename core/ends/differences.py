"""Why two trees are not the same one, in terms that their author can find in the files."""

import random
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from ..errors import InputError, describe_edge
from ..formats.messages import quoted, some_of
from ..tree import Tree
from .names import MatchKey, given_ids, keys

MOST_NAMES_SHOWN = 4
WAY_ON = "Both ends need the same vertices and edges; only order, root and positions may differ."


class DifferentTrees(InputError):  # noqa: N818
    """Two trees that were to be one are not."""


class Side(NamedTuple):
    """One of the two trees."""

    role: str
    tree: Tree
    keys: list[MatchKey]


class Finding(NamedTuple):
    """A difference, and the vertices of `side` that show it."""

    text: str
    side: Side
    vertices: list[int]


def difference(source: Tree, target: Tree, *, use_ids: bool) -> DifferentTrees:
    """The refusal of two trees that do not match. Its `vertices` are the source's."""
    first = Side("source", source, keys(source, target, use_ids=use_ids, inner_names=False))
    second = Side("target", target, keys(target, source, use_ids=use_ids, inner_names=False))
    for look in (_lone_names, _lone_edges, _lone_groups, _lone_ids):
        findings = [*look(first, second), *look(second, first)]
        if findings:
            shown = findings if look in (_lone_names, _lone_ids) else findings[:1]
            vertices = [vertex for finding in shown if finding.side is first for vertex in finding.vertices]
            cause = ", and ".join(finding.text for finding in shown)
            return DifferentTrees(f"These are different trees: {cause}. {WAY_ON}", vertices=vertices)
    return DifferentTrees(
        f"These are different trees: their {len(source)} and {len(target)} vertices have the same names, "
        f"but are not joined in the same way. {WAY_ON}"
    )


def _lone_names(side: Side, other: Side) -> Iterator[Finding]:
    available = Counter(other.keys)
    surplus = []
    for vertex, key in enumerate(side.keys):
        available[key] -= 1
        if key.text and available[key] < 0:
            surplus.append(vertex)
    if surplus and side.keys[surplus[0]] in other.keys:
        key = side.keys[surplus[0]]
        counts = (
            f"{side.keys.count(key)} times in the {side.role} but {other.keys.count(key)} in the {other.role}"
        )
        yield Finding(f"{side.tree.caption(surplus[0])!r} comes {counts}", side, surplus)
    elif surplus:
        # A leaf of one tree may be an inner vertex of the other, which the edges or groups will show.
        inner = {other.tree.caption(vertex) for vertex in range(len(other.tree))}
        missing = [vertex for vertex in surplus if side.tree.caption(vertex) not in inner]
        if missing:
            yield Finding(f"only the {side.role} has {_listed(side.tree, missing)}", side, missing)


def _lone_ids(side: Side, other: Side) -> Iterator[Finding]:
    present = given_ids(other.tree)
    missing = [vertex for name, vertex in given_ids(side.tree).items() if name not in present]
    if missing:
        yield Finding(f"only the {side.role} has {_listed(side.tree, missing)}", side, missing)


def _lone_edges(side: Side, other: Side) -> Iterator[Finding]:
    joined = {
        frozenset((other.keys[first], other.keys[second])) for first, second in other.tree.edges.tolist()
    }
    for first, second in side.tree.edges.tolist():
        ends = frozenset((side.keys[first], side.keys[second]))
        if all(end.is_id for end in ends) and ends not in joined:
            text = f"only the {side.role} has the {describe_edge((first, second), side.tree.describe_vertex)}"
            yield Finding(text, side, [first, second])
            return


def _lone_groups(side: Side, other: Side) -> Iterator[Finding]:
    """The smallest set of leaves that an edge cuts off more often in this tree than in the other."""
    sums, other_sums = _leaf_sums(side), _leaf_sums(other)
    cuts, other_cuts = _cuts(side.tree, sums), _cuts(other.tree, other_sums)
    surplus = Counter(cuts.values()) - Counter(other_cuts.values())
    suspects = [vertex for vertex, cut in cuts.items() if cut in surplus]
    if not suspects:
        return
    other_groups = set(other_sums)
    top = min(suspects, key=lambda vertex: (sums[vertex] in other_groups, side.tree.sizes[vertex]))
    start = side.tree.preorder.tolist().index(top)
    subtree = side.tree.preorder[start : start + side.tree.sizes[top]].tolist()
    leaves = [vertex for vertex in subtree if not side.tree.children[vertex]]
    group = _listed(side.tree, leaves)
    if sums[top] in other_groups:
        yield Finding(f"the {side.role} has more vertices on the branch to {group}", side, leaves)
    else:
        yield Finding(f"only the {side.role} has a group of just {group}", side, leaves)


def _leaf_sums(side: Side) -> list[int]:
    """A fingerprint of the leaves in each subtree."""
    sums = [
        0 if below else random.Random(key.text).getrandbits(96)
        for key, below in zip(side.keys, side.tree.children, strict=True)
    ]
    parents = side.tree.parents.tolist()
    for vertex in side.tree.preorder[:0:-1].tolist():
        sums[parents[vertex]] += sums[vertex]
    return sums


def _cuts(tree: Tree, sums: list[int]) -> dict[int, int]:
    """A fingerprint of how the edge above each vertex parts the leaves, wherever the root is."""
    return {vertex: min(sums[vertex], sums[tree.root] - sums[vertex]) for vertex in tree.edges[:, 1].tolist()}


def _listed(tree: Tree, vertices: list[int]) -> str:
    return some_of(
        [quoted(tree.caption(vertex) or tree.ids[vertex]) for vertex in vertices], MOST_NAMES_SHOWN
    )
