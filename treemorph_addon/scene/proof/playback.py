"""What a mesh object really plays, read from its F-curves and shape keys as they now stand."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any

import numpy as np
from bpy.types import FCurve, Object

from ....core.arrays import Floats
from ....core.work import Progress, Work
from ..blender.actions import curves_of
from ..blender.meshes import mesh_of, read_array
from .channels import Channels, reading_channels

VERTEX_PATH = re.compile(r'(?:vertices\[(\d+)\]\.co|attributes\["position"\]\.data\[(\d+)\]\.vector)')
CURVES_A_SLICE = 2_000


class Playback(ABC):
    """Vertex positions as a linear function of some F-curves' values."""

    def __init__(self, channels: Channels, obstacles: list[str]) -> None:
        self.channels = channels
        # What else moves the vertices, as clauses to tell the user. With any, `positions` is only a guess.
        self.obstacles = obstacles

    @abstractmethod
    def positions(self, values: Floats) -> Floats:
        """Where the vertices are when the curves have these values."""

    @abstractmethod
    def reach(self, errors: Floats) -> float:
        """The farthest that a vertex can stray if each curve is off by at most its error."""

    @abstractmethod
    def numbers(self) -> list[Any]:
        """The arrays that decide the motion. None depends on the frame at which the scene stands."""

    def is_exact(self, values: Floats) -> bool:
        """Whether `positions` rounds nothing."""
        return True

    def is_clamped(self, values: Floats) -> bool:
        """Whether Blender would limit one of the values."""
        return False

    def at(self, frame: float) -> Floats:
        """Where the vertices are at a frame."""
        return self.positions(self.channels.span_after(frame).values(frame))


