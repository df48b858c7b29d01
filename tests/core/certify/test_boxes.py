"""The hierarchy of boxes has odd nodes out on any level, and must lose no pair there."""

import itertools

import numpy as np
import pytest

from treemorph.core.certify import boxes


def found_pairs(tree):
    near = tree.near_pairs()
    return sorted(tuple(sorted(pair)) for part in near for pair in zip(part.first, part.second, strict=True))


@pytest.mark.parametrize("count", range(1, 70))
def test_each_overlapping_pair_is_found_once(count, monkeypatch):
    monkeypatch.setattr(boxes, "CROWDED", 10**9)
    numbers = np.random.default_rng(count)
    points, active = numbers.random((3, 2 * count)), numbers.random(count) < 0.7
    edges = np.arange(2 * count).reshape(-1, 2)
    low, high = points.T[edges].min(axis=1), points.T[edges].max(axis=1)
    expected = [
        (a, b)
        for a, b in itertools.combinations(range(count), 2)
        if (active[a] or active[b]) and (low[a] <= high[b]).all() and (low[b] <= high[a]).all()
    ]
    assert found_pairs(boxes.BoxTree(edges, points, points, active=active)) == expected


@pytest.mark.parametrize("count", range(1, 70))
def test_capsules_keep_every_pair_of_edges_through_one_point(count, monkeypatch):
    monkeypatch.setattr(boxes, "CROWDED", -1)
    arms = np.random.default_rng(count).normal(size=(3, count))
    points, edges = np.hstack([arms, -arms]), np.arange(2 * count).reshape(2, -1).T
    tree = boxes.BoxTree(edges, points, 2 * points)
    assert found_pairs(tree) == list(itertools.combinations(range(count), 2))
