"""Our own drawing and morph files."""

import json

import networkx as nx
import numpy as np
import pytest

from support import PROJECT
from support.reading import lengths, outline, places, refusal, tree_of
from treemorph.core.certify import certify
from treemorph.core.drawing import Drawing
from treemorph.core.errors import InputError
from treemorph.core.formats import (
    is_morph_file,
    limits,
    read,
    read_morph,
    write_drawing,
    write_morph,
)
from treemorph.core.formats.output import whole_file
from treemorph.core.formats.text import json_stream
from treemorph.core.morph import Morph, Step
from treemorph.core.tree import Tree

FIXTURES = PROJECT / "tests" / "fixtures"
TREE = tree_of("""(('<b>&"x"':0.5,木:2)95:1,../x);""")
NUMBERS = [
    [0, -3, 2**62 - 1],
    [0.1, -1e-320, 1.7976931348623157e308],
    [2**63, -(10**5000) - 1, 7],
    [2**53 + 1, 0.5, 1],
]
MINIMAL = {
    "format": "treemorph",
    "version": 1,
    "nodes": [{"id": "a"}, {"id": "b"}],
    "edges": [[0, 1]],
    "keyframes": [[[0, 0, 0], [3, 1, 0]], [[0, 0, 0], [1, 3, 0]]],
    "steps": [{"name": "Swing"}],
}


def same_tree(first, second):
    names = ("ids", "labels", "anonymous", "root", "children", "integer_ids")
    return all(getattr(first, name) == getattr(second, name) for name in names)


def filled(numbers, *shape):
    return np.resize(np.array(numbers, dtype=object), shape)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "file.json"


@pytest.mark.parametrize("kind", range(len(NUMBERS)))
def test_a_drawing_comes_back_exactly(kind, path):
    drawing = Drawing.of(TREE, filled(NUMBERS[kind], len(TREE), 2))
    write_drawing(drawing, path)
    again = read(path)
    assert same_tree(again, drawing) and lengths(again) == lengths(drawing)
    assert again.positions.dtype == drawing.positions.dtype
    assert again.positions.tolist() == drawing.positions.tolist()
    assert not is_morph_file(path)


def test_networkx_opens_a_drawing_with_its_integer_ids(path):
    write_drawing(tree_of("1 1 0 0 0 1 -1\n2 1 3 4 0 1 1\n"), path)
    graph = nx.node_link_graph(json.loads(path.read_text()), edges="edges")
    assert (graph.graph["root"], graph.nodes[2], list(graph.edges)) == (1, {"x": 3, "y": 4}, [(1, 2)])


@pytest.mark.parametrize("kind", range(len(NUMBERS)))
@pytest.mark.parametrize("chunk", [7, 2**22])
def test_a_morph_comes_back_exactly(kind, chunk, path, monkeypatch):
    monkeypatch.setattr(json_stream, "_CHUNK", chunk)
    keyframes = filled(NUMBERS[kind], 3, len(TREE), 3)
    keyframes[0] = 0
    steps = (Step("Lift “P”", 0.25), Step("Land", 3.0))
    morph = Morph(graph=TREE, keyframes=keyframes, steps=steps, algorithm="paths", allow_crossings=True)
    write_morph(morph, path)
    again = read_morph(path)
    assert same_tree(again.tree, TREE)
    assert (again.steps, again.algorithm, again.allow_crossings) == (steps, "paths", True)
    assert again.keyframes.dtype == morph.keyframes.dtype
    assert again.keyframes.tolist() == morph.keyframes.tolist()


def test_a_large_integer_is_not_rounded_by_a_float_in_another_keyframe(path):
    path.write_text(json.dumps(MINIMAL | {"keyframes": [[[2**53 + 1, 0, 0], [0, 0, 0]], [[0.5, 0, 0]] * 2]}))
    assert read_morph(path).keyframes[:, 0, 0].tolist() == [2**53 + 1, 0.5]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_minimal_morph_in_any_order_and_spacing(encoding, path):
    path.write_text(json.dumps(MINIMAL | {"extra": {"a": [1]}}, indent=3, sort_keys=True), encoding)
    assert is_morph_file(path)
    morph = read_morph(path)
    assert (outline(morph.tree), morph.steps) == ("a(b)", (Step("Swing"),))
    assert morph.keyframes.tolist() == MINIMAL["keyframes"]


