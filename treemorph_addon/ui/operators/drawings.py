"""Operators on the active drawing."""

from typing import Any

import bpy
from bpy.props import StringProperty
from bpy.types import Operator

from ....core.errors import InputError
from ....core.layouts.order import find_vertex
from ....core.work import Work
from ...scene.drawings import objects as drawings
from ...scene.drawings.faults import Fault, finding_fault
from ..messages import Outcome, complain, refusing_bad_input, tell
from ..options import LayoutMixin, chosen, items, layout_of, switch
from ..subjects import is_drawing
from ..window import activate, leave_edit_mode
from .jobs import Job


class OnDrawing:
    bl_options: Any = {"REGISTER", "UNDO"}

    @classmethod
    def poll(cls: Any, context: Any) -> bool:
        obj = context.active_object
        if not is_drawing(obj):
            cls.poll_message_set("Select a drawing: a mesh of a tree's vertices and edges")
        elif obj.library or obj.data.library or obj.data.override_library:
            cls.poll_message_set("Make this linked drawing local first")
        elif obj.mode not in ("OBJECT", "EDIT"):
            cls.poll_message_set("Switch to Object Mode or Edit Mode")
        else:
            return True
        return False


class TREEMORPH_OT_lay_out(LayoutMixin, OnDrawing, Operator):
    """Move the active drawing's vertices into a layout with no crossings, keeping its place and size"""

    bl_idname = "treemorph.lay_out"
    bl_label = "Lay Out"

    copy: switch("Copy", "Lay out a copy, and leave this drawing as it is")

    @classmethod
    def description(cls, context: Any, properties: Any) -> str:
        return "Lay out a copy of the active drawing, and make that a target" if properties.copy else ""

    @refusing_bad_input
    def execute(self, context: Any) -> Outcome:
        obj, settings = context.active_object, context.scene.treemorph
        name, options = layout_of(chosen(self, settings.lay_out, LayoutMixin))
        coordinates, notes = drawings.laid_out(obj, name, options)
        if self.copy:
            leave_edit_mode(context)
            original, obj = obj, drawings.copy_of(obj)
            obj.name = obj.data.name = f"{original.name} {items({name: ''})[0][1]}"
            if original not in (settings.source, *(target.drawing for target in settings.targets())):
                settings.start_from(original)
            settings.offer_target(obj)
            activate(context, obj)
        drawings.move_vertices(obj, coordinates)
        tell(self, f"Laid out {obj.name!r}.", notes)
        return {"FINISHED"}


class TREEMORPH_OT_set_root(OnDrawing, Operator):
    """Make the vertex selected in Edit Mode, or one that you name, the root for layouts and colors"""

    bl_idname = "treemorph.set_root"
    bl_label = "Set Root"
    bl_property = "vertex"

    vertex: StringProperty(
        name="Vertex",
        description="The id or label of the new root. In a hand-made mesh, its index",
        options={"SKIP_SAVE"},
    )

    def invoke(self, context: Any, event: Any) -> Outcome:
        if context.active_object.mode == "EDIT" or self.vertex:
            return self.execute(context)
        return context.window_manager.invoke_props_dialog(self)

    @refusing_bad_input
    def execute(self, context: Any) -> Outcome:
        obj = context.active_object
        tree = drawings.read_mesh(obj).tree
        picked = [find_vertex(tree, self.vertex)] if self.vertex else drawings.selected_vertices(obj)
        if len(picked) != 1:
            raise InputError(f"{len(picked):,} vertices are selected. Select just the root, in Edit Mode.")
        drawings.pick_root(obj, picked[0])
        name = tree.caption(picked[0]) or tree.ids[picked[0]]
        tell(self, f"The root is now {name!r}. Use Lay Out to hang the drawing from it.")
        return {"FINISHED"}


class TREEMORPH_OT_check_drawing(Job, OnDrawing, Operator):
    """Test exactly whether the active mesh is a flat tree with no crossings, and select what is at fault"""

    bl_idname = "treemorph.check_drawing"
    bl_label = "Check Drawing"

    def working(self, context: Any) -> Work[Fault | None]:
        context.view_layer.update()
        return finding_fault(context.active_object)

    def conclude(self, context: Any, fault: Fault | None) -> None:
        obj = context.active_object
        if fault is None:
            tell(self, f"{obj.name!r} is a flat tree, and no two of its edges touch.")
            return
        if (fault.vertices or fault.edges) and obj.visible_get():
            bpy.ops.object.mode_set(mode="EDIT")
            bpy.ops.mesh.select_mode(type="VERT" if fault.vertices else "EDGE")
        drawings.select_only(obj, fault.vertices, fault.edges)
        complain(self, fault.message)


CLASSES = (TREEMORPH_OT_lay_out, TREEMORPH_OT_set_root, TREEMORPH_OT_check_drawing)
