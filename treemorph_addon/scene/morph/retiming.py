"""Moving a morph's keys in time, in place, so that whatever the user has done to them stays."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from bpy.types import FCurve, Object

from ....core.arrays import Floats
from ....core.errors import InputError
from ..blender.actions import KEY_FIELDS, keys_of, own_curves, read_keys, write_keys
from .baking import MODES
from .clips import clips_of
from .timeline import Timeline, animated_block, motion_curves, remapped

POSITIONS = ("co", "handle_left", "handle_right")


def retime(morph: Object, old: Timeline, new: Timeline) -> None:
    """Move the motion's keys from one timeline to the other."""
    parts = [(obj, old.part(clip), new.part(clip)) for clip, obj in enumerate(clips_of(morph))]
    for obj, before, after in parts:
        if any(before.steps) and not motion_curves(obj):
            raise InputError(
                f"{obj.name!r} has no keys of its own to retime. If it plays through the NLA editor, "
                "move its strip there."
            )
        _require_still_where_holds_close(obj, motion_curves(obj), before.knots, after.knots)
    for obj, before, after in parts:
        modes = None
        if new.timing.easing != old.timing.easing:
            modes = np.array([MODES[easing] for easing in after.easings()])
        own_curves(animated_block(obj))
        move_keys(motion_curves(obj), before.knots, after.knots, modes)
        animated_block(obj).animation_data.action.update_tag()
        obj.update_tag(refresh={"DATA", "TIME"})


def move_keys(curves: Iterable[FCurve], old: Floats, new: Floats, modes: Any = None) -> None:
    """Carry keys along as the knots `old` move to `new`. `modes` has a new row of codes for each knot.

    A key on two knots that part becomes two keys, and two keys that meet become one.
    """
    plans: dict[bytes, tuple[Any, Any, Any]] = {}
    for curve in curves:
        frames = keys_of(curve)[:, 0].astype(np.float64)
        if frames.tobytes() not in plans:
            plans[frames.tobytes()] = _plan(frames, old, new)
        origins, moved, knots = plans[frames.tobytes()]
        is_same_count = np.array_equal(origins, np.arange(len(frames)))
        fields = (
            (*POSITIONS, *("interpolation", "easing") * (modes is not None)) if is_same_count else KEY_FIELDS
        )
        keys = {name: values[origins] for name, values in read_keys(curve, fields).items()}
        # A handle keeps its part of the way to the next key.
        for name, side in (("handle_left", -1), ("handle_right", 1)):
            before, after = (np.abs(np.roll(row, -side) - row) for row in (frames[origins], moved))
            stretch = np.divide(after, before, out=np.ones(len(moved)), where=before > 0)
            keys[name][:, 0] = moved + (keys[name][:, 0] - frames[origins]) * stretch
        keys["co"][:, 0] = moved
        if modes is not None:
            keys["interpolation"][knots >= 0], keys["easing"][knots >= 0] = modes[knots[knots >= 0]].T
        write_keys(curve, keys)


def _plan(frames: Floats, old: Floats, new: Floats) -> tuple[Any, Any, Any]:
    """For each new key: the key that it copies, its frame, and its knot or -1."""
    free = remapped(frames, old, new).astype(np.float32).tolist()
    firsts, ends = (np.searchsorted(old, frames, side).tolist() for side in ("left", "right"))  # type: ignore[call-overload]
    keys = {}
    for origin, (first, end) in enumerate(zip(firsts, ends, strict=True)):
        for knot in range(first, end) or [-1]:
            keys[free[origin] if knot < 0 else float(new[knot])] = origin, knot
    origins, knots = np.array(list(keys.values()), dtype=np.intp).reshape(-1, 2).T
    return origins, np.array(list(keys)), knots


def _require_still_where_holds_close(obj: Object, curves: list[FCurve], old: Floats, new: Floats) -> None:
    for knot in np.flatnonzero((np.diff(new) == 0) & (np.diff(old) > 0)):
        for frames, values in (keys_of(curve).T for curve in curves):
            held = values[(old[knot] <= frames) & (frames <= old[knot + 1])]
            if len(held) and held.min() != held.max():
                raise InputError(
                    f"The keys of {obj.name!r} differ from frame {old[knot]:g} to {old[knot + 1]:g}, so that "
                    "hold cannot be taken out. Keep a Hold of 1, or click Morph."
                )
