"""The least stretch that still certifies. The paper's is made for the worst drawing of each diameter."""

from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..arrays import Coordinates, Indices
from ..certify import finding_crossing
from ..work import Progress, Work, portion
from .ascent import Ascent
from .search import finding_first

TASK = "Finding the least stretch"


class Clash(NamedTuple):
    """Two edges that touch in move `move` of lift `lift`."""

    lift: int
    move: int
    edges: Indices


def finding_least_stretch(ascent: Ascent) -> Work[int]:
    """A stretch at which no lift crosses, while at one less some lift does. It is at most the paper's.

    The lifts are tested round and round until all pass in a row. Each clash raises the stretch until those
    two edges are clear in that move, which is cheap to test.
    """
    count = len(ascent.lift_plan.lifts)
    stretch, lift, first_move = 1, 0, 0
    passed_in_a_row = visited = 0
    while passed_in_a_row < count and stretch < ascent.paper_stretch:
        # Two rounds are usual.
        fraction = min(visited / (2 * count), 1.0)
        clash = yield from portion(
            _finding_clash(ascent, stretch, lift, first_move), fraction, fraction, TASK
        )
        if clash:
            search = finding_first(partial(_is_clear, ascent, clash), stretch + 1, ascent.paper_stretch)
            stretch = yield from portion(search, fraction, fraction, TASK)
            passed_in_a_row, first_move = 0, clash.move
        else:
            passed_in_a_row += first_move == 0
            lift, first_move, visited = (lift + 1) % count, 0, visited + 1
    return stretch


def _finding_clash(ascent: Ascent, stretch: int, lift: int, first_move: int) -> Work[Clash | None]:
    keyframes = yield from _keyframes(ascent, stretch, lift, first_move)
    moves = np.flatnonzero((keyframes[1:] != keyframes[:-1]).any(axis=(1, 2))).tolist()
    if not moves:
        return None
    keyframes = keyframes[[*moves, -1]]
    crossing = yield from finding_crossing(_edges_near_motion(ascent.tree.edges, keyframes), keyframes)
    return crossing and Clash(lift, first_move + moves[crossing.step], np.unique(crossing.edges, axis=0))


def _edges_near_motion(edges: Indices, keyframes: Coordinates) -> Indices:
    """The edges that reach into the box round all that moves. The others stay as the last lift left them."""
    low, high = keyframes.min(axis=0)[edges], keyframes.max(axis=0)[edges]
    moves = (low != high).any(axis=(1, 2))
    low, high = low.min(axis=1), high.max(axis=1)
    near: Indices = edges[((high >= low[moves].min(axis=0)) & (low <= high[moves].max(axis=0))).all(axis=1)]
    return near


def _is_clear(ascent: Ascent, clash: Clash, stretch: int) -> Work[bool]:
    keyframes = yield from _keyframes(ascent, stretch, clash.lift, clash.move, clash.move + 2)
    vertices, edges = np.unique(clash.edges.ravel(), return_inverse=True)
    return not (yield from finding_crossing(edges.reshape(-1, 2), keyframes[:, vertices]))


def _keyframes(
    ascent: Ascent, stretch: int, lift: int, start: int, stop: int | None = None
) -> Work[Coordinates]:
    """A slice of one lift's keyframes, counted from the drawing before it."""
    keyframes = [ascent.stage(lift, stretch).keyframe()]
    for move in islice(ascent.lift(lift, stretch), stop and stop - 1):
        keyframes.append(move.keyframe)
        yield Progress(0.0, TASK)
    return np.stack(keyframes[start:])
