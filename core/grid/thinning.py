"""Dropping the keyframes that a morph can do without."""

from dataclasses import replace
from itertools import pairwise

from ..certify import certifying
from ..certify.inspection import Inspection
from ..morph import Morph
from ..work import Progress, Work, portion
from .pacing import pacing

TASK = "Dropping keyframes"


def thinned(morph: Morph) -> Work[Morph]:
    """A crossing-free morph with the same ends, certified, that would cross if any one more keyframe went.

    It takes at most two trial steps for each keyframe. A merged step is named for its first and last.
    """
    kept = [0]
    for index in range(1, len(morph.keyframes)):
        fraction = 0.9 * index / len(morph.keyframes)
        while len(kept) > 1 and (yield from portion(_can_skip(morph, kept[-2], index), fraction, fraction)):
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


def _can_skip(morph: Morph, first: int, last: int) -> Work[bool]:
    """Whether one straight move joins two keyframes. Any contact settles it, not just the earliest."""
    inspection = Inspection(morph.edges, morph.keyframes[[first, last]], measure=False)
    for contact in inspection.contacts_in_step(
        0,
        skip_start=morph.allow_crossings and first == 0,
        skip_end=morph.allow_crossings and last == len(morph.steps),
    ):
        if contact:
            return False
        yield Progress(0.0, TASK)
    return True
