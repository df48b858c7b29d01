"""Putting keyframes on a mesh of our own: on every vertex, or as shape keys."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from bpy.types import Object

from ....core.errors import InputError
from ....core.film.settings import require_choice
from ....core.film.timing import BOTH, LINEAR, SLOW_DOWN, SPEED_UP, Key
from ....core.work import Progress, Work
from ...settings import CARRIERS
from ..blender.actions import EASING, INTERPOLATION, add_keys, own_curves
from ..blender.handles import Handle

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
    """The carrier to use and what to tell the user. Refuses a morph that Blender could not hold.

    For a series, `vertices` are those of all clips, and `keys` the most that one has.
    """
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
    modes = modes_of(keys)
    if carrier == "vertex":
        return _keying_vertices(Handle(obj), frames, keyframes, modes)
    return _keying_shapes(Handle(obj), [key.name for key in keys], frames, keyframes, modes)


def modes_of(keys: Sequence[Key]) -> Any:
    """A row of interpolation codes and one of easing codes, or None if all keys are linear."""
    if all(key.easing == LINEAR for key in keys):
        return None
    return np.ascontiguousarray(np.array([MODES[key.easing] for key in keys], np.int32).T)


def _keying_vertices(obj: Handle, frames: Any, keyframes: Any, modes: Any) -> Work[None]:
    count = keyframes.shape[1]
    for first in range(0, count, VERTICES_A_SLICE):
        yield Progress(first / count, "Keyframing")
        curves = own_curves(obj().data)
        for vertex in range(first, min(first + VERTICES_A_SLICE, count)):
            for axis in range(3):
                curve = curves.new(f"vertices[{vertex}].co", index=axis)
                add_keys(curve, frames, keyframes[:, vertex, axis], modes)


def _keying_shapes(obj: Handle, names: list[str], frames: Any, keyframes: Any, modes: Any) -> Work[None]:
    """Each shape's weight rises from the key before its own and falls to the one after.

    Keys between which the tree rests share a shape, so that the rest can be shortened to nothing.
    """
    obj().shape_key_add(name="Basis", from_mix=False)
    starts = [at for at in range(1, len(frames)) if at == 1 or (keyframes[at] != keyframes[at - 1]).any()]
    for start, end in pairwise([*starts, len(frames)]):
        yield Progress(start / len(frames), "Keyframing")
        shape = obj().shape_key_add(name=f"{start} {names[start - 1]}".strip(), from_mix=False)
        shape.points.foreach_set("co", keyframes[start].ravel())
        shape.value = 0.0
        near = slice(start - 1, end + 1)
        weights = (0, *[1] * (end - start), 0)[: len(frames[near])]
        curve = own_curves(obj().data.shape_keys).new(shape.path_from_id("value"))
        add_keys(curve, frames[near], weights, None if modes is None else modes[:, near])
