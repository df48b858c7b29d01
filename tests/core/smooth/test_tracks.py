import random

import numpy as np
import pytest

from support.planner_pairs import everyday_pair, folders, star
from support.smooth_morphs import problem_of
from treemorph.core.bends import subdividing
from treemorph.core.certify import certify
from treemorph.core.ends import prepare_ends
from treemorph.core.layouts import layout
from treemorph.core.smooth.pacing import jolt_of, pace_of
from treemorph.core.smooth.tracks.chords import with_bends, without_bends
from treemorph.core.smooth.tracks.curves import ANGLES, across, diagonal, in_plane, sampled, track_of
from treemorph.core.smooth.tracks.turning import Flip
from treemorph.core.smooth.tracks.unfolding import spoke_turn, straight_track
from treemorph.core.work import finish


@pytest.mark.parametrize("spin", [0.0, 0.8])
@pytest.mark.parametrize("seed", range(4))
def test_a_spoke_turn_reorders_a_star_without_a_crossing(seed, spin):
    rng = random.Random(seed)
    problem = problem_of(star(25, rng), star(25, rng))
    proof = certify(problem.tree.edges, spoke_turn(problem, spin).transpose(1, 2, 0))
    assert proof.crossing is None and proof.clearance > 0.15 * problem.clearance


def test_bends_turn_with_their_chords():
    drawing = layout(folders(30, random.Random(0)), "circular")
    fine = finish(subdividing(drawing, drawing))
    problem = problem_of(fine.source, fine.target, fine.joints)
    spun = in_plane(problem.source) * np.exp(2j * np.pi * across())
    track = with_bends(problem, track_of(without_bends(problem, drawing), spun[:, : len(drawing)]))
    assert len(fine.source) > len(drawing) and np.allclose(in_plane(track), spun)


@pytest.mark.parametrize("name", ["radial", "balloon", "htree"])
def test_a_flip_keeps_to_the_box(name):
    tree = folders(40, random.Random(name))
    problem = problem_of(*prepare_ends(layout(tree, name), layout(tree, "layered", mirror=True)))
    flip = Flip.between(problem, hovers=True)
    whole = flip.applied(problem, straight_track(flip.undone(problem)), ANGLES)
    assert whole[2].min() == 0 < whole[2].max() and diagonal(whole) <= 1.5 * problem.size


def test_a_track_that_circles_twice_is_paced_within_the_aim():
    problem = problem_of(*[star(5, random.Random(0))] * 2)
    track = track_of(problem, in_plane(problem.source) * np.exp(4j * ANGLES[:, None]))
    pace = pace_of(track, 96)
    assert jolt_of(sampled(track, pace.angles), pace) == pytest.approx(pace.jolt) and pace.jolt <= 0.3


def test_a_pace_that_rests_keeps_to_the_drawings_exactly():
    problem = problem_of(*everyday_pair("phylogeny-layered-radial", 20))
    track = straight_track(problem)
    pace = pace_of(track, 96, rest=1 / 8)
    draft = sampled(track, pace.angles)
    assert (draft[:, pace.times <= 1 / 8] == problem.source[:, None]).all()
    assert (draft[:, pace.times >= 7 / 8] == problem.target[:, None]).all()


def test_a_track_that_stands_still_for_a_while_has_a_pace():
    problem = problem_of(*everyday_pair("phylogeny-layered-radial", 20))
    track = straight_track(problem)
    track[:, 8:24] = track[:, 8:9]
    pace = pace_of(track, 96)
    assert np.isfinite(pace.jolt) and (np.diff(pace.angles) >= 0).all()
