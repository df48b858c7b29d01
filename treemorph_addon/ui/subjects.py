"""Which objects the panel and the operators are about."""

from collections.abc import Sequence
from typing import Any

from ...core.errors import InputError
from ..scene import is_ours, morph_of, morphs_in


def is_drawing(obj: Any) -> bool:
    """Whether an object could be a drawing. Only reading it tells whether it is a tree."""
    return obj is not None and obj.type == "MESH" and not is_ours(obj)


def is_in(scene: Any, obj: Any) -> bool:
    """A deleted object lives on, outside the scene, while a field of the panel names it."""
    return obj is not None and scene.objects.get(obj.name) == obj


def drawing_named(scene: Any, name: str) -> Any:
    obj = scene.objects.get(name)
    if obj is None:
        raise InputError(f"There is no object {name!r} in this scene. Pick another drawing.")
    if not is_drawing(obj):
        raise InputError(f"{name!r} is no drawing. Pick a mesh of a tree's vertices and edges.")
    return obj


def morph_made_from(scene: Any, drawings: Sequence[Any]) -> Any:
    """The morph whose source is one of `drawings`, the first by preference. Else None."""
    morphs: list[Any] = morphs_in(scene)[::-1]
    made = (
        morph for drawing in drawings for morph in morphs if drawing and morph.treemorph.source == drawing
    )
    return next(made, None)


def current_morph(context: Any) -> Any:
    """The active morph, else the one made from the panel's source, else the scene's last, else None."""
    scene = context.scene
    active = morph_of(context.view_layer.objects.active)
    return (
        active or morph_made_from(scene, [scene.treemorph.source]) or next(reversed(morphs_in(scene)), None)
    )
