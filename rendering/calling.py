"""`treemorph.render`: a job from Python's keywords."""

import os
from collections.abc import Mapping
from typing import Any

from ..core.errors import InputError
from ..core.morph import Morph
from ..core.work import Work
from .backends import check_job, rendering
from .job import Job
from .options import options_from


def rendering_file(
    morph: Morph, path: str | os.PathLike[str], keywords: Mapping[str, Any]
) -> Work[tuple[str, ...]]:
    """Returns the notes."""
    if not isinstance(morph, Morph):
        raise InputError(
            f"Only a Morph can be rendered, not a {type(morph).__name__}. Make one with treemorph.morph or "
            "treemorph.series, or read one with treemorph.read_morph."
        )
    job = Job.of(path, options_from(keywords))
    notes = check_job(job)
    yield from rendering(morph, job, notes.extend)
    return tuple(notes)
