"""A timeline marker at every keyframe.

A marker cannot carry a tag in Blender 5, so the scene lists ours by name and frame, under the number of their
morph. One that the user has moved or renamed is theirs from then on.
"""

import json
from collections import Counter
from collections.abc import Sequence

from bpy.types import Object, Scene

from ....core.film.timing import Key
from ..blender.tags import morphs_in
from .record import PROPERTY, record_of

LIST = "treemorph_markers"


def place_markers(scene: Scene, obj: Object, keys: Sequence[Key]) -> None:
    """Mark the keys of `obj`, and remove its earlier markers and those of morphs that are gone."""
    in_use = {other.get(PROPERTY, {}).get("markers", 0) for other in morphs_in(scene) if other != obj}
    listed = json.loads(scene.get(LIST, "[]"))
    stale = Counter((name, frame) for owner, name, frame in listed if owner not in in_use)
    for marker in reversed(list(scene.timeline_markers)):
        if stale[marker.name, marker.frame] and marker.camera is None:
            stale[marker.name, marker.frame] -= 1
            scene.timeline_markers.remove(marker)

    listed = [entry for entry in listed if entry[0] in in_use]
    number = record_of(obj)["markers"] = max(in_use, default=0) + 1
    for key in keys:
        marker = scene.timeline_markers.new(key.name, frame=round(key.frame))
        marker.select = False
        listed.append([number, marker.name, marker.frame])
    scene[LIST] = json.dumps(listed)
