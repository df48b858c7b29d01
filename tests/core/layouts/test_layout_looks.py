"""What each layout's name promises."""

import math

import numpy as np
import pytest

from support import shapes
from treemorph.core.layouts import layout
from treemorph.core.layouts.paths import levels
from treemorph.core.layouts.straight.tidy import tidy_places

TREES = [shapes.from_parents(shape(150, seed)) for shape in shapes.RANDOM_SHAPES for seed in range(4)]


def edge_vectors(drawing):
    return (drawing.positions[drawing.edges[:, 1]] - drawing.positions[drawing.edges[:, 0]]) @ (1, 1j)


def leaves_in_order(tree):
    return [vertex for vertex in tree.preorder if not tree.children[vertex]]


def test_tidy_places_keep_their_spacing_and_center_each_parent():
    for tree in TREES:
        places = tidy_places(tree, [1.0] * len(tree))
        assert all((np.diff(places[row]) > 1 - 1e-9).all() for row in levels(tree))
        for parent, children in enumerate(tree.children):
            if children:
                assert places[parent] == pytest.approx((places[children[0]] + places[children[-1]]) / 2)


def test_small_subtrees_between_large_ones_are_spread_evenly():
    tree = shapes.from_parents([0, 0, 0, 0, *[1] * 9, *[4] * 9])
    assert np.diff(tidy_places(tree, [1.0] * 3)[1:5]) == pytest.approx([9.5 / 3] * 3)


def test_layered_has_one_row_for_each_depth():
    for tree in TREES:
        heights = layout(tree, "layered").positions[:, 1]
        assert all(np.ptp(heights[row]) == 0 for row in levels(tree))
        assert (np.diff([heights[row[0]] for row in levels(tree)]) < 0).all()


def test_the_rows_of_a_shallow_tree_are_even():
    gaps = np.diff(np.unique(layout(shapes.from_parents(shapes.ternary(1000)), "layered").positions[:, 1]))
    assert gaps == pytest.approx(gaps[0])


def test_radial_has_one_ring_for_each_depth():
    for tree in TREES:
        positions = layout(tree, "radial").positions
        radii = np.hypot(*(positions - positions[tree.root]).T)
        assert all(np.ptp(radii[ring]) < 1e-9 for ring in levels(tree))
        assert (np.diff([radii[ring[0]] for ring in levels(tree)]) > 0).all()


@pytest.mark.parametrize("outgroups", [4, 6])
def test_radial_spreads_a_crown_that_stands_on_a_trunk(outgroups):
    trunk = [2 * (vertex // 2) for vertex in range(2 * outgroups)]
    drawing = layout(shapes.from_parents([*trunk, *(len(trunk) + v for v in shapes.binary(127))]), "radial")
    offsets = drawing.positions[leaves_in_order(drawing)[outgroups:]] - drawing.positions[drawing.root]
    assert np.ptp(np.unwrap(np.angle(offsets @ (1, 1j)))) > math.radians(225)


@pytest.mark.parametrize("name", ["radial", "unrooted", "balloon"])
def test_a_star_goes_evenly_all_around(name):
    spokes = edge_vectors(layout(shapes.from_parents(shapes.star(13)), name))
    assert np.roll(spokes, -1) / spokes == pytest.approx(np.exp(1j * math.tau / 12))


def test_a_cladogram_aligns_its_leaves():
    for tree in TREES:
        drawing = layout(tree, "cladogram")
        x, y = drawing.positions[leaves_in_order(tree)].T
        assert (y == drawing.positions[:, 1].min()).all()
        assert (np.diff(x) > 0).all()
    tree = shapes.from_parents(shapes.caterpillar(41))
    gaps = np.diff(layout(tree, "cladogram").positions[leaves_in_order(tree), 0])
    assert gaps == pytest.approx(gaps[0])


def test_unrooted_keeps_branch_lengths_and_equal_angles():
    lengths = np.array([3, 1, 2, 4, 2.5, 1.5, 2])
    drawing = layout(shapes.from_parents([0, 0, 0, 1, 1, 3, 3], lengths=lengths), "unrooted")
    vectors = edge_vectors(drawing)
    assert abs(vectors) / abs(vectors[0]) == pytest.approx(lengths / lengths[0])
    to_leaves = vectors[np.array(leaves_in_order(drawing)) - 1]
    assert np.angle(np.roll(to_leaves, -1) / to_leaves) == pytest.approx(math.tau / 5)
    assert drawing.notes == ()


def test_unrooted_tells_of_branches_that_it_lengthens():
    drawing = layout(shapes.from_parents([0, 0, 0, 0], lengths=[1, 0, -2, math.nan]), "unrooted")
    assert "2 of 4 branches longer" in drawing.notes[0]
    assert abs(edge_vectors(drawing)[3]) == pytest.approx(abs(edge_vectors(drawing)[0]))


def test_a_balloons_equal_children_stand_on_a_circle():
    drawing = layout(shapes.from_parents([*[0] * 5, *sorted(list(range(1, 6)) * 8)]), "balloon")
    lengths = abs(edge_vectors(drawing))
    assert lengths[:5] == pytest.approx(lengths[0])
    assert lengths[5:] == pytest.approx(lengths[5])
    assert lengths[0] > lengths[5]


def test_a_complete_binary_tree_gives_the_classic_h_tree():
    drawing = layout(shapes.from_parents(shapes.binary(127)), "htree")
    vectors = edge_vectors(drawing)
    vectors /= abs(vectors).min()
    expected = np.array([0, 4, 4j, 2, 2j, 1, 1j])[drawing.depths[drawing.edges[:, 1]]]
    assert abs(vectors.real) + 1j * abs(vectors.imag) == pytest.approx(expected)


@pytest.mark.parametrize("parents", [shapes.split(200), shapes.ternary(200), [0, 0, 0, 0, 1, 1, 1, 3, 3, 4]])
def test_htree_edges_are_level_or_upright_up_to_four_at_a_vertex(parents):
    vectors = edge_vectors(layout(shapes.from_parents(parents), "htree"))
    assert (vectors.real * vectors.imag == 0).all()
