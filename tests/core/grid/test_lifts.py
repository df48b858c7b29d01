"""Sections 3 to 6: the tools, the invariants between lifts, and the lemmas within them."""

import math
import random
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

from support.grid_drawings import drawing_of, random_drawing
from support.paper_checks import ALGORITHMS, diameter_of, first_that_crosses, pathwidth_of
from support.slow_check import slow_crossing
from treemorph.core.certify import certify, finding_crossing
from treemorph.core.grid.algorithms import LIFT_PLANS, lifting_edges, lifting_paths, trade_off
from treemorph.core.grid.ascent import Ascent
from treemorph.core.grid.lift_edges import EdgeLift, reach
from treemorph.core.grid.lift_path import PathLift
from treemorph.core.grid.tools import PLUS_Y, LiftedSubtrees
from treemorph.core.work import finish

DRAWINGS = [random_drawing(random.Random(seed), 8 + seed, 4 + seed // 6) for seed in range(24)]


def canonical_positions(schedule):
    canonical = schedule.canonical
    return np.column_stack([canonical.x, 0 * canonical.x, canonical.z])


def crosses(tree, keyframes):
    return finish(finding_crossing(tree.edges, np.stack(keyframes))) is not None


def lifting_any_paths(tree):
    """From a decomposition into downward paths, in any order, some of which stop short of a leaf."""
    rng, path_to, paths = random.Random(len(tree)), {}, []
    for vertex in tree.preorder.tolist():
        children = rng.sample(tree.children[vertex], len(tree.children[vertex]))
        for place, child in enumerate(children):
            if place or vertex not in path_to or rng.random() < 0.2:
                paths.append([vertex])
                path_to[child] = paths[-1]
            else:
                path_to[child] = path_to[vertex]
            path_to[child].append(child)
    return lifting_paths(tree, rng.sample(paths, len(paths)))


def assert_invariants(schedule, drawing):
    """(I) What is lifted is canonical with respect to its parent. (II) The rest lies still."""
    ascent, canonical = Ascent(schedule, drawing.positions), canonical_positions(schedule)
    stretch, lifted = ascent.paper_stretch, np.zeros(len(drawing), dtype=bool)
    floor = stretch * (drawing.in_space() - drawing.in_space()[drawing.root])
    for number, lift in enumerate(schedule.lifts):
        moves = list(ascent.lift(number, stretch))
        assert not lifted[lift.ends].any()
        lifted[lift.ends] = True
        after, parents = moves[-1].keyframe, drawing.parents[lifted]
        assert np.array_equal(after[lifted] - after[parents], canonical[lifted] - canonical[parents])
        assert all(np.array_equal(move.keyframe[~lifted], floor[~lifted]) for move in moves)
        assert after[:, 2].max() < len(drawing)
        assert np.array_equal(after, ascent.stage(number + 1, stretch).keyframe())

        keyframes = np.stack([ascent.stage(number, stretch).keyframe(), *(move.keyframe for move in moves)])
        moving = np.diff(keyframes, axis=0).any(axis=(1, 2)).sum()
        assert moving <= lift.procedure.most_moves(drawing.parents[lift.ends])
    assert np.array_equal(after, canonical)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_conditions_one_and_two_hold_after_every_lift(algorithm):
    for drawing in DRAWINGS:
        assert_invariants(LIFT_PLANS[algorithm](drawing), drawing)


def test_any_decomposition_into_downward_paths_can_be_lifted():
    morphs = {}
    for seed in range(100):
        drawing = random_drawing(random.Random(seed), 6 + seed % 12, 3 + seed % 4)
        schedule = lifting_any_paths(drawing)
        assert_invariants(schedule, drawing)
        ascent = Ascent(schedule, drawing.positions)
        morphs[seed] = drawing, np.stack([move.keyframe for move in ascent.moves(ascent.paper_stretch)])
    assert first_that_crosses(morphs) is None


@pytest.mark.parametrize(("plan_of", "count"), [(lifting_any_paths, 13), (lifting_edges, 5)])
def test_every_step_of_the_paper_is_taken_in_order_and_moves_something_somewhere(plan_of, count):
    moving = set()
    for drawing in DRAWINGS:
        ascent = Ascent(plan_of(drawing), drawing.positions)
        for lift in range(len(ascent.lift_plan.lifts)):
            previous, numbers = ascent.stage(lift, ascent.paper_stretch).keyframe(), []
            for name, keyframe in ascent.lift(lift, ascent.paper_stretch):
                numbers.append(int(name.split()[1].rstrip(":")))
                moving |= {numbers[-1]} if (keyframe != previous).any() else set()
                previous = keyframe
            assert numbers == sorted(numbers)
    assert moving == set(range(1, count + 1))


def test_step_3_gives_each_subtree_of_the_path_heights_of_its_own():
    for drawing in DRAWINGS:
        ascent = Ascent(lifting_any_paths(drawing), drawing.positions)
        for number, (_, ends) in enumerate(ascent.lift_plan.lifts):
            anchors = ascent.stage(number, ascent.paper_stretch).anchors
            heights = dict(ascent.lift(number, ascent.paper_stretch))["Lift(P) 3: Go up"][:, 2]
            assert heights[~np.isin(anchors, ends)].max() < len(drawing)
            # A shrunk subtree takes exactly as many heights as it has vertices.
            stacked = np.concatenate([np.sort(heights[anchors == end]) for end in ends])
            assert np.array_equal(stacked, len(drawing) + np.arange(len(stacked)))


def test_the_points_z_e_leave_each_subtree_room():
    for drawing in DRAWINGS:
        ascent = Ascent(lifting_edges(drawing), drawing.positions)
        r, d = pathwidth_of(drawing), diameter_of(drawing)
        for number, (_, ends) in enumerate(ascent.lift_plan.lifts):
            stage = ascent.stage(number, ascent.paper_stretch)
            before, after = stage.keyframe(), next(ascent.lift(number, ascent.paper_stretch)).keyframe
            starts = before[drawing.parents[ends]]
            assert reach(stage) == 4 * r * d
            assert not np.cross(after[ends] - starts, before[ends] - starts).any()
            assert np.linalg.norm(after[ends] - starts, axis=1).max() + r * d <= r * d * (4 * d + 1)
            assert all(math.dist(a, b) >= 2 * r for a, b in combinations(after[ends], 2))


def test_stretching_keeps_vertices_and_edges_apart():
    for drawing in DRAWINGS[:8]:
        ascent = Ascent(lifting_paths(drawing), drawing.positions)
        stretch = ascent.paper_stretch
        stretched = next(ascent.moves(stretch)).keyframe
        assert all(math.dist(a, b) >= stretch for a, b in combinations(stretched, 2))
        assert certify(drawing.edges, [stretched]).clearance >= stretch / diameter_of(drawing) - 1e-9


def test_the_trade_off_has_few_long_paths_and_shallow_short_trees():
    for drawing in DRAWINGS:
        lifts, n = trade_off(drawing).lifts, len(drawing)
        lengths = [len(lift.ends) for lift in lifts if lift.procedure is PathLift]
        levels = len(lifts) - len(lengths)
        assert all(lift.procedure is EdgeLift for lift in lifts[:levels])
        assert levels <= math.isqrt(n - 1) and len(lengths) <= math.isqrt(n)
        assert lengths == sorted(lengths) and all(length**2 >= n for length in lengths)


def test_each_tool_is_crossing_free_and_moves_as_the_paper_says():
    tree = drawing_of([0, 0, 0, 1, 1, 2], [(x, x * x) for x in range(7)])
    ascent = Ascent(lifting_edges(tree), tree.positions)
    subtrees = LiftedSubtrees(ascent.stage(len(ascent.lift_plan.lifts), 1), np.array([0]))
    x, zero, z = subtrees.keyframe().T
    keyframes = [subtrees.keyframe()]
    for use_tool, expected in [
        (lambda: subtrees.map_around_pole(0, PLUS_Y), (zero, x, z)),
        (lambda: subtrees.map_around_pole(0, (3, -2)), (3 * x, -2 * x, z)),
        (lambda: subtrees.map_around_pole(0, (1, 0)), (x, zero, z)),
        (lambda: subtrees.lay_flat(0, -1), (x, -z, zero)),
        (lambda: subtrees.turn(0), (z, x, zero)),
        (lambda: subtrees.turn(0), (-x, z, zero)),
        (subtrees.stand_up, (-x, zero, z)),
    ]:
        use_tool()
        keyframes.append(subtrees.keyframe())
        assert np.array_equal(keyframes[-1].T, expected)
    assert slow_crossing(tree.edges.tolist(), np.stack(keyframes).tolist()) is None


def test_a_fan_is_folded_in_exact_order_where_floats_cannot_tell_its_angles_apart():
    big = 10**20
    leaves = [
        (sign * (big + offset), side * big) for offset in (2, 0, 3, 1) for sign in (1, -1) for side in (1, -1)
    ]
    assert len({Fraction(x, y) for x, y in leaves}) == 8 and len({x / y for x, y in leaves}) == 2
    star = drawing_of([0] * len(leaves), [(0, 0), *leaves])
    ascent = Ascent(lifting_edges(star), star.positions)
    assert not crosses(star, [move.keyframe for move in ascent.moves(1)])
