import pytest

from support.reading import lengths, outline, places, refusal, tree_of

TREE = "a(b(d),c)"


def read_csv(rows, **options):
    """Rows are given with " / " between them."""
    return tree_of(rows.replace(" / ", "\n") + "\n", "t.csv", **options)


@pytest.mark.parametrize(
    "rows",
    [
        # Ids and parents
        "id,parent / a, / b,a / c,a / d,b",
        "ID;ParentID / a; / b;a / c;a / d;b",
        "child,parent / b,a / c,a / d,b",
        "parent\tchild / a\tb / a\tc / b\td",
        "id|parent / d|b / b|a / c|a / a|NULL",
        "id parent / a - / b   a / c a / d b",
        "id,parent / a,a / b,a / c,a / d,b",
        "id,name,parent_id / 1,a,0 / 2,b,1 / 3,c,1 / 4,d,2",
        ",id,name,parent / 0,1,a, / 1,2,b,1.0 / 2,3,c,1.0 / 3,4,d,2.0",
        "id,name,parent / 1,a, / 2,b,a / 3,c,a / 4,d,b",
        "Employee ID,Name,Manager Name,Manager ID / 1,a,, / 2,b,a,1 / 3,c,a,1 / 4,d,b,2",
        "Name,Reports To,Source / a,,web / b,a,web / c,a,web / d,b,web",
        "Taxon,Parent / a, / b,a / c,a / d,b",
        '"id" , "parent" / "a" , "" / "b" , "a" / "c" , "a" / "d" , "b"',
        "sep=; / id;parent / a; / b;a / c;a / d;b",
        "Org chart, by manager / Exported today,, / ,, / id,parent,, / a,,, /  / b,a,, / c,a,, / d,b,,",
        "# made by hand / id,parent / a / b,a / # now the others / c,a / id,parent / d,b / d,b",
        "Kind;Vater / a; / b;a / c;a / d;b",
        "Employee ID,Employee Name,Title,Manager ID / 1,a,CEO, / 2,b,VP,1 / 3,c,VP,1 / 4,d,Aide,2",
        "1,0,a / 2,1,b / 3,1,c / 4,2,d",
        "1,a,0 / 2,b,1 / 3,c,1 / 4,d,2",
        "1,a, / 2,b,1 / 3,c,1 / 4,d,2",
        "a, / b,a / c,a / d,b",
        ",a / a,b / a,c / b,d",
        "id,parent / a, / b,A / c,a / d,B",
        "```csv / id,parent / a, / b,a / c,a / d,b / ```",
        "id,name,parent,size / 1,a,,1 / 2,b,1,1 / 3,c,1,1 / 4,d,2,1 / Total,,4,4",
        # Edges
        "# source target / a b / # and so on / a c / b d",
        "Source,Target,Type,Id,Label,Weight / a,b,Directed,0,x,1 / a,c,Directed,1,y,1 / b,d,Directed,2,z,1",
        "from,to / b,a / c,a / d,b / c,a",
        "a,b / a,c / b,d",
        "a b / a c / b d",
        "a -> b / a -> c / b -> d",
        "a b {} / a c {} / b d {}",
        "# Nodes: 4, Edges: 3 / a\tb\t0.5 / a\tc\t1 / b\td\t2",
        "My little tree / a,b / a,c / b,d",
        "a;b;0,5 / a;c;1,5 / b;d;2,5",
        # Paths
        "a.b.d / a.c",
        "path / a/b/d / a/c",
        "id / a / a.b / a.c / a.b.d",
        "Files of mine /  / path / /a/b/d / /a/c/",
        "id,value / a.b.d,1 / a.c,2.5",
        "a\\b\\d,1 / a\\c,2",
        "12\ta/b/d / 7\ta/c",
        "a > b > d / a > c",
        "Category / a > b > d / a > c",
        "Pfad / a/b/d / a/c",
        "otu,taxonomy / 1,a; b; d / 2,a; c",
        "Pfad;Größe / a/b/d;1 / a/c;2",
        "Details,Values / path,size / a/b/d,1 / a/c,2 / Total,3",
        "a/b/d,red,x / a/c,red,x / a/b,red,y",
        # Levels
        "City,Country,Region / d,b,a / ,c,a",
        "Region,Country,City,Sales,Checked / a,b,d,1,yes / a,c,,2,no",
        "level1,level2,level3 / a,b,d / a,c,",
        "L3,L2,L1,note / d,b,a,x / ,c,a,y",
        "Kingdom,Phylum,Class,Count / a,b,d,1 / a,c,NA,2",
        "Region,Country,City,Sales / a,b,d,1 / a,c,,2",
        "Region,Country,City / a,b,d / a,c,",
        "a,b,d / a,c",
        "a,, / ,b, / ,,d / ,c,",
        "Report,, / Region,Country,City / a,b,d / a,c,",
        "Level 1,Level 2,Level 3 / a,, / ,b, / ,,d / ,c,",
    ],
)
def test_ways_to_write_one_tree(rows):
    assert outline(read_csv(rows)) == TREE


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("id,parent / 007, / 7,007", "007(7)"),
        ("id,parent / a,", "a"),
        ("a,b", "a(b)"),
        ("child,parent / 1,0 / 2,0", "0(1,2)"),
        ("0,1 / 0,2", "0(1,2)"),
        ("0,1,left / 0,2,right / 1,3,down", "0(1(3),2)"),
        ("0,1,1 / 0,2,1 / 1,3,1", "0(1(3),2)"),
        ("1,CEO, / 2,VP,1 / 3,Aide,2", "CEO(VP(Aide))"),
        ("No,First Name,Last Name,Mgr / 1,Al,Li, / 2,Bo,Wu,1", "Al Li(Bo Wu)"),
        ("id,parent / NA, / null,NA / -1,null", "NA(null(-1))"),
        ("CEO,Manager / Manager,Employee", "CEO(Manager(Employee))"),
        ("root,parent / parent,child", "root(parent(child))"),
        ('id,parent / "a, ""b""", / "=1+1","a, ""b"""', 'a, "b"(=1+1)'),
        ("id,parent / #1, / #2,#1", "#1(#2)"),
        ("My Docs/a.txt / My Docs/b.txt", "My Docs(a.txt,b.txt)"),
        ("path / /etc/a / /usr", "/(etc(a),usr)"),
        ("Region,Country / EU,FR / AS,JP", "(EU(FR),AS(JP))"),
        ("a.b / a.c/d", "a(b,c/d)"),
        ("WBS,Name / 1,a / 1.1,b / 1.10,c", "a(b,c)"),
        ("level1,level2,level3 / a,x,x / a,y,x / a,x/x,", "a(x(x),y(x),x/x)"),
        ("level1,level2,level3 / World,NA,Canada", "World(NA(Canada))"),
        ("id,parent / Sales, / % of sales,Sales / # of shops,Sales", "Sales(% of sales,# of shops)"),
        ("id,parent / 1, / 2,1 / Total,2", "1(2(Total))"),
        ("CEO,Manager,Employee / CEO,Aide,", "CEO(Manager(Employee),Aide)"),
        ("Source,Target / Source,Mouth", "Source(Mouth)"),
        ("a.Big one / a.Small one", "a(Big one,Small one)"),
        ("10.0.1 10.0.2 / 10.0.1 10.0.3", "10.0.1(10.0.2,10.0.3)"),
        ("id,parent / Zoe\u0308 B, / c,Zoë\u00a0B", "Zoë B(c)"),
        ("a,b / b,a / b,c / c,b", "a(b(c))"),
    ],
)
def test_names_that_could_mislead(rows, expected):
    assert outline(read_csv(rows)) == expected


