"""Putting a leg together: draw in what goes, fly what stays, and grow what comes."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Coordinates, Floats, joined_exactly
from ...drawing import Drawing
from ...errors import InputError
from ...morph import End, Morph, Step
from ...planning import planning
from ...smooth import USUAL_FRAMES, rounding
from ...work import Work, portion
from ..matching import Comparison, of_one_tree
from ..matching.values import NO_CHANGES
from ..scale import ROUND_LAYOUTS, origin_of
from .flight import planning_flight
from .framework import BOTH, Framework, building, building_apart
from .links import Link, links_of
from .pieces import TangledError, measuring_forest
from .strands import SOURCE, TARGET

DRAW_IN, GROW = Step("Draw in", 0.2), Step("Grow", 0.2)
RISE, GLIDE, LAND = Step("Rise", 0.08), Step("Glide", 0.44), Step("Land", 0.08)
HOLD = Step("Hold", 0.05)
MOVE = "Move"
# Where only stems are drawn in or grown, and no vertex that has a name, that takes this share.
STEMS_SHARE = 0.11
# How often links are cut before the planner gets what is still tangled once more.
CUTTINGS = 4
LAST_RESORT = (
    "The parts that the trees share could not be moved whole, since these coordinates leave too little room "
    "for rounding. All edges are drawn in and grown again."
)


class Glides(NamedTuple):
    """The keyframes between rising and landing, as (keyframes, points, 3), and their times from 0 to 1."""

    keyframes: Coordinates
    times: Floats


def changing(
    source: Drawing,
    target: Drawing,
    comparison: Comparison,
    names: tuple[str, str] = ("", ""),
    *,
    smooth: bool = False,
    frames: int = USUAL_FRAMES,
    **options: Any,
) -> Work[Morph]:
    """The certified leg between planar drawings of the two trees of `comparison`.

    The keywords are those of `planning`, which makes the leg if the two are one tree.
    """
    if comparison.is_one_tree:
        partners = np.array(comparison.source.partners)
        ends = End(source, np.arange(len(source))), End(target, np.argsort(partners))
        common = target.redrawn(source, partners)
        leg = yield from planning(source, common, ends=ends, smooth=smooth, frames=frames, **options)
    else:
        leg = yield from portion(_cut_fly_graft(source, target, comparison), 0.0, 0.5 if smooth else 1.0)
        if smooth:
            leg = yield from portion(rounding(_in_phases(leg), frames=frames), 0.5, 1.0)
    first, last = (
        end._replace(name=name, marks=marks)
        for end, name, marks in zip((leg.source, leg.target), names, comparison.marks(), strict=True)
    )
    notes = tuple(dict.fromkeys([*source.notes, *target.notes, *comparison.notes, *leg.notes]))
    return replace(leg, ends=(first, last), summary=comparison.summary() or NO_CHANGES, notes=notes)


def with_renames(leg: Morph) -> Morph:
    """A leg between two files of one tree, with the vertices marked and counted whose labels differ."""
    source, target = leg.source, leg.target
    if source.drawing.labels == target.drawing.labels and source.drawing.ids == target.drawing.ids:
        return leg
    comparison = of_one_tree(source.drawing, target.drawing, np.argsort(target.points)[source.points])
    if not comparison.renamed:
        return leg
    first, last = comparison.marks()
    ends = source._replace(marks=first), target._replace(marks=last)
    return replace(leg, ends=ends, summary=comparison.summary())


def _cut_fly_graft(source: Drawing, target: Drawing, comparison: Comparison) -> Work[Morph]:
    drawings = source, target
    for links, share_floor in _attempts(links_of(comparison), drawings):
        try:
            framework, flight = yield from portion(
                _untangling(drawings, comparison, links, share_floor), 0.0, 0.7
            )
        except (InputError, TangledError):
            # The numbers are beyond floats, or a piece could not be untangled.
            continue
        leg = yield from portion(_leg(framework, flight, comparison).certifying(), 0.7, 1.0)
        if leg.certificate and not leg.certificate.crossing:
            break
    else:
        framework = yield from building_apart(drawings, comparison.source.partners)
        leg = yield from _leg(framework, _straight(framework), comparison).certifying()
        if leg.certificate is None or leg.certificate.crossing:
            raise InputError(
                "Rounding has made a drawing touch itself. Lay both out afresh with --from LAYOUT."
            )
        leg = leg.with_notes([LAST_RESORT])
    first, last = map(End, drawings, framework.vertices)
    return replace(leg, ends=(first, last))


def _untangling(
    drawings: tuple[Drawing, Drawing], comparison: Comparison, links: list[Link], share_floor: bool
) -> Work[tuple[Framework, Glides]]:
    """Where the planner fails on a piece, the links in the way are cut, and their parts fly apart."""
    is_round = all(drawing.style.layout in ROUND_LAYOUTS for drawing in drawings)
    center = origin_of(drawings[SOURCE]) if is_round else None
    done = 0
    while True:
        framework = yield from portion(building(drawings, comparison.source.partners, links), 0.0, 0.15)
        try:
            work = _flying(
                framework, comparison, center, share_floor=share_floor, may_plan=done in (0, CUTTINGS)
            )
            return framework, (yield from portion(work, 0.15, 1.0))
        except TangledError as error:
            if done == CUTTINGS:
                raise
            in_the_way = set(framework.links[error.points].tolist())
            links = [link.cut() if link.source[-1] in in_the_way else link for link in links]
            done += 1


def _in_phases(leg: Morph) -> Morph:
    """Once they are rounded, rising, gliding and landing are one motion, with one name."""
    steps = (
        step._replace(name=MOVE) if step.name in (RISE.name, GLIDE.name, LAND.name) else step
        for step in leg.steps
    )
    return replace(leg, steps=tuple(steps))


def _attempts(links: list[Link], drawings: tuple[Drawing, Drawing]) -> Iterator[tuple[list[Link], bool]]:
    """The links to share, and whether pieces may share the floor, from the calmest to the safest."""
    yield links, True
    yield links, False
    if any(drawing.is_bent for drawing in drawings):
        # With every link cut, no piece has a joint.
        yield [link.cut() for link in links], False
    else:
        # With no point added, none is rounded.
        yield (
            [link for link in links if not link.is_stem and len(link.source) == len(link.target) == 2],
            False,
        )


def _flat(places: Coordinates) -> Coordinates:
    return np.dstack([places, np.zeros(places.shape[:2], dtype=places.dtype)])


def _straight(framework: Framework) -> Glides:
    return Glides(_flat(framework.places), np.array([0.0, 1.0]))


def _flying(
    framework: Framework, comparison: Comparison, center: Floats | None, **ways: bool
) -> Work[Glides]:
    """`ways` are the keywords of `planning_flight`."""
    if not (framework.sides == BOTH).any():
        return _straight(framework)
    forest = yield from portion(measuring_forest(framework), 0.0, 0.1)
    moved = np.zeros(len(forest.points) + 1, dtype=bool)
    # The source's vertices are the first points.
    moved[forest.piece_of[[vertex for move in comparison.moves for vertex in move.vertices]]] = True
    center = None if center is None else np.ldexp(center, -forest.exponent)
    flight = yield from portion(planning_flight(forest, moved[:-1], center, **ways), 0.1, 1.0)
    glides = np.ldexp(flight.keyframes, forest.exponent).transpose(1, 2, 0)
    glides[[0, -1], :, :2] = framework.places
    return Glides(glides, flight.times)


def _leg(framework: Framework, flight: Glides, comparison: Comparison) -> Morph:
    """Add the steps before and after the glides, and leave out those in which nothing would happen."""
    glides, times = flight
    first, last = _flat(framework.places)[:, None]
    goes, comes = (bool((framework.sides == side).any()) for side in (SOURCE, TARGET))
    middle = [
        (RISE, glides[:1]),
        *(
            (Step(GLIDE.name, GLIDE.share * share), glides[index : index + 1])
            for index, share in enumerate(np.diff(times).tolist(), 1)
        ),
        (LAND, last),
    ]
    draw_in, grow = (
        step if named else step._replace(share=STEMS_SHARE)
        for step, named in ((DRAW_IN, comparison.removed), (GROW, comparison.added))
    )
    steps, keyframes = [draw_in] * goes, [first] * (1 + goes)
    for step, keyframe in middle:
        if not np.array_equal(keyframe, keyframes[-1]):
            steps.append(step)
            keyframes.append(keyframe)
    # The first step must show the source alone, and the last the target.
    ending = [HOLD] * (len(steps) == goes and not (goes and comes)) + [grow] * comes
    steps += ending
    keyframes += [last] * len(ending)
    final = len(steps) - 1
    return Morph(
        graph=framework.graph,
        keyframes=joined_exactly(*keyframes),
        steps=tuple(steps),
        joints=framework.joints,
        present=np.array([(0, 0), (final, final), (0, final)])[framework.sides],
        algorithm="compact",
    )
