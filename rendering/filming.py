"""The film of a job, for the back ends that need no Blender."""

from collections.abc import Callable, Iterable

import numpy as np

from ..core.film.film import Film
from ..core.film.footage import RoundingError
from ..core.film.making import filming
from ..core.morph import Morph
from ..core.work import Work
from .job import Job

# Passes notes on to the user.
Tell = Callable[[Iterable[str]], None]


def filming_job(morph: Morph, job: Job, tell: Tell) -> Work[Film]:
    """Its keyframes are in float32, as Blender's are, unless the morph needs more digits."""
    timing, timing_notes = job.timing(morph)
    size, size_notes = job.size()
    settings = timing, job.look(), job.picture(size)
    try:
        film = yield from filming(morph.legs, *settings)
    except RoundingError:
        film = yield from filming(morph.legs, *settings, np.float64)
    tell([*timing_notes, *film.notes, *size_notes])
    return film
