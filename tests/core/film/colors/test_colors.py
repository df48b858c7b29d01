import numpy as np

from support.scenes import random_tree
from treemorph.core.film.colors import vertex_colors
from treemorph.core.grid.decompositions import heavy_paths


def test_each_coloring_means_what_it_says():
    tree = random_tree(200)

    def classes(coloring):
        return np.unique(vertex_colors(tree, coloring, "paths"), axis=0, return_inverse=True)[1].ravel()

    depth, subtree, paths = map(classes, ("depth", "subtree", "paths"))
    assert np.array_equal(depth[:, None] == depth, tree.depths[:, None] == tree.depths)
    assert 4 <= len(set(subtree)) <= 11
    assert all(subtree[parent] in (subtree[child], subtree[tree.root]) for parent, child in tree.edges)
    for head, *rest in heavy_paths(tree):
        assert len(set(paths[rest])) == 1 and (head == tree.root or paths[head] != paths[rest[0]])
    assert len(set(classes("plain"))) == 1
