import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import treemorph
from support import OUTSIDE_DATA, needs_outside_data, shapes
from treemorph.core.ends import match, prepare_ends
from treemorph.core.errors import InputError
from treemorph.core.tree import Tree


@pytest.fixture
def newick(tmp_path):
    def read(text):
        (tmp_path / "tree.nwk").write_text(text)
        return treemorph.read(tmp_path / "tree.nwk")

    return read


def graph(edges, **labels):
    ids = sorted(set(edges.replace(" ", "")))
    pairs = [(ids.index(first), ids.index(second)) for first, second in edges.split()]
    return Tree(ids=tuple(ids), edges=pairs, labels=tuple(labels.get(name, "") for name in ids))


def shuffled(tree, draw, root=None):
    """The same tree with its vertices and edges in another order, and new made-up ids."""
    order = draw.sample(range(len(tree)), len(tree))
    place = np.argsort(order)
    return Tree(
        ids=tuple(f"#{new}" if old in tree.anonymous else tree.ids[old] for new, old in enumerate(order)),
        labels=tuple(tree.labels[old] for old in order),
        anonymous=frozenset(int(place[old]) for old in tree.anonymous),
        edges=place[tree.edges[draw.sample(range(len(tree.edges)), len(tree.edges))]],
        root=int(place[tree.root if root is None else root]),
    )


def assert_same_tree(source, target):
    pairs = match(source, target)
    assert sorted(pairs) == list(range(len(target)))
    assert set(map(frozenset, pairs[source.edges].tolist())) == set(map(frozenset, target.edges.tolist()))
    return pairs


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("(((a,b),c),(d,e));", "((e,d),(c,(b,a)));"),
        ("((((a)),b),(c));", "((c),(b,((a))));"),
        ("((x,x,y),(x,z));", "((z,x),(x,y,x));"),
        ("(a,b,(c,d));", "((a,b),c,d);"),
        ("(a,b,(c,d));", "((b,(c,d)))a;"),
        ("((a,b)95,(c,d)80,e);", "(e,(d,c)71,(a,b)100);"),
        ("((a,b)Pair,c)All;", "(c,(b,a));"),
        ("((,),(,(,)));", "(((,),),(,));"),
        ("(Homo_sapiens,(b,c));", "((c,b),'Homo sapiens');"),
        ("a;", "a;"),
    ],
)
def test_one_tree_written_in_two_ways(newick, first, second):
    for source, target in ((newick(first), newick(second)), (newick(second), newick(first))):
        pairs = assert_same_tree(source, target)
        for leaf in (vertex for vertex, below in enumerate(source.children) if not below):
            assert source.caption(leaf).replace("_", " ") == target.caption(pairs[leaf]).replace("_", " ")


@pytest.mark.parametrize(
    ("first", "second", "cause"),
    [
        ("((a,b),c);", "(a,(b,c));", "only the source has a group of just 'a' and 'b'"),
        ("(a,b,c,d);", "(a,b,(c,d));", "only the target has a group of just 'c' and 'd'"),
        ("(a,b,(c,(d,e)));", "((a,b),d,(c,e));", "only the source has a group of just 'd' and 'e'"),
        ("((a,b),c);", "((a,b),d);", "only the source has 'c', and only the target has 'd'"),
        ("((a,b),c);", "((a,b,x),c);", "only the target has 'x'"),
        ("(((a,b)),c,d);", "((a,b),c,d);", "the source has more vertices on the branch to 'a' and 'b'"),
        ("(x,x,y);", "(x,y,y);", "'x' comes 2 times in the source but 1 in the target"),
        ("((a,b)P,c,d);", "((a,b)Q,c,d);", "only the source has 'P', and only the target has 'Q'"),
        ("(,,,);", "((,),);", "different trees"),
    ],
)
def test_different_trees_are_refused_by_what_only_one_has(newick, first, second, cause):
    with pytest.raises(InputError, match=cause):
        match(newick(first), newick(second))


def test_ids_are_binding_even_where_the_shapes_agree():
    with pytest.raises(InputError, match="only the source has the edge 'a' - 'b'") as refusal:
        match(graph("ab bc cd"), graph("ac cb bd"))
    assert refusal.value.vertices == (0, 1)
    with pytest.raises(InputError, match="only the source has 'b', and only the target has 'x'"):
        match(graph("ab bd"), graph("ax xd"))


def test_labels_may_change_between_the_ends():
    assert match(graph("ab ac", b="Before"), graph("ab ac", b="After")).tolist() == [0, 1, 2]


def test_labels_that_only_one_end_has_are_no_cause_for_doubt():
    assert prepare_ends(graph("ab ac", b="c"), graph("ab ac"))[1].notes == ()


def test_labels_decide_where_two_files_number_their_rows_differently():
    source, target = graph("ab ac", a="Top", b="Bat", c="Cat"), graph("ab ac", a="Top", b="Cat", c="Bat")
    assert match(source, target).tolist() == [0, 2, 1]
    assert "matched by label" in prepare_ends(source, target)[1].notes[0]


def test_the_same_tree_in_another_format(newick, tmp_path):
    nx.write_gml(
        nx.Graph([("c", "top"), ("top", "pair"), ("pair", "b"), ("pair", "a")]), tmp_path / "tree.gml"
    )
    source, target = newick("((a,b),c);"), treemorph.read(tmp_path / "tree.gml")
    assert [target.labels[vertex] for vertex in assert_same_tree(source, target)] == [
        "a",
        "b",
        "pair",
        "c",
        "top",
    ]


def test_random_trees_match_exactly_when_networkx_finds_them_isomorphic():
    draw = random.Random(0)
    verdicts = []
    for _ in range(300):
        size = draw.randint(1, 7)
        trees, graphs = [], []
        for _ in range(2):
            tree = shapes.from_parents(
                shapes.recursive(size, draw.random()), anonymous=frozenset(range(size))
            )
            trees.append(shuffled(tree, draw, root=draw.randrange(size)))
            graphs.append(nx.Graph(tree.edges.tolist()))
        verdicts.append(nx.is_isomorphic(*graphs))
        if verdicts[-1]:
            assert_same_tree(*trees)
        else:
            with pytest.raises(InputError, match="different trees"):
                match(*trees)
    assert 50 < sum(verdicts) < 250


def test_a_caterpillar_5000_deep_from_another_root():
    tree = shapes.from_parents(shapes.caterpillar(10_001))
    tree = replace(tree, anonymous=frozenset(tree.edges[:, 0].tolist()))
    assert_same_tree(tree, shuffled(tree, random.Random(0), root=7000))


@needs_outside_data
@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("json_nested/flare.json", "json_flat/flare_vega.json"),
        ("json_nested/flare.json", "csv/flare_dotted.csv"),
        ("json_flat/flare_vega.json", "csv/flare_dotted.csv"),
        ("json_nested/flare.json", "json_nested/flare_pack_xy.json"),
        ("graphml/sago.graphml", "gml/sago.gml"),
    ],
)
def test_real_trees_in_two_formats(first, second):
    source, target = (treemorph.read(OUTSIDE_DATA / "corpus" / file) for file in (first, second))
    assert [target.labels[vertex] for vertex in assert_same_tree(source, target)] == list(source.labels)
