import json
import random

import networkx as nx
import numpy as np
import pytest

import treemorph
from support import command
from support.planner_pairs import everyday_pair, folders, recursive, tree_of
from treemorph.core.morph import Morph, Step
from treemorph.core.smooth import distortion, jolt
from treemorph.core.smooth.neighbors import Neighbors


def near_pairs(tree):
    lengths = nx.all_pairs_shortest_path_length(nx.Graph(tree.edges.tolist()), cutoff=3)
    return sorted((first, second) for first, row in lengths for second in row if first < second)


def by_definition(morph, tree):
    """Jolt and distortion, worked out as the manual words them."""
    times = np.cumsum([0, *(step.share for step in morph.steps)])
    samples = np.apply_along_axis(
        lambda values: np.interp(np.linspace(0, times[-1], 97), times, values), 0, morph.keyframes
    )
    velocities = np.diff([samples[0], *samples, samples[-1]], axis=0).reshape(98, -1)
    speeds, changes = (np.linalg.norm(rows, axis=1) for rows in (velocities, np.diff(velocities, axis=0)))
    factors = []
    for first, second in near_pairs(tree):
        lengths = np.linalg.norm(samples[:, first] - samples[:, second], axis=1)
        low, high = sorted(lengths[[0, -1]])
        factors.append(max(low / lengths.min(), lengths.max() / high))
    return changes.max() / speeds.max(), np.percentile(factors, 90)


@pytest.mark.parametrize("make", [folders, recursive])
def test_the_neighbors_are_the_pairs_at_most_three_edges_apart(make):
    tree = make(60, random.Random(0))
    neighbors = Neighbors(tree.edges, len(tree))
    assert sorted(map(tuple, np.sort(neighbors.sample(10**6).T).tolist())) == near_pairs(tree)
    assert set(map(tuple, np.sort(neighbors.sample(50).T).tolist())) < set(near_pairs(tree))


@pytest.mark.parametrize("smooth", [False, True])
def test_the_figures_are_as_defined(smooth):
    source, target = everyday_pair("folders-balloon-reordered", 30)
    morph = treemorph.morph(source, target, smooth=smooth)
    assert (jolt(morph), distortion(morph)) == pytest.approx(by_definition(morph, source))


def test_a_start_from_rest_at_full_speed_has_a_jolt_of_one():
    keyframes = np.array([[[0, 0, 0], [length, 0, 0]] for length in (1.0, 4.0, 2.0)])
    there = Morph(graph=tree_of([-1, 0]), keyframes=keyframes[:2], steps=(Step("Out"),))
    and_back = Morph(graph=tree_of([-1, 0]), keyframes=keyframes, steps=(Step("Out"), Step("Back")))
    assert (jolt(there), distortion(there)) == pytest.approx((1, 1))
    assert (jolt(and_back), distortion(and_back)) == pytest.approx((5 / 3, 2))


@pytest.mark.parametrize("first", ["layered", "rectangular"])
def test_morph_and_check_report_the_figures_of_the_trees_own_vertices(tmp_path, first):
    source, path = tmp_path / "tree.nwk", tmp_path / "morph.json"
    source.write_text("((a:1,b:2,c:1):1,(d:3,(e:1,f:1):1):2,g:2);")
    made = command.treemorph("morph", source, "--from", first, "--to", "balloon", "--smooth", "-o", path)
    found = json.loads(command.treemorph("check", path, "--json").out)
    expected = by_definition(treemorph.read_morph(path), treemorph.read(source))
    assert (found["jolt"], found["distortion"]) == pytest.approx(expected)
    assert f"jolt           {expected[0]:.3g}" in made.out and "distortion" in made.out
