"""The panels for making a morph."""

from typing import Any

from bpy.types import Panel, UIList

from ..operators.jobs import Job, describe
from ..subjects import current_drawing, is_drawing, is_in
from .widgets import Form, Sidebar, paragraph

# More appended targets than this go in a list that scrolls.
MOST_FIELDS = 2


class TREEMORPH_PT_morph(Sidebar, Panel):
    bl_label = "Morph"

    def draw(self, context: Any) -> None:
        layout, settings = self.form(), context.scene.treemorph
        row = layout.row(align=True)
        row.operator("treemorph.import_tree", text="Import", icon="IMPORT")
        row.operator("treemorph.add_example", icon="PRESET")
        row = layout.row(align=True)
        _draw_drawing_field(row, context, settings, "source", "Source")
        if settings.source is not None:
            eye = "HIDE_OFF" if settings.show_drawings else "HIDE_ON"
            row.prop(settings, "show_drawings", text="", icon=eye, emboss=False)
        if len(settings.more_targets) > MOST_FIELDS:
            _draw_target(layout, context, settings.target, 0)
            layout.template_list(
                "TREEMORPH_UL_targets", "", settings, "more_targets", settings, "listed", rows=3
            )
        else:
            for index, target in enumerate(settings.targets()):
                _draw_target(layout, context, target, index)
        layout.operator("treemorph.append_target", icon="ADD")

        row = layout.row()
        row.scale_y = 1.6
        if Job.running is not None:
            row.progress(factor=Job.running.progress.fraction, text=describe(Job.running.progress))
            return
        row.enabled = settings.source is not None
        row.operator("treemorph.morph", icon="PLAY")
        if settings.source is None:
            paragraph(
                layout,
                context,
                "Import a tree file, or pick a mesh or curves of your own as the Source.",
                "INFO",
            )


def _draw_drawing_field(row: Any, context: Any, owner: Any, name: str, title: str) -> None:
    drawing = getattr(owner, name)
    row.alert = drawing is not None and not is_in(context.scene, drawing)
    row.prop(owner, name, text=title)


def _draw_target(layout: Any, context: Any, target: Any, index: int) -> None:
    column = layout.column(align=True)
    row = column.row(align=True)
    _draw_drawing_field(row, context, target, "drawing", "Then" if index else "Target")
    if index:
        row.operator("treemorph.remove_target", text="", icon="REMOVE").index = index - 1
    if target.drawing is None:
        row = column.row(align=True)
        row.prop(target, "layout_name", text="or Layout")
        row.context_pointer_set("treemorph_target", target)
        row.popover("TREEMORPH_PT_target_layout", text="", icon="OPTIONS")


class TREEMORPH_UL_targets(UIList):
    def draw_item(
        self,
        context: Any,
        layout: Any,
        data: Any,
        item: Any,
        icon: Any,
        active: Any,
        name: Any,
        index: Any,
        flag: Any,
    ) -> None:
        row = layout.row(align=True)
        row.prop(item, "layout_name" if item.drawing is None else "drawing", text="")
        row.operator("treemorph.remove_target", text="", icon="REMOVE").index = index


def _draw_layout_options(layout: Any, options: Any) -> None:
    layout.prop(options, "direction")
    layout.prop(options, "root", placeholder="Its own")
    if options.layout_name in ("rectangular", "orgchart"):
        layout.prop(options, "aspect", placeholder="The frame's")
    column = layout.column(align=True)
    column.prop(options, "mirror")
    column.prop(options, "ladderize")


class TREEMORPH_PT_target_layout(Form, Panel):
    bl_label = "Layout Options"
    bl_description = "Turn, reroot, mirror or ladderize this target's layout"
    bl_space_type = "VIEW_3D"
    bl_region_type = "HEADER"

    def draw(self, context: Any) -> None:
        _draw_layout_options(self.form(), context.treemorph_target)


class TREEMORPH_PT_timing(Sidebar, Panel):
    bl_label = "Timing"
    bl_parent_id = "TREEMORPH_PT_morph"
    bl_options = {"DEFAULT_CLOSED"}

    def draw(self, context: Any) -> None:
        layout, settings = self.form(), context.scene.treemorph
        column = layout.column(align=True)
        for name in ("start", "length", "hold"):
            column.prop(settings, name)
        row = layout.row()
        row.active = not settings.smooth
        row.prop(settings, "easing")


class TREEMORPH_PT_options(Sidebar, Panel):
    bl_label = "Options"
    bl_parent_id = "TREEMORPH_PT_morph"
    bl_options = {"DEFAULT_CLOSED"}

    def draw(self, context: Any) -> None:
        layout, settings = self.form(), context.scene.treemorph
        layout.prop(settings, "algorithm")
        if settings.algorithm != "compact":
            layout.prop(settings, "stretch")
        layout.prop(settings, "carrier")
        column = layout.column(align=True)
        for name in ("smooth", "allow_crossings", "fit", "replace", "play"):
            column.prop(settings, name)
        column = layout.column(align=True, heading="Changes")
        for name in ("keep_order", "infer", "unrelated"):
            column.prop(settings, name)


class TREEMORPH_PT_drawing(Sidebar, Panel):
    bl_label = "Drawing"
    bl_order = 2
    bl_options = {"DEFAULT_CLOSED"}

    def draw(self, context: Any) -> None:
        layout, obj, options = self.form(), current_drawing(context), context.scene.treemorph.lay_out
        if not is_drawing(obj):
            paragraph(layout, context, "Select a drawing, to check it or to lay it out.", "INFO")
            return
        layout.label(text=obj.name, icon="OUTLINER_OB_MESH", translate=False)
        row = layout.row(align=True)
        row.operator("treemorph.check_drawing")
        if obj.type == "CURVE":
            row.operator("treemorph.convert_curves")
            return
        row.operator("treemorph.set_root")
        layout.prop(options, "layout_name")
        _draw_layout_options(layout, options)
        row = layout.row(align=True)
        row.operator("treemorph.lay_out")
        row.operator("treemorph.lay_out", text="Lay Out a Copy").copy = True


CLASSES = (
    TREEMORPH_PT_morph,
    TREEMORPH_UL_targets,
    TREEMORPH_PT_target_layout,
    TREEMORPH_PT_timing,
    TREEMORPH_PT_options,
    TREEMORPH_PT_drawing,
)
