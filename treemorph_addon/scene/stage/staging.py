"""A floor, light and a camera round a morph. Nothing here happens unless the user asks for it."""

from dataclasses import replace
from typing import Any

import bpy
import numpy as np
from bpy.types import Object, Scene, World

from ....core.film.extent import largest_size
from ....core.film.settings import Picture
from ....core.film.themes import SUN_ROTATION, SUN_WIDTH, THEME_COLORS, Theme
from ...settings import Stage
from ..blender.handles import all_or_nothing
from ..blender.nodes import new_material, shader_nodes
from ..blender.tags import remove_unused, tagged, with_role
from ..labels.inks import ink
from ..look.dressing import redress
from ..look.filming import film_digest, film_of
from ..look.sliders import look_for_layout, look_of
from ..morph.record import is_linked, record_of
from .camera import aim_camera, stage_lens
from .cuts import win_over_markers
from .parts import (
    MORPH_NAME,
    THEME,
    is_untouched,
    mark_untouched,
    offer,
    offer_themed,
    part,
    picture_for,
    put_away,
    require_part,
)

# In drawing sizes: so wide that the camera never sees its edge.
FLOOR_WIDTH = 40
# The sun's place changes nothing but where its gizmo is drawn, which is out of the picture.
SUN_ASIDE = 3
# On our sky: the world that the scene had before.
EARLIER_WORLD = "treemorph_earlier_world"
THEMES = THEME_COLORS.values()


def set_stage(scene: Scene, obj: Object, stage: Stage | None = None) -> list[str]:
    """Put the parts that `stage` asks for round a morph, and give what to tell the user.

    Parts from an earlier call are adjusted, and keep what the user has done to them. The camera fits the
    scene's present picture size. A floor of ours that is not asked for stays, and is moved under this morph.
    """
    stage = stage or Stage()
    theme, picture, look = THEME_COLORS[stage.theme], stage_picture(scene, stage), look_of(obj)
    film = film_of(obj, look_for_layout(obj, look), picture)
    drawings = [clip.footage.drawings for clip in film.clips]
    (x, y, _), size = drawings[0].mean(axis=(0, 1)), max(map(largest_size, drawings))
    untouched = [
        role for role in ("floor", "sun") if not part(scene, role) or is_untouched(part(scene, role))
    ]
    notes = []
    with all_or_nothing():
        base = require_part(scene, "stage", lambda _: None)
        scene.view_layers[0].update()
        location, rotation, scale = obj.matrix_world.decompose()
        offer(base, location=location, rotation_euler=rotation.to_euler(), scale=scale)
        base[MORPH_NAME], base[THEME], base.empty_display_size = obj.name, stage.theme, size / 20
        untouched = [role for role in untouched if role not in base]
        if stage.floor:
            _color_floor(require_part(scene, "floor", _new_floor), theme, obj)
        if floor := part(scene, "floor"):
            width = floor.data.get("treemorph_width") or _width_of(floor)
            offer(floor, location=(x, y, film.shot.floor), scale=(size * FLOOR_WIDTH / width,) * 3)
        if stage.lights:
            _light(scene, theme, (x, y - SUN_ASIDE * size, size))
        if stage.camera:
            notes += aim_camera(scene, film.shot, size * obj.matrix_world.median_scale)
            notes += win_over_markers(scene, film.frames[0], film.frames[-1])
    if not is_linked(obj) and record_of(obj).get("film") != film_digest(film):
        redress(obj, look, picture)
    suit_ink(stage.theme)
    for each in filter(None, (part(scene, role) for role in untouched)):
        mark_untouched(each)
    return notes


def stage_picture(scene: Scene, stage: Stage) -> Picture:
    """What a morph is seen in on this stage."""
    picture = picture_for(scene)
    lens = stage_lens(scene, picture.aspect)
    return replace(picture, theme=stage.theme, camera=stage.camera or picture.camera, lens=lens)


def strike(scene: Scene, *, floor: bool, lights: bool) -> None:
    """Take our floor, or our sun and sky, off the stage."""
    if part(scene, "stage") is None:
        return
    if floor:
        put_away(scene, "floor")
    if lights:
        put_away(scene, "sun")
        if scene.world and with_role([sky := scene.world], "sky"):
            part(scene, "stage")["sky"], scene.world = sky, sky.get(EARLIER_WORLD)


