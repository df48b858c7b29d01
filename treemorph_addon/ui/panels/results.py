"""The panels about a finished morph."""

from collections.abc import Callable, Iterable
from typing import Any

from bpy.types import Panel

from ....core.errors import InputError
from ...scene import Report, report_of
from ...scene.look.sliders import SLIDERS, slider
from ..edits import is_as_checked
from ..messages import reworded
from ..options import TITLES
from ..subjects import current_morph
from .widgets import Sidebar, paragraph


class AboutMorph(Sidebar):
    @classmethod
    def poll(cls, context: Any) -> bool:
        return current_morph(context) is not None


class TREEMORPH_PT_proof(AboutMorph, Panel):
    bl_label = "Proof"
    bl_order = 1

    def draw(self, context: Any) -> None:
        layout, morph = self.layout, current_morph(context)
        try:
            message, icon = verdict_line(morph)
        except InputError as error:
            paragraph(layout, context, str(error), "ERROR")
            return
        verdict = layout.column()
        verdict.alert = icon == "ERROR"
        paragraph(verdict, context, message, icon)
        layout.operator("treemorph.check_animation", icon="VIEWZOOM")


class TREEMORPH_PT_figures(AboutMorph, Panel):
    bl_label = "Figures and Notes"
    bl_parent_id = "TREEMORPH_PT_proof"
    bl_options = {"DEFAULT_CLOSED"}

    def draw(self, context: Any) -> None:
        layout, morph = self.layout, current_morph(context)
        try:
            report = report_of(morph)
        except InputError:
            return
        layout.label(text=morph.name, icon="OUTLINER_OB_MESH", translate=False)
        table = layout.column(align=True)
        table.scale_y = 0.85
        for name, value in figure_rows(report):
            row = table.split(factor=0.45)
            row.alignment = "RIGHT"
            row.label(text=name)
            row.row().label(text=value, translate=False)
        for note in report.notes:
            paragraph(layout, context, reworded(note), "INFO")


def verdict_line(morph: Any) -> tuple[str, str]:
    """What can truly be said of a morph now, and the icon for it."""
    verdict, is_current = report_of(morph).verdict, is_as_checked(morph)
    if is_current is None:
        return "Not checked in Edit Mode." if morph.data.is_editmode else "Looking for edits…", "QUESTION"
    if not is_current:
        return "Not checked as it now stands.", "QUESTION"
    return verdict.message, "CHECKMARK" if verdict.proved else "ERROR"


def figure_rows(report: Report) -> list[tuple[str, str]]:
    """The figures as they were when the morph was made. Of several legs, the worst of each."""
    steps, boxes, clearances, travels, widths = zip(*report.figures, strict=True)
    return [
        ("Frames", f"{report.first_frame} to {report.last_frame}"),
        ("Steps", f"{sum(steps):,}"),
        ("Box", _worst(max, boxes, "× the ends'")),
        ("Clearance", _worst(min, clearances, "× the ends'")),
        ("Travel", _worst(max, travels, "× straight")),
        ("Widest Branch", _worst(min, widths, "")),
        ("Carrier", TITLES[report.carrier]),
    ]


def _worst(pick: Callable[..., Any], figures: Iterable[float | None], unit: str) -> str:
    known = [figure for figure in figures if figure is not None]
    return f"{pick(known):.3g} {unit}" if known else "None"


class TREEMORPH_PT_look(AboutMorph, Panel):
    bl_label = "Look"
    bl_order = 3
    bl_options = {"DEFAULT_CLOSED"}

    def draw(self, context: Any) -> None:
        layout, morph = self.form(), current_morph(context)
        look = morph.treemorph
        layout.use_property_decorate = True
        column = layout.column(align=True)
        for name in SLIDERS:
            # The modifier's own input takes keys, and plays them without the add-on.
            column.prop(*slider(morph, name) or (look, name), text=look.bl_rna.properties[name].name)
        layout.prop(look, "coloring")
        layout.prop(look, "labels")
        layout.prop(look, "font", placeholder="Blender's own")


class TREEMORPH_PT_data(AboutMorph, Panel):
    bl_label = "Data and Words"
    bl_order = 4
    bl_options = {"DEFAULT_CLOSED"}

    def draw(self, context: Any) -> None:
        layout, look = self.form(), current_morph(context).treemorph
        layout.prop(look, "data")
        for names in (("color_by", "size_by", "label_by", "detail_by"), ("highlight", "title", "caption")):
            column = layout.column(align=True)
            for name in names:
                column.prop(look, name)


class TREEMORPH_PT_output(AboutMorph, Panel):
    bl_label = "Stage and Export"
    bl_order = 5
    bl_options = {"DEFAULT_CLOSED"}

    def draw(self, context: Any) -> None:
        layout, stage = self.form(), context.scene.treemorph.stage
        column = layout.column(align=True)
        column.operator("treemorph.set_stage", icon="CAMERA_DATA")
        column.operator("treemorph.export", icon="EXPORT")
        for name in ("camera", "theme", "quality", "engine"):
            layout.prop(stage, name)
        grid = layout.grid_flow(columns=2, align=True)
        grid.use_property_split = False
        for name in ("floor", "lights", "frame_range", "camera_view", "video"):
            grid.prop(stage, name)


CLASSES = (
    TREEMORPH_PT_proof,
    TREEMORPH_PT_figures,
    TREEMORPH_PT_look,
    TREEMORPH_PT_data,
    TREEMORPH_PT_output,
)
