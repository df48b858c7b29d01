"""Stored drawings with bends, and morph files of version 2. The fixtures are never rewritten."""

import numpy as np
import pytest

import treemorph
from support import PROJECT

FIXTURES = PROJECT / "tests" / "fixtures"


def stored(kind):
    morph = treemorph.read_morph(FIXTURES / f"morph-v2-{kind}.json")
    assert morph.notes == () and treemorph.check(morph).crossing is None
    return morph


def managers(drawing):
    return {drawing.ids[child]: drawing.ids[parent] for parent, child in drawing.edges.tolist()}


def test_a_stored_drawing_has_its_bends_cards_and_data():
    drawing = treemorph.read(FIXTURES / "drawing-v2.json")
    assert [len(bends) for bends in drawing.bends] == [2, 0, 2, 0]
    assert drawing.bends[2][1].tolist() == [5.0, 1.7248376623376624]
    assert drawing.style.layout == "orgchart" and drawing.style.card == (3.652597402597402, 2.029220779220779)
    assert drawing.data["staff"] == (9, 2, 3, 1, 1) and drawing.data["title"][0] == "Director"


def test_a_stored_morph_has_its_joint_and_its_two_drawings():
    morph = stored("joints")
    assert len(morph.ids) == 12 and morph.joints.tolist().count(0) == 5
    source, target = morph.source.drawing, morph.target.drawing
    assert source.is_bent and source.style.card and not target.is_bent and target.style.layout == "radial"
    assert target.ids == ("Ada", "Bo", "Cy", "Dee", "Eli") and target.data["staff"] == (9, 2, 3, 1, 1)


def test_a_stored_change_has_both_trees_and_what_became_of_each_vertex():
    morph = stored("change")
    assert managers(morph.source.drawing) == {"Bo": "Ada", "Cy": "Ada", "Dee": "Ada", "Eli": "Bo"}
    assert managers(morph.target.drawing) == {"Bo": "Ada", "Cy": "Ada", "Fay": "Ada", "Eli": "Cy"}
    assert morph.source.marks[3:] == ("removed", "moved") and morph.target.marks[3:] == ("moved", "added")
    assert morph.summary == "1 added, 1 removed, 1 moved" and morph.present is not None


def test_a_stored_series_has_its_legs_and_their_names():
    first, second = stored("series").legs
    assert [end.name for end in (first.source, second.source, second.target)] == ["march", "april", "may"]
    assert managers(second.target.drawing) == {"Bo": "Ada", "Cy": "Ada", "Eli": "Cy"}


@pytest.mark.parametrize("kind", ["joints", "change", "series"])
def test_writing_a_morph_again_loses_nothing(kind, tmp_path):
    morph = stored(kind)
    treemorph.write(morph, tmp_path / "again.json")
    for one, other in zip(morph.legs, treemorph.read_morph(tmp_path / "again.json").legs, strict=True):
        for name in ("keyframes", "edges", "joints", "present"):
            assert np.array_equal(getattr(one, name), getattr(other, name))
        assert (one.steps, one.target.marks) == (other.steps, other.target.marks)
        assert np.array_equal(one.target.drawing.points, other.target.drawing.points)
