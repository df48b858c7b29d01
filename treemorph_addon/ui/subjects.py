"""Which objects the panel and the operators are about."""

from collections.abc import Sequence
from typing import Any

import bpy

from ...core.errors import InputError
from ..scene import is_ours, morph_of, morphs_in
from ..scene.blender.tags import original_among


def is_drawing(obj: Any) -> bool:
    """Whether an object could be a drawing. Only reading it tells whether it is a tree."""
    return obj is not None and obj.type in ("MESH", "CURVE") and not is_ours(obj)


def is_in(scene: Any, obj: Any) -> bool:
    """A deleted object lives on, outside the scene, while a field of the panel names it."""
    return obj is not None and scene.objects.get(obj.name) == obj


def drawing_named(scene: Any, name: str) -> Any:
    obj = scene.objects.get(name)
    if obj is None:
        raise InputError(f"There is no object {name!r} in this scene. Pick another drawing.")
    if not is_drawing(obj):
        raise InputError(f"{name!r} is no drawing. Pick a mesh of a tree's vertices and edges, or curves.")
    return obj


def morph_made_from(scene: Any, drawings: Sequence[Any]) -> Any:
    """The morph whose source is one of `drawings`, the first by preference. Else None.

    Of a morph and its copies, it is the active one, or else the original.
    """
    morphs: list[Any] = morphs_in(scene)[::-1]
    for drawing in filter(None, drawings):
        if made := [morph for morph in morphs if morph.treemorph.source == drawing]:
            return active_morph() if active_morph() in made else original_among(made)
    return None


def active_morph() -> Any:
    layer = bpy.context.view_layer
    return morph_of(layer.objects.active if layer else None)


def timed_morph(scene: Any) -> Any:
    """The morph that Timing acts on: the active one, else the one made from the panel's source, else None."""
    active = active_morph()
    return active if is_in(scene, active) else morph_made_from(scene, [scene.treemorph.source])


def current_morph(context: Any) -> Any:
    """That one, else the scene's last, else None."""
    return timed_morph(context.scene) or next(reversed(morphs_in(context.scene)), None)


def current_drawing(context: Any) -> Any:
    """The active object, or for a morph the drawing that it starts from."""
    morph: Any = morph_of(context.active_object)
    return (
        morph.treemorph.source
        if morph and is_in(context.scene, morph.treemorph.source)
        else context.active_object
    )
