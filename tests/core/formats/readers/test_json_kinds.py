# ruff: noqa: E501 (a sample file to a line)
"""JSON as particular programs write it."""

import json

import networkx as nx
import pandas as pd
import pytest
import treelib

from support.reading import lengths, outline, places, refusal, tree_of
from treemorph.core.formats import read_trees

TREE = "a(b(d),c)"


def read_json(document, **options):
    return tree_of(json.dumps(document), "t.json", **options)


@pytest.mark.parametrize(
    "document",
    [
        {"a": {"b": {"d": {}}, "c": {}}},
        {"a": {"b": {"d": None}, "c": None}},
        {"a": {"b": ["d"], "c": []}},
        {"a": [{"b": ["d"]}, "c"]},
        [{"a": [{"b": ["d"]}, "c"]}],
        {"a": {"b": {"d": 3}, "c": 4.5}},
        {"a": {"size": 2, "b": {"size": 1, "d": {"size": 1}}, "c": {"size": 1}}},
        {"1": {"name": "a", "2": {"name": "b", "4": {"name": "d"}}, "3": {"name": "c"}}},
        {"a": {"children": {"b": {"children": {"d": {}}}, "c": {"children": {}}}}},
        {"1": {"name": "a", "children": {"2": {"name": "b", "children": {"4": {"name": "d"}}}, "3": {"name": "c"}}}},
        {"1": {"name": "a", "children": [2, 3]}, "2": {"name": "b", "children": [4]}, "3": {"name": "c"}, "4": {"name": "d"}},
        {"a": {"children": ["b", "c"]}, "b": {"children": ["d"]}, "c": {"children": []}, "d": {"children": []}},
        {"root": {"index": "root", "data": "a", "name": "a", "children": ["b", "c"]}, "b": {"children": ["d"]}, "c": {}, "d": {}},
        {"name": "a", "dependencies": {"b": {"version": "1", "dependencies": {"d": {}}}, "c": {"version": "2"}}},
        {"format": "node_tree", "data": {"topic": "a", "children": [{"topic": "b", "children": [{"topic": "d"}]}, {"topic": "c"}]}},
        {"content": "<b>a</b>", "children": [{"content": "b", "children": [{"content": "d"}]}, {"content": "c"}]},
        [{"title": "Sheet", "rootTopic": {"title": "a", "children": {"attached": [{"title": "b", "children": {"attached": [{"title": "d"}]}}, {"title": "c"}]}}}],
        [{"type": "directory", "name": "a", "contents": [{"type": "directory", "name": "b", "contents": [{"type": "file", "name": "d"}]}, {"type": "directory", "name": "c", "contents": [{"error": "opening dir"}]}]}, {"type": "report", "files": 1}],
        {"nodeid": 0, "split": "a", "children": [{"nodeid": 1, "split": "b", "children": [{"nodeid": 3, "leaf": "d"}]}, {"nodeid": 2, "leaf": "c"}]},
        {"firstName": "a", "lastName": "", "reports": [{"firstName": "b", "reports": [{"firstName": "d"}]}, {"lastName": "c"}]},
    ],
)  # fmt: skip
def test_ways_to_write_one_tree(document):
    assert outline(read_json(document)) == TREE


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        ({"Shop": {"Kids": {"Toys": {}}, "Men": {}}}, "Shop(Kids(Toys),Men)"),
        ({"CEO": {"Sales": {"Manager": {}}, "Works": {"Parent": {}}}}, "CEO(Sales(Manager),Works(Parent))"),
        ({"root": {"data": {"a": {}}, "src": {}}}, "root(data(a),src)"),
        ({"Fruit": ["Apple", "Pear"]}, "Fruit(Apple,Pear)"),
        ({"Fruit": ["Apple"], "Nuts": ["Pecan"]}, "(Fruit(Apple),Nuts(Pecan))"),
        ({"Asia": {"Japan": ["Tokyo"]}, "Europe": {"Norway": ["Oslo"]}}, "(Asia(Japan(Tokyo)),Europe(Norway(Oslo)))"),
        ({"A": {"B": ["B", "C"], "D": ["E"]}}, "A(B(B,C),D(E))"),
        ({"src": {"a": {"index.js": 1}, "b": {"index.js": 2, "util.js": 3}}}, "src(a(index.js),b(index.js,util.js))"),
    ],
)  # fmt: skip
def test_keys_are_names_whatever_they_say(document, expected):
    assert outline(read_json(document)) == expected