class VertexPlayback(Playback):
    """Each curve is one coordinate of one vertex."""

    def __init__(self, channels: Channels, obstacles: list[str], rest: Floats, slots: list[int]) -> None:
        super().__init__(channels, obstacles)
        self._rest, self._slots = rest.astype(np.float64), np.array(slots, dtype=np.intp)

    def positions(self, values: Floats) -> Floats:
        positions = self._rest.copy()
        positions.reshape(-1)[self._slots] = values
        return positions

    def reach(self, errors: Floats) -> float:
        return float(np.sqrt(np.bincount(self._slots // 3, errors**2, 1).max()))

    def numbers(self) -> list[Any]:
        return [*self.channels.numbers(), self._slots, np.delete(self._rest, self._slots)]


class ShapePlayback(Playback):
    """Each curve is the weight of one shape key, which adds its difference from another."""

    def __init__(
        self, channels: Channels, obstacles: list[str], blocks: Any, shapes: list[Any], keyed: list[int]
    ) -> None:
        super().__init__(channels, obstacles)
        self._shapes, self._keyed = shapes, np.array(keyed, dtype=np.intp)
        numbers = {block.name: index for index, block in enumerate(blocks)}
        self._relatives = np.array([numbers[block.relative_key.name] for block in blocks])
        self._rest = read_array(blocks, "value").astype(np.float64)
        self._active = np.array([index > 0 and not block.mute for index, block in enumerate(blocks)])
        self._limits = [read_array(blocks, name)[self._keyed] for name in ("slider_min", "slider_max")]

    def positions(self, values: Floats) -> Floats:
        shares = self._shares(values)
        positions = np.zeros(self._shapes[0].shape)
        for index in np.flatnonzero(shares):
            positions += shares[index] * self._shapes[index].astype(np.float64)
        return positions

    def reach(self, errors: Floats) -> float:
        reach = 0.0
        for error, index in zip(errors[errors > 0], self._keyed[errors > 0], strict=True):
            change = self._shapes[index].astype(np.float64) - self._shapes[self._relatives[index]]
            reach += error * np.linalg.norm(change, axis=1).max(initial=0)
        return float(reach)

    def numbers(self) -> list[Any]:
        settings = [self._relatives, self._active, np.delete(self._rest, self._keyed), *self._limits]
        return [*self.channels.numbers(), self._keyed, *settings, *self._shapes]

    def is_exact(self, values: Floats) -> bool:
        return np.count_nonzero(self._shares(values)) == 1

    def is_clamped(self, values: Floats) -> bool:
        return bool(((values < self._limits[0]) | (values > self._limits[1])).any())

    def _shares(self, values: Floats) -> Floats:
        weights = self._rest.copy()
        weights[self._keyed] = values
        weights *= self._active
        shares: Floats = weights - np.bincount(self._relatives, weights, len(weights))
        shares[0] += 1
        return shares


def reading_playback(obj: Object) -> Work[Playback]:
    """Read an object's animation. Shape keys, where there are any, override the vertices' own positions."""
    if obj.mode == "EDIT":
        obj.update_from_editmode()
    if mesh_of(obj).shape_keys is None:
        return _reading_vertices(obj)
    return _reading_shapes(obj)


def _reading_vertices(obj: Object) -> Work[Playback]:
    mesh = mesh_of(obj)
    obstacles = list(_mixing_obstacles(mesh))
    curves: dict[int, FCurve] = {}
    count = len(mesh.vertices)
    for index, curve in enumerate(curves_of(mesh)):
        if index % CURVES_A_SLICE == 0:
            yield Progress(0.0, "Reading keyframes")
        match = VERTEX_PATH.fullmatch(curve.data_path)
        if match and int(match[1] or match[2]) < count and _plays(curve, obstacles):
            curves[3 * int(match[1] or match[2]) + curve.array_index] = curve
    channels = yield from reading_channels(list(curves.values()))
    return VertexPlayback(channels, obstacles, read_array(mesh.vertices, "co", 3), list(curves))


def _reading_shapes(obj: Object) -> Work[Playback]:
    key: Any = mesh_of(obj).shape_keys
    obstacles = list(_mixing_obstacles(key))
    if not key.use_relative:
        obstacles.append("its shape keys are absolute. Turn Relative on")
    if obj.show_only_shape_key:
        obstacles.append("one shape key is pinned. Turn Solo Active Shape off")
    shapes, numbers = [], {}
    for index, block in enumerate(key.key_blocks):
        yield Progress(0.0, "Reading keyframes")
        shapes.append(read_array(block.points, "co", 3))
        numbers[block.path_from_id("value")] = index
        if block.vertex_group:
            obstacles.append(f"the shape key {block.name!r} is limited to a vertex group. Clear that")
    curves = {}
    for curve in curves_of(key):
        if curve.data_path in numbers and _plays(curve, obstacles):
            curves[numbers[curve.data_path]] = curve
        elif curve.data_path.startswith("key_blocks") and not curve.data_path.endswith(".value"):
            obstacles.append(f"{curve.data_path} is animated. Key only the shape keys' values")
    channels = yield from reading_channels(list(curves.values()))
    return ShapePlayback(channels, obstacles, key.key_blocks, shapes, list(curves))


def _plays(curve: FCurve, obstacles: list[str]) -> bool:
    """Whether a curve's keys take effect. Adds what makes it more than its keys to `obstacles`."""
    if curve.mute or (curve.group is not None and curve.group.mute):
        return False
    if any(not modifier.mute for modifier in curve.modifiers):
        obstacles.append(f"the F-curve {curve.data_path} has a modifier. Remove it, or bake it to keys")
    if len(curve.sampled_points):
        obstacles.append(f"the F-curve {curve.data_path} holds samples. Turn them into keys")
    if curve.extrapolation != "CONSTANT":
        obstacles.append(f"the F-curve {curve.data_path} runs on past its keys. Extrapolate it as constant")
    return len(curve.keyframe_points) > 0


def _mixing_obstacles(block: Any) -> Iterator[str]:
    animation = block.animation_data
    if animation is None:
        return
    if any(not driver.mute for driver in animation.drivers):
        yield "a driver acts on it. Remove the driver, or bake it to keys"
    if animation.use_nla and any(track.strips and not track.mute for track in animation.nla_tracks):
        yield "it plays through the NLA editor. Check the action itself, with the NLA tracks muted"
    if animation.action_influence != 1 or animation.action_blend_type != "REPLACE":
        yield "its action is blended. Set the action to Replace, with an influence of 1"
