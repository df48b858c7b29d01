"""The stage's camera: what it sees of a morph, and its keys."""

import hashlib
from typing import Any

import bpy
import numpy as np
from bpy.types import Object, Scene

from ....core.arrays import Floats
from ....core.film.camera.projection import LENS, SENSOR, Shot
from ..blender.actions import add_keys, curves_of, keys_of, own_curves
from ..morph.clips import clips_of
from ..morph.record import report_of
from ..morph.retiming import move_keys
from ..morph.stored_legs import ends_of
from .parts import offer, part, require_part

# On the camera: digests of the places that we gave it, and of the frames of their keys.
PATH, FRAMES = "treemorph_path", "treemorph_frames"
AIM = ("location", "rotation_euler")


def aim_camera(scene: Scene, shot: Shot, world_size: float) -> list[str]:
    """Make the stage's camera the scene's, and key it. Gives what to tell the user."""
    camera = scene.camera = require_part(scene, "camera", _new_camera)
    distance = max(world_size, world_size * camera.data.lens / LENS)
    offer(camera.data, clip_start=world_size / 20, clip_end=distance * 200)
    if camera.get(PATH, _path_digest(camera)) != _path_digest(camera):
        return [f"You have moved or keyed {camera.name!r}, so it keeps its path. Delete it to get a new one."]
    for curve in _aim_curves(camera):
        own_curves(camera).remove(own_curves(camera).find(curve.data_path, index=curve.array_index))
    camera.location, camera.rotation_euler = shot.locations[0], (*shot.angles[0], 0)
    if len(shot.frames) > 1:
        curves = own_curves(camera)
        for axis in range(2):
            add_keys(curves.new("rotation_euler", index=axis), shot.frames, shot.angles[:, axis])
        for axis in range(3):
            add_keys(curves.new("location", index=axis), shot.frames, shot.locations[:, axis])
    camera[PATH], camera[FRAMES] = _path_digest(camera), _frames_digest(camera)
    return []


def retime_camera(scene: Scene, old: Floats, new: Floats) -> None:
    """Carry the camera's keys along with a morph's, unless the user has retimed those too."""
    camera = part(scene, "camera")
    if camera is None or not _aim_curves(camera) or camera.get(FRAMES) != _frames_digest(camera):
        return
    is_ours = camera[PATH] == _path_digest(camera)
    own_curves(camera)
    move_keys(_aim_curves(camera), old, new)
    camera[FRAMES] = _frames_digest(camera)
    if is_ours:
        camera[PATH] = _path_digest(camera)
    camera.animation_data.action.update_tag()


def _new_camera(name: str) -> Any:
    data = bpy.data.cameras.new(name)
    data.lens, data.sensor_width = LENS, SENSOR
    return data


def stage_lens(scene: Scene, aspect: float) -> float:
    """The focal length that shows as much as our camera does, with our sensor along the longer side."""
    if (camera := part(scene, "camera")) is None:
        return LENS
    data = camera.data
    sensors = {
        "AUTO": data.sensor_width,
        "HORIZONTAL": data.sensor_width * max(1 / aspect, 1),
        "VERTICAL": data.sensor_height * max(aspect, 1),
    }
    keyed = [keys_of(curve)[:, 1].max(initial=0) for curve in curves_of(data) if curve.data_path == "lens"]
    return float(max(keyed, default=data.lens) * SENSOR / sensors[data.sensor_fit])


def _aim_curves(camera: Any) -> list[Any]:
    return [curve for curve in curves_of(camera) if curve.data_path in AIM]


def _path_digest(camera: Any) -> str:
    """Of each coordinate's keyed values, or its one value. The scene's frame plays no part."""
    keyed = {(curve.data_path, curve.array_index): curve for curve in _aim_curves(camera)}
    digest = hashlib.sha256()
    for name in AIM:
        for axis, value in enumerate(getattr(camera, name)):
            curve = keyed.get((name, axis))
            digest.update(
                keys_of(curve)[:, 1].tobytes() + bytes(len(curve.modifiers))
                if curve
                else repr(value).encode()
            )
    return digest.hexdigest()


def _frames_digest(camera: Any) -> str:
    return hashlib.sha256(
        b"".join(keys_of(curve)[:, 0].tobytes() for curve in _aim_curves(camera))
    ).hexdigest()


def sees_ends(scene: Scene, obj: Object) -> bool:
    """Whether the scene's camera has a morph's first and last drawing in its picture. Changes the frame."""
    report, render = report_of(obj), scene.render
    ends = ends_of(obj)[0], ends_of(clips_of(obj)[-1])[-1]
    for frame, end in zip((report.first_frame, report.last_frame), ends, strict=True):
        scene.frame_set(frame)
        camera: Any = scene.camera
        if getattr(camera.data, "type", None) not in ("PERSP", "ORTHO"):
            continue
        projection = camera.calc_matrix_camera(
            scene.view_layers[0].depsgraph,
            x=render.resolution_x,
            y=render.resolution_y,
            scale_x=render.pixel_aspect_x,
            scale_y=render.pixel_aspect_y,
        )
        matrix = np.array(projection @ camera.matrix_world.normalized().inverted_safe() @ obj.matrix_world)
        clipped = end @ matrix[:, :3].T + matrix[:, 3]
        if (np.abs(clipped[:, :3]) > clipped[:, 3:]).any():
            return False
    return True