@pytest.mark.parametrize(
    "document",
    [
        {"compilerOptions": {"strict": True, "target": "es5", "lib": ["dom"]}, "include": ["src"]},
        {"name": "x", "version": "1", "scripts": {"test": "jest"}},
        {"server": {"host": "x", "port": 80}},
    ],
)
def test_settings_are_no_tree_unless_the_user_says_so(document):
    assert "--format json_keyed" in refusal(json.dumps(document))
    assert len(read_json(document, format="json_keyed")) > 2


def test_keys_beside_names_are_a_field():
    tree = read_json({"T": {"name": "Tissue", "children": {"L": {"name": "Lymph", "children": {}}}}})
    assert (tree.ids, tree.data) == (("Tissue", "Lymph"), {"key": ("T", "L")})


@pytest.mark.parametrize("orient", ["columns", "index", "records", "split", "table", "values"])
@pytest.mark.parametrize("index", [None, "id"])
def test_pandas(orient, index):
    frame = pd.DataFrame(
        {"id": [1, 2, 3, 4], "parent": [None, 1, 1, 2], "name": list("abcd"), "size": [9, 7, 5, 7]}
    )
    frame = frame.set_index(index) if index and orient not in ("records", "values") else frame
    tree = tree_of(frame.to_json(orient=orient))
    assert (outline(tree), tree.ids, list(tree.data.values())[-1]) == (
        TREE,
        ("1", "2", "3", "4"),
        (9, 7, 5, 7),
    )


@pytest.mark.parametrize("with_data", [False, True])
@pytest.mark.parametrize("root", ["a", "root"])
def test_treelib(with_data, root):
    made = treelib.Tree()
    for name, parent in ((root, None), ("b", root), ("c", root), ("d", "b")):
        made.create_node(name, name, parent, data={"size": 1})
    tree = tree_of(made.to_json(with_data=with_data))
    assert (outline(tree), list(tree.data)) == (f"{root}(b(d),c)", ["size"] * with_data)


def test_auspice_has_lengths_and_fields():
    def node(name, div, *children):
        attributes = {"div": div, "country": {"value": "Peru", "confidence": {"Peru": 1}}}
        return {
            "name": name,
            "node_attrs": attributes,
            "branch_attrs": {"labels": {"clade": "20A"}},
            "children": children,
        }

    tree = read_json(
        {"version": "v2", "meta": {"title": "x"}, "tree": node("a", 1, node("b", 3, node("c", 3.5)))}
    )
    assert lengths(tree) == {"b": 2, "c": 0.5}
    assert (tree.data["country"][0], tree.data["clade"][0]) == ("Peru", "20A")


def test_hclust_as_r_writes_it():
    tree = read_json({"merge": [[-1, -2], [-3, 1]], "height": [1, 4], "labels": ["a", "b", "c"]})
    assert (outline(tree), lengths(tree)["c"]) == ("(c,(a,b))", 4)


def test_a_list_of_trees():
    trees = [{"name": name, "children": [{"name": "x"}]} for name in "abc"]
    assert outline(read_json(trees, tree=2)) == "b(x)"
    assert [(name, outline(tree)) for name, tree in read_trees(trees, "2:3")] == [
        ("Tree 2", "b(x)"),
        ("Tree 3", "c(x)"),
    ]


def test_sides_of_a_binary_tree_are_kept():
    assert read_json({"val": 1, "left": None, "right": {"val": 2}}).data == {"side": (None, "right")}


def test_a_position_wins_over_other_coordinates():
    element = {"data": {"id": "a", "lat": 5, "lon": 6, "x": 7, "y": 8}, "position": {"x": 1, "y": 2}}
    drawing = read_json({"elements": [element]})
    assert (places(drawing), list(drawing.data)) == ({"a": (1, -2)}, ["lat", "lon", "x", "y"])
    assert places(read_json({"nodes": [{"id": "a", "lat": 5, "lon": 6, "pos": [1, 2]}], "edges": []})) == {
        "a": (1, 2)
    }


def test_cytoscape_data_of_tuple_nodes():
    assert outline(read_json(nx.cytoscape_data(nx.DiGraph([((0, 0), (0, 1))])))) == "(0, 0)((0, 1))"
