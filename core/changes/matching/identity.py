"""What the files themselves say about which vertex is which: ids, unless they only count, and names."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from typing import TypeVar

from ...ends.names import given_ids, names
from ...tree import Tree
from .values import Side, pair

Key = TypeVar("Key", bound=Hashable)

NUMBERED = re.compile(r"(\D*)(\d{1,18})")
SUPPORT = re.compile(r"[-+\d.eE/|% ]*\d[-+\d.eE/|% ]*")
# Fields that may identify the vertices of a file that names them, the surest first.
CODE_FIELDS = ("id", "code", "key", "identifier", "uid", "uuid")
# With more than this part of its inner vertices unnamed, a tree is matched by its leaves.
MOST_UNNAMED = 0.25


def code_field(source: Tree, target: Tree) -> str | None:
    """The field that tells vertices apart better than their ids do, which are only their names."""
    trees = source, target
    if any(
        tree.labels[vertex] not in ("", name) for tree in trees for name, vertex in given_ids(tree).items()
    ):
        return None
    for field in CODE_FIELDS:
        first, second = (
            {str(code) for code in tree.data.get(field, ()) if code not in (None, "")} for tree in trees
        )
        is_unique = (len(first), len(second)) == (len(source), len(target))
        if is_unique and 2 * len(first & second) > min(map(len, trees)) and not _counts_off(first):
            return field
    return None


def known_by(tree: Tree, field: str) -> Tree:
    """The same tree with the values of `field` as its ids."""
    ids, labels = tuple(map(str, tree.data[field])), tuple(map(tree.caption, range(len(tree))))
    return Tree(ids=ids, labels=labels, edges=tree.edges, root=tree.root)


def only_number_rows(source: Tree, target: Tree) -> bool:
    """Whether the ids count off each file's vertices, and the labels show that they are no more than that."""
    if not all(_counts_off(given_ids(tree)) and any(tree.labels) for tree in (source, target)):
        return False
    first, second = (
        {name: tree.labels[vertex] for name, vertex in given_ids(tree).items() if tree.labels[vertex]}
        for tree in (source, target)
    )
    shared = first.keys() & second.keys()
    changed = [name for name in shared if first[name] != second[name]]
    shifted = {first[name] for name in changed} & set(sole(zip(second.values(), second, strict=True)))
    return bool(shifted) or 2 * len(changed) > len(shared)


def _counts_off(ids: Iterable[str]) -> bool:
    found = [NUMBERED.fullmatch(name) for name in ids]
    numbers = sorted(int(match[2]) for match in found if match)
    return (
        0 < len(numbers) == len(found)
        and len({match[1] for match in found if match}) == 1
        and numbers[0] <= 1
        and numbers[-1] - numbers[0] == len(numbers) - 1
    )


def side_of(tree: Tree, *, use_ids: bool) -> Side:
    """`tree` with the names that identify its vertices. Support values are none."""
    own = names(tree)
    inner = [vertex for vertex, below in enumerate(tree.children) if below]
    are_supports = all(
        SUPPORT.fullmatch(own[vertex]) for vertex in inner if vertex in tree.anonymous and own[vertex]
    )
    are_supports &= 2 * len(tree.anonymous.intersection(inner)) > len(inner)
    for vertex, below in enumerate(tree.children):
        is_support = are_supports and below and vertex in tree.anonymous
        if is_support or not (use_ids or tree.labels[vertex]):
            own[vertex] = ""
    return Side(tree, own)


def match_ids(source: Side, target: Side) -> None:
    in_target = given_ids(target.tree)
    for name, vertex in given_ids(source.tree).items():
        if name in in_target:
            pair(source, target, vertex, in_target[name])


def inner_vertices(side: Side) -> list[int]:
    """Those that are neither the root nor a leaf."""
    return [vertex for vertex in side.preorder[1:] if side.children[vertex]]


def is_known_by_leaves(side: Side) -> bool:
    """Whether the inner vertices lack names, as in a phylogeny."""
    inner = inner_vertices(side)
    return sum(not side.names[vertex] for vertex in inner) > MOST_UNNAMED * len(inner)


def has_numbered_forks(side: Side) -> bool:
    """Whether the inner vertices may have been named by a program: Node1, Node2 and so on."""
    inner = inner_vertices(side)
    found = [NUMBERED.fullmatch(side.names[vertex]) for vertex in inner]
    prefixes = {match and match[1] for match in found}
    if len(prefixes) != 1 or None in prefixes:
        return False
    leaves = [
        NUMBERED.fullmatch(name) for name, below in zip(side.names, side.children, strict=True) if not below
    ]
    is_binary = all(len(side.children[vertex]) == 2 for vertex in inner)
    return is_binary or not any(match and match[1] in prefixes for match in leaves)


def grouped(items: Iterable[tuple[Key, int]]) -> dict[Key, list[int]]:
    groups = defaultdict(list)
    for key, vertex in items:
        groups[key].append(vertex)
    return dict(groups)


def sole(items: Iterable[tuple[Key, object]]) -> Iterator[Key]:
    """The keys that come just once."""
    return (key for key, found in grouped((key, 0) for key, _ in items).items() if len(found) == 1)


def pairs_by_key(
    first: Iterable[tuple[Key, int]], second: Iterable[tuple[Key, int]], *, in_order: bool = False
) -> Iterator[tuple[int, int]]:
    """Vertices with a key that no other has. With `in_order`, those that share one pair off too."""
    others = grouped(second)
    for key, vertices in grouped(first).items():
        partners = others.get(key, [])
        if in_order or len(vertices) == len(partners) == 1:
            yield from zip(vertices, partners, strict=False)
