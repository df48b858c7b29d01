"""The properties, operators and panels. They are thin: the work is done in `core` and `scene`."""

import atexit
from typing import Any

import bpy

from . import look, properties, watching
from .operators import drawings, exporting, importing, jobs, morphs, staging
from .panels import results, setup

CLASSES: tuple[Any, ...] = (
    *properties.CLASSES,
    look.TreeMorphObject,
    *importing.CLASSES,
    *exporting.CLASSES,
    *staging.CLASSES,
    *drawings.CLASSES,
    *morphs.CLASSES,
    *setup.CLASSES,
    *results.CLASSES,
)
GROUPS: dict[Any, Any] = {
    bpy.types.Scene: properties.TreeMorphSettings,
    bpy.types.Object: look.TreeMorphObject,
}


def register() -> None:
    for cls in CLASSES:
        bpy.utils.register_class(cls)
    for owner, group in GROUPS.items():
        owner.treemorph = bpy.props.PointerProperty(type=group)  # type: ignore[func-returns-value]
    bpy.types.TOPBAR_MT_file_import.append(importing.draw_import_entry)
    bpy.types.TOPBAR_MT_file_export.append(exporting.draw_export_entry)
    watching.start()
    # As a pip module, Blender hangs at exit if an operator is still registered.
    atexit.register(unregister)


def unregister() -> None:
    if not CLASSES[0].is_registered:
        return
    atexit.unregister(unregister)
    jobs.stop_running()
    watching.stop()
    bpy.types.TOPBAR_MT_file_export.remove(exporting.draw_export_entry)
    bpy.types.TOPBAR_MT_file_import.remove(importing.draw_import_entry)
    for owner in GROUPS:
        del owner.treemorph
    for cls in reversed(CLASSES):
        bpy.utils.unregister_class(cls)
