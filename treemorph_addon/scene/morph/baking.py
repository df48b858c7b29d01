"""Putting keyframes on a mesh of our own: on every vertex, or as shape keys."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from bpy.types import Object

from ....core.errors import InputError
from ....core.film.settings import require_choice
from ....core.film.timing import BOTH, LINEAR, SLOW_DOWN, SPEED_UP, Key
from ....core.work import Progress, Work
from ...settings import CARRIERS
from ..blender.actions import EASING, INTERPOLATION, add_keys, new_curves
from ..blender.meshes import mesh_of

# Blender evaluates each vertex's three F-curves on every frame, and stores 72 bytes for each of their keys.
VERTEX_KEY_BYTES, SHAPE_KEY_BYTES = 3 * 72, 12
MOST_QUICK_VERTICES = 2_500
MOST_QUICK_BYTES = 100e6
# Adding an F-curve or a shape key takes longer the more there are.
MOST_CURVED_VERTICES = 30_000
MOST_SHAPE_KEYS = 20_000
MOST_BYTES = 1.2e9
VERTICES_A_SLICE = 40
# Blender's interpolation and easing for each of the film's easings.
MODES = {
    LINEAR: (INTERPOLATION["LINEAR"], EASING["AUTO"]),
    SPEED_UP: (INTERPOLATION["SINE"], EASING["EASE_IN"]),
    SLOW_DOWN: (INTERPOLATION["SINE"], EASING["EASE_OUT"]),
    BOTH: (INTERPOLATION["SINE"], EASING["EASE_IN_OUT"]),
}


def choose_carrier(asked: str, vertices: int, keys: int) -> tuple[str, tuple[str, ...]]:
    """The carrier to use and what to tell the user. Refuses a morph that Blender could not hold."""
    require_choice("carrier", asked, CARRIERS)
    size = f"{vertices:,} vertices in {keys:,} keyframes"
    vertex_bytes, shape_bytes = vertices * keys * VERTEX_KEY_BYTES, vertices * keys * SHAPE_KEY_BYTES
    if asked == "vertex":
        if vertex_bytes > MOST_BYTES or vertices > MOST_CURVED_VERTICES:
            raise InputError(
                f"{size} are too many for vertex keyframes ({vertex_bytes / 1e6:,.0f} MB in "
                f"{3 * vertices:,} F-curves). Choose shape keys as the carrier."
            )
        return "vertex", ()
    if asked == "auto" and vertices <= MOST_QUICK_VERTICES and vertex_bytes <= MOST_QUICK_BYTES:
        return "vertex", ()
    if shape_bytes > MOST_BYTES or keys > MOST_SHAPE_KEYS:
        raise InputError(
            f"{size} are too many to keyframe ({shape_bytes / 1e6:,.0f} MB of shape keys). "
            "Choose the compact algorithm, which needs only a few keyframes, or a smaller tree."
        )
    note = f"Shape keys carry this morph, since {size} would play slowly as vertex keyframes."
    return "shape", (note,) if asked == "auto" else ()


def baking(obj: Object, keys: Sequence[Key], keyframes: Any, carrier: str) -> Work[None]:
    """Animate a new mesh through `keyframes`, in float32 and one for each key."""
    frames = np.array([key.frame for key in keys], dtype=np.float32)
    modes = None
    if any(key.easing != LINEAR for key in keys):
        modes = np.array([MODES[key.easing] for key in keys], np.int32)
        modes = np.ascontiguousarray(modes.T)
    if carrier == "vertex":
        return _keying_vertices(obj, frames, keyframes, modes)
    return _keying_shapes(obj, [key.name for key in keys], frames, keyframes, modes)


def _keying_vertices(obj: Object, frames: Any, keyframes: Any, modes: Any) -> Work[None]:
    curves = new_curves(mesh_of(obj), mesh_of(obj).name)
    count = keyframes.shape[1]
    for vertex in range(count):
        if vertex % VERTICES_A_SLICE == 0:
            yield Progress(vertex / count, "Keyframing")
        for axis in range(3):
            curve = curves.new(f"vertices[{vertex}].co", index=axis)
            add_keys(curve, frames, keyframes[:, vertex, axis], modes)


def _keying_shapes(obj: Object, names: list[str], frames: Any, keyframes: Any, modes: Any) -> Work[None]:
    """Each shape's weight rises from the key before its own and falls to the one after."""
    obj.shape_key_add(name="Basis", from_mix=False)
    curves = new_curves(mesh_of(obj).shape_keys, mesh_of(obj).name)
    for index in range(1, len(frames)):
        yield Progress(index / len(frames), "Keyframing")
        shape = obj.shape_key_add(name=f"{index} {names[index - 1]}", from_mix=False)
        shape.points.foreach_set("co", keyframes[index].ravel())
        shape.value = 0.0
        near = slice(index - 1, index + 2)
        weights = (0, 1, 0)[: len(frames[near])]
        curve = curves.new(shape.path_from_id("value"))
        add_keys(curve, frames[near], weights, None if modes is None else modes[:, near])
