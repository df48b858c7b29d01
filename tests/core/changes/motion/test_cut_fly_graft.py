"""Legs between different trees, held against their trees and against the slow exact check."""

import random
from dataclasses import replace
from itertools import groupby

import numpy as np
import pytest

import treemorph
from support.grid_drawings import random_drawing
from support.planted import (
    collapsed,
    phylogeny_of,
    planted_hierarchy,
    planted_phylogenies,
    random_phylogeny,
    regrafted,
    tree_of,
)
from support.slow_check import slow_crossing
from treemorph.core.changes.motion import pieces
from treemorph.core.changes.motion.leg import LAST_RESORT
from treemorph.core.layouts import LAYOUTS
from treemorph.core.smooth import jolt

FORK = treemorph.Drawing.of(tree_of({"a": None, "b": "a", "c": "a"}), [(1, 1), (0, 0), (2, 0)])
STICK = treemorph.Drawing.of(tree_of({"a": None, "b": "a"}), [(1, 1), (0, 0)])
DOT = treemorph.Drawing.of(tree_of({"a": None}), [(1, 1)])


def assert_shows(morph, source, target):
    """The segments of the first and of the last step are the edges of the two trees, and no more."""
    assert treemorph.check(morph).crossing is None
    for side, end, tree in ((0, morph.source, source), (-1, morph.target, target)):
        assert end.drawing.ids == tree.ids
        assert np.array_equal(end.drawing.parents, tree.parents)
        assert not morph.keyframes[side][:, 2].any()
        traced = morph.outline(side).end(tree, end.points).drawing
        assert np.array_equal(traced.positions, end.drawing.positions)


def assert_slow_check_agrees(morph):
    joints, present = (None if array is None else array.tolist() for array in (morph.joints, morph.present))
    assert slow_crossing(morph.edges.tolist(), morph.keyframes.tolist(), False, joints, present) is None


def heights(morph):
    """How high each vertex of the source ever is, by its id."""
    return dict(
        zip(morph.source.drawing.ids, morph.keyframes[:, morph.source.points, 2].max(axis=0), strict=True)
    )


@pytest.mark.parametrize("seed", range(18))
def test_planted_changes_in_a_hierarchy_pass_the_slow_check(seed):
    layout = list(LAYOUTS)[seed % len(LAYOUTS)]
    planted = planted_hierarchy(random.Random(seed), 4 if layout == "circular" else 9, 1 + seed % 2)
    morph = treemorph.series(planted[:2], layout=layout, keep_order=seed >= len(LAYOUTS))
    assert_shows(morph, *planted[:2])
    assert_slow_check_agrees(morph)
    assert LAST_RESORT not in morph.notes
    for end, kind, ids in (
        (morph.source, "removed", planted.removed),
        (morph.target, "added", planted.added),
    ):
        assert {name for name, mark in zip(end.drawing.ids, end.marks, strict=True) if mark == kind} == ids


@pytest.mark.parametrize("seed", range(8))
def test_phylogenies_with_other_taxa_polytomies_and_roots_pass_the_slow_check(seed):
    rng = random.Random(seed)
    first, trees = random_phylogeny(rng, 7), []
    for parents in (first, regrafted(rng, first, 2)):
        gone = f"t{rng.randrange(7)}"
        tree = phylogeny_of({k: v for k, v in collapsed(rng, parents, 0.2).items() if k != gone}, rng)
        trees.append(tree.rooted_at(rng.choice([tree.root, *tree.edges[:, 0].tolist()])))
    morph = treemorph.series(trees, layout=("rectangular", "unrooted")[seed % 2])
    assert_shows(morph, *trees)
    assert_slow_check_agrees(morph)
    assert LAST_RESORT not in morph.notes


