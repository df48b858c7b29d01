"""A timeline marker at every keyframe. Each carries the tag of its morph, so that only those are replaced."""

from collections.abc import Sequence

from bpy.types import Object, Scene

from .record import record_of
from .schedule import Key
from .tags import morphs_in

OWNER = "treemorph_morph"


def marker_tag(obj: Object) -> int:
    """The number that a morph's markers carry."""
    return int(record_of(obj).get("markers", 0))


def place_markers(scene: Scene, obj: Object, keys: Sequence[Key]) -> None:
    """Mark the keys of `obj`, whose record is new, and remove the markers that no morph owns any longer."""
    in_use = {marker_tag(other) for other in morphs_in(scene) if other != obj}
    for marker in list(scene.timeline_markers):
        if OWNER in marker and marker[OWNER] not in in_use and marker.camera is None:
            scene.timeline_markers.remove(marker)
    tag = record_of(obj)["markers"] = max(in_use, default=0) + 1
    for key in keys:
        marker = scene.timeline_markers.new(key.name, frame=key.frame)
        marker.select = False
        marker[OWNER] = tag
