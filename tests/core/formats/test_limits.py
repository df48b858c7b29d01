import gzip

import pytest

from support.reading import refusal, tree_of
from treemorph.core.errors import InputError
from treemorph.core.formats import limits, read


def chains(count):
    """A path of `count` vertices in each format, nested as deeply as the format allows."""
    steps = range(1, count)
    nodes = "".join(f'<node id="{n}"/>' for n in range(count))
    edges = "".join(f'<edge source="{n - 1}" target="{n}"/>' for n in steps)
    return {
        "newick": "(" * (count - 1) + "a" + ")" * (count - 1) + ";",
        "nested": '{"children": [' * count + "]}" * count,
        "nested objects": '{"name": "a", "children": ' * count + "null" + "}" * count,
        "node-link": '{"edges": [' + ",".join(f"[{n - 1}, {n}]" for n in steps) + "]}",
        "parents": "id,parent\n0,\n" + "".join(f"{n},{n - 1}\n" for n in steps),
        "path": "/".join("a" * count),
        "keyed": '{"a": ' * count + "{}" + "}" * count,
        "phyloxml": "<phyloxml><phylogeny>"
        + "<clade>" * count
        + "</clade>" * count
        + "</phylogeny></phyloxml>",
        "opml": "<opml><body>" + '<outline text="a">' * count + "</outline>" * count + "</body></opml>",
        "freemind": "<map>" + '<node TEXT="a">' * count + "</node>" * count + "</map>",
        "depths": "level,name\n" + "".join(f"{n},a\n" for n in range(count)),
        "ncbi": "".join(f"{n}\t|\t{max(n - 1, 0)}\t|\n" for n in range(count)),
        "swc": "".join(f"{n} 1 {n} 0 0 1 {n - 1}\n" for n in range(count)),
        "dot": "digraph {" + "".join(f"{n - 1} -> {n} {{" for n in steps) + "}" * count,
        "graphml": f"<graphml><graph>{nodes}{edges}</graph></graphml>",
        "gexf": "<gexf><graph>" + nodes.replace("/", "") + "</node>" * count + "</graph></gexf>",
        "gml": "graph [ node [ id 0 ]"
        + "".join(f"node [ id {n} ] edge [ source {n - 1} target {n} ]" for n in steps)
        + "]",
    }


@pytest.mark.parametrize("name", chains(1))
def test_a_chain_5000_deep(name):
    assert tree_of(chains(5001)[name]).depths.max() == 5000


@pytest.mark.parametrize("name", chains(1))
def test_the_limit_on_vertices(name, monkeypatch):
    monkeypatch.setattr(limits, "MOST_VERTICES", 50)
    assert len(tree_of(chains(50)[name])) == 50
    assert "limit of 50 vertices" in refusal(chains(51)[name])


def test_the_limit_on_size(tmp_path):
    path = tmp_path / "huge.nwk"
    with path.open("wb") as stream:
        stream.truncate(limits.MOST_BYTES + 1)
    with pytest.raises(InputError, match="limit of 256 MB"):
        read(path)


def test_the_limit_on_size_holds_after_unpacking(monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 2**20)
    assert "limit of 1 MB" in refusal(gzip.compress(b" " * 2**21))


def test_a_few_bytes_cannot_ask_for_millions_of_edges():
    group = "{" + " ".join(map(str, range(3000))) + "}"
    assert "limit" in refusal(f"graph {{ {group} -- {group} }}")


def test_the_limit_on_digits():
    assert "digits" in refusal('{"name": "a", "y": 0, "x": ' + "9" * (limits.MOST_DIGITS + 1) + "}")


@pytest.mark.parametrize("line", ["  x\n", "- x\n", "├── x\n", "a/x\n"])
def test_too_many_lines_are_refused(line, monkeypatch):
    monkeypatch.setattr(limits, "MOST_VERTICES", 50)
    assert "limit of 50 vertices" in refusal("a\n" + "".join(line.replace("x", f"x{n}") for n in range(50)))


def test_the_limit_on_nesting(monkeypatch):
    monkeypatch.setattr(limits, "MOST_VERTICES", 2000)
    assert "nested deeper" in refusal("[" * 50_000 + "]" * 50_000)
    assert "nested deeper" in refusal("<opml>" + "<a>" * 50_000)


def test_fields_that_few_vertices_have_cannot_take_quadratic_memory():
    tree = tree_of("(" + ",".join(f"a{n}[&own{n}=1,all=2]" for n in range(1000)) + ");")
    assert "all" in tree.data and len(tree.data) == limits.SPARSE_FIELDS and "left out" in tree.notes[0]
