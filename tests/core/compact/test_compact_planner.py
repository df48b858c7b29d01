import random
import statistics

import numpy as np
import pytest

from support import OUTSIDE_DATA, needs_outside_data, planner_pairs
from support.grid_drawings import random_pair
from support.planner_pairs import EVERYDAY, everyday_pair, mirrored, one_change, phylogeny, spiral, tree_of
from treemorph.core.certify import certify, is_planar
from treemorph.core.compact import planner
from treemorph.core.drawing import Drawing
from treemorph.core.ends import prepare_ends
from treemorph.core.errors import InputError
from treemorph.core.figures import measuring
from treemorph.core.formats import read
from treemorph.core.layouts import layout
from treemorph.core.planning import planning
from treemorph.core.tree import Tree
from treemorph.core.work import finish


def planned(source, target, **options):
    """A compact morph, after checking all that every one of them promises."""
    morph = finish(planning(source, target, **options))
    assert morph.algorithm == "compact"
    assert certify(morph.edges, morph.keyframes, **options) == morph.certificate
    assert morph.certificate.crossing is None
    assert morph.keyframes[0].tolist() == source.in_space().tolist()
    assert morph.keyframes[-1].tolist() == target.in_space().tolist()
    assert morph.keyframes[:, :, 2].min() >= 0
    return morph


def figures_of(source, target):
    return finish(measuring(planned(source, target)))


def assert_everyday_figures(pairs):
    figures = {name: figures_of(*pair) for name, pair in pairs.items()}
    for name, its in figures.items():
        assert its.steps <= 6 and its.box <= 1.5 and its.clearance >= 0.25 and (its.travel or 0) <= 5, name
    assert statistics.median(its.steps for its in figures.values()) <= 4
    assert statistics.median(its.clearance for its in figures.values()) >= 0.5
    assert statistics.median(its.travel or 1 for its in figures.values()) <= 2.5


def outside_pairs(folder):
    sources = sorted((OUTSIDE_DATA / "pairs" / folder).glob("*.source.json"))
    assert sources
    return {
        path.name: prepare_ends(read(path), read(str(path).replace(".source.", ".target.")))
        for path in sources
    }


@pytest.mark.parametrize("count", [12, 40, 150])
def test_generated_pairs_meet_the_figures(count):
    assert_everyday_figures({kind: everyday_pair(kind, count) for kind in EVERYDAY})


@needs_outside_data
@pytest.mark.parametrize("count", [30, 200, 1000])
def test_collected_pairs_meet_the_figures(count):
    assert_everyday_figures(outside_pairs(f"everyday-{count}"))


@needs_outside_data
def test_collected_hard_pairs_stay_short_and_in_frame():
    for name, pair in outside_pairs("hard").items():
        figures = figures_of(*pair)
        assert figures.steps <= 20 and figures.box <= 2, name


@pytest.mark.parametrize("legs", [1, 2, 3, 4])
def test_a_spiral_unwinds_into_its_mirror_image(legs):
    figures = figures_of(spiral(legs, 2), mirrored(spiral(legs, 2)))
    assert figures.steps <= 20 and figures.box <= 2


@pytest.mark.parametrize(("count", "side"), [(3, 2), (7, 3), (14, 4), (40, 7)])
def test_cramped_grid_drawings_stay_short_and_in_frame(count, side):
    for seed in range(12):
        figures = figures_of(*random_pair(random.Random(seed), count, side))
        assert figures.steps <= 20 and figures.box <= 2, seed


