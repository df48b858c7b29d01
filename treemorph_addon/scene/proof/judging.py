"""The proof of what an object really plays, whatever the user has done to its keys.

Where all curves advance in step, the motion is linear but for its timing, and is certified as it is.
Elsewhere it is cut into short linear moves that stray from it by a known bound at most. If those keep more
than twice that bound between their edges, the true motion cannot touch either.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ....core.arrays import Flags, Floats
from ....core.certify import Crossing, certifying
from ....core.errors import InputError, describe_contact
from ....core.figures import SAFE_PART_OF_CLEARANCE
from ....core.work import Progress, Work, portion
from ..morph.record import Verdict
from .channels import FRAME, Channels
from .playback import Playback

# How many linear moves stand for one curved one, in each attempt.
CUTS = (8, 32, 128, 512)
# A crossing of so fine an approximation is reported.
CONVINCING_CUTS = 128
MOST_POSITIONS = 110e6
# Far more than the few roundings in a position between keys, relative to the largest coordinate.
ROUNDING = 2.0**-40


class Move(NamedTuple):
    """The frames of one linear move."""

    start: float
    end: float


@dataclass
class Path:
    """Linear moves through `keyframes`, and the most by which the true motion strays from them."""

    keyframes: list[Floats]
    moves: list[Move] = field(default_factory=list)
    # For each move of a change, the edges that may show in it.
    shown: list[Flags] = field(default_factory=list)
    error: float = 0.0
    is_curved: bool = False


class UnprovableError(Exception):
    """The motion is beyond this proof. The message is a clause that says why, and the way on."""


def unprovable(obstacle: object) -> Verdict:
    return Verdict(False, f"This animation cannot be proved, since {obstacle}.")


def straight_path(playback: Playback) -> Work[Path | None]:
    """The straight moves that the tree makes, or None if it does not make exactly such."""
    try:
        path = yield from _tracing(playback, 1)
    except UnprovableError:
        return None
    return None if playback.obstacles or path.is_curved or path.error else path


def judging(
    playback: Playback, obstacles: list[str], crossed_ends: Floats | None, captions: Sequence[str]
) -> Work[Verdict]:
    """The verdict on one clip. The tree may touch itself only while it stands in one of `crossed_ends`."""
    try:
        for obstacle in obstacles:
            raise UnprovableError(obstacle)
        for cuts in CUTS:
            path = yield from portion(_tracing(playback, cuts), 0.2, 0.3)
            crossing, clearance = yield from portion(_certifying(playback, path, crossed_ends), 0.3, 1.0)
            if crossing and (not path.is_curved or cuts >= CONVINCING_CUTS):
                return _crossing_verdict(crossing, path, playback.channels, captions)
            if not crossing and (not path.error or clearance * SAFE_PART_OF_CLEARANCE > 2 * path.error):
                return proof(clearance - 2 * path.error)
            if not path.is_curved or not (crossing or clearance):
                break
        raise UnprovableError(
            "its edges come too close to follow them between keys. "
            "Give all vertices the same key frames and the same interpolation"
        )
    except UnprovableError as obstacle:
        return unprovable(obstacle)
    except InputError:
        return unprovable(
            "its points are not finite, or its shared bars were rewired. Undo that, or morph it again"
        )


def _tracing(playback: Playback, cuts: int) -> Work[Path]:
    presence = playback.presence
    times = np.union1d(playback.channels.times, presence.frames if presence else ()).tolist() or [0.0]
    # A still change needs a move too, to tell which edges show.
    times += [times[0] + 1] * (len(times) == 1)
    values = playback.channels.span_after(times[0]).values(times[0])
    path = Path([playback.positions(values)])
    is_exact = playback.is_exact(values)
    for index, (start, end) in enumerate(pairwise(times)):
        span = playback.channels.span_after(start)
        if mode := span.unknown_mode():
            raise UnprovableError(
                f"it has {mode} interpolation after frame {start:g}. Choose Linear or Bézier there"
            )
        frames = np.linspace(start, end, 2 if span.is_straight else cuts + 1).tolist()
        for move in map(Move, frames, frames[1:]):
            yield Progress(index / len(times), "Reading keyframes")
            before, values = values, span.values(move.end)
            if playback.is_clamped(before) or playback.is_clamped(values):
                raise UnprovableError(
                    f"a shape key's value leaves its range near frame {move.end:g}. Widen the range"
                )
            is_exact = is_exact and span.is_at_keys(move.end) and playback.is_exact(values)
            if not span.is_straight:
                path.is_curved = True
                path.error = max(path.error, playback.reach(span.bends(*move)))
            positions = playback.positions(values)
            shown = [presence.during(*move)] if presence else []
            if not np.array_equal(positions, path.keyframes[-1]) or not np.array_equal(
                shown, path.shown[-1:]
            ):
                path.shown += shown
                path.keyframes.append(positions)
                path.moves.append(move)
            if len(path.keyframes) * len(positions) > MOST_POSITIONS:
                raise UnprovableError("it has too many different key frames. Key all vertices together")
    if not is_exact:
        path.error += ROUNDING * max(np.abs(keyframe).max(initial=0) for keyframe in path.keyframes)
    return path


def _certifying(
    playback: Playback, path: Path, crossed_ends: Floats | None
) -> Work[tuple[Crossing | None, float]]:
    """Certify each run of moves from one excused drawing to the next."""
    last = len(path.moves)
    excused = set()
    if crossed_ends is not None:
        for index, keyframe in enumerate(path.keyframes):
            if keyframe.shape == crossed_ends.shape[1:] and any(
                np.array_equal(keyframe, end) for end in crossed_ends
            ):
                excused.add(index)
    clearance = math.inf
    for first, final in list(pairwise(sorted({0, last} | excused))) or [(0, 0)]:
        keyframes = np.stack(path.keyframes[first : final + 1])
        present = None
        if path.shown:
            # An edge that comes back counts in between too, and one that never shows counts throughout.
            shown = np.array(path.shown[first:final])
            present = np.column_stack([shown.argmax(axis=0), len(shown) - 1 - shown[::-1].argmax(axis=0)])
        allowed = bool({first, final} & excused)
        work = certifying(
            playback.edges, keyframes, allow_crossings=allowed, joints=playback.joints, present=present
        )
        certificate = yield from portion(work, first / (last or 1), final / (last or 1))
        if certificate.crossing:
            return certificate.crossing._replace(step=first + certificate.crossing.step), 0.0
        clearance = min(clearance, certificate.clearance)
    return None, clearance


def proof(clearance: float) -> Verdict:
    if not clearance:
        return Verdict(True, "Proved: a drawing crosses itself, but no edges touch while they move.", 0.0)
    return Verdict(True, "Proved: no two edges ever touch.", clearance if clearance < math.inf else None)


def _crossing_verdict(crossing: Crossing, path: Path, channels: Channels, captions: Sequence[str]) -> Verdict:
    frame = float(channels.times[0]) if len(channels.times) else 0.0
    if path.moves and (crossing.step or crossing.time):
        frame = _frame_of(channels, path.moves[crossing.step], crossing.time)

    def name(vertex: int) -> str:
        return repr(captions[vertex]) if captions and captions[vertex] else f"vertex {vertex}"

    fault = describe_contact(crossing.edges, name)
    when = f"{'near' if path.is_curved else 'at'} frame {round(frame, 2):.10g}"
    return Verdict(False, f"{fault[0].upper()}{fault[1:]} {when}.", 0.0, frame, crossing.edges)


def _frame_of(channels: Channels, move: Move, part: float) -> float:
    """The first frame at which a move has gone `part` of its way."""
    span = channels.span_after(move.start)
    if span.is_linear or not span.is_straight:
        return move.start + part * (move.end - move.start)
    start, end = (span.values(frame)[span.moving] for frame in move)
    widest = int(np.abs(end - start).argmax())
    curve = channels.curve(span.moving[widest])
    frames = np.linspace(span.early[FRAME, 0], span.late[FRAME, 0], 4097)
    gone = (np.array([curve.evaluate(frame) for frame in frames]) - start[widest]) / (end - start)[widest]
    return float(frames[np.argmax(gone >= min(part, gone.max()))])
