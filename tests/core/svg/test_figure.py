import re
from dataclasses import replace
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import pytest

from support import shapes
from treemorph.core.drawing import Drawing
from treemorph.core.film.settings import Look
from treemorph.core.layouts import DIRECTIONS, LAYOUTS, layout
from treemorph.core.svg import svg_text

BENT = ("rectangular", "circular", "orgchart")


def parsed(drawing, **look):
    return ElementTree.fromstring(svg_text(drawing, Look(**look)).encode())


def texts(svg, group="labels"):
    return [text.text for text in svg.iterfind(f"{{*}}g[@id='{group}']//{{*}}text")]


def corners(svg):
    courses = " ".join(path.get("d") for path in svg.iterfind(".//{*}path"))
    return np.array(re.findall(r"[ML](\S+) ([^L\s]+)", courses), dtype=float).reshape(-1, 2)


def named(parents, **fields):
    tree = shapes.from_parents(parents, labels=tuple(f"taxon{at}" for at in range(len(parents) + 1)))
    return replace(tree, **fields)


@pytest.mark.parametrize("name", LAYOUTS)
@pytest.mark.parametrize("count", [1, 2, 30])
def test_the_picture_is_the_drawing_the_same_way_up_and_within_its_page(name, count):
    drawing = layout(named(shapes.recursive(count)), name)
    svg = parsed(drawing, title="A title")
    points = corners(svg)
    assert ((points > 0) & (points < (float(svg.get("width")), float(svg.get("height"))))).all()
    assert "taxon0" in texts(svg) or count > 1
    if count > 1:
        points *= (1, -1)
        points = (points - points.min(axis=0)) / np.ptp(points, axis=0).max()
        gaps = np.linalg.norm(drawing.unit_points()[:, None] - points, axis=2)
        assert gaps.min(axis=1).max() < 1e-4


@pytest.mark.parametrize(
    ("name", "direction"), [*zip(BENT, DIRECTIONS, strict=False), ("rectangular", "left")]
)
def test_every_leaf_is_named_at_a_size_that_can_be_read(name, direction):
    tree = named(shapes.recursive(1100))
    svg = parsed(layout(tree, name, direction=direction))
    assert set(texts(svg)) >= {tree.labels[leaf] for leaf in np.flatnonzero(tree.sizes == 1)}
    assert min(float(text.get("font-size")) for text in svg.iterfind(".//{*}text")) > 10


@pytest.mark.parametrize("name", BENT)
def test_what_the_user_wrote_stays_text(name):
    words = ("</text><script>", '<b>&"x"', "]]>", "鳥")
    tree = shapes.from_parents([0] * 3, labels=words)
    tree = replace(tree, data={"<k>": ["<v>", "&", "&", "a\x01b"]})
    svg = parsed(layout(tree, name), title=words[0], captions=words[1:2], color_by="<k>", labels="all")
    assert set(texts(svg)) >= set(words[1:])
    assert set(texts(svg, "insets")) >= {*words[:2], "<k>", "&", "ab"}
    assert svg.find(".//{*}script") is None


@pytest.mark.parametrize("name", BENT[:2])
def test_the_scale_bar_is_true_to_the_branches(name):
    svg = parsed(layout(named([0], lengths=np.array([0.3])), name), labels="leaves")
    (bar,) = (group for group in svg.iterfind("{*}g[@id='labels']/{*}g") if len(group) == 4)
    pixels_a_unit = float(bar[0].get("width")) / float(bar[-1].text)
    assert np.linalg.norm(np.ptp(corners(svg), axis=0)) == pytest.approx(0.3 * pixels_a_unit, rel=1e-3)


def test_a_leaf_has_the_color_that_the_legend_gives_its_value():
    tree = named([0] * 3, data={"diet": [None, "fish", "seeds", "fish"]})
    svg = parsed(layout(tree, "rectangular"), color_by="diet")
    shapes_ = list(svg.find("{*}g[@id='insets']/{*}g"))
    key = {text.text: dot.get("fill") for dot, text in pairwise(shapes_)}
    dots = sorted(svg.iterfind(".//{*}circle"), key=lambda dot: float(dot.get("cy")))
    assert [dot.get("fill") for dot in dots] == [key["fish"], key["seeds"], key["fish"]]
    assert key["fish"] != key["seeds"]


@pytest.mark.parametrize("far", [10**400, 1.7e308, 1e-300])
def test_coordinates_of_any_size(far):
    points = corners(parsed(Drawing.of(named([0]), [(-far, 0), (far, 0)])))
    assert points[1] - points[0] == pytest.approx([720, 0])
