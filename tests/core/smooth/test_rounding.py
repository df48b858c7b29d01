import random

import numpy as np
import pytest

import treemorph
from support.planner_pairs import everyday_pair, recursive, tree_of
from support.slow_check import slow_crossing
from support.smooth_morphs import phases
from treemorph.core.figures import measuring
from treemorph.core.morph import Morph, Step
from treemorph.core.planning import planning
from treemorph.core.smooth import jolt, rounding
from treemorph.core.tree import Tree
from treemorph.core.work import finish


@pytest.mark.parametrize("kind", ["phylogeny-reordered", "maze-layered", "folders-balloon-reordered"])
def test_a_compact_morph_is_eased_and_keeps_its_phases(kind):
    plain = finish(planning(*everyday_pair(kind, 25)))
    morph = finish(rounding(plain))
    assert jolt(plain) > 0.9 and jolt(morph) <= 0.3
    assert phases(morph) == phases(plain) and len(morph.steps) <= 48
    assert treemorph.check(morph).crossing is None and finish(measuring(morph)).clearance >= 0.4
    assert morph.keyframes[[0, -1]].tolist() == plain.keyframes[[0, -1]].tolist()


def test_a_corner_round_an_obstacle_is_rounded_less():
    """A rod, which hangs from above, goes round a post. It would hit the post if it cut the corner widely."""

    def corner_cut(post):
        fixed = [[*post, 2], [*post, 0], [-9, -9, 0], [-9, -9, 30]]
        keyframes = [[*fixed, [*rod, 30], [*rod, 1]] for rod in ([9, 1], [9, 9], [1, 9])]
        plain = Morph(
            graph=tree_of([-1, 0, 1, 2, 3, 4]),
            keyframes=np.array(keyframes, float),
            steps=(Step("Up"), Step("Left")),
        )
        morph = finish(rounding(finish(plain.certifying()), frames=24))
        assert morph.algorithm == "smooth"
        assert slow_crossing(morph.edges.tolist(), morph.keyframes.tolist()) is None
        return np.linalg.norm(morph.keyframes[:, -1, :2] - 9, axis=1).min()

    assert corner_cut([0, 0]) > 2.8
    assert 0 < corner_cut([6.8, 6.8]) < 2.5


def test_too_many_steps_are_left_as_they_are_with_a_note():
    pair = everyday_pair("phylogeny-reordered", 9)
    plain, morph = (finish(planning(*pair, algorithm="paths", smooth=smooth)) for smooth in (False, True))
    assert morph.keyframes.tolist() == plain.keyframes.tolist()
    assert "too many" in morph.notes[-1]


@pytest.mark.parametrize("name", ["layered", "radial", "rectangular"])
def test_a_series_of_changes_is_smooth_in_every_leg(name):
    first = recursive(14, random.Random(3))
    leaves = np.flatnonzero(first.sizes == 1).tolist()
    moved = [(leaves[0] if child == leaves[-1] else parent, child) for parent, child in first.edges.tolist()]
    second = Tree(ids=first.ids, edges=moved)
    third = Tree(ids=(*first.ids, "new"), edges=[*moved, (first.root, len(first))])
    morph = treemorph.series([first, second, third], layout=name, smooth=True)
    assert treemorph.check(morph).crossing is None and jolt(morph) <= 0.3
    assert all(len(leg.steps) <= 48 and len(phases(leg)) <= 3 for leg in morph.legs)
    assert morph.legs[0].algorithm == "smooth" and morph.legs[0].present is not None
