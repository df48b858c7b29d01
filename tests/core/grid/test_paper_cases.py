"""Drawings on which the paper's literal text fails."""

import random
from dataclasses import replace

import numpy as np
import pytest

from support import OUTSIDE_DATA, needs_outside_data
from support.paper_checks import ALGORITHMS, assert_within_bounds, first_that_crosses, paper_keyframes
from treemorph.core.certify import certify
from treemorph.core.drawing import Drawing
from treemorph.core.formats import read
from treemorph.core.grid import grid_morph
from treemorph.core.grid.algorithms import lifting_paths
from treemorph.core.grid.ascent import Ascent
from treemorph.core.grid.decompositions import heavy_paths
from treemorph.core.work import finish

pytestmark = needs_outside_data
QUARTER_TURN = np.array([(0, 1), (-1, 0)])


def cases():
    paths = sorted((OUTSIDE_DATA / "paper-cases").glob("*.json"))
    assert paths
    return [(path.stem, read(path)) for path in paths]


def mirrored_aside(drawing):
    return Drawing.of(drawing, drawing.positions * (-1, 1) + (20, 3))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_case_mirrored_turned_and_reordered(algorithm):
    morphs, rng = {}, random.Random(0)
    for name, drawing in cases():
        edges = drawing.edges.tolist()
        for order, reordered in enumerate([edges, edges[::-1], rng.sample(edges, len(edges))]):
            for turns in range(4):
                turned = drawing.positions @ np.linalg.matrix_power(QUARTER_TURN, turns)
                source = replace(drawing, edges=reordered, positions=turned)
                morphs[name, order, turns] = (
                    source,
                    paper_keyframes(algorithm, source, mirrored_aside(source)),
                )
    assert first_that_crosses(morphs) is None


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_case_with_the_least_stretch(algorithm):
    for _, drawing in cases():
        morph = finish(grid_morph(drawing, mirrored_aside(drawing), algorithm))
        assert morph.certificate.crossing is None
        assert_within_bounds(algorithm, drawing, mirrored_aside(drawing), morph.keyframes)


def test_the_unrepaired_stretch_lets_an_edge_rise_through_a_subtree():
    drawing = dict(cases())["lift-step3-overhang"]
    # The root's light subtree has to be up before its heavy path rises.
    ascent = Ascent(lifting_paths(drawing, heavy_paths(drawing)[::-1]), drawing.positions)

    def step_that_crosses(stretch):
        names, keyframes = zip(*ascent.moves(stretch), strict=True)
        crossing = certify(drawing.edges, np.stack(keyframes)).crossing
        return crossing and names[crossing.step + 1]

    unrepaired = 2 * (ascent.lift_plan.canonical.pathwidth + ascent.diameter)
    assert step_that_crosses(unrepaired) == "Lift(P) 3: Go up"
    assert step_that_crosses(ascent.paper_stretch) is None
