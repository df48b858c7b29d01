"""Isomorphism of trees with keyed vertices, by the canonical numbering of Aho, Hopcroft and Ullman."""

from collections import defaultdict
from collections.abc import Hashable, Sequence

import numpy as np

from ..arrays import Indices
from ..tree import Tree

Keys = Sequence[Hashable]


def pairing(source: Tree, source_keys: Keys, target: Tree, target_keys: Keys) -> Indices | None:
    """For each source vertex, a target vertex with its key, such that edges go to edges. Roots may differ."""
    if len(source) != len(target):
        return None
    pairs = _rooted_pairing(source, source_keys, target, target_keys)
    if pairs is not None:
        return pairs
    centered = source.rooted_at(_centroids(source)[0])
    for centroid in _centroids(target):
        pairs = _rooted_pairing(centered, source_keys, target.rooted_at(centroid), target_keys)
        if pairs is not None:
            break
    return pairs


def _rooted_pairing(source: Tree, source_keys: Keys, target: Tree, target_keys: Keys) -> Indices | None:
    known: dict[Hashable, int] = {}
    source_kinds, target_kinds = _kinds(source, source_keys, known), _kinds(target, target_keys, known)
    if source_kinds[source.root] != target_kinds[target.root]:
        return None
    pairs = [target.root] * len(source)
    for vertex in source.preorder.tolist():
        # Siblings that nothing tells apart pair off in their order.
        waiting = defaultdict(list)
        for child in reversed(target.children[pairs[vertex]]):
            waiting[target_kinds[child]].append(child)
        for child in source.children[vertex]:
            pairs[child] = waiting[source_kinds[child]].pop()
    return np.array(pairs, dtype=np.intp)


def _kinds(tree: Tree, keys: Keys, known: dict[Hashable, int]) -> list[int]:
    """Number the subtrees so that two share a number exactly if they differ only in child order."""
    kinds = [0] * len(tree)
    for vertex in tree.preorder[::-1].tolist():
        description = (keys[vertex], *sorted(kinds[child] for child in tree.children[vertex]))
        kinds[vertex] = known.setdefault(description, len(known))
    return kinds


def _centroids(tree: Tree) -> list[int]:
    """The one or two vertices with no branch of over half the tree. They do not depend on the root."""
    heavy = np.flatnonzero(2 * tree.sizes >= len(tree))
    lowest = int(heavy[tree.sizes[heavy].argmin()])
    return [lowest, int(tree.parents[lowest])] if 2 * tree.sizes[lowest] == len(tree) else [lowest]
