"""F-curves, through the two action APIs: plain up to Blender 4.3, and slotted from 4.4."""

from typing import Any

import bpy
import numpy as np
from bpy.types import FCurve

SLOTTED = bpy.app.version >= (4, 4)


def _codes(name: str) -> dict[str, int]:
    choices: Any = bpy.types.Keyframe.bl_rna.properties[name]
    return {item.identifier: item.value for item in choices.enum_items}


INTERPOLATION = _codes("interpolation")
EASING = _codes("easing")


def new_curves(block: Any, name: str) -> Any:
    """Give a data-block a new action, and return its empty collection of F-curves."""
    action: Any = bpy.data.actions.new(name)
    animation = block.animation_data_create()
    animation.action = action
    if not SLOTTED:
        return action.fcurves
    animation.action_slot = action.slots.new(block.id_type, block.name)
    strip = action.layers.new("Layer").strips.new(type="KEYFRAME")
    return strip.channelbag(animation.action_slot, ensure=True).fcurves


def curves_of(block: Any) -> list[FCurve]:
    """The F-curves of the action that a data-block plays."""
    animation = block.animation_data
    if animation is None or animation.action is None:
        return []
    if not SLOTTED:
        return list(animation.action.fcurves)
    if animation.action_slot is None:
        return []
    strips = [strip for layer in animation.action.layers for strip in layer.strips]
    bags = [strip.channelbag(animation.action_slot) for strip in strips]
    return [curve for bag in bags if bag is not None for curve in bag.fcurves]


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
