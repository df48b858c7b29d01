import shutil
import subprocess

import pytest

from support.reading import lengths, outline, places, refusal, tree_of


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("digraph { a -> b -> d; a -> c }", "a(b(d),c)"),
        ("digraph{a->{b c};b->d}", "a(b(d),c)"),
        ("digraph { a -> b, c; b:p:n -> d:s }", "a(b(d),c)"),
        ("digraph { {b c} -> a; d -> b }", "a(b(d),c)"),
        ("digraph { subgraph cluster_0 { label=x; a -> b; {rank=same; b; c} } a -> c b -> d }", "a(b(d),c)"),
        ('/* x */ STRICT Graph "g h" // y\n{\n# 1 "z"\n a -- b; b -- a; a -- c }', "a(b,c)"),
        ('graph { "a" + "b" -- "c\\"d" -- "e\\\nf" -- -1.5 -- é }', 'ab(c"d(ef(-1.5(é))))'),
        ("graph { 1--2--3; root=2 }", "2(1,3)"),
        ("graph { 1--2--3; root=absent }", "1(2(3))"),
        ("graph { 1--2--3; 3 [root=true] }", "3(2(1))"),
        ("digraph { a -> b; a -> c; b -> c [style=invis] }", "a(b,c)"),
        ("digraph { a -> b; a -> c [style=invis] }", "a(b,c)"),
        ("graph { a; node [label=x]; { node [label=y]; b } a -- b; a -- c }", "a(y,x)"),
        ('graph { "node" -- "edge" }', "node(edge)"),
    ],
)
def test_statements(text, expected):
    assert outline(tree_of(text)) == expected


@pytest.mark.parametrize(
    ("settings", "shown"),
    [
        (r'label="\N"', "n"),
        (r'label="\N of \G\nsecond\l"', "n of g\nsecond"),
        (r'label="a\\N &amp; <b>"', r"a\N & <b>"),
        ("label=<<b>Big</b> &lt;1&gt;<br/>small>", "Big <1>\nsmall"),
        ("label=<<table><tr><td>a</td><td>b</td></tr></table>>", "a b"),
        (r'shape=Mrecord, label="<f0> a|{b\|c|<f2>}"', "a b|c"),
        ('label="" xlabel=beside', "beside"),
    ],
)
def test_labels(settings, shown):
    assert tree_of(f"graph g {{ n [{settings}] }}").caption(0) == shown


def test_positions_and_lengths():
    drawing = tree_of(
        'graph { a [pos="1,2!"]; b [pos="3.5,-4e1"][color=red]; a -- b [len=2, pos="e,0,0 1,1"] }'
    )
    assert places(drawing) == {"a": (1, 2), "b": (3.5, -40)}
    assert lengths(drawing) == {"b": 2}


def test_one_of_several_graphs():
    assert tree_of("graph one { a } graph two { b }", tree="two").ids == ("b",)


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
@pytest.mark.parametrize("output", ["-Tdot", "-Txdot"])
@pytest.mark.parametrize("engine", ["dot", "twopi", "neato"])
def test_what_graphviz_writes(engine, output):
    source = 'digraph { a [label=<<i>top</i>>]; subgraph cluster { "b 1" -> d } a -> {"b 1" c} }'
    command = ["dot", f"-K{engine}"]
    written = subprocess.run(
        [*command, output], input=source, capture_output=True, text=True, check=True
    ).stdout
    drawing = tree_of(written)
    assert outline(drawing) == "top(b 1(d),c)"
    assert len(set(places(drawing).values())) == 4
    if engine == "dot":
        assert places(drawing)["top"][1] > places(drawing)["d"][1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("digraph { a -> b", "the file ends"),
        ("digraph {\n a -> ; }", "Line 2, column 7"),
        ('digraph { a [label="x] }', "never closed"),
        ("digraph { a [label=<<b>] }", "never closed"),
        ("digraph { my-node -> b }", "double quotes"),
        ('graph { a [pos="x,y"] }', "no number"),
        ("graph { a -- b; b -- a }", "joined twice"),
        ("digraph { a -> {b c} -> d }", "'d' has 2 parents"),
    ],
)
def test_faults(text, cause):
    assert cause in refusal(text)


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_json_is_read_as_its_dot_is():
    source = rb'digraph { subgraph cluster { r -> a } r -> b [len=2]; a [label="x\ny"] b [label=<<i>b</i>>] }'
    from_dot, from_json = (
        tree_of(subprocess.run(["dot", flag], input=source, capture_output=True, check=True).stdout)
        for flag in ("-Tdot", "-Tjson")
    )
    assert outline(from_json) == "r(x\ny,b)"
    assert (places(from_json), lengths(from_json)) == (places(from_dot), {"b": 2})
