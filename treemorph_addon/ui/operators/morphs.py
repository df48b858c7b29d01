"""Operators that make a morph, check it and stage it."""

import math
from dataclasses import fields
from typing import Any

from bpy.props import IntProperty
from bpy.types import Operator

from ....core.errors import InputError
from ....core.film.settings import Timing
from ....core.work import Work, portion
from ...scene import Verdict, building, checking, has_stage, is_ours, report_of, set_quality, set_stage
from ...scene.drawings.legs import FreshLayout, planning_legs
from ...settings import Stage
from ..messages import Outcome, complain, refusing_bad_input, tell
from ..options import QUIET, LayoutMixin, MorphMixin, StageMixin, chosen, layout_of, store, text, values_of
from ..subjects import current_morph, drawing_named, is_drawing, morph_made_from
from ..window import leave_edit_mode, play
from .jobs import Job

# The part of the progress bar that planning takes. Building takes the rest.
PLANNING = 0.6


class TREEMORPH_OT_morph(MorphMixin, LayoutMixin, Job, Operator):
    """Animate the source into each target in turn, and prove that no edges touch. Esc stops it"""

    bl_idname = "treemorph.morph"
    bl_label = "Morph"
    bl_options = {"REGISTER", "UNDO"}

    source: text("Source", "The name of the drawing to start from")
    target: text("Target", "The name of the drawing to morph to")

    def working(self, context: Any) -> Work[Any]:
        scene, settings = context.scene, context.scene.treemorph
        if not self.source and settings.source is None:
            raise InputError("There is nothing to morph. Import a tree, or pick a Source.")
        self._source = drawing_named(scene, self.source or settings.source.name)
        self._values = chosen(self, settings, MorphMixin)
        # A call that names its ends means just those, whatever the panel held.
        self._names_ends = any(
            map(self.properties.is_property_set, ("source", "target", *LayoutMixin.__annotations__))
        )
        if self._names_ends:
            targets = [_target(scene, self.target, self)]
        else:
            targets = [
                _target(scene, each.drawing and each.drawing.name, each) for each in settings.targets()
            ]
        # A script may have moved the objects since their transforms were last worked out.
        context.view_layer.update()
        return morphing(scene, self._source, targets, self._values)

    def conclude(self, context: Any, morph: Any) -> None:
        settings = context.scene.treemorph
        leave_edit_mode(context)
        store(self._values, settings)
        if self._names_ends:
            settings.start_from(self._source)
            _fill_target(context.scene, settings.target, self)
        present(self, context, morph)


def morphing(scene: Any, source: Any, targets: list[Any], values: dict[str, Any]) -> Work[Any]:
    """Plan and build the morph object. `values` are those of a `MorphMixin`."""
    options = {name: values[name] for name in ("algorithm", "stretch", "allow_crossings", "fit")}
    journey = yield from portion(planning_legs(source, targets, **options), 0.0, PLANNING)
    work = building(
        scene,
        journey.legs,
        timing=timing_of(values),
        carrier=values["carrier"],
        placement=journey.placement,
        replace=morph_made_from(scene, [source, *targets]) if values["replace"] else None,
        name=f"{source.name} Morph",
    )
    morph: Any = yield from portion(work, PLANNING, 1.0)
    morph.treemorph.source = source
    return morph


def timing_of(values: dict[str, Any]) -> Timing:
    return Timing(**{field.name: values[field.name] for field in fields(Timing)})


def present(operator: Any, context: Any, morph: Any) -> None:
    """Report on a new morph, and play it if that is wanted."""
    report = report_of(morph)
    stale = ["Use Set Up Stage to fit the camera and frame range to this morph."] * has_stage(context.scene)
    tell(operator, report.verdict.message, [*report.notes, *stale])
    if context.scene.treemorph.play:
        play(context, report)


def _target(scene: Any, name: str | None, layout: Any) -> Any:
    return drawing_named(scene, name) if name else FreshLayout(*layout_of(values_of(layout, LayoutMixin)))


def _fill_target(scene: Any, target: Any, operator: Any) -> None:
    target.drawing = scene.objects.get(operator.target)
    store(values_of(operator, LayoutMixin), target)


