"""Writing a render job's output, inside the Blender process."""

from collections.abc import Callable
from pathlib import Path

from bpy.types import Scene

from ...core.formats import read_morph
from ...core.work import Progress, Work, portion
from ...treemorph_addon.scene import (
    Renderer,
    StageRenderer,
    export,
    save_blend,
    show_through_camera,
    write_video,
    writing_gif,
)
from ...treemorph_addon.settings import EXPORT_SUFFIXES
from ..frame_files import frame_path, is_finished, marked
from ..job import Job
from .fast_start import make_fast_start
from .scene import composing

Send = Callable[..., None]


def producing(job: Job, folder: Path, send: Send) -> Work[str]:
    """Do a job, sending word of each finished file. Returns the sentence that tells what was written."""
    morph = read_morph(folder / "morph.json")
    scene, obj, notes = yield from portion(composing(morph, job), 0.0, 0.05)
    send(notes=notes)
    scratch = folder / f"output{job.suffix}"
    if job.suffix == ".blend":
        if not job.options.template:
            show_through_camera()
        send(notes=save_blend(scratch))
    elif job.suffix in EXPORT_SUFFIXES:
        yield Progress(0.5, "Exporting")
        send(notes=export(obj, scratch, (scene.frame_start, scene.frame_end)))
    else:
        renderer = Renderer(scene, folder) if job.options.template else StageRenderer(scene, folder, obj)
        if job.suffix == ".png":
            skipped = yield from portion(
                _writing_frames(job, job.fingerprint(morph, folder, scene.render.engine), renderer, send),
                0.05,
                1.0,
            )
            return job.outcome(_frames(scene), skipped)
        yield from portion(_writing_video(scene, renderer, scratch), 0.05, 1.0)
    send(finished=str(scratch), destination=str(job.output))
    return job.outcome(_frames(scene))


def _frames(scene: Scene) -> range:
    return range(scene.frame_start, scene.frame_end + 1)


def _progress(scene: Scene, frame: int) -> Progress:
    frames = _frames(scene)
    return Progress(frames.index(frame) / len(frames), f"Rendering frame {frame} of {frames[-1]}")


def _writing_frames(job: Job, mark: str, renderer: Renderer, send: Send) -> Work[int]:
    """Render the frames that are not there yet, and count those that are."""
    skipped = 0
    for frame in _frames(renderer.scene):
        yield _progress(renderer.scene, frame)
        destination = frame_path(job.output, frame)
        if is_finished(destination, mark):
            skipped += 1
            continue
        scratch = renderer.file.with_name(f"{frame}.png")
        scratch.write_bytes(marked(renderer.picture(frame), mark))
        send(finished=str(scratch), destination=str(destination))
    return skipped


def _writing_video(scene: Scene, renderer: Renderer, path: Path) -> Work[None]:
    if path.suffix != ".webm":
        # These have no transparency, and the colors alone of a transparent picture have jagged edges.
        scene.render.image_settings.color_mode = "RGB"
    files = []
    for frame in _frames(scene):
        progress = _progress(scene, frame)
        yield progress._replace(fraction=0.95 * progress.fraction)
        files.append(path.with_name(f"{frame}.png"))
        files[-1].write_bytes(renderer.picture(frame))
    yield Progress(0.95, "Encoding")
    if path.suffix == ".gif":
        yield from portion(writing_gif(files, path, scene.render.fps / scene.render.fps_base), 0.95, 1.0)
    else:
        write_video(files, path, scene)
    if path.suffix == ".mp4":
        make_fast_start(path)
