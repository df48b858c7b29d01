"""Render settings. All use Cycles, which needs neither a GPU nor a display."""

from importlib import import_module
from typing import Any, NamedTuple

from bpy.types import Scene

from ....core.errors import InputError
from ....core.film.settings import require_choice
from ...settings import QUALITIES
from ..blender.tags import morphs_in, with_role


class Quality(NamedTuple):
    """What one quality costs and buys."""

    size: tuple[int, int]
    samples: int
    bounces: int
    denoise: bool


SETTINGS = {
    "preview": Quality((640, 360), 4, 0, False),
    "standard": Quality((1280, 720), 8, 0, False),
    "final": Quality((1920, 1080), 64, 2, True),
}


def set_quality(scene: Scene, quality: str, size: tuple[int, int] | None = None) -> None:
    """Set the engine, the picture size and the color management. A frame then always renders the same."""
    require_choice("quality", quality, QUALITIES)
    if not hasattr(scene, "cycles"):
        raise InputError("Cycles is turned off. Enable its add-on in the Preferences.")
    chosen = SETTINGS[quality]
    render: Any = scene.render
    render.engine = "CYCLES"
    render.resolution_x, render.resolution_y = size or chosen.size
    render.resolution_percentage = 100
    render.use_persistent_data = True
    render.dither_intensity = 0.0
    cycles: Any = scene.cycles
    cycles.samples, cycles.use_denoising = chosen.samples, chosen.denoise and _has_denoiser()
    # Most of the picture is bare floor, which needs few samples.
    cycles.use_adaptive_sampling, cycles.adaptive_min_samples = True, 8
    cycles.max_bounces = chosen.bounces
    # Pale labels overlap in flight.
    cycles.min_transparent_bounces = cycles.transparent_max_bounces = 32
    cycles.use_light_tree = cycles.caustics_reflective = cycles.caustics_refractive = False
    cycles.filter_width = 1.3
    # With nothing in the way of the sky's light, a few samples give a picture without grain.
    for obj in [*morphs_in(scene), *with_role(scene.objects, "floor")]:
        obj.visible_diffuse = obj.visible_glossy = chosen.bounces > 0
    view: Any = scene.view_settings
    view.view_transform, view.look = "Standard", "None"


def _has_denoiser() -> bool:
    """Some distributions build Blender without one."""
    return bool(import_module("_cycles").with_openimagedenoise)
