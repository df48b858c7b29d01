"""The stage's objects. Each is made once and then adjusted, but for whatever the user has changed on it."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import bpy
import numpy as np
from bpy.types import Object, Scene

from ....core.film.settings import Picture
from ..blender.actions import is_animated, plain_properties
from ..blender.tags import (
    morphs_in,
    original_among,
    own_collection,
    remove_objects,
    remove_unused,
    tagged,
    with_role,
)

# On a part: the values that we last gave it, and a digest of it while it is still as we left it.
OFFERED, UNTOUCHED = "treemorph_offered", "treemorph_untouched"
# On the stage's base: its morph's name and its theme. It also holds the parts that are put away, by role.
MORPH_NAME, THEME = "treemorph_morph_name", "treemorph_theme"
# Blender works out the first by itself, and warns of any use of the second.
UNREAD = ("texspace", "use_nodes")


def part(scene: Scene, role: str) -> Any:
    """Our stage, floor, sun or camera in a scene, or None. A copy that the user has made of it is theirs."""
    return original_among(with_role(scene.objects, role))


def has_stage(scene: Scene) -> bool:
    """Whether `set_stage` has put anything in this scene."""
    return part(scene, "stage") is not None


def picture_for(scene: Scene, earlier: Picture | None = None) -> Picture:
    """The scene's picture: its shape, and the rest as for an earlier morph, or else as the stage has it."""
    render, base = scene.render, part(scene, "stage")
    aspect = render.resolution_x * render.pixel_aspect_x / (render.resolution_y * render.pixel_aspect_y)
    # Before there is a stage, a morph is seen on the viewport's dark background.
    return replace(earlier or Picture(theme=base.get(THEME, "light") if base else "dark"), aspect=aspect)


def is_staged(scene: Scene, obj: Object) -> bool:
    """Whether the stage was set up for this morph, which may have been renamed since."""
    names = [morph.name for morph in morphs_in(scene)]
    name = part(scene, "stage").get(MORPH_NAME) if has_stage(scene) else ""
    return name == obj.name or (has_stage(scene) and names == [obj.name])


def require_part(scene: Scene, role: str, new_data: Callable[[str], Any]) -> Any:
    """The part, brought back if it was put away, and made with `new_data` if there is none."""
    if (obj := part(scene, role)) is not None:
        return obj
    base, name = part(scene, "stage"), f"TreeMorph {role.title()}"
    if base is None or (obj := base.pop(role, None)) is None:
        obj = tagged(bpy.data.objects.new(name, new_data(name)), role)
        obj.parent, obj[UNTOUCHED] = base, ""
    own_collection(scene).objects.link(obj)
    return obj


def put_away(scene: Scene, role: str) -> None:
    """Take a part off the stage. If the user has worked on it, it is kept for the next time."""
    if (obj := part(scene, role)) is None:
        return
    if is_untouched(obj):
        materials = [slot.material for slot in obj.material_slots]
        remove_objects([obj])
        remove_unused(*materials)
    else:
        part(scene, "stage")[role] = obj
        for collection in obj.users_collection:
            collection.objects.unlink(obj)


def offer(block: Any, **values: Any) -> None:
    """Set properties, unless the user has changed or keyed them since we last did."""
    offered = json.loads(block.get(OFFERED, "{}"))
    for name, value in values.items():
        is_ours = name not in offered or np.allclose(
            getattr(block, name), offered[name], rtol=1e-6, atol=1e-7
        )
        if is_ours and not is_animated(block, name):
            setattr(block, name, value)
            offered[name] = np.array(getattr(block, name)).tolist()
    block[OFFERED] = json.dumps(offered)


def offer_themed(owner: Any, name: str, value: Any, any_theme: list[Any]) -> bool:
    """Set a property to one theme's value, if it holds that of any. Tells whether it did."""
    is_ours = any(np.allclose(getattr(owner, name), other) for other in any_theme)
    if is_ours := is_ours and not is_animated(owner.id_data, owner.path_from_id(name)):
        setattr(owner, name, value)
    return is_ours


def is_untouched(obj: Object) -> bool:
    return obj.get(UNTOUCHED) in ("", _digest(obj))


def mark_untouched(obj: Object) -> None:
    obj[UNTOUCHED] = _digest(obj)


def _digest(obj: Any) -> str:
    materials = [slot.material for slot in obj.material_slots if slot.material]
    trees = [block.node_tree for block in (obj.data, *materials) if getattr(block, "node_tree", None)]
    sockets = [socket for tree in trees for node in tree.nodes for socket in node.inputs]
    facts: list[Any] = [
        [
            obj.name,
            obj.matrix_basis,
            obj.hide_render,
            len(obj.modifiers),
            len(obj.constraints),
            len(obj.children),
        ],
        [block.animation_data is None for block in (obj, obj.data, *trees)],
        [vertex.co for vertex in getattr(obj.data, "vertices", ())],
        [getattr(obj.data, name) for name in plain_properties(obj.data) if not name.startswith(UNREAD)],
        [getattr(socket, "default_value", None) for socket in sockets],
        [material.name for material in materials],
    ]
    return hashlib.sha256(
        repr([[np.array(fact).tolist() for fact in row] for row in facts]).encode()
    ).hexdigest()
