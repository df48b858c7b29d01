"""Damaged files give a tree or our own error, never another."""

import io
import random
import re
import sys
import zipfile

import numpy as np
import pytest

from support import PROJECT
from treemorph.core.errors import InputError
from treemorph.core.formats import FORMAT_NAMES, is_morph_file, read, read_morph

sys.path.append(str(PROJECT / "scripts"))
from benchmarks.tree_writers import MORE_WRITERS, WRITERS, seeded_shape

FIXTURES = PROJECT / "tests" / "fixtures"
ROUNDS = 80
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
SAMPLES |= {
    "bent.dot": 'graph { a [pos="0,0"]; b [pos="9,6" style=invis]; a -- b [key=k pos="0,1 0,3 4,6 8,6"] }',
    "notes.nex": '#NEXUS begin taxa; title A; taxlabels a[&!name="x"] b; end; begin trees; link taxa = A; '
    "tree t = (1[&h={1,2},!color=#-1]:1,(2)'9:g')[&&NHX:S=x]; end;",
    "hclust.json": '{"merge": [[-1, -2], [-3, 1]], "height": [1, 4], "labels": ["a", "b", "c"]}',
    "split.json": '{"columns": ["parent", "n"], "index": ["a", "b"], "data": [[null, 1], ["a", 2]]}',
    "data.json": '{"graph": {"treemorph_version": 1, "style": {"scale": 2}}, "vertex_data": {"n": [1, 2]}, '
    '"nodes": [{"id": 0, "x": 0, "y": 0}, {"id": 1, "x": 2, "y": 2}], '
    '"edges": [{"source": 0, "target": 1, "bends": [[0, 2]]}]}',
    "t.report": "9.0\t9\t1\tR\t1\troot\n8.0\t8\t8\tD\t2\t  Bacteria\n",
    "t.md": "# a\n\ntext\n\nb\n--\n- [x] [c](d) **e**\n  1. f\n```\ng\n```\n",
    "numbered.txt": "Plan\n1 a\n1.1 b\n2 c\n",
    "indents.csv": "Account,Sum\na,3\n  b,1\n    c,1\n  d,2\n",
}
SAMPLES |= {
    re.sub(r"\W+", "_", kind): write(seeded_shape(7, seed=1))
    for kind, write in (WRITERS | MORE_WRITERS).items()
    if kind != "a workbook"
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
    *[{}] * 50,
    *[{"bends": True}] * 10,
    *[{"columns": "depth=1"}, {"columns": "label=name,length=n"}],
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
    return "".join(words).encode(rng.choice(["utf-8"] * 8 + ["latin-1", "utf-16"]), "replace")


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


def outcome(data):
    try:
        return len(read(data)) > 0
    except InputError:
        return "refused"


def test_damage_inside_a_workbook():
    rng = random.Random(0)
    book = zipfile.ZipFile(io.BytesIO(WRITERS["a workbook"](seeded_shape(7, seed=1))))
    outcomes = set()
    for _ in range(ROUNDS):
        data, victim = io.BytesIO(), rng.choice(book.namelist())
        with zipfile.ZipFile(data, "w") as copy:
            for name in book.namelist():
                copy.writestr(
                    name, damaged(book.read(name).decode(), rng) if name == victim else book.read(name)
                )
        outcomes.add(outcome(data.getvalue()))
    assert outcomes == {True, "refused"}


def test_damage_to_an_array():
    rng, saved = random.Random(0), io.BytesIO()
    np.save(saved, [[0, 1, 1.5, 2], [2, 3, 4, 3]])
    outcomes = set()
    for _ in range(5 * ROUNDS):
        data = bytearray(saved.getvalue())
        data[rng.randrange(len(data))] = rng.randrange(256)
        outcomes.add(outcome(bytes(data)))
    assert outcomes == {True, "refused"}
