"""Colors, sizes, names and words from the user's data."""

import numpy as np
import pytest

import treemorph
from support.films import film_of
from treemorph.core.film.colors.palettes import CATEGORIES, NO_DATA, linear
from treemorph.core.film.graphics import Text

IDS = ("root", "pets", "cat", "dog", "wild", "fox", "eel")
TREE = treemorph.Tree(
    ids=IDS,
    edges=[(0, 1), (1, 2), (1, 3), (0, 4), (4, 5), (4, 6)],
    data={
        "home": (None, None, "house", "house", None, "wood", "sea"),
        "mass": (None, None, 4, 25, None, 7, 1),
        "paint": (None, None, "#f00", "#0000FF", None, None, None),
        "latin": (None, None, "Felis", "Canis", None, "Vulpes", "Anguilla"),
    },
)


def film(**look):
    return film_of(treemorph.morph(treemorph.layout(TREE), treemorph.layout(TREE, "radial")), **look)


def colors(**look):
    return dict(zip(IDS, map(tuple, film(**look).clips[0].surfaces.node_colors.at(0)), strict=True))


def texts(graphics):
    return {shape.text for graphic in graphics for shape in graphic if isinstance(shape, Text)}


def test_categories_have_a_color_each_which_a_branch_takes_if_its_leaves_agree():
    found = colors(color_by="home")
    assert {found[name] for name in ("cat", "fox", "eel")} == set(map(tuple, linear(*CATEGORIES[:3])))
    assert found["pets"] == found["cat"] == found["dog"] and found["wild"] == tuple(linear(NO_DATA)[0])
    assert texts(film(color_by="HOME").clips[0].insets.graphics) >= {"house", "wood", "sea"}


def test_numbers_grow_lighter_along_a_ramp():
    found = colors(color_by="mass")
    lightness = [np.dot(found[name][:3], (0.21, 0.72, 0.07)) for name in ("eel", "cat", "fox", "dog")]
    assert (np.diff(lightness) > 0).all()
    assert texts(film(color_by="mass").clips[0].insets.graphics) == {"mass", "1", "25"}


def test_a_field_of_colors_is_used_as_it_is():
    found = colors(color_by="paint")
    assert (found["cat"], found["dog"]) == ((1, 0, 0, 1), (0, 0, 1, 1))


def test_a_nodes_area_follows_its_number():
    radii = film(size_by="mass").clips[0].surfaces.node_radii.at(0)
    assert (radii[3] / radii[2]) ** 2 == pytest.approx(25 / 4)


def test_names_come_from_a_field():
    assert texts(film(label_by="latin").clips[0].labels.graphics) == {"Felis", "Canis", "Vulpes", "Anguilla"}


@pytest.mark.parametrize("name", ["pets", "cat,dog"])
def test_a_highlight_dims_all_but_its_clade(name):
    plain, lit = colors(), colors(highlight=(name,))
    assert {vertex for vertex in IDS if plain[vertex] == lit[vertex]} == {"pets", "cat", "dog"}


def test_a_title_loses_what_is_no_text():
    assert texts(film(title="caf\udce9\0 menu").clips[0].insets.graphics) == {"caf menu"}


def test_each_drawing_can_have_its_own_caption():
    clip = film(title="Animals", captions=("Rows", "Rings")).clips[0]
    for progress, shown in ((0, "Rows"), (len(clip.footage.keys), "Rings")):
        opacities = zip(clip.insets.graphics, clip.insets.opacities.at(progress), strict=True)
        assert texts(graphic for graphic, opacity in opacities if opacity) == {"Animals", shown}


@pytest.mark.parametrize(
    ("look", "words"),
    [
        ({"color_by": "size"}, "no field .size.*home.*mass"),
        ({"size_by": "home"}, "needs a field of numbers"),
        ({"highlight": ("cow",)}, "no vertex has the id or label .cow"),
        ({"captions": ("a", "b", "c")}, "3 captions and 2 trees"),
    ],
)
def test_what_cannot_be_shown_is_refused(look, words):
    with pytest.raises(treemorph.InputError, match=words):
        film(**look)
