"""Rendering frames, one at a time and in any order, as PNG data."""

from pathlib import Path

import bpy
import numpy as np
from bpy.types import Object, Scene

from ....core.film.extent import size_of
from ....core.film.film import Moment
from ....core.film.labels.values import CARD
from ....core.film.raster import Raster, segments_of
from ....core.film.themes import SUN_WIDTH
from ..blender.meshes import mesh_of
from ..blender.tags import with_role
from ..blender.versions import set_file_format
from ..look.filming import film_of
from ..look.sliders import look_for_layout, look_of, picture_of

# Across the tree's shadow.
TILES = 120


class Renderer:
    """Renders a scene, through a file in `folder`."""

    def __init__(self, scene: Scene, folder: Path) -> None:
        self.scene, self.file = scene, folder / "render.png"
        settings = scene.render.image_settings
        set_file_format(settings, "PNG")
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
        self._obj, self._film = obj, film_of(obj, look_for_layout(obj, look_of(obj)), picture_of(obj))
        self._moment: Moment | None = None
        self._picture = b""

    def picture(self, frame: int) -> bytes:
        moment = self._film.at(frame)
        if self._moment is None or not moment.looks_like(self._moment):
            self.scene.frame_set(frame)
            if not self._obj.visible_diffuse and with_role(self.scene.objects, "floor"):
                self._trim_floor(moment)
            self._moment, self._picture = moment, self._render()
        return self._picture

    def _trim_floor(self, moment: Moment) -> None:
        (sun,), (floor,) = (with_role(self.scene.objects, role) for role in ("sun", "floor"))
        clip, ray = moment.clip, np.array(sun.matrix_basis)[:3, 2]
        above = clip.footage.positions_at(moment.progress) - np.array(floor.location)
        lengths = above[:, 2:] / ray[2]
        is_card = np.array(clip.labels.kinds, dtype=str) == CARD
        card = np.linalg.norm(clip.labels.corners(moment.progress)[is_card], axis=2).max(initial=0)
        reach = 1.5 * (clip.radius + card) + 0.75 * lengths.max() * SUN_WIDTH
        shadow = segments_of(clip.footage.segments, (above - lengths * ray)[:, :2])
        tiles = Raster(shadow, TILES, reach + size_of(shadow) / TILES / 2)
        corners = np.argwhere(tiles.marked)[:, None] + [(0, 0), (1, 0), (1, 1), (0, 1)]
        vertices = np.pad(tiles.origin + tiles.cell * corners.reshape(-1, 2), ((0, 0), (0, 1)))
        floor.scale = (1.0, 1.0, 1.0)
        mesh_of(floor).clear_geometry()
        mesh_of(floor).from_pydata(vertices.tolist(), [], np.arange(len(vertices)).reshape(-1, 4).tolist())
