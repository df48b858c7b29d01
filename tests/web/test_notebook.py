"""A morph or a drawing as a cell's output."""

import numpy as np
from playwright.sync_api import expect

import treemorph
from support import PROJECT, shapes


def test_outputs_on_one_page_disturb_neither_each_other_nor_the_page(tmp_path, visit):
    tree = treemorph.read(PROJECT / "examples/phylogeny.nwk")
    morph = treemorph.morph(tree)
    odd = shapes.from_parents([0, 0], labels=['"></iframe><b>', "&lt;", "plain"])
    values = [morph, morph, treemorph.layout(odd, "orgchart")]
    cells = "".join(value._repr_html_() for value in values)
    (tmp_path / "a.html").write_text(f'<meta charset="utf-8">{cells}<div style="height:2000px">', "utf-8")
    tab = visit(tmp_path / "a.html", size=(800, 1700))
    first, second, still = tab.frames
    for frame in tab.frames:
        frame.wait_for_selector("#stage:not([aria-busy])")
    assert set(odd.labels) <= set(tab.texts(2)) and tab.page.locator("b").count() == 0
    expect(still.locator("#transport")).to_be_hidden()
    expect(still.locator("#verdict")).to_be_hidden()

    before = tab.texts(1)
    first.locator("#picture").click(position={"x": 5, "y": 5})
    tab.press("End", "+")
    assert tab.texts(0) != before and tab.texts(1) == before
    expect(second.get_by_role("slider")).to_have_value("1")

    # The wheel scrolls the notebook past an output that has not been clicked.
    tab.page.mouse.move(400, 750)
    tab.page.mouse.wheel(0, 100)
    tab.page.wait_for_function("scrollY > 0")
    assert tab.texts(1) == before


def test_a_drawing_that_crosses_itself_or_is_one_vertex_still_shows():
    knot = treemorph.Drawing.of(shapes.from_parents([0, 1, 2]), [(0, 0), (8, 0), (4, 4), (4, -2)])
    for drawing in (knot, treemorph.layout(shapes.from_parents([]))):
        assert drawing._repr_html_().startswith("<iframe")


def test_a_morph_that_crosses_says_so_and_is_not_played():
    tree = shapes.from_parents([0, 0], labels=["<b>", "<i>", "<u>"])
    start = np.array([(0, 1, 0), (-1, 0, 0), (1, 0, 0)])
    swap = treemorph.Morph(graph=tree, keyframes=[start, start * (-1, 1, 1)], steps=(treemorph.Step("Swap"),))
    html = swap._repr_html_()
    assert "crosses itself" in html and "iframe" not in html and "<b>" not in html


def test_a_huge_drawing_says_how_to_see_it(monkeypatch):
    monkeypatch.setattr("treemorph.web.notebook.MOST_VERTICES", 2)
    assert "a.svg" in treemorph.layout(shapes.from_parents([0, 0]))._repr_html_()
