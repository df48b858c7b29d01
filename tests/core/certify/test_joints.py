"""A joint excuses its own segments from each other and nothing else; an absent segment touches nothing."""

import random
from collections import Counter
from itertools import pairwise

import numpy as np
import pytest

from support.slow_check import slow_crossing
from treemorph import InputError, certify, is_planar

# Two children of vertex 0 leave along one bar: 0 - 1 - 2 - 3, and 0 - 4 - 5.
EDGES = [(0, 1), (1, 2), (2, 3), (0, 4), (4, 5)]
JOINTS = [0, 0, None, 0, None]
BAR = [(0, 0), (2, 0), (2, -1), (2, -3), (4, 0), (4, -3)]


def test_a_shared_bar_needs_its_joint():
    assert not is_planar(EDGES, BAR)
    assert is_planar(EDGES, BAR, joints=JOINTS)
    assert certify(EDGES, [BAR], joints=JOINTS).clearance == pytest.approx(1)


@pytest.mark.parametrize(
    "moves",
    [{3: (3, 0)}, {5: (3, 0)}, {2: (3, 0)}, {1: (0, 0)}, {3: (2, -0.5)}],
    ids=["leaf on the bar", "edge folds onto the bar", "own segment on the bar", "length zero", "folds back"],
)
def test_all_else_is_a_crossing(moves):
    assert not is_planar(EDGES, [moves.get(point, place) for point, place in enumerate(BAR)], joints=JOINTS)


@pytest.mark.parametrize(
    ("edges", "joints"),
    [
        (EDGES, [None, 0, None, 0, None]),
        (EDGES, [5, None, None, None, None]),
        ([(0, 1), (1, 2), (1, 3)], [0, 0, None]),
        ([(0, 1), (1, 2), (1, 3)], [0, 0, 0]),
        ([(0, 1), (1, 2), (2, 0)], [0, 0, 0]),
        (EDGES, [0, 0]),
        (EDGES, [0, 0, 9, 0, 0]),
        (EDGES, "00000"),
        (EDGES, 3),
    ],
)
def test_a_joint_that_is_not_paths_from_its_vertex_is_refused(edges, joints):
    with pytest.raises(InputError, match=r"[Jj]oint"):
        certify(edges, [BAR], joints=joints)


@pytest.mark.parametrize("present", [[(0, 0)] * 4, [(1, 0)] * 5, [(0, 2)] * 5, [(-1, 1)] * 5, [0] * 5])
def test_steps_that_do_not_exist_are_refused(present):
    with pytest.raises(InputError, match="first and its last step"):
        certify(EDGES, [BAR] * 3, present=present)


def test_an_edge_counts_only_while_it_is_present():
    cross = [[(-1, 0), (1, 0), (0, -1), (0, 1)]] * 4
    edges = [(0, 1), (2, 3)]
    assert certify(edges, cross, present=[(0, 0), (1, 2)]).crossing is None
    assert certify(edges, cross, present=[(0, 1), (1, 2)]).crossing[:2] == (1, 0.0)
    assert certify(edges, cross, present=[(0, 1), (1, 2)], allow_crossings=True).crossing[:2] == (1, 0.0)


def random_case(rng):
    """Paths from one vertex, some in its joint, and a few more edges, on a grid where much touches."""
    edges, joints, count = [], [], 1
    for _ in range(rng.randint(2, 3)):
        length = rng.randint(1, 2)
        shared = rng.randint(0, length)
        path = [0, *range(count, count + length)]
        edges += pairwise(path)
        joints += [0] * shared + [None] * (length - shared)
        count += length
    extra = rng.choice([(count - 1, count), (0, count - 1), (count, count + 1)])
    if extra not in edges:
        edges.append(extra)
        joints.append(rng.choice([None, extra[0]]) if extra[0] else None)
    sizes = rng.choice([(4, 4, 0), (6, 1, 0), (2, 2, 1)])
    frames = [[[rng.randint(0, size) for size in sizes] for _ in range(count + 2)]]
    for _ in range(2):
        frames.append([[rng.randint(0, s) for s in sizes] if rng.random() < 0.15 else p for p in frames[-1]])
    present = [(0, 1) if joint is not None else rng.choice([(0, 1), (0, 0), (1, 1)]) for joint in joints]
    return edges, frames, joints, present


def test_the_verdict_is_that_of_the_slow_check():
    rng, seen = random.Random(7), Counter()
    for _ in range(500):
        edges, frames, joints, present = random_case(rng)
        expected = slow_crossing(edges, frames, joints=joints, present=present)
        crossing = certify(edges, frames, joints=joints, present=present).crossing
        assert (crossing is None) == (expected is None), (edges, frames, joints, present)
        if crossing:
            assert crossing.step == expected.step
            assert crossing.time == pytest.approx(float(min(expected.times.values())), abs=1e-9)
        seen[
            "crossing"
            if crossing
            else "excused"
            if certify(edges, frames, present=present).crossing
            else "clear"
        ] += 1
    assert min(seen[kind] for kind in ("crossing", "excused", "clear")) >= 5, seen


def test_a_wide_bar_hides_no_crossing():
    count = 300
    places = np.arange(1.0, count + 1)
    rows = [np.column_stack([places, np.full(count, -depth)]) for depth in (0, 1, 3)]
    points = np.vstack([[(0, 0)], *rows])
    bends = np.arange(1, count + 1)
    edges = np.vstack(
        [np.column_stack([(bends + (at - 1) * count) * (at > 0), bends + at * count]) for at in range(3)]
    )
    joints = [0] * (2 * count) + [None] * count
    assert is_planar(edges, points, joints=joints)
    points[-100] = (150.5, 0)
    assert not is_planar(edges, points, joints=joints)