@pytest.mark.parametrize(
    "rows",
    [
        "a/b / a/c / d/e",
        "a > b / a > c / d > e",
        "path,size / a.b,1 / a.c,2 / d.e,3",
        "level1,level2 / a,b / a,c / d,e",
        "Department,Team / a,b / a,c / d,e",
        "Land,Stadt,Einwohner / a,b,1 / a,c,2 / d,e,3",
    ],
)
def test_paths_and_levels_may_leave_out_their_root(rows):
    tree = read_csv(rows)
    assert outline(tree) == "(a(b,c),d(e))"
    assert "new root: 'a' and 'd'" in tree.notes[-1]
    assert outline(read_csv(rows, forest="largest")) == "a(b,c)"


def test_a_path_is_its_vertex_id():
    assert read_csv("a.b.c").ids == ("a", "a.b", "a.b.c")


def test_guesses_are_told_and_certainties_are_not():
    assert read_csv("id,parent / a, / b,a").notes == ()
    assert "--columns" in read_csv("a,b / a,c").notes[0]
    assert "Line 1 was taken for the header" in read_csv("Kind;Vater / a; / b;a / c;a / d;b").notes[0]
    assert "only in letter case" in read_csv("path / a/b/c / a/B/d").notes[0]
    assert "center" in read_csv("from,to / a,c / b,c / c,d / c,e").notes[0]
    assert "taken for the root" in read_csv("id,parent / b,a").notes[0]


