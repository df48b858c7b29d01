"""The least distance, and the search for near pairs, against dense sampling of every pair."""

import itertools
import math
import random
from fractions import Fraction

import numpy as np
import pytest

from support.planner_pairs import everyday_pair
from treemorph.core.certify import boxes, certify, is_planar, touching_edges
from treemorph.core.certify.exact import first_contact, least_squared_distance, touch
from treemorph.core.errors import InputError

TWO_EDGES = [(0, 1), (2, 3)]


def sampled_distance(keyframes, samples=41):
    """An upper bound from a lattice of points on both edges and in time."""
    s, u, t = (axis[..., None] for axis in np.meshgrid(*[np.linspace(0, 1, samples)] * 3, sparse=True))
    a, b, c, d = (
        start + t * (end - start) for start, end in zip(*np.array(keyframes, dtype=float), strict=True)
    )
    return np.linalg.norm(a + s * (b - a) - c - u * (d - c), axis=-1).min()


def segment_pairs(edges):
    for (a, b), (c, d) in itertools.combinations(edges, 2):
        if len({a, b, c, d}) == 4:
            yield (a, b), (c, d), (a, b, c, d)
        else:
            first, second = ({a, b} - {c, d}).pop(), ({c, d} - {a, b}).pop()
            yield (a, b), (c, d), (first, first, c, d)
            yield (a, b), (c, d), (second, second, a, b)


def test_the_exact_least_distance_is_just_under_the_sampled_one():
    rng, compared = np.random.default_rng(0), 0
    for keyframes in rng.integers(-4, 5, size=(80, 2, 4, 3)).tolist():
        if first_contact(*keyframes) is None:
            least = math.sqrt(least_squared_distance(*keyframes))
            assert least - 1e-12 <= sampled_distance(keyframes) <= least + 0.25
            compared += 1
    assert compared > 30


@pytest.mark.parametrize("seed", range(12))
def test_the_clearance_of_a_graph_is_the_least_of_all_its_pairs(seed):
    rng = np.random.default_rng(seed)
    edges = [(int(rng.integers(child)), child) for child in range(1, 7)] + [(7, 8), (8, 9), (9, 7)]
    start = rng.integers(-500, 500, size=(10, 3))
    keyframes = np.stack([start, start + rng.integers(-60, 60, size=(10, 3))])
    moves = [keyframes[:, list(ends)].tolist() for *_, ends in segment_pairs(edges)]
    times = [time for move in moves if (time := first_contact(*move)) is not None]
    certificate = certify(edges, keyframes)
    if times:
        assert certificate.crossing.time == pytest.approx(min(times))
    else:
        least = math.sqrt(min(least_squared_distance(*move) for move in moves))
        assert certificate.clearance == pytest.approx(least, rel=1e-5)


@pytest.mark.parametrize("seed", range(6))
def test_no_touching_pair_is_missed_however_the_search_is_batched(seed, monkeypatch):
    monkeypatch.setattr(boxes, "BATCH", 8)
    monkeypatch.setattr(boxes, "CROWDED", seed % 2 * 1000)
    rng = random.Random(seed)
    edges = [(rng.randrange(child), child) for child in range(1, 45)]
    points = [(rng.randrange(40), rng.randrange(40), 0) for _ in range(45)]
    touching = {(e, f) for e, f, ends in segment_pairs(edges) if touch([points[end] for end in ends])}
    found = set(touching_edges(edges, points))
    assert found <= touching
    # An overlap at a shared vertex may be named by another edge at the end that overlaps.
    assert {pair for pair in touching if len({*pair[0], *pair[1]}) == 4} <= found


@pytest.mark.parametrize("seed", range(10))
def test_capsules_change_no_verdict_and_no_clearance(seed, monkeypatch):
    rng = np.random.default_rng(seed)
    edges = [(0, child) for child in range(1, 90)] + [
        (int(rng.integers(3)), child) for child in range(90, 150)
    ]
    start = rng.normal(size=(150, 3)) * [1, 1, seed % 3]
    keyframes = np.stack([start, start + rng.normal(size=(150, 3)) * [1, 1, seed % 3] * 10.0 ** -(seed % 5)])
    monkeypatch.setattr(boxes, "CROWDED", 10**6)
    with_boxes = certify(edges, keyframes)
    monkeypatch.setattr(boxes, "CROWDED", 0)
    with_capsules = certify(edges, keyframes)
    assert (with_capsules.crossing or ())[:2] == (with_boxes.crossing or ())[:2]
    assert with_capsules.clearance == pytest.approx(with_boxes.clearance, rel=1e-5)


def test_the_first_of_many_crossings_is_named():
    source, target = everyday_pair("recursive-reordered", 30)
    keyframes = np.round(1000 * np.stack([source.in_space(), target.in_space()])).astype(int)
    moves = (keyframes[:, list(ends)].tolist() for *_, ends in segment_pairs(source.edges.tolist()))
    times = [time for move in moves if (time := first_contact(*move)) is not None]
    assert len(times) > 10
    crossing = certify(source.edges, keyframes[[0, 0, 1]]).crossing
    assert (crossing.step, crossing.time) == (1, min(times))


@pytest.mark.parametrize("length", [10, 10**9, 10**17, 10**40, 10**200, 10**400])
def test_a_gap_of_one_beside_an_edge_of_any_length(length):
    def passing(height):
        bar = [(-length, -length, 0), (length, length, 0)]
        return [[*bar, (x, 0, height), (x, 0, height + 5)] for x in (-7, 4)]

    assert certify(TWO_EDGES, passing(1)) == (None, pytest.approx(1, rel=1e-3), (False, False))
    assert certify(TWO_EDGES, passing(0)).crossing.time == pytest.approx(7 / 11)


