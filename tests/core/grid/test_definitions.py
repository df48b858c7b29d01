"""Section 2: pathwidth, the decompositions, the canonical drawing, the diameter and the resolution lemmas."""

import math
import random
from itertools import pairwise

import numpy as np
import pytest

from support.grid_drawings import drawing_of, random_drawing, tiny_pair
from support.paper_checks import ALGORITHMS, diameter_of, pathwidth_of
from treemorph.core.certify import certify, is_planar
from treemorph.core.grid import grid_morph
from treemorph.core.grid.canonical import CanonicalDrawing
from treemorph.core.grid.decompositions import heavy_paths, long_paths, path_numbers, rooted_pathwidths
from treemorph.core.grid.diameter import diameter
from treemorph.core.work import finish


def tree_of(parents):
    return drawing_of(parents, np.zeros((len(parents) + 1, 2)))


def random_trees():
    rng = random.Random(2)
    for _ in range(40):
        span = rng.choice([2, 5, 100])
        tree = tree_of(
            [rng.randint(max(0, child - span), child - 1) for child in range(1, rng.randint(2, 80))]
        )
        yield tree.rooted_at(rng.randrange(len(tree)))


def test_rooted_pathwidth():
    assert rooted_pathwidths(tree_of([])) == [1]
    assert rooted_pathwidths(tree_of([0, 0, 0])) == [2, 1, 1, 1]
    assert rooted_pathwidths(tree_of([child // 2 for child in range(30)]))[0] == 5
    for tree in random_trees():
        assert rooted_pathwidths(tree)[tree.root] == pathwidth_of(tree) <= math.log2(len(tree) + 1)


@pytest.mark.parametrize("decompose", [heavy_paths, long_paths])
def test_paths_share_out_the_edges_and_come_in_lifting_order(decompose):
    for tree in random_trees():
        paths = decompose(tree)
        assert sorted(edge for path in paths for edge in pairwise(path)) == sorted(
            map(tuple, tree.edges.tolist())
        )
        assert not any(tree.children[path[-1]] for path in paths)
        numbers = path_numbers(tree, paths)
        assert all(numbers[path[1]] == number <= numbers[path[0]] for number, path in enumerate(paths))


def test_a_heavy_path_follows_the_greatest_pathwidth():
    for tree in random_trees():
        widths = rooted_pathwidths(tree)
        for path in heavy_paths(tree):
            assert all(widths[b] == max(widths[c] for c in tree.children[a]) for a, b in pairwise(path[1:]))


def test_no_long_path_is_outdone_by_one_that_hangs_from_it():
    for tree in random_trees():
        paths = long_paths(tree)
        left = {vertex: len(path) - place for path in paths for place, vertex in enumerate(path) if place}
        assert all(len(path) <= left.get(path[0], len(paths[-1])) for path in paths)
        assert len(paths[-1]) - 1 == tree.depths.max()


def test_the_canonical_drawing_of_a_small_tree():
    # Vertex 1 is heavy, so it stands above the root's light child, 2.
    canonical = CanonicalDrawing(tree_of([0, 0, 1, 1]))
    assert list(zip(canonical.x, canonical.z, strict=True)) == [(0, 0), (0, 2), (1, 1), (0, 4), (1, 3)]


def test_the_canonical_drawing_is_planar_in_a_box_of_rpw_by_n():
    for tree in random_trees():
        canonical = CanonicalDrawing(tree)
        assert is_planar(tree.edges, np.column_stack([canonical.x, canonical.z]))
        assert sorted(canonical.z) == list(range(len(tree)))
        assert canonical.x.min() == 0 and canonical.x.max() == pathwidth_of(tree) - 1


def test_the_diameter_is_exact():
    rng = random.Random(3)
    for _ in range(400):
        side, scale, count = rng.choice([1, 2, 4, 50]), rng.choice([1, 1, 10**30]), rng.randint(1, 15)
        points = [(rng.randint(0, side) * scale, rng.randint(0, side) * scale) for _ in range(count)]
        drawing = drawing_of([0] * (count - 1), points)
        assert diameter(drawing.positions) == diameter_of(drawing)


def test_resolution_of_a_planar_grid_drawing():
    for seed in range(30):
        drawing = random_drawing(random.Random(seed), 20, 7)
        assert certify(drawing.edges, [drawing.in_space()]).clearance >= 1 / diameter_of(drawing)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_resolution_of_every_keyframe(algorithm):
    """A vertex keeps 1/d from an edge, and an edge keeps 1/(2√3 d²) from another."""
    for seed in (5, 6, 9):
        morph = finish(grid_morph(*tiny_pair(random.Random(seed)), algorithm))
        for keyframe in morph.keyframes:
            d = math.ceil(np.linalg.norm(keyframe[:, None] - keyframe, axis=2).max())
            assert certify(morph.edges, [keyframe]).clearance >= 1 / (2 * math.sqrt(3) * d**2)
            for a, b in morph.edges:
                others, along = np.delete(keyframe, [a, b], axis=0) - keyframe[a], keyframe[b] - keyframe[a]
                nearest = np.clip(others @ along / (along @ along), 0, 1)[:, None] * along
                assert (np.linalg.norm(others - nearest, axis=1) >= 1 / d).all()
