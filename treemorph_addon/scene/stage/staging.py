"""A floor, light and a camera round a morph. Nothing here happens unless the user asks for it."""

from typing import Any

import bpy
import numpy as np
from bpy.types import Object, Scene, World

from ....core.film.camera import LENS, SENSOR, Shot, plan_shot
from ....core.film.extent import size_of
from ....core.film.themes import SUN_ROTATION, SUN_WIDTH, THEME_COLORS, Theme
from ...settings import Stage
from ..blender.actions import add_keys, new_curves
from ..blender.meshes import mesh_of, read_array
from ..blender.nodes import new_material, shader_nodes
from ..blender.tags import own_collection, remove_objects, remove_unused, tagged, with_role
from ..labels.texts import ink
from .camera import subject_of

# In drawing sizes: so wide that the camera never sees its edge.
FLOOR_WIDTH = 40


def has_stage(scene: Scene) -> bool:
    """Whether `set_stage` has put anything in this scene."""
    return bool(with_role(scene.objects, "stage"))


def set_stage(scene: Scene, obj: Object, stage: Stage | None = None) -> None:
    """Put the parts that `stage` asks for round a morph, in place of any that we made before.

    The camera fits the scene's present picture size. The user's own cameras, lights and worlds are kept.
    A floor of ours that stays is moved under this morph.
    """
    stage = stage or Stage()
    theme, subject = THEME_COLORS[stage.theme], subject_of(obj, scene)
    shot = plan_shot(subject, moving=stage.camera == "moving")

    base = next(iter(with_role(scene.objects, "stage")), None) or _add(scene, "Stage", None, None)
    scene.view_layers[0].update()
    base.matrix_world, base.empty_display_size = obj.matrix_world, subject.size / 20
    x, y, _ = subject.ends.mean(axis=(0, 1))
    if stage.floor:
        floor = _add_floor(scene, base, theme, subject.size)
        floor.visible_diffuse, floor.visible_glossy = obj.visible_diffuse, obj.visible_glossy
        suit_ink(stage.theme)
    for floor in with_role(scene.objects, "floor"):
        _fit_floor(floor, (x, y, shot.lowest - subject.radius), subject.size)
    if stage.lights:
        _add_lights(scene, base, theme, (x, y, 1.5 * subject.size))
    if stage.camera:
        _add_camera(scene, base, shot, subject.size * obj.matrix_world.median_scale)


def _add(scene: Scene, title: str, data: Any, base: Object | None) -> Object:
    remove_objects(with_role(scene.objects, title.lower()))
    obj = tagged(bpy.data.objects.new(f"TreeMorph {title}", data), title.lower())
    obj.parent = base
    own_collection(scene).objects.link(obj)
    return obj


def _add_floor(scene: Scene, base: Object, theme: Theme, size: float) -> Object:
    half = size * FLOOR_WIDTH / 2
    mesh = bpy.data.meshes.new("TreeMorph Floor")
    mesh.from_pydata([(-half, -half, 0), (half, -half, 0), (half, half, 0), (-half, half, 0)], [], [range(4)])
    floor = _add(scene, "Floor", mesh, base)
    # It fills the viewport, so a click meant for the tree would land on it.
    floor.hide_select = True
    remove_unused(*with_role(bpy.data.materials, "floor"))
    material = new_material(
        "TreeMorph Floor", "floor", lambda nodes: nodes("ShaderNodeBsdfDiffuse", {"Color": theme.floor})
    )
    material.diffuse_color = floor.color = theme.floor
    mesh.materials.append(material)
    return floor


def _fit_floor(floor: Object, center: tuple[float, ...], size: float) -> None:
    """An earlier floor keeps its material, but was made for a morph of another place and size."""
    floor.location = center
    width = size_of(read_array(mesh_of(floor).vertices, "co", 3)) if len(mesh_of(floor).vertices) else 1.0
    floor.scale = (size * FLOOR_WIDTH / width,) * 3


def suit_ink(theme: str) -> None:
    """Make the labels stand out from the floor, unless the user has given them a color."""
    material: Any = ink()
    node = material.node_tree.nodes.get("Ink")
    color = node and node.inputs["Color"]
    if color and any(np.allclose(color.default_value, other.ink) for other in THEME_COLORS.values()):
        color.default_value = material.diffuse_color = THEME_COLORS[theme].ink
        # A viewport that shows color attributes gives all else its object's color.
        for obj in with_role(bpy.data.objects, "labels"):
            obj.color = THEME_COLORS[theme].ink


def _add_lights(scene: Scene, base: Object, theme: Theme, location: tuple[float, ...]) -> None:
    light: Any = bpy.data.lights.new("TreeMorph Sun", "SUN")
    light.energy, light.angle = theme.sun * np.pi / np.cos(SUN_ROTATION).prod(), SUN_WIDTH
    sun = _add(scene, "Sun", light, base)
    sun.location, sun.rotation_euler = location, SUN_ROTATION.tolist()
    earlier = scene.world
    scene.world = _new_sky(theme)
    if earlier is not None and with_role([earlier], "sky"):
        remove_unused(earlier)
    elif earlier is not None and not earlier.users:
        # Blender drops what has no user when it saves.
        earlier.use_fake_user = True


def _new_sky(theme: Theme) -> World:
    """White light from all round, which the camera sees in the color of the floor."""
    world = tagged(bpy.data.worlds.new("TreeMorph Sky"), "sky")
    nodes = shader_nodes(world)
    light = nodes("ShaderNodeBackground", {"Color": (1, 1, 1, 1), "Strength": 1 - theme.sun})
    backdrop = nodes("ShaderNodeBackground", {"Color": theme.floor})
    sky = nodes("ShaderNodeMixShader", {0: nodes("ShaderNodeLightPath"), 1: light, 2: backdrop})
    nodes.node("ShaderNodeOutputWorld", {"Surface": sky})
    nodes.arrange()
    if cycles := getattr(world, "cycles", None):
        cycles.sampling_method = "NONE"
    return world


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
