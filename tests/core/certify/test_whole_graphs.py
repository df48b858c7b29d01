"""What the certifier leaves untested, by its shortcuts, boxes and capsules, must hide no contact."""

import random

import numpy as np
import pytest

from support.slow_check import slow_crossing
from treemorph.core.certify import boxes, certify, finding_crossing, is_planar
from treemorph.core.work import finish

ALWAYS, NEVER = -1, 10**9


def random_graph(rng, count):
    """A tree with a hub, and some edges that close cycles."""
    edges = {(rng.choice([0, rng.randrange(vertex)]), vertex) for vertex in range(1, count)}
    return sorted(edges | {tuple(sorted(rng.sample(range(count), 2))) for _ in range(rng.randrange(3))})


def next_keyframe(rng, keyframe):
    """A hold, a rise, a landing, a scaling, or a move of one vertex."""
    keyframe = keyframe.copy()
    match rng.randrange(6):
        case 1:
            keyframe[:, 2] = [rng.randint(-2, 2) for _ in keyframe]
        case 2:
            keyframe[:, 2] = 0
        case 3:
            keyframe = keyframe * rng.choice([2, 3, 3, -1]) + 1
        case 4 | 5:
            keyframe[rng.randrange(len(keyframe))] += [rng.randint(-3, 3) for _ in range(3)]
    return keyframe


@pytest.mark.parametrize("allow_crossings", [False, True])
def test_any_sequence_of_steps_that_have_shortcuts(allow_crossings, monkeypatch):
    rng, verdicts = random.Random(allow_crossings), set()
    for _ in range(25):
        edges = random_graph(rng, 5)
        drawings = (np.array([(rng.randrange(5), rng.randrange(5), 0) for _ in range(5)]) for _ in range(999))
        keyframes = [next(flat for flat in drawings if allow_crossings or is_planar(edges, flat))]
        for _ in range(3):
            keyframes.append(next_keyframe(rng, keyframes[-1]))
        keyframes = np.array(keyframes[:: rng.choice([1, -1])]).tolist()
        expected = slow_crossing(edges, keyframes, allow_crossings)
        verdicts.add(expected is None)
        monkeypatch.setattr(boxes, "CROWDED", rng.choice([ALWAYS, NEVER]))
        found = certify(edges, keyframes, allow_crossings=allow_crossings).crossing
        assert (found and found.step) == (expected and expected.step), (edges, keyframes)
        if found:
            assert found.time == pytest.approx(min(expected.times.values()))
            assert found.time == pytest.approx(expected.times[frozenset(found.edges)])
    assert verdicts == {False, True}


def graph_with_one_graze(seed, size, offset):
    """Integer keyframes in which the last vertex, a leaf, is on another edge a third of the way through."""
    rng, numbers = random.Random(seed), np.random.default_rng(seed)
    edges = [*random_graph(rng, 39), (rng.choice([0, 7]), 39)]
    middle = numbers.integers(-size, size, size=(40, 3)).astype(object) * 3 + offset
    tail, head = rng.choice([edge for edge in edges if edge != (0, 7) and 39 not in edge])
    middle[39] = middle[tail] + (middle[head] - middle[tail]) // 3 * rng.choice([1, 3])
    speeds = numbers.integers(-1000, 1000, size=(40, 3)).astype(object)
    return edges, np.stack([middle - speeds, middle + 2 * speeds])


@pytest.mark.parametrize("crowded", [ALWAYS, NEVER])
@pytest.mark.parametrize(
    ("size", "offset", "unit"),
    [(2**49, 0, 1.0), (2**30, 2**52, 2.0**-1074), (2**49, 0, 2.0**960), (2**59, 0, 1), (2**61, 10**25, 1)],
)
def test_rounding_hides_no_graze_in_a_large_graph(size, offset, unit, crowded, monkeypatch):
    monkeypatch.setattr(boxes, "CROWDED", crowded)
    for seed in range(8):
        edges, keyframes = graph_with_one_graze(seed, size, offset)
        crossing = certify(edges, keyframes * unit).crossing
        assert crossing.time == 1 / 3 and edges[-1] in crossing.edges


@pytest.mark.parametrize("crowded", [ALWAYS, NEVER])
@pytest.mark.parametrize(("heading", "times"), [((1, -1, 0), (-1, 2)), ((-1, -1, -1), (-1, 0))])
def test_two_tips_whose_bounds_meet_for_one_instant(heading, times, crowded, monkeypatch):
    """One star passes another, or stops at it. Their leaves 1 and 5 touch, and all else points away."""
    monkeypatch.setattr(boxes, "CROWDED", crowded)
    edges = [(0, 1), (0, 2), (0, 3), (4, 5), (4, 6)]
    for seed in range(30):
        place, speed, arm = np.random.default_rng(seed).integers(2**56, 2**57, size=(3, 3))
        still = np.array([(2, 2, 2), (0, 0, 0), (3, 2, 2), (2, 3, 2)]) * -arm
        moving = np.array([(2, 2, 2), (0, 0, 0), (3, 2, 2)]) * arm
        keyframes = [np.vstack([still, moving + time * speed * heading]) + place for time in times]
        # With no clearance to measure, the search has no margin.
        assert finish(finding_crossing(edges, keyframes)) == (0, 1 / (1 + times[1]), ((0, 1), (4, 5)))
