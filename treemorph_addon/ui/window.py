"""What the operators do to the window: selection, viewports and playback. Without a window, little."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import bpy
import numpy as np
from mathutils import Euler, Vector

from ..scene import is_ours, report_of
from ..scene.blender.meshes import get_attribute
from ..scene.morph.clips import clips_of

TAB = "TreeMorph"
# The first view of a drawing. Lengths are in its size, and leave room for labels and for the sidebar.
TILT, DISTANCE, ASIDE = math.radians(30), 2.0, 0.17
# How far a new morph reaches from its middle, and the part of a viewport that a picture fills.
ROOM, FILL = (6.0, 6.0, 5.0), 0.86
# In a timeline lower than this, as a new file's is, the markers would cover the keys.
LOW_TIMELINE = 110
# These operators hold pointers to keys while they run.
DRAGGING = ("TRANSFORM_OT", "GRAPH_OT", "ACTION_OT", "NLA_OT", "POSE_OT")


def leave_edit_mode(context: Any) -> None:
    """Undo in any other mode would not know of new objects."""
    if context.mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")


def activate(context: Any, obj: Any) -> None:
    """Select only `obj` and its later clips, and make it active, unless its collection is excluded."""
    context.view_layer.update()
    if obj.name in context.view_layer.objects:
        for other in list(context.view_layer.objects.selected):
            other.select_set(False)
        obj.hide_set(False)
        for each in clips_of(obj):
            each.select_set(each.name in context.view_layer.objects)
        context.view_layer.objects.active = obj


def free_place(scene: Any) -> Vector:
    """The origin, unless the user's things stand there. Then a place behind and above them all.

    The view looks away from them there, and a stage's floor hides them.
    """
    shown = [obj for obj in scene.objects if not (is_ours(obj) or obj.hide_render)]
    boxes = [np.array([obj.matrix_world @ Vector(corner) for corner in obj.bound_box]) for obj in shown]
    solids = [
        box for obj, box in zip(shown, boxes, strict=True) if np.ptp(box, axis=0).all() and obj.type == "MESH"
    ]
    # A set that is larger than the drawing is meant to hold it.
    if not any((np.abs(box) < ROOM).all() for box in solids):
        return Vector()
    _, y, z = np.concatenate(boxes).max(axis=0)
    return Vector((0, math.ceil(y + 2 * ROOM[1]), math.ceil(z + 1)))


def is_busy(context: Any) -> bool:
    """Whether the user is dragging something, or a render is reading the scene."""
    operators = (each for window in context.window_manager.windows for each in window.modal_operators)
    app: Any = bpy.app
    return app.is_job_running("RENDER") or any(each.bl_idname.startswith(DRAGGING) for each in operators)


def shows_panel(context: Any) -> bool:
    return any(area.spaces.active.show_region_ui for area in _viewports(context))


def look_through_camera(context: Any) -> None:
    """In the largest viewport, with the picture filling what the sidebar leaves."""
    area = max(_viewports(context), key=lambda area: area.width * area.height, default=None)
    if area is None:
        return
    view, region, render = area.spaces.active.region_3d, _region(area, "WINDOW"), context.scene.render
    covered = _region(area, "UI").width * context.preferences.system.use_region_overlap
    aspect, longer = render.resolution_x / render.resolution_y, max(region.width, region.height)
    # The picture's longer side, as a part of the region's. Blender's zoom is a function of that.
    part = FILL * min((region.width - covered) / min(aspect, 1), region.height * max(aspect, 1)) / longer
    view.view_perspective, view.view_camera_zoom = "CAMERA", 50 * (2 * math.sqrt(part) - math.sqrt(2))
    area.spaces.active.overlay.show_relationship_lines = False
    view.view_camera_offset = covered / region.width / (4 * part), 0.0


def redraw_sidebars(context: Any) -> None:
    for area in _viewports(context):
        _region(area, "UI").tag_redraw()


def show_with_panel(context: Any, obj: Any) -> None:
    """Face a new object in the largest viewport, with our tab open beside it."""
    area = max(_viewports(context), key=lambda area: area.width * area.height, default=None)
    if area is None:
        return
    space = area.spaces.active
    view, points = space.region_3d, get_attribute(obj.data, "position")
    size = float(np.ptp(points, axis=0).max()) * obj.matrix_world.median_scale
    if view.view_perspective != "CAMERA" and size:
        center = obj.matrix_world @ Vector((points.min(axis=0) + points.max(axis=0)) / 2)
        view.view_rotation = Euler((TILT, 0, 0)).to_quaternion()
        view.view_location, view.view_distance = center + Vector((ASIDE * size, 0, 0)), DISTANCE * size
    window = next(each for each in context.window_manager.windows if each.screen == area.id_data)
    with context.temp_override(window=window, area=area):
        space.show_region_ui = True
    # A sidebar has tabs only once it has been drawn.
    bpy.app.timers.register(partial(_open_tab, area.as_pointer(), iter(range(20))), first_interval=0.1)


def show_alone(context: Any, morph: Any) -> None:
    """Hide the drawings, which would lie across the morph as black wires. Selected, it shows its keys."""
    context.scene.treemorph.show_drawings = False
    activate(context, morph)


def play(context: Any, morph: Any) -> None:
    """Loop the morph in color. The preview range does that and leaves the render's frames alone."""
    viewports, report = list(_viewports(context)), report_of(morph)
    if not viewports:
        return
    for area in viewports:
        shading = area.spaces.active.shading
        if shading.color_type == "MATERIAL":
            # Outlines would blot out the labels.
            shading.color_type, shading.show_object_outline = "VERTEX", False
            area.spaces.active.overlay.show_outline_selected = False
    for area in context.screen.areas:
        is_low = area.height < LOW_TIMELINE * context.preferences.system.ui_scale
        if area.type == "DOPESHEET_EDITOR" and is_low:
            area.spaces.active.show_markers = False
    show_alone(context, morph)
    scene, frames = context.scene, (report.first_frame, report.last_frame)
    scene.use_preview_range = (scene.frame_start, scene.frame_end) != frames
    if scene.use_preview_range:
        scene.frame_preview_start, scene.frame_preview_end = frames
    scene.frame_current = report.first_frame
    if not context.screen.is_animation_playing:
        bpy.ops.screen.animation_play()


def _open_tab(address: int, tries: Iterator[int]) -> float | None:
    """A timer. The area is found again by its address, since it may have been closed."""
    for area in _viewports(bpy.context):
        if area.as_pointer() == address:
            try:
                _region(area, "UI").active_panel_category = TAB
            except (AttributeError, TypeError):
                return None if next(tries, None) is None else 0.1
            area.tag_redraw()
    return None


def _viewports(context: Any) -> Iterator[Any]:
    if not bpy.app.background:
        for window in context.window_manager.windows:
            yield from (area for area in window.screen.areas if area.type == "VIEW_3D")


def _region(area: Any, kind: str) -> Any:
    return next(region for region in area.regions if region.type == kind)
