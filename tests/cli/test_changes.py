"""The commands on different trees and on series."""

import json
from pathlib import Path

import pytest

from support.command import treemorph
from treemorph import read_morph
from treemorph.core import pipeline

TREES = ["((a,b),(c,d));", "((a,c),(b,d));", "((a,c),(b,(d,e)));", "(a,(b,(d,e)));"]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for number, text in enumerate(TREES, 1):
        Path(f"{number}.nwk").write_text(text)
    Path("all.nwk").write_text("\n".join(TREES))
    Path("other.nwk").write_text("(x,(y,z));")
    Path("broken.nwk").write_text("((a,b),c;")
    Path("before.csv").write_text("path\nREADME\nsrc/a.py\nsrc/b.py\nsrc/c.py\ndocs/d.md\n")
    Path("after.csv").write_text("path\nREADME\nlib/a.py\nlib/b.py\ndocs/c.py\ndocs/d.md\nNEWS\n")


def series(*words):
    outcome = treemorph("morph", *words, "-o", "out.json")
    assert outcome.status == 0, outcome.err
    assert treemorph("check", "out.json").status == 0
    legs = read_morph("out.json").legs
    return [legs[0].source, *(leg.target for leg in legs)]


def test_diff_prints_each_change_and_what_it_inferred():
    outcome = treemorph("diff", "before.csv", "after.csv")
    assert outcome.status == 0
    assert outcome.out.splitlines() == [
        "added    NEWS",
        "renamed  src -> lib",
        "moved    src/c.py: from src to docs",
        "1 added, 1 renamed, 1 moved.",
    ]
    assert "--no-infer" in outcome.err


def test_diff_as_json_with_and_without_inference():
    found, by_id = (
        json.loads(treemorph("diff", "before.csv", "after.csv", "--json", *flag).out)
        for flag in ([], ["--no-infer"])
    )
    assert (found["added"], found["removed"], found["renamed"]) == (["NEWS"], [], [["src", "lib"]])
    assert found["moved"] == [{"names": ["c.py"], "from": ["src"], "to": ["docs"]}]
    assert (len(by_id["added"]), len(by_id["removed"]), by_id["moved"]) == (5, 4, [])


def test_several_files_are_a_series_that_from_lays_out_and_to_ends():
    ends = series("1.nwk", "2.nwk", "3.nwk", "--from", "rectangular", "--to", "radial")
    assert [end.name for end in ends] == ["1", "2", "3"]
    assert [end.drawing.style.layout for end in ends] == ["rectangular", "rectangular", "radial"]


@pytest.mark.parametrize(("trees", "numbers"), [("all", "1234"), ("2:4", "234"), ("1:4:3", "14")])
def test_trees_picks_a_series_from_one_file(trees, numbers):
    assert [end.name for end in series("all.nwk", "--trees", trees)] == [f"Tree {n}" for n in numbers]


def test_unrelated_trees_morph_only_when_asked():
    refusal = treemorph("morph", "1.nwk", "other.nwk", "-o", "out.json")
    assert refusal.status == 2
    assert all(word in refusal.err for word in ("'a'", "'x'", "--unrelated"))
    assert [len(end.drawing) for end in series("1.nwk", "other.nwk", "--unrelated")] == [7, 5]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("1.nwk 2.nwk broken.nwk 3.nwk", "broken.nwk"),
        ("1.nwk 2.nwk other.nwk 3.nwk", "2.nwk to other.nwk"),
        ("1.nwk 2.nwk 4.nwk --root c", "4.nwk: There is no vertex 'c'"),
        ("1.nwk --trees all", "only one tree"),
        ("all.nwk --trees all --tree 2", "Leave out --tree"),
    ],
)
def test_a_fault_in_a_series_is_reported_before_any_leg_is_planned(words, cause, monkeypatch):
    monkeypatch.delattr(pipeline, "changing")
    outcome = treemorph("morph", *words.split(), "-o", "out.json")
    assert outcome.status == 2
    assert cause in outcome.err
    assert not Path("out.json").exists()


def test_like_notes_of_a_series_are_told_once():
    for number in range(4):
        Path(f"v{number}.csv").write_text(
            "path\n" + "".join(f"file{at}\n" for at in range(number + 2)) + "a/b\n"
        )
    told = treemorph("morph", *(f"v{number}.csv" for number in range(4)), "-o", "out.json").err
    assert told.count("joined under a new root") == 1
    assert "3 more" in told
