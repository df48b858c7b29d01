"""The properties, operators and panels. They are thin: the work is done in `core` and `scene`."""

import bpy

from . import drawing_operators, file_operators, jobs, morph_operators, panels, properties, result_panels

CLASSES = (
    *properties.CLASSES,
    *file_operators.CLASSES,
    *drawing_operators.CLASSES,
    *morph_operators.CLASSES,
    *panels.CLASSES,
    *result_panels.CLASSES,
)


def register() -> None:
    for cls in CLASSES:
        bpy.utils.register_class(cls)
    bpy.types.Scene.treemorph = bpy.props.PointerProperty(type=properties.TreeMorphSettings)
    bpy.types.Object.treemorph = bpy.props.PointerProperty(type=properties.TreeMorphObject)
    bpy.types.TOPBAR_MT_file_import.append(file_operators.draw_import_entry)
    bpy.types.TOPBAR_MT_file_export.append(file_operators.draw_export_entry)


def unregister() -> None:
    jobs.stop_running()
    bpy.types.TOPBAR_MT_file_export.remove(file_operators.draw_export_entry)
    bpy.types.TOPBAR_MT_file_import.remove(file_operators.draw_import_entry)
    del bpy.types.Object.treemorph
    del bpy.types.Scene.treemorph
    for cls in reversed(CLASSES):
        bpy.utils.unregister_class(cls)
