"""The compact planner."""

import numpy as np

from ..certify import certifying
from ..drawing import Drawing
from ..morph import Morph, Step
from ..work import Work


def compact_morph(source: Drawing, target: Drawing, *, crossed_ends: bool = False) -> Work[Morph]:
    """Plain interpolation where that is safe, else the paper's trade-off."""
    from ..grid import grid_morph

    keyframes = np.stack([source.in_space(), target.in_space()])
    certificate = yield from certifying(source.edges, keyframes, allow_crossings=crossed_ends)
    if certificate.crossing:
        return (yield from grid_morph(source, target, "tradeoff"))
    return Morph(
        graph=source,
        keyframes=keyframes,
        steps=(Step("Glide"),),
        algorithm="compact",
        allow_crossings=crossed_ends,
        certificate=certificate,
    )
