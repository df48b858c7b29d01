import random
import statistics
from dataclasses import replace

import numpy as np
import pytest

from support import OUTSIDE_DATA, needs_outside_data
from support.grid_drawings import random_pair
from support.planner_pairs import EVERYDAY, everyday_pair, folders, phylogeny, shuffled, subtree, tree_of
from support.slow_check import slow_crossing
from support.smooth_morphs import aloft, phases, smoothed, within_aims
from treemorph.core.drawing import Drawing
from treemorph.core.ends import prepare_ends
from treemorph.core.figures import measuring
from treemorph.core.formats import read
from treemorph.core.layouts import layout
from treemorph.core.planning import planning
from treemorph.core.smooth import jolt
from treemorph.core.tree import Tree
from treemorph.core.work import finish

IN_ROWS = ("folders-reordered", "phylogeny-mirrored", "phylogeny-reordered", "recursive-reordered")


def assert_table(pairs):
    figures = {name: within_aims(smoothed(*pair), name) for name, pair in pairs.items()}
    assert statistics.median(figures.values()) <= 1.4
    assert all(figures[name] <= 1.05 for name in IN_ROWS)


@pytest.mark.parametrize("count", [14, 80])
def test_generated_pairs_meet_the_aims(count):
    assert_table({kind: everyday_pair(kind, count) for kind in EVERYDAY})


@needs_outside_data
def test_collected_pairs_meet_the_aims():
    sources = (OUTSIDE_DATA / "pairs" / "everyday-200").glob("*.source.json")
    assert_table(
        {
            path.name.split(".")[0]: prepare_ends(read(path), read(str(path).replace(".source.", ".target.")))
            for path in sources
        }
    )


@pytest.mark.parametrize(
    ("first", "second"),
    [("circular", "circular"), ("rectangular", "circular"), ("circular", "unrooted"), ("orgchart", "radial")],
)
def test_reordered_drawings_with_bends_and_joints_meet_the_aims(first, second):
    rng = random.Random(first)
    tree = folders(35, rng)
    morph = smoothed(*prepare_ends(layout(tree, first), layout(shuffled(tree, rng), second)))
    within_aims(morph)
    assert morph.joints is not None


@pytest.mark.parametrize("make", [phylogeny, folders])
def test_a_rectangular_phylogram_bends_into_a_circular_one_on_the_floor(make):
    tree = make(45, random.Random(1))
    morph = smoothed(*prepare_ends(layout(tree, "rectangular"), layout(tree, "circular")))
    within_aims(morph)
    assert not aloft(morph) and phases(morph) == ["Unfold"]


@pytest.mark.parametrize("name", ["layered", "cladogram", "radial", "balloon", "rectangular", "circular"])
@pytest.mark.parametrize("flips", [False, True])
def test_when_one_clade_turns_the_rest_stays_on_the_floor(name, flips):
    tree = phylogeny(61, random.Random(2))
    top = int(np.abs(tree.sizes - 9).argmin())
    turned = set(subtree(tree, top).tolist()) if flips else {top}
    edges = [(v, child) for v, row in enumerate(tree.children) for child in row[:: -1 if v in turned else 1]]
    morph = smoothed(*prepare_ends(layout(tree, name), layout(Tree(ids=tree.ids, edges=edges), name)))
    within_aims(morph)
    assert set() < aloft(morph) & set(range(len(tree))) <= set(subtree(tree, top).tolist())


@pytest.mark.parametrize("seed", range(3))
def test_a_phylogram_to_scale_is_ladderized_by_a_rigid_turn(seed):
    rng = random.Random(seed)
    tree = folders(40, rng)
    tree = replace(tree, lengths=[rng.random() for _ in tree.edges])
    morph = smoothed(*prepare_ends(layout(tree, "rectangular"), layout(tree, "rectangular", ladderize=True)))
    assert within_aims(morph) <= 1.05 and phases(morph) == ["Turn"]


def test_a_shuffled_fan_keeps_its_clearance():
    fan = tree_of([-1] + [0] * 300)
    source = layout(fan, "layered")
    morph = smoothed(source, Drawing.of(source, layout(shuffled(fan, random.Random(0)), "layered").positions))
    assert within_aims(morph) <= 1.05 and finish(measuring(morph)).clearance > 0.9


def test_a_mirror_is_edge_on_for_a_quarter_of_a_second_in_four():
    morph = smoothed(*everyday_pair("phylogeny-mirrored", 40))
    signed_widths = morph.keyframes[:, :, 0] @ morph.keyframes[0, :, 0]
    angles = np.degrees(np.arccos((signed_widths / signed_widths[0]).clip(-1, 1)))
    assert 4 * np.ptp(np.interp([75, 105], angles, morph.times)) <= 0.25


@pytest.mark.parametrize("frames", [5, 8, 13, 23, 47, 71, 500])
def test_steps_last_whole_frames_and_are_no_more_than_those(frames):
    morph = smoothed(*everyday_pair("recursive-radial-unrooted", 20), frames)
    assert jolt(morph) <= max(0.3, 7 / frames)


def test_a_film_too_short_to_smooth_gets_the_plain_morph_and_a_note():
    pair = everyday_pair("phylogeny-reordered", 20)
    morph, plain = finish(planning(*pair, smooth=True, frames=2)), finish(planning(*pair))
    assert morph.keyframes.tolist() == plain.keyframes.tolist()
    assert "the film is too short" in morph.notes[-1]


def test_an_end_that_crosses_itself_is_smoothed_too():
    source, target = everyday_pair("phylogeny-layered-radial", 12)
    knot = Drawing.of(source, np.random.default_rng(0).uniform(-5, 5, (len(source), 2)))
    morph = smoothed(knot, target, allow_crossings=True)
    assert morph.certificate.crossed_ends == (True, False) and jolt(morph) <= 0.3


@pytest.mark.parametrize("seed", range(12))
def test_the_slow_exact_check_agrees_on_drawings_full_of_ties(seed):
    morph = smoothed(*random_pair(random.Random(seed), 3 + seed % 4, 4), frames=10)
    assert slow_crossing(morph.edges.tolist(), morph.keyframes.tolist()) is None


def test_the_same_input_gives_the_same_morph_and_progress_never_falls():
    pair, fractions = everyday_pair("folders-balloon-reordered", 60), []
    morph = finish(planning(*pair, smooth=True), lambda progress: fractions.append(progress.fraction))
    assert morph.keyframes.tolist() == smoothed(*pair).keyframes.tolist()
    assert fractions == sorted(fractions) and 0 <= fractions[0] < fractions[-1] <= 1
