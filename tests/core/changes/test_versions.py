"""The drawings of several versions of a tree differ only where the trees do."""

import random
from itertools import pairwise

import numpy as np
import pytest

import treemorph
from support import needs_outside_data
from support.planted import planted_hierarchy, tree_of
from support.real_changes import ROWS, trees_of
from treemorph.core.changes.motion.leg import LAST_RESORT
from treemorph.core.changes.scale import OWN_SCALES
from treemorph.core.layouts import LAYOUTS

BEFORE, AFTER = "((a:1,b:1):1,(c:1,d:1):1);", "((d:1,(e:1,c:1):1):3,(b:1,a:1):1);"


def leaves(end):
    drawing = end.drawing
    return "".join(drawing.ids[vertex] for vertex in drawing.preorder if not drawing.children[vertex])


def places(end):
    return dict(zip(end.drawing.ids, end.drawing.positions @ (1, 1j), strict=True))


def test_the_second_tree_follows_the_first_ones_order_unless_told_not_to():
    assert leaves(treemorph.morph(BEFORE, AFTER).target).replace("e", "") == "abcd"
    assert leaves(treemorph.morph(BEFORE, AFTER, keep_order=True).target) == "decba"


def test_two_files_of_one_tree_keep_their_orders():
    morph = treemorph.morph(BEFORE, "((d,c),(b,a));")
    assert leaves(morph.target) == "dcba"
    assert morph.is_plain and not morph.summary


def test_a_new_label_in_one_tree_is_marked_and_moves_nothing():
    parents = {"a": None, "b": "a", "c": "a"}
    morph = treemorph.morph(tree_of(parents), tree_of(parents, {"c": "See"}))
    assert (morph.summary, morph.target.marks) == ("1 renamed", ("", "", "renamed"))
    assert morph.is_plain and np.array_equal(morph.keyframes[0], morph.keyframes[-1])


def test_phylograms_share_their_scale_and_their_rows():
    morph = treemorph.series([BEFORE, AFTER], layout="rectangular")
    before, after = places(morph.source), places(morph.target)
    assert morph.source.drawing.style.scale == pytest.approx(morph.target.drawing.style.scale)
    assert [after[name] for name in "ab"] == pytest.approx([before[name] for name in "ab"])


def test_lengths_in_other_units_get_a_scale_of_their_own_and_a_note():
    assert OWN_SCALES in treemorph.series([BEFORE, AFTER.replace(":1", ":100")], layout="rectangular").notes


@pytest.mark.parametrize("seed", range(4))
def test_an_org_chart_keeps_its_cards_and_its_columns(seed):
    planted = planted_hierarchy(random.Random(seed), 50, 2)
    morph = treemorph.series(planted[:2], layout="orgchart")
    assert morph.source.drawing.style.card == pytest.approx(morph.target.drawing.style.card)
    before, after, tree = places(morph.source), places(morph.target), planted.source
    kept = [
        [tree.ids[child] for child in children if tree.ids[child] not in planted.moved | planted.removed]
        for children in tree.children
    ]
    stacked = [(a, b) for names in kept for a, b in pairwise(names) if before[a].real == before[b].real]
    assert stacked
    assert sum(after[a].real == after[b].real for a, b in stacked) >= 0.9 * len(stacked)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_legs_of_a_series_meet_in_every_layout(layout):
    trees = [BEFORE, AFTER, "((a:2,b:1):1,((c:1,e:2):1,d:1):1);", "(a:1,(c:1,(b:1,f:2):1):1);"]
    morph = treemorph.series(trees, layout=layout)
    assert treemorph.check(morph).crossing is None
    assert [leg.summary for leg in morph.legs[:2]] == ["1 added", "nothing added, removed, renamed or moved"]
    for before, after in pairwise(morph.legs):
        assert np.array_equal(before.target.drawing.points, after.source.drawing.points)


def test_a_mapping_names_the_trees_of_a_series():
    morph = treemorph.series({2020: BEFORE, 2021: AFTER, 2022: BEFORE})
    assert [leg.target.name for leg in morph.legs] == ["2021", "2022"]


@pytest.mark.parametrize(
    ("trees", "options", "cause"),
    [
        ([BEFORE], {}, "Give a source, and a target"),
        (BEFORE, {}, "a list of trees"),
        ([BEFORE, AFTER, "(x,y);"], {}, "Tree 2 to Tree 3: .*--unrelated"),
        ([BEFORE, AFTER], {"algorithm": "paths"}, "only --algorithm compact"),
        ([BEFORE, AFTER], {"layout": "orgchart", "direction": "west"}, "no direction 'west'"),
    ],
)
def test_a_series_that_cannot_be_made_is_refused(trees, options, cause):
    with pytest.raises(treemorph.InputError, match=cause):
        treemorph.series(trees, **options)


def test_a_drawing_that_crosses_itself_is_refused_between_different_trees():
    path = tree_of({"a": None, "b": "a", "c": "b", "d": "c"})
    crossed = treemorph.Drawing.of(path, [(0, 0), (1, 1), (1, 0), (0, 1)])
    with pytest.raises(treemorph.InputError, match=r"crosses itself.*--from LAYOUT"):
        treemorph.morph(crossed, tree_of({"a": None, "b": "a"}), allow_crossings=True)


@needs_outside_data
@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["name"])
def test_real_changes_are_certified_within_their_box(row):
    morph = treemorph.morph(*trees_of(row))
    assert morph.certificate.crossing is None
    assert LAST_RESORT not in morph.notes
    assert treemorph.figures(morph).box <= 1.5


@pytest.mark.parametrize("nudge", [0.0, 0.25])
def test_a_drawn_source_keeps_its_positions_even_if_it_was_edited(nudge):
    drawing = treemorph.layout(BEFORE)
    drawing = drawing.with_points(drawing.points + nudge * (np.arange(len(drawing)) == 2)[:, None])
    morph = treemorph.morph(drawing, AFTER)
    assert morph.certificate.crossing is None
    assert np.array_equal(morph.source.drawing.positions, drawing.positions)
