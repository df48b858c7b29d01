"""The camera sees everything, fills the picture, and never jumps."""

import numpy as np
import pytest

from support.films import example, film_of
from treemorph.core.film.settings import Picture, Timing

MORPHS = {
    "mirror": lambda: example("layered", "layered", mirror=True),
    "unfolding": example,
    "plain steps": lambda: example("cladogram", "balloon", smooth=False),
    "sheet": lambda: example("rectangular", "circular"),
}


def seen(film):
    """Where the points are in each frame: (frames, points, 2), from -1 to 1 across the picture."""
    moments = map(film.at, film.frames)
    places = [at.camera.project(at.clip.footage.positions_at(at.progress))[0] for at in moments]
    return 2 * np.array(places) / (film.picture.aspect, 1)


@pytest.mark.parametrize("aspect", [16 / 9, 9 / 16])
@pytest.mark.parametrize("name", MORPHS)
def test_the_tree_is_always_seen_whole_and_fills_the_picture(name, aspect):
    places = seen(film_of(MORPHS[name](), picture=Picture(aspect=aspect), labels="none"))
    assert np.abs(places).max() < 1
    filled = np.ptp(places, axis=1).max(axis=1) / 2
    assert np.quantile(filled, 0.1) > 0.5 and filled.mean() > 0.75 and min(filled[0], filled[-1]) > 0.85


@pytest.mark.parametrize("name", MORPHS)
def test_the_camera_looks_down_on_the_drawings_and_moves_gently(name):
    shot = film_of(MORPHS[name](), Timing(length=96)).shot
    assert not shot.angles[[0, -1]].any()
    speeds = np.diff(shot.locations, axis=0, prepend=shot.locations[:1], append=shot.locations[-1:])
    assert np.abs(np.diff(speeds, axis=0)).max() < 0.007 * shot.locations[:, 2].mean()


def test_a_still_camera_does_not_move():
    film = film_of(example(), picture=Picture(camera="still"))
    assert len(film.shot.frames) == 1 and np.abs(seen(film)).max() < 1


@pytest.mark.parametrize("layout", ["layered", "rectangular"])
def test_a_flip_is_edge_on_for_a_quarter_of_a_second_at_most(layout):
    film = film_of(example(layout, layout, mirror=True), Timing(length=96), labels="none")
    widths = np.array([np.linalg.svd(own - own.mean(axis=0))[1][1] for own in seen(film) * (16 / 9, 1)])
    assert 0 < (widths < 0.25 * widths[0]).sum() <= 6


def test_the_tree_keeps_clear_of_the_title_and_the_caption():
    film = film_of(example(), title="Amniotes", captions=("From rows to rings",))
    heights = (seen(film)[..., 1] + 1) / 2
    assert min(film.margins) > 0.05
    assert film.margins[1] < heights.min() and heights.max() < 1 - film.margins[0]