class TREEMORPH_OT_append_target(LayoutMixin, Operator):
    """Add a further target: the active drawing if it is not used yet, else a layout. Then click Morph"""

    bl_idname = "treemorph.append_target"
    bl_label = "Append Target"
    bl_options = {"REGISTER", "UNDO"}

    target: text("Target", "The name of the drawing to morph to")

    def invoke(self, context: Any, event: Any) -> Outcome:
        settings, active = context.scene.treemorph, context.active_object
        targets = settings.targets()
        if not any(map(self.properties.is_property_set, ("target", "layout_name"))):
            used = (settings.source, *(target.drawing for target in targets))
            if is_drawing(active) and not active.data.polygons and active not in used:
                self.target = active.name
            self.layout_name = "balloon" if targets[-1].layout_name == "radial" else "radial"
        return self.execute(context)

    @refusing_bad_input
    def execute(self, context: Any) -> Outcome:
        if self.target:
            drawing_named(context.scene, self.target)
        _fill_target(context.scene, context.scene.treemorph.more_targets.add(), self)
        return {"FINISHED"}


class TREEMORPH_OT_remove_target(Operator):
    """Take this target off the list. Its drawing stays in the scene"""

    bl_idname = "treemorph.remove_target"
    bl_label = "Remove Target"
    bl_options = {"REGISTER", "UNDO", "INTERNAL"}

    index: IntProperty(
        name="Index", description="Which of the appended targets, from 0", min=0, options=QUIET
    )

    @refusing_bad_input
    def execute(self, context: Any) -> Outcome:
        appended = context.scene.treemorph.more_targets
        if self.index >= len(appended):
            raise InputError(f"There is no appended target {self.index}: there are {len(appended)}, from 0.")
        appended.remove(self.index)
        return {"FINISHED"}


class OnMorph:
    @classmethod
    def poll(cls: Any, context: Any) -> bool:
        cls.poll_message_set("Make a morph first")
        return current_morph(context) is not None


class TREEMORPH_OT_check_animation(Job, OnMorph, Operator):
    """Certify the keyframes as they now stand, with your edits, and jump to the first crossing"""

    bl_idname = "treemorph.check_animation"
    bl_label = "Check Animation"
    bl_options = {"REGISTER", "UNDO"}

    def working(self, context: Any) -> Work[Verdict]:
        morph = current_morph(context)
        if morph.mode == "EDIT":
            raise InputError(f"{morph.name!r} is being edited. Switch it to Object Mode first.")
        return checking(morph)

    def conclude(self, context: Any, verdict: Verdict) -> None:
        if verdict.frame is not None:
            whole = math.floor(verdict.frame)
            context.scene.frame_set(whole, subframe=verdict.frame - whole)
        (tell if verdict.proved else complain)(self, verdict.message)


class TREEMORPH_OT_set_stage(StageMixin, OnMorph, Operator):
    """Make the morph ready to render, with the parts chosen here. Your own lights and cameras are kept"""

    bl_idname = "treemorph.set_stage"
    bl_label = "Set Up Stage"
    bl_options = {"REGISTER", "UNDO"}

    @refusing_bad_input
    def execute(self, context: Any) -> Outcome:
        scene, morph = context.scene, current_morph(context)
        report, values = report_of(morph), chosen(self, scene.treemorph.stage, StageMixin)
        leave_edit_mode(context)
        # The camera is fitted to the picture's shape, so that comes first.
        if values["quality"] != "none":
            set_quality(scene, values["quality"])
        camera = None if values["camera"] == "none" else values["camera"]
        set_stage(
            scene,
            morph,
            Stage(floor=values["floor"], lights=values["lights"], camera=camera, theme=values["theme"]),
        )
        if values["frame_range"]:
            scene.frame_start, scene.frame_end = report.first_frame, report.last_frame
            scene.use_preview_range = False
        store(values, scene.treemorph.stage)
        lights = (
            obj for obj in scene.objects if obj.type == "LIGHT" and not (is_ours(obj) or obj.hide_render)
        )
        other = next(lights, None) if values["lights"] else None
        notes = [f"{other.name!r} shines on it too. Delete that for even light."] if other else []
        tell(self, "The stage is set for Render > Render Animation.", notes)
        return {"FINISHED"}


CLASSES = (
    TREEMORPH_OT_morph,
    TREEMORPH_OT_append_target,
    TREEMORPH_OT_remove_target,
    TREEMORPH_OT_check_animation,
    TREEMORPH_OT_set_stage,
)
