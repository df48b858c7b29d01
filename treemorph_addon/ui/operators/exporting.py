"""The operator that writes a morph for other programs, and its menu entry."""

from pathlib import Path
from typing import Any

import bpy
from bpy.props import BoolProperty, StringProperty
from bpy.types import Operator

from ...scene import EXPORT_SUFFIXES, export
from ...scene.upkeep import follow_keys
from ..messages import Outcome, refusing_bad_input, tell, warn
from ..options import QUIET
from ..subjects import current_morph
from ..window import leave_edit_mode
from .morphs import OnMorph


class TREEMORPH_OT_export(OnMorph, Operator):
    """Write the morph's branches, solid and moving, as glTF, FBX, Alembic or USD"""

    bl_idname = "treemorph.export"
    bl_label = "Export Morph"

    filepath: StringProperty(
        name="File Path", description="The file to write", subtype="FILE_PATH", options=QUIET
    )
    check_existing: BoolProperty(description="Warn before replacing a file", default=True, options={"HIDDEN"})
    filter_glob: StringProperty(
        default=";".join(f"*{suffix}" for suffix in EXPORT_SUFFIXES), options={"HIDDEN"}
    )

    def invoke(self, context: Any, event: Any) -> Outcome:
        name = bpy.path.clean_name(current_morph(context).name) + EXPORT_SUFFIXES[0]
        self.filepath = self.filepath or str(Path(bpy.data.filepath).parent / name)
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def draw(self: Any, context: Any) -> None:
        column = self.layout.column()
        column.label(text="End the name with one of:")
        for line in ("glTF: .glb, .gltf", "FBX: .fbx", "Alembic: .abc", "USD: .usd, .usda, .usdc, .usdz"):
            column.label(text=line)

    @refusing_bad_input
    def execute(self, context: Any) -> Outcome:
        path = Path(bpy.path.abspath(self.filepath))
        leave_edit_mode(context)
        follow_keys(current_morph(context))
        notes = export(current_morph(context), path)
        (warn if notes else tell)(self, " ".join([f"Wrote {path.name}.", *notes]))
        return {"FINISHED"}


def draw_export_entry(menu: Any, context: Any) -> None:
    menu.layout.operator(TREEMORPH_OT_export.bl_idname, text="Tree Morph (.glb, .fbx, .abc, .usd)")


CLASSES = (TREEMORPH_OT_export,)