def suit_ink(theme: str) -> None:
    """Make the labels stand out from the floor, unless the user has given them a color."""
    material: Any = ink()
    node, color = material.node_tree.nodes.get("Ink"), THEME_COLORS[theme].ink
    inks = [each.ink for each in THEMES]
    if node and offer_themed(node.inputs["Color"], "default_value", color, inks):
        material.diffuse_color = color
        # A viewport that shows color attributes gives all else its object's color.
        for obj in (obj for role in ("morph", "clip", "labels") for obj in with_role(bpy.data.objects, role)):
            offer_themed(obj, "color", color, inks)


def _new_floor(name: str) -> Any:
    mesh = bpy.data.meshes.new(name)
    mesh.from_pydata([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)], [], [range(4)])
    mesh["treemorph_width"] = 2.0
    remove_unused(*with_role(bpy.data.materials, "floor"))
    color = THEME_COLORS["light"].floor
    mesh.materials.append(
        new_material(name, "floor", lambda nodes: nodes("ShaderNodeBsdfDiffuse", {"Color": color}))
    )
    return mesh


def _width_of(floor: Any) -> float:
    return float(np.ptp([vertex.co.x for vertex in floor.data.vertices] or [0.0])) or 1.0


def _color_floor(floor: Any, theme: Theme, morph: Object) -> None:
    # It fills the viewport, so a click meant for the tree would land on it.
    offer(floor, hide_select=True)
    floor.visible_diffuse, floor.visible_glossy = morph.visible_diffuse, morph.visible_glossy
    for material in with_role(filter(None, floor.data.materials), "floor"):
        for node in material.node_tree.nodes:  # type: ignore[attr-defined]
            floors = [each.floor for each in THEMES]
            if node.type == "BSDF_DIFFUSE" and offer_themed(
                node.inputs[0], "default_value", theme.floor, floors
            ):
                material.diffuse_color = floor.color = theme.floor  # type: ignore[attr-defined]


def _light(scene: Scene, theme: Theme, location: tuple[float, ...]) -> None:
    sun = require_part(scene, "sun", _new_sun)
    offer(sun, location=location, rotation_euler=SUN_ROTATION.tolist())
    offer_themed(sun.data, "energy", _sun_energy(theme), list(map(_sun_energy, THEMES)))
    earlier = scene.world
    if not (earlier and with_role([earlier], "sky")):
        scene.world = part(scene, "stage").pop("sky", None) or _new_sky()
        # This also keeps Blender from dropping that world when it saves.
        scene.world[EARLIER_WORLD] = earlier
    for node in scene.world.node_tree.nodes:  # type: ignore[union-attr]
        if node.type == "BACKGROUND":
            color, strength = node.inputs[:2]
            offer_themed(color, "default_value", theme.floor, [each.floor for each in THEMES])
            offer_themed(strength, "default_value", 1 - theme.sun, [1 - each.sun for each in THEMES])


def _new_sun(name: str) -> Any:
    light: Any = bpy.data.lights.new(name, "SUN")
    light.energy, light.angle = _sun_energy(THEME_COLORS["light"]), SUN_WIDTH
    return light


def _sun_energy(theme: Theme) -> float:
    return float(theme.sun * np.pi / np.cos(SUN_ROTATION).prod())


def _new_sky() -> World:
    """White light from all round, which the camera sees in the color of the floor."""
    world, theme = tagged(bpy.data.worlds.new("TreeMorph Sky"), "sky"), THEME_COLORS["light"]
    nodes = shader_nodes(world)
    light = nodes("ShaderNodeBackground", {"Color": (1, 1, 1, 1), "Strength": 1 - theme.sun})
    backdrop = nodes("ShaderNodeBackground", {"Color": theme.floor})
    sky = nodes("ShaderNodeMixShader", {0: nodes("ShaderNodeLightPath"), 1: light, 2: backdrop})
    nodes.node("ShaderNodeOutputWorld", {"Surface": sky})
    nodes.arrange()
    if cycles := getattr(world, "cycles", None):
        cycles.sampling_method = "NONE"
    return world
