"""The certifier beside a separately written exact check. Set TREEMORPH_SLOW_CASES=3000 for a long run."""

import math
import os
import random

import pytest

from support.slow_check import slow_crossing
from treemorph.core.certify import certify, finding_crossing
from treemorph.core.work import finish

CASES = int(os.environ.get("TREEMORPH_SLOW_CASES", "60"))
GRAPHS = [
    [(0, 1), (2, 3)],
    [(0, 1), (2, 3)],
    [(0, 1), (2, 3)],
    [(0, 1)],
    [(0, 1), (1, 2)],
    [(0, 1), (1, 2), (2, 3)],
    [(0, 1), (0, 2), (0, 3)],
    [(0, 1), (1, 2), (2, 0)],
    [(0, 1), (1, 2), (2, 0), (2, 3)],
    [(0, 1), (1, 2), (2, 3), (3, 0)],
    [(0, 1), (1, 2), (1, 3), (3, 4)],
]


def small_vector(rng, reach):
    return [rng.randint(-reach, reach) for _ in range(3)]


def in_space(rng, vertices, count):
    reach = rng.choice([1, 1, 2])
    return [[small_vector(rng, reach) for _ in range(vertices)] for _ in range(count)]


def flattened(frames, rng, dimensions):
    """Into a slanting plane or line, which drifts from keyframe to keyframe."""
    axes = [small_vector(rng, 2) for _ in range(dimensions)]
    drifts = [small_vector(rng, 1) for _ in frames]
    return [
        [
            [drift[i] + sum(point[k] * axis[i] for k, axis in enumerate(axes)) for i in range(3)]
            for point in frame
        ]
        for frame, drift in zip(frames, drifts, strict=True)
    ]


def coplanar(rng, vertices, count):
    frames = in_space(rng, vertices, count)
    if rng.random() < 0.5:
        return flattened(frames, rng, 2)
    return [[[x, y, 0] for x, y, _ in frame] for frame in frames]


def collinear(rng, vertices, count):
    """On one line, mostly in order, so that they start apart."""
    frames = [sorted(rng.sample(range(-4, 5), vertices)) for _ in range(count)]
    for frame in frames[1:]:
        frame[rng.randrange(vertices)] += rng.randint(-3, 3)
    return flattened([[[x] for x in frame] for frame in frames], rng, 1)


def swinging(rng, vertices, count):
    """In a plane that turns about the z axis, as in the paper's mappings."""
    frame = in_space(rng, vertices, 1)[0]
    directions = [small_vector(rng, 1) for _ in range(count)]
    return [[[x * a, x * b, z + c * y] for x, y, z in frame] for a, b, c in directions]


def few_moving(rng, vertices, count):
    frames = rng.choice([in_space, coplanar])(rng, vertices, count)
    for index in range(1, count):
        moving = rng.sample(range(vertices), rng.randint(0, 2))
        frames[index] = [frames[index - (vertex not in moving)][vertex] for vertex in range(vertices)]
    return frames


def meeting_midway(rng, vertices, count):
    """Through a flat or straight arrangement, at a time that no halving reaches."""
    middle = rng.choice([coplanar, collinear])(rng, vertices, 1)[0]
    speeds = in_space(rng, vertices, 1)[0]
    return [
        [[a + time * b for a, b in zip(*pair, strict=True)] for pair in zip(middle, speeds, strict=True)]
        for time in (-1, 2, 3)[:count]
    ]


MOTIONS = [in_space, coplanar, collinear, swinging, few_moving, meeting_midway]


def small_integers(rng):
    return lambda value: value


def huge_integers(rng):
    """Contacts become misses by 1 part in the scale, or stay contacts."""
    scale, offset = rng.choice([10**8, 2**52 + 1, 2**59, 10**30]), rng.choice([0, 0, 2**61, -(10**40)])
    return lambda value: value * scale + offset + (rng.random() < 0.1) * rng.choice([-1, 1])


def floats(rng):
    """Rounding alone, or one unit in the last place, decides whether they touch."""
    scale, offset = rng.choice([0.1, 1 / 3, 0.25, 1e-30, 1e30]), rng.choice([0, 0, 0.7, 1e6])

    def convert(value):
        value = (value + offset) * scale
        return (
            math.nextafter(value, rng.choice([-math.inf, math.inf]))
            if value and rng.random() < 0.05
            else value
        )

    return convert


def compare(edges, keyframes, allow_crossings):
    """Assert that both checks give one verdict, step and time. Return whether the motion crosses."""
    case = f"{edges}, {keyframes}, allow_crossings={allow_crossings}"
    expected = slow_crossing(edges, keyframes, allow_crossings)
    measured = certify(edges, keyframes, allow_crossings=allow_crossings).crossing
    for found in (measured, finish(finding_crossing(edges, keyframes, allow_crossings=allow_crossings))):
        assert (found is None) == (expected is None), case
        if found:
            assert found.step == expected.step, case
            assert found.time == pytest.approx(float(min(expected.times.values())), abs=1e-9), case
            assert found.time == pytest.approx(float(expected.times[frozenset(found.edges)]), abs=1e-9), case
    return expected is not None


def random_case(rng, motion, numbers):
    edges = rng.choice(GRAPHS)
    frames = motion(rng, 1 + max(map(max, edges)), rng.choice([2, 2, 3]))
    convert = numbers(rng)
    return edges, [[[convert(value) for value in point] for point in frame] for frame in frames]


@pytest.mark.parametrize("motion", MOTIONS)
@pytest.mark.parametrize("allow_crossings", [False, True])
def test_small_grids(motion, allow_crossings):
    rng = random.Random(f"{motion.__name__} {allow_crossings}")
    verdicts = {compare(*random_case(rng, motion, small_integers), allow_crossings) for _ in range(CASES)}
    assert verdicts == {False, True}


@pytest.mark.parametrize("numbers", [huge_integers, floats])
def test_numbers_that_rounding_would_misjudge(numbers):
    rng = random.Random(numbers.__name__)
    verdicts = {
        compare(*random_case(rng, rng.choice(MOTIONS), numbers), rng.random() < 0.5) for _ in range(CASES)
    }
    assert verdicts == {False, True}


def test_the_slow_check_finds_an_irrational_time():
    # The point (t, 1) meets the edge from the origin to (1, 2t) when 2t² = 1.
    keyframes = [[(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 9, 0)], [(0, 0, 0), (1, 2, 0), (1, 1, 0), (0, 9, 0)]]
    (time,) = slow_crossing([(0, 1), (2, 3)], keyframes).times.values()
    assert float(time) == pytest.approx(math.sqrt(0.5), abs=1e-14)


@pytest.mark.parametrize(("heights", "step"), [((0, 1), None), ((1, 0), None), ((0, 0), 0), ((1, 0, 1), 0)])
def test_only_the_very_first_and_last_instants_are_excused(heights, step):
    keyframes = [[(-1, 0, 0), (1, 0, 0), (0, -1, z), (0, 1, z)] for z in heights]
    crossing = slow_crossing([(0, 1), (2, 3)], keyframes, allow_crossings=True)
    assert (crossing and crossing.step) == step
    assert compare([(0, 1), (2, 3)], keyframes, True) == (step is not None)
