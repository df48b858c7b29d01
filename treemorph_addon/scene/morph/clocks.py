"""What a clip's nodes know of time: two keyed numbers on its first vertex, and each edge's lifetime.

All that changes along a clip besides the positions is a function of its progress, which is the index of a
keyframe. So it follows any retiming of the keys.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from bpy.types import Mesh

from ....core.film.timing import Key
from ....core.film.tracks import Lifetimes
from ..blender.actions import EASING, INTERPOLATION, add_keys, own_curves
from ..blender.meshes import set_attribute
from .baking import modes_of

# The second is 1 while another clip of a series plays.
PROGRESS, HIDDEN = "treemorph_progress", "treemorph_hidden"
# On edges that only one tree has: the progress at which each starts and ends doing so.
GROWING, SHRINKING = "treemorph_growing", "treemorph_shrinking"


def clock_path(name: str) -> str:
    return f'attributes["{name}"].data[0].value'


def set_clocks(mesh: Mesh, keys: Sequence[Key], turn: tuple[float | None, float | None]) -> None:
    """`turn` is from which frame and until which the clip shows. None is no bound."""
    _key(mesh, PROGRESS, [key.frame for key in keys], range(len(keys)), modes_of(keys))
    start, end = turn
    switches = [] if start is None else [(start - 1, 1), (start, 0)]
    if end is not None:
        switches = [*(switches or [(min(keys[0].frame, end - 1), 0)]), (end, 1)]
    if switches:
        steps = np.array([[INTERPOLATION["CONSTANT"]], [EASING["AUTO"]]], np.int32).repeat(len(switches), 1)
        frames, values = zip(*switches, strict=True)
        _key(mesh, HIDDEN, frames, values, steps)


def set_lifetimes(mesh: Mesh, lifetimes: Lifetimes) -> None:
    for name, spans in zip((GROWING, SHRINKING), np.hsplit(lifetimes.spans, 2), strict=True):
        set_attribute(mesh, name, "FLOAT_VECTOR", np.pad(spans, ((0, 0), (0, 1))), "EDGE")


def _key(mesh: Mesh, name: str, frames: Any, values: Any, modes: Any) -> None:
    if not mesh.vertices:
        return
    if name not in mesh.attributes:
        set_attribute(mesh, name, "FLOAT", np.zeros(len(mesh.vertices)))
    curves = own_curves(mesh)
    curve = curves.find(clock_path(name)) or curves.new(clock_path(name))
    curve.keyframe_points.clear()
    add_keys(curve, frames, values, modes)
    mesh.animation_data.action.update_tag()  # type: ignore[union-attr]
