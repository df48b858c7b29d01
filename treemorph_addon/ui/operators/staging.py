"""The operator that makes a morph ready to render."""

from typing import Any

from bpy.types import Operator

from ...scene import is_ours, report_of, set_quality, set_stage
from ...scene.output.quality import ready_video, set_engine
from ...scene.stage.staging import strike
from ...scene.upkeep import follow_keys
from ...settings import Stage
from ..messages import Outcome, refusing_bad_input, tell
from ..options import StageMixin, chosen, remember
from ..subjects import current_morph
from ..window import leave_edit_mode, look_through_camera
from .morphs import OnMorph


class TREEMORPH_OT_set_stage(StageMixin, OnMorph, Operator):
    """Make the morph ready to render, with the parts chosen here. What you have changed or added is kept"""

    bl_idname = "treemorph.set_stage"
    bl_label = "Set Up Stage"
    bl_options = {"REGISTER", "UNDO"}

    @refusing_bad_input
    def execute(self, context: Any) -> Outcome:
        scene, morph = context.scene, current_morph(context)
        values = chosen(self, scene.treemorph.stage, StageMixin)
        leave_edit_mode(context)
        follow_keys(morph)
        camera = None if values["camera"] == "none" else values["camera"]
        stage = Stage(floor=values["floor"], lights=values["lights"], camera=camera, theme=values["theme"])
        # A quality keeps the picture's shape, so the stage, which may be refused, can come first.
        notes = set_stage(scene, morph, stage)
        if values["quality"] != "none":
            set_quality(scene, values["quality"], engine=values["engine"])
        elif self.properties.is_property_set("engine"):
            set_engine(scene, values["engine"])
        strike(scene, floor=not stage.floor, lights=not stage.lights)
        if values["frame_range"]:
            report = report_of(morph)
            scene.frame_start, scene.frame_end = report.first_frame, report.last_frame
            scene.use_preview_range = False
        remember(self, values, scene.treemorph.stage)
        if stage.lights and (other := next(filter(lambda obj: _shines_on(obj, morph), scene.objects), None)):
            notes.append(f"{other.name!r} shines on it too. Hide that for even light.")
        if values["camera_view"] and scene.camera:
            look_through_camera(context)
        video = f" It will write {ready_video(scene, morph.name)}" if values["video"] else ""
        tell(self, f"The stage is set for Render > Render Animation.{video}", notes)
        return {"FINISHED"}


def _shines_on(obj: Any, morph: Any) -> bool:
    if obj.type != "LIGHT" or is_ours(obj) or obj.hide_render:
        return False
    # One that is under the floor lights nothing.
    return obj.data.type == "SUN" or (morph.matrix_world.inverted_safe() @ obj.matrix_world.translation).z > 0


CLASSES = (TREEMORPH_OT_set_stage,)
