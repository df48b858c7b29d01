"""The properties, operators and panels. They are thin: the work is done in `core` and `scene`."""

import atexit
from typing import Any

import bpy

from . import (
    drawing_operators,
    edits,
    file_operators,
    jobs,
    morph_operators,
    panels,
    properties,
    result_panels,
)

CLASSES: tuple[Any, ...] = (
    *properties.CLASSES,
    *file_operators.CLASSES,
    *drawing_operators.CLASSES,
    *morph_operators.CLASSES,
    *panels.CLASSES,
    *result_panels.CLASSES,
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
    bpy.types.TOPBAR_MT_file_import.append(file_operators.draw_import_entry)
    bpy.types.TOPBAR_MT_file_export.append(file_operators.draw_export_entry)
    edits.start_watching()
    # As a pip module, Blender hangs at exit if an operator is still registered.
    atexit.register(unregister)


def unregister() -> None:
    if not CLASSES[0].is_registered:
        return
    atexit.unregister(unregister)
    jobs.stop_running()
    edits.stop_watching()
    bpy.types.TOPBAR_MT_file_export.remove(file_operators.draw_export_entry)
    bpy.types.TOPBAR_MT_file_import.remove(file_operators.draw_import_entry)
    for owner in GROUPS:
        del owner.treemorph
    for cls in reversed(CLASSES):
        bpy.utils.unregister_class(cls)
