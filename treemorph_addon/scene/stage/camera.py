"""A morph object as a camera sees it."""

from typing import Any

import numpy as np
from bpy.types import Object, Scene

from ....core.film.camera import Subject
from ....core.work import finish
from ..blender.meshes import mesh_of
from ..labels.table import label_poses
from ..morph.branches import largest_radius
from ..morph.look import look_of
from ..morph.record import ends_of, report_of, require_object_mode
from ..proof.playback import reading_playback


def subject_of(obj: Object, scene: Scene) -> Subject:
    """A morph as its keys now play it, for the film's camera to follow."""
    require_object_mode(obj)
    playback, ends, render = finish(reading_playback(obj)), ends_of(obj), scene.render
    aspect = render.resolution_x * render.pixel_aspect_x / (render.resolution_y * render.pixel_aspect_y)
    radius = largest_radius(mesh_of(obj), look_of(obj))
    return Subject(playback.at, playback.channels.times, ends, radius, label_poses(obj, len(ends)), aspect)


def sees_ends(scene: Scene, obj: Object) -> bool:
    """Whether the scene's camera has a morph's first and last drawing in its picture. Changes the frame."""
    report, render = report_of(obj), scene.render
    for frame, end in zip((report.first_frame, report.last_frame), ends_of(obj)[[0, -1]], strict=True):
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
