import random

import numpy as np
import pytest

from support.planner_pairs import everyday_pair, folders, phylogeny, tree_of
from support.smooth_morphs import aloft, phases, problem_of, smoothed, within_aims
from treemorph.core.certify import certify
from treemorph.core.drawing import Drawing
from treemorph.core.ends import prepare_ends
from treemorph.core.layouts import layout
from treemorph.core.smooth.layers import overlaps as overlaps_module
from treemorph.core.smooth.layers.heights import raising_overlaps
from treemorph.core.smooth.layers.overlaps import WIDTH, finding_overlaps
from treemorph.core.smooth.layers.wedges import raising_wedges, suits_wedges
from treemorph.core.smooth.pacing import pace_of
from treemorph.core.smooth.tracks.curves import sampled
from treemorph.core.smooth.tracks.unfolding import opening_track, straight_track
from treemorph.core.work import finish


def crossed_draft(kind, seed):
    problem = problem_of(*everyday_pair(kind, 120, seed))
    track = opening_track(problem, by_arcs=True)
    pace = pace_of(track, 96, rest=1 / 12)
    draft = sampled(track, pace.angles)
    assert certify(problem.tree.edges, draft.transpose(1, 2, 0)).crossing
    return problem, draft, pace


def assert_parted(problem, draft, heights):
    assert not heights[[0, -1]].any() and heights.min() >= 0
    draft[2] = heights
    proof = certify(problem.tree.edges, draft.transpose(1, 2, 0))
    assert proof.crossing is None
    return proof.clearance / problem.clearance


KINDS = ["folders-balloon-layered", "folders-radial-unrooted", "recursive-radial-unrooted"]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", KINDS)
def test_layers_by_overlaps_part_a_crossed_draft_by_heights_alone(kind, seed):
    problem, draft, pace = crossed_draft(kind, seed)
    overlaps = finish(finding_overlaps(problem, draft))
    gaps = np.full(len(overlaps.steps), WIDTH * problem.clearance)
    heights, doubtful = finish(raising_overlaps(problem.tree, overlaps, gaps, pace.times, 1e-3))
    assert assert_parted(problem, draft, heights) >= 0.4 or doubtful.any()
    assert not heights.any(axis=0).all()


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", KINDS)
def test_layers_by_wedges_do_so_without_a_search(kind, seed):
    problem, draft, pace = crossed_draft(kind, seed)
    heights, _ = finish(raising_wedges(problem.tree, draft, pace.times, WIDTH * problem.clearance, 1e-3))
    assert problem.budget.spent == 0
    assert assert_parted(problem, draft, heights) >= 0.4


def test_each_overlap_is_told_by_the_children_of_its_common_fork():
    problem, draft, _ = crossed_draft("recursive-radial-unrooted", 0)
    overlaps, parents = finish(finding_overlaps(problem, draft)), problem.tree.parents.tolist()

    def path_to(vertex):
        path = [vertex]
        while parents[path[-1]] >= 0:
            path.append(parents[path[-1]])
        return path[::-1]

    for heads, tops in zip(overlaps.heads.T.tolist(), overlaps.tops.T.tolist(), strict=True):
        first, second = map(path_to, heads)
        shared = len(set(first) & set(second))
        assert tops == [first[min(shared, len(first) - 1)], second[shared]]


def test_of_two_twigs_that_pass_each_other_only_one_rises_and_only_just():
    tree = tree_of([-1, 0, 0, 1, 2])
    source = Drawing.of(tree, [(0, 0), (-1, 2), (1, 2), (3, 5), (3, 3)])
    problem = problem_of(source, Drawing.of(tree, [(0, 0), (-1, 2), (1, 2), (-3, 3), (-3, 5)]))
    draft, times = straight_track(problem), np.linspace(0, 1, 33)
    overlaps = finish(finding_overlaps(problem, draft))
    heights, _ = finish(raising_overlaps(tree, overlaps, np.ones(len(overlaps.steps)), times, 1e-3))
    assert set(np.flatnonzero(heights.any(axis=0))) in ({1, 3}, {2, 4})
    assert heights.max() == pytest.approx(1)


def test_wedges_are_not_tried_where_comparing_them_is_quadratic():
    comb = tree_of([-1, *(2 * (vertex // 2) for vertex in range(400))])
    assert not suits_wedges(comb) and not suits_wedges(tree_of([-1] + [0] * 400))
    assert suits_wedges(folders(400, random.Random(0)))


def test_a_morph_too_crowded_to_search_is_laid_in_wedges(monkeypatch):
    monkeypatch.setattr(overlaps_module, "MOST_IN_A_STEP", 0)
    morph = smoothed(*everyday_pair("folders-balloon-layered", 200, 1))
    assert within_aims(morph) < 1.6 and phases(morph) == ["Unfold"]
    assert len(aloft(morph)) == len(morph.graph) - 1


@pytest.mark.parametrize(
    ("make", "first", "second"),
    [
        (folders, "rectangular", "unrooted"),
        (folders, "balloon", "rectangular"),
        (folders, "orgchart", "circular"),
        (phylogeny, "htree", "orgchart"),
    ],
)
def test_bars_open_into_fans_within_the_aims(make, first, second):
    tree = make(150, random.Random(first))
    assert within_aims(smoothed(*prepare_ends(layout(tree, first), layout(tree, second)))) < 1.8
