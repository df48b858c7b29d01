import numpy as np
import pytest

from support import shapes
from treemorph.core.certify import is_planar
from treemorph.core.drawing import Drawing
from treemorph.core.ends import prepare_ends
from treemorph.core.ends.placing import Box
from treemorph.core.errors import InputError
from treemorph.core.layouts import LayoutOptions, layout
from treemorph.core.tree import Tree

TREE = shapes.from_parents([0, 0, 1, 1])
POINTS = np.array([(4, 4), (2, 2), (6, 2), (0, 0), (3, 0)])
DRAWN = Drawing.of(TREE, POINTS)


def same(first, second):
    return first.positions.tolist() == second.positions.tolist()


def assert_lies_over(drawing, fixed):
    assert float(Box.of(drawing).size / Box.of(fixed).size) == pytest.approx(1)
    offsets = np.subtract(Box.of(drawing).center, Box.of(fixed).center) / Box.of(fixed).size
    assert offsets.astype(float) == pytest.approx([0, 0])
    assert is_planar(drawing.edges, drawing.positions)


def test_one_tree_goes_from_layered_to_radial():
    first, last = prepare_ends(TREE)
    assert same(first, layout(TREE, "layered"))
    assert same(last, layout(TREE, "radial"))
    assert same(prepare_ends(TREE, from_layout="radial")[1], first)


def test_two_trees_share_a_layout_and_each_has_its_own_order():
    reordered = Tree(ids=TREE.ids, edges=TREE.edges[::-1])
    first, last = prepare_ends(TREE, reordered, from_layout="cladogram")
    assert last.positions == pytest.approx(first.positions * (-1, 1))
    assert last.edges.tolist() == first.edges.tolist()


@pytest.mark.parametrize("scale", [1, 1e-200, 1e200, 10**30, 10**400])
def test_a_laid_out_end_is_placed_over_the_drawn_one(scale):
    drawn = Drawing.of(TREE, (POINTS + 100).astype(object) * scale)
    for kept, placed in (prepare_ends(drawn), prepare_ends(TREE, drawn)[::-1]):
        assert same(kept, drawn)
        assert_lies_over(placed, drawn)


def test_a_layout_replaces_a_drawing_that_has_no_size():
    first, last = prepare_ends(Drawing.of(TREE, np.zeros((5, 2))))
    assert Box.of(first).size == 0
    assert Box.of(last).size == pytest.approx(10)


@pytest.mark.parametrize("points", [POINTS * 2, POINTS + 4, POINTS * (-1, 1)])
def test_similar_drawings_keep_their_integers(points):
    _, last = prepare_ends(DRAWN, Drawing.of(TREE, points))
    assert last.positions.tolist() == points.tolist()
    assert last.positions.dtype == np.int64
    assert last.notes == ()


@pytest.mark.parametrize(
    ("points", "reason"),
    [(POINTS * 3, "over twice"), (POINTS / 3, "under half"), (POINTS + np.array((7, 0)), "did not overlap")],
)
def test_a_target_far_off_is_fitted_unless_forbidden(points, reason):
    target = Drawing.of(TREE, points)
    _, last = prepare_ends(DRAWN, target)
    assert last.positions == pytest.approx(POINTS)
    assert last.positions.dtype == points.dtype
    assert reason in last.notes[0]
    assert same(prepare_ends(DRAWN, target, fit=False)[1], target)


def test_fitting_can_be_forced():
    assert same(prepare_ends(DRAWN, Drawing.of(TREE, POINTS * 2), fit=True)[1], DRAWN)


def test_drawings_are_matched_by_id_before_they_are_fitted():
    target = Drawing(ids=TREE.ids[::-1], edges=4 - TREE.edges, positions=POINTS[::-1] * 100)
    assert same(prepare_ends(DRAWN, target)[1], DRAWN)


def test_fitting_never_makes_edges_touch():
    star = shapes.from_parents([0, 0])
    tight = Drawing.of(star, [(0, 0), (900, 0), (450, 1e-300)])
    _, last = prepare_ends(Drawing.of(star, [(5, 5), (6, 5), (5, 6)]), tight)
    assert same(last, tight)
    assert "not fitted" in last.notes[0]


def test_a_drawn_end_can_be_mirrored_but_not_ladderized():
    _, last = prepare_ends(DRAWN, DRAWN, to_options=LayoutOptions(mirror=True))
    assert last.positions.tolist() == [[6 - x, y] for x, y in POINTS.tolist()]
    assert last.positions.dtype == np.int64
    with pytest.raises(InputError, match="--from LAYOUT"):
        prepare_ends(DRAWN, from_options=LayoutOptions(ladderize=True))


def test_the_root_is_shared_but_an_end_may_be_laid_out_from_another():
    first, last = prepare_ends(TREE, to_layout="layered", root="v1", to_options=LayoutOptions(root="v2"))
    assert first.root == last.root == 1
    assert first.positions[:, 1].argmax() == 1
    assert last.positions[:, 1].argmax() == 2
    assert same(prepare_ends(DRAWN, root="v3")[0], DRAWN)
