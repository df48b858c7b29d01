"""A floor, light and a camera round a morph. Nothing here happens unless the user asks for it."""

from typing import Any, NamedTuple

import bpy
import numpy as np
from bpy.types import Object, Scene

from ..settings import Stage
from .actions import add_keys, new_curves
from .branches import NODE_RADIUS
from .camera import LENS, SENSOR, Shot, plan_shot
from .colors import linear
from .labels import PALE_INK, ink
from .look import look_of
from .meshes import get_attribute
from .nodes import new_material, shader_nodes
from .record import ends_of
from .tags import own_collection, remove_objects, remove_unused, tagged, with_role
from .view import size_of

# What a white floor gets from the sky and from the sun. They add up to 1, so the floor shows its own color.
SKY, SUN = 0.55, 0.45
SUN_ROTATION = np.radians([14.0, -20.0, 0.0])
SUN_WIDTH = np.radians(2.5)
# In drawing sizes: so wide that the camera never sees its edge.
FLOOR_WIDTH = 40


class Theme(NamedTuple):
    """Linear colors."""

    floor: Any
    ink: Any


THEMES = {"light": Theme(*linear("f3f2ef", "262b33")), "dark": Theme(linear("2b303b")[0], PALE_INK)}


def has_stage(scene: Scene) -> bool:
    """Whether `set_stage` has put anything in this scene."""
    return bool(with_role(scene.objects, "stage"))


def set_stage(scene: Scene, obj: Object, stage: Stage | None = None) -> None:
    """Put the parts that `stage` asks for round a morph, in place of any that we made before.

    The camera fits the scene's present picture size. The user's own cameras, lights and worlds are kept.
    """
    stage = stage or Stage()
    render, theme, ends = scene.render, THEMES[stage.theme], ends_of(obj)
    aspect = render.resolution_x * render.pixel_aspect_x / (render.resolution_y * render.pixel_aspect_y)
    shot = plan_shot(obj, aspect, moving=stage.camera == "moving")

    base = next(iter(with_role(scene.objects, "stage")), None) or _add(scene, "Stage", None, None)
    scene.view_layers[0].update()
    base.matrix_world, base.empty_display_size = obj.matrix_world, size_of(ends) / 20
    if stage.floor:
        look = look_of(obj)
        radius = get_attribute(obj.data, NODE_RADIUS).max() * look.thickness * max(look.node_size, 1)
        _add_floor(scene, base, theme, (*ends.mean(axis=(0, 1))[:2], shot.lowest - radius), size_of(ends))
        _suit_ink(theme)
    if stage.lights:
        _add_lights(scene, base, (*ends.max(axis=(0, 1))[:2], size_of(ends)))
    if stage.camera:
        _add_camera(scene, base, shot, size_of(ends) * max(obj.matrix_world.to_scale()))


def _add(scene: Scene, title: str, data: Any, base: Object | None) -> Object:
    remove_objects(with_role(scene.objects, title.lower()))
    obj = tagged(bpy.data.objects.new(f"TreeMorph {title}", data), title.lower())
    obj.parent = base
    own_collection(scene).objects.link(obj)
    return obj


def _add_floor(scene: Scene, base: Object, theme: Theme, center: tuple[float, ...], size: float) -> None:
    half = size * FLOOR_WIDTH / 2
    mesh = bpy.data.meshes.new("TreeMorph Floor")
    mesh.from_pydata([(-half, -half, 0), (half, -half, 0), (half, half, 0), (-half, half, 0)], [], [range(4)])
    floor = _add(scene, "Floor", mesh, base)
    floor.location = center
    # It fills the viewport, so a click meant for the tree would land on it.
    floor.hide_select = True
    remove_unused(*with_role(bpy.data.materials, "floor"))
    material = new_material("TreeMorph Floor", "floor", lambda nodes: _floor_surface(nodes, theme))
    material.diffuse_color = theme.floor
    mesh.materials.append(material)


def _floor_surface(nodes: Any, theme: Theme) -> Any:
    return nodes("ShaderNodeBsdfDiffuse", {"Color": theme.floor})


def _suit_ink(theme: Theme) -> None:
    """Make the labels stand out from the floor, unless the user has given them a color."""
    material = ink()
    node = material.node_tree.nodes.get("Ink")
    color = node and node.inputs["Color"]
    if color and any(np.allclose(color.default_value, other.ink) for other in THEMES.values()):
        color.default_value = material.diffuse_color = theme.ink


def _add_lights(scene: Scene, base: Object, location: tuple[float, ...]) -> None:
    light = bpy.data.lights.new("TreeMorph Sun", "SUN")
    light.energy, light.angle = SUN * np.pi / np.cos(SUN_ROTATION).prod(), SUN_WIDTH
    sun = _add(scene, "Sun", light, base)
    sun.location, sun.rotation_euler = location, SUN_ROTATION
    if scene.world is not None and with_role([scene.world], "sky"):
        return
    if scene.world is not None and scene.world.users == 1:
        # Blender drops what has no user when it saves.
        scene.world.use_fake_user = True
    scene.world = tagged(bpy.data.worlds.new("TreeMorph Sky"), "sky")
    nodes = shader_nodes(scene.world)
    sky = nodes("ShaderNodeBackground", {"Color": (1, 1, 1, 1), "Strength": SKY})
    nodes.node("ShaderNodeOutputWorld", {"Surface": sky})
    nodes.arrange()


def _add_camera(scene: Scene, base: Object, shot: Shot, world_size: float) -> None:
    data = bpy.data.cameras.new("TreeMorph Camera")
    data.lens, data.sensor_width = LENS, SENSOR
    data.clip_start, data.clip_end = world_size / 20, world_size * 200
    camera = scene.camera = _add(scene, "Camera", data, base)
    camera.location, camera.rotation_euler.x = shot.locations[0], shot.tilts[0]
    if len(shot.frames) > 1:
        curves = new_curves(camera, camera.name)
        add_keys(curves.new("rotation_euler", index=0), shot.frames, shot.tilts)
        for axis in range(3):
            add_keys(curves.new("location", index=axis), shot.frames, shot.locations[:, axis])
