import json

import networkx as nx
import pytest

from support.reading import file_of, lengths, outline, places, refusal, tree_of

A_BC = "a(b,c)"


def read_json(document, **options):
    return tree_of(json.dumps(document), "t.json", **options)


def node(name, *children, key="children"):
    return {"name": name, key: list(children)} if children else {"name": name}


def edges(*pairs, keys=("source", "target")):
    return [dict(zip(keys, pair, strict=True)) for pair in pairs]


NODES = [{"id": name} for name in "abc"]
EDGES = edges("ab", "ac")
NAMED = [{"name": name} for name in "abc"]
ELEMENTS = {"nodes": [{"data": item} for item in NODES], "edges": [{"data": item} for item in EDGES]}
FLAT = [{"id": "a", "parent": None}, {"id": "b", "parent": "a"}, {"id": "c", "parent": "a"}]
NESTED = node("a", node("b"), node("c"))

SHAPES = {
    "json_nested": [
        NESTED,
        [NESTED],
        {"meta": {"title": "x"}, "tree": NESTED},
        {"data": NESTED},
        {"title": "Mine", "root": NESTED},
        {"tree": NESTED | {"parent": None}},
        {"anything": [NESTED]},
        {"Name": "a", "Children": ["b", "c"]},
        {"name": "a", "children": {"b": {}, "c": None}},
        {"name": "a", "children": {"first": {"name": "b"}, "second": {"name": "c"}}},
        {"name": "a", "children": None, "_children": [node("b"), node("c")]},
        {"name": "a", "left": node("b"), "right": node("c")},
        {"val": "a", "left": {"val": "b", "left": None}, "right": {"val": "c"}},
        {"text": "a", "nodes": [{"text": "b"}, {"text": "c"}]},
        {"data": {"name": "a"}, "children": [{"data": {"name": "b"}}, {"data": {"name": "c"}}]},
        node("a", node("b"), node("c"), key="reports"),
    ],
    "json_flat": [
        FLAT,
        {"nodes": FLAT},
        {"data": FLAT},
        {"a": {}, "b": {"parent": "a"}, "c": {"parent": "a"}},
        {"class": "TreeModel", "nodeDataArray": [{"key": "a"}, *edges("ba", "ca", keys=("key", "parent"))]},
        [{"id": "a", "parent": "#"}, *FLAT[1:]],
        [{"id": "a", "parentIds": []}, {"id": "b", "parentIds": ["a"]}, {"id": "c", "parentIds": ["a"]}],
        [
            {"id": 1, "name": "a", "pid": 0},
            {"id": 2, "name": "b", "pid": 1.0},
            {"id": 3, "name": "c", "pid": "1"},
        ],
        [{"id": "a", "children": ["b", "c"]}, {"id": "b"}, {"id": "c"}],
        {"labels": ["a", "b", "c"], "parents": ["", "a", "a"]},
        EDGES,
        [["a", "b"], ["a", "c"]],
        ["a/b", "a/c"],
        {"a": None, "b": "a", "c": "a"},
        {"a": ["b", "c"], "b": []},
        nx.to_dict_of_lists(nx.Graph(["ab", "ac"])),
        [{"path": ["a", "b"]}, {"path": ["a", "c"]}],
    ],
    "json_nodelink": [
        {"nodes": NODES, "edges": EDGES},
        {"nodes": NODES, "links": edges((0, 1), (0, 2))},
        {"nodes": NAMED, "links": edges((0, 1), (0, 2))},
        {"nodes": NAMED, "links": EDGES},
        {"nodes": NODES, "links": edges((NODES[0], NODES[1]), (NODES[0], NODES[2]))},
        {"nodes": NODES, "edges": edges("ab", "ac", keys=("from", "to"))},
        {"nodes": NODES, "edges": edges("ba", "ca")},
        {"nodes": ["a", "b", "c"], "edges": [["a", "b"], ["a", "c"]]},
        {
            "nodes": [{"key": n, "attributes": {"label": x}} for n, x in enumerate("abc", 1)],
            "edges": [[1, 2], [1, 3]],
        },
        {"graph": {"nodes": {name: {} for name in "abc"}, "edges": EDGES}},
        {"links": EDGES},
        {"id": "mine", "graph": {"nodes": NODES, "edges": EDGES}},
        {"nodes": [{"id": n, "name": name} for n, name in enumerate("abc")], "links": EDGES},
        nx.adjacency_data(nx.Graph(["ab", "ac"])),
    ],
    "json_cytoscape": [
        ELEMENTS,
        {"data": {"name": "network"}, "elements": ELEMENTS},
        ELEMENTS["nodes"] + ELEMENTS["edges"],
        {"elements": [{"data": item} for item in FLAT]},
        nx.cytoscape_data(nx.DiGraph(["ab", "ac"])),
    ],
}


@pytest.mark.parametrize(("name", "document"), [(name, shape) for name in SHAPES for shape in SHAPES[name]])
def test_shapes(name, document):
    found = file_of(json.dumps(document), "misnamed.csv")
    assert (found.format, outline(found.tree)) == (name, A_BC)


