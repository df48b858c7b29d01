import numpy as np
import pytest

from support.planner_pairs import everyday_pair, mirrored
from support.smooth_morphs import problem_of
from treemorph.core.certify import certify
from treemorph.core.smooth.nearness import Nearness, measuring_bough_tangle
from treemorph.core.smooth.tracks.turning import direction_of, half_turn
from treemorph.core.smooth.tracks.unfolding import straight_track
from treemorph.core.smooth.untangling import untangling
from treemorph.core.work import finish


@pytest.mark.parametrize("seed", range(3))
def test_the_crossings_of_a_half_turn_slide_off_the_tips(seed):
    source, target = everyday_pair("folders-balloon-reordered", 180, seed)
    problem = problem_of(source, target)
    draft = half_turn(problem, direction_of(problem))[:, ::2]
    assert certify(source.edges, draft.transpose(1, 2, 0)).crossing
    assert not finish(Nearness(problem, draft).surveying(0))

    nearness = Nearness(problem, draft)
    assert finish(nearness.surveying(np.inf)) and finish(untangling(nearness))
    assert certify(source.edges, nearness.draft.transpose(1, 2, 0)).crossing is None
    assert nearness.draft[:, [0, -1]].tolist() == draft[:, [0, -1]].tolist()


def test_boughs_are_tangled_only_where_large_subtrees_cross():
    source, _ = everyday_pair("phylogeny-mirrored", 120)
    problem = problem_of(source, mirrored(source))
    assert finish(measuring_bough_tangle(problem, half_turn(problem, 1))) == 0
    assert finish(measuring_bough_tangle(problem, straight_track(problem))) >= 8**2
