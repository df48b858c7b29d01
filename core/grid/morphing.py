"""A whole morph by one of the paper's algorithms: source, canonical drawing, target."""

from decimal import Decimal

from ..certify import certifying
from ..drawing import Drawing
from ..morph import Morph
from ..work import Progress, Work, portion
from .algorithms import LIFT_PLANS, LiftPlan
from .ascent import Ascent
from .joining import Half, given_ends, joining
from .least_stretch import finding_least_stretch
from .limits import refuse_if_too_large
from .pacing import pacing
from .snapping import TASK as SNAPPING
from .snapping import exactly, snapping


def grid_morph(source: Drawing, target: Drawing, algorithm: str, *, stretch: str = "least") -> Work[Morph]:
    """A certified morph between two planar drawings of one tree, with its vertices in one order.

    `algorithm` is "paths", "edges" or "tradeoff", and `stretch` is "least" or "paper".
    """
    notes: tuple[str, ...] = ()
    searched = 0.6 if stretch == "least" else 0.05
    if source.positions.tolist() == target.positions.tolist():
        names, keyframes = ["Hold"], given_ends(source.positions, target.positions)
    elif len(source) == 1:
        names, keyframes = ["Glide"], given_ends(source.positions, target.positions)
    else:
        lift_plan = LIFT_PLANS[algorithm](source)
        refuse_if_too_large(lift_plan)
        halves = yield from portion(preparing_halves(lift_plan, source, target, stretch), 0.0, searched)
        names, keyframes = yield from portion(joining(*halves), searched, searched + 0.04)
        notes = (_describe(halves),)
    steps = yield from portion(pacing(names, keyframes), searched + 0.04, searched + 0.05)
    certificate = yield from portion(certifying(source.edges, keyframes), searched + 0.05, 1.0)
    if certificate.crossing:
        raise RuntimeError(f"The {algorithm} algorithm made a morph that crosses: {certificate.crossing}.")
    return Morph(
        graph=source,
        keyframes=keyframes,
        steps=steps,
        algorithm=algorithm,
        certificate=certificate,
        notes=notes,
    )


def preparing_halves(lift_plan: LiftPlan, source: Drawing, target: Drawing, stretch: str) -> Work[list[Half]]:
    """Put both drawings on one grid, and choose a stretch for each."""
    snapped = []
    for drawing in (source, target):
        yield Progress(0.0, SNAPPING)
        snapped.append(
            (yield from portion(snapping(source.edges, exactly(drawing.positions)), 0, 0, SNAPPING))
        )
    # The coarser drawing keeps its few, short lattice steps on the finer grid, and so needs less stretch.
    exponent = min(drawing.exponent for drawing in snapped)

    halves = []
    for index, drawing in enumerate((source, target)):
        yield Progress(index / 2, SNAPPING)
        on_grid = snapped[index].on_grid(exponent)
        ascent = Ascent(lift_plan, on_grid.points)
        factor = ascent.paper_stretch
        if stretch == "least":
            factor = yield from portion(finding_least_stretch(ascent), index / 2, (index + 1) / 2)
        halves.append(Half(drawing.positions, on_grid, ascent, factor))
    return halves


def _describe(halves: list[Half]) -> str:
    cells = _readable(max(half.ascent.diameter for half in halves))
    source, target = (_readable(half.stretch) for half in halves)
    return f"The stretch is {source} for the source and {target} for the target, on a grid {cells} across."


def _readable(number: int) -> str:
    return f"{number:,}" if number < 10**12 else f"{Decimal(number):.2e}"
