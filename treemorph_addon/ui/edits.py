"""Notices when a morph has been edited, so that the panel shows no verdict on numbers that are gone.

Blender tells of no edit during playback, so nothing here waits to be told. A morph that is quick to read is
compared with its verdict whenever the panel is drawn. A larger one is glanced at then, and read in slices.
"""

import time
from dataclasses import dataclass
from typing import Any

from ...core.errors import InputError
from ...core.work import Work
from ..scene import report_of
from ..scene.morph.clips import clips_of
from ..scene.morph.timeline import glance_at_keys
from ..scene.proof.checking import fingerprinting
from ..scene.proof.obstacles import obstacles_of

# In seconds of work: the most that a comparison holds up a panel, and that which is done on every draw.
PATIENCE, QUICK = 0.25, 0.03


@dataclass
class _Watch:
    """What is known of one morph, as long as its glance stays the same."""

    glance: object
    # Its fingerprint when it was last read through, and the seconds that took.
    fingerprint: str | None = None
    seconds: float = 0.0
    reading: Work[str] | None = None

    def read(self, morph: Any, patience: float) -> None:
        """Go on reading for a while."""
        if self.reading is None:
            self.reading, self.seconds = fingerprinting(morph), 0.0
        start = time.thread_time()
        try:
            while time.thread_time() < start + patience:
                next(self.reading)
        except StopIteration as done:
            self.fingerprint, self.reading = done.value, None
        except InputError:
            self.fingerprint = self.reading = None
        self.seconds += time.thread_time() - start


_watches: dict[int, _Watch] = {}


def is_as_checked(morph: Any) -> bool | None:
    """Whether the stored verdict is about the morph as it stands. None if that cannot be told yet."""
    clips = clips_of(morph)
    if any(clip.data.is_editmode for clip in clips):
        return None
    fingerprint = report_of(morph).verdict.fingerprint
    glance = fingerprint, glance_at_keys(morph), list(map(obstacles_of, clips))
    watch = _watches.get(morph.session_uid)
    if watch is None or watch.glance != glance or (watch.reading is None and watch.seconds < QUICK):
        watch = _watches[morph.session_uid] = _Watch(glance)
        watch.read(morph, PATIENCE)
    return None if watch.fingerprint is None else watch.fingerprint == fingerprint


def read_on(morph: Any, *, again: bool) -> None:
    """Give a large morph another slice. With `again`, start anew if the last reading is over."""
    watch = _watches.get(morph.session_uid)
    if watch and (watch.reading or watch.fingerprint is None or (again and watch.seconds >= QUICK)):
        watch.read(morph, PATIENCE if watch.fingerprint is None else QUICK)


def forget() -> None:
    """After an edit, an undo or a new file."""
    _watches.clear()
