"""Notices when a morph has been edited, so that the panel shows no verdict on numbers that are gone."""

import time
from typing import Any

import bpy
from bpy.app.handlers import persistent

from ..scene import comparing_with_verdict, report_of
from .window import redraw_sidebars

# In seconds: the pause after which a drag counts as over, and the most that a comparison may hold up a panel.
PAUSE, PATIENCE = 0.3, 0.25

# By object and verdict.
_answers: dict[tuple[int, str], bool | None] = {}
_changed: set[int] = set()


def is_as_checked(morph: Any) -> bool | None:
    """Whether the stored verdict is about the morph as it stands. None if that cannot be told quickly."""
    if morph.mode != "OBJECT":
        return None
    key = morph.session_uid, report_of(morph).verdict.fingerprint
    if key not in _answers:
        _answers[key] = _compare(morph)
    return _answers[key]


def _compare(morph: Any) -> bool | None:
    work, end = comparing_with_verdict(morph), time.monotonic() + PATIENCE
    try:
        while time.monotonic() < end:
            next(work)
    except StopIteration as done:
        return bool(done.value)
    return None


@persistent  # type: ignore[untyped-decorator]
def _note_changes(scene: Any, depsgraph: Any) -> None:
    changed = {update.id.original.session_uid for update in depsgraph.updates if update.is_updated_geometry}
    changed &= {uid for uid, _ in _answers}
    if changed:
        _changed.update(changed)
        _stop_waiting()
        bpy.app.timers.register(forget_changed, first_interval=PAUSE)


def forget_changed() -> None:
    """A timer. The panel compares these morphs afresh when it is next drawn."""
    for key in [key for key in _answers if key[0] in _changed]:
        del _answers[key]
    _changed.clear()
    redraw_sidebars(bpy.context)


def _stop_waiting() -> None:
    if bpy.app.timers.is_registered(forget_changed):
        bpy.app.timers.unregister(forget_changed)


def start_watching() -> None:
    bpy.app.handlers.depsgraph_update_post.append(_note_changes)


def stop_watching() -> None:
    bpy.app.handlers.depsgraph_update_post.remove(_note_changes)
    _stop_waiting()
    _answers.clear()
