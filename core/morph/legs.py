"""A morph of one leg, from one drawing to the next, and a series of such legs."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from importlib import import_module
from typing import Any, NamedTuple, NoReturn

import numpy as np

from ..arrays import Coordinates, Flags, Floats, Indices, exact_array, private
from ..certify import Certificate, certifying
from ..certify.inputs import checked_joints, checked_present, fingerprint
from ..errors import InputError
from ..tree import Graph, Tree
from ..work import Work, portion
from .ends import End, Outline, Trace


class Step(NamedTuple):
    """One linear move. Its part of the running time is its `share` over the sum of all shares."""

    name: str
    share: float = 1.0


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Morph:
    """A motion of points and the segments between them. The points are a tree's vertices and bends."""

    graph: Graph
    # The shape is (steps + 1, points, 3).
    keyframes: Coordinates
    steps: tuple[Step, ...]
    # For each segment, the point whose shared bar it belongs to, or -1. None if there is no joint.
    joints: Indices | None = None
    # For each segment, the first and the last step in which it exists. None if all exist throughout.
    present: Indices | None = None
    # As they were given. `source` and `target` are always there, and true to the keyframes.
    ends: tuple[End, End] | None = None
    algorithm: str = ""
    # The first and last keyframes may touch themselves; no moment between them may.
    allow_crossings: bool = False
    # The certifier's verdict. One that was not made from exactly these numbers is dropped.
    certificate: Certificate | None = None
    # What the user should be told about how this morph was made.
    notes: tuple[str, ...] = ()
    # What changed from the source to the target, in a few words.
    summary: str = ""

    def __post_init__(self) -> None:
        keyframes = exact_array(self.keyframes)
        if keyframes.shape != (len(self.steps) + 1, len(self.graph), 3):
            raise InputError(
                f"A morph of {len(self.steps)} steps needs {len(self.steps) + 1} keyframes, "
                f"each with x, y and z for {len(self.graph)} vertices."
            )
        joints = checked_joints(self.joints, len(self.edges), len(self.graph))
        present = checked_present(self.present, len(self.edges), len(self.steps))
        for name, array in (("keyframes", keyframes), ("joints", joints), ("present", present)):
            object.__setattr__(self, name, None if array is None else private(array))
        if self.certificate is not None and self.certificate.fingerprint != fingerprint(
            self.edges, self.keyframes, joints, present, self.allow_crossings
        ):
            object.__setattr__(self, "certificate", None)

    def __repr__(self) -> str:
        vertices = len(self.ends[0].drawing if self.ends else self.graph)
        return f"<Morph of {vertices} vertices in {len(self.steps)} steps>"

    def _repr_html_(self) -> str:
        """What a notebook shows. The page is built on the core, and so is loaded only here."""
        html: str = import_module("...web.notebook", __package__).cell_html(self)
        return html

    @staticmethod
    def chain(legs: Iterable[Morph], notes: Iterable[str] = ()) -> Morph:
        """One morph that plays `legs` in turn. Its notes are `notes` and then theirs."""
        parts = [leg for morph in legs for leg in morph.legs]
        if not parts:
            raise InputError("A morph needs at least one leg.")
        told = tuple(dict.fromkeys([*notes, *(note for leg in parts for note in leg.notes)]))
        return parts[0].with_notes(told) if len(parts) == 1 else Series(parts, told)

    @property
    def legs(self) -> tuple[Morph, ...]:
        """The morphs from each drawing to the next. A morph between two drawings is its own only leg."""
        return (self,)

    @property
    def ids(self) -> tuple[str, ...]:
        """The points' ids, in the order of each keyframe."""
        return self.graph.ids

    @property
    def edges(self) -> Indices:
        """The segments, as pairs of indices into each keyframe."""
        return self.graph.edges

    @property
    def tree(self) -> Tree:
        """The graph as a tree, in which bends count as vertices."""
        if not isinstance(self.graph, Tree):
            raise InputError(
                "This morph's edges do not form a tree. It can be checked, but not shown."
                if self.present is None
                else "This morph leads from one tree to another. Take source.drawing or target.drawing."
            )
        return self.graph

    @property
    def times(self) -> Floats:
        """When each keyframe is reached, from 0 to 1."""
        elapsed = np.cumsum([0.0, *(step.share for step in self.steps)])
        return elapsed / (elapsed[-1] or 1.0)

    @property
    def is_plain(self) -> bool:
        """Whether this is one leg of one tree with straight edges, so that every point is a vertex."""
        is_straight = all(len(end.points) == len(self.graph) for end in self.ends or ())
        return is_straight and self.joints is None and self.present is None

    @cached_property
    def source(self) -> End:
        return self._end(0)

    @cached_property
    def target(self) -> End:
        return self._end(-1)

    @cached_property
    def source_trace(self) -> Trace:
        return self.outline(0).trace(self.source)

    @cached_property
    def target_trace(self) -> Trace:
        return self.outline(-1).trace(self.target)

    def present_in(self, step: int) -> Flags:
        """Which segments exist in a step. A negative one counts from the last."""
        if self.present is None:
            return np.ones(len(self.edges), dtype=bool)
        step = range(len(self.steps))[step]
        there: Flags = (self.present[:, 0] <= step) & (step <= self.present[:, 1])
        return there

    def outline(self, side: int) -> Outline:
        """What is drawn at the start (0) or at the end (-1)."""
        return Outline(self.graph, self.keyframes[side], self.present_in(side))

    def with_notes(self, notes: Iterable[str]) -> Morph:
        """The same morph with these notes in place of its own."""
        notes = tuple(notes)
        return self if notes == self.notes else replace(self, notes=notes)

    def certifying(self) -> Work[Morph]:
        """The same morph with the certifier's verdict on it, made afresh."""
        certificate = yield from certifying(
            self.edges,
            self.keyframes,
            allow_crossings=self.allow_crossings,
            joints=self.joints,
            present=self.present,
        )
        return replace(self, certificate=certificate)

    def _end(self, side: int) -> End:
        outline = self.outline(side)
        if self.ends is None:
            return outline.plain_end()
        end = self.ends[side]
        if end.points.max() < len(self.graph) and np.array_equal(
            outline.keyframe[end.points, :2], end.drawing.positions
        ):
            return end
        # The keyframes were changed, so the style's lengths may no longer hold.
        style = end.drawing.style._replace(scale=None, card=None)
        return end._replace(drawing=outline.end(end.drawing, end.points, style).drawing)


