from itertools import product

import numpy as np
import pytest

from treemorph.core.film.settings import Timing
from treemorph.core.film.timing import default_seconds, in_frames, schedule
from treemorph.core.morph import Step


def test_the_frames_asked_for_are_kept_whenever_the_steps_fit_in_them():
    for steps, seconds, fps in product((0, 1, 4, 7, 40, 143), (0.1, 0.5, 1, 2, 6), (1, 4, 8, 24, 29.97)):
        timing, frames = in_frames(steps, seconds, None, fps), max(round(seconds * fps), 1)
        assert timing.length + 2 * timing.hold + 1 == frames
        assert timing.length >= steps or steps >= frames


def test_a_hold_that_was_given_stands():
    assert in_frames(140, 6, 1.0, 24).hold == 24


def test_the_default_length_follows_the_steps_and_the_hold_within_bounds():
    assert [default_seconds(steps, None) for steps in (0, 6, 20, 160, 5000)] == [6, 6, 6, 22, 26]
    assert default_seconds(4, 3.0) == 10


@pytest.mark.parametrize("length", [5, 48, 70, 120])
def test_subframes_keep_a_smooth_legs_speed_even_at_any_length(length):
    steps = [Step("Turn")] * 36 + [Step("Land")] * 12
    plan = schedule([steps], Timing(length=length, subframes=True), smooth=[0])
    frames = np.array([key.frame for key in plan.keys])
    assert (plan.added, plan.last_frame) == (0, 1 + length)
    assert np.ptp(np.diff(frames[:37])) < 0.003
    assert [(key.name, type(key.frame)) for key in plan.keys if key.name] == [
        (name, int) for name in ("Turn", "Land", "Target")
    ]
