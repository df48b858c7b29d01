"""Changes between trees whose inner vertices have names are counted as a person would."""

import random

import pytest

from support.planted import planted_hierarchy, tree_of
from support.reading import tree_of as read_text
from treemorph import InputError
from treemorph.core.changes import diffing
from treemorph.core.work import finish


def diff(source, target, **options):
    return finish(diffing(source, target, **options))


def folders(paths):
    return read_text("\n".join(["path", *paths.split()]), "files.csv")


def chart(links, **labels):
    """'a b:a c:a' has the root a."""
    return tree_of({word.split(":")[0]: word.partition(":")[2] or None for word in links.split()}, labels)


def changes(found):
    moved = [(move["names"], move["from"], move["to"]) for move in found.moved]
    lists = {"added": found.added, "removed": found.removed, "renamed": found.renamed, "moved": moved}
    return {kind: items for kind, items in lists.items() if items}


CASES = {
    "a renamed folder is one rename": (
        folders("README src/a.py src/b.py src/deep/c.py"),
        folders("README lib/a.py lib/b.py lib/deep/c.py"),
        {"renamed": [["src", "lib"]]},
    ),
    "renamed folders inside each other": (
        folders("README one/two/three/a.py one/two/three/b.py"),
        folders("README uno/dos/tres/a.py uno/dos/tres/b.py"),
        {"renamed": [["one", "uno"], ["two", "dos"], ["three", "tres"]]},
    ),
    "a renamed top folder": (
        folders("v1/a v1/b v1/c/d"),
        folders("v2/a v2/b v2/c/d"),
        {"renamed": [["v1", "v2"]]},
    ),
    "a file in another folder is a move": (
        folders("a/x a/y b/z"),
        folders("a/x b/y b/z"),
        {"moved": [(["y"], ["a"], ["b"])]},
    ),
    "a file that leaves its neighbors for a new folder is a move": (
        folders("a/x a/y a/z README"),
        folders("a/x a/y a/new/z README"),
        {"added": ["new"], "moved": [(["z"], ["a"], ["new"])]},
    ),
    "a folder moves as one, although its files' names are common": (
        folders("a/k a/p/index.js b/index.js"),
        folders("a/k b/p/index.js b/index.js"),
        {"moved": [(["p", "index.js"], ["a"], ["b"])]},
    ),
    "a common file does not make two folders one": (
        folders("a/__init__.py a/x b/__init__.py c/__init__.py"),
        folders("d/__init__.py d/y b/__init__.py c/__init__.py"),
        {"added": ["d", "y"], "removed": ["a", "x"], "moved": [(["__init__.py"], ["a"], ["d"])]},
    ),
    "a folder put in above all of another's files": (
        folders("README src/a src/b"),
        folders("README src/main/a src/main/b"),
        {"added": ["main"]},
    ),
    "a new extension is a rename": (
        folders("s/a.js s/b"),
        folders("s/a.ts s/b"),
        {"renamed": [["a.js", "a.ts"]]},
    ),
    "a new number is not": (
        folders("s/v1.2 s/b"),
        folders("s/v1.3 s/b"),
        {"added": ["v1.3"], "removed": ["v1.2"]},
    ),
    "a replaced manager is not a team moved": (
        chart("ceo ann:ceo bob:ceo x:ann y:ann z:ann"),
        chart("ceo cat:ceo bob:ceo x:cat y:cat z:cat"),
        {"renamed": [["ann", "cat"]]},
    ),
    "nor when most of the team is replaced too": (
        chart("ceo ann:ceo x:ann p:ann q:ann r:ann"),
        chart("ceo cat:ceo x:cat s:cat t:cat"),
        {"added": ["s", "t"], "removed": ["p", "q", "r"], "renamed": [["ann", "cat"]]},
    ),
    "a level put in": (
        chart("ceo a:ceo b:ceo c:ceo x:a"),
        chart("ceo vp:ceo a:vp b:vp c:ceo x:a"),
        {"added": ["vp"]},
    ),
    "a level taken out": (
        chart("ceo vp:ceo a:vp b:vp c:ceo x:a"),
        chart("ceo a:ceo b:ceo c:ceo x:a"),
        {"removed": ["vp"]},
    ),
    "a new root": (chart("a b:a c:a"), chart("top a:top b:a c:a"), {"added": ["top"]}),
    "a new label under one id": (
        chart("a b:a", b="Clerk"),
        chart("a b:a c:a", b="Head"),
        {"added": ["c"], "renamed": [["Clerk", "Head"]]},
    ),
    "ids that only number the rows": (
        read_text("id,name,parent\n1,Ann,\n2,Bob,1\n3,Cat,1\n4,Dan,3\n", "a.csv"),
        read_text("id,name,parent\n1,Ann,\n2,Cat,1\n3,Dan,2\n", "b.csv"),
        {"removed": ["Bob"]},
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_changes_are_counted_as_a_person_would(case):
    source, target, expected = CASES[case]
    assert changes(diff(source, target)) == expected


def test_an_inference_is_stated_and_can_be_turned_off():
    source, target, _ = CASES["a replaced manager is not a team moved"]
    assert "--no-infer" in diff(source, target).notes[0]
    literal = diff(source, target, infer=False)
    assert (literal.added, literal.removed, literal.renamed, len(literal.moved)) == (["cat"], ["ann"], [], 3)
    assert not literal.notes


def test_trees_that_share_nothing_are_refused_with_names_from_each():
    source, target = chart("a b:a"), chart("x y:x z:x")
    with pytest.raises(InputError, match=r"'a' and 'b'.*'x', 'y' and 'z'.*--unrelated"):
        diff(source, target)
    assert changes(diff(source, target, unrelated=True)) == {"added": ["x", "y", "z"], "removed": ["a", "b"]}


def test_row_numbers_are_nothing_shared():
    source, target = (
        read_text(f"id,name,parent\n{rows}", "a.csv") for rows in ("1,A,\n2,B,1\n", "1,X,\n2,Y,1\n3,Z,1\n")
    )
    with pytest.raises(InputError, match="--unrelated"):
        diff(source, target)


@pytest.mark.parametrize("seed", range(30))
def test_planted_changes_are_found(seed):
    rng = random.Random(seed)
    planted = planted_hierarchy(rng, rng.choice([12, 60, 300]), rng.randint(1, 8), rng.choice([None, 3]))
    found = diff(planted.source, planted.target).ids
    assert set(found["added"]) == planted.added
    assert set(found["removed"]) == planted.removed
    assert {old for old, _ in found["renamed"]} == planted.renamed
    assert {move["names"][0] for move in found["moved"]} == planted.moved


def test_a_namesake_elsewhere_does_not_hide_a_move():
    before = folders("app/check.py app/main.py cli/check.py cli/run.py")
    after = folders("app/proof/check.py app/main.py cli/run.py cli/more/check.py")
    assert [move["to"] for move in diff(before, after).moved] == [["proof"], ["more"]]


def test_folders_that_share_only_their_subfolders_names_are_no_rename():
    before = folders("README docs/api/a.md docs/examples/b.md")
    after = folders("README demo/api/c.js demo/examples/d.js")
    assert diff(before, after).renamed == []


def test_a_code_identifies_a_vertex_whose_id_is_only_its_name():
    text = '{"name": "All", "code": "A", "children": [{"name": "%s", "code": "B"}]}'
    found = diff(*(read_text(text % name, "taxonomy.json") for name in ("Land", "Earth")))
    assert changes(found) == {"renamed": [["Land", "Earth"]]}
    assert "'code'" in found.notes[0]


def test_files_sorted_into_new_folders_move_but_all_in_one_do_not():
    before = folders("README src/a.py src/b.py")
    assert len(diff(before, folders("README src/x/a.py src/y/b.py")).moved) == 2
    assert changes(diff(before, folders("README src/x/a.py src/x/b.py"))) == {"added": ["x"]}


@pytest.mark.parametrize(
    ("after", "moved"),
    [
        ("a c:a d:c e:c g:a h:g", ["c"]),
        ("a h:a c:h d:h e:h g:a", ["h"]),
        ("a z:a c:z d:z e:z g:a h:g b:g", ["b"]),
        ("a c:a b:c d:c e:c g:a h:g", ["b", "c"]),
        # Handed to a peer, the team has moved.
        ("a g:a h:g c:g d:g e:g", ["c", "d", "e"]),
    ],
)
def test_a_team_does_not_move_when_its_manager_is_succeeded(after, moved):
    found = diff(chart("a b:a c:b d:b e:b g:a h:g"), chart(after))
    assert [name for move in found.moved for name in move["names"]] == moved
    assert any("new manager" in note for note in found.notes) == (len(moved) < 3)
