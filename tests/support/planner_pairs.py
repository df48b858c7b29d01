"""Seeded trees and pairs of drawings of the kinds that people morph."""

import math
import random

import numpy as np

from treemorph.core.drawing import Drawing
from treemorph.core.layouts import layout
from treemorph.core.tree import Tree


def tree_of(parents):
    edges = [(parent, child) for child, parent in enumerate(parents) if parent >= 0]
    return Tree(ids=[f"v{index}" for index in range(len(parents))], edges=edges)


def phylogeny(count, rng):
    parents, leaves = [-1], [0]
    while len(parents) < count:
        parent = leaves.pop(rng.randrange(len(leaves)))
        leaves += [len(parents), len(parents) + 1]
        parents += [parent, parent]
    return tree_of(parents)


def folders(count, rng):
    parents, directories = [-1], [0]
    for vertex in range(1, count):
        parents.append(rng.choice(directories))
        if rng.random() < 0.1:
            directories.append(vertex)
    return tree_of(parents)


def recursive(count, rng):
    return tree_of([-1] + [rng.randrange(vertex) for vertex in range(1, count)])


def deep(count, rng):
    return tree_of([-1] + [rng.randrange(max(0, vertex - 5), vertex) for vertex in range(1, count)])


def binary(count, rng):
    return tree_of([(vertex - 1) // 2 for vertex in range(count)])


def maze(count, rng):
    """A random spanning tree of a square grid, as a drawing."""
    side = round(math.sqrt(count))
    index, parents = {(side // 2, side // 2): 0}, [-1]
    open_cells = list(index)
    while open_cells:
        at = rng.randrange(len(open_cells)) if rng.random() < 0.3 else -1
        x, y = open_cells[at]
        around = [(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)]
        free = [cell for cell in around if cell not in index and min(cell) >= 0 and max(cell) < side]
        if not free:
            open_cells.pop(at)
            continue
        open_cells.append(rng.choice(free))
        index[open_cells[-1]] = len(parents)
        parents.append(index[x, y])
    return Drawing.of(tree_of(parents), (np.array(list(index)) / max(side - 1, 1) - 0.5) * 10)


def network(count, rng):
    """The minimum spanning tree of scattered points, as a drawing."""
    side = math.ceil(math.sqrt(count))
    cells = np.array([divmod(cell, side) for cell in rng.sample(range(side * side), count)])
    points = ((cells + [[rng.uniform(0.1, 0.9) for _ in "xy"] for _ in cells]) / side - 0.5) * 10
    parents, nearest = np.zeros(count, dtype=int), np.full(count, np.inf)
    outside, latest = np.ones(count, dtype=bool), 0
    for _ in range(count - 1):
        outside[latest] = False
        distances = np.linalg.norm(points - points[latest], axis=1)
        closer = outside & (distances < nearest)
        parents[closer], nearest[closer] = latest, distances[closer]
        latest = np.where(outside, nearest, np.inf).argmin()
    return Drawing.of(tree_of([-1, *parents[1:].tolist()]), points)


def shuffled(tree, rng):
    """The same tree with every vertex's children in a random order."""
    edges = tree.edges.tolist()
    rng.shuffle(edges)
    return Tree(ids=tree.ids, edges=edges, root=tree.root)


def spiral(legs, turns, points_a_turn=8):
    """Paths that wind round their common root."""
    parents, positions = [-1], [(0.0, 0.0)]
    for leg in range(legs):
        for index in range(turns * points_a_turn):
            parents.append(len(parents) - 1 if index else 0)
            angle = 2 * math.pi * (index / points_a_turn + leg / legs)
            radius = 5 * (index + 2) / (turns * points_a_turn + 1)
            positions.append((radius * math.cos(angle), radius * math.sin(angle)))
    return Drawing.of(tree_of(parents), positions)


def star(leaves, rng):
    angles = np.array(rng.sample(range(leaves), leaves)) * 2 * math.pi / leaves
    tips = 5 * np.column_stack([np.cos(angles), np.sin(angles)])
    return Drawing.of(tree_of([-1] + [0] * leaves), np.vstack([[0, 0], tips]))


def mirrored(drawing):
    return Drawing.of(drawing, drawing.positions * [-1, 1])


def subtree(tree, top):
    at = tree.preorder.tolist().index(top)
    return tree.preorder[at : at + tree.sizes[top]]


def by_leaves(tree):
    """A layered drawing in which each subtree has a strip of its own, so that one can flip within it."""
    x = np.zeros(len(tree))
    leaves = [vertex for vertex in tree.preorder.tolist() if not tree.children[vertex]]
    x[leaves] = np.linspace(-5, 5, len(leaves))
    for vertex in reversed(tree.preorder.tolist()):
        if tree.children[vertex]:
            x[vertex] = (x[tree.children[vertex][0]] + x[tree.children[vertex][-1]]) / 2
    return Drawing.of(tree, np.column_stack([x, 3 - 6 * tree.depths / tree.depths.max()]))


def one_change(tree, rng, *, part=0.1, flip=False):
    """Two drawings that differ in one clade, which is flipped whole or has its children reversed."""
    forks = [vertex for vertex in range(len(tree)) if len(tree.children[vertex]) > 1]
    top = min(forks, key=lambda vertex: abs(tree.sizes[vertex] - part * len(tree)) + rng.random())
    turned = set(subtree(tree, top).tolist()) if flip else {top}
    edges = [
        (v, child) for v, row in enumerate(tree.children) for child in (row[::-1] if v in turned else row)
    ]
    source = by_leaves(tree)
    return source, Drawing.of(tree, by_leaves(Tree(ids=tree.ids, edges=edges)).positions)


def _between(make_tree, first, second, *, reorder=False):
    def make(count, rng):
        tree = make_tree(count, rng)
        source = tree if first == "own" else layout(tree, first)
        target = layout(shuffled(tree, rng) if reorder else tree, second)
        return source, Drawing.of(source, target.positions)

    return make


def _mirror_pair(count, rng):
    source = layout(phylogeny(count, rng), "layered")
    return source, mirrored(source)


EVERYDAY = {
    "binary-htree-layered": _between(binary, "htree", "layered"),
    "binary-htree-radial": _between(binary, "htree", "radial"),
    "deep-layered-unrooted": _between(deep, "layered", "unrooted"),
    "folders-balloon-layered": _between(folders, "balloon", "layered"),
    "folders-balloon-reordered": _between(folders, "balloon", "balloon", reorder=True),
    "folders-layered-radial": _between(folders, "layered", "radial"),
    "folders-radial-unrooted": _between(folders, "radial", "unrooted", reorder=True),
    "folders-reordered": _between(folders, "layered", "layered", reorder=True),
    "maze-layered": _between(maze, "own", "layered"),
    "network-layered": _between(network, "own", "layered"),
    "phylogeny-layered-radial": _between(phylogeny, "layered", "radial"),
    "phylogeny-cladogram-unrooted": _between(phylogeny, "cladogram", "unrooted"),
    "phylogeny-mirrored": _mirror_pair,
    "phylogeny-one-swap": lambda count, rng: one_change(phylogeny(count, rng), rng),
    "phylogeny-one-flip": lambda count, rng: one_change(phylogeny(count, rng), rng, part=0.2, flip=True),
    "phylogeny-radial-unrooted": _between(phylogeny, "radial", "unrooted", reorder=True),
    "phylogeny-reordered": _between(phylogeny, "layered", "layered", reorder=True),
    "recursive-layered-radial": _between(recursive, "layered", "radial"),
    "recursive-radial-unrooted": _between(recursive, "radial", "unrooted", reorder=True),
    "recursive-reordered": _between(recursive, "layered", "layered", reorder=True),
}


def everyday_pair(kind, count, seed=0):
    return EVERYDAY[kind](count, random.Random(f"{kind} {count} {seed}"))
