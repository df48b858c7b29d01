"""Which edges of a change exist when, read from the very numbers that its Branches nodes read."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ....core.arrays import Flags, Floats
from ..blender.actions import curves_at, curves_of, read_keys
from ..blender.meshes import get_attribute, vertex_values
from ..morph.clocks import GROWING, HIDDEN, PROGRESS, SHRINKING, clock_path
from .channels import BEZIER, CONSTANT, LINEAR, WITHIN_KEYS

KEY_FIELDS = ("co", "handle_left", "handle_right", "interpolation")


class Presence(NamedTuple):
    """An edge shows only while the progress is between its `born` and its `gone`."""

    born: Floats
    gone: Floats
    # The keys of the progress. `reaches` has its least and most between each two, or NaN if it is linear.
    frames: Floats
    values: Floats
    reaches: Floats

    def during(self, start: float, end: float) -> Flags:
        """The edges that may show at some time between two frames, with no key of the progress in between."""
        low, high = sorted(np.interp([start, end], self.frames, self.values))
        key = int(np.searchsorted(self.frames, start, side="right")) - 1
        if 0 <= key < len(self.reaches) and not np.isnan(self.reaches[key, 0]):
            low, high = self.reaches[key]
        there: Flags = (self.born < high) & (low < self.gone)
        return there


def presence_in(mesh: Any) -> Presence | None:
    """None if every edge shows throughout."""
    spans = [mesh.attributes.get(name) for name in (GROWING, SHRINKING)]
    if not all(each and (each.domain, each.data_type) == ("EDGE", "FLOAT_VECTOR") for each in spans):
        return None
    (born, grown, _), (fading, gone, _) = (get_attribute(mesh, each.name).T.astype(float) for each in spans)
    # Any other order of these numbers could show an edge at any time.
    is_ordered = (born < grown) & (fading < gone)
    born, gone = np.where(is_ordered, born, -np.inf), np.where(is_ordered, gone, np.inf)
    if (curve := _playing(mesh, PROGRESS)) is None:
        stored = vertex_values(mesh, PROGRESS)
        values = np.zeros(1) if stored is None or not len(stored) else stored[:1].astype(float)
        return Presence(born, gone, np.zeros(1), values, np.zeros((0, 2)))
    keys = read_keys(curve, KEY_FIELDS)
    (frames, values), modes = keys["co"].T.astype(float), keys["interpolation"][:-1]
    # A Bézier curve stays within its control points.
    handles = np.where(
        modes == BEZIER, [keys["handle_right"][:-1, 1], keys["handle_left"][1:, 1]], values[1:]
    )
    hull = np.vstack([values[:-1], values[1:], handles])
    reaches = np.where(
        (modes == LINEAR)[:, None], np.nan, np.column_stack([hull.min(axis=0), hull.max(axis=0)])
    )
    return Presence(born, gone, frames, values, reaches)


def turn_of(mesh: Any) -> tuple[float, float] | None:
    """From which frame until which a clip of a series shows, or None if that is not one plain stretch."""
    if (curve := _playing(mesh, HIDDEN)) is None:
        return None
    keys = read_keys(curve, KEY_FIELDS)
    frames, values = keys["co"].T
    pattern = tuple(values.tolist())
    if pattern not in ((0, 1), (1, 0), (1, 0, 1)) or (keys["interpolation"][:-1] != CONSTANT).any():
        return None
    return float(frames[1]) if pattern[0] else -np.inf, float(frames[-1]) if pattern[-1] else np.inf


def clock_obstacles(mesh: Any) -> Iterator[str]:
    """What makes edges come and go in a way that `Presence` does not tell."""
    if GROWING not in mesh.attributes and HIDDEN not in mesh.attributes:
        return
    clocks, drivers = (clock_path(PROGRESS), clock_path(HIDDEN)), getattr(mesh.animation_data, "drivers", ())
    curves = [
        (curve, True) for curve in curves_of(mesh) if curve.data_path.startswith('attributes["treemorph_')
    ]
    curves += [(curve, False) for curve in drivers if curve.data_path.startswith('attributes["treemorph_')]
    for curve, is_keyed in curves:
        modes = set(read_keys(curve, ["interpolation"])["interpolation"][:-1].tolist())
        is_plain = (
            is_keyed and curve.data_path in clocks and modes <= {CONSTANT, LINEAR, BEZIER, *WITHIN_KEYS}
        )
        is_more = curve.extrapolation != "CONSTANT" or any(not each.mute for each in curve.modifiers)
        if not curve.mute and (not is_plain or is_more or len(curve.sampled_points)):
            yield f"{curve.data_path} decides which edges show, and has more than plain keys. Undo that"
    for name in (PROGRESS, HIDDEN):
        attribute = mesh.attributes.get(name)
        if attribute and (attribute.domain, attribute.data_type) != ("POINT", "FLOAT"):
            yield f"the attribute {name} was converted. Undo that"


def _playing(mesh: Any, name: str) -> Any:
    for curve in curves_at(mesh, clock_path(name)) if name in mesh.attributes else ():
        if len(curve.keyframe_points) and not curve.mute and not (curve.group and curve.group.mute):
            return curve
    return None
