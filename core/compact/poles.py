"""Which way each subtree must pass round each pole, at fixed heights.

For a vertex w and a pole that rises past it, d = w - (the pole at w's height) is a vector in the plane,
here a complex number. Edges meet exactly when d, taken along the subtree's edges and through time, passes
zero. So d's angle must have one continuous value on the whole subtree and the whole glide. In the two
drawings that value is known up to a whole number of turns for each subtree and pole. That number is read
off the draft as it stands, so that the choices in a fan agree with each other.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Flags, Floats, Indices, places_within
from .near_pairs import Approaches
from .problem import TINY
from .stacking import Stacking

Complex = NDArray[Any]
TURN = 2 * np.pi
# The most that d is asked to turn in one step. A straight move can turn it by less than π.
TURN_A_STEP = 0.85 * np.pi
# How far from a pinned d the direction may lean that both ends of a move must share.
LEAN = 0.39 * np.pi
# A wrong pass is sent well clear, by this part of its length, however tight it is in the drawings.
WRONG_ROOM = 0.15
# Keeps a subtree's votes from adding up to zero.
LEAST_VOTE = 1e-30
# Pairs of a vertex and a pole examined at once.
BATCH = 20_000


def passings(stacking: Stacking) -> Iterator[Indices]:
    """In batches, every subtree with every pole that rises past it, as two rows of places in the order.

    A leaf beside a pole from its own parent can pass either way, and is left out.
    """
    order, tree = stacking.order, stacking.tree
    sizes, feet = tree.sizes[order], tree.parents[order]
    siblings = np.argsort(stacking.first_sibling, kind="stable")
    family = stacking.first_sibling[siblings]
    starts, ends = np.searchsorted(family, family), np.searchsorted(family, family, side="right")
    mixed = np.bincount(starts, feet[siblings] != feet[siblings[starts]], len(order))[starts] > 0
    is_pole = _distinct_poles(stacking, siblings)
    poles, poles_up_to = np.flatnonzero(is_pole), np.cumsum(is_pole)
    later = np.where((sizes[siblings] > 1) | mixed, poles_up_to[ends - 1] - poles_up_to, 0)
    batch = np.cumsum(later * sizes[siblings]) // BATCH
    for lower in np.split(np.arange(len(order)), np.flatnonzero(np.diff(batch)) + 1):
        subtree = lower.repeat(later[lower])
        if len(subtree):
            yield siblings[np.stack([subtree, poles[poles_up_to[subtree] + places_within(later[lower])]])]


def _distinct_poles(stacking: Stacking, places: Indices) -> Flags:
    """Which of these places in the order have a pole of their own. The highest on a mast stands for all."""
    tops = stacking.order[places]
    on_mast = np.flatnonzero(stacking.joints.on_mast[tops])[::-1]
    masts = (
        stacking.first_sibling[places[on_mast]] * len(stacking.tree) + stacking.tree.parents[tops[on_mast]]
    )
    is_pole = ~stacking.joints.on_mast[tops]
    is_pole[on_mast[np.unique(masts, return_index=True)[1]]] = True
    return is_pole


class Polar(NamedTuple):
    """Values of d, with angles that are not reduced to one turn. Both arrays are (steps, rows)."""

    length: Floats
    angle: Floats

    def at(self, index: Any) -> "Polar":
        return Polar(self.length[index], self.angle[index])


class Windings:
    """Some passings in a draft, with a row for each vertex of their subtrees and for each one's foot."""

    def __init__(self, stacking: Stacking, passings: Indices, draft: Floats) -> None:
        order, tree, heights = stacking.order, stacking.tree, draft[2, 0]
        top, pole = order[passings]
        on_own_foot = tree.parents[top] != tree.parents[pole]
        # The part of a subtree that is in one joint with the pole may pass through it, and has no rows.
        excused = np.where(
            on_own_foot | (stacking.joints.lengths[pole] == 0),
            0,
            np.maximum(stacking.joints.lengths[top] - 1, 0),
        )
        counts = tree.sizes[top] - excused + 1
        within = places_within(counts)
        self._vertex_count = len(tree)
        self._gathers = stacking.gathers
        self._starts = np.cumsum(counts) - counts
        self._passing = np.arange(len(top)).repeat(counts)
        self._pole = pole[self._passing]
        self._foot = tree.parents[self._pole]
        # The first row decides the way round if it is on the floor, or the subtree is drawn in to it.
        self._led = on_own_foot | (stacking.in_wide_fan[top] & stacking.gathers)
        # At a shared foot d is zero, so that row repeats the subtree's top instead.
        self._vertex = order[(passings[0] + excused)[self._passing] + np.maximum(within - 1, 0)]
        self._vertex[self._starts[on_own_foot]] = tree.parents[top[on_own_foot]]

        place = np.zeros(len(tree), dtype=np.intp)
        place[order] = np.arange(len(order))
        rows = np.arange(len(within))
        self._parent = rows - np.where(
            within > 1, place[self._vertex] - place[tree.parents[self._vertex]], within
        )
        self._beyond = rows + np.where(within > 0, tree.sizes[self._vertex], 1)

        base = heights[self._foot]
        self._level = (heights[self._vertex] - base) / (heights[self._pole] - base)
        # A mast is over its foot at every height.
        self._level[stacking.joints.on_mast[self._pole]] = 0.0
        plan = draft[0] + 1j * draft[1]
        feet = plan.take(self._foot, axis=1)
        self._d = (
            plan.take(self._vertex, axis=1) - feet - self._level * (plan.take(self._pole, axis=1) - feet)
        )
        self._first_angle, self._last_angle = self._unwrapped(self._d[0]), self._unwrapped(self._d[-1])
        turn = self._last_angle - self._first_angle
        self._least = np.minimum.reduceat(turn, self._starts)
        self._most = np.maximum.reduceat(turn, self._starts)

    def greatest_turn(self) -> float:
        """The turn that some d must make, however the whole turns are chosen."""
        shift = TURN * self._centering()
        return float(np.maximum(self._most + shift, -shift - self._least).max())

    def approaches(self, widest: float, reach: float) -> Approaches:
        """The passes within `reach` times their room. One on the wrong side has a negative distance."""
        d, parent = self._d, self._parent
        lengths = np.abs(d) + TINY
        keys = Polar(lengths, self._continued_angles(lengths))
        starts, ends = keys.at(np.s_[:-1]), keys.at(np.s_[1:])
        room = np.minimum(np.minimum(lengths[0], lengths[-1]), widest)
        if self._gathers:
            # A subtree that is drawn in must not be pushed out again.
            room = np.minimum(room, lengths.min(axis=0))
        spread = np.maximum(
            *(np.abs(angle - angle[parent]) for angle in (self._first_angle, self._last_angle))
        )
        edge_room = np.minimum(room, room[parent]) * np.cos(spread / 2)

        # An edge is nearest to sweeping over the pole at a keyframe, or when their triangle's area peaks.
        motion = np.diff(d, axis=0)
        slope = _cross(d[:-1, parent], motion) + _cross(motion[:, parent], d[:-1])
        bend = _cross(motion[:, parent], motion)
        peak = (-slope * bend / (2 * bend**2 + TINY)).clip(0, 1)

        def at_peak(rows: Indices | slice) -> Polar:
            there = d[:-1, rows] + peak * motion[:, rows]
            return Polar(np.abs(there) + TINY, starts.angle[:, rows] + np.angle(there * d[:-1, rows].conj()))

        is_edge = parent != np.arange(len(parent))
        is_inner = np.arange(len(motion))[:, None] > 0
        return Approaches.joined(
            [
                self._near(starts, ends, room, reach * is_edge, None),
                self._near(
                    starts.at(np.s_[:, parent]), starts, edge_room, reach * (is_edge & is_inner), 0 * peak
                ),
                self._near(
                    at_peak(parent), at_peak(np.s_[:]), edge_room, reach * (is_edge & (peak % 1 > 0)), peak
                ),
            ]
        )

    def _near(self, a: Polar, b: Polar, room: Floats, reach: Floats, times: Floats | None) -> Approaches:
        """Where d passes near zero from a to b: along an edge at the given times, or else through a step."""
        part = a.length / (a.length + b.length)
        distance = 2 * part * b.length * np.cos(np.minimum(np.abs(b.angle - a.angle), TURN) / 2)
        step, row = np.nonzero((distance < reach * room) & (reach > 0))
        # Both ends of a wrong pass are sent to the right side; of a near one, just its nearest point.
        wrong = distance[step, row] <= 0
        part = np.concatenate([np.where(wrong, 0.0, part[step, row]), np.ones(wrong.sum())])
        near = step, row = np.concatenate([step, step[wrong]]), np.concatenate([row, row[wrong]])
        angle = (a.angle[near] + b.angle[near]) / 2
        if times is None:
            for pinned, its_step in ((a.angle[near], 0), (b.angle[near], len(distance) - 1)):
                leaning = angle.clip(pinned - LEAN, pinned + LEAN)
                angle = np.where((step == its_step) & (distance[near] <= 0), leaning, angle)
        along, time = (np.ones(len(row)), part) if times is None else (part, times[near])
        parent = self._parent[row]
        level = self._level[parent] + along * (self._level[row] - self._level[parent])
        ends = np.stack([self._foot[row], self._pole[row], self._vertex[parent], self._vertex[row]])
        return Approaches(
            columns=ends + step * self._vertex_count,
            place=np.stack([level, along, time]),
            normal=np.stack([np.cos(angle), np.sin(angle), np.zeros(len(row))]),
            distance=distance[near],
            room=np.maximum(
                room[row], WRONG_ROOM * (distance[near] <= 0) * (a.length[near] + b.length[near])
            ),
        )

    def _unwrapped(self, d: Complex) -> Floats:
        """The angles in one keyframe, continued down each subtree."""
        angles = np.angle(d)
        wraps = np.round((angles[self._parent] - angles) / TURN)
        return angles + TURN * np.cumsum(wraps - np.bincount(self._beyond, wraps, len(wraps) + 1)[:-1])

    def _continued_angles(self, lengths: Floats) -> Floats:
        """Each angle in each keyframe, continued from the two drawings by the chosen way round."""
        turns = np.angle(self._d[1:] * self._d[:-1].conj())
        followed = np.cumsum(np.vstack([self._first_angle, turns]), axis=0)
        ways = np.round((followed[-1] - self._last_angle) / TURN)
        torn = (np.abs(followed - followed[:, self._parent]) >= np.pi).any(axis=0)
        in_one_piece: Flags = ~np.logical_or.reduceat(torn, self._starts)[self._passing]

        # A vertex that passes far from the pole is costly to lead round the other way, so it votes more.
        passes = lengths[:-1] * lengths[1:] / (lengths[:-1] + lengths[1:]) * np.cos(turns / 2)
        votes = passes.min(axis=0) + LEAST_VOTE
        way = np.round(np.add.reduceat(votes * ways, self._starts) / np.add.reduceat(votes, self._starts))
        limit = TURN_A_STEP * len(turns)
        lowest, highest = np.ceil((-limit - self._least) / TURN), np.floor((limit - self._most) / TURN)
        way = np.where(lowest <= highest, way.clip(lowest, highest), self._centering())
        way = np.where(self._led, ways[self._starts], way)[self._passing]

        times = np.linspace(0, 1, len(followed))[:, None]
        even = self._first_angle + times * (self._last_angle + TURN * way - self._first_angle)
        # The vertices that go the wrong way are to turn in step with those that go the right way.
        right = votes * (ways == way)
        lead = np.add.reduceat(right * (followed - even), self._starts, axis=1)
        even += (lead / (np.add.reduceat(right, self._starts) + TINY))[:, self._passing]
        return np.where(in_one_piece, followed, followed + TURN * np.round((even - followed) / TURN))

    def _centering(self) -> Floats:
        """The whole turns that make each passing's greatest turn least."""
        return -np.round((self._least + self._most) / (2 * TURN))


def _cross(first: Complex, second: Complex) -> Floats:
    area: Floats = first.real * second.imag - first.imag * second.real
    return area
