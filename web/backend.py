"""From a job to an .html file."""

from ..core.formats.output import whole_file
from ..core.morph import Morph
from ..core.work import Work, portion
from ..rendering.filming import Tell, filming_job
from ..rendering.job import Job
from .document import documenting
from .trees import hover_fields

FILMING_PART = 0.6


def rendering(morph: Morph, job: Job, tell: Tell) -> Work[str]:
    fields = hover_fields(morph, job.options.hover, tell)
    film = yield from portion(filming_job(morph, job, tell), 0.0, FILMING_PART)
    frames = job.frames(film.frames)
    work = documenting(film, frames, job.fps, fields, transparent=bool(job.options.transparent))
    page = yield from portion(work, FILMING_PART, 1.0)
    with whole_file(job.output) as temporary:
        temporary.write_bytes(page.encode())
    return job.outcome(frames)
