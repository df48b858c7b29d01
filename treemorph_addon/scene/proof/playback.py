"""What a mesh object really plays, read from its F-curves and shape keys as they now stand."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from bpy.types import FCurve, Object

from ....core.arrays import Floats, Indices
from ....core.work import Progress, Work
from ..blender.actions import curves_of
from ..blender.handles import Handle, stopped
from ..blender.meshes import edges_of, mesh_of, read_array
from ..morph.record import PROPERTY
from .channels import Channels, reading_channels
from .presence import Presence, clock_obstacles, presence_in

VERTEX_PATH = re.compile(r'(?:vertices\[(\d+)\]\.co|attributes\["position"\]\.data\[(\d+)\]\.vector)')
# Whatever sets any other property of a mesh, such as a color or a radius, moves no edge.
SHAPING_PATH = re.compile(
    r'vertices\[\d+\]\.co|edges\[|attributes\["(position|\.)|shape_keys\.|key_blocks\[|use_relative'
)
SHAPE_BYTES_A_SLICE = 20e6


class Playback(ABC):
    """Vertex positions as a linear function of some F-curves' values."""

    edges: Indices
    # The joint of each edge, and when each shows, for a clip that has such things.
    joints: Indices | None
    presence: Presence | None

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
    return _reading(Handle(obj), _sizes(obj))


def _reading(handle: Handle, sizes: tuple[int, ...]) -> Work[Playback]:
    def obj() -> Any:
        if _sizes(handle()) != sizes:
            raise stopped(f"{handle.name!r} was changed")
        return handle()

    playback = yield from (_reading_shapes if obj().data.shape_keys else _reading_vertices)(obj)
    playback.edges, playback.presence = edges_of(obj().data), presence_in(obj().data)
    joints = obj().get(PROPERTY, {}).get("joints")
    playback.joints = np.array(joints) if joints is not None and len(joints) == len(playback.edges) else None
    playback.obstacles += clock_obstacles(obj().data)
    return playback


def _sizes(obj: Object) -> tuple[int, ...]:
    mesh = mesh_of(obj)
    return mesh.session_uid, len(mesh.vertices), len(mesh.shape_keys.key_blocks) if mesh.shape_keys else 0


def _reading_vertices(obj: Callable[[], Any]) -> Work[Playback]:
    obstacles = list(_mixing_obstacles(obj().data))
    count = len(obj().data.vertices)

    def slot_of(curve: FCurve) -> int | None:
        if match := VERTEX_PATH.fullmatch(curve.data_path):
            vertex = int(match[1] or match[2])
            plays = vertex < count and curve.array_index < 3 and _plays(curve, obstacles)
            return 3 * vertex + curve.array_index if plays else None
        if SHAPING_PATH.match(curve.data_path) and not curve.mute:
            obstacles.append(f"{curve.data_path} is animated. Key only the vertices' positions")
        return None

    channels, slots = yield from reading_channels(lambda: curves_of(obj().data), slot_of)
    return VertexPlayback(channels, obstacles, read_array(obj().data.vertices, "co", 3), slots)


def _reading_shapes(obj: Callable[[], Any]) -> Work[Playback]:
    def key() -> Any:
        return obj().data.shape_keys

    obstacles = [*_mixing_obstacles(key()), *_mixing_obstacles(obj().data)]
    if any(SHAPING_PATH.match(curve.data_path) and not curve.mute for curve in curves_of(obj().data)):
        obstacles.append("it has both shape keys and keys on its vertices. Remove one of the two")
    if not key().use_relative:
        obstacles.append("its shape keys are absolute. Turn Relative on")
    if obj().show_only_shape_key:
        obstacles.append("one shape key is pinned. Turn Solo Active Shape off")
    shapes: list[Any] = []
    numbers = {}
    step = max(int(SHAPE_BYTES_A_SLICE / (12 * len(obj().data.vertices) + 20_000)), 1)
    for first in range(0, len(key().key_blocks), step):
        yield Progress(0.0, "Reading keyframes")
        for block in key().key_blocks[first : first + step]:
            numbers[block.path_from_id("value")] = len(shapes)
            shapes.append(read_array(block.points, "co", 3))
            if block.vertex_group:
                obstacles.append(f"the shape key {block.name!r} is limited to a vertex group. Clear that")

    def slot_of(curve: FCurve) -> int | None:
        if curve.data_path in numbers:
            return numbers[curve.data_path] if _plays(curve, obstacles) else None
        if SHAPING_PATH.match(curve.data_path) and not curve.data_path.endswith(".value"):
            obstacles.append(f"{curve.data_path} is animated. Key only the shape keys' values")
        return None

    channels, keyed = yield from reading_channels(lambda: curves_of(key()), slot_of)
    return ShapePlayback(channels, obstacles, key().key_blocks, shapes, keyed)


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
    for driver in animation.drivers:
        if SHAPING_PATH.match(driver.data_path) and not driver.mute:
            yield f"a driver sets {driver.data_path}. Remove the driver, or bake it to keys"
            break
    # A track that is solo silences the action, even if it is empty.
    tracks = [track for track in animation.nla_tracks if track.is_solo or (track.strips and not track.mute)]
    if tracks and (animation.use_nla or animation.use_tweak_mode):
        name = (tracks[0].strips or tracks)[0].name
        yield f"it plays through the NLA strip {name!r}. Check the action itself, with the NLA tracks muted"
    if animation.action_influence != 1 or animation.action_blend_type != "REPLACE":
        yield "its action is blended. Set the action to Replace, with an influence of 1"
