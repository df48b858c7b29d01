"""Files that 1.0 and 1.1 saved in Blender 4.2. Every later release must open them: never save them again."""

from dataclasses import replace
from pathlib import Path

import bpy
import numpy as np
import pytest

from support.scenes import build, hop, markers, played, shown_labels
from treemorph.core.errors import InputError
from treemorph.core.film.settings import Look, Timing
from treemorph.core.work import finish
from treemorph.treemorph_addon.scene import checking, has_stage, look_of, morphs_in, report_of, set_look

FIXTURE = Path(__file__).parents[3] / "fixtures" / "morph-v1.blend"


@pytest.fixture
def morphs():
    bpy.ops.wm.open_mainfile(filepath=str(FIXTURE))
    return {report_of(obj).carrier: obj for obj in morphs_in(bpy.context.scene)}


def test_it_plays_and_tells_its_proof(morphs):
    halfway = hop().keyframes[1:3].mean(axis=0)
    assert np.allclose(played(morphs["vertex"], 21), halfway)
    assert np.allclose(played(morphs["shape"], 126) - (20, 0, 0), halfway, atol=1e-5)
    assert set(shown_labels(1)) == set("abcd") and has_stage(bpy.context.scene)
    report = report_of(morphs["vertex"])
    assert (report.algorithm, report.last_frame, report.figures[0].steps) == ("compact", 41, 3)
    for obj in morphs.values():
        assert report_of(obj).verdict.proved and finish(checking(obj)).proved


def test_it_can_be_restyled_and_replaced(morphs):
    obj = morphs["vertex"]
    assert look_of(obj) == Look(coloring="depth", thickness=2.0)
    look = replace(look_of(obj), coloring="paths", labels="leaves", thickness=1.5)
    set_look(obj, look)
    build(hop(3.0), replace=obj, timing=Timing(length=4))
    assert look_of(obj) == look and played(obj, 3)[3, 2] == 3
    assert [frame for frame, _ in markers() if frame < 100] == [1, 2, 4, 5] and len(markers()) == 12


def test_a_morph_from_a_later_release_is_refused_by_its_version(morphs):
    morphs["vertex"]["treemorph_morph"]["version"] = 3
    with pytest.raises(InputError, match=r"version 3 morph.*update TreeMorph"):
        report_of(morphs["vertex"])


def test_a_series_of_org_charts_from_version_2_plays_and_is_restyled_and_replaced():
    bpy.ops.wm.open_mainfile(filepath=str(FIXTURE.with_name("morph-v2.blend")))
    (obj,) = morphs_in(bpy.context.scene)
    assert report_of(obj).verdict.proved and finish(checking(obj)).proved
    assert (look_of(obj).color_by, look_of(obj).title) == ("team", "Versions")
    first, last = shown_labels(1), shown_labels(report_of(obj).last_frame)
    assert "Versions" in first and "Clerk" in first and "Clerk" not in last and "Tester" in last
    set_look(obj, replace(look_of(obj), label_by="team"))
    assert "Head" not in shown_labels(1) and "Sales" in shown_labels(1)
    build(hop(), replace=obj, look=Look())
    assert [finish(checking(each)).proved for each in morphs_in(bpy.context.scene)] == [True]
