"""What the panel stores: `Scene.treemorph` for the next morph, and `Object.treemorph` on a finished one."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import bpy
from bpy.props import CollectionProperty, EnumProperty, FloatProperty, PointerProperty, StringProperty
from bpy.types import Object, PropertyGroup

from ...core.errors import InputError
from ...core.film.settings import COLORINGS, LABELINGS, Look
from ..scene import look_of, morph_of, set_look
from .options import LayoutMixin, MorphMixin, StageMixin, items
from .subjects import is_drawing, is_in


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


class TreeMorphSettings(MorphMixin, PropertyGroup):
    source: _drawing_field("Source", "The drawing to start from: a flat mesh of a tree's vertices and edges")
    target: PointerProperty(type=TreeMorphTarget)
    more_targets: CollectionProperty(type=TreeMorphTarget)
    lay_out: PointerProperty(type=TreeMorphLayout)
    stage: PointerProperty(type=TreeMorphStage)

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


def _part_of_look(name: str, choices: Sequence[str] = ()) -> dict[str, Any]:
    """A property that stores nothing, but reads and changes the morph itself."""

    def read(group: Any) -> Any:
        is_morph = morph_of(group.id_data) == group.id_data
        value = getattr(look_of(group.id_data) if is_morph else Look(), name)
        return choices.index(value) if choices else value

    def change(group: Any, value: Any) -> None:
        if name == "font":
            value = bpy.path.abspath(value)
        try:
            changes = {name: choices[value] if choices else value}
            set_look(group.id_data, replace(look_of(group.id_data), **changes))
        except InputError as error:
            _show_error(str(error))

    return {"get": read, "set": change, "options": set()}


def _show_error(message: str) -> None:
    """A property can neither report nor raise."""
    windows: Any = bpy.context.window_manager
    if bpy.app.background:
        print(f"Error: {message}")
    else:
        windows.popup_menu(
            lambda menu, _: menu.layout.label(text=message, translate=False), title="TreeMorph", icon="ERROR"
        )


def _size(name: str, title: str, description: str) -> Any:
    return FloatProperty(
        name=title,
        description=description,
        default=1.0,
        min=0.0,
        soft_max=10.0,
        step=5,
        **_part_of_look(name),
    )


class TreeMorphObject(PropertyGroup):
    source: PointerProperty(name="Source", description="The drawing that this morph starts from", type=Object)
    thickness: _size("thickness", "Thickness", "Scale the branches and nodes. Above 1, they may touch")
    node_size: _size("node_size", "Node Size", "Scale the nodes alone")
    coloring: EnumProperty(
        name="Color",
        description='What the color attribute "Color" shows',
        items=items(COLORINGS),
        **_part_of_look("coloring", list(COLORINGS)),
    )
    labels: EnumProperty(
        name="Labels",
        description="Which vertices show their names",
        items=items(LABELINGS),
        **_part_of_look("labels", list(LABELINGS)),
    )
    label_size: _size("label_size", "Label Size", "Scale the labels")
    font: StringProperty(
        name="Font",
        description="The font file for the labels. Empty for Blender's own",
        subtype="FILE_PATH",
        **_part_of_look("font"),
    )


CLASSES = (TreeMorphLayout, TreeMorphTarget, TreeMorphStage, TreeMorphSettings, TreeMorphObject)
