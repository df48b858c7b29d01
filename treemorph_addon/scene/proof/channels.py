"""Many F-curves at once, as arrays: their values between keys, and how far they bend from a straight line."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from bpy.types import FCurve

from ....core.arrays import Flags, Floats, Indices
from ....core.work import Progress, Work
from ..blender.actions import EASING, INTERPOLATION
from ..blender.handles import stopped
from ..blender.meshes import read_array

# The rows of a table of keys.
FRAME, VALUE, MODE, EASE, LEFT, RIGHT = 0, 1, 2, 3, slice(4, 6), slice(6, 8)
CONSTANT, LINEAR, BEZIER, SINE = (INTERPOLATION[name] for name in ("CONSTANT", "LINEAR", "BEZIER", "SINE"))
POWERS = {INTERPOLATION[name]: power for power, name in enumerate(("QUAD", "CUBIC", "QUART", "QUINT"), 2)}
# These never pass their keys' values, so a motion that shares one of them stays on its straight paths.
WITHIN_KEYS = {SINE, *POWERS, *(INTERPOLATION[name] for name in ("EXPO", "CIRC", "BOUNCE"))}
KEYS_A_SLICE, KEYS_A_CURVE = 30_000, 30


class Span:
    """The curves between two neighboring key times. `early` and `late` hold the moving curves' own keys."""

    def __init__(self, held: Floats, moving: Indices, early: Floats, late: Floats) -> None:
        self.held, self.moving, self.early, self.late = held, moving, early, late

    @cached_property
    def is_linear(self) -> bool:
        """Whether every curve is a straight line."""
        return bool((self.early[MODE] == LINEAR).all())

    @cached_property
    def is_straight(self) -> bool:
        """Whether the curves advance in step with each other, so that the motion is a re-timed linear one."""
        if self.is_linear:
            return True
        early, late = self.early, self.late
        if not _alike(early[FRAME], late[FRAME], early[MODE]):
            return False
        if early[MODE, 0] == BEZIER:
            level = (early[RIGHT][1] == early[VALUE]).all() and (late[LEFT][1] == late[VALUE]).all()
            return bool(level) and _alike(early[RIGHT][0], late[LEFT][0])
        return early[MODE, 0] in WITHIN_KEYS and _alike(early[EASE])

    def unknown_mode(self) -> str | None:
        """The name of an interpolation here whose path `values` and `bends` cannot follow."""
        if self.is_straight:
            return None
        unknown = set(np.unique(self.early[MODE]).tolist()) - {LINEAR, BEZIER, SINE, *POWERS}
        return next((name.title() for name, code in INTERPOLATION.items() if code in unknown), None)

    def is_at_keys(self, frame: float) -> bool:
        """Whether the values at `frame` are stored numbers, with no rounding of ours."""
        return bool(((self.early[FRAME] == frame) | (self.late[FRAME] == frame)).all())

    def values(self, frame: float) -> Floats:
        """Every curve's value. An interpolation that is not known here counts as linear."""
        early, late = self.early, self.late
        part = (frame - early[FRAME]) / (late[FRAME] - early[FRAME])
        eased = part if self.is_linear else _eased(part, early[MODE], early[EASE])
        moving = early[VALUE] + eased * (late[VALUE] - early[VALUE])
        if self._bezier.any():
            moving[self._bezier] = _point(self._controls[:, 1], self._parameter(frame))
        values = self.held.copy()
        values[self.moving] = np.where(part == 1, late[VALUE], np.where(part == 0, early[VALUE], moving))
        return values

    def bends(self, start: float, end: float) -> Floats:
        """For every curve, a bound on how far it leaves its chord between two frames."""
        early, late = self.early, self.late
        # A function leaves its chord by at most an eighth of its second derivative times the width squared.
        curvature = np.where(early[MODE] == SINE, np.pi**2 / 2, 0.0)
        for mode, power in POWERS.items():
            curvature[early[MODE] == mode] = 2 * power * (power - 1)
        width = (end - start) / (late[FRAME] - early[FRAME])
        moving = curvature * width**2 / 8 * np.abs(late[VALUE] - early[VALUE])
        if self._bezier.any():
            # The distance from the chord is a cubic that is 0 at both ends. Its size is at most three
            # quarters of its larger inner Bernstein coefficient.
            x, y = self._controls[:, 0], self._controls[:, 1]
            first, last = self._parameter(start), self._parameter(end)
            chord = (_point(y, last) - _point(y, first)) / (end - start)
            slopes = [np.abs(_slope(y, at) - chord * _slope(x, at)) for at in (first, last)]
            moving[self._bezier] = np.maximum(*slopes) * (last - first) / 4
        bends = np.zeros_like(self.held)
        bends[self.moving] = moving
        return bends

    @cached_property
    def _bezier(self) -> Flags:
        bezier: Flags = self.early[MODE] == BEZIER
        return bezier

    @cached_property
    def _controls(self) -> Floats:
        """The Bézier curves' four points. Blender shortens a handle that reaches past the other key."""
        early, late = self.early[:, self._bezier], self.late[:, self._bezier]
        width = late[FRAME] - early[FRAME]
        handles = []
        for key, handle in ((early[:2], early[RIGHT]), (late[:2], late[LEFT])):
            handles.append(key + (handle - key) * (width / np.maximum(np.abs(handle[0] - key[0]), width)))
        return np.stack([early[:2], *handles, late[:2]])

    def _parameter(self, frame: float) -> Floats:
        low = np.zeros(self._controls.shape[2])
        for step in 0.5 ** np.arange(1, 49):
            low += step * (_point(self._controls[:, 0], low + step) <= frame)
        return low


