"""What tells which vertex is which, in two trees that may come from different kinds of file."""

from typing import NamedTuple

import numpy as np

from ..tree import Tree


class MatchKey(NamedTuple):
    """What a vertex must share with its partner: an id, else a name, else nothing."""

    text: str = ""
    is_id: bool = False


def given_ids(tree: Tree) -> dict[str, int]:
    """The ids that the file's author chose, and their vertices."""
    return {name: vertex for vertex, name in enumerate(tree.ids) if vertex not in tree.anonymous}


def names(tree: Tree) -> list[str]:
    """Each vertex's caption, spelled alike whether or not its format writes spaces as underscores."""
    return [" ".join(tree.caption(vertex).replace("_", " ").split()) for vertex in range(len(tree))]


def keys(tree: Tree, other: Tree, *, use_ids: bool, inner_names: bool) -> list[MatchKey]:
    """The keys of `tree`'s vertices for matching with `other`.

    Inner names may be left out, since they are often support values, or present in only one file.
    """
    own_names = names(tree)
    shared_ids = given_ids(tree).keys() & given_ids(other).keys() if use_ids else set()
    # A root with one child may be a leaf in the other tree.
    leaf_names = {name for name, below in zip(names(other), other.children, strict=True) if not below}
    is_named = np.array([inner_names or not below for below in tree.children])
    is_named[tree.root] |= len(tree.children[tree.root]) == 1 and own_names[tree.root] in leaf_names
    return [
        MatchKey(vertex_id, is_id=True) if vertex_id in shared_ids else MatchKey(name if named else "")
        for vertex_id, name, named in zip(tree.ids, own_names, is_named.tolist(), strict=True)
    ]