@pytest.mark.parametrize("flip", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_the_rest_of_the_tree_lies_still_when_one_clade_changes(flip, seed):
    rng = random.Random(seed)
    source, target = one_change(phylogeny(301, rng), rng, part=0.15, flip=flip)
    morph = planned(source, target)
    unchanged = np.abs(source.positions - target.positions).max(axis=1) < 1e-12
    rests = np.abs(morph.keyframes - morph.keyframes[0]).max(axis=(0, 2)) < 1e-12
    assert rests.sum() > 0.8 * len(source)
    # Only a vertex in the middle of the flipped clade may keep its place and still be lifted.
    assert (unchanged & ~rests).sum() <= 3
    assert finish(measuring(morph)).travel <= 5


def test_a_flip_in_the_middle_of_a_chain_leaves_both_halves_on_the_floor():
    chain = tree_of([-1, *range(39)])
    positions = np.column_stack([np.arange(40.0), np.zeros(40)])
    hooked, hooked_back = positions.copy(), positions.copy()
    hooked[19:22], hooked_back[19:22] = [(21, 2), (20, 1), (19, -2)], [(21, -2), (20, -1), (19, 2)]
    hooked[20], hooked_back[20] = (20, 0), (20, 0.1)
    morph = planned(Drawing.of(chain, hooked), Drawing.of(chain, hooked_back))
    assert not morph.keyframes[:, np.r_[:15, 25:40], 2].any()


def test_a_wide_fan_of_subtrees_is_reordered():
    rng, parents = random.Random(0), [-1]
    for _ in range(60):
        top = len(parents)
        parents += [0, *(rng.randint(top, top + index) for index in range(rng.randint(1, 7)))]
    tree = tree_of(parents)
    target = layout(planner_pairs.shuffled(tree, rng), "balloon")
    figures = figures_of(layout(tree, "radial"), Drawing.of(tree, target.positions))
    assert figures.steps <= 6 and figures.box <= 1.5 and figures.clearance >= 0.25


def test_plain_interpolation_is_the_whole_morph_where_it_keeps_its_distance():
    source = layout(phylogeny(101, random.Random(1)), "layered")
    morph = planned(source, Drawing.of(source, source.positions * [1.5, 0.8] + [1, 2]))
    assert [step.name for step in morph.steps] == ["Glide"]


def test_a_half_turn_keeps_the_tree_whole():
    source = layout(phylogeny(101, random.Random(1)), "radial")
    morph = planned(source, Drawing.of(source, -source.positions))
    spreads = morph.keyframes.std(axis=1).sum(axis=1)
    assert spreads.min() > 0.75 * spreads[0]


def test_one_tight_spot_does_not_excuse_the_rest():
    source, target = everyday_pair("phylogeny-mirrored", 101)
    leaf = next(vertex for vertex in range(len(source)) if not source.children[vertex])
    roomy = certify(source.edges, source.positions[None]).clearance
    positions = source.positions.copy()
    parent = positions[source.parents[leaf]]
    positions[leaf] = parent + 1e-6 * (positions[leaf] - parent)
    morph = planned(Drawing.of(source, positions), target)
    assert morph.certificate.clearance < 1e-5
    others = morph.edges[morph.edges[:, 1] != leaf]
    assert certify(others, morph.keyframes).clearance > 0.25 * roomy


def test_each_step_takes_its_share_of_the_distance():
    morph = planned(*everyday_pair("maze-layered", 60))
    lengths = np.linalg.norm(np.diff(morph.keyframes, axis=0), axis=2).sum(axis=1)
    assert np.diff(morph.times) == pytest.approx(lengths / lengths.sum())


def test_the_same_input_gives_the_same_morph():
    pair = everyday_pair("folders-balloon-reordered", 120)
    assert planned(*pair).keyframes.tobytes() == planned(*pair).keyframes.tobytes()


def test_progress_rises_and_the_work_can_be_dropped():
    pair = everyday_pair("network-layered", 150)
    fractions = []
    finish(planning(*pair), lambda progress: fractions.append(progress.fraction))
    assert len(fractions) > 10 and fractions == sorted(fractions) and 0 <= fractions[0] < fractions[-1] <= 1

    def cancel(progress):
        if progress.fraction > 0.3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        finish(planning(*pair), cancel)


@pytest.mark.parametrize(
    ("parents", "first", "second", "steps"),
    [
        ([-1], [(0, 0)], [(0, 0)], ["Hold"]),
        ([-1], [(0, 0)], [(3, 4)], ["Glide"]),
        ([-1, 0], [(0, 0), (1, 0)], [(0, 0), (1, 0)], ["Hold"]),
        ([-1, 0], [(0, 0), (1, 0)], [(0, 1), (2, 1)], ["Glide"]),
    ],
)
def test_the_smallest_trees(parents, first, second, steps):
    tree = tree_of(parents)
    assert [step.name for step in planned(Drawing.of(tree, first), Drawing.of(tree, second)).steps] == steps


def test_an_edge_whose_ends_change_places():
    tree = tree_of([-1, 0])
    figures = figures_of(Drawing.of(tree, [(0, 0), (1, 0)]), Drawing.of(tree, [(1, 0), (0, 0)]))
    assert figures.clearance >= 0.25 and figures.box <= 1.5


@pytest.mark.parametrize("scale", [1e-200, 1e-9, 1e12, 1e200, 10**25 + 1])
def test_the_size_of_the_coordinates_does_not_matter(scale):
    source, target = random_pair(random.Random(5), 14, 5)
    scaled = [
        Drawing.of(end, [[int(x) * scale for x in point] for point in end.positions])
        for end in (source, target)
    ]
    assert figures_of(*scaled).clearance >= 0.25


def test_the_last_resort_is_the_thinned_trade_off(monkeypatch):
    source, target = random_pair(random.Random(3), 16, 6)
    monkeypatch.setattr(planner, "lifting", lambda ends, attempt: (progress for progress in ()))
    morph = finish(planning(source, target))
    whole = finish(planning(source, target, algorithm="tradeoff"))
    assert "found no short morph" in morph.notes[-1]
    assert len(morph.steps) < len(whole.steps)
    assert certify(morph.edges, morph.keyframes).crossing is None
    assert morph.keyframes[[0, -1], :, :2].tolist() == [source.positions.tolist(), target.positions.tolist()]


def test_integers_beyond_the_range_of_floats_take_the_last_resort():
    pair = random_pair(random.Random(3), 3, 3)
    source, target = (Drawing.of(end, end.positions.astype(object) * 10**310) for end in pair)
    morph = finish(planning(source, target))
    assert "found no short morph" in morph.notes[-1]
    assert certify(morph.edges, morph.keyframes).crossing is None


def scattered(count, side, rng, *, on_a_line=False):
    tree = planner_pairs.recursive(count, rng)
    return Drawing.of(
        tree, [(rng.randrange(side), 0 if on_a_line else rng.randrange(side)) for _ in range(count)]
    )


@pytest.mark.parametrize(
    ("count", "side", "on_a_line"), [(2, 1, False), (6, 1, False), (9, 3, True), (25, 8, False)]
)
def test_a_crossed_end_gains_no_crossing(count, side, on_a_line):
    for seed in range(3):
        crossed = scattered(count, side, random.Random(seed), on_a_line=on_a_line)
        assert not is_planar(crossed.edges, crossed.positions)
        clear = layout(crossed, "radial")
        for source, target in ((crossed, clear), (clear, crossed), (crossed, crossed)):
            morph = planned(source, target, allow_crossings=True)
            assert morph.allow_crossings
            assert morph.certificate.crossed_ends == (source is crossed, target is crossed)
            assert certify(morph.edges, morph.keyframes).crossing is not None


def test_a_crossed_end_is_refused_with_its_edges_and_the_ways_on():
    tree = tree_of([-1, 0, 1, 2])
    crossed = Drawing.of(tree, [(0, 0), (2, 2), (2, 0), (0, 2)])
    with pytest.raises(
        InputError, match=r"target.*'v0' - 'v1' touches edge 'v2' - 'v3'.*--to.*--allow-crossings"
    ) as error:
        finish(planning(layout(tree, "layered"), crossed))
    assert error.value.edges == ((0, 1), (2, 3))
    with pytest.raises(InputError, match="with the compact algorithm"):
        finish(planning(crossed, crossed, algorithm="paths", allow_crossings=True))


def test_a_refusal_adds_labels_to_ids_that_people_would_not_know():
    tree = Tree(ids="1234", edges=[(0, 1), (1, 2), (2, 3)], labels=("Head\nof Sales", "", "3", "Clerk"))
    crossed = Drawing.of(tree, [(0, 0), (2, 2), (2, 0), (0, 2)])
    with pytest.raises(InputError) as error:
        finish(planning(crossed, layout(tree, "layered")))
    assert "edge '1' ('Head of Sales') - '2' touches edge '3' - '4' ('Clerk')." in str(error.value)


def test_allowing_crossings_changes_nothing_for_planar_ends():
    assert not finish(planning(*everyday_pair("maze-layered", 16), allow_crossings=True)).allow_crossings
