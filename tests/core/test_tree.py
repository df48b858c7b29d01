"""A tree's data."""

import pickle

import numpy as np
import pytest

from treemorph.core.drawing import Drawing
from treemorph.core.errors import InputError
from treemorph.core.tree import Tree


def cherry(**data):
    return Tree(ids=("r", "a", "b"), edges=[(0, 1), (0, 2)], data=data)


def test_values_become_plain_and_finite():
    tree = cherry(size=np.array([1.5, np.nan, np.inf]), count=np.arange(3), kind=["x", np.True_, None])
    assert tree.data == {"size": (1.5, None, None), "count": (0, 1, 2), "kind": ("x", True, None)}
    assert [type(values[1]) for values in tree.data.values()] == [type(None), int, bool]


def test_data_is_read_only_and_has_a_value_for_each_vertex():
    with pytest.raises(TypeError):
        cherry().data["size"] = (1, 2, 3)
    with pytest.raises(InputError, match="'size' has 2 values for 3 vertices"):
        cherry(size=[1, 2])


def test_data_follows_the_tree():
    tree = cherry(size=[1, 2, 3])
    for other in (tree.rooted_at(2), Drawing.of(tree, np.eye(3, 2)), pickle.loads(pickle.dumps(tree))):
        assert other.data == {"size": (1, 2, 3)}
    assert tree.data.take([2, -1, 0]) == {"size": (3, None, 1)}
