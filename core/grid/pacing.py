"""Each step's share of the running time."""

import math
from collections.abc import Sequence

import numpy as np

from ..arrays import Coordinates, Floats
from ..certify.frames import Frames
from ..morph import Step
from ..work import Progress, Work

# What a step gets however little it moves. One that crosses the whole picture gets 1 more.
LEAST_SHARE = 0.2


def pacing(names: Sequence[str], keyframes: Coordinates) -> Work[tuple[Step, ...]]:
    """Time each step by the square root of its longest move, as a viewer who keeps the tree in view sees it.

    Such a viewer sees nothing of a stretch, and sees heights in proportion to the greatest.
    """
    frames = Frames(keyframes)
    previous = frames.floats(0)
    slides, rises, top = [], [], 0.0
    for index in range(1, len(keyframes)):
        current = frames.floats(index)
        slides.append(np.abs(_in_view(current[:2]) - _in_view(previous[:2])).max())
        rises.append(np.abs(current[2] - previous[2]).max())
        top, previous = max(top, np.abs(current[2]).max()), current
        yield Progress(index / len(keyframes), "Timing the steps")
    return tuple(
        Step(name, round(LEAST_SHARE + math.sqrt(max(slide, rise / (top or 1.0))), 3))
        for name, slide, rise in zip(names, slides, rises, strict=True)
    )


def _in_view(plan: Floats) -> Floats:
    low, high = plan.min(axis=1, keepdims=True), plan.max(axis=1, keepdims=True)
    return (plan - (low + high) / 2) / ((high - low).max() or 1.0)
