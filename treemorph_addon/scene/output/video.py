"""MP4 and WebM video from PNG frames, with the encoder inside Blender."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import bpy
from bpy.types import Scene

from ..blender.versions import set_file_format, strips_of


def write_video(frames: Sequence[Path], path: Path, rendered: Scene) -> None:
    """Encode frames that lie in one folder, at the size and the rate of the scene that they show."""
    scene: Any = bpy.data.scenes.new("TreeMorph Video")
    try:
        editor = scene.sequence_editor_create()
        strips = strips_of(editor)
        strip = strips.new_image("Frames", str(frames[0]), channel=1, frame_start=1)
        for frame in frames[1:]:
            strip.elements.append(frame.name)
        scene.frame_start, scene.frame_end = 1, len(frames)
        # The frames have been through their own view transform already.
        scene.view_settings.view_transform = "Standard"

        render = scene.render
        render.resolution_x, render.resolution_y = picture_size(rendered)
        render.fps, render.fps_base = rendered.render.fps, rendered.render.fps_base
        render.dither_intensity = 0.0
        set_file_format(render.image_settings, "FFMPEG")
        is_webm = path.suffix == ".webm"
        render.ffmpeg.format, render.ffmpeg.codec = ("WEBM", "WEBM") if is_webm else ("MPEG4", "H264")
        if is_webm and rendered.render.film_transparent:
            render.image_settings.color_mode = "RGBA"
        render.ffmpeg.constant_rate_factor = "PERC_LOSSLESS"
        # Blender would read each # in a name as a digit of the frame number.
        render.filepath, render.use_file_extension = str(frames[0].with_name(f"video{path.suffix}")), False
        bpy.ops.render.render(animation=True, scene=scene.name)
        Path(render.filepath).replace(path)
    finally:
        bpy.data.scenes.remove(scene)


def picture_size(scene: Scene) -> tuple[int, int]:
    """The width and the height of a scene's pictures."""
    render = scene.render
    scale = render.resolution_percentage
    return render.resolution_x * scale // 100, render.resolution_y * scale // 100
