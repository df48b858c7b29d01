"""`treemorph check` on forged files of version 2: it believes nothing that a file says of itself."""

import json

import pytest

from support.command import treemorph

CERTIFIED, CROSSING, REFUSED = 0, 1, 2
# Two children of node 0 leave along one bar, 0 - 1 - 2 - 3 and 0 - 4 - 5, and a third goes up to 6.
EDGES = [[0, 1], [1, 2], [2, 3], [0, 4], [4, 5], [0, 6]]
JOINTS = [0, 0, None, 0, None, None]
REST = [[0, 0, 0], [2, 0, 0], [2, -1, 0], [2, -3, 0], [4, 0, 0], [4, -3, 0], [0, 2, 0]]


def moved(places):
    return [places.get(node, place) for node, place in enumerate(REST)]


def leg(*keyframes, **members):
    nodes = [{"id": f"n{node}"} for node in range(len(REST))]
    return {"nodes": nodes, "edges": EDGES, "keyframes": keyframes or [REST] * 2, "joints": JOINTS} | members


@pytest.fixture
def check(tmp_path):
    def run(*legs, **members):
        path = tmp_path / "forged.json"
        path.write_text(json.dumps({"format": "treemorph", "version": 2, "legs": legs} | members))
        return treemorph("check", path)

    return run


def test_a_true_joint_is_excused_and_said_to_be(check):
    outcome = check(leg())
    assert (outcome.status, outcome.err) == (CERTIFIED, "") and "1 joint" in outcome.out
    assert check(leg(joints=None)).status == CROSSING


@pytest.mark.parametrize("places", [{3: [6, -2, 0]}, {6: [3, -0.5, 0]}, {5: [3, 1, 0]}, {1: [-1, 0, 0]}])
def test_a_joint_hides_no_other_crossing(check, places):
    assert check(leg(REST, moved(places), REST)).status == CROSSING


@pytest.mark.parametrize(
    "joints",
    [
        [0, None, 0, 0, None, None],
        [3] * 6,
        [6] * 6,
        [0, 0, None, 1, None, None],
        [0],
        [0.5] * 6,
        [99] * 6,
        {},
        7,
    ],
)
def test_a_joint_that_is_no_paths_from_its_node_is_refused(check, joints):
    outcome = check(leg(joints=joints))
    assert outcome.status == REFUSED and "oint" in outcome.err and "forged.json" in outcome.err


def test_a_joint_that_is_no_bar_is_pointed_out(check):
    assert "no shared bar" in check(leg(REST, moved({3: [6, -2, 0]}), joints=[0] * 6)).err
    assert "no shared bar" in check(leg(*[moved({4: [4, 1, 0]})] * 2)).err


def test_version_1_has_no_joints(check):
    assert check(version=1, **leg()).status == CROSSING


@pytest.mark.parametrize("present", [[0, 0], [1, 1], [1, 2]])
def test_a_tree_cannot_lack_a_middle_edge_at_an_end(check, present):
    steps = [[0, 2]] * 3 + [present] + [[0, 2]] * 2
    outcome = check(leg(*[REST] * 4, joints=None, present=steps))
    assert outcome.status == REFUSED and "do not form a tree" in outcome.err


@pytest.mark.parametrize("members", [{}, {"present": [[0, 0]] * 7}, {"joints": [*JOINTS, None]}])
def test_a_cycle_is_no_tree(check, members):
    outcome = check(leg(edges=[*EDGES, [3, 5]], joints=None) | members)
    assert outcome.status == REFUSED and "do not form a tree" in outcome.err


def test_an_edge_is_proved_through_the_whole_of_its_last_step(check):
    keyframes = REST, moved({6: [3, 0, 0]}), REST
    assert check(leg(*keyframes, present=[[0, 1]] * 5 + [[0, 0]])).status == CROSSING
    assert check(leg(REST, *keyframes[:2], present=[[0, 1]] * 5 + [[0, 0]])).status == CERTIFIED


def test_legs_must_meet(check):
    assert check(leg(), leg(REST, moved({6: [0, 3, 0]}))).status == CERTIFIED
    jumped = moved({6: [0, 3, 0]})
    swapped = [{"id": f"n{node}"} for node in (0, 1, 2, 5, 4, 3, 6)]
    nameless = [{"id": f"other {node}"} for node in range(7)]
    for second in (
        leg(jumped, jumped),
        leg(nodes=swapped),
        leg(jumped, jumped, nodes=nameless),
        leg(*[moved({4: [5, 0, 0]})] * 2, nodes=nameless),
    ):
        outcome = check(leg(), second)
        assert outcome.status == REFUSED and "Leg 2 does not start" in outcome.err


def test_a_crossing_between_two_legs_is_never_passed_over(check):
    crossed = moved({6: [3, 0, 0]})
    legs = leg(REST, crossed), leg(crossed, REST)
    assert check(*legs).status == CROSSING
    assert "Some cross themselves" in check(*legs, allow_crossings=True).out
