"""Seeded random pairs on tiny grids. Set TREEMORPH_RANDOM_PAIRS=20000 for the long run."""

import os
import random

import numpy as np
import pytest

from support.grid_drawings import random_pair, tiny_pair
from support.paper_checks import ALGORITHMS, assert_within_bounds, first_that_crosses, paper_keyframes
from treemorph.core.grid import grid_morph
from treemorph.core.work import finish

PAIRS = int(os.environ.get("TREEMORPH_RANDOM_PAIRS", "300"))
BATCH = 100


def paper_morphs(algorithm, seeds):
    pairs = {seed: tiny_pair(random.Random(seed)) for seed in seeds}
    return {seed: (pair[0], paper_keyframes(algorithm, *pair)) for seed, pair in pairs.items()}


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_papers_stretch_never_crosses(algorithm):
    for start in range(0, PAIRS, BATCH):
        assert first_that_crosses(paper_morphs(algorithm, range(start, min(start + BATCH, PAIRS)))) is None


def test_a_crossing_is_found_among_many_morphs():
    morphs = paper_morphs("edges", range(5))
    tree, keyframes = morphs[3]
    morphs[3] = tree, np.stack([keyframes[0], -keyframes[0]])
    assert first_that_crosses(morphs) == 3


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_least_stretch_keeps_the_bounds(algorithm):
    pairs = [tiny_pair(random.Random(seed)) for seed in range(PAIRS // 30)]
    for source, target in [*pairs, random_pair(random.Random(0), 40, 8)]:
        morph = finish(grid_morph(source, target, algorithm))
        assert morph.certificate.crossing is None
        assert_within_bounds(algorithm, source, target, morph.keyframes)
