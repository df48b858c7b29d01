"""Using a page, by mouse, keyboard and touch."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

import treemorph
from support import PROJECT, shapes

EXAMPLES = PROJECT / "examples"
PHONE = {"size": (390, 700), "has_touch": True, "is_mobile": True}
MARKUP = ["</script><b>bold</b>", '"><img src=x onerror=alert(1)>', "<!--", "&amp; $title", "Émile_Zola 🌳"]


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    path = tmp_path_factory.mktemp("page") / "small.html"
    treemorph.render(treemorph.morph(treemorph.read(EXAMPLES / "phylogeny.nwk")), path, seconds=3, hold=0.25)
    return path


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    path = tmp_path_factory.mktemp("page") / "large.html"
    tree = shapes.from_parents(shapes.binary(511), data={"weight": [vertex / 8 for vertex in range(511)]})
    ends = (treemorph.layout(tree, "rectangular", mirror=mirror) for mirror in (False, True))
    treemorph.render(treemorph.morph(*ends), path)
    return path


def place(tab, name):
    return np.mean(tab.texts()[name]["ends"], axis=0)


def drag(tab, right, down, button="left"):
    tab.page.mouse.move(100, 100)
    tab.page.mouse.down(button=button)
    tab.page.mouse.move(100 + right, 100 + down)
    tab.page.mouse.up(button=button)


def touch(tab, *moments):
    """Fingers go down at the first moment's places, move to the others', and lift."""
    session = tab.page.context.new_cdp_session(tab.page)
    for index, fingers in enumerate([*moments, []]):
        kind = "touchEnd" if not fingers else "touchMove" if index else "touchStart"
        points = [{"x": x, "y": y, "id": number} for number, (x, y) in enumerate(fingers)]
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        tab.settle()


def test_it_plays_to_the_end_by_itself_unless_motion_is_reduced(small, visit):
    calm, lively = visit(small), visit(small, reduced_motion="no-preference")
    expect(lively.page.get_by_role("slider")).to_have_value("72", timeout=60_000)
    expect(lively.page.get_by_role("button", name="Play", exact=True)).to_be_visible()
    assert calm.frame() == 1
    assert not np.array_equal(calm.canvas(), lively.canvas())


def test_it_plays_pauses_and_scrubs(small, visit):
    tab = visit(small, "loop")
    first = tab.canvas()
    tab.page.get_by_role("button", name="Play", exact=True).click()
    expect(tab.page.get_by_role("slider")).not_to_have_value("1")
    tab.page.get_by_role("button", name="Pause").click()
    assert tab.frame() == tab.frame()
    bar = tab.page.get_by_role("slider").bounding_box()
    tab.page.mouse.click(bar["x"] + bar["width"] / 2, bar["y"] + bar["height"] / 2)
    assert tab.frame() == pytest.approx(36.5, abs=1) and not np.array_equal(tab.canvas(), first)
    tab.press("End", ",", "ArrowLeft")
    assert tab.frame() == 70
    tab.press("Home")
    assert np.array_equal(tab.canvas(), first)


def test_mouse_and_keys_orbit_pan_and_zoom(small, visit):
    tab = visit(small, "t=0")
    home, root = tab.canvas(), place(tab, "Amniotes")
    span = lambda: place(tab, "Reptiles")[0] - place(tab, "Mammals")[0]  # noqa: E731
    width = span()
    for act, shift in (
        (lambda: drag(tab, 40, 30, "right"), (40, 30)),
        (lambda: tab.press("Shift+ArrowLeft"), (60, 0)),
    ):
        act()
        assert place(tab, "Amniotes") == pytest.approx(root + shift, abs=0.01)
        tab.press("0")
    for act in (lambda: drag(tab, 200, 0), lambda: tab.press(*["ArrowRight"] * 7)):
        act()
        assert span() < 0.85 * width
        tab.press("0")
    for act in (lambda: tab.page.mouse.wheel(0, -100), lambda: tab.press("+")):
        act()
        tab.settle()
        assert span() > 1.15 * width
        tab.page.get_by_role("button", name="Reset").click()
    tab.page.wait_for_timeout(300)
    assert np.array_equal(tab.canvas(), home)


def test_fingers_orbit_pan_zoom_and_pick(small, visit):
    tab = visit(small, "t=0", **PHONE)
    root, leaf = place(tab, "Amniotes"), place(tab, "Human")
    touch(tab, [tuple(leaf)])
    expect(tab.page.locator("#tooltip")).to_contain_text("Human")
    touch(tab, [(100, 100), (200, 100)], [(110, 130), (210, 130)])
    assert place(tab, "Amniotes") == pytest.approx(root + np.array([10, 30]), abs=0.5)
    touch(tab, [(150, 330), (250, 330)], [(130, 330), (270, 330)])
    spread = place(tab, "Human")[1] - place(tab, "Amniotes")[1]
    assert spread == pytest.approx(1.4 * (leaf - root)[1], rel=0.1)
    before = tab.canvas()
    touch(tab, [(100, 100)], [(100, 200)])
    assert not np.array_equal(tab.canvas(), before)


def test_zooming_in_names_more_until_every_leaf_has_its_name(large, visit):
    tab = visit(large, "t=0")
    leaves = lambda: sorted(int(text[1:]) for text in tab.texts() if int(text[1:]) >= 255)  # noqa: E731
    share = lambda: len(leaves()) / (np.ptp(leaves()) + 1)  # noqa: E731
    assert share() < 0.3
    tab.page.mouse.move(*tab.texts()[f"v{leaves()[len(leaves()) // 2]}"]["ends"][0])
    tab.page.mouse.wheel(0, -1000)
    tab.settle()
    assert share() == 1 and len(leaves()) > 15
    rows = sorted(tab.texts()[f"v{leaf}"]["ends"][0][1] for leaf in leaves())
    assert np.diff(rows).min() > tab.texts()[f"v{leaves()[0]}"]["size"]


def test_hover_names_a_vertex_and_lights_its_path_to_the_root(large, visit):
    tab = visit(large, "t=0")
    before, name = tab.canvas(), next(text for text in tab.texts() if int(text[1:]) > 255)
    x, y = place(tab, name)
    tab.page.mouse.move(x + 4, y - 3)
    expect(tab.page.locator("#tooltip")).to_contain_text(
        re.compile(f"^{name}weight{int(name[1:]) / 8:g}under v0")
    )
    after = tab.canvas()
    is_lit = (after[..., :3].max(axis=2) < 40) & (after[..., 3] > 250) & (after != before).any(axis=2)
    drawn = np.flatnonzero(((before[..., 3] > 128) & (np.ptp(before[..., :3], axis=2) > 20)).any(axis=0))
    # From the root to the leaf, and no other branch.
    assert is_lit.any(axis=0)[drawn[0] + 3 : int(x) - 40].mean() > 0.95
    assert is_lit.sum() < 4 * (x + 600)
    tab.page.mouse.move(2, 2)
    expect(tab.page.locator("#tooltip")).to_be_hidden()


def test_a_found_vertex_is_shown_and_followed(large, visit):
    tab = visit(large)
    tab.press("/")
    tab.page.keyboard.type("V40")
    expect(tab.page.get_by_role("option")).to_have_count(11)
    tab.press("ArrowDown", "Enter")
    expect(tab.page.get_by_role("status")).to_contain_text("v400. weight: 50")
    for frame in (1, 144):
        tab.seek(frame)
        assert place(tab, "v400") == pytest.approx((450, 270), abs=40)
    tab.page.get_by_role("combobox").fill("absent")
    expect(tab.page.get_by_role("status")).to_have_text("No matches")


def test_markup_stays_text_everywhere(tmp_path, visit):
    tree = shapes.from_parents([0] * 4, labels=MARKUP, data={MARKUP[0]: MARKUP[::-1]})
    path, words = tmp_path / "a.html", {"title": f"</title>{MARKUP[1]}", "caption": MARKUP[:2]}
    treemorph.render(treemorph.morph(tree), path, color_by=MARKUP[0], **words)
    tab = visit(path)
    assert set(tab.texts()) == set(MARKUP) and tab.page.title() == words["title"]
    expect(tab.page.locator("#heading")).to_contain_text(MARKUP[0])
    expect(tab.page.locator("#footing")).to_contain_text(MARKUP[1])
    tab.find("emile zola")
    expect(tab.page.locator("#tooltip")).to_contain_text(f"{MARKUP[4]}idv4{MARKUP[0]}")
    tab.page.get_by_role("combobox").fill("<")
    expect(tab.page.get_by_role("option").first).to_contain_text("<")
    assert tab.page.locator("b, img").count() == 0


def test_a_series_has_chapters_and_its_vertices_are_found_in_any(tmp_path, visit):
    trees = {"Spring": "((a,b)x,(c,d)y)r;", "Summer": "((a,b,c)x,(d)y)r;", "Fall": "((a,c)x,(d,new)y)r;"}
    treemorph.render(treemorph.series(trees), tmp_path / "a.html")
    tab = visit(tmp_path / "a.html")
    chapters, heading = tab.page.get_by_label("Chapter"), tab.page.locator("#heading")
    assert chapters.locator("option").all_inner_texts() == list(trees)
    tab.press("PageDown")
    assert (chapters.input_value(), heading.inner_text()) == ("Summer", "Summer")
    assert "1 moved" in tab.page.locator("#footing").inner_text()
    tab.find("new")
    assert heading.inner_text() == "Fall" and {"new", "b"} & set(tab.texts()) == {"new"}
    expect(tab.page.locator("#tooltip")).to_contain_text("added")
    tab.find("c")
    expect(tab.page.locator("#tooltip")).to_contain_text("r › x")
    chapters.select_option("Spring")
    expect(tab.page.locator("#tooltip")).to_contain_text(re.compile("^c.*r › y"))


@pytest.mark.parametrize("size", [(390, 700), (320, 200), (1400, 300)])
def test_the_tree_and_the_controls_fit_any_window(size, large, visit):
    tab = visit(large, size=size)
    for frame in (1, 72, 144):
        tab.seek(frame)
        shown = tab.canvas()[..., 3] > 128
        spans = [
            np.flatnonzero(shown.any(axis=axis))[[0, -1]] / (shown.shape[1 - axis] - 1) for axis in (0, 1)
        ]
        assert np.min(spans) > 0 and np.max(spans) < 1
        assert frame == 72 or np.ptp(spans, axis=1).max() > 0.85
    assert min(drawn["size"] for drawn in tab.texts().values()) > 6.4
    for control in tab.page.locator("#controls :is(button, input, #verdict):visible").all():
        box = control.bounding_box()
        assert box["x"] >= 0 and box["x"] + box["width"] <= size[0] and box["y"] + box["height"] <= size[1]


def test_every_control_has_a_name_and_the_help_states_the_verdict(small, visit):
    page = visit(small).page
    outline = page.locator("body").aria_snapshot()
    assert re.findall(r"- (?:button|slider|combobox|img)\b(?! \")", outline) == []
    assert outline.count('- button "') >= 7
    page.keyboard.press("?")
    expect(page.get_by_role("dialog")).to_contain_text("Certified: no two edges touch")
    page.keyboard.press("Escape")
    expect(page.get_by_role("dialog")).to_be_hidden()


def test_the_floor_is_the_themes_or_absent(tmp_path, visit):
    morph, corners = treemorph.morph(shapes.from_parents([0, 0])), []
    for number, options in enumerate(({}, {"theme": "dark"}, {"theme": "dark", "transparent": True})):
        treemorph.render(morph, tmp_path / f"{number}.html", **options)
        corners.append(visit(tmp_path / f"{number}.html", size=(300, 200)).screenshot()[1, 1])
    light, dark, clear = corners
    assert light.min() > 230 and dark[:3].max() < 90 and (dark[3], clear[3]) == (255, 0)
