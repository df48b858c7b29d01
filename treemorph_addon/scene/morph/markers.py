"""A timeline marker where each named phase begins.

A marker cannot carry a tag in Blender 5, so the scene lists ours by name and frame, under the number of their
morph. One that the user has moved, renamed or bound to a camera is theirs from then on.
"""

import json
from collections.abc import Sequence
from typing import Any

from bpy.types import Object, Scene

from ....core.film.timing import Key
from ..blender.tags import morphs_in
from .record import PROPERTY, record_of

LIST = "treemorph_markers"


def place_markers(scene: Scene, obj: Object, keys: Sequence[Key]) -> None:
    """Mark the keys of `obj`, and remove its earlier markers and those of morphs that are gone."""
    others = {_number_of(other) for other in morphs_in(scene) if other != obj}
    number = record_of(obj)["markers"] = max(others, default=0) + 1
    _update(scene, others, [(number, key.name, round(key.frame)) for key in keys if key.name])


def move_markers(scene: Scene, obj: Object, keys: Sequence[Key]) -> None:
    """The same, unless the user has done away with this morph's markers."""
    present = {(marker.name, marker.frame) for marker in scene.timeline_markers}
    if any(owner == _number_of(obj) and (name, frame) in present for owner, name, frame in _listed(scene)):
        place_markers(scene, obj, keys)


def drop_stale_markers(scene: Scene) -> None:
    """Remove the markers of morphs that are gone."""
    in_use = set(map(_number_of, morphs_in(scene)))
    if any(owner not in in_use for owner, _, _ in _listed(scene)):
        _update(scene, in_use, [])


def _update(scene: Scene, staying: set[int], added: list[tuple[int, str, int]]) -> None:
    """Morphs with the same key share its marker, and none is put on top of the user's like one."""
    if scene.library:
        return
    earlier = _listed(scene)
    ours = {(name, frame) for _, name, frame in earlier}
    present = {(marker.name, marker.frame): marker for marker in scene.timeline_markers}
    added = [entry for entry in added if entry[1:] in ours or entry[1:] not in present]
    listed = [*(entry for entry in earlier if entry[0] in staying), *added]
    for mark in ours - {entry[1:] for entry in listed}:
        if mark in present and present[mark].camera is None:
            scene.timeline_markers.remove(present[mark])
    for name, frame in dict.fromkeys(entry[1:] for entry in added):
        if (name, frame) not in present:
            scene.timeline_markers.new(name, frame=frame).select = False
    scene[LIST] = json.dumps(listed)


def _listed(scene: Scene) -> list[Any]:
    return list(map(tuple, json.loads(scene.get(LIST, "[]"))))


def _number_of(obj: Object) -> int:
    return int(obj.get(PROPERTY, {}).get("markers", 0))
