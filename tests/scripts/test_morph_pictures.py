"""The README's animation and the contact sheets."""

import sys

import numpy as np
import pytest
from PIL import Image, ImageSequence

from support import PROJECT

pytest.importorskip("bpy")
sys.path.append(str(PROJECT / "scripts"))
from pictures import contact_sheet, readme_picture
from pictures.morph_painter import ALARM, contact_points


def test_a_crossing_is_marked_where_it_is():
    positions = np.array([(0, 0, 0), (4, 0, 0), (1, -1, 0), (1, 3, 0), (2, -1, 1), (2, 1, 1)], dtype=float)
    assert np.allclose(contact_points(np.array([(0, 1), (2, 3), (4, 5)]), positions), [(1, 0, 0)])


def test_the_animation_marks_only_plain_interpolation_and_only_between_the_ends(tmp_path):
    readme_picture.write_animation(tmp_path / "morph.gif", count=3)
    marked = []
    with Image.open(tmp_path / "morph.gif") as animation:
        for frame in ImageSequence.Iterator(animation):
            red = (np.asarray(frame.convert("RGB"))[: readme_picture.HEIGHT] == ALARM).all(axis=2)
            marked.append([side.any() for side in np.hsplit(red, 2)])
    assert marked == 2 * [[False, False], [True, False]]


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
