"""Operators that make a morph and check it."""

import math
from contextlib import suppress
from typing import Any

import numpy as np
from bpy.props import IntProperty
from bpy.types import Operator

from ....core.errors import InputError
from ....core.pipeline import MorphOptions
from ....core.work import Work, portion
from ...scene import Verdict, building, checking, has_stage, report_of
from ...scene.blender.handles import Handle, guarded, watching
from ...scene.drawings.legs import FreshLayout, planning_legs
from ...scene.drawings.objects import state_of
from ...scene.morph.record import require_editable
from ...scene.upkeep import follow_keys
from ..messages import Outcome, complain, refusing_bad_input, tell, warn
from ..options import QUIET, LayoutMixin, MorphMixin, chosen, layout_of, remember, store, text, values_of
from ..properties import not_retiming, show_timing, timing_of
from ..subjects import current_morph, drawing_named, is_drawing, morph_made_from, timed_morph
from ..window import leave_edit_mode, play
from .drawings import frame_for
from .jobs import Job

# The part of the progress bar that planning takes. Building takes the rest.
PLANNING = 0.6
# Each drawing is read once, so an edit to it does no harm. Of the first few, one still stops the work.
MOST_WATCHED = 2
# A move by this part of the drawing's size cannot be seen.
UNSEEN = 1e-4
STILL = "Nothing moves, since the target is drawn as the source is. Pick another target or layout."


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
        source = drawing_named(scene, self.source or settings.source.name)
        self._source, frame = Handle(source), frame_for(self, context)
        if (earlier := timed_morph(scene)) is not None:
            with suppress(InputError):
                follow_keys(earlier)
            show_timing(scene)
        self._values = chosen(self, settings, MorphMixin)
        # A call that names its ends means just those, whatever the panel held.
        self._names_ends = any(
            map(self.properties.is_property_set, ("source", "target", *LayoutMixin.__annotations__))
        )
        if self._names_ends:
            targets = [_target(scene, self.target, self, frame)]
        else:
            targets = [
                _target(scene, each.drawing and each.drawing.name, each, frame) for each in settings.targets()
            ]
        # A script may have moved the objects since their transforms were last worked out.
        context.view_layer.update()
        return morphing(scene, source, targets, self._values)

    def conclude(self, context: Any, morph: Any) -> None:
        settings = context.scene.treemorph
        leave_edit_mode(context)
        with not_retiming():
            remember(self, self._values, settings)
        if self._names_ends:
            settings.start_from(self._source())
            _fill_target(context.scene, settings.target, self)
        present(self, context, morph)


def morphing(scene: Any, source: Any, targets: list[Any], values: dict[str, Any]) -> Work[Any]:
    """Plan and build the morph object. `values` are those of a `MorphMixin`."""
    ends: list[Any] = [end if isinstance(end, FreshLayout) else Handle(end) for end in (source, *targets)]
    drawings = [end for end in ends if isinstance(end, Handle)]
    earlier = morph_made_from(scene, [each() for each in drawings]) if values["replace"] else None
    if earlier is not None:
        require_editable(earlier)
    handles = Handle(scene), earlier and Handle(earlier)
    checks: list[Any] = [handles[0], *(watching(each, state_of) for each in drawings[:MOST_WATCHED])]
    return guarded(_morphing(*handles, ends, values), checks)


def _morphing(scene: Handle, earlier: Handle | None, ends: list[Any], values: dict[str, Any]) -> Work[Any]:
    options = {name: values[name] for name in MorphOptions._fields if name in values}
    placed = yield from portion(
        planning_legs(ends, MorphOptions(**options, frames=values["length"])), 0.0, PLANNING
    )
    legs = list(placed.morph.legs)
    is_still = all(leg.present is None and not leg.summary and _is_still(leg.keyframes) for leg in legs)
    legs[0] = legs[0].with_notes([*[STILL] * is_still, *placed.morph.notes])
    work = building(
        scene(),
        legs,
        timing=timing_of(values),
        carrier=values["carrier"],
        placement=placed.placement,
        replace=earlier() if earlier else None,
        name=f"{ends[0].name} Morph",
    )
    morph: Any = yield from portion(work, PLANNING, 1.0)
    morph.treemorph.source = ends[0]()
    return morph


def _is_still(keyframes: Any) -> bool:
    first, last = keyframes[[0, -1]].astype(np.float64)
    return bool(np.abs(last - first).max() <= UNSEEN * np.ptp(first, axis=0).max())


def present(operator: Any, context: Any, morph: Any) -> None:
    """Report on a new morph, and play it if that is wanted."""
    report = report_of(morph)
    if not report.verdict.proved or STILL in report.notes:
        warn(operator, STILL if report.verdict.proved else report.verdict.message)
    else:
        stale = " Set Up Stage refits the camera." * has_stage(context.scene)
        tell(operator, report.verdict.message + stale, report.notes)
    if context.scene.treemorph.play:
        play(context, morph)
    show_timing(context.scene)


def _target(scene: Any, name: str | None, layout: Any, frame: float | None) -> Any:
    return (
        drawing_named(scene, name) if name else FreshLayout(*layout_of(values_of(layout, LayoutMixin), frame))
    )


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
            if is_drawing(active) and not getattr(active.data, "polygons", ()) and active not in used:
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
        follow_keys(morph)
        return checking(morph)

    def conclude(self, context: Any, verdict: Verdict) -> None:
        if verdict.frame is not None:
            whole = math.floor(verdict.frame)
            context.scene.frame_set(whole, subframe=verdict.frame - whole)
        (tell if verdict.proved else complain)(self, verdict.message)


CLASSES = (
    TREEMORPH_OT_morph,
    TREEMORPH_OT_append_target,
    TREEMORPH_OT_remove_target,
    TREEMORPH_OT_check_animation,
)
