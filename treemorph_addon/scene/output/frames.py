"""Rendering frames, one at a time and in any order, as PNG data."""

from pathlib import Path
from typing import Any

import bpy
import numpy as np
from bpy.types import Object, Scene

from ....core.arrays import Floats
from ....core.film.extent import size_of
from ....core.film.raster import Raster, segments_of
from ....core.film.themes import SUN_WIDTH
from ....core.work import finish
from ..blender.meshes import edges_of, mesh_of
from ..blender.tags import with_role
from ..morph.branches import largest_radius
from ..morph.look import look_of
from ..proof.playback import reading_playback

# Across the tree's shadow.
TILES = 120


class Renderer:
    """Renders a scene, through a file in `folder`."""

    def __init__(self, scene: Scene, folder: Path) -> None:
        self.scene, self.file = scene, folder / "render.png"
        settings = scene.render.image_settings
        if hasattr(settings, "media_type"):
            settings.media_type = "IMAGE"
        settings.file_format = "PNG"
        settings.color_mode = "RGBA" if scene.render.film_transparent else "RGB"

    def picture(self, frame: int) -> bytes:
        """One frame."""
        self.scene.frame_set(frame)
        return self._render()

    def _render(self) -> bytes:
        bpy.ops.render.render(scene=self.scene.name)
        bpy.data.images["Render Result"].save_render(str(self.file), scene=self.scene)
        return self.file.read_bytes()


class StageRenderer(Renderer):
    """Renders a morph that is alone on our stage, where much need not be rendered. It alters the floor.

    A frame in which nothing has moved is the frame before. And without bounced light, the floor has the
    color of the sky behind it wherever no shadow falls. A ray that hits nothing costs a quarter of one that
    hits the floor, so only the tiles under the shadow are kept.
    """

    def __init__(self, scene: Scene, folder: Path, obj: Object) -> None:
        super().__init__(scene, folder)
        self._obj, self._playback = obj, finish(reading_playback(obj))
        self._state, self._picture = np.zeros(0), b""

    def picture(self, frame: int) -> bytes:
        self.scene.frame_set(frame)
        positions = self._playback.at(frame)
        camera: Any = self.scene.camera
        state = np.append(positions, camera.matrix_world)
        if not np.array_equal(state, self._state):
            if not self._obj.visible_diffuse:
                self._trim_floor(positions)
            self._state, self._picture = state, self._render()
        return self._picture

    def _trim_floor(self, positions: Floats) -> None:
        (sun,), (floor,) = (with_role(self.scene.objects, role) for role in ("sun", "floor"))
        ray = np.array(sun.matrix_basis)[:3, 2]
        above = positions - np.array(floor.location)
        lengths = above[:, 2:] / ray[2]
        reach = (
            1.5 * largest_radius(mesh_of(self._obj), look_of(self._obj)) + 0.75 * lengths.max() * SUN_WIDTH
        )
        shadow = segments_of(edges_of(mesh_of(self._obj)), (above - lengths * ray)[:, :2])
        tiles = Raster(shadow, TILES, reach + size_of(shadow) / TILES / 2)
        corners = np.argwhere(tiles.marked)[:, None] + [(0, 0), (1, 0), (1, 1), (0, 1)]
        vertices = np.pad(tiles.origin + tiles.cell * corners.reshape(-1, 2), ((0, 0), (0, 1)))
        mesh_of(floor).clear_geometry()
        mesh_of(floor).from_pydata(vertices.tolist(), [], np.arange(len(vertices)).reshape(-1, 4).tolist())
