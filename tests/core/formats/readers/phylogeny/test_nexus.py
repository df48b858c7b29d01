import pytest

from support.reading import lengths, outline, refusal, tree_of

MRBAYES = """#NEXUS
[ID: 123; it's a run]
begin taxa; dimensions ntax=3; taxlabels Ape 'Bat (fruit)'[&!color=#ff0000] Cat; end;
begin trees;
   translate
      1 Ape,
      2 'Bat (fruit); big',
      3 Wild cat;
   tree gen.0 [&lnP=-12.5,posterior=1] = [&U] ((1[&prob=1]:0.1[&mean=1],2:0.2)3:1,3:0.3);
   TREE * 'last; one' = (1,(2,3));
end;
begin figtree; set layout.expansion=0; set tree=3; end;
"""


def test_leaves_are_translated_and_support_values_are_not():
    tree = tree_of(MRBAYES, "run.t")
    assert outline(tree) == "(3(Ape,Bat (fruit); big),Wild cat)"
    assert lengths(tree)["Ape"] == 0.1
    assert "2 trees" in tree.notes[0]


def test_a_tree_by_name():
    assert outline(tree_of(MRBAYES, tree="last; one")) == "(Ape,(Bat (fruit); big,Wild cat))"
    assert "'gen.0'" in refusal(MRBAYES, tree="first")


def test_numbers_stand_for_taxa_without_a_table():
    text = "#nexus\nBEGIN TAXA; TAXLABELS a b 1; END; BEGIN TREES; UTREE t=(a,2,1);"
    assert outline(tree_of(text)) == "(a,b,1)"


def test_each_block_has_its_own_table():
    block = "begin trees; translate 1 {}, 2 z; tree t = (1,2); end;\n"
    assert outline(tree_of("#NEXUS\n" + block.format("a") + block.format("b"), tree=1)) == "(a,z)"


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("begin data; matrix a ACGT; end;", "no TREE"),
        ("begin trees; tree (a,b); end;", "no '='"),
        ("begin trees; translate 1 a\n2 b; tree t=(1,2); end;", "TRANSLATE"),
        ("begin trees;\ntree t = ((a,b); end;", "Line 3"),
    ],
)
def test_faults(body, cause):
    assert cause in refusal("#NEXUS\n" + body)
