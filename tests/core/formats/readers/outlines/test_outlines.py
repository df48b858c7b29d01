# ruff: noqa: E501 (a sample file to a line)
import pytest

from support.reading import file_of, outline, refusal, tree_of

TREE = "a(b(d),c)"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("outline", "a\n  b\n    d\n  c\n"),
        ("outline", "  a\n      b\n\n          d\n      c"),
        ("outline", "a\n\tb\n\t\td\n\tc\t\n"),
        ("outline", "a\n\u3000b\n\u3000\u3000d\n\u3000c\n"),
        ("outline", "a\n• b\n  ◦ d\n• c\n"),
        ("outline", "a\n\n•\tb\n    o\td\n•\tc\n"),
        ("outline", "I. a\n   A. b\n      1. d\n   B. c\n"),
        ("outline", "---\n# mine\na:\n  b:\n  - d\n  c:\n"),
        ("outline", "a\n- b\n  - d\n- c\n"),
        ("outline", "a\n-b\n--d\n-c\n"),
        ("outline", "* a\n** b\n*** d\n** c\n"),
        ("outline", "@startmindmap\n* a\n** b\n*** d\n** c\n@endmindmap\n"),
        ("outline", "1 a\n1.1 b\n1.1.1 d\n1.2 c\n"),
        ("outline", "1.0 a\n  1.1 b\n    1.1.1 d\n  1.2 c\n"),
        ("outline", "a\n1. b\n1.1. d\n2. c\n"),
        ("markdown", "- a\n  - b\n    - d\n  - c\n"),
        ("markdown", "* a\n\t+ b\n\t\t1. d\n\t+ c\n"),
        ("markdown", "- a\n  - b\n    - d\n   - c\n"),
        ("markdown", "# a #\n## b\n#### d\n## c\n"),
        ("markdown", "a\n===\n\nb\n---\n- d\n\nc\n---\n"),
        ("markdown", "---\nmarkmap:\n  zoom: 2\n---\n# **a**\n<!-- - x -->\n- [b](b.html)\n  - [x] `d`\n- _c_\n"),
        ("markdown", "# a\n\nThis is the top.\n\n## b\n\n```sh\n# no heading\n- no item\n```\n\n### d\n\n## c\n\nIt ends.\n"),
        ("tree_output", "a\n├── b\n│   └── d\n└── c\n\n2 directories, 2 files\n"),
        ("tree_output", "$ tree a\na/\n├── b/\n│\u00a0\u00a0 └── d\n│\n└── c   # the last\n"),
        ("tree_output", "a\n|-- b\n|   `-- d\n`-- c -> ../e\n"),
        ("tree_output", "a\n├── a/b\n│   └── a/b/d\n└── a/c\n"),
        ("tree_output", "[4.0K]  a\n├── [4.0K]  b\n│   └── [  12]  d\n└── [   0]  c\n"),
        ("tree_output", "\x1b[01;34ma\x1b[0m\n├── \x1b[01;34mb\x1b[0m\n│   └── d\n└── c\n"),
        ("tree_output", "a\n├─┬ b\n│ └── d\n└── c\n"),
        ("tree_output", "a\n+-- b\n| `-- d\n`-- c\n"),
        ("tree_output", "[INFO] a\n[INFO] +- b\n[INFO] |  \\- d\n[INFO] \\- c\n"),
        ("tree_output", "```\n  a\n  ┣━━ b\n  ┃   ┗━━ d\n  ┗━━ c\n```"),
        ("tree_output", "a\n ┣ b\n ┃ ┗ d\n ┗ c\n"),
        ("opml", '<opml><head><title>a</title></head><body><outline text="b"><outline title="d"/></outline>'
         '<outline text="&lt;b&gt;c&lt;/b&gt;" xmlUrl="?x=1&y=2"/></body></opml>'),
        ("freemind", '<map><node TEXT="a"><node><richcontent TYPE="NODE"><html><head/><body><p>\n b&nbsp;</p>'
         '</body></html></richcontent><node TEXT="d"/></node><edge/><node TEXT="c"/></node></map>'),
    ],
)  # fmt: skip
def test_ways_to_write_one_tree(name, text):
    found = file_of(text, "unknown")
    assert (found.format, outline(found.tree)) == (name, TREE)


