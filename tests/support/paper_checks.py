"""Checks on the paper's morphs. The bounds come from the definitions, not from the code under test."""

import math
from itertools import combinations

import numpy as np

from treemorph.core.certify import finding_crossing
from treemorph.core.grid.algorithms import LIFT_PLANS
from treemorph.core.grid.joining import joining
from treemorph.core.grid.morphing import preparing_halves
from treemorph.core.work import finish

ALGORITHMS = ("paths", "edges", "tradeoff")
STOREY = 1000


def diameter_of(drawing):
    pairs = combinations(drawing.positions.tolist(), 2)
    squared = max(((a - c) ** 2 + (b - d) ** 2 for (a, b), (c, d) in pairs), default=0)
    return math.isqrt(squared) + (math.isqrt(squared) ** 2 < squared)


def pathwidth_of(tree):
    widths = {}
    for vertex in sorted(range(len(tree)), key=lambda vertex: -tree.depths[vertex]):
        below = sorted((widths[child] for child in tree.children[vertex]), reverse=True)
        widths[vertex] = max((width + (rank > 0) for rank, width in enumerate(below)), default=1)
    return widths[tree.root]


def assert_within_bounds(algorithm, source, target, keyframes):
    """Integer keyframes from input to input, none idle, and within the bounds on steps, height and width."""
    n, r, d = len(source), pathwidth_of(source), max(diameter_of(source), diameter_of(target))
    depth, leaves = int(source.depths.max()), source.children.count(())
    g = max(1, math.ceil(math.log2(max(map(len, source.children)))))
    if algorithm == "paths":
        stretch = max(2 * (r + d), (r - 1) * d + 1)
        steps, height, margin = 2 + 30 * leaves, 2 * n - 2, 2 * n
    elif algorithm == "edges":
        stretch = 2 * r * d * (4 * d + 1)
        steps, height, margin = 2 + 2 * depth * (6 + g), n - 1, 2 * (r - 1) * d
    else:
        stretch = 2 * r * d * (4 * d + 1)
        steps = 2 + 2 * min(depth, math.isqrt(n - 1)) * (6 + g) + 30 * math.isqrt(n)
        height, margin = 2 * n - 2, 2 * max(n, (r - 1) * d)

    assert keyframes.dtype == np.int64 or {type(value) for value in keyframes.flat} == {int}
    assert np.array_equal(keyframes[0], source.in_space()) and np.array_equal(
        keyframes[-1], target.in_space()
    )
    assert (keyframes[1:] != keyframes[:-1]).any(axis=(1, 2)).all()
    assert len(keyframes) - 1 <= steps
    assert keyframes[:, :, 2].min() == 0 and keyframes[:, :, 2].max() <= height
    assert (keyframes[:, :, :2].max(axis=1) - keyframes[:, :, :2].min(axis=1)).max() <= stretch * d + margin


def paper_keyframes(algorithm, source, target):
    """The keyframes under the paper's stretch, held to the bounds but not yet certified."""
    halves = finish(preparing_halves(LIFT_PLANS[algorithm](source), source, target, "paper"))
    _, keyframes = finish(joining(*halves))
    assert_within_bounds(algorithm, source, target, keyframes)
    return keyframes


def first_that_crosses(morphs):
    """The name of a morph that crosses, or None, from a dict of name -> (tree, keyframes).

    They are certified as one forest, each on a storey of its own, which is many times quicker.
    """
    length = max(len(keyframes) for _, keyframes in morphs.values())
    names, edges, motions = [], [], []
    for storey, (name, (tree, keyframes)) in enumerate(morphs.items()):
        edges.append(tree.edges + len(names))
        names += [name] * len(tree)
        held = np.pad(keyframes, [(0, length - len(keyframes)), (0, 0), (0, 0)], mode="edge")
        motions.append(held + np.array([0, 0, storey * STOREY]))
    crossing = finish(finding_crossing(np.vstack(edges), np.hstack(motions)))
    return crossing and names[crossing.edges[0][0]]
