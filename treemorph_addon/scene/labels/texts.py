"""Text objects, their fonts and their material."""

from pathlib import Path
from typing import Any

import bpy
import numpy as np
from bpy.types import Material

from ....core.arrays import Floats
from ....core.errors import InputError
from ....core.film.labels.lettering import drawing_order
from ....core.film.themes import PALE_INK
from ....core.work import Progress, Work
from ..blender.meshes import read_array
from ..blender.nodes import Nodes, new_material
from ..blender.tags import remove_objects, with_role
from .placing import FADE


def new_text(name: str, font: Any) -> Any:
    """A centered text object, in no scene. A `font` of None is Blender's own."""
    curve: Any = bpy.data.curves.new(name, "FONT")
    curve.align_x, curve.align_y, curve.resolution_u = "CENTER", "CENTER", 3
    curve.fill_mode = "FRONT"
    if font is None:
        # Blender's own font is too light to read when it is small.
        curve.bevel_depth, curve.bevel_resolution = 0.007, 0
    else:
        curve.font = font
    return bpy.data.objects.new(name, curve)


def load_font(path: str) -> Any:
    """The font in a file, loaded once; None for an empty path."""
    if not path:
        return None
    for font in bpy.data.fonts:
        if font.filepath == path:
            return font
    try:
        return bpy.data.fonts.load(path)
    except RuntimeError as error:
        raise InputError(f"{Path(path).name} cannot be read as a font. Give a .ttf or .otf file.") from error


def measuring_texts(texts: list[str], font_path: str) -> Work[Floats]:
    """The width of each text, at a font size of 1."""
    known_fonts = set(bpy.data.fonts)
    ruler = new_text("TreeMorph Ruler", load_font(font_path))
    ruler.data.fill_mode, ruler.data.resolution_u = "NONE", 1
    widths = np.zeros(len(texts))
    try:
        for index, text in enumerate(texts):
            yield Progress(index / len(texts) / 2, "Placing labels")
            ruler.data.body = drawing_order(text)
            outline = ruler.to_mesh()
            if outline is not None:
                widths[index] = 2 * np.abs(read_array(outline.vertices, "co", 3)[:, 0]).max(initial=0)
    finally:
        remove_objects([ruler])
        bpy.data.batch_remove(set(bpy.data.fonts) - known_fonts)
    return widths


def ink() -> Material:
    """The labels' material, which glows so that they read the same in any light.

    It is pale, for the viewport's dark background. A stage changes it to suit its floor.
    """
    for material in with_role(bpy.data.materials, "ink"):
        return material
    material = new_material("TreeMorph Labels", "ink", _ink_surface)
    material.diffuse_color = PALE_INK
    return material


def _ink_surface(nodes: Nodes) -> Any:
    fade = nodes.node("ShaderNodeAttribute", attribute_type="INSTANCER", attribute_name=FADE).outputs[2]
    glow = nodes("ShaderNodeEmission", {"Color": PALE_INK}, name="Ink")
    return nodes("ShaderNodeMixShader", {0: fade, 1: glow, 2: nodes("ShaderNodeBsdfTransparent")})
