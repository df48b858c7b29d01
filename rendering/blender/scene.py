"""The scene of a render job: a new one, or the user's template with the morph in it."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import bpy
from bpy.types import Object, Scene

from ...core.errors import InputError
from ...core.film.settings import Look
from ...core.morph import Morph
from ...core.work import Work
from ...treemorph_addon.scene import (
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
from ...treemorph_addon.scene.look.sliders import picture_of
from ...treemorph_addon.scene.output.quality import set_engine, suit_bounces, use_gpu
from ...treemorph_addon.scene.stage.parts import picture_for
from ...treemorph_addon.scene.stage.staging import stage_picture, strike
from ...treemorph_addon.settings import EXPORT_SUFFIXES, Stage
from ..job import Job


def composing(morph: Morph, job: Job) -> Work[tuple[Scene, Object, list[str]]]:
    """Open the file, and build and stage the morph. Returns what to tell the user as well."""
    options = job.options
    scene = _opened(options.template)
    if options.fps is not None:
        scene.render.fps = round(options.fps)
        scene.render.fps_base = round(options.fps) / options.fps
    timing, timing_notes = job.timing(morph, scene.render.fps / scene.render.fps_base)
    earlier = next(iter(morphs_in(scene)), None)
    # The film is made for the picture, so that comes first.
    notes, stage = _set_picture(scene, job), _stage(scene, job, earlier)
    obj = yield from building(
        scene,
        morph.legs,
        timing=replace(timing, start=scene.frame_start),
        carrier=options.carrier or "auto",
        look=job.look(look_of(earlier) if earlier else Look()),
        picture=stage_picture(scene, stage),
        replace=earlier,
    )
    report = report_of(obj)
    notes = [*timing_notes, *report.notes, *notes, *[report.verdict.message] * (not report.verdict.proved)]
    if options.quality or not options.template:
        suit_bounces(scene, options.quality or "standard")
    if stage.camera or stage.lights or has_stage(scene):
        notes += set_stage(scene, obj, stage)
    if options.theme:
        suit_ink(options.theme)
    if options.transparent:
        strike(scene, floor=True, lights=False)
    if not stage.camera and job.suffix not in EXPORT_SUFFIXES and not sees_ends(scene, obj):
        notes.append("The template's camera does not see the whole tree. --camera moving or still frames it.")

    frames = job.frames(range(report.first_frame, report.last_frame + 1))
    scene.frame_end, scene.frame_start = frames[-1], frames[0]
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


def _set_picture(scene: Scene, job: Job) -> list[str]:
    """Set the quality and the size. A template keeps what the user did not ask to change."""
    render, options = scene.render, job.options
    if options.quality or not options.template:
        set_quality(scene, options.quality or "standard", options.size, options.engine or "cycles")
    elif options.engine:
        set_engine(scene, options.engine)
    if options.device == "gpu" and render.engine == "CYCLES":
        use_gpu(scene, must_exist=job.suffix != ".blend")
    if options.transparent:
        render.film_transparent = True
    size, notes = job.size(picture_size(scene))
    if render.frame_map_old != render.frame_map_new:
        notes.append("The template has Time Stretching on, so the morph does not play at these frames.")
    if size != picture_size(scene):
        render.resolution_x, render.resolution_y, render.resolution_percentage = *size, 100
    return notes


def _stage(scene: Scene, job: Job, earlier: Object | None) -> Stage:
    """What the scene lacks, or the user asked for. Our own camera was fitted to some other morph."""
    is_unlit = scene.world is None and not any(obj.type == "LIGHT" for obj in scene.objects)
    relight = is_unlit or bool(job.options.theme and with_role(scene.objects, "floor"))
    needs_camera = scene.camera is None or is_ours(scene.camera)
    camera = job.options.camera or ("moving" if needs_camera else None)
    return Stage(
        floor=relight and not job.options.transparent,
        lights=relight,
        camera=camera,
        theme=job.options.theme
        or ("light" if relight else picture_for(scene, picture_of(earlier) if earlier else None).theme),
    )
