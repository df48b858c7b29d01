"""When a morph plays. Its keys are the truth: the stored timeline only says which step each one begins."""

import hashlib
import json
import math
import re
from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any, NamedTuple

import numpy as np
from bpy.types import Object

from ....core.arrays import Floats
from ....core.film.settings import Timing
from ....core.film.timing import LINEAR, Key, schedule
from ....core.morph import Step
from ..blender.actions import curves_of, keys_of
from ..blender.meshes import mesh_of
from .clips import clips_of
from .record import record_of

# The F-curves that move the tree, on its mesh or on its shape keys.
MOTION = re.compile(r'vertices\[\d+\]\.co|attributes\["position"\].*|key_blocks\[.*\]\.value')
# Keys are float32, so a frame is known to about this.
FRAME_ROUNDING = 1e-3


class Timeline(NamedTuple):
    timing: Timing
    # For each leg, its steps, and the frames of its keyframes, which are one more.
    steps: list[list[Step]]
    frames: list[list[float]]
    # The first and the last key of all, with any that the user has added.
    span: tuple[float, float]
    # The legs that are eased in their keyframes, and where each clip's legs begin, with their number last.
    smooth: list[int]
    cuts: list[int]

    @staticmethod
    def planned(
        steps: Sequence[Sequence[Step]], timing: Timing, smooth: Sequence[int] = (), cuts: Sequence[int] = ()
    ) -> "Timeline":
        """The timeline of a new morph."""
        frames: list[list[float]] = [[] for _ in steps]
        for key in schedule(steps, timing, smooth).keys:
            frames[key.leg].append(float(np.float32(key.frame)))
        # With no hold, a leg ends on the next one's first key.
        for leg in reversed(range(len(steps))):
            if len(frames[leg]) == len(steps[leg]):
                frames[leg].append(frames[leg + 1][0])
        span = frames[0][0], frames[-1][-1]
        return Timeline(
            timing, list(map(list, steps)), frames, span, list(smooth), list(cuts or (0, len(steps)))
        )

    def replanned(self, timing: Timing) -> "Timeline":
        return Timeline.planned(self.steps, timing, self.smooth, self.cuts)

    def legs_of(self, clip: int) -> range:
        return range(self.cuts[clip], self.cuts[clip + 1])

    def turn_of(self, clip: int) -> tuple[float | None, float | None]:
        """From which frame until which a clip shows. The first and the last have no bound on one side."""
        start, end = self.cuts[clip : clip + 2]
        return self.frames[start][0] if start else None, self.frames[end][0] if end < len(
            self.steps
        ) else None

    def part(self, clip: int) -> "Timeline":
        """The timeline of one clip alone."""
        legs = self.legs_of(clip)
        frames, smooth = (
            [self.frames[leg] for leg in legs],
            [leg - legs[0] for leg in self.smooth if leg in legs],
        )
        span = frames[0][0], frames[-1][-1]
        return Timeline(self.timing, [self.steps[leg] for leg in legs], frames, span, smooth, [0, len(legs)])

    @property
    def first_frame(self) -> int:
        return max(math.floor(self.span[0] + FRAME_ROUNDING) - self.timing.hold, 0)

    @property
    def last_frame(self) -> int:
        rest = self.timing.hold + self.timing.extra + (0 if self.steps[-1] else self.timing.length)
        return max(math.ceil(self.span[1] - FRAME_ROUNDING) + rest, self.first_frame)

    @property
    def knots(self) -> Floats:
        """The frames of all legs in a row. A drawing between two legs has two, which a hold sets apart."""
        return np.concatenate(self.frames, dtype=np.float64)

    @property
    def is_users(self) -> bool:
        """Whether the keys stand elsewhere than the timing alone would put them."""
        return self.frames != self.replanned(self.timing).frames

    def keys(self, clip: int | None = None) -> list[Key]:
        """The keys of the schedule, on these frames: those of the whole morph, or of one clip."""
        if clip is not None:
            return self.part(clip).keys()
        keys = schedule(self.steps, replace(self.timing, start=0), self.smooth).keys
        return [key._replace(frame=self.frames[key.leg][key.position]) for key in keys]

    def easings(self) -> list[str]:
        """The easing after each knot."""
        easings = {(key.leg, key.position): key.easing for key in self.keys()}
        places = ((leg, at) for leg, frames in enumerate(self.frames) for at in range(len(frames)))
        return [easings.get(place, LINEAR) for place in places]

    def with_timing(self, timing: Timing) -> "Timeline":
        """The timeline for another timing. Steps that the user has retimed keep their proportions."""
        new = self.replanned(timing)
        if self.is_users:
            stretch = 1.0
            if timing.length != self.timing.length and self._mean_length():
                stretch = new._mean_length() / self._mean_length()
            at = self.frames[0][0] + timing.start + timing.hold - self.timing.start - self.timing.hold
            legs = []
            for leg, rest in zip(self.frames, [*self._rests(), 0.0], strict=True):
                legs.append([at + (frame - leg[0]) * stretch for frame in leg])
                at = legs[-1][-1] + (rest if timing.hold == self.timing.hold else timing.hold)
            new = new._replace(frames=[np.float32(leg).tolist() for leg in legs])  # type: ignore[arg-type,misc]
        first, last = remapped(np.array(self.span), self.knots, new.knots).tolist()
        return new._replace(span=(first, last))

    def on_keys(self, times: Sequence[Floats]) -> "Timeline":
        """The timeline of the same steps, if the keys of each clip's motion stand at its `times`."""
        found = np.concatenate([np.zeros(0), *times])
        if not len(found) or len(times) != len(self.cuts) - 1:
            return self
        frames = [leg for clip, own in enumerate(times) for leg in self.part(clip)._frames_on(own)]
        new = self._replace(frames=frames, span=(float(found.min()), float(found.max())))
        if new == self:
            return self
        hold = round(float(np.mean(new._rests()))) if len(self.frames) > 1 else self.timing.hold
        start = max(round(new.frames[0][0]) - hold, 0)
        length = max(round(new._mean_length()), 1) if any(self.steps) else self.timing.length
        return new._replace(timing=replace(self.timing, start=start, length=length, hold=hold))

    def _frames_on(self, times: Floats) -> list[list[float]]:
        known = np.unique(self.knots)
        if len(times) == len(known):
            moved = times
        elif not len(times) or np.isin(known, times).mean() > 0.5 or (known[[0, -1]] == times[[0, -1]]).all():
            moved = known
        else:
            moved = np.interp(known, known[[0, -1]], times[[0, -1]])
        return [moved[np.searchsorted(known, leg)].tolist() for leg in self.frames]

    def _mean_length(self) -> float:
        return float(np.mean([leg[-1] - leg[0] for leg in self.frames if len(leg) > 1] or [0.0]))

    def _rests(self) -> list[float]:
        return [after[0] - before[-1] for before, after in zip(self.frames, self.frames[1:], strict=False)]


