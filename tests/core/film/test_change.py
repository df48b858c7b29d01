"""How a change and a series are shown."""

from functools import cache

import numpy as np
import pytest

import treemorph
from support import PROJECT
from support.films import film_of
from treemorph.core.film.colors.palettes import MARKS, UNCHANGED, linear
from treemorph.core.film.graphics import Text

EXAMPLES = PROJECT / "examples"


@cache
def reorganization(layout):
    paths = [EXAMPLES / "studio-2025.csv", EXAMPLES / "studio-2026.csv"]
    return film_of(treemorph.series(paths, layout=layout, smooth=True))


@cache
def history():
    return film_of(
        treemorph.series(sorted(EXAMPLES.glob("folder-history/*")), layout="rectangular", smooth=True)
    )


def shown(graphics, opacities):
    pairs = zip(graphics, opacities, strict=True)
    lines = (
        [shape.text for shape in graphic if isinstance(shape, Text)] for graphic, part in pairs if part > 0.5
    )
    return " | ".join(map(" ".join, lines))


def names_at(film, frame):
    clip, progress, _ = film.at(frame)
    return shown(clip.labels.graphics, clip.labels.opacities.at(progress))


def length_at(film, frame):
    clip, progress, _ = film.at(frame)
    return np.linalg.norm(np.diff(clip.solids_at(progress, film.look).tubes, axis=1), axis=2).sum()


@pytest.mark.parametrize("layout", ["orgchart", "rectangular"])
def test_the_ends_show_just_their_own_trees(layout):
    film = reorganization(layout)
    first, last = film.frames[0], film.frames[-1]
    for frame, end in zip((first, last), film.clips[0].footage.ends, strict=True):
        own = np.linalg.norm(np.diff(end.drawing.points[end.drawing.segments], axis=1), axis=2).sum()
        assert length_at(film, frame) == pytest.approx(own, rel=1e-5)
    for name, frames in (("Film Printer", [first]), ("Engine Developer", [last]), ("Writer", [first, last])):
        assert [frame for frame in (first, last) if name in names_at(film, frame)] == frames


def test_only_what_is_proved_present_is_shown():
    clip = reorganization("orgchart").clips[0]
    leg = clip.footage.legs[0]
    for step in range(len(leg.steps)):
        for part in (0.01, 0.5, 0.99):
            assert not clip.growth.branches.at(step + part)[~leg.present_in(step)].any()


def test_a_change_is_gray_but_for_its_marks_which_the_legend_and_the_caption_tell():
    clip = reorganization("orgchart").clips[0]
    end = clip.footage.ends[1]
    colors = clip.surfaces.node_colors.at(len(clip.footage.keys))[end.points]
    assert set(end.marks) == {"", "added", "moved", "renamed"}
    assert np.allclose(colors, linear(*(MARKS.get(mark, UNCHANGED) for mark in end.marks)))
    words = shown(clip.insets.graphics, clip.insets.opacities.at(0))
    assert "added removed moved renamed" in words and "2 added" in words


def test_a_series_keeps_its_scale_and_its_colors_and_names_each_tree():
    film = history()
    rests = [film.clips[0].footage.key_frames[0], *(clip.footage.key_frames[-1] for clip in film.clips)]
    colors = {}
    for number, frame in enumerate(rests, 1):
        clip, progress, camera = film.at(frame)
        end = clip.footage.ends[number > 1]
        assert f"v{number}" in shown(clip.insets.graphics, clip.insets.opacities.at(progress))
        assert np.allclose(camera.location, film.at(1).camera.location)
        for label, color in zip(
            end.drawing.labels, clip.surfaces.node_colors.at(progress)[end.points], strict=True
        ):
            assert np.array_equal(colors.setdefault(label, color), color), label
    assert len(np.unique(list(colors.values()), axis=0)) > 2
