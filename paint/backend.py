"""From a job to its frames, and from those to files."""

import tempfile
from pathlib import Path

from ..core.formats.messages import quoted, some_of
from ..core.formats.output import whole_file
from ..core.morph import Morph
from ..core.work import Progress, Work, portion
from ..rendering.filming import Tell, filming_job
from ..rendering.frame_files import frame_path, is_finished, marked
from ..rendering.job import Job
from .crew import Commission, Crew
from .encoding import GIF_SAMPLES, gif_frames, writing_gif, writing_video

FILMING_PART = 0.1


def rendering(morph: Morph, job: Job, tell: Tell) -> Work[str]:
    film = yield from portion(filming_job(morph, job, tell), 0.0, FILMING_PART)
    frames = job.frames(film.frames)
    commission = Commission(film, job.size()[0], bool(job.options.transparent), as_png=job.suffix == ".png")
    with tempfile.TemporaryDirectory(prefix="treemorph-") as folder, Crew(commission, Path(folder)) as crew:
        if commission.as_png:
            work = _writing_frames(crew, frames, job, job.fingerprint(morph, Path(folder), "paint"))
        else:
            work = _writing_video(crew, frames, job)
        skipped = yield from portion(work, FILMING_PART, 1.0)
    if crew.missing:
        letters = some_of([quoted(letter) for letter in sorted(crew.missing)], 5)
        tell([f"No font here has {letters}. Install one that does, or name it with --font."])
    return job.outcome(frames, skipped)


def _writing_frames(crew: Crew, frames: range, job: Job, mark: str) -> Work[int]:
    """Paint the frames that are not there yet, and count those that are."""
    due = [frame for frame in frames if not is_finished(frame_path(job.output, frame), mark)]
    for index, (frame, png) in enumerate(zip(due, crew.pictures(due), strict=True)):
        yield Progress(index / len(due), f"Painting frame {frame} of {frames[-1]}")
        with whole_file(frame_path(job.output, frame)) as temporary:
            temporary.write_bytes(marked(png, mark))
    return len(frames) - len(due)


def _writing_video(crew: Crew, frames: range, job: Job) -> Work[int]:
    size = crew.commission.size
    with whole_file(job.output) as temporary:
        if job.suffix == ".gif":
            shown, starts = gif_frames(frames, job.fps)
            samples = [*shown[:: 1 + len(shown) // GIF_SAMPLES], shown[-1]]
            pictures = crew.pictures([*samples, *shown])
            yield from writing_gif(pictures, len(samples), starts, size, temporary)
        else:
            pictures = crew.pictures(frames)
            yield from writing_video(
                pictures, len(frames), job.fps, size, crew.commission.transparent, temporary
            )
    return 0
