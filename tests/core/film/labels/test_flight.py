"""The labels in every frame, as the camera sees them."""

from functools import cache

import numpy as np
import pytest

from support.films import example, film_of
from treemorph.core.film.labels.rectangles import Rectangles
from treemorph.core.film.labels.values import CARD, NAME
from treemorph.core.film.settings import Timing

LAYOUTS = [
    ("layered", "layered", True),
    ("layered", "radial", False),
    ("cladogram", "balloon", True),
    ("rectangular", "circular", False),
]


@cache
def film_between(source, target, mirror):
    return film_of(example(source, target, mirror=mirror), Timing(length=96, hold=2))


def names_at(film, frame):
    """The rectangles of the names that can be read."""
    clip, progress, camera = film.at(frame)
    labels = clip.labels
    places, scales = camera.project(labels.anchors(clip.footage.positions_at(progress)))
    x, y, angle, size = labels.poses.at(progress).T
    scales = scales[:, None] * labels.zoom.at(progress)
    rectangles = Rectangles(
        places + scales * np.column_stack([x, y]),
        np.column_stack([np.cos(angle), np.sin(angle)]),
        scales * size[:, None] * labels.halves,
    )
    return rectangles.of((labels.opacities.at(progress) > 0.5) & (np.array(labels.kinds) == NAME))


@pytest.mark.parametrize("layouts", LAYOUTS)
def test_names_never_meet_nor_leave_the_picture(layouts):
    film = film_between(*layouts)
    for frame in film.frames:
        names = names_at(film, frame)
        letters = names._replace(halves=names.halves * (0.95, 0.8))
        assert not np.triu(letters.overlaps(letters), 1).any(), frame
        assert (np.abs(names.centers) < (8 / 9, 0.5)).all()


@pytest.mark.parametrize("layouts", LAYOUTS)
def test_every_leaf_is_named_at_rest_and_names_in_flight_are_level(layouts):
    film = film_between(*layouts)
    assert min(len(names_at(film, frame).centers) for frame in (1, film.frames[-1])) >= 26
    in_flight = np.concatenate([names_at(film, frame).directions for frame in range(30, 72)])
    assert len(in_flight) and (in_flight[:, 0] > 0.9999).all()


@pytest.mark.parametrize("layouts", LAYOUTS)
def test_no_label_flickers(layouts):
    film = film_between(*layouts)
    opacities = np.array(
        [film.clips[0].labels.opacities.at(film.at(frame).progress) for frame in film.frames]
    )
    assert np.abs(np.diff(opacities, axis=0)).max() <= 0.51
    assert np.diff(opacities > 0, axis=0).sum(axis=0).max() <= 3


def test_cards_travel_with_their_vertices():
    film = film_of(example("orgchart", "orgchart", "org-chart.csv", mirror=True))
    labels = film.clips[0].labels
    assert labels.kinds == (CARD,) * 28 and sorted(labels.points) == list(range(28))
    assert (labels.opacities.values == 1).all() and not labels.poses.values[..., :3].any()
