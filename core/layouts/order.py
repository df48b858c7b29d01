"""The same tree with another root, or its children in another order."""

from collections.abc import Sequence
from difflib import get_close_matches

import numpy as np

from ..errors import InputError
from ..tree import Tree

# Looking for a near spelling is slow, so it is skipped in larger trees.
MOST_NAMES_TO_COMPARE = 20_000


def find_vertex(tree: Tree, name: str) -> int:
    """The vertex whose id is `name`, else the only one with that label."""
    if name in tree.ids:
        return tree.ids.index(name)
    found = [vertex for vertex, label in enumerate(tree.labels) if label and label == name]
    if len(found) == 1:
        return found[0]
    if found:
        ids = ", ".join(repr(tree.ids[vertex]) for vertex in found[:5])
        raise InputError(
            f"{len(found)} vertices are labeled {name!r}. Choose the root by its id, such as {ids}.",
            vertices=found,
        )
    near = get_close_matches(name, tree.ids + tree.labels, 1) if len(tree) <= MOST_NAMES_TO_COMPARE else []
    hint = f"Did you mean {near[0]!r}?" if near else f"Give an id or a label, such as {tree.ids[-1]!r}."
    raise InputError(f"There is no vertex {name!r} to take as the root. {hint}")


def leaf_counts(tree: Tree) -> list[int]:
    """The number of leaves in each vertex's subtree."""
    counts = [0 if children else 1 for children in tree.children]
    parents = tree.parents.tolist()
    for vertex in tree.preorder[:0:-1].tolist():
        counts[parents[vertex]] += counts[vertex]
    return counts


def ladderized(tree: Tree) -> Tree:
    """Sort each vertex's children by their number of leaves, fewest first."""
    counts = leaf_counts(tree)
    return _with_children(tree, tree.root, [sorted(below, key=counts.__getitem__) for below in tree.children])


def rerooted(tree: Tree, root: int) -> Tree:
    """Hang the tree from `root`, keeping the order of the edges around every vertex."""
    if root == tree.root:
        return tree
    children = list(tree.children)
    parents = tree.parents.tolist()
    children[root] += (parents[root],)
    below, vertex = root, parents[root]
    while vertex >= 0:
        rank = children[vertex].index(below)
        above = (parents[vertex],) if parents[vertex] >= 0 else ()
        children[vertex] = children[vertex][rank + 1 :] + above + children[vertex][:rank]
        below, vertex = vertex, parents[vertex]
    return _with_children(tree, root, children)


def _with_children(tree: Tree, root: int, children: Sequence[Sequence[int]]) -> Tree:
    pairs = [(parent, child) for parent, below in enumerate(children) for child in below]
    edges = np.array(pairs, dtype=np.intp).reshape(-1, 2)
    lengths = None
    if tree.lengths is not None:
        by_old_child = np.empty(len(tree))
        by_old_child[tree.edges[:, 1]] = tree.lengths
        turned = tree.parents[edges[:, 0]] == edges[:, 1]
        lengths = by_old_child[np.where(turned, edges[:, 0], edges[:, 1])]
    fields = tree.tree_fields()
    fields.update(root=root, edges=edges, lengths=lengths)
    return Tree(**fields)
