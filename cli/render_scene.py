"""The scene of a render job: a new one, or the user's template with the morph in it."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import bpy
from bpy.types import Object, Scene

from ..core.certify import Certificate
from ..core.errors import InputError
from ..core.film.settings import Look, Timing
from ..core.film.timing import USUAL_MOVE, default_move, default_seconds, in_frames
from ..core.formats import read_morph
from ..core.work import Work
from ..treemorph_addon.scene import (
    building,
    has_stage,
    is_ours,
    look_of,
    morphs_in,
    picture_size,
    report_of,
    sees_ends,
    set_quality,
    set_stage,
    suit_ink,
    with_role,
)
from ..treemorph_addon.settings import EXPORT_SUFFIXES, Stage
from .render_job import Job


def composing(job: Job) -> Work[tuple[Scene, Object, list[str]]]:
    """Open the file, and build and stage the morph. Returns what to tell the user as well."""
    scene = _opened(job.template)
    if job.fps is not None:
        scene.render.fps = round(job.fps)
        scene.render.fps_base = round(job.fps) / job.fps
    morph = replace(read_morph(job.morph_path), certificate=Certificate(None, job.clearance))
    timing, timing_notes = _timing(scene, job, len(morph.steps))
    earlier = next(iter(morphs_in(scene)), None)
    look = replace(look_of(earlier) if earlier else Look(), **job.look)
    obj = yield from building(scene, [morph], timing=timing, carrier=job.carrier, look=look, replace=earlier)
    report = report_of(obj)
    notes = [*timing_notes, *report.notes, *_set_picture(scene, job)]
    stage = _stage(scene, job)
    if stage.camera or stage.lights or has_stage(scene):
        set_stage(scene, obj, stage)
    if job.theme:
        suit_ink(job.theme)
    if not stage.camera and job.suffix not in EXPORT_SUFFIXES and not sees_ends(scene, obj):
        notes.append("The template's camera does not see the whole tree. --camera moving or still frames it.")

    first, last = job.frames or (report.first_frame, report.last_frame)
    if first > report.last_frame or last < report.first_frame:
        raise InputError(
            f"--frames selects nothing: the morph has frames {report.first_frame} to {report.last_frame}."
        )
    scene.frame_end = int(min(last, report.last_frame))
    scene.frame_start = int(max(first, report.first_frame))
    scene.frame_set(scene.frame_start)
    return scene, obj, notes


def _opened(template: str | None) -> Scene:
    context: Any = bpy.context
    if template is None:
        bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
        context.scene.render.filepath = "//frames/####"
        return context.scene
    try:
        bpy.ops.wm.open_mainfile(filepath=template, use_scripts=False)
    except RuntimeError as error:
        reason = str(error).removeprefix("Error: ").strip()
        raise InputError(f"{Path(template).name} cannot be opened as a template: {reason}.") from error
    if context.mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")
    return context.scene


def _timing(scene: Scene, job: Job, steps: int) -> tuple[Timing, list[str]]:
    seconds = job.seconds or default_seconds(steps, job.hold)
    timing = in_frames(steps, seconds, job.hold, scene.render.fps / scene.render.fps_base)
    notes = []
    if job.seconds is None and default_move(steps) > USUAL_MOVE and steps <= timing.length:
        notes.append(f"Its {steps:,} steps get {seconds:g} seconds. --seconds sets another length.")
    return replace(timing, start=scene.frame_start, easing=job.easing), notes


def _set_picture(scene: Scene, job: Job) -> list[str]:
    """Set the quality and the size. A template keeps what the user did not ask to change."""
    render = scene.render
    if job.quality or not job.template:
        set_quality(scene, job.quality or "standard")
    width, height = job.size or picture_size(scene)
    notes = []
    if render.frame_map_old != render.frame_map_new:
        notes.append("The template has Time Stretching on, so the morph does not play at these frames.")
    if job.suffix == ".mp4" and (width % 2 or height % 2):
        width, height = width + width % 2, height + height % 2
        notes.append(f"H.264 needs even sides, so the video is {width}x{height}.")
    if (width, height) != picture_size(scene):
        render.resolution_x, render.resolution_y, render.resolution_percentage = width, height, 100
    return notes


def _stage(scene: Scene, job: Job) -> Stage:
    """What the scene lacks, or the user asked for. Our own camera was fitted to some other morph."""
    is_unlit = scene.world is None and not any(obj.type == "LIGHT" for obj in scene.objects)
    relight = is_unlit or bool(job.theme and with_role(scene.objects, "floor"))
    needs_camera = scene.camera is None or is_ours(scene.camera)
    camera = job.camera or ("moving" if needs_camera else None)
    return Stage(floor=relight, lights=relight, camera=camera, theme=job.theme or "light")
