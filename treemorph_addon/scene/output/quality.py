"""Render settings. Cycles is the default engine, since it needs neither a GPU nor a display."""

from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import bpy
from bpy.types import Scene

from ....core.errors import InputError
from ....core.film.settings import require_choice
from ...settings import ENGINES, QUALITIES
from ..blender.tags import with_role
from ..blender.versions import EEVEE, set_file_format


class Quality(NamedTuple):
    """What one quality costs and buys."""

    # The picture's shorter side.
    pixels: int
    samples: int
    bounces: int
    denoise: bool


SETTINGS = {
    "preview": Quality(360, 4, 0, False),
    "standard": Quality(720, 8, 0, False),
    "final": Quality(1080, 64, 2, True),
}
# EEVEE fades labels by dithering, which takes this many samples to look even.
FEWEST_EEVEE_SAMPLES = 16
# In the order of their speed, where a GPU has several.
GPU_BACK_ENDS = ("OPTIX", "CUDA", "HIP", "METAL", "ONEAPI")


def set_quality(
    scene: Scene, quality: str, size: tuple[int, int] | None = None, engine: str = "cycles"
) -> None:
    """Set the picture size, the samples and the color management. A frame then always renders the same.

    With no `size`, the picture keeps its shape. `engine` is "cycles", "eevee" or "keep".
    """
    require_choice("quality", quality, QUALITIES)
    set_engine(scene, engine)
    chosen = SETTINGS[quality]
    render: Any = scene.render
    sides = render.resolution_x, render.resolution_y
    render.resolution_x, render.resolution_y = size or (
        2 * round(side * chosen.pixels / min(sides) / 2) for side in sides
    )
    render.resolution_percentage = 100
    render.use_persistent_data = True
    render.dither_intensity = 0.0
    if render.engine == "CYCLES":
        _set_cycles(scene, chosen)
        suit_bounces(scene, quality)
    elif engine == "eevee":
        scene.eevee.taa_render_samples = max(chosen.samples, FEWEST_EEVEE_SAMPLES)  # type: ignore[union-attr]
    view: Any = scene.view_settings
    view.view_transform, view.look = "Standard", "None"


def set_engine(scene: Scene, engine: str) -> None:
    require_choice("engine", engine, ENGINES)
    if engine == "cycles" and not hasattr(scene, "cycles"):
        raise InputError("Cycles is turned off. Enable its add-on in the Preferences.")
    render: Any = scene.render
    render.engine = {"cycles": "CYCLES", "eevee": EEVEE, "keep": render.engine}[engine]


def suit_bounces(scene: Scene, quality: str) -> None:
    """With nothing in the way of the sky's light, a few samples give a picture without grain."""
    for obj in (obj for role in ("morph", "clip", "floor") for obj in with_role(scene.objects, role)):
        obj.visible_diffuse = obj.visible_glossy = SETTINGS[quality].bounces > 0


def use_gpu(scene: Scene, *, must_exist: bool) -> None:
    """Make Cycles render on the GPUs. A file that is rendered elsewhere needs none here."""
    scene.cycles.device = "GPU"  # type: ignore[union-attr]
    preferences: Any = bpy.context.preferences
    cycles = preferences.addons["cycles"].preferences
    offered = [kind for kind, *_ in cycles.get_device_types(bpy.context)]
    for kind in (kind for kind in GPU_BACK_ENDS if kind in offered):
        if gpus := [device for device in cycles.get_devices_for_type(kind) if device.type == kind]:
            cycles.compute_device_type = kind
            for device in gpus:
                device.use = True
            return
    if must_exist:
        raise InputError(
            "Cycles finds no GPU that it can use. Update the graphics driver, or render on the CPU."
        )


def ready_video(scene: Scene, name: str) -> str:
    """Make Render Animation write a video, and give its path. A path or a codec of the user's stays."""
    render: Any = scene.render
    if not render.is_movie_format:
        set_file_format(render.image_settings, "FFMPEG")
        render.ffmpeg.format, render.ffmpeg.codec = "MPEG4", "H264"
        render.ffmpeg.constant_rate_factor = "PERC_LOSSLESS"
    width, height = (
        side * render.resolution_percentage // 100 for side in (render.resolution_x, render.resolution_y)
    )
    # H.264 needs even sides.
    if width % 2 or height % 2:
        render.resolution_x, render.resolution_y = width + width % 2, height + height % 2
        render.resolution_percentage = 100
    if render.filepath.replace("\\", "/") in ("", "//", "/tmp/", "C:/tmp/"):
        # Blender adds the frame range and the suffix.
        stem = f"{bpy.path.clean_name(name)}_"
        folder = next(
            path
            for path in (Path.home() / "Videos", Path.home() / "Movies", Path.home())
            if path.is_dir() or path == Path.home()
        )
        render.filepath = f"//{stem}" if bpy.data.filepath else str(folder / stem)
    return str(render.frame_path())


def _set_cycles(scene: Scene, chosen: Quality) -> None:
    cycles: Any = scene.cycles
    cycles.samples, cycles.use_denoising = chosen.samples, chosen.denoise and _has_denoiser()
    # Most of the picture is bare floor, which needs few samples.
    cycles.use_adaptive_sampling, cycles.adaptive_min_samples = True, 8
    cycles.max_bounces = chosen.bounces
    # Pale labels overlap in flight.
    cycles.min_transparent_bounces = cycles.transparent_max_bounces = 32
    cycles.use_light_tree = cycles.caustics_reflective = cycles.caustics_refractive = False
    cycles.filter_width = 1.3


def _has_denoiser() -> bool:
    """Some distributions build Blender without one."""
    return bool(import_module("_cycles").with_openimagedenoise)
