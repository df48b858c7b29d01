# ruff: noqa: E501 (a sample file to a line)
"""Fields, defaults and bends in the graph formats."""

import io
import json

import networkx as nx
import pytest
from Bio import Phylo

from support.reading import lengths, outline, tree_of
from treemorph.core.formats import read, write_drawing
from treemorph.core.layouts import layout


@pytest.mark.parametrize("generate", [nx.generate_graphml, nx.generate_gexf, nx.generate_gml])
def test_fields_of_nodes_and_edges_keep_their_types(generate):
    graph = nx.DiGraph()
    graph.add_node("a", Size=3, code="007", share=0.5)
    graph.add_edge("a", "b", weight=2.5)
    data = tree_of("\n".join(generate(graph))).data
    assert data == {"Size": (3, None), "code": ("007", None), "share": (0.5, None), "weight": (None, 2.5)}


def test_a_weight_can_be_the_length():
    graph = Phylo.to_networkx(Phylo.read(io.StringIO("(a:2,b:3)r;"), "newick"))
    text = "\n".join(nx.generate_graphml(nx.relabel_nodes(graph, str)))
    assert lengths(tree_of(text, columns="length=weight")) == {"a": 2, "b": 3}
    assert "no field 'wait'" in tree_of(text, columns="length=wait").notes[0]


def test_gexf_defaults_apply():
    text = """<gexf><graph><attributes class="node"><attribute id="0" title="kind"><default>x</default></attribute>
    </attributes><nodes><node id="a"><viz:color r="255" g="0" b="0"/></node>
    <node id="b" pid="a"><attvalues><attvalue for="0" value="y"/></attvalues></node></nodes></graph></gexf>"""
    assert tree_of(text).data == {"kind": ("x", "y"), "color": ("#ff0000", None)}


def test_gml_ids_are_integers():
    assert outline(tree_of("graph [ node [ id 1 ] node [ id +2 ] edge [ source 01 target 2 ] ]")) == "1(2)"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('digraph { a [label=""]; a -> b; b -> c; c [shape=point] }', "(b())"),
        ("digraph { a -> b [key=k]; a -> b [key=k] }", "a(b)"),
        ("digraph { subgraph s {b c}; a -> subgraph s {} }", "a(b,c)"),
        ("digraph { subgraph s {node [label=x]}; subgraph s {b}; a -> b }", "a(x)"),
        ("digraph { g [style=invis]; a -> g [style=invis]; a -> b }", "a(b)"),
        ("digraph { j [style=invis]; a -> j -> b }", "a((b))"),
    ],
)
def test_dot_as_graphviz_shows_it(text, expected):
    assert outline(tree_of(text)) == expected


def test_a_strict_graph_merges_its_edges():
    assert lengths(tree_of("strict graph {a--b [len=1]; b--a [len=5]}")) == {"b": 5}


def test_an_invisible_sibling_gives_a_side():
    tree = tree_of("digraph { g [style=invis]; a -> g [style=invis]; a -> b [color=red] }")
    assert tree.data == {"side": (None, "right"), "color": (None, "red")}


BENT = {
    "dot": 'graph { root=a; a [pos="0,0"]; b [pos="90,-60"]; b -- a [pos="90,-50 90,-30 90,-20 90,0 60,0 30,0 10,0"] }',
    "gml": "graph [ directed 1 node [ id 0 graphics [ x 0 y 0 ] ] node [ id 1 graphics [ x 90 y 60 ] ] edge [ source 0 "
    "target 1 graphics [ Line [ point [ x 0 y 0 ] point [ x 90 y 0 ] point [ x 90 y 60 ] ] ] ] ]",
    "yEd": '<graphml><graph><node id="a"><data><y:Geometry x="-5" y="-5" width="10" height="10"/></data></node>'
    '<node id="b"><data><y:Geometry x="90" y="60"/></data></node><edge source="a" target="b"><data>'
    '<y:Path sx="0" sy="0" tx="0" ty="0"><y:Point x="90" y="0"/></y:Path></data></edge></graph></graphml>',
    "json": json.dumps({"nodes": [{"id": 0, "pos": [0, 0]}, {"id": 1, "pos": [90, -60]}], "edges": [{"source": 0, "target": 1, "points": [{"x": 90, "y": 0}]}]}),
}  # fmt: skip


@pytest.mark.parametrize("name", BENT)
def test_bends_are_read_on_request(name):
    assert not tree_of(BENT[name]).is_bent
    assert tree_of(BENT[name], bends=True).polyline(0).tolist() == [[0, 0], [90, 0], [90, -60]]


def test_a_spline_becomes_a_polyline_near_it():
    text = 'digraph { a [pos="0,0"]; b [pos="300,0"]; a -> b [pos="e,299,1 0,0 100,200 200,200 300,0"] }'
    x, y = tree_of(text, bends=True).bends[0].T
    assert len(x) > 5 and abs(y - 600 * (x / 300) * (1 - x / 300)).max() < 0.01


def test_our_own_drawing_comes_back_whole(tmp_path):
    drawing = layout(tree_of("((a:1[&host=bat,x=1,y=2,label=z],b:2)90:1,c:3);"), "rectangular")
    write_drawing(drawing, tmp_path / "d.json")
    again = read(tmp_path / "d.json")
    assert (again.data, again.style, again.labels) == (drawing.data, drawing.style, drawing.labels)
    assert again.is_bent and again.points.tolist() == drawing.points.tolist()
