"""F-curves and their keys."""

import re
from typing import Any

import bpy
import numpy as np
from bpy.types import FCurve

from ....core.arrays import Floats
from .meshes import read_array
from .versions import fcurves_played_by, start_action

# All that a key holds: the width and the type of each field.
KEY_FIELDS = {
    "co": (2, np.float32),
    "handle_left": (2, np.float32),
    "handle_right": (2, np.float32),
    **dict.fromkeys(
        ("interpolation", "easing", "handle_left_type", "handle_right_type", "type"), (1, np.int32)
    ),
    **dict.fromkeys(("back", "amplitude", "period"), (1, np.float32)),
}


def _codes(name: str) -> dict[str, int]:
    choices: Any = bpy.types.Keyframe.bl_rna.properties[name]
    return {item.identifier: item.value for item in choices.enum_items}


INTERPOLATION = _codes("interpolation")
EASING = _codes("easing")


def curves_of(block: Any) -> Any:
    """The F-curves of the action that a data-block plays."""
    return fcurves_played_by(block.animation_data)


def own_curves(block: Any) -> Any:
    """Those F-curves, ready to be changed. A block with no action, or a shared one, gets its own."""
    animation = block.animation_data
    action = animation and animation.action
    if action is None:
        action = bpy.data.actions.new(block.name)
    elif action.library or _is_shared(block, action):
        action = action.copy()
    return start_action(block, action)


def _is_shared(block: Any, action: Any) -> bool:
    """Blender itself puts an object's keys and its data's in one action, each in a slot of its own."""
    if action.users <= 1 + action.use_fake_user:
        return False
    slot = getattr(block.animation_data, "action_slot", None)
    return slot is None or len(slot.users()) > 1


def curves_at(block: Any, path: str) -> list[FCurve]:
    """The F-curves that key one property of a data-block."""
    return [curve for curve in curves_of(block) if curve.data_path == path]


def is_animated(block: Any, path: str) -> bool:
    """Whether keys or a driver set a property."""
    drivers = block.animation_data.drivers if block.animation_data else ()
    return any(curve.data_path == path for curve in (*curves_of(block), *drivers))


def drive(
    block: Any, path: str, expression: str, variables: dict[str, tuple[str, float]], source: Any = None
) -> None:
    """Give a property a driver, if it has none. Blender works out a simple expression without any script.

    Each variable is a path in the object `source`, or else in the active scene, and the value without that.
    """
    if block.animation_data and block.animation_data.drivers.find(path):
        return
    curve = block.driver_add(path)
    curve.keyframe_points.clear()
    for name, (where, fallback) in variables.items():
        if name in re.findall(r"\w+", expression):
            variable = curve.driver.variables.new()
            variable.name, variable.type = name, "SINGLE_PROP" if source else "CONTEXT_PROP"
            target = variable.targets[0]
            if source:
                target.id = source
            target.data_path, target.use_fallback_value, target.fallback_value = where, True, fallback
    curve.driver.expression = expression


def add_keys(curve: FCurve, frames: Any, values: Any, modes: Any = None) -> None:
    """Fill an empty F-curve. `modes` has two rows, interpolation and easing codes; None means linear."""
    points = curve.keyframe_points
    points.add(len(frames))
    keys = np.empty(2 * len(frames), dtype=np.float32)
    keys[::2], keys[1::2] = frames, values
    points.foreach_set("co", keys)
    if modes is None:
        points.foreach_set("interpolation", [INTERPOLATION["LINEAR"]] * len(frames))
    else:
        points.foreach_set("interpolation", modes[0])
        points.foreach_set("easing", modes[1])
    curve.update()


def keys_of(curve: FCurve) -> Floats:
    """The frame and the value of each key: (keys, 2)."""
    keys: Floats = read_array(curve.keyframe_points, "co", 2)
    return keys


def read_keys(curve: FCurve, fields: Any = KEY_FIELDS) -> dict[str, Any]:
    """An array for each of some fields of the keys."""
    return {name: read_array(curve.keyframe_points, name, *KEY_FIELDS[name]) for name in fields}


def write_keys(curve: FCurve, fields: dict[str, Any]) -> None:
    """Set what `read_keys` gave. If the number of keys changes, all fields must be given."""
    points = curve.keyframe_points
    if len(points) != len(fields["co"]):
        points.clear()
        points.add(len(fields["co"]))
    for name, values in fields.items():
        points.foreach_set(name, np.ascontiguousarray(values, dtype=KEY_FIELDS[name][1]).ravel())
    curve.update()


def copy_curve(curve: FCurve, curves: Any, path: str) -> None:
    """Put a curve's keys on `path`, in a collection of F-curves. They replace any on their frames."""
    keys = read_keys(curve)
    copy = curves.find(path, index=curve.array_index)
    if copy is None:
        copy = curves.new(path, index=curve.array_index)
        copy.extrapolation, copy.mute = curve.extrapolation, curve.mute
    earlier = read_keys(copy)
    kept = ~np.isin(earlier["co"][:, 0], keys["co"][:, 0])
    write_keys(copy, {name: np.concatenate([earlier[name][kept], keys[name]]) for name in keys})
    for modifier in curve.modifiers:
        twin = copy.modifiers.new(modifier.type)
        for name in plain_properties(modifier):
            setattr(twin, name, getattr(modifier, name))


def plain_properties(struct: Any) -> list[str]:
    """The names of the numbers, switches and choices that a user can set on one of Blender's structs."""
    kinds = ("BOOLEAN", "INT", "FLOAT", "ENUM")
    general = bpy.types.ID.bl_rna.properties
    return [
        each.identifier
        for each in struct.bl_rna.properties
        if each.type in kinds and not each.is_readonly and each.identifier not in general
    ]
