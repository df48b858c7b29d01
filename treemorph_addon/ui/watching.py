"""Following what the user does to a morph: its keys, its copies and its deletion.

In a window a timer does so, between the user's actions. Without one, no timer runs, and handlers do.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import bpy
from bpy.app.handlers import persistent

from ...core.errors import InputError
from ..scene import look_of, morph_of, morphs_in
from ..scene.look.dressing import needs_layout, redress
from ..scene.look.sliders import adopt_look_keys, picture_of
from ..scene.morph.clips import mend_series
from ..scene.morph.markers import drop_stale_markers
from ..scene.morph.record import is_linked
from ..scene.upkeep import follow_keys
from . import edits
from .operators.jobs import Job
from .panels.results import verdict_line
from .properties import show_timing
from .subjects import current_morph
from .window import is_busy, redraw_sidebars, shows_panel

# In seconds.
INTERVAL = 0.25


class _Seen:
    """Since the timer last ran."""

    is_changed = False
    is_settled = True
    is_tidying = False
    verdict: object = None


def tidy(scene: Any) -> None:
    """Bring all that depends on a scene's morphs in step with them."""
    if _Seen.is_tidying or scene.library or Job.running is not None:
        return
    _Seen.is_tidying = True
    try:
        mend_series()
        drop_stale_markers(scene)
        for morph in morphs_in(scene):
            # One that is damaged or of a later release says so in the panel.
            with suppress(InputError):
                adopt_look_keys(morph)
                follow_keys(morph, thorough=False)
        show_timing(scene)
    finally:
        _Seen.is_tidying = False


def _lay_out_labels(scene: Any) -> None:
    """Once Label Size has come to rest. Until then, the labels only scale where they stand."""
    for morph in morphs_in(scene):
        with suppress(InputError):
            if not is_linked(morph) and needs_layout(morph):
                redress(morph, look_of(morph), picture_of(morph))


def _tick() -> float:
    context: Any = bpy.context
    if context.scene is None or is_busy(context) or Job.running is not None:
        return INTERVAL
    is_playing = any(window.screen.is_animation_playing for window in context.window_manager.windows)
    if _Seen.is_changed or is_playing:
        _Seen.is_changed, _Seen.is_settled = False, False
        tidy(context.scene)
    elif not _Seen.is_settled:
        _Seen.is_settled = True
        _lay_out_labels(context.scene)
    if (morph := current_morph(context)) is not None and shows_panel(context):
        with suppress(InputError):
            edits.read_on(morph, again=is_playing)
            if (verdict := verdict_line(morph)) != _Seen.verdict:
                _Seen.verdict = verdict
                redraw_sidebars(context)
    return INTERVAL


def _after_update(scene: Any, depsgraph: Any) -> None:
    _Seen.is_changed = True
    blocks = [update.id.original for update in depsgraph.updates if update.is_updated_geometry]
    if any(isinstance(block, bpy.types.Object) and morph_of(block) for block in blocks):
        edits.forget()
    if bpy.app.background:
        tidy(scene)


def _before_frame(scene: Any, *_: Any) -> None:
    if bpy.app.background:
        tidy(scene)


def _after_frame(scene: Any, depsgraph: Any) -> None:
    """An edit during playback reaches no other handler."""
    if depsgraph is not None and depsgraph.id_type_updated("ACTION"):
        edits.forget()


def _before_saving(*_: Any) -> None:
    for scene in bpy.data.scenes:
        tidy(scene)


def _after_reset(*_: Any) -> None:
    _Seen.is_changed = True
    edits.forget()


HANDLERS: dict[str, Callable[..., None]] = {
    "depsgraph_update_post": _after_update,
    "frame_change_pre": _before_frame,
    "frame_change_post": _after_frame,
    "save_pre": _before_saving,
    **dict.fromkeys(("undo_post", "redo_post", "load_post"), _after_reset),
}


def start() -> None:
    for name, handler in HANDLERS.items():
        getattr(bpy.app.handlers, name).append(persistent(handler))
    if not bpy.app.background:
        bpy.app.timers.register(_tick, persistent=True)


def stop() -> None:
    for name, handler in HANDLERS.items():
        with suppress(ValueError):
            getattr(bpy.app.handlers, name).remove(handler)
    if bpy.app.timers.is_registered(_tick):
        bpy.app.timers.unregister(_tick)
    edits.forget()
