"""The verdict on a whole morph, and the fingerprint that ties it to the numbers that were judged."""

import hashlib
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from bpy.types import Object

from ....core.film.footage import Footage
from ....core.work import Progress, Work, finish, portion
from ..blender.handles import Handle, guarded, stopped, watching
from ..morph.clips import clips_of, has_all_clips
from ..morph.record import Verdict, record_of, report_of, require_object_mode, store_report
from ..morph.stored_legs import captions_of, end_points, ends_of
from .judging import Path, judging, proof, straight_path, unprovable
from .obstacles import obstacles_of
from .playback import Playback, reading_playback
from .presence import turn_of

BYTES_A_SLICE = 100_000


class Played(NamedTuple):
    """All that a verdict on one clip depends on."""

    playback: Playback
    obstacles: list[str]
    # In a series, the frames between which it shows.
    turn: tuple[float, float] | None


def checking(morph: Object) -> Work[Verdict]:
    """Certify a morph's keyframes as they now stand, and keep the verdict in its report."""
    require_object_mode(morph)
    handle = Handle(morph)
    return guarded(_checking(handle), [watching(handle, lambda obj: (obj.mode, obj.data.session_uid))])


def fingerprinting(morph: Object) -> Work[str]:
    """A digest of all that a verdict on this morph depends on, and of nothing else."""
    handle = Handle(morph)

    def digesting() -> Work[str]:
        return (yield from _fingerprinting((yield from _reading(handle))))

    return digesting()


def confirming(drafts: Sequence[Handle], footages: Sequence[Footage]) -> Work[Verdict]:
    """The verdict on meshes that we keyed with certified footage, once they are seen to play just that."""
    played, verdicts = [], []
    for draft, footage in zip(drafts, footages, strict=True):
        playback = yield from reading_playback(draft())
        played.append(Played(playback, [], turn_of(draft().data)))
        path = yield from straight_path(playback)
        if path is None or not _is_same(_without_rests(path.keyframes), _without_rests(footage.keyframes)):
            raise stopped("the new keys were changed")
        leg = footage.legs[0]
        if leg.present is None:
            verdicts.append(proof(footage.clearance))
        else:
            verdicts.append(
                (yield from judging(playback, [], footage.drawings if leg.allow_crossings else None, ()))
            )
    return _combined(verdicts)._replace(fingerprint=(yield from _fingerprinting(played)))


@contextmanager
def keeping_verdict(morph: Object) -> Iterator[None]:
    """Round a change of timing. A proof stays if the tree then makes the very same moves."""
    before, verdict = finish(_reading(Handle(morph))), report_of(morph).verdict
    yield
    if not verdict.proved or finish(_fingerprinting(before)) != verdict.fingerprint:
        return
    after = finish(_reading(Handle(morph)))
    pairs = zip(before, after, strict=True)
    if all(_is_same_path(*(finish(straight_path(each.playback)) for each in pair)) for pair in pairs):
        verdict = verdict._replace(fingerprint=finish(_fingerprinting(after)))
        store_report(morph, report_of(morph)._replace(verdict=verdict))


def _checking(morph: Handle) -> Work[Verdict]:
    clips = list(map(Handle, clips_of(morph())))
    played = yield from portion(_reading(morph), 0.0, 0.2)
    verdicts = []
    for number, (clip, (playback, obstacles, _)) in enumerate(zip(clips, played, strict=False)):
        crossed_ends = ends_of(clip()) if record_of(clip())["allow_crossings"] else None
        captions = captions_of(clip())
        work = judging(playback, obstacles, crossed_ends, captions * (len(captions) == len(playback.at(0))))
        verdicts.append(
            (yield from portion(work, 0.2 + 0.8 * number / len(clips), 0.2 + 0.8 * (number + 1) / len(clips)))
        )
        if not verdicts[-1].proved:
            break
    else:
        verdicts += map(unprovable, _gaps([clip() for clip in clips], played))
    verdict = _combined(verdicts)._replace(fingerprint=(yield from _fingerprinting(played)))
    # In one slice with the verdict, so that no edit can come between.
    if finish(fingerprinting(morph())) != verdict.fingerprint:
        raise stopped(f"{morph.name!r} was changed")
    store_report(morph(), report_of(morph())._replace(verdict=verdict))
    return verdict


def _reading(morph: Handle) -> Work[list[Played]]:
    missing = ["a part of the series was deleted. Undo that, or morph it again"] * (
        not has_all_clips(morph())
    )
    played = []
    for clip in list(map(Handle, clips_of(morph()))):
        playback = yield from reading_playback(clip())
        played.append(
            Played(playback, playback.obstacles + obstacles_of(clip()) + missing, turn_of(clip().data))
        )
    return played


def _gaps(clips: Sequence[Object], played: Sequence[Played]) -> Iterator[str]:
    """Where one clip of a series does not hand over to the next, in one frame and in one drawing."""
    for (before, early), (after, late) in pairwise(zip(clips, played, strict=False)):
        if not (early.turn and late.turn and early.turn[1] == late.turn[0]):
            yield f"{after.name!r} does not follow on from {before.name!r}. Retime their keys together"
            continue
        frame = late.turn[0]
        drawings = [
            sorted(positions[points[points < len(positions)]].tolist())
            for positions, points in (
                (early.playback.at(frame), end_points(before, -1)),
                (late.playback.at(frame), end_points(after, 0)),
            )
        ]
        if drawings[0] != drawings[1]:
            yield f"the tree jumps at frame {frame:g}, where {after.name!r} takes over. Edit both alike"


def _combined(verdicts: Sequence[Verdict]) -> Verdict:
    for verdict in verdicts:
        if not verdict.proved:
            return verdict
    return proof(min(math.inf if verdict.clearance is None else verdict.clearance for verdict in verdicts))


def _fingerprinting(played: Sequence[Played]) -> Work[str]:
    digest = hashlib.sha256()
    for playback, obstacles, turn in played:
        digest.update(repr(obstacles).encode())
        extras = [playback.joints, turn and np.array(turn), *(playback.presence or ())]
        for numbers in (playback.edges, *playback.numbers(), *(each for each in extras if each is not None)):
            if numbers.nbytes > BYTES_A_SLICE:
                yield Progress(1.0, "Reading keyframes")
            digest.update(numbers.tobytes())
    return digest.hexdigest()


def _without_rests(keyframes: Any) -> list[Any]:
    return [keyframes[0], *(now for last, now in pairwise(keyframes) if not np.array_equal(last, now))]


def _is_same(first: Sequence[Any], second: Sequence[Any]) -> bool:
    return len(first) == len(second) and all(map(np.array_equal, first, second))


def _is_same_path(first: Path | None, second: Path | None) -> bool:
    if first is None or second is None:
        return False
    return _is_same(first.keyframes, second.keyframes) and _is_same(first.shown, second.shown)
