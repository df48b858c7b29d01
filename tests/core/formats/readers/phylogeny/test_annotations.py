# ruff: noqa: E501 (a sample file to a line)
import pytest

from support.reading import file_of, lengths, outline, refusal, tree_of


@pytest.mark.parametrize(
    ("inner", "label", "fields"),
    [
        ("97:1", "97", {"support": 97}),
        ("80.5/99:1", "80.5/99", {"support": 80.5, "support 2": 99}),
        (":1[88]", "", {"support": 88}),
        ("'100.0:f__A; g__B':1", "f__A; g__B", {"support": 100.0}),
        ("'[q1=0.6;pp1=1.0]':1", "", {"q1": 0.6, "pp1": 1.0}),
        ("x:1[&&NHX:S=Homo sapiens:D=Y]", "x", {"S": "Homo sapiens", "D": "Y"}),
        ('[&hpd={1,2.5},place="Oslo, Norway"]:[&rate=1e-3]1', "", {"hpd": "1, 2.5", "place": "Oslo, Norway", "rate": 0.001}),
        ('[&!name="Dogs",!color=#-65536]:1', "Dogs", {"color": "#ff0000"}),
        ("x{Foreground}:1", "x", {"tag": "Foreground"}),
        ("x[a remark]:1", "x", {}),
    ],
)  # fmt: skip
def test_what_is_a_label_and_what_is_data(inner, label, fields):
    tree = tree_of(f"((a,b){inner},c);")
    assert (tree.labels[2], tree.lengths[2]) == (label, 1)
    assert {name: values[2] for name, values in tree.data.items()} == fields


def test_another_support_value_leaves_the_ids_alone():
    assert tree_of("((a,b)'99.0:g__A',c);").ids == tree_of("((a,b)'80:g__A',c);").ids


def test_a_backslash_escapes_a_quote_only_inside_a_word():
    assert outline(tree_of(r"('David\'s deer','C:\',O'Brien);")) == "(David's deer,C:\\,O'Brien)"


TWO_BLOCKS = """#NEXUS [one [two [three]]]
begin taxa; title A; taxlabels Oak Elm[&!name="Wych elm",age=3] Ash; end;
begin taxa; title 'B b'; taxlabels Cat Dog Fox; end;
begin trees; link taxa = a; translate K Oak; tree first = (k,2,3); end;
begin trees; LINK TAXA=B_b; tree second = (1,2,3); end;
"""


def test_nexus_follows_links_and_overlooks_case():
    first = tree_of(TWO_BLOCKS)
    assert (outline(first), first.ids[1], first.data["age"][1]) == ("(Oak,Wych elm,Ash)", "Elm", 3)
    assert outline(tree_of(TWO_BLOCKS, tree="second")) == "(Cat,Dog,Fox)"


def test_the_rows_of_a_matrix_number_the_taxa():
    text = "#NEXUS\nbegin data; matrix\nOak ACGT\nElm ACGA\n;\nend; begin trees; tree t = (2,1); end;"
    assert outline(tree_of(text)) == "(Elm,Oak)"


PHYLOXML = """<phyloxml xmlns="http://www.phyloxml.org">
<phylogeny><name>one</name><clade><confidence type="bootstrap">89</confidence><confidence type="pp">0.7</confidence>
  <clade branch_length="0.5"><name>A</name><color><red>255</red><green>0</green><blue>16</blue></color></clade>
  <clade><branch_length>2</branch_length><property ref="x:depth" datatype="xsd:integer">12</property>
    <taxonomy><code>OCTVU</code><scientific_name>Octopus vulgaris</scientific_name></taxonomy></clade>
</clade></phylogeny><phylogeny><name>two</name><clade><name>Z</name></clade></phylogeny></phyloxml>"""


def test_phyloxml():
    tree = tree_of(PHYLOXML)
    assert lengths(tree) == {"A": 0.5, "Octopus vulgaris": 2}
    assert (tree.data["support"][2], tree.data["pp"][2], tree.data["color"][0]) == (89, 0.7, "#ff0010")
    assert (tree.data["depth"][1], tree.data["taxonomy.code"][1]) == (12, "OCTVU")
    assert outline(tree_of(PHYLOXML, tree="two")) == "Z"
    assert "no <phylogeny> with a <clade>" in refusal("<phyloxml><phylogeny/></phyloxml>")


def test_ncbi_nodes_and_the_way_on_from_its_names():
    tree = tree_of("1\t|\t1\t|\tno rank\t|\n2\t|\t1\t|\tgenus\t|\n")
    assert (outline(tree), tree.data["rank"]) == ("1(2)", ("no rank", "genus"))
    assert "--data" in refusal("1\t|\troot\t|\t\t|\tscientific name\t|\n")


def test_a_kraken_report():
    found = file_of(
        "  9.00\t9\t9\tU\t0\tunclassified\n 91.00\t91\t1\tR\t1\troot\n 90.00\t90\t90\tD\t2\t  Bacteria\n"
    )
    assert (found.format, outline(found.tree), found.tree.data["reads"]) == (
        "kraken",
        "root(Bacteria)",
        (91, 90),
    )
