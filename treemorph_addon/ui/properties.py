"""What the panel stores in `Scene.treemorph`, for the next morph."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

import bpy
from bpy.props import BoolProperty, CollectionProperty, IntProperty, PointerProperty
from bpy.types import Object, PropertyGroup

from ...core.errors import InputError
from ...core.film.settings import Timing
from ..scene.morph.timeline import stored_timeline
from ..scene.upkeep import follow_keys, set_timing
from .messages import showing_errors
from .options import TIMING, LayoutMixin, MorphMixin, StageMixin, timing_properties
from .subjects import is_drawing, is_in, timed_morph

# From this Length on, a smooth morph's keys may lie between frames. Blender merges keys that are too near.
LEAST_FOR_SUBFRAMES = 24
# Not empty while the panel's timing is only being brought up to date.
_quiet: list[bool] = []


@contextmanager
def not_retiming() -> Iterator[None]:
    _quiet.append(True)
    try:
        yield
    finally:
        _quiet.pop()


def timing_of(values: dict[str, Any]) -> Timing:
    return Timing(
        **{name: values[name] for name in TIMING}, subframes=values["length"] >= LEAST_FOR_SUBFRAMES
    )


def show_timing(scene: Any) -> None:
    """Make the panel's timing that of its morph, if that has changed since the panel last showed it."""
    settings, morph = scene.treemorph, timed_morph(scene)
    with suppress(InputError), not_retiming():
        shown = morph and [str(getattr(stored_timeline(morph).timing, name)) for name in TIMING]
        if morph and settings.get("shown_timing") != " ".join([morph.name, *shown]):
            settings["shown_timing"] = " ".join([morph.name, *shown])
            for name in TIMING:
                setattr(settings, name, getattr(stored_timeline(morph).timing, name))


def _retiming(name: str) -> Callable[[Any, Any], None]:
    def update(settings: Any, context: Any) -> None:
        if not _quiet and (morph := timed_morph(settings.id_data)) is not None:
            with showing_errors():
                value = getattr(settings, name)
                follow_keys(morph)
                timing = replace(stored_timeline(morph).timing, **{name: value})
                if name == "length":
                    timing = replace(timing, subframes=value >= LEAST_FOR_SUBFRAMES)
                set_timing(morph, timing)
            show_timing(settings.id_data)

    return update


def _in_view(settings: Any) -> list[Any]:
    return [each for each in settings.drawings() if each.name in bpy.context.view_layer.objects]  # type: ignore[union-attr]


def _shows_drawings(settings: Any) -> bool:
    return not any(each.hide_get() for each in _in_view(settings))


def _show_drawings(settings: Any, is_shown: bool) -> None:
    for each in _in_view(settings):
        each.hide_set(not is_shown)


def _may_be_picked(group: Any, obj: Any) -> bool:
    return is_drawing(obj) and is_in(group.id_data, obj)


def _drawing_field(name: str, description: str) -> Any:
    return PointerProperty(
        name=name,
        description=description,
        type=Object,
        poll=_may_be_picked,
    )


class TreeMorphLayout(LayoutMixin, PropertyGroup):
    pass


class TreeMorphTarget(LayoutMixin, PropertyGroup):
    drawing: _drawing_field("Target", "The drawing to morph to. Leave it empty to morph to a fresh layout")


class TreeMorphStage(StageMixin, PropertyGroup):
    pass


class TreeMorphSettings(PropertyGroup):
    source: _drawing_field("Source", "The drawing to start from: a flat tree, as a mesh or as curves")
    target: PointerProperty(type=TreeMorphTarget)
    more_targets: CollectionProperty(type=TreeMorphTarget)
    lay_out: PointerProperty(type=TreeMorphLayout)
    stage: PointerProperty(type=TreeMorphStage)
    listed: IntProperty(
        name="Target", description="The row that is picked in the list of targets", options=set()
    )
    show_drawings: BoolProperty(
        name="Show Drawings",
        description="Show the source and the targets in the viewport, to edit them",
        options=set(),
        get=_shows_drawings,
        set=_show_drawings,
    )

    def drawings(self) -> list[Any]:
        return list(filter(None, (self.source, *(target.drawing for target in self.targets()))))

    def targets(self) -> list[Any]:
        return [self.target, *self.more_targets]

    def start_from(self, source: Any) -> None:
        """Take a new source, and forget the targets of the last one."""
        self.source = source
        self.property_unset("target")
        self.more_targets.clear()

    def offer_target(self, drawing: Any) -> None:
        """Give `drawing` to the first target that has none, else append it."""
        scene = self.id_data
        free = (each for each in self.targets() if not is_in(scene, each.drawing))
        (next(free, None) or self.more_targets.add()).drawing = drawing


TreeMorphSettings.__annotations__ |= MorphMixin.__annotations__ | timing_properties(_retiming)

CLASSES = (TreeMorphLayout, TreeMorphTarget, TreeMorphStage, TreeMorphSettings)
