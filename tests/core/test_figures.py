import math

import pytest

from treemorph.core.figures import measuring
from treemorph.core.morph import Morph, Step
from treemorph.core.tree import Graph
from treemorph.core.work import finish


def figures_of(keyframes):
    graph = Graph(ids="abcd", edges=[(0, 1), (2, 3)])
    return finish(
        measuring(Morph(graph=graph, keyframes=keyframes, steps=(Step("Move"),) * (len(keyframes) - 1)))
    )


def bars(y, z):
    return [(0, 0, 0), (12, 0, 0), (0, y, z), (12, y, z)]


def test_the_figures_of_one_bar_hopping_over_another():
    figures = figures_of([bars(-4, 0), bars(0, 3), bars(4, 0)])
    assert figures.steps == 2
    assert figures.box == pytest.approx(math.hypot(12, 8, 3) / math.hypot(12, 8))
    assert figures.clearance == pytest.approx(2.4 / 4)
    assert figures.travel == pytest.approx(10 / 8)
    assert 2.39 < figures.widest_branch < 2.4


def test_a_crossing_leaves_no_room_and_a_round_trip_has_no_travel_figure():
    figures = figures_of([bars(-4, 0), bars(4, 0), bars(-4, 0)])
    assert (figures.clearance, figures.widest_branch, figures.travel) == (0, 0, None)
