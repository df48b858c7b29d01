"""The film of a morph as its keys now play it."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from bpy.types import Object

from ....core.errors import InputError
from ....core.film.fields import all_fields
from ....core.film.film import Film
from ....core.film.footage import Footage
from ....core.film.making import dressing
from ....core.film.settings import Look, Picture
from ....core.tree import Graph
from ....core.work import Progress, Work, finish
from ..morph.clips import clips_of, has_all_clips
from ..morph.record import require_object_mode
from ..morph.stored_legs import graph_of, renewed_record, stored_footage
from ..morph.timeline import Timeline, timeline_of
from ..proof.playback import reading_playback
from .data import DataTable, data_of, with_data

# The last film, by a digest of all that it was made from. Building and then staging ask for the same one.
_latest: dict[bytes, Film] = {}


class Reel(NamedTuple):
    """What a clip's footage is made from. It holds none of Blender's data."""

    record: dict[str, Any]
    graph: Graph
    # One for each of the clip's keys.
    keyframes: Any


def film_of(morph: Object, look: Look, picture: Picture) -> Film:
    settings = *_reels(morph), look, picture, data_of(morph)
    return _latest.get(_digest(*settings)) or finish(filming(*settings))


def fields_of(morph: Object) -> list[str]:
    """The fields that a morph's trees have."""
    footages = finish(_footages(*_reels(morph), data_of(morph)))
    return list(
        dict.fromkeys(name for each in footages for end in each.ends for name in all_fields(end.drawing))
    )


def _reels(morph: Object) -> tuple[list[Reel], Timeline]:
    require_object_mode(morph)
    if not has_all_clips(morph):
        raise InputError(f"A part of the series {morph.name!r} was deleted. Undo that, or morph it again.")
    timeline, reels = timeline_of(morph, thorough=True), []
    for number, clip in enumerate(clips_of(morph)):
        graph, playback = graph_of(clip), finish(reading_playback(clip))
        keyframes = np.array([playback.at(key.frame) for key in timeline.keys(number)], dtype=np.float32)
        record = renewed_record(clip)
        reels.append(Reel(record if isinstance(record, dict) else record.to_dict(), graph, keyframes))
    return reels, timeline


def filming(
    reels: Sequence[Reel], timeline: Timeline, look: Look, picture: Picture, table: DataTable | None
) -> Work[Film]:
    film = yield from dressing((yield from _footages(reels, timeline, table)), look, picture)
    _latest.clear()
    _latest[_digest(reels, timeline, look, picture, table)] = film
    return film


def _digest(reels: Sequence[Reel], timeline: Timeline, *settings: object) -> bytes:
    digest = hashlib.sha256(repr((timeline.frames, timeline.timing, settings)).encode())
    for record, _, keyframes in reels:
        digest.update(repr([record[name] for name in ("graph", "legs", "clearance")]).encode())
        digest.update(keyframes.tobytes())
    return digest.digest()


def _footages(reels: Sequence[Reel], timeline: Timeline, table: DataTable | None) -> Work[list[Footage]]:
    footages = []
    for number, (record, graph, keyframes) in enumerate(reels):
        yield Progress(0.0, "Making the film")
        steps = [timeline.steps[leg] for leg in timeline.legs_of(number)]
        footages.append((yield from stored_footage(record, graph, steps, timeline.keys(number), keyframes)))
    footages[0] = replace(footages[0], first_frame=timeline.first_frame)
    footages[-1] = replace(footages[-1], last_frame=timeline.last_frame)
    return with_data(footages, table) if table else footages


def film_digest(film: Film) -> str:
    """Of all that the last film was made from. Empty for an earlier one."""
    return next((digest.hex() for digest, latest in _latest.items() if latest is film), "")
