"""The objects of one morph. A series of different trees has one for each clip: itself and its children."""

from typing import Any

import bpy
from bpy.types import Object

from ..blender.tags import morph_of, remove_objects, with_role
from .record import record_of

# On a morph: its later clips by number. An append or a link follows this, and would not follow children.
LATER = "treemorph_clips"


def clips_of(morph: Object) -> list[Any]:
    """In the order of play. Any that the user has deleted is left out."""
    if morph.get(LATER) is None:
        return [morph]
    children = [child for child in morph.children if child != morph_of(child) == morph]
    numbered = {record_of(child)["clip"]: child for child in reversed(children) if child.users_collection}
    return [morph, *(numbered[number] for number in sorted(numbered))]


def list_clips(morph: Object, later: list[Object]) -> None:
    morph.pop(LATER, None)
    if later:
        morph[LATER] = {str(number): clip for number, clip in enumerate(later, 1)}


def has_all_clips(morph: Object) -> bool:
    return len(clips_of(morph)) == record_of(morph).get("clip_count", 1)


def strays() -> tuple[list[Object], list[Object]]:
    """The clips whose morph was deleted, and the morphs that were duplicated without their clips."""
    morphs = [obj for obj in with_role(bpy.data.objects, "morph") if obj.get(LATER) and obj.users_collection]
    listed = {clip for morph in morphs for clip in morph[LATER].values()}
    orphans = [clip for clip in with_role(bpy.data.objects, "clip") if not clip.parent and clip not in listed]
    return orphans, [morph for morph in morphs if any(_anothers(morph))]


def mend_series() -> None:
    """Make the deletion or the duplication of a series' first object that of the whole series."""
    orphans, copies = strays()
    remove_objects(orphans)
    for morph in copies:
        present = {record_of(clip)["clip"] for clip in clips_of(morph)[1:]}
        for clip in _anothers(morph):
            if record_of(clip)["clip"] not in present:
                _copy_under(clip, morph)
        list_clips(morph, clips_of(morph)[1:])


def _anothers(morph: Object) -> list[Any]:
    return [clip for clip in morph[LATER].values() if clip and clip.parent not in (morph, None)]


def _copy_under(clip: Any, morph: Object) -> None:
    copy = clip.copy()
    copy.data, copy.parent = clip.data.copy(), morph
    for curve in copy.animation_data.drivers if copy.animation_data else ():
        for target in (target for variable in curve.driver.variables for target in variable.targets):
            if target.id == clip.parent:
                target.id = morph
    for collection in morph.users_collection:
        collection.objects.link(copy)
