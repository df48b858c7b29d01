"""Whole morphs: any coordinates, the least stretch, the smallest trees, the size limit and thinning."""

import random
from itertools import pairwise

import numpy as np
import pytest

from support.grid_drawings import drawing_of, random_drawing, random_pair, tiny_pair
from support.paper_checks import ALGORITHMS, assert_within_bounds
from treemorph.core.certify import certify, is_planar
from treemorph.core.drawing import Drawing
from treemorph.core.errors import InputError
from treemorph.core.grid import grid_morph, limits
from treemorph.core.grid.algorithms import LIFT_PLANS
from treemorph.core.grid.ascent import Ascent
from treemorph.core.grid.least_stretch import finding_least_stretch
from treemorph.core.grid.search import finding_first
from treemorph.core.grid.thinning import thinned
from treemorph.core.morph import Morph, Step
from treemorph.core.work import finish

SOURCE, TARGET = random_pair(random.Random(1), 7, 4)


def converted(drawing, convert):
    return Drawing.of(drawing, [[convert(value) for value in point] for point in drawing.positions.tolist()])


def turned(drawing, angle, scale=1.0, offset=0.0):
    cos, sin = np.cos(angle), np.sin(angle)
    return Drawing.of(drawing, drawing.positions @ np.array([(cos, sin), (-sin, cos)]) * scale + offset)


def checked_morph(source, target, algorithm="tradeoff", stretch="least"):
    """A morph whose ends are the inputs to the last bit, and whose certificate is of the numbers returned."""
    morph = finish(grid_morph(source, target, algorithm, stretch=stretch))
    assert morph.keyframes[0].tolist() == source.in_space().tolist()
    assert morph.keyframes[-1].tolist() == target.in_space().tolist()
    assert morph.certificate == certify(morph.edges, morph.keyframes)
    assert morph.certificate.crossing is None and morph.algorithm == algorithm
    assert all(0 < step.share < 2 for step in morph.steps)
    return morph


def test_steps_are_named_from_the_paper():
    source, target = drawing_of([0], [(0, 0), (1, 0)]), drawing_of([0], [(5, 5), (5, 4)])
    names = ["Stretch", "Lift(P) 3: Go up", "Lift(P) 10: Move along", "Lift(P) 12: Go down"]
    steps = checked_morph(source, target, "paths", "paper").steps
    assert [step.name for step in steps] == names + [f"{name} (reversed)" for name in reversed(names)]
    assert steps[0].share < steps[1].share


@pytest.mark.parametrize(
    "convert", [float, lambda x: 10**25 * x + 1, lambda x: x - 2**62, lambda x: x * 2.0**80]
)
@pytest.mark.parametrize("stretch", ["least", "paper"])
def test_whole_numbers_give_integer_keyframes(convert, stretch):
    source, target = converted(SOURCE, convert), converted(TARGET, convert)
    morph = checked_morph(source, target, stretch=stretch)
    assert_within_bounds("tradeoff", converted(source, int), converted(target, int), morph.keyframes)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("scale", [1e-3, 1.0, 1e4])
def test_other_numbers_are_snapped_to_a_small_grid_in_place(algorithm, scale):
    source, target = turned(SOURCE, 0.3, scale, 7 * scale), turned(TARGET, 2.0, scale, -scale)
    morph = checked_morph(source, target, algorithm)
    assert (morph.steps[0].name, morph.steps[-1].name) == ("Snap to grid", "Snap to grid (reversed)")
    assert morph.keyframes.dtype == np.float64
    for given, snapped in (morph.keyframes[:2], morph.keyframes[:-3:-1]):
        assert np.abs(snapped - given).max() <= np.ptp(given, axis=0).max() / 16
    unit = 2.0 ** np.floor(np.log2(scale / 16))
    assert not (morph.keyframes[1:-1] % unit).any()


def test_a_drawing_already_on_a_fine_grid_needs_no_snapping():
    morph = checked_morph(converted(SOURCE, lambda x: x / 4), TARGET)
    assert not any("Snap" in step.name for step in morph.steps)


def needle(gap, length=1.0):
    """A leaf that ends `gap` above an edge."""
    return drawing_of([0, 0, 2], [(0, 0), (length, 0), (length / 4, length / 2), (length / 2, gap)])


AWKWARD = {
    "a gap of 1e-12": (needle(1e-12), turned(needle(0.1), 1.0)),
    "the least float as a gap": (needle(5e-324), needle(0.3)),
    "near the largest float": (needle(0.5, 1.7e308), needle(-1e307, -1.7e308)),
    "huge beside tiny": (needle(1e299, 1e300), needle(1e-301, 1e-300)),
    "far from the origin": (turned(needle(0.25), 0.0, 1.0, 2.0**50), needle(0.1)),
    "integers beyond floats": (drawing_of([0, 0], [(0, 0.5), (10**400, 1), (10**400 + 1, 1)]),) * 2,
}


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.parametrize("stretch", ["least", "paper"])
def test_no_planar_drawing_is_too_tight_or_too_large(name, stretch):
    source, target = AWKWARD[name]
    checked_morph(source, converted(target, lambda x: -x), stretch=stretch)


