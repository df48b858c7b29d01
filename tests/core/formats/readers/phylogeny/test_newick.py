import pytest

from support.reading import file_of, lengths, outline, refusal, tree_of


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("((a,b)c,d)e;", "e(c(a,b),d)"),
        ("('k:2':1,('odd; name (x)':1,'it''s':1):1);", "(k:2,(odd; name (x),it's))"),
        ("[&R] ((p,q)[&rate=2,range={1,3}]:0.5,r);", "((p,q),r)"),
        ('("a,b","c;d");', "(a,b,c;d)"),
        ("(Homo sapiens:1, Pan_paniscus :2 );", "(Homo sapiens,Pan_paniscus)"),
        ("(O'Brien,5'UTR);", "(O'Brien,5'UTR)"),
        ("(‘a, b’,“c”);", "(a, b,c)"),
        ("((a{Test}:1,b {x,y}){Test}:2{7},'c'{Test});", "((a,b),c)"),
        ("(a[&&NHX:S=x:D=N],b:[&rate=1]2)[a [nested] one; it's fine];", "(a,b)"),
        ("3\n(a,b);", "(a,b)"),
        ("# made by hand (twice)\n(a,b);\n# the end", "(a,b)"),
        ("tree one = [&U] (a,b);", "(a,b)"),
        (">gene 7\n(a,b);", "(a,b)"),
        ("(\n a\n :1,\n 'b \nc'\n)\n;", "(a,b c)"),
        ("Some apes\n\n(a,b);", "(a,b)"),
        ("gene7\t(a,b);\ngene8\t(c,d);", "(a,b)"),
        ("(a:0.1 #1,b[x]c);", "(a,bc)"),
        ("(a,b)", "(a,b)"),
        ("(,(,));", "(,(,))"),
        ("(((a)));", "(((a)))"),
        ("(a:,b:);", "(a,b)"),
        ("a;", "a"),
        ("(a);", "(a)"),
    ],
)
def test_dialects(text, expected):
    assert outline(tree_of(text, "t.nwk")) == expected
    assert file_of(text, "t.csv").format == "newick"


def test_labels_are_in_the_files_order():
    assert tree_of("((a,b)c,d)e;").labels == tuple("abcde")


def test_branch_lengths():
    assert lengths(tree_of("(a:-0.5,(b:1e-3,c)d:2):7;")) == {"a": -0.5, "b": 0.001, "d": 2}
    assert tree_of("(a,b);").lengths is None


def test_only_unique_real_names_are_ids():
    tree = tree_of("((100,x)100,(x,'#2')95/0.9,(y,z)Clade);")
    assert {tree.ids[v] for v in range(len(tree)) if v not in tree.anonymous} == {
        "100",
        "#2",
        "y",
        "z",
        "Clade",
    }
    assert sorted(tree.labels[v] for v in tree.anonymous) == ["", "100", "95/0.9", "x", "x"]


def test_one_of_several_trees():
    text = "(a,b);\n[a comment;]\n('c;',d);\n(e,f);\n"
    assert outline(tree_of(text)) == "(a,b)"
    assert "3 trees" in tree_of(text).notes[0] and "--tree" in tree_of(text).notes[0]
    assert outline(tree_of(text, tree=2)) == "(c;,d)"
    assert tree_of(text, tree="3").notes == ()
    assert "from 1 to 3" in refusal(text, tree=4)
    assert "from 1 to 3" in refusal(text, tree=0)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("((a,b),\n(c,d", "Line 2, column 1: this '(' is never closed"),
        ("(a,b));", "outside all brackets"),
        ("(a,b),c;", "outside all brackets"),
        ("(a,'b);", "' has no partner"),
        ("(a,b[x);", "[ has no partner"),
        ("(a:1 b:2);", "'1 b' is no number"),
        ("(a\nb,c);", "Is a ',' or ';' missing"),
        ("(a,b)\n(c,d)", "Is a ',' or ';' missing"),
        ("(a:(b,c));", "is no number"),
        ("(a:0,5,b:1,25);", "decimal commas"),
        ("((a)x#H1,(b,x#H1));", "hybrid #H1"),
        ("just some words", "no Newick tree"),
        ("[only a comment]", "holds no tree"),
    ],
)
def test_faults(text, cause):
    assert cause in refusal(text, "t.nwk")


def test_whole_lengths_beside_numbered_leaves_are_no_decimal_commas():
    assert outline(tree_of("((1:1,2:1):1,3:2);")) == "((1,2),3)"
