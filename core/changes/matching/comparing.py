"""Chooses how to match two trees, and says what was inferred."""

from collections import Counter

import numpy as np

from ...arrays import Indices
from ...ends import match
from ...ends.names import names
from ...errors import InputError
from ...formats.messages import quoted, some_of
from ...tree import Tree
from ...work import Progress, Work
from .hierarchy import hierarchy_moves, successors
from .identity import (
    code_field,
    has_numbered_forks,
    is_known_by_leaves,
    known_by,
    match_ids,
    only_number_rows,
    side_of,
)
from .inference import SAME_NAME, Inference
from .phylogeny import matching_by_leaves, shared_leaves
from .values import UNMATCHED, Comparison, Side, pair

NAMES_SHOWN = 4
TURN_OFF = "--no-infer matches by id alone."


def same_tree(source: Tree, target: Tree) -> Indices | None:
    """For each vertex of `source`, its index in `target`, if the two are one tree."""
    if len(source) != len(target):
        return None
    try:
        return match(source, target)
    except InputError:
        return None


def comparing(source: Tree, target: Tree, *, infer: bool = True, unrelated: bool = False) -> Work[Comparison]:
    """Find what was added, removed, renamed and moved. Refuses trees that share nothing, unless `unrelated`.

    Without `infer`, vertices that have ids match by those alone, and each change of parent is a move.
    """
    yield Progress(0.0, "Comparing the trees")
    pairs = same_tree(source, target)
    if pairs is not None:
        return of_one_tree(source, target, pairs)

    notes = []
    if field := code_field(source, target):
        source, target = known_by(source, field), known_by(target, field)
        notes.append(f"The field {field!r} was taken for the vertices' ids.")
    use_ids = not (infer and only_number_rows(source, target))
    if not use_ids:
        notes.append(f"The ids only number the rows, so vertices were matched by label. {TURN_OFF}")
    sides = _sides(source, target, use_ids)
    if any(map(is_known_by_leaves, sides)) and shared_leaves(*sides):
        comparison = yield from _by_leaves(*sides, notes)
    else:
        comparison = _by_names(*sides, notes, infer)
        if infer and comparison.moves and all(map(has_numbered_forks, sides)):
            comparison = (yield from _ignoring_inner_names(comparison, use_ids, notes)) or comparison

    matched = (
        name for name, partner in zip(sides[0].names, comparison.source.partners, strict=True) if partner >= 0
    )
    if not unrelated and not any(matched):
        raise _nothing_shared(*sides, infer)
    if len(source) == len(target) == 1:
        # With no edge to draw in or to grow, one lone vertex can only turn into the other.
        return of_one_tree(source, target, np.zeros(1, dtype=np.intp))
    return comparison


def _sides(source: Tree, target: Tree, use_ids: bool) -> tuple[Side, Side]:
    sides = side_of(source, use_ids=use_ids), side_of(target, use_ids=use_ids)
    if use_ids:
        match_ids(*sides)
    return sides


def of_one_tree(source_tree: Tree, target_tree: Tree, pairs: Indices) -> Comparison:
    """`pairs` gives each of the source's vertices its index in the target. Only labels can have changed."""
    source, target = side_of(source_tree, use_ids=True), side_of(target_tree, use_ids=True)
    for vertex, partner in enumerate(pairs.tolist()):
        pair(source, target, vertex, partner)
    return Comparison(
        source=source,
        target=target,
        moves=[],
        added=[],
        removed=[],
        renamed=_renamed(source, target),
        rerooted=source.partners[source_tree.root] != target_tree.root,
        is_one_tree=True,
    )


def _by_names(source: Side, target: Side, notes: list[str], infer: bool) -> Comparison:
    inference = Inference(source, target)
    if infer:
        inference.match_all()
    else:
        inference.match_made_up()
    by_name = {vertex for vertex, rule in inference.found.items() if rule == SAME_NAME}
    removed, added = _lone_names(source, target), _lone_names(target, source)
    heirs = successors(source, target) if infer else {}
    if heirs:
        managers = some_of([quoted(source.tree.caption(manager)) for manager in heirs], NAMES_SHOWN)
        notes = [
            *notes,
            f"A team that only has a new manager was not taken to move: that of {managers}. {TURN_OFF}",
        ]
    return Comparison(
        source=source,
        target=target,
        moves=hierarchy_moves(source, target, by_name, heirs, levels=infer),
        added=added,
        removed=removed,
        renamed=_renamed(source, target),
        notes=(*notes, *_inference_note(inference)),
    )