def test_snapping_stays_in_place_where_the_stretched_grid_outgrows_floats():
    morph = checked_morph(needle(1e-12), turned(needle(0.1), 1.0), stretch="paper")
    assert morph.keyframes.dtype == object and morph.steps[-1].name == "Snap to grid (reversed)"
    assert np.abs(morph.keyframes[-1] - morph.keyframes[-2]).max() < 0.1


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("stretch", ["least", "paper"])
def test_one_and_two_vertices(algorithm, stretch):
    for start, end in [((0, 0), (3, 4)), ((0.1, 0.2), (0.3, 7))]:
        assert (
            len(checked_morph(drawing_of([], [start]), drawing_of([], [end]), algorithm, stretch).steps) == 1
        )
        checked_morph(drawing_of([0], [start, end]), drawing_of([0], [end, start]), algorithm, stretch)


@pytest.mark.parametrize(("drawing", "kind"), [(converted(SOURCE, float), "i"), (turned(SOURCE, 1.0), "f")])
def test_equal_drawings_hold_still(drawing, kind):
    morph = checked_morph(drawing, drawing)
    assert [step.name for step in morph.steps] == ["Hold"]
    assert morph.keyframes.dtype.kind == kind


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_stretch_under_the_least_crosses(algorithm):
    found = set()
    for seed in range(6):
        drawing = random_drawing(random.Random(seed), 16, 5)
        ascent = Ascent(LIFT_PLANS[algorithm](drawing), drawing.positions)
        least = finish(finding_least_stretch(ascent))
        for stretch in range(1, least + 1):
            crossing = certify(drawing.edges, [move.keyframe for move in ascent.moves(stretch)]).crossing
            assert (crossing is None) == (stretch == least)
        found.add(least)
    assert max(found) > 1


@pytest.mark.parametrize(
    ("threshold", "expected"), [(0, 3), (17, 17), (10**9 + 7, 10**9 + 7), (10**13, 10**12)]
)
def test_the_search_finds_a_threshold_in_few_tries(threshold, expected):
    def passes(number):
        yield number
        return number >= threshold

    tried = []
    assert finish(finding_first(passes, 3, 10**12), tried.append) == expected
    assert len(tried) < 120


def test_progress_never_goes_back():
    fractions = []
    finish(
        grid_morph(turned(SOURCE, 1.0), TARGET, "paths"), lambda progress: fractions.append(progress.fraction)
    )
    assert all(0 <= a <= b + 1e-12 <= 1.001 for a, b in pairwise(fractions))


def test_a_deep_path_takes_few_steps():
    source = drawing_of(range(5000), [(x, x % 2) for x in range(5001)])
    target = Drawing.of(source, -source.positions)
    assert len(finish(grid_morph(source, target, "tradeoff")).steps) <= 10
    with pytest.raises(InputError, match=r"5,001 vertices could take 70,004 steps and 8\.4 GB.*tradeoff"):
        next(grid_morph(source, target, "edges"))


def test_large_numbers_count_towards_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 20_000)
    checked_morph(SOURCE, TARGET)
    with pytest.raises(InputError, match="--stretch least"):
        finish(grid_morph(converted(SOURCE, lambda x: x * 10**99), TARGET, "tradeoff", stretch="paper"))


@pytest.mark.parametrize("seed", [0, 5, 6, 9])
def test_a_thinned_morph_needs_every_keyframe_that_it_keeps(seed):
    whole = checked_morph(*tiny_pair(random.Random(seed)))
    morph = finish(thinned(whole))
    assert len(morph.steps) < len(whole.steps)
    assert np.array_equal(morph.keyframes[[0, -1]], whole.keyframes[[0, -1]])
    assert morph.certificate == certify(morph.edges, morph.keyframes) and morph.certificate.crossing is None
    for index in range(1, len(morph.steps)):
        assert certify(morph.edges, np.delete(morph.keyframes, index, axis=0)).crossing


def test_thinning_keeps_a_crossed_end():
    crossed = drawing_of([0, 1, 2], [(0, 0), (2, 2), (2, 0), (0, 2)])
    assert not is_planar(crossed.edges, crossed.positions)
    keyframes = np.stack([crossed.in_space()] * 3)
    keyframes[:, 3, 2] = 0, 1, 2
    morph = finish(
        thinned(Morph(graph=crossed, keyframes=keyframes, steps=(Step("A"), Step("B")), allow_crossings=True))
    )
    assert [step.name for step in morph.steps] == ["A … B"]
    assert morph.certificate.crossing is None and morph.certificate.crossed_ends == (True, False)
