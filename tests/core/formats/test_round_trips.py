"""Random trees are written in each kind of file and read back, under a name that tells nothing."""

import sys

import pytest

from support import PROJECT
from support.reading import tree_of

sys.path.append(str(PROJECT / "scripts"))
from benchmarks.tree_writers import MORE_WRITERS, WRITERS, seeded_shape

KINDS = WRITERS | MORE_WRITERS
STEMS = (
    "a",
    "Oak tree ",
    "Zoë ",
    "木",
    "R&D <",
    "it's ",
    'a "b" ',
    "Smith, Jo ",
    "x_y-",
    "v1.",
    "(a) b",
    "עץ ",
)
# These have no names, and in a binary tree no choice of shape.
UNNAMED = ("a linkage matrix", "nodes.dmp")


def ways_of(tree):
    ways = {-1: ()}
    for vertex in tree.preorder.tolist():
        ways[vertex] = (*ways[tree.parents[vertex]], tree.caption(vertex))
        yield list(ways[vertex])


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind not in UNNAMED])
def test_names_shape_and_order_come_back(kind):
    for seed in range(15):
        shape = seeded_shape(4 + 3 * seed, seed, STEMS)
        assert list(ways_of(tree_of(KINDS[kind](shape), "unknown"))) == shape.ways(), seed


def test_a_taxonomy_dump_comes_back():
    for seed in range(15):
        shape = seeded_shape(1 + 3 * seed, seed)
        assert tree_of(KINDS["nodes.dmp"](shape)).parents.tolist() == shape.parents