def test_any_graph_is_held_and_no_certificate_is_trusted(path):
    crossing = {
        "nodes": [{"id": name} for name in "abcd"],
        "edges": [[0, 1], [2, 3]],
        "keyframes": [[[-1, 0, 0], [1, 0, 0], [0, -1, z], [0, 1, z]] for z in (1, -1)],
        "certificate": {"crossing": None, "clearance": 1},
    }
    path.write_text(json.dumps(MINIMAL | crossing))
    write_morph(read_morph(path), path)
    morph = read_morph(path)
    assert not isinstance(morph.graph, Tree) and morph.certificate is None
    assert certify(morph.edges, morph.keyframes).crossing is not None


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 3, "keyframes": ["packed"]}, "version 3"),
        ({"version": 2}, 'list of "legs"'),
        ({"version": "1"}, "should be the number 1"),
        ({"format": "other"}, "format is 'other'"),
        ({"nodes": None}, 'list of "nodes"'),
        ({"nodes": [{"id": "a"}] * 2}, "the id 'a'"),
        ({"edges": [[0, 2]]}, "Edge 1"),
        ({"edges": [[0, -1]]}, "Edge 1"),
        ({"root": "z"}, "root 'z'"),
        ({"keyframes": []}, 'list of "keyframes"'),
        ({"keyframes": [[[0, 0, 0]]] * 2}, "1 positions for 2"),
        ({"keyframes": [[[0, 0, 0]] * 2, [[0, 0, 0]]]}, "Keyframe 2"),
        ({"keyframes": [[[0, 0], [1, 1]]] * 2}, "three numbers"),
        ({"keyframes": [[[0, 0, True], [1, 1, 1]]] * 2}, "three numbers"),
        ({"keyframes": [[[0, 0, 0], [1, float("inf"), 1]]] * 2}, "'b' in keyframe 1 is not finite"),
        ({"steps": []}, 'need 1 "steps"'),
        ({"steps": [{"share": -1}]}, "share of step 1"),
    ],
)
@pytest.mark.parametrize("sort_keys", [False, True])
def test_faults_in_a_morph(change, cause, sort_keys, path):
    path.write_text(json.dumps(MINIMAL | change, sort_keys=sort_keys))
    with pytest.raises(InputError, match=f"file.json: .*{cause}"):
        read_morph(path)


def test_a_morph_that_is_cut_short_anywhere_is_refused(path):
    text = json.dumps(MINIMAL)
    for end in range(len(text)):
        path.write_text(text[:end])
        with pytest.raises(InputError):
            read_morph(path)


def test_what_could_not_be_read_is_not_written(path, monkeypatch):
    morph = read_morph(FIXTURES / "morph-v1.json")
    monkeypatch.setattr(limits, "MOST_POSITIONS", morph.keyframes.size // 3 - 1)
    with pytest.raises(InputError, match="limit"):
        write_morph(morph, path)
    with pytest.raises(InputError, match="limit"):
        read_morph(FIXTURES / "morph-v1.json")
    assert not path.exists()


def test_a_newer_drawing_is_refused_by_name():
    text = (FIXTURES / "drawing-v1.json").read_text().replace('version": 1', 'version": 2')
    assert "version 2" in refusal(text)


def test_the_version_1_drawing_opens():
    drawing = read(FIXTURES / "drawing-v1.json")
    assert outline(drawing) == "(Fern,Café)"
    assert places(drawing) == {"": (0, 2), "Fern": (-1, 0), "Café": (1.5, 0)}
    assert lengths(drawing) == {"Fern": 0.25}


def test_the_version_1_morph_opens():
    morph = read_morph(FIXTURES / "morph-v1.json")
    assert (outline(morph.tree), morph.algorithm) == ("(Fern,Café)", "compact")
    assert morph.steps == (Step("Lift", 1), Step("Land", 3))
    assert morph.keyframes[1].tolist() == [[0, 0, 1], [0, 0, 0], [0, 2, 0]]
    assert certify(morph.edges, morph.keyframes).crossing is None


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(path):
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), whole_file(path) as temporary:
        temporary.write_text("half")
        raise KeyboardInterrupt
    assert [(found, found.read_text()) for found in path.parent.iterdir()] == [(path, "old")]


def test_an_output_that_cannot_be_written_is_named(path):
    path.write_text("a file")
    for target in (path / "inside.json", path.parent):
        with pytest.raises(InputError, match=target.name), whole_file(target):
            pass
