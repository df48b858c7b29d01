"""What a painted frame shows."""

import numpy as np
import pytest

import treemorph
from support.films import example, film_of
from support.scenes import hop
from treemorph.paint.absent_libraries import stand_in_for_absent_libraries

stand_in_for_absent_libraries()
from treemorph.paint.fonts import Fonts  # noqa: E402
from treemorph.paint.painter import Painter  # noqa: E402
from treemorph.paint.viewport import Viewport  # noqa: E402

SIZE = 640, 360


def painted(film, frame, **options):
    painter = Painter(film, SIZE, **options)
    painter.paint(frame)
    return np.frombuffer(painter.pixels(), np.uint8).reshape(SIZE[1], SIZE[0], 4).astype(int)


def at_points(film, frame, points, **options):
    x, y = Viewport(film.at(frame).camera, *SIZE).project(points)[0].astype(int).T
    return painted(film, frame, **options)[y, x]


@pytest.mark.parametrize("frame", [1, 20, 31, 45, 61])
def test_every_vertex_is_painted(frame):
    film = film_of(example(), labels="none")
    moment = film.at(frame)
    assert (
        at_points(film, frame, moment.clip.footage.positions_at(moment.progress), transparent=True)[:, 3]
        > 200
    ).all()


@pytest.mark.parametrize("height", [2.0, -2.0])
def test_the_nearer_branch_hides_the_other_and_is_parted_from_it(height):
    """Edge c-d passes over or under a-b, far from its own middle."""
    tree = treemorph.Tree(ids=tuple("abcd"), edges=[(0, 1), (1, 2), (2, 3)])
    places = [(-3, 0, 0), (3, 0, 0), (2, 2, 3 * height), (0, -1, height / 4)]
    still = treemorph.Morph(
        graph=tree, keyframes=np.array([places] * 2, float), steps=(treemorph.Step("Stay"),)
    )
    film = film_of(still, coloring="depth", labels="none")
    ends = Viewport(film.at(1).camera, *SIZE).project(np.array(places, float))[0]
    parts = np.linalg.solve(np.column_stack([ends[1] - ends[0], ends[2] - ends[3]]), ends[2] - ends[0])
    assert ((parts > 0.1) & (parts < 0.95)).all()
    picture = painted(film, 1, transparent=True)

    def along(first, second, part):
        """The colors on an edge's middle line, for some pixels on either side of the crossing."""
        span = ends[second] - ends[first]
        x, y = (ends[first] + part * span + np.linspace(-14, 14, 57)[:, None] * span / np.hypot(*span)).T
        return picture[y.astype(int), x.astype(int)]

    near, far = (along(2, 3, parts[1]), along(0, 1, parts[0]))[:: 1 if height > 0 else -1]
    assert near[:, 3].min() == 255 and far[:, 3].min() < 200
    assert np.abs(far[28] - near[0]).sum() < np.abs(far[28] - far[0]).sum()


def test_what_flies_casts_a_shadow_beside_it():
    film = film_of(hop(), labels="none")
    picture = painted(film, 31, transparent=True)
    is_shadow = (picture[..., 3] > 10) & (picture[..., 3] < 100) & (picture[..., :3].max(axis=2) < 60)
    assert is_shadow.sum() > 1000


def ink(text, size=40.0):
    fonts = Fonts("", system_fonts=False)
    sprite = fonts.sprite(text, False, size, 0xFF000000, False)
    return sprite.image.toarray()[..., 3], sprite.width, fonts.missing


@pytest.mark.parametrize(
    "text", ["Żółw", "Ελλάς", "Москва", "שלום", "سلام", "नमस्ते", "สวัสดี", "树木", "나무", "🌳"]
)
def test_the_extra_has_a_font_for_the_usual_scripts(text):
    alpha, _, missing = ink(text)
    assert not missing and alpha.max() == 255
    assert not np.array_equal(alpha, ink("\U0010fffd" * len(text))[0])


def test_text_is_shaped():
    assert ink("سلام")[1] < 0.9 * sum(ink(letter)[1] for letter in "سلام")
    assert ink("👩\u200d🔬")[1] == pytest.approx(ink("👩")[1], rel=0.1)
    assert ink("🇳🇿")[1] == pytest.approx(ink("👩")[1], rel=0.1)


def test_a_character_that_no_font_has_is_told():
    assert ink("a\U0010fffd")[2] == {"\U0010fffd"}