@pytest.mark.parametrize("seed", range(24))
def test_any_two_planar_drawings_morph_from_their_exact_coordinates(seed):
    rng, scale = random.Random(seed), (1, 1, 1, 2**70)[seed % 4]
    drawings = []
    for _ in range(2):
        drawing = random_drawing(rng, rng.randint(1, 8), 5)
        ids = tuple(rng.sample("abcdefghi", len(drawing)))
        positions = [[scale * value for value in point] for point in drawing.positions.tolist()]
        drawings.append(replace(drawing, ids=ids, positions=positions))
    morph = treemorph.morph(*drawings, unrelated=True)
    assert_shows(morph, *drawings)
    assert_slow_check_agrees(morph)
    for end, drawing in zip((morph.source, morph.target), drawings, strict=True):
        assert end.drawing.positions.tolist() == drawing.positions.tolist()
    assert scale > 1 or LAST_RESORT not in morph.notes


@pytest.mark.parametrize(("source", "target"), [(STICK, FORK), (FORK, STICK), (DOT, FORK), (FORK, DOT)])
def test_where_nothing_moves_each_end_still_has_a_step_of_its_own(source, target, tmp_path):
    treemorph.write(treemorph.morph(source, target), tmp_path / "morph.json")
    assert_shows(treemorph.read_morph(tmp_path / "morph.json"), source, target)


@pytest.mark.parametrize("layout", ["layered", "cladogram", "rectangular", "orgchart", "radial"])
def test_what_moved_flies_and_the_rest_stays_down(layout):
    planted = planted_hierarchy(random.Random(3), 60, 3)
    morph = treemorph.series(planted[:2], layout=layout)
    moved = {name for move in treemorph.diff(*planted[:2]).ids["moved"] for name in move["names"]}
    assert moved >= planted.moved > set()
    assert {name for name, height in heights(morph).items() if height > 0} == moved
    assert treemorph.figures(morph).box <= 1.5


def test_a_level_that_is_put_in_lifts_nothing():
    before = tree_of({"top": None, "a": "top", "b": "top", "c": "b", "d": "b"})
    after = tree_of({"top": None, "a": "top", "new": "top", "b": "new", "c": "b", "d": "b"})
    assert not treemorph.morph(before, after).keyframes[..., 2].any()


@pytest.mark.parametrize("layout", ["layered", "rectangular", "circular"])
def test_a_smooth_change_has_three_phases(layout):
    trees = planted_phylogenies(random.Random(1), 16, 3)
    morph = treemorph.series(trees, layout=layout, smooth=True)
    assert_shows(morph, *trees)
    assert [name for name, _ in groupby(step.name for step in morph.steps)] == ["Draw in", "Move", "Grow"]
    assert len(morph.steps) <= 48
    assert jolt(morph) <= 0.3


@pytest.mark.parametrize("layout", ["layered", "orgchart"])
def test_a_piece_that_the_planner_gives_up_on_is_cut_apart(layout, monkeypatch):
    planted = planted_hierarchy(random.Random(5), 30, 2)
    whole = treemorph.series(planted[:2], layout=layout, keep_order=True)
    monkeypatch.setattr(pieces, "PLANNER_SLICES", 0)
    monkeypatch.setattr(pieces, "SLICES_A_POINT", 0)
    cut = treemorph.series(planted[:2], layout=layout, keep_order=True)
    assert_shows(cut, *planted[:2])
    assert LAST_RESORT not in cut.notes
    assert (~cut.present_in(1)).sum() > (~whole.present_in(1)).sum()


def test_only_the_promoted_one_flies_and_the_team_keeps_its_order():
    before = tree_of({"top": None, "old": "top", "a": "old", "heir": "old", "b": "old", "peer": "top"})
    after = tree_of({"top": None, "peer": "top", "heir": "top", "b": "heir", "a": "heir"})
    morph = treemorph.morph(before, after)
    assert [name for name, height in heights(morph).items() if height > 0] == ["heir"]
    drawing = morph.target.drawing
    assert [drawing.ids[vertex] for vertex in drawing.preorder] == ["top", "heir", "a", "b", "peer"]
