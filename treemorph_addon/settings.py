"""What a user can choose about a Blender scene besides its film. The command line reads them without bpy.

Each table maps a choice to the sentence that explains it.
"""

from dataclasses import dataclass

from ..core.film.settings import CAMERAS, THEMES, require_choice

CARRIERS = {
    "auto": "Vertex keyframes, or shape keys where those would play slowly",
    "vertex": "A keyframe on every vertex at every step",
    "shape": "One shape key for each step, which plays quickly on large trees",
}
QUALITIES = {
    "preview": "640 × 360, to judge the motion",
    "standard": "1280 × 720, good for a talk",
    "final": "1920 × 1080, with bounced light and no noise",
}
ENGINES = {
    "cycles": "The path tracer, which needs no graphics card",
    "eevee": "The quick engine, which needs OpenGL",
    "keep": "Leave the render engine as it is",
}
EXPORT_SUFFIXES = (".glb", ".gltf", ".fbx", ".abc", ".usd", ".usda", ".usdc", ".usdz")


@dataclass(frozen=True, kw_only=True)
class Stage:
    """What to put round a morph. `lights` includes the world, and a `camera` of None adds none."""

    floor: bool = True
    lights: bool = True
    camera: str | None = "moving"
    theme: str = "light"

    def __post_init__(self) -> None:
        require_choice("theme", self.theme, THEMES)
        if self.camera is not None:
            require_choice("camera", self.camera, CAMERAS)