@pytest.mark.parametrize(
    "document", [node("a"), [node("a")], FLAT[:1], {"nodes": NODES[:1], "edges": []}, {"nodes": NODES[:1]}]
)
def test_one_vertex(document):
    assert outline(read_json(document)) == "a"


def test_nested_vertices_stay_apart_whatever_their_names():
    tree = read_json(node("x", node("x", node("x")), node("x")))
    assert outline(tree) == "x(x(x),x)"
    assert len(tree.anonymous) == 4


def test_an_only_child_may_stand_without_a_list():
    assert outline(read_json({"name": "a", "children": {"name": "b", "children": node("c")}})) == "a(b(c))"


def test_objects_that_were_not_read_as_children_are_told():
    tree = read_json(node("a", node("b", node("c"), key="staff")))
    assert "'staff'" in tree.notes[0]


def test_a_job_is_no_position():
    assert not hasattr(read_json({"name": "a", "position": "Head, Sales"}), "positions")


@pytest.mark.parametrize(
    "position",
    [
        {"x": 1, "y": 2.5},
        {"x": "1", "y": "2.5"},
        {"pos": [1, 2.5]},
        {"pos": "1,2.5"},
        {"position": {"x": 1, "y": 2.5}},
        {"Longitude": 1, "Latitude": 2.5},
    ],
)
def test_positions(position):
    item = {"id": "a", **position}
    for document in (item, [item | {"parent": None}], {"nodes": [item], "edges": []}):
        assert places(read_json(document)) == {"a": (1, 2.5)}


def test_integers_of_any_size_stay_exact():
    drawing = read_json({"nodes": [{"id": 0, "x": 10**40 + 1, "y": 2}], "edges": []})
    assert places(drawing) == {"0": (10**40 + 1, 2)}
    assert drawing.integer_ids


def test_cytoscape_has_y_downward_unless_told():
    document = {"elements": [{"data": {"id": "a"}, "position": {"x": 1, "y": 2}}]}
    assert places(read_json(document)) == {"a": (1, -2)}
    assert places(read_json(document, y_axis="up")) == {"a": (1, 2)}


def test_cytoscape_compound_nodes_are_left_out():
    nodes = [{"data": {"id": "box"}}, *({"data": item | {"parent": "box"}} for item in NODES)]
    assert outline(read_json({"elements": ELEMENTS | {"nodes": nodes}})) == A_BC


def test_lengths():
    assert lengths(read_json({"name": "a", "children": [{"name": "b", "branch_length": 2}]})) == {"b": 2}


def test_ids_come_before_places_in_the_list():
    nodes = [{"id": 2}, {"id": 0}, {"id": 1}]
    assert outline(read_json({"nodes": nodes, "edges": edges((0, 1), (1, 2))})) == "0(1(2))"


def test_comments_trailing_commas_and_json_lines():
    assert outline(tree_of('// mine\n{"name": "a", /* two */ "children": ["b", "c",],}')) == A_BC
    assert outline(tree_of("\n".join(map(json.dumps, FLAT)))) == A_BC


def test_what_no_encoding_can_write_is_replaced():
    assert tree_of('{"name": "a\\ud800\\u0000"}').labels == ("a\ufffd\ufffd",)


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        ({"nodes": NODES + NODES[:1], "edges": EDGES}, "Two vertices have the id 'a'"),
        ({"nodes": NODES, "edges": [*EDGES, *edges("cz")]}, "'z', which is never declared"),
        ({"nodes": NODES, "edges": [{"source": "a"}]}, 'Edge 1 has no "target"'),
        ({"nodes": NODES, "edges": EDGES, "graph": {"root": "q"}}, "root 'q'"),
        ({"nodes": [], "edges": []}, "no vertices"),
        ({"nodes": [{"id": "a", "x": float("nan"), "y": 0}], "edges": []}, "'a' is not finite"),
        ({"nodes": [{"id": "a", "x": "left", "y": 0}], "edges": []}, "'left', which is no number"),
        ({"nodes": [{"id": "a", "x": True, "y": 0}], "edges": []}, "no number"),
        ([*FLAT, {"id": "d", "parent": "z"}], "the parent of 'd' in entry 4"),
        ([*FLAT, {"id": "d", "parent": ["b", "c"]}], "'d' has 2 parents"),
        ([NESTED, node("z")], "--forest join"),
        ({"version": 3, "settings": {"size": 1}}, "No tree was found"),
        ([], "no rows"),
        ({"format": "treemorph", "version": 1}, "This is a morph"),
    ],
)
def test_faults(document, cause):
    assert cause in refusal(json.dumps(document), "t.json")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"name": "a",\n"children": [', "Line 2"),
        ('{"name": "a" "children": []}', "column 14"),
        ("{'name': 'a'}", "double quotes"),
        ('{"name": "a", "children": {"b": {}, "b": {}}}', "'b' twice"),
    ],
)
def test_garbled_text(text, cause):
    assert cause in refusal(text, "t.json")