WINDOWS = """Folder PATH listing for volume Data
Volume serial number is 12AB-34CD
C:.
│   read me.txt
│
├───docs
│       guide.md
│
└───src
    │   main.py
    │
    └───core
            tree.py
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp437"])
def test_windows_lists_files_without_branches(encoding):
    tree = tree_of(WINDOWS.replace("\n", "\r\n").encode(encoding))
    assert outline(tree) == "C:.(read me.txt,docs(guide.md),src(main.py,core(tree.py)))"


def test_a_folder_of_windows_may_hold_files_alone():
    text = (
        "Folder PATH listing\nVolume serial number is 1\nC:.\n    a.txt\n    b.txt\n\nNo subfolders exist\n"
    )
    assert outline(tree_of(text)) == "C:.(a.txt,b.txt)"


def test_a_listing_of_files_has_the_ids_of_a_list_of_paths():
    listed = tree_of(".\n├── a.py\n└── src\n    └── a.py\n")
    assert set(listed.ids[1:]) == set(tree_of("a.py\nsrc/a.py\n").ids[:-1]) == {"a.py", "src", "src/a.py"}


def test_names_are_ids_where_they_occur_once():
    tree = tree_of("a\n  b\n    Other\n  Other\n")
    assert (tree.ids[:2], tree.anonymous) == (("a", "b"), {2, 3})


def test_tabs_alone_give_the_ids_of_a_table_of_levels():
    assert tree_of("a\n\tb\n\t\tc\n").ids == ("a", "a/b", "a/b/c")


def test_several_at_the_top_are_joined_but_a_flat_list_is_no_tree():
    assert outline(tree_of("a\n  b\nc\n  d\n")) == "(a(b),c(d))"
    assert "--forest join" in refusal("- a\n- b\n")


def test_an_indent_that_fits_no_level_is_told():
    assert "Line 4" in tree_of("a\n    b\n        c\n      d\n    e\n    f\n    g\n").notes[0]


def test_a_markdown_file_is_read_whatever_else_it_holds():
    tree = tree_of("Badges\n\n# a\nx = 1;\n## b\n| p | q |\n|---|---|\n## c\n", "README.md")
    assert outline(tree) == "a(b,c)"
    assert "left out: 4" in tree.notes[0]


def test_fields_are_kept():
    assert tree_of("- a\n  - [x] [b](b.html)\n").data == {"link": (None, "b.html"), "done": (None, True)}
    mind_map = '<map><node ID="ID_1" TEXT="a" COLOR="#ff0000"><attribute NAME="Cost" VALUE="3"/></node></map>'
    tree = tree_of(mind_map)
    assert (tree.ids, tree.data) == (("ID_1",), {"color": ("#ff0000",), "Cost": (3,)})


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name: a\nchildren:\n  - name: b\n  - name: c\n", "YAML"),
        ("def area(r):\n    if r < 0:\n        return 0\n    return 3 * r * r\n", "No tree"),
        ("#!/bin/sh\nif true; then\n  echo\nfi\n", "script"),
        ("2024-01-02 10:00:01 ERROR it failed\n  at a.b(c)\n2024-01-02 10:00:02 INFO again\n", "a log"),
        ("10:00:01 GET /a/b\n10:00:02 GET /a/c\n10:00:03 GET /a/d\n", "a log"),
        ("We went to the shore.\nIt was cold, and the wind was up.\nWe did not stay.\n", "prose"),
        (
            "  The ferry left at noon with all of us on board, and it\ncame back in the dark. We had "
            "seen no whale and no seal, but\nthe gulls had followed us.\n",
            "prose",
        ),
        ("graph TD\n  A --> B\n", "Mermaid"),
        ("apples\npears\nplums\n", "No tree"),
    ],
)
def test_other_text_is_refused_as_such(text, cause):
    assert cause in refusal(text)
