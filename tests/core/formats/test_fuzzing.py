"""Damaged files give a tree or our own error, never another."""

import random
import re

import pytest

from support import PROJECT
from treemorph.core.errors import InputError
from treemorph.core.formats import FORMAT_NAMES, is_morph_file, read, read_morph

FIXTURES = PROJECT / "tests" / "fixtures"
ROUNDS = 200
SAMPLES = {
    "dot.json": '{"_subgraph_cnt": 0, "objects": [{"_gvid": 0, "name": "a", "pos": "1,2"}, '
    '{"_gvid": 1, "name": "b", "label": "B"}], "edges": [{"tail": 0, "head": 1}]}',
    "map.json": '{"a": ["b", 3], "b": ["c"], "c": []}',
    "t.nwk": "[&R] (('a b':1,c{T}:2e-1)90[&x={1,2}]:3,\"d\");\n(e,f);",
    "t.nex": "#NEXUS\nbegin taxa; taxlabels a b; end; "
    "begin trees; translate 1 a, 2 'b'; tree t = (1:1,2); end;",
    "nested.json": '{"name": "a", "x": 1, "y": 2, '
    '"children": [{"id": 7, "length": 1, "children": {"c": {}}}]}',
    "flat.json": '[{"id": 1, "pos": [0, 1]}, {"id": 2, "parent": 1, "name": "b", "x": 1, "y": 2.5}]',
    "listed.json": '[{"id": 1, "children": [2, 3]}, {"id": 2}, {"id": 3}]',
    "links.json": (FIXTURES / "drawing-v1.json").read_text(),
    "adjacency.json": '{"nodes": [{"id": 0}, {"id": 1}], "adjacency": [[{"id": 1}], [{"id": 0}]]}',
    "t.cyjs": '{"elements": {"nodes": [{"data": {"id": "a"}, "position": {"x": 1, "y": 2}}, '
    '{"data": {"id": "b", "parent": "a"}}], "edges": [{"data": {"source": "a", "target": "b"}}]}}',
    "parents.csv": 'My tree\nid;parent;name;x;y;length\n1;;a;0;1,5;\n2;1;"b;";2;3;1\n3;1;c;4;5;2\n',
    "edges.tsv": "a\tb\t1\na\tc\t2\nc\td\t3\n",
    "paths.csv": "id,x,y\n/a/b,1,2\n/a/c/d,3,4\n",
    "levels.csv": "Region,Land,Town\na,b,c\n,d,e\na,f,\n",
    "t.swc": "# x\n1 1 0 0 0 1 -1\n2 3 1.5 2 1 1 1\n",
    "t.dot": "strict digraph g { root=a; node [shape=record]; "
    'a [pos="1,2!" label=<<b>x</b>>]; a:p -> {b "c"} }',
    "t.gml": 'graph [ directed 1 node [ id 0 label "&#233;" graphics [ x 1 y 2 ] ] node [ id 1 pos 1 pos 2 ] '
    "edge [ source 0 target 1 ] ]",
    "t.graphml": '<?xml version="1.0" encoding="latin-1"?><graphml><key id="k" attr.name="name"/><graph>'
    '<node id="a"><data key="k"><y:Geometry x="1" y="2" width="3" height="4"/></data></node><node id="b"/>'
    '<edge source="a" target="b"/></graph></graphml>',
    "t.gexf": '<gexf><graph><nodes><node id="a"><viz:position x="1" y="2"/></node><node id="b" pid="a"/>'
    "</nodes></graph></gexf>",
    "morph.json": (FIXTURES / "morph-v1.json").read_text(),
}
PIECES = [
    *"()[]{}<>,;:=\"'\\/#&-. \t\n\0é²",
    *[
        '""',
        "[]",
        "{}",
        "[[1]]",
        '{"id": []}',
        "null",
        "true",
        "NaN",
        "1e999",
        "-1",
        "0",
        "9" * 400,
        "9" * 5000,
    ],
    *['"\\ud800"', "&#99999999999;", "id", "parent", "children", '"nodes"', '"data"', "subgraph", "->"],
]
OPTIONS = [
    *[{}] * 30,
    *[{"forest": "join"}, {"forest": "largest"}] * 4,
    *[{"tree": 2}, {"columns": "level=1,x=2"}, {"columns": "parent=2"}, {"path_separator": "a"}],
    *({"format": name} for name in FORMAT_NAMES),
]


def damaged(text, rng):
    words = re.findall(r'"\w*"|\w+|\W', text) if rng.random() < 0.8 else list(text)
    for _ in range(rng.choice([1, 1, 2, 5])):
        start = rng.randrange(len(words) + 1)
        end = start + rng.choice([0, 1, 1, 1, 3, 1000])
        copied = rng.randrange(len(words) + 1)
        words[start:end] = rng.choice([[], [rng.choice(PIECES)], words[copied : copied + rng.randint(1, 9)]])
    return "".join(words).encode(rng.choice(["utf-8"] * 8 + ["latin-1", "utf-16"]))


@pytest.mark.parametrize("name", SAMPLES)
def test_damage(name, tmp_path):
    rng = random.Random(name)
    path = tmp_path / name
    outcomes = set()
    for _ in range(ROUNDS):
        path.write_bytes(damaged(SAMPLES[name], rng))
        try:
            graph = read_morph(path).graph if is_morph_file(path) else read(path, **rng.choice(OPTIONS))
            outcomes.add(len(graph) > 0)
        except InputError as error:
            assert str(error).startswith(str(path))
            outcomes.add("refused")
    assert outcomes == {True, "refused"}
