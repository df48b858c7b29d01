"""The page as a file: what it holds, and that its verdict is true of those very numbers."""

import dataclasses
import re

import numpy as np
import pytest

import treemorph
from support import PROJECT, command, shapes
from treemorph.core.film.footage import shooting
from treemorph.core.film.settings import Timing
from treemorph.core.tree import Tree
from treemorph.core.work import finish
from treemorph.web import keyframes
from treemorph.web.archive import Rounded, archived

EXAMPLES = PROJECT / "examples"
# Runs an expression with the names of the page's own script, without starting a second player.
IN_SCRIPT = """([expression, given]) => {
  const source = document.querySelector("script[type=module]").textContent.split("start().catch")[0];
  return new Function("given", `${source}; return ${expression}`)(given);
}"""
STORED_KEYFRAMES = """unarchive(byId("film").textContent).then(openFilm)
  .then((film) => film.clips.map((clip) => Array.from(clip.keyframes).join()))"""


def in_script(tab, expression, given=None):
    return tab.page.evaluate(IN_SCRIPT, [expression, given])


@pytest.fixture(scope="module")
def morph():
    return treemorph.morph(treemorph.read(EXAMPLES / "phylogeny.nwk"))


def test_the_command_writes_the_same_bytes_each_time(tmp_path):
    for name in ("a.html", "b.html"):
        outcome = command.treemorph("render", EXAMPLES / "org-chart.csv", "-o", tmp_path / name)
        assert outcome.status == 0, outcome.err
    text = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert text == (tmp_path / "b.html").read_text(encoding="utf-8")
    assert "default-src 'none'" in text and not re.search(r"https?:", text)
    assert "Certified: no two edges touch at any moment." in text


def test_a_cancelled_page_leaves_the_old_file(morph, tmp_path):
    def cancel(progress):
        raise KeyboardInterrupt

    (tmp_path / "a.html").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        treemorph.render(morph, tmp_path / "a.html", progress=cancel)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_arrays_reach_the_script_bit_for_bit(morph, tmp_path, visit):
    rng = np.random.default_rng(0)
    arrays = [rng.integers(-(2**31), 2**31, (5, 7, 3)), np.zeros((0, 4)), np.array([5e-324, 1e308, -0.5])]
    arrays += [rng.normal(size=(9, 20, 3)).cumsum(axis=0).astype(kind) for kind in (np.float32, np.float64)]
    arrays.append(np.arange(600).reshape(10, 20, 3) ** 2)
    treemorph.render(morph, tmp_path / "a.html")
    text = archived([*arrays, Rounded(np.array([0.3, -7.1]), 0.25)])
    found = in_script(
        visit(tmp_path / "a.html"), "unarchive(given).then((all) => all.map((a) => [...a]))", text
    )
    assert [list(map(float, own)) for own in found] == [*(a.ravel().tolist() for a in arrays), [0.25, -7.0]]


@pytest.mark.parametrize("most_exact", [0, 10**9], ids=["rounded", "exact"])
def test_the_numbers_that_the_browser_plays_are_crossing_free(most_exact, tmp_path, visit, monkeypatch):
    monkeypatch.setattr("treemorph.web.packing.MOST_EXACT", most_exact)
    trees = [EXAMPLES / name for name in ("phylogeny.nwk", "phylogeny-anatomy.nwk")]
    change = treemorph.series(trees, layout="rectangular", smooth=True)
    treemorph.render(change, tmp_path / "a.html")
    (text,) = in_script(visit(tmp_path / "a.html"), STORED_KEYFRAMES)
    played = np.array(text.split(","), dtype=float).reshape(change.keyframes.shape)
    filmed = change.keyframes.astype(np.float32)
    assert np.array_equal(played, filmed) == bool(most_exact)
    assert np.array_equal(played[[0, -1]], filmed[[0, -1]]) and np.abs(played - filmed).max() < 1e-3
    verdict = treemorph.certify(change.edges, played, joints=change.joints, present=change.present)
    assert verdict.crossing is None