def remapped(frames: Floats, old: Floats, new: Floats) -> Floats:
    """Where frames go when the knots `old` move to `new`. Beyond them, they keep their distance."""
    moved: Floats = np.interp(frames, old, new) + frames - np.clip(frames, old[0], old[-1])
    return moved


def animated_block(obj: Object) -> Any:
    """The data-block whose action moves the tree."""
    return mesh_of(obj).shape_keys or mesh_of(obj)


def motion_curves(obj: Object) -> list[Any]:
    return [curve for curve in curves_of(animated_block(obj)) if MOTION.fullmatch(curve.data_path)]


def glance_at_keys(obj: Object) -> str:
    """A quick digest of a few F-curves, which changes with any edit of all the keys together."""
    digest = hashlib.sha256()
    for clip in clips_of(obj):
        curves = curves_of(animated_block(clip))
        count = len(curves)
        digest.update(str(count).encode())
        for index in sorted({0, count // 2, count - 1}) if count else ():
            digest.update(keys_of(curves[index]).tobytes())
    return digest.hexdigest()


def key_times(obj: Object) -> Floats:
    """The frames at which the motion has any key. If it was pushed down, the ends of its NLA strips."""
    frames = [keys_of(curve)[:, 0] for curve in motion_curves(obj)]
    animation = animated_block(obj).animation_data
    if not frames and animation is not None:
        strips = [strip for track in animation.nla_tracks if not track.mute for strip in track.strips]
        frames = [np.array([strip.frame_start, strip.frame_end]) for strip in strips]
    return np.unique(np.concatenate([np.zeros(0), *frames]))


def timeline_of(obj: Object, *, thorough: bool = False) -> Timeline:
    """The timeline as the keys now stand. Unless `thorough`, a glance decides whether to read them all."""
    stored = stored_timeline(obj)
    if not thorough and record_of(obj).get("glance") == glance_at_keys(obj):
        return stored
    return stored.on_keys([key_times(clip) for clip in clips_of(obj)])


def stored_timeline(obj: Object) -> Timeline:
    """The timeline as it was when the keys were last read or moved."""
    if "timeline" not in record_of(obj):
        return _version_1_timeline(obj)
    stored = json.loads(record_of(obj)["timeline"])
    steps = [[Step(*step) for step in leg] for leg in stored["steps"]]
    return Timeline(
        **stored | {"timing": Timing(**stored["timing"]), "steps": steps, "span": tuple(stored["span"])}
    )


def store_timeline(obj: Object, timeline: Timeline) -> None:
    record_of(obj)["timeline"] = json.dumps(timeline._asdict() | {"timing": asdict(timeline.timing)})
    record_of(obj)["glance"] = glance_at_keys(obj)


def _version_1_timeline(obj: Object) -> Timeline:
    """Those records hold only the range and the number of steps. The scene's list of markers has the rest."""
    record = record_of(obj)
    report = json.loads(record["report"])
    counts = [leg["steps"] for leg in report["figures"]]
    listed = [
        entry for scene in obj.users_scene for entry in json.loads(scene.get("treemorph_markers", "[]"))
    ]
    marks = [(name, frame) for owner, name, frame in listed if owner == record.get("markers")]
    is_listed = bool(marks) and marks[0][1] - report["first_frame"] >= 0
    times = [frame for _, frame in marks] if is_listed else key_times(obj).tolist() or [report["first_frame"]]
    hold = max(round(min(times[0] - report["first_frame"], report["last_frame"] - times[-1])), 0)
    length = max((report["last_frame"] - report["first_frame"] - hold) // len(counts) - hold, 1)
    timing = Timing(start=report["first_frame"], length=length, hold=hold, easing=_version_1_easing(obj))
    timeline = Timeline.planned([[Step("Step")] * count for count in counts], timing)
    keys = timeline.keys()
    if len(times) != len(keys):
        return timeline
    timeline = timeline.on_keys([np.array(times, dtype=np.float64)])
    names = {(key.leg, key.position): name for key, (name, _) in zip(keys, marks, strict=False)}
    steps = [
        [Step(names.get((leg, at), "Step"), share) for at, share in enumerate(np.diff(frames).tolist())]
        for leg, frames in enumerate(timeline.frames)
    ]
    return timeline._replace(steps=steps)


def _version_1_easing(obj: Object) -> str:
    for curve in motion_curves(obj)[:1]:
        for key in curve.keyframe_points[:1]:
            if key.interpolation == "SINE":
                return "steps" if key.easing == "EASE_IN_OUT" else "ends"
    return "linear"
