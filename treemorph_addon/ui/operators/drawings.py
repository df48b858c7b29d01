"""Operators on the active drawing."""

from collections.abc import Sequence
from typing import Any

import bpy
from bpy.props import StringProperty
from bpy.types import Operator
from mathutils import Matrix

from ....core.errors import InputError
from ....core.layouts.order import find_vertex
from ....core.work import Work
from ...scene import own_collection
from ...scene.blender.handles import Handle, guarded, watching
from ...scene.drawings import edits
from ...scene.drawings import objects as drawings
from ...scene.drawings.curves import curves_with
from ...scene.drawings.faults import Fault, finding_fault
from ...scene.stage.parts import picture_for
from ..messages import Outcome, complain, refusing_bad_input, reworded, tell, warn
from ..options import LayoutMixin, chosen, items, layout_of, switch
from ..subjects import current_drawing, is_drawing
from ..window import activate, leave_edit_mode
from .jobs import Job


class OnDrawing:
    bl_options: Any = {"REGISTER", "UNDO"}
    takes_curves = False

    @classmethod
    def poll(cls: Any, context: Any) -> bool:
        obj = current_drawing(context)
        if not is_drawing(obj):
            cls.poll_message_set("Select a drawing: a mesh of a tree's vertices and edges")
        elif obj.type == "CURVE" and not cls.takes_curves:
            cls.poll_message_set("This works on a mesh. Click Convert Curves first")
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
        obj, settings = current_drawing(context), context.scene.treemorph
        name, options = layout_of(chosen(self, settings.lay_out, LayoutMixin), frame_for(self, context))
        new, notes = edits.laid_out(obj, name, options)
        if self.copy:
            leave_edit_mode(context)
            original, obj = obj, edits.copy_of(obj)
            obj.name = obj.data.name = f"{original.name} {items({name: ''})[0][1]}"
            if original not in (settings.source, *(target.drawing for target in settings.targets())):
                settings.start_from(original)
            settings.offer_target(obj)
            activate(context, obj)
        edits.redraw(obj, new)
        if obj != context.active_object:
            activate(context, obj)
        tell_of_drawings(self, f"Laid out {obj.name!r}.", notes)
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
        obj = current_drawing(context)
        found = drawings.read_mesh(obj)
        tree, indices = found.tree, found.indices.tolist()
        picked = [indices[find_vertex(tree, self.vertex)]] if self.vertex else edits.selected_vertices(obj)
        if len(picked) != 1:
            raise InputError(f"{len(picked):,} vertices are selected. Select just the root, in Edit Mode.")
        edits.pick_root(obj, picked[0])
        tree = drawings.read_mesh(obj).tree
        name = tree.caption(tree.root) or tree.ids[tree.root]
        tell(self, f"The root is now {name!r}. Use Lay Out to hang the drawing from it.")
        return {"FINISHED"}


class TREEMORPH_OT_check_drawing(Job, OnDrawing, Operator):
    """Test exactly whether the active mesh is a flat tree with no crossings, and select what is at fault"""

    bl_idname = "treemorph.check_drawing"
    bl_label = "Check Drawing"
    takes_curves = True

    def working(self, context: Any) -> Work[Fault | None]:
        context.view_layer.update()
        self._drawing = Handle(current_drawing(context))
        return guarded(finding_fault(self._drawing), [watching(self._drawing, drawings.state_of)])

    def conclude(self, context: Any, fault: Fault | None) -> None:
        obj = self._drawing()
        if fault is None:
            tell(self, f"{obj.name!r} is a flat tree, and no two of its edges touch.")
            return
        if obj.type != "MESH":
            complain(self, fault.message)
            return
        if obj != context.active_object:
            activate(context, obj)
        if (fault.vertices or fault.edges) and obj.visible_get():
            bpy.ops.object.mode_set(mode="EDIT")
            bpy.ops.mesh.select_mode(type="VERT" if fault.vertices else "EDGE")
        edits.select_only(obj, fault.vertices, fault.edges)
        complain(self, fault.message)


class TREEMORPH_OT_convert_curves(Operator):
    """Make a mesh drawing of the tree that the selected curves draw together, and take it as the Source"""

    bl_idname = "treemorph.convert_curves"
    bl_label = "Convert Curves"
    bl_options = {"REGISTER", "UNDO"}

    @classmethod
    def poll(cls, context: Any) -> bool:
        cls.poll_message_set("Select the curves that draw a tree")
        return bool(_selected_curves(context))

    @refusing_bad_input
    def execute(self, context: Any) -> Outcome:
        curves = _selected_curves(context)
        found = drawings.read_curves(curves if len(curves) > 1 else curves_with(curves[0]))
        plane = found.own_plane()
        drawing = drawings.fitted_for_mesh(found.drawn_in(plane), resize=False)
        leave_edit_mode(context)
        obj = drawings.add_drawing(own_collection(context.scene), f"{found.name} Drawing", drawing)
        obj.matrix_world = Matrix(plane.tolist())
        context.scene.treemorph.start_from(obj)
        activate(context, obj)
        tell_of_drawings(self, f"Made {obj.name!r}, {len(drawing):,} vertices, the source.", drawing.notes)
        return {"FINISHED"}


def _selected_curves(context: Any) -> list[Any]:
    objects = dict.fromkeys([context.active_object, *context.selected_objects])
    return [obj for obj in objects if obj is not None and obj.type == "CURVE"]


def frame_for(operator: Any, context: Any) -> float | None:
    """The shape that a new layout fills: for a click, the scene's."""
    return picture_for(context.scene).aspect if operator.options.is_invoke else None


def tell_of_drawings(operator: Any, summary: str, notes: Sequence[str]) -> None:
    """A drawing that cannot be morphed as it is deserves a warning."""
    tell(operator, " ".join([summary, *map(reworded, notes[:1])]), notes[1:])
    for note in {drawings.CROSSED, drawings.ROUNDED}.intersection(notes):
        warn(operator, f"{summary} {note}")


CLASSES = (
    TREEMORPH_OT_convert_curves,
    TREEMORPH_OT_lay_out,
    TREEMORPH_OT_set_root,
    TREEMORPH_OT_check_drawing,
)
