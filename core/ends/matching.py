"""Which vertex of one tree is which of the other."""

import numpy as np

from ..arrays import Indices
from ..tree import Tree
from .differences import difference
from .isomorphism import pairing
from .names import given_ids, keys, names


def match(source: Tree, target: Tree) -> Indices:
    """For each vertex of `source`, its index in `target`. Refuses two different trees.

    Vertices match by id. Those without a shared id match by name and place, so an unnamed inner vertex goes
    by the leaves below it. Child order, roots, lengths and positions do not matter.
    """
    misled = ids_mislead(source, target)
    pairs = None if misled else _pairs_by_id(source, target)
    if pairs is not None:
        return pairs
    for use_ids in (False, True) if misled else (True,):
        for inner_names in (True, False):
            source_keys = keys(source, target, use_ids=use_ids, inner_names=inner_names)
            target_keys = keys(target, source, use_ids=use_ids, inner_names=inner_names)
            pairs = pairing(source, source_keys, target, target_keys)
            if pairs is not None and (inner_names or not _renames(source, target, pairs)):
                return pairs
    raise difference(source, target, use_ids=not misled)


def ids_mislead(source: Tree, target: Tree) -> bool:
    """Whether the tips have the same names but under other ids, as when each file numbers its rows."""
    if source.ids == target.ids and source.labels == target.labels:
        return False
    source_names, target_names, places = names(source), names(target), given_ids(target)
    in_target = set(target_names)
    return _tip_names(source, source_names) == _tip_names(target, target_names) and any(
        source_names[vertex] != target_names[places[name]] and source_names[vertex] in in_target
        for name, vertex in given_ids(source).items()
        if name in places
    )


def _tip_names(tree: Tree, captions: list[str]) -> list[str]:
    return sorted(captions[tip] for tip in np.flatnonzero(np.bincount(tree.edges.ravel()) == 1).tolist())


def _pairs_by_id(source: Tree, target: Tree) -> Indices | None:
    """The common case, quickly: every id and edge is in both trees, and made-up ids agree in their labels."""
    places = {name: vertex for vertex, name in enumerate(target.ids)}
    if places.keys() != set(source.ids):
        return None
    pairs = np.array([places[name] for name in source.ids], dtype=np.intp)
    made_up = {(int(pairs[vertex]), source.labels[vertex]) for vertex in source.anonymous}
    if made_up != {(vertex, target.labels[vertex]) for vertex in target.anonymous}:
        return None
    first, second = pairs[source.edges].T
    return pairs if ((target.parents[first] == second) | (target.parents[second] == first)).all() else None


def _renames(source: Tree, target: Tree, pairs: Indices) -> bool:
    """Whether two paired vertices were both given ids, and agree in neither id nor name."""
    source_names, target_names = names(source), names(target)
    return any(
        source.ids[vertex] != target.ids[partner] and source_names[vertex] != target_names[partner]
        for vertex, partner in enumerate(pairs.tolist())
        if vertex not in source.anonymous and partner not in target.anonymous
    )