def test_columns_can_be_chosen():
    rows = "Staff / Who,Lead,Mentor,Shown / 1,,2,a / 2,1,,b"
    assert outline(read_csv(rows, columns="id=who,parent=Mentor,label=Shown")) == "b(a)"
    assert outline(read_csv("x,a,b / y,a,c", columns="source=2,target=3")) == "a(b,c)"
    assert outline(read_csv("P,Q / b,a / c,a", columns="level=Q,level=P")) == "a(b,c)"
    assert outline(read_csv("a-b.c,1 / a-d,2", path_separator="-")) == "a(b.c,d)"
    assert "no column 'Boss'" in refusal("id,parent\na,\n", columns="id=id,parent=Boss")
    assert "ROLE=COLUMN" in refusal("id,parent\na,\n", columns="id,parent")


@pytest.mark.parametrize(
    "rows",
    [
        "id,parent,x,y / a,,0,1234.5 / b,a,-2,0.25",
        "id;parent;X;Y / a;;0;1234,5 / b;a;−2;0,25",
        "id;parent;x;y / a;;0;1.234,5 / b;a;-2;2,5E-1",
        'id,parent,x,y / a,,0,"1,234.5" / b,a,-2,.25',
        'id,parent,lon,lat / a,,0,"1 234,5" / b,a,-2,"0,25"',
        "id,parent,X (m),Y [m] / a,,0,1234.5 / b,a,-2,0.25",
        "path,x,y / a,0,1234.5 / a/b,-2,0.25",
        "level1,level2,x,y / a,,0,1234.5 / a,b,-2,0.25",
        "source,target,x,y / ,a,0,1234.5 / a,b,-2,0.25",
        "source,target,x1,y1,x2,y2 / a,b,0,1234.5,-2,0.25",
    ],
)
def test_positions(rows):
    assert places(read_csv(rows)) == {"a": (0, 1234.5), "b": (-2, 0.25)}


def test_lengths():
    assert lengths(read_csv("parent;node;branch.length / a;b;0,5 / a;c;NA")) == {"b": 0.5}


@pytest.mark.parametrize(
    ("rows", "causes"),
    [
        ("id,parent / a, / b,", ["'a' (line 2)", "'b' (line 3)", "--forest join", "--forest largest"]),
        ("id,parent / a, / b,z", ["'z' (the parent of 'b' in line 3)", "missing"]),
        ("id,parent / a, / b,c / c,d / d,b", ["cycle", "'b' (line 3)", "'c' (line 4)", "'d' (line 5)"]),
        ("id,parent / a,b / b,a", ["cycle"]),
        ("id,parent / a, / b,b", ["'b' (line 3) to itself"]),
        ("child,parent / c,a / c,b", ["'c' has 2 parents", "'a' (line 2)", "'b' (line 3)"]),
        ("id,parent,name / a,,x / b,a,y / b,a,z", ["Line 3 and line 4", "'b'"]),
        ("id,parent / a, / ,a", ["Line 3 has no id"]),
        ("id,parent", ["no rows"]),
        ("a,b / c,d / c,e", ["forest"]),
        ("a,b / b,c / c,a", ["cycle"]),
        ("id,parent,x,y / a,,1,5,2,5", ["Line 2 has 6 cells"]),
        ('id,parent,x,y / a,,"1,234",0', ["Line 2: '1,234'", "decimal comma"]),
        ("id;parent;x;y / a;;1,5;0.25", ["Line 2", "not written like the others"]),
        ("id,parent,x,y / a,,inf,0", ["'a' (line 2) is not finite"]),
        ("id,parent,x,y / a,,NaN,0", ["not finite"]),
        ("id,parent,x,y / a,,#REF!,0", ["'#REF!' is no number"]),
        ('id,parent / a, / "b,a / c,a', ["Line 3", "quoted cell"]),
        ("height,weight / 1.5,60 / 1.7,70", ["No tree was found", "--columns"]),
        ("name,city / Al,Rome / Bo,Oslo", ["No tree was found"]),
        ("path / README.md / setup.py", ["forest"]),
        ("path / Life/a / life/b", ["forest", "only in letter case"]),
        ("graph 1 2.5 3 / node a 1 1 / stop", ["-Tdot"]),
        ("this is not a tree at all", ["No tree was found"]),
    ],
)
def test_faults(rows, causes):
    message = refusal(rows.replace(" / ", "\n"), "t.csv")
    assert all(cause in message for cause in causes), message
