"""`info`, `layout`, `morph` and `check`, as a user's script sees them."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from support import PROJECT
from support.command import treemorph
from treemorph.cli.main import command_parser
from treemorph.cli.options import morph_from_arguments
from treemorph.core.errors import InputError

GRIDS = ("grid-source.json", "grid-target.json")
CROSSED = "id,parent,x,y\na,,0,0\nb,a,2,2\nc,b,2,0\nd,c,0,2\n"


@pytest.fixture(autouse=True)
def among_the_examples(tmp_path, monkeypatch):
    shutil.copytree(PROJECT / "examples", tmp_path, dirs_exist_ok=True)
    (tmp_path / "crossed.csv").write_text(CROSSED)
    monkeypatch.chdir(tmp_path)


def load(name):
    return json.loads(Path(name).read_text())


def save_bars(*heights):
    """A morph file made elsewhere: one bar passes over or through another."""
    keyframes = [[[-1, 0, 0], [1, 0, 0], [0, -1, z], [0, 1, z]] for z in heights]
    content = {"format": "treemorph", "version": 1, "nodes": [{"id": name} for name in "abcd"]}
    content |= {
        "edges": [[0, 1], [2, 3]],
        "keyframes": keyframes,
        "steps": [{"name": "Drop"}] * len(heights[1:]),
    }
    Path("bars.json").write_text(json.dumps(content))


def test_info_counts_and_lists():
    Path("odd.nwk").write_text("('k:2':1,('odd; name (x)':1,'it''s':1):1);")
    facts = json.loads(treemorph("info", "odd.nwk", "--json").out)
    assert [facts[key] for key in ("vertices", "edges", "leaves", "drawn", "planar")] == [
        5,
        4,
        3,
        False,
        None,
    ]
    assert facts["labels"] == ["k:2", "odd; name (x)", "it's"]
    assert json.loads(treemorph("info", "grid-source.json", "--json").out)["planar"] is True
    assert json.loads(treemorph("info", "crossed.csv", "--json").out)["planar"] is False
    assert "crosses itself, at edge 'a' - 'b' and edge 'c' - 'd'" in treemorph("info", "crossed.csv").out


def test_notes_stay_out_of_the_json():
    Path("two.nwk").write_text("(a,b);\n(a,b,c);\n")
    outcome = treemorph("info", "two.nwk", "--json")
    assert json.loads(outcome.out)["leaves"] == 2
    assert "note: two.nwk: It holds 2 trees" in outcome.err
    assert json.loads(treemorph("info", "two.nwk", "--json", "--tree", "2").out)["leaves"] == 3


def test_a_written_layout_is_the_end_of_a_morph_from_its_tree():
    assert treemorph("layout", "phylogeny.nwk", "--layout", "balloon", "--mirror", "-o", "b.json").status == 0
    assert treemorph("morph", "phylogeny.nwk", "b.json", "-o", "m.json").status == 0
    assert load("m.json")["keyframes"][-1] == [[node["x"], node["y"], 0] for node in load("b.json")["nodes"]]


def test_layout_keeps_a_files_own_drawing_unless_one_is_named():
    assert treemorph("layout", "crossed.csv", "-o", "made/own.json").status == 0
    assert [(node["x"], node["y"]) for node in load("made/own.json")["nodes"]] == [
        (0, 0),
        (2, 2),
        (2, 0),
        (0, 2),
    ]
    assert treemorph("layout", "org-chart.csv", "-o", "chart.SVG").status == 0
    assert ">Rigger</text>" in Path("chart.SVG").read_text()


@pytest.mark.parametrize("algorithm", ["compact", "paths", "edges", "tradeoff"])
def test_morph_and_check_give_one_report_and_exact_ends(algorithm):
    made = treemorph("morph", GRIDS[0], "--algorithm", algorithm, GRIDS[1], "-o", "m.json")
    checked = treemorph("check", "m.json")
    assert made.status == checked.status == 0
    assert checked.out in made.out
    assert all(word in checked.out for word in ("Certified", "steps", "box", "clearance", "travel", "widest"))
    keyframes = load("m.json")["keyframes"]
    for keyframe, file in zip((keyframes[0], keyframes[-1]), GRIDS, strict=True):
        assert keyframe == [[node["x"], node["y"], 0] for node in load(file)["nodes"]]


def test_the_papers_stretch_is_wider():
    widths = []
    for stretch in ("least", "paper"):
        treemorph("morph", *GRIDS, "--algorithm", "edges", "--stretch", stretch, "-o", "m.json")
        widths.append(np.ptp(load("m.json")["keyframes"]))
    assert widths[1] > 10 * widths[0]


def test_options_reach_their_own_end():
    Path("fork.nwk").write_text("((a,b),c)r;")
    options = ["--from-mirror", "--to", "layered", "--to-direction", "right", "--to-ladderize"]
    assert treemorph("morph", "fork.nwk", *options, "-o", "m.json").status == 0
    morph = load("m.json")
    first, last = (
        {n["id"]: p for n, p in zip(morph["nodes"], morph["keyframes"][k], strict=True)} for k in (0, -1)
    )
    assert first["c"][0] < first["b"][0] < first["a"][0]
    assert last["c"][1] > last["a"][1] > last["b"][1]
    assert last["r"][0] < last["c"][0]


def test_two_trees_of_one_file():
    Path("two.nwk").write_text("(((a,b),c),(d,e));\n((e,d),(c,(b,a)));\n")
    assert treemorph("morph", "two.nwk", "--to-tree", "2", "-o", "m.json").status == 0
    keyframes = np.array(load("m.json")["keyframes"])
    assert keyframes[-1] == pytest.approx(keyframes[0] * (-1, 1, 1))


@pytest.mark.parametrize("files", [["one.nwk"], ["two.nwk"], ["two.nwk", "two.nwk"], [GRIDS[0], GRIDS[0]]])
def test_tiny_trees_and_equal_ends(files):
    Path("one.nwk").write_text("a;")
    Path("two.nwk").write_text("(b)a;")
    assert treemorph("morph", *files, "-o", "m.json").status == 0
    assert json.loads(treemorph("check", "m.json", "--json").out, parse_constant=pytest.fail)["crossing_free"]


def test_a_crossed_end_is_refused_with_the_ways_on_and_they_work():
    refusal = treemorph("morph", "crossed.csv", "-o", "m.json")
    assert refusal.status == 2
    assert all(
        part in refusal.err for part in ("crossed.csv", "'a' - 'b'", "'c' - 'd'", "--from", "--allow-cr")
    )
    assert not Path("m.json").exists()
    assert "at any moment." in treemorph("morph", "crossed.csv", "--from", "layered", "-o", "m.json").out

    claim = "nothing touches at any moment strictly between the ends. The source drawing crosses itself."
    assert claim in treemorph("morph", "crossed.csv", "--allow-crossings", "-o", "m.json").out
    assert claim in treemorph("check", "m.json").out
    findings = json.loads(treemorph("check", "m.json", "--json").out)
    assert findings["crossed_ends"] == {"source": True, "target": False}


def test_check_names_the_first_crossing():
    save_bars(2, 1, -3)
    outcome = treemorph("check", "bars.json")
    assert outcome.status == 1
    assert "step 2 of 2 ('Drop'), at time 0.25: edge 'a' - 'b' touches edge 'c' - 'd'" in outcome.out
    outcome = treemorph("check", "bars.json", "--json")
    assert outcome.status == 1
    expected = {"step": 1, "time": 0.25, "edges": [[0, 1], [2, 3]], "ids": [["a", "b"], ["c", "d"]]}
    assert json.loads(outcome.out)["crossing"] == expected


def test_check_excuses_only_the_ends_and_only_when_asked():
    save_bars(0, 1)
    assert treemorph("check", "bars.json").status == 1
    assert treemorph("check", "bars.json", "--allow-crossings").status == 0
    save_bars(1, 0, 1)
    assert treemorph("check", "bars.json", "--allow-crossings").status == 1


def test_check_gives_the_least_distance():
    save_bars(2, 0.5)
    findings = json.loads(treemorph("check", "bars.json", "--json").out)
    assert findings["least_distance"] == pytest.approx(0.5, rel=0.002)
    assert 0.49 < findings["widest_branch"] <= 0.5
    save_bars(2, 0.1009)
    assert "widest branch  0.1 units" in treemorph("check", "bars.json").out


def test_a_morph_file_stands_in_for_the_ends_but_takes_none_of_their_options():
    save_bars(2, 1)
    parse = command_parser("morph").parse_args
    assert len(morph_from_arguments(parse(["bars.json", "-o", "x"])).steps) == 1
    with pytest.raises(InputError, match="finished morph"):
        morph_from_arguments(parse(["bars.json", "--to", "radial", "-o", "x"]))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "COMMAND"),
        ("draw", "invalid choice"),
        ("info", "FILE"),
        ("info absent.nwk", "absent.nwk"),
        ("check phylogeny.nwk", "phylogeny.nwk"),
        ("layout phylogeny.nwk --layout spring -o x.json", "radial"),
        ("layout phylogeny.nwk --lay radial -o x.json", "unrecognized"),
        ("layout phylogeny.nwk -o x.png", ".json or .svg"),
        ("layout grid-source.json -o ./grid-source.json", "is an input"),
        ("layout grid-source.json --ladderize -o x.json", "--layout LAYOUT"),
        ("morph phylogeny.nwk", "-o"),
        ("morph phylogeny.nwk -o x.mp4", "treemorph render"),
        ("morph phylogeny.nwk -o .", "folder"),
        ("morph absent.nwk -o phylogeny.nwk/x.json", "cannot be written"),
        ("morph grid-source.json grid-target.json -o grid-target.json", "is an input"),
        ("morph phylogeny.nwk --root Humen -o x.json", "Did you mean 'Human'"),
        (
            "morph phylogeny.nwk org-chart.csv -o x.json",
            "phylogeny.nwk to org-chart.csv: These are different",
        ),
    ],
)
def test_bad_input_is_told_briefly_and_changes_nothing(line, cause):
    before = {path: path.read_bytes() for path in Path().rglob("*.*")}
    outcome = treemorph(*line.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert cause in outcome.err
    assert len(outcome.err.splitlines()) <= 2
    assert {path: path.read_bytes() for path in Path().rglob("*.*")} == before


def test_an_input_is_not_overwritten_through_a_link():
    Path("link.json").symlink_to(GRIDS[0])
    assert "is an input" in treemorph("layout", GRIDS[0], "--layout", "radial", "-o", "link.json").err
