import io

import dendropy
import numpy as np
import pandas as pd
import pytest
import treelib
from Bio import Phylo
from scipy.cluster import hierarchy

from support.reading import lengths, outline
from treemorph.core.errors import InputError
from treemorph.core.formats import read, read_trees

NEWICK = "((a:1,b:2)90:3,c:4);"


def with_ete(text):
    # ETE 3 imports a module that Python 3.13 no longer has.
    return pytest.importorskip("ete3", exc_type=ImportError).Tree(text)


@pytest.mark.parametrize(
    "make",
    [
        str,
        str.encode,
        io.StringIO,
        lambda text: Phylo.read(io.StringIO(text), "newick"),
        lambda text: Phylo.read(io.StringIO(text), "newick").as_phyloxml().root,
        lambda text: dendropy.Tree.get(data=text, schema="newick"),
        lambda text: dendropy.TreeList.get(data=text, schema="newick"),
        with_ete,
    ],
)
def test_a_phylogeny_is_the_same_from_any_package(make):
    tree = read(make(NEWICK))
    assert tree.ids == ("a", "b", "#3", "c", "#5")
    assert (tree.lengths.tolist(), tree.data["support"][2]) == ([1, 2, 3, 4], 90)


def test_annotations_come_along():
    text = "(a[&host=bat],b);"
    for made in (dendropy.Tree.get(data=text, schema="newick"), Phylo.read(io.StringIO(text), "newick")):
        assert read(made).data["host"] == ("bat", None, None)


@pytest.mark.parametrize(
    "value",
    [
        {"a": {"b": {"d": {}}, "c": {}}},
        {"a": ("b", "c"), "b": {"d"}},
        {"b": "a", "c": "a", "d": "b"},
        {"name": "a", "children": ({"name": "b", "children": ["d"]}, {"name": "c", "size": np.int64(3)})},
        [("a", "b"), ("a", "c"), ("b", "d")],
        ["a/b/d", "a/c"],
        "a\n  b\n    d\n  c",
        "digraph { a -> {b c}; b -> d }",
        np.array([["a", "b"], ["a", "c"], ["b", "d"]]),
        pd.DataFrame({"id": [1, 2, 3, 4], "name": list("abcd"), "boss": pd.array([None, 1, 1, 2], "Int64")}),
        pd.DataFrame({"name": list("abcd"), "parent": [np.nan, 0, 0, 1]}),
        pd.DataFrame({"parent": [None, "a", "a", "b"]}, index=list("abcd")),
        pd.DataFrame({"Level 1": ["a", "a"], "Level 2": ["b", "c"], "Level 3": ["d", None]}),
        pd.DataFrame([("a", "b"), ("a", "c"), ("b", "d")]),
        pd.DataFrame({"source": list("aab"), "target": list("bcd")}),
        pd.Series({"a": None, "b": "a", "c": "a", "d": "b"}, name="parent"),
        pd.Series(["a/b/d", "a/c"]),
    ],
    ids=lambda value: type(value).__name__,
)
def test_ways_to_hold_one_tree(value):
    assert outline(read(value)) == "a(b(d),c)"


def test_a_frame_keeps_its_types_takes_options_and_stays_as_it_was():
    frame = pd.DataFrame(
        {"Who": ["a", "b"], "X": [None, "a"], "Y": ["b", None], "n": [1.5, np.nan], "zip": ["1", "2"]}
    )
    before = frame.copy()
    tree = read(frame, columns="id=Who,parent=Y")
    assert (outline(tree), tree.data["n"], tree.data["zip"]) == ("b(a)", (1.5, None), ("1", "2"))
    assert frame.equals(before)


def test_numbers_may_be_keys():
    assert outline(read({1: [2, 3], 2: [4]})) == "1(2(4),3)"


@pytest.mark.parametrize("seed", range(10))
def test_a_linkage_keeps_scipys_order_and_heights(seed, tmp_path):
    linkage = hierarchy.linkage(np.random.default_rng(seed).random((2 + 3 * seed, 2)), "average")
    np.save(tmp_path / "z.npy", linkage)
    np.savetxt(tmp_path / "z.txt", linkage)
    pd.DataFrame(linkage).to_csv(tmp_path / "z.csv")
    for source in (
        linkage,
        linkage.tolist(),
        pd.DataFrame(linkage),
        hierarchy.to_tree(linkage),
        *tmp_path.iterdir(),
    ):
        tree = read(source)
        leaves = [tree.ids[vertex] for vertex in tree.preorder if not tree.children[vertex]]
        assert leaves == list(map(str, hierarchy.leaves_list(linkage)))
        assert lengths(tree)[str(int(linkage[0, 0]))] == linkage[0, 2]


def test_treelib():
    made = treelib.Tree()
    made.create_node("b", parent=made.create_node("a"), data={"size": 2})
    assert (outline(read(made)), read(made).data) == ("a(b)", {"size": (2, None)})


def test_several_trees():
    assert [outline(tree) for _, tree in read_trees(["(a,b);", "(c,d);"])] == ["(a,b)", "(c,d)"]


def test_depth_needs_no_recursion():
    value = {}
    for number in range(3000):
        value = {number: value}
    assert read(value).depths.max() == 2999


def test_faults():
    endless = {"name": "a"}
    endless["children"] = [endless]
    for value, cause in [
        (endless, "holds itself"),
        (np.zeros((2, 2, 2)), "shape"),
        ("(a,b;", "never closed"),
        (pd.DataFrame(), "no rows"),
        (None, "A tree is needed"),
    ]:
        with pytest.raises(InputError, match=cause):
            read(value)
