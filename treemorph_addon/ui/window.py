"""What the operators do to the window: selection, viewports and playback. Without a window, little."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import bpy
from mathutils import Euler, Vector

from ..scene import Report

TAB = "TreeMorph"
# The first view of a drawing. Lengths are in its size, and leave room for labels and for the sidebar.
TILT, DISTANCE, ASIDE = math.radians(30), 2.0, 0.17


def leave_edit_mode(context: Any) -> None:
    """Undo in any other mode would not know of new objects."""
    if context.mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")


def activate(context: Any, obj: Any) -> None:
    """Make `obj` the only selected object, and the active one, unless its collection is excluded."""
    context.view_layer.update()
    if obj.name in context.view_layer.objects:
        for other in list(context.view_layer.objects.selected):
            other.select_set(False)
        obj.select_set(True)
        context.view_layer.objects.active = obj


def redraw_sidebars(context: Any) -> None:
    for area in _viewports(context):
        _region(area, "UI").tag_redraw()


def show_with_panel(context: Any, obj: Any) -> None:
    """Face a new object in the largest viewport, with our tab open beside it."""
    area = max(_viewports(context), key=lambda area: area.width * area.height, default=None)
    if area is None:
        return
    space = area.spaces.active
    view, size = space.region_3d, max(obj.dimensions)
    if view.view_perspective != "CAMERA" and size:
        center = obj.matrix_world @ ((Vector(obj.bound_box[0]) + Vector(obj.bound_box[6])) / 2)
        view.view_rotation = Euler((TILT, 0, 0)).to_quaternion()
        view.view_location, view.view_distance = center + Vector((ASIDE * size, 0, 0)), DISTANCE * size
    window = next(each for each in context.window_manager.windows if each.screen == area.id_data)
    with context.temp_override(window=window, area=area):
        space.show_region_ui = True
    # A sidebar has tabs only once it has been drawn.
    bpy.app.timers.register(partial(_open_tab, area.as_pointer(), iter(range(20))), first_interval=0.1)


def play(context: Any, report: Report) -> None:
    """Loop the morph in color. The preview range does that and leaves the render's frames alone."""
    viewports = list(_viewports(context))
    if not viewports:
        return
    for area in viewports:
        shading = area.spaces.active.shading
        if shading.color_type == "MATERIAL":
            # Outlines would blot out the labels.
            shading.color_type, shading.show_object_outline = "VERTEX", False
    # The bright outline of a selected drawing would lie across the morph.
    for obj in list(context.view_layer.objects.selected):
        obj.select_set(False)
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