def _only_in_a_leg(name: str) -> Any:
    def refuse(series: Series) -> NoReturn:
        raise InputError(
            f"This morph is a series of {len(series.legs)} legs, and each has its own {name}. "
            f"Use morph.legs[0].{name} and so on."
        )

    return property(refuse)


class Series(Morph):
    """Two or more legs, which take equal parts of the running time. Steps are counted through all of them."""

    _legs: tuple[Morph, ...]
    graph, ids, edges, tree = map(_only_in_a_leg, ("graph", "ids", "edges", "tree"))
    keyframes, joints, present = map(_only_in_a_leg, ("keyframes", "joints", "present"))

    def __init__(self, legs: Sequence[Morph], notes: tuple[str, ...]) -> None:
        steps = tuple(
            Step(step.name, share)
            for leg in legs
            for step, share in zip(leg.steps, np.diff(leg.times).tolist(), strict=True)
        )
        vars(self).update(
            _legs=tuple(legs),
            steps=steps,
            algorithm=", ".join(dict.fromkeys(leg.algorithm for leg in legs)),
            allow_crossings=any(leg.allow_crossings for leg in legs),
            certificate=_combined_verdict(legs),
            notes=notes,
        )

    def __repr__(self) -> str:
        return f"<Morph of {len(self.legs)} legs in {len(self.steps)} steps>"

    @property
    def legs(self) -> tuple[Morph, ...]:
        return self._legs

    @property
    def is_plain(self) -> bool:
        return False

    def with_notes(self, notes: Iterable[str]) -> Morph:
        return Series(self.legs, tuple(notes))

    def certifying(self) -> Work[Morph]:
        legs = []
        for index, leg in enumerate(self.legs):
            legs.append(
                (yield from portion(leg.certifying(), index / len(self.legs), (index + 1) / len(self.legs)))
            )
        return Series(legs, self.notes)

    def _end(self, side: int) -> End:
        return self.legs[side].target if side else self.legs[side].source


def _combined_verdict(legs: Sequence[Morph]) -> Certificate | None:
    """The first crossing and the least clearance of all legs, if each has a certificate."""
    verdicts = [leg.certificate for leg in legs if leg.certificate is not None]
    if len(verdicts) < len(legs):
        return None
    crossed_ends = verdicts[0].crossed_ends[0], verdicts[-1].crossed_ends[1]
    steps_before = 0
    for leg, verdict in zip(legs, verdicts, strict=True):
        if verdict.crossing:
            return Certificate(
                verdict.crossing._replace(step=steps_before + verdict.crossing.step), 0.0, crossed_ends
            )
        steps_before += len(leg.steps)
    return Certificate(None, min(verdict.clearance for verdict in verdicts), crossed_ends)