def _by_leaves(source: Side, target: Side, notes: list[str]) -> Work[Comparison]:
    source, target, moves, rerooted, rooting_alone = yield from matching_by_leaves(
        source, target, shared_leaves(source, target)
    )
    notes = list(notes)
    if rooting_alone:
        notes.append("On the leaves that they share, the trees differ in their rooting alone.")
    elif rerooted:
        notes.append("The trees are rooted differently. The moves are those that a rerooting leaves over.")
    # A clade's name may have passed to another vertex, and is then neither new nor gone.
    common = set(source.names) & set(target.names)
    removed, added = (
        [
            vertex
            for vertex in _lone_names(side, other)
            if not (side.children[vertex] and side.names[vertex] in common)
        ]
        for side, other in ((source, target), (target, source))
    )
    renamed = []
    for vertex in _renamed(source, target):
        partner = source.partners[vertex]
        is_gone, is_new = source.names[vertex] not in common, target.names[partner] not in common
        if (is_gone and is_new) or not source.children[vertex]:
            renamed.append(vertex)
        else:
            removed += [vertex] * is_gone
            added += [partner] * is_new
    return Comparison(
        source=source,
        target=target,
        moves=moves,
        added=added,
        removed=removed,
        renamed=renamed,
        rerooted=rerooted,
        by_leaves=True,
        notes=tuple(notes),
    )


def _ignoring_inner_names(by_names: Comparison, use_ids: bool, notes: list[str]) -> Work[Comparison | None]:
    """The comparison by leaves, if that shows the inner names to have been given afresh in each file."""
    sides = _sides(by_names.source.tree, by_names.target.tree, use_ids)
    for side in sides:
        side.names = ["" if below else name for name, below in zip(side.names, side.children, strict=True)]
    if not shared_leaves(*sides):
        return None
    note = f"The inner vertices are only numbered, so they were matched by the leaves below them. {TURN_OFF}"
    by_leaves = yield from _by_leaves(*sides, [*notes, note])
    return by_leaves if 2 * len(by_leaves.moves) + 1 < len(by_names.moves) else None


def _lone_names(side: Side, other: Side) -> list[int]:
    """The named vertices that have no partner, or one without a name."""
    return [
        vertex
        for vertex in side.preorder
        if side.names[vertex] and (side.is_free(vertex) or not other.names[side.partners[vertex]])
    ]


def _renamed(source: Side, target: Side) -> list[int]:
    """Where only one file gives labels, a vertex that keeps its id keeps its name."""
    ids, other_ids = source.tree.ids, target.tree.ids
    both_labeled = any(source.tree.labels) and any(target.tree.labels)
    return [
        vertex
        for vertex in source.preorder
        if (partner := source.partners[vertex]) != UNMATCHED
        and "" != source.names[vertex] != target.names[partner] != ""
        and (both_labeled or ids[vertex] != other_ids[partner])
    ]


def _inference_note(inference: Inference) -> list[str]:
    source, target = inference.source.tree, inference.target.tree
    counts = Counter(
        rule
        for vertex, rule in inference.found.items()
        if vertex not in source.anonymous
        and (partner := inference.source.partners[vertex]) not in target.anonymous
        and source.ids[vertex] != target.ids[partner]
    )
    if not counts:
        return []
    rules = some_of([f"{count:,} by {rule}" for rule, count in counts.most_common()])
    return [f"Vertices whose ids differ were taken to be the same: {rules}. {TURN_OFF}"]


def _nothing_shared(source: Side, target: Side, infer: bool) -> InputError:
    first, second = (
        some_of(
            [quoted(name) for name in (names(side.tree) if infer else side.tree.ids) if name], NAMES_SHOWN
        )
        or "no names"
        for side in (source, target)
    )
    return InputError(
        f"These are different trees that share no vertex: the first has {first}, "
        f"and the second has {second}. "
        f"Check that these are the files and columns you meant, or go on anyway with --unrelated."
    )
