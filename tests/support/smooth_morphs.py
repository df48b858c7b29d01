"""Smooth morphs, checked for all that every one of them promises."""

from itertools import groupby

import numpy as np

from treemorph.core.certify import certify
from treemorph.core.certify.frames import Frames
from treemorph.core.compact.problem import measuring_problem
from treemorph.core.figures import measuring
from treemorph.core.planning import planning
from treemorph.core.smooth import distortion, jolt
from treemorph.core.work import finish


def problem_of(source, target, joints=None):
    drawings = Frames(np.stack([source.in_space(), target.in_space()]))
    return finish(measuring_problem(source, drawings, joints))


def smoothed(source, target, frames=96, **options):
    morph = finish(planning(source, target, smooth=True, frames=frames, **options))
    assert morph.algorithm == "smooth"
    proof = certify(morph.edges, morph.keyframes, joints=morph.joints, allow_crossings=morph.allow_crossings)
    assert proof.crossing is None and proof == morph.certificate
    assert morph.keyframes[0, : len(source)].tolist() == source.in_space().tolist()
    assert morph.keyframes[-1, : len(source)].tolist() == target.in_space().tolist()
    assert morph.keyframes[:, :, 2].min() >= 0
    assert len(morph.steps) <= min(48, frames)
    assert np.allclose(morph.times * frames, np.rint(morph.times * frames))
    return morph


def phases(morph):
    return [name for name, _ in groupby(step.name for step in morph.steps)]


def aloft(morph):
    """The points that ever leave the floor."""
    return set(np.flatnonzero(morph.keyframes[:, :, 2].any(axis=0)).tolist())


def within_aims(morph, name=""):
    """The distortion of a morph that meets the aims for every pair."""
    figures, figure = finish(measuring(morph)), distortion(morph)
    assert jolt(morph) <= 0.3 and figure <= 2.2, name
    assert figures.box <= 1.5 and figures.clearance >= 0.4, name
    assert len(phases(morph)) <= 3, name
    return figure
