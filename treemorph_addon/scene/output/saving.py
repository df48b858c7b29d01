"""Saving the open file so that it plays anywhere, with no add-on and no other file."""

from pathlib import Path
from typing import Any

import bpy


def save_blend(path: Path) -> list[str]:
    """Save a copy with all that can be packed inside it. Returns notes on what could not be."""
    notes = []
    if bpy.data.filepath:
        bpy.ops.file.make_paths_absolute()
    for pack in (bpy.ops.file.pack_all, bpy.ops.file.pack_libraries):
        try:
            pack()
        except RuntimeError as error:
            notes.append(f"Not everything could be packed into the .blend. {str(error).strip()}")
    # The brushes and other assets that come with every Blender are no loss.
    paths = [Path(name) for name in bpy.utils.blend_paths(packed=False) if name]
    if outside := sorted({path.name for path in paths if "datafiles/assets/" not in path.as_posix()}):
        notes.append(f"The .blend still needs these files: {', '.join(outside)}.")
    bpy.ops.wm.save_as_mainfile(filepath=str(path), copy=True, compress=True, relative_remap=False)
    return notes


def show_through_camera() -> None:
    """Make the file open on the camera's view, with the branches in their colors."""
    areas: list[Any] = [area for screen in bpy.data.screens for area in screen.areas]
    for space in (area.spaces.active for area in areas if area.type == "VIEW_3D"):
        space.shading.color_type = "VERTEX"
        space.region_3d.view_perspective = "CAMERA"
