"""Keeping a morph's clocks, markers, range and camera in step with its keys."""

from bpy.types import Object

from ...core.errors import InputError
from ...core.film.settings import Timing
from .blender.meshes import mesh_of
from .look.dressing import redress
from .look.sliders import look_of, picture_of
from .morph.clips import clips_of, has_all_clips
from .morph.clocks import set_clocks
from .morph.keeping import motion_digest
from .morph.markers import move_markers
from .morph.record import is_linked, record_of, report_of, require_editable, store_report
from .morph.retiming import retime
from .morph.timeline import Timeline, glance_at_keys, store_timeline, stored_timeline, timeline_of
from .proof.checking import keeping_verdict
from .stage.camera import retime_camera
from .stage.parts import is_staged


def follow_keys(morph: Object, *, thorough: bool = True) -> bool:
    """Take up any retiming of the keys by the user, and tell whether there was one."""
    record = record_of(morph)
    if is_linked(morph) or any(clip.data.is_editmode for clip in clips_of(morph)):
        return False
    if not thorough and record.get("glance") == glance_at_keys(morph):
        return False
    old, new = stored_timeline(morph), timeline_of(morph, thorough=True)
    _set_clocks(morph, old, new)
    _move_on(morph, old, new)
    return new != old


def set_timing(morph: Object, timing: Timing) -> None:
    """Move a morph's keys to another timing. The motion and its proof stay."""
    require_editable(morph)
    if not has_all_clips(morph):
        raise InputError(f"A part of the series {morph.name!r} was deleted. Undo that, or morph it again.")
    follow_keys(morph)
    old = stored_timeline(morph)
    if timing == old.timing:
        return
    new = old.with_timing(timing)
    as_built = [clip for clip in clips_of(morph) if record_of(clip).get("motion") == motion_digest(clip)]
    with keeping_verdict(morph):
        retime(morph, old, new)
        _set_clocks(morph, old, new)
    for clip in as_built:
        record_of(clip)["motion"] = motion_digest(clip)
    _move_on(morph, old, new)


def _set_clocks(morph: Object, old: Timeline, new: Timeline) -> None:
    if new != old and "legs" in record_of(morph):
        for number, clip in enumerate(clips_of(morph)):
            set_clocks(mesh_of(clip), new.keys(number), new.turn_of(number))


def _move_on(morph: Object, old: Timeline, new: Timeline) -> None:
    store_timeline(morph, new)
    if new == old:
        return
    before, after = (old.first_frame, old.last_frame), (new.first_frame, new.last_frame)
    store_report(morph, report_of(morph)._replace(first_frame=after[0], last_frame=after[1]))
    for scene in morph.users_scene:
        move_markers(scene, morph, new.keys())
        if scene.use_preview_range and (scene.frame_preview_start, scene.frame_preview_end) == before:
            scene.frame_preview_start, scene.frame_preview_end = after
        if is_staged(scene, morph):
            retime_camera(scene, old.knots, new.knots)
            if (scene.frame_start, scene.frame_end) == before:
                scene.frame_start, scene.frame_end = after
    # The tracks count keys, and a hold between two legs of one clip is a key of its own.
    clips = range(len(new.cuts) - 1)
    if "legs" in record_of(morph) and any(len(old.keys(clip)) != len(new.keys(clip)) for clip in clips):
        redress(morph, look_of(morph), picture_of(morph))
