"""Morphs of drawings with bends: their ends are the drawings, their joints are bars, and nothing crosses."""

import random
from itertools import permutations

import numpy as np
import pytest

import treemorph
from support import shapes
from support.slow_check import slow_crossing
from treemorph import Drawing, InputError, layout
from treemorph.core.bends import bar_parts
from treemorph.core.layouts import DIRECTIONS, LAYOUTS

BENT = ("rectangular", "circular", "orgchart")


def random_drawing(tree, name, draw):
    options = {"mirror": draw.random() < 0.5, "ladderize": draw.random() < 0.5}
    return layout(tree, name, direction=draw.choice(list(DIRECTIONS)), **options)


def farthest(points, lines):
    """The greatest distance from one of some points to the nearest of some segments."""
    tails, spans = lines[:, 0], lines[:, 1] - lines[:, 0]
    offsets = points[:, None] - tails
    parts = ((offsets * spans).sum(axis=2) / (spans**2).sum(axis=1)).clip(0, 1)
    return np.linalg.norm(offsets - parts[..., None] * spans, axis=2).min(axis=1).max()


def assert_draws(keyframe, morph, drawing):
    assert np.array_equal(keyframe[: len(drawing), :2], drawing.positions) and not keyframe[:, 2].any()
    assert farthest(keyframe[:, :2], drawing.points[drawing.segments]) < 1e-12
    assert farthest(drawing.points, keyframe[morph.edges, :2]) < 1e-12


@pytest.mark.parametrize("names", [pair for pair in permutations(LAYOUTS, 2) if set(pair) & set(BENT)])
def test_any_layout_morphs_into_any_other(names):
    draw = random.Random(str(names))
    tree = shapes.from_parents(draw.choice(shapes.RANDOM_SHAPES)(draw.randint(2, 25), draw.randrange(99)))
    source, target = (random_drawing(tree, name, draw) for name in names)
    morph = treemorph.morph(source, target)
    assert_draws(morph.keyframes[0], morph, source)
    assert_draws(morph.keyframes[-1], morph, target)
    assert treemorph.check(morph).crossing is None and treemorph.figures(morph).clearance >= 0.25


@pytest.mark.parametrize("names", [("rectangular", "orgchart"), ("orgchart", "radial")])
def test_the_slow_check_agrees_on_a_morph_with_joints_and_needs_them(names):
    tree = shapes.from_parents([0] * 4)
    morph = treemorph.morph(layout(tree, names[0]), layout(tree, names[1], mirror=True))
    motion = morph.edges.tolist(), morph.keyframes.tolist()
    assert slow_crossing(*motion, joints=morph.joints.tolist()) is None
    assert slow_crossing(*motion) is not None


@pytest.mark.parametrize("name", BENT)
def test_wide_fans_of_subtrees_are_reordered_in_a_few_steps(name):
    tree = shapes.from_parents([*[0] * 21, *[1] * 12, *[11] * 15, *[20] * 3])
    target = layout(tree, name, mirror=True, ladderize=True)
    figures = treemorph.figures(treemorph.morph(layout(tree, name), target))
    assert figures.steps <= 6 and figures.clearance >= 0.25


@pytest.mark.parametrize("name", BENT)
def test_a_mirror_image_turns_over_like_a_page(name):
    tree = shapes.from_parents(shapes.RANDOM_SHAPES[0](80, 2))
    morph = treemorph.morph(layout(tree, name), layout(tree, name, mirror=True))
    assert len(morph.steps) == 2 and morph.keyframes[..., 2].min() == 0
    assert treemorph.check(morph).crossing is None and treemorph.figures(morph).clearance > 0.7


def test_a_large_chart_glides_with_straight_edges(monkeypatch):
    monkeypatch.setattr("treemorph.core.compact.lifting.MANY_BENDS", 0)
    tree = shapes.from_parents([*[0] * 12, *[1] * 12, *[11] * 15])
    source, target = layout(tree, "orgchart"), layout(tree, "circular", mirror=True)
    morph = treemorph.morph(source, target)
    assert_draws(morph.keyframes[0], morph, source)
    assert treemorph.check(morph).crossing is None and treemorph.figures(morph).clearance >= 0.25


def test_a_joint_is_the_bar_and_no_more():
    tree = shapes.from_parents([0, 0, 0, 0, 0, 1, 1])
    morph = treemorph.morph(layout(tree, "rectangular"), layout(tree, "rectangular", aspect=1))
    assert set(morph.joints.tolist()) == {-1, 0}
    assert (morph.joints[morph.edges[:, 1] < len(tree)] == -1).all()
    x = morph.keyframes[0][morph.edges[morph.joints == 0], 0]
    assert np.ptp(x) < 0.05 * np.ptp(morph.keyframes[0, :, 0])


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("names", list(permutations(BENT[:2])))
def test_a_phylogram_bends_flat_on_the_floor(names, direction):
    lengths = np.random.default_rng(1).exponential(size=59)
    tree = shapes.from_parents(shapes.RANDOM_SHAPES[0](60, 1), lengths=lengths)
    morph = treemorph.morph(*(layout(tree, name, direction=direction) for name in names))
    assert not morph.keyframes[..., 2].any()
    assert {step.name for step in morph.steps} == {"Bend" if names[1] == "circular" else "Unroll"}
    assert treemorph.check(morph).crossing is None and treemorph.figures(morph).clearance >= 0.4


@pytest.mark.parametrize("algorithm", ["paths", "edges", "tradeoff"])
def test_the_papers_algorithms_take_bends_and_say_why_they_take_no_bar(algorithm):
    binary = shapes.from_parents([0, 0, 1, 1])
    source, target = layout(binary, "rectangular"), layout(binary, "layered")
    morph = treemorph.morph(source, target, algorithm=algorithm)
    assert morph.joints is None and treemorph.check(morph).crossing is None
    assert morph.source.drawing.is_bent
    fan = shapes.from_parents([0] * 5)
    with pytest.raises(InputError, match=r"share a bar.*--algorithm compact"):
        treemorph.morph(layout(fan, "rectangular"), layout(fan, "layered"), algorithm=algorithm)


@pytest.mark.parametrize(
    ("bends", "fault"),
    [
        ([[(3, -1)], [(-1, -1)]], "crosses itself"),
        ([[(-2, -1), (0, -1), (-2, 0.5)], []], "touches itself"),
        ([[(0, -1), (-1, -1), (2, -1.5)], [(0, -1), (1, -1)]], "crosses itself"),
    ],
    ids=["siblings cross", "an edge loops", "siblings cross after their bar"],
)
def test_a_crossing_of_bent_edges_is_no_joint(bends, fault):
    tree = shapes.from_parents([0, 0])
    with pytest.raises(InputError, match=fault):
        treemorph.morph(Drawing.of(tree, [(0, 0), (-1, -2), (1, -2)], bends), layout(tree, "radial"))


def test_a_bar_reaches_to_the_corner_of_each_child_that_shares_it():
    places = [(0, 0), (1, -3), (3, -1), (-2, -2)]
    drawing = Drawing.of(shapes.from_parents([0, 0, 0]), places, [[(1, 0)], [(3, 0)], [(-2, 0)]])
    assert bar_parts(drawing) == pytest.approx([0, 1 / 4, 3 / 4, 0])