def test_a_grid_on_which_edges_would_touch_is_not_used():
    """An edge passes a hair above another. The clearance is overstated, so that only the proof can tell."""
    tree = Tree(ids=tuple("abcd"), edges=[(0, 1), (1, 2), (2, 3)])
    flat = [(0, 0, 0), (8, 0, 0), (4, 4, 0)]
    tips = [(4, 2, 0), (4, 2, 1e-9), (4, -2, 1e-9), (4, 2, 1e-9), (4, 2, 0)]
    steps = (treemorph.Step("Move"),) * 4
    near_miss = treemorph.Morph(graph=tree, keyframes=np.array([[*flat, tip] for tip in tips]), steps=steps)
    (footage,) = finish(shooting([near_miss], Timing()))
    stored = finish(keyframes.storing(dataclasses.replace(footage, clearance=1.0), may_round=True))
    assert list(stored) == ["values"] and np.array_equal(stored["values"], footage.keyframes)


def test_drawings_that_cross_are_not_called_crossing_free(tmp_path):
    tree = Tree(ids=tuple("abcd"), edges=[(0, 1), (1, 2), (2, 3)])
    knot = treemorph.Drawing.of(tree, [(0, 0), (8, 0), (4, 4), (4, -2)])
    treemorph.render(treemorph.morph(knot, treemorph.layout(tree), allow_crossings=True), tmp_path / "a.html")
    text = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "may cross themselves" in text and "at any moment" not in text


def test_a_smooth_morph_of_a_thousand_vertices_with_bends_is_under_a_megabyte(tmp_path):
    tree = shapes.from_parents(shapes.recursive(1000))
    ends = (treemorph.layout(tree, name) for name in ("rectangular", "circular"))
    treemorph.render(treemorph.morph(*ends, smooth=True), tmp_path / "a.html")
    assert (tmp_path / "a.html").stat().st_size < 1e6


def test_the_user_is_told_what_data_the_page_holds_and_can_keep_it_out(tmp_path, visit):
    data = {"salary": [90_001, 70_002, 50_003], "room": ["Attic", "Cellar", None]}
    staff = treemorph.morph(shapes.from_parents([0, 0], data=data))
    notes = treemorph.render(staff, tmp_path / "all.html")
    assert any("'salary'" in note and "--hover" in note for note in notes)
    treemorph.render(staff, tmp_path / "room.html", hover="room")
    treemorph.render(staff, tmp_path / "none.html", hover="none")
    tab = visit(tmp_path / "all.html")
    for name, held in (("all", [True, True]), ("room", [False, True]), ("none", [False, False])):
        text = re.search('octet-stream">(.*)</script>', (tmp_path / f"{name}.html").read_text("utf-8"))[1]
        whole = in_script(tab, "unarchive(given).then(JSON.stringify)", text)
        assert [value in whole for value in ('"70002"', "Cellar")] == held
    with pytest.raises(treemorph.InputError, match=r"--hover: there is no field 'wage'.*'salary'"):
        treemorph.render(staff, tmp_path / "a.html", hover="wage")


def test_bulky_data_is_left_out_unless_it_is_asked_for(tmp_path):
    rng = np.random.default_rng(0)
    data = {f"read {number}": [rng.bytes(100).hex() for _ in range(200)] for number in range(12)}
    notes = treemorph.render(
        treemorph.morph(shapes.from_parents(shapes.binary(200), data=data)), tmp_path / "a.html"
    )
    assert any(re.search(r"'read 0'.*and not \d+ more", note) for note in notes)
    assert (tmp_path / "a.html").stat().st_size < 400_000


def test_slow_motion_gives_up_pixels_then_halos_then_the_shadow(morph, tmp_path, visit):
    treemorph.render(morph, tmp_path / "a.html")
    tab = visit(tmp_path / "a.html", size=(300, 200), device_scale_factor=2)
    judged = """given.map(function (intervals) {
      for (const interval of intervals) this.judge(interval);
      return Object.values(this.moving);
    }, new Pace(950, 1000))"""
    hiccup, slow = [900, *[17] * 5], [50] * 6
    details = in_script(tab, judged, [hiccup, slow, slow, slow, slow])
    assert [round(ratio, 2) for ratio, *_ in details] == [2, 1.41, 1, 1, 1]
    assert [rest for _, *rest in details][2:] == [[True, True], [False, True], [False, False]]
