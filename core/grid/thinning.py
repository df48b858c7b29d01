"""Dropping the keyframes that a morph can do without."""

from dataclasses import replace
from itertools import pairwise

from ..certify import certifying, finding_crossing
from ..morph import Morph
from ..work import Work, portion
from .pacing import pacing

TASK = "Dropping keyframes"


def thinned(morph: Morph) -> Work[Morph]:
    """A crossing-free morph with the same ends, certified, that would cross if any one more keyframe went.

    It takes at most two trial steps for each keyframe. A merged step is named for its first and last.
    """
    kept = [0]
    for index in range(1, len(morph.keyframes)):
        fraction = 0.9 * index / len(morph.keyframes)
        while len(kept) > 1:
            # Only the morph's own ends can touch themselves, so allowing it in every trial excuses no other.
            trial = finding_crossing(
                morph.edges, morph.keyframes[[kept[-2], index]], allow_crossings=morph.allow_crossings
            )
            if (yield from portion(trial, fraction, fraction, TASK)):
                break
            kept.pop()
        kept.append(index)

    keyframes = morph.keyframes[kept]
    names = [
        " … ".join(dict.fromkeys([morph.steps[first].name, morph.steps[last - 1].name]))
        for first, last in pairwise(kept)
    ]
    steps = yield from portion(pacing(names, keyframes), 0.9, 0.9)
    proof = certifying(morph.edges, keyframes, allow_crossings=morph.allow_crossings)
    return replace(morph, keyframes=keyframes, steps=steps, certificate=(yield from portion(proof, 0.9, 1.0)))