class Channels:
    """F-curves that all have keys. `times` are the frames at which any of them has one."""

    def __init__(self, tables: Sequence[Floats], curve: Callable[[int], FCurve]) -> None:
        """`curve` looks up the F-curve that a table was read from."""
        self.curve = curve
        counts = np.array([table.shape[1] for table in tables], dtype=np.intp)
        self._keys = np.concatenate([np.zeros((8, 0), dtype=np.float32), *tables], axis=1)
        self._first, self._last = np.cumsum(counts) - counts, np.cumsum(counts) - 1
        self.times = np.unique(self._keys[FRAME]).astype(np.float64)
        self._bases = np.arange(len(counts)) * (len(self.times) + 1)
        self._codes = np.repeat(self._bases, counts) + np.searchsorted(self.times, self._keys[FRAME])

    def numbers(self) -> list[Any]:
        """The arrays that decide the curves."""
        return [self._keys, self._first]

    def span_after(self, frame: float) -> Span:
        """The curves from `frame` to the next key time."""
        reached = np.searchsorted(self.times, frame, side="right")
        at = np.searchsorted(self._codes, self._bases + reached) - 1
        early = self._keys[:, np.maximum(at, self._first)].astype(np.float64)
        late = self._keys[:, np.minimum(at + 1, self._last)].astype(np.float64)
        bulges = (early[RIGHT][1] != early[VALUE]) | (late[LEFT][1] != late[VALUE])
        changes = (early[VALUE] != late[VALUE]) | (bulges & (early[MODE] == BEZIER))
        moving = np.flatnonzero(changes & (early[FRAME] < late[FRAME]))
        return Span(early[VALUE], moving, early[:, moving], late[:, moving])


def reading_channels(
    listing: Callable[[], Any], slot_of: Callable[[FCurve], int | None]
) -> Work[tuple[Channels, list[int]]]:
    """Copy the keys of each F-curve to which `slot_of` gives a number, and list those numbers.

    `listing` looks up the collection of F-curves, which is done afresh in every slice.
    """
    count, index = len(listing()), 0
    found: dict[int, tuple[int, Floats]] = {}

    def curves() -> Any:
        if len(listing()) != count:
            raise stopped("the keys were changed")
        return listing()

    while index < count:
        yield Progress(index / count, "Reading keyframes")
        done = 0
        for curve in curves()[index : index + KEYS_A_SLICE // KEYS_A_CURVE]:
            if (slot := slot_of(curve)) is not None:
                found[slot] = index, _table(curve.keyframe_points)
            index, done = index + 1, done + len(curve.keyframe_points)
            if done > KEYS_A_SLICE:
                break
    places = [place for place, _ in found.values()]
    return Channels([table for _, table in found.values()], lambda at: curves()[places[at]]), list(found)


def _table(points: Any) -> Floats:
    table: Any = np.zeros((8, len(points)), dtype=np.float32)
    table[:2] = read_array(points, "co", 2).T
    table[MODE] = read_array(points, "interpolation", dtype=np.int32)
    if (table[MODE] != LINEAR).any():
        table[EASE] = read_array(points, "easing", dtype=np.int32)
        table[LEFT] = read_array(points, "handle_left", 2).T
        table[RIGHT] = read_array(points, "handle_right", 2).T
    ordered: Floats = table[:, np.argsort(table[FRAME], kind="stable")]
    return ordered


def _alike(*rows: Floats) -> bool:
    return all((row == row[0]).all() for row in rows)


def _eased(part: Floats, modes: Floats, easings: Floats) -> Floats:
    def speeding_up(x: Floats) -> Floats:
        eased = np.where(modes == SINE, 1 - np.cos(x * np.pi / 2), x)
        for mode, power in POWERS.items():
            eased = np.where(modes == mode, x**power, eased)
        return eased

    both = np.where(part < 0.5, speeding_up(2 * part) / 2, 1 - speeding_up(2 - 2 * part) / 2)
    one_sided = np.where(easings == EASING["EASE_OUT"], 1 - speeding_up(1 - part), speeding_up(part))
    return np.where(easings == EASING["EASE_IN_OUT"], both, one_sided)


def _point(controls: Floats, u: Floats) -> Floats:
    v = 1 - u
    point: Floats = v * v * (v * controls[0] + 3 * u * controls[1]) + u * u * (
        3 * v * controls[2] + u * controls[3]
    )
    return point


def _slope(controls: Floats, u: Floats) -> Floats:
    first, second, third = np.diff(controls, axis=0)
    slope: Floats = 3 * ((1 - u) ** 2 * first + 2 * u * (1 - u) * second + u * u * third)
    return slope