def test_a_distance_far_under_the_size_of_the_drawing_is_not_zero():
    short_edge = [(0, 0), (1e-300, 0), (1e300, 0), (1e300, 1)]
    assert certify(TWO_EDGES, [short_edge]).clearance == pytest.approx(1e-300, rel=1e-6, abs=0)


def test_a_fast_near_miss_is_measured_at_its_very_moment():
    far = 10**60
    keyframes = [[(0, 0, 0), (0, 0, 1), (x, 3, 0), (x, 4, 0)] for x in (-far, 2 * far)]
    assert least_squared_distance(*keyframes) == pytest.approx(9, rel=1e-11)


@pytest.mark.parametrize("kind", [np.uint8, np.uint64, np.int8, np.float16, np.float32, np.longdouble, ">f8"])
@pytest.mark.parametrize("array", [np.array, np.ma.array])
def test_any_type_of_array(kind, array):
    keyframes = array([[(0, 0), (1, 0), (0, 1), (1, 1)], [(0, 3), (1, 3), (0, 0), (1, 0)]], dtype=kind)
    assert certify(np.array(TWO_EDGES, dtype=np.uint8), keyframes).crossing.time == 0.25


@pytest.mark.parametrize("kind", [np.int64, np.uint64])
def test_integers_that_fill_their_type(kind):
    low, high = np.iinfo(kind).min, np.iinfo(kind).max
    keyframe = np.array([(low, 0), (high, 0), (high, 1), (high - 1, 1)], dtype=kind)
    assert certify(TWO_EDGES, keyframe[None]).clearance == pytest.approx(1)


@pytest.mark.parametrize("extra", [(0, 1), (1, 0), (1, 1)])
def test_a_repeated_edge_or_a_loop_is_a_crossing(extra):
    assert extra in certify([(0, 1), extra], [[(0, 0), (1, 0)]]).crossing.edges


def test_a_vertex_with_no_edge_touches_nothing():
    assert certify([(0, 1)], [[(0, 0), (2, 0), (1, y)] for y in (-1, 1)]) == (None, 2, (False, False))


def test_one_unit_in_the_last_place_decides():
    def fork(y):
        return [(0.1, 0.1), (0.7, 0.7), (0.3, y)]

    assert not is_planar([(0, 1), (0, 2)], fork(0.3))
    assert is_planar([(0, 1), (0, 2)], fork(math.nextafter(0.3, 1)))


def test_a_lone_edge_must_keep_a_length():
    assert certify([(0, 1)], [[(0, 0), (1, 0)], [(3, 0), (0, 0)]]).crossing == (0, 0.25, ((0, 1), (0, 1)))
    assert certify([(0, 1)], [[(0, 0), (3, 4)]]).clearance == 5


def test_nothing_to_keep_apart():
    assert certify([], [[(0, 0, 0)], [(1, 1, 1)]]) == (None, math.inf, (False, False))


def test_a_scaling_is_safe_unless_it_passes_through_zero_or_is_not_quite_uniform():
    start = np.array([(0, 0, 0), (8, 0, 0), (0, 4, 0), (8, 4, 0)], dtype=object) * 10**20
    assert certify(TWO_EDGES, [start, start // 10**20 + 7, start]).clearance == 4
    assert certify(TWO_EDGES, [start, -start]).crossing.time == 0.5
    start[2, 1], end = 1, start * 2
    end[2, 1] = -1
    assert certify(TWO_EDGES, [start, end]).crossing.time == 0.5


def test_a_rise_is_safe_only_from_a_planar_drawing():
    flat = [(0, 0, 0), (2, 2, 0), (0, 2, 0), (2, 0, 0)]
    level = [(x, y, 1) for x, y, _ in flat]
    parted = [*flat[:2], *level[2:]]
    assert certify(TWO_EDGES, [flat, level], allow_crossings=True).crossing is not None
    assert certify(TWO_EDGES, [flat, parted], allow_crossings=True) == (None, 0, (True, False))
    assert certify(TWO_EDGES, [parted, flat]).crossing[:2] == (0, 1.0)
    assert certify(TWO_EDGES, [parted, flat, parted], allow_crossings=True).crossing[:2] == (0, 1.0)


@pytest.mark.parametrize(
    ("edges", "keyframes", "complaint"),
    [
        ([(0, 2)], [[(0, 0), (1, 1)]], "indices from 0 to 1"),
        ([(0, -1)], [[(0, 0), (1, 1)]], "indices from 0 to 1"),
        ([(0, 1)], [[(0, 0), (1, math.nan)]], "Vertex 1 is not finite in keyframe 0"),
        ([(0, 1)], [(0, 0), (1, 1)], "shape"),
        ([(0, 1)], [[(0, 0), (1,)]], "rows of equal length"),
        ([(0, 1)], [[(0, 0), (1, "1")]], "must be numbers"),
        ([(0, 1)], [[(0, 0), (1, Fraction(1, 3))]], "neither an integer nor a float"),
        ([(0, 1)], [[(0, 0), (1, Fraction(10**400, 3))]], "neither an integer nor a float"),
        ([(0, 1)], np.float32(1), "shape"),
    ],
)
def test_bad_input_is_named(edges, keyframes, complaint):
    with pytest.raises(InputError, match=complaint):
        certify(edges, keyframes)
