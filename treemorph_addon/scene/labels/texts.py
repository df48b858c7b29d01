"""Text objects, their fonts and their widths."""

import re
from collections.abc import Iterable
from operator import attrgetter
from pathlib import Path
from typing import Any

import bpy
import numpy as np

from ....core.errors import InputError
from ..blender.actions import plain_properties
from ..blender.meshes import read_array
from ..blender.tags import ROLE, remove_objects, remove_unused, tagged
from ..blender.versions import FILLS_ANY_FONT

# What a text object remembers: the text that we gave it, and whether that was to be bold.
GIVEN_TEXT, BOLD = "treemorph_text", "treemorph_bold"
# The height of a capital in the film's font sizes. Blender scales each font in a way of its own.
CAPITAL_HEIGHT = 0.714
# How far an outline is pushed out: in Blender's own fonts, which are too light when small, and for bold.
OWN_WEIGHT, BOLD_WEIGHT = 0.009, 0.014
INTERFACE_FONT = "Inter.woff2"
# Latin, Greek, Cyrillic and common punctuation.
IN_INTERFACE_FONT = re.compile(
    "[ -\u017f\u0218-\u021b\u0384-\u03ce\u0400-\u045f\u1ea0-\u1ef9\u2010-\u2026€→]*"
)


def new_text(name: str, font: Any, bold: bool = False) -> Any:
    """A text object that is centered on its baseline, in no scene. A `font` of None is Blender's own."""
    curve: Any = bpy.data.curves.new(name, "FONT")
    curve.align_x, curve.resolution_u, curve.fill_mode, curve.bevel_resolution = "CENTER", 3, "FRONT", 0
    set_font(curve, font, bold)
    text = tagged(bpy.data.objects.new(name, curve), "text")
    text.visible_shadow = text.visible_diffuse = text.visible_glossy = False
    return text


def set_font(curve: Any, font: Any, bold: bool) -> None:
    curve.font = font or curve.font_bold
    curve.bevel_depth = (
        OWN_WEIGHT * (font is None or font.filepath.endswith(INTERFACE_FONT)) + BOLD_WEIGHT * bold
    )


def default_font(texts: Iterable[str]) -> str:
    """The path of Blender's interface font, where that can be used, and else none, for its built-in one.

    The interface's is far easier to read, but only the built-in one falls back on others for any script.
    """
    utils: Any = bpy.utils
    path = Path(utils.system_resource("DATAFILES", path="fonts"), INTERFACE_FONT)
    return (
        str(path)
        if FILLS_ANY_FONT and path.is_file() and all(map(IN_INTERFACE_FONT.fullmatch, texts))
        else ""
    )


def font_path(path: str) -> Path:
    """Where a font is. A path that begins with // is taken from the folder of the .blend."""
    return Path(bpy.path.abspath(path)).resolve()


def load_font(path: str) -> Any:
    """The font in a file, loaded once; None for an empty path."""
    if not path:
        return None
    for font in bpy.data.fonts:
        if font.get("treemorph_path") == path or font_path(font.filepath) == font_path(path):
            return font
    try:
        font = bpy.data.fonts.load(str(font_path(path)))
    except RuntimeError as error:
        raise InputError(f"{Path(path).name} cannot be read as a font. Give a .ttf or .otf file.") from error
    # The font is packed, so this finds it again after the .blend has moved.
    font["treemorph_path"] = path
    return font


class Ruler:
    """Measures text in one font, and leaves nothing behind. It must not be kept across a `yield`."""

    def __init__(self, font: str) -> None:
        self._known_fonts = set(bpy.data.fonts)
        self.text = new_text("TreeMorph Ruler", load_font(font))
        # What brings this font's text to a font size of 1.
        self.scale = 1.0

    def __enter__(self) -> "Ruler":
        self.text.data.fill_mode, self.text.data.resolution_u, self.text.data.bevel_depth = "NONE", 1, 0.0
        self.scale = CAPITAL_HEIGHT / (self._reach("H")[1] or CAPITAL_HEIGHT)
        return self

    def __exit__(self, *_: object) -> None:
        remove_objects([self.text])
        remove_unused(*(set(bpy.data.fonts) - self._known_fonts))

    def width(self, text: str, bold: bool) -> float:
        """At a font size of 1."""
        return 2 * (self._reach(text)[0] + OWN_WEIGHT + BOLD_WEIGHT * bold) * self.scale

    def _reach(self, text: str) -> list[float]:
        self.text.data.body = text
        outline = self.text.to_mesh()
        points = np.zeros((0, 3)) if outline is None else read_array(outline.vertices, "co", 3)
        return list(np.abs(points).max(axis=0, initial=0).tolist())


def edited_among(texts: Iterable[Any], font: str, is_version_1: bool) -> list[Any]:
    """Those text objects that differ in any way from how we make them."""
    free = {"bevel_resolution", "texspace_location", "texspace_size", "is_editmode", "eval_time"}
    free |= {"align_y", "bevel_depth", "fill_mode"} if is_version_1 else set()
    known_fonts, usual = set(bpy.data.fonts), {}
    for bold in (False, True):
        sample = new_text("TreeMorph Sample", load_font(font), bold)
        settings = attrgetter(
            "font.filepath", *(name for name in plain_properties(sample.data) if name not in free)
        )
        usual[bold] = settings(sample.data)
        remove_objects([sample])
    remove_unused(*(set(bpy.data.fonts) - known_fonts))
    return [
        text
        for text in texts
        if text.data.body != text[GIVEN_TEXT]
        or settings(text.data) != usual[bool(text.get(BOLD))]
        or [slot.material and slot.material.get(ROLE) for slot in text.material_slots] != ["ink"]
        or any((text.modifiers, text.animation_data, text.data.animation_data, text.hide_render))
    ]
