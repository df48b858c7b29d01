"""The properties, operators and panels. They are thin: the work is done in `core` and `scene`."""

import atexit
from typing import Any

import bpy

from . import edits, properties
from .operators import drawings, files, jobs, morphs
from .panels import results, setup

CLASSES: tuple[Any, ...] = (
    *properties.CLASSES,
    *files.CLASSES,
    *drawings.CLASSES,
    *morphs.CLASSES,
    *setup.CLASSES,
    *results.CLASSES,
)
GROUPS: dict[Any, Any] = {
    bpy.types.Scene: properties.TreeMorphSettings,
    bpy.types.Object: properties.TreeMorphObject,
}


def register() -> None:
    for cls in CLASSES:
        bpy.utils.register_class(cls)
    for owner, group in GROUPS.items():
        owner.treemorph = bpy.props.PointerProperty(type=group)  # type: ignore[func-returns-value]
    bpy.types.TOPBAR_MT_file_import.append(files.draw_import_entry)
    bpy.types.TOPBAR_MT_file_export.append(files.draw_export_entry)
    edits.start_watching()
    # As a pip module, Blender hangs at exit if an operator is still registered.
    atexit.register(unregister)


def unregister() -> None:
    if not CLASSES[0].is_registered:
        return
    atexit.unregister(unregister)
    jobs.stop_running()
    edits.stop_watching()
    bpy.types.TOPBAR_MT_file_export.remove(files.draw_export_entry)
    bpy.types.TOPBAR_MT_file_import.remove(files.draw_import_entry)
    for owner in GROUPS:
        del owner.treemorph
    for cls in reversed(CLASSES):
        bpy.utils.unregister_class(cls)
