"""The README's animations and the contact sheets."""

import sys

import numpy as np
import pytest
from PIL import Image

from support import PROJECT
from support.films import example
from treemorph.core.film.settings import Timing

pytest.importorskip("skia")
sys.path.append(str(PROJECT / "scripts"))
from pictures import contact_sheet, gallery
from pictures.comparison import ALARM, comparison, contact_points


def test_a_crossing_is_marked_where_it_is():
    positions = np.array([(0, 0, 0), (4, 0, 0), (1, -1, 0), (1, 3, 0), (2, -1, 1), (2, 1, 1)], dtype=float)
    assert np.allclose(contact_points(np.array([(0, 1), (2, 3), (4, 5)]), positions), [(1, 0, 0)])


def test_only_plain_interpolation_is_marked_and_only_between_the_ends():
    frames = comparison(
        example("layered", "radial", mirror=True), Timing(length=3, subframes=True), (400, 200)
    )
    marked = [
        [side.any() for side in np.hsplit((np.asarray(frame) == ALARM).all(axis=2), 2)] for frame in frames
    ]
    assert marked == [[False, False], [True, False], [True, False], [False, False]]


def test_every_animation_of_the_readme_has_its_command():
    readme = (PROJECT / "README.md").read_text(encoding="utf-8")
    made = gallery.entries(readme)
    assert {PROJECT / path for path in made} == set(PROJECT.glob("docs/images/*.webp"))
    assert len(made) == readme.count(".webp") and all(
        words[0].startswith("examples/") for words in made.values()
    )


def test_a_sheet_has_a_row_for_each_pair_and_a_picture_for_each_moment(tmp_path):
    pairs = [
        *contact_sheet.pairs_named("maze-layered", 16, 0),
        *contact_sheet.pairs_named("phylogeny-mirrored", 15, 0),
    ]
    contact_sheet.write_sheet(pairs, 3, tmp_path / "sheet.png")
    with Image.open(tmp_path / "sheet.png") as sheet:
        rows = [row[contact_sheet.TITLE_HEIGHT :] for row in np.vsplit(np.asarray(sheet), 2)]
    pictures = [picture for row in rows for picture in np.hsplit(row, 3)]
    assert {picture.shape[:2] for picture in pictures} == {(contact_sheet.HEIGHT, contact_sheet.WIDTH)}
    assert len({picture.tobytes() for picture in pictures}) == 6
