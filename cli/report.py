"""What the commands print: progress and notes on stderr, results on stdout."""

import sys
from collections.abc import Iterable, Sized
from decimal import ROUND_DOWN, Context

from ..core.certify import Certificate, Crossing
from ..core.checking import checking
from ..core.errors import describe_contact
from ..core.figures import measuring
from ..core.morph import NO_JOINT, Morph
from ..core.smooth import distortion, jolt
from ..core.work import Progress, Result, Work, finish

# Work that ends sooner, in seconds, shows no bar.
BAR_DELAY = 0.5
DIGITS = 3
CROSSED_SERIES = (
    "Certified: nothing touches strictly between one drawing and the next. Some cross themselves."
)


def with_progress(work: Work[Result]) -> Result:
    """Run `work`, with a bar if stderr is a terminal."""
    if not sys.stderr.isatty():
        return finish(work)
    try:
        from tqdm import tqdm  # type: ignore[import-untyped]
    except ImportError:  # Blender's own Python has none.
        return finish(work)

    layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}"
    with tqdm(total=1.0, bar_format=layout, delay=BAR_DELAY, leave=False, miniters=0) as bar:

        def show(progress: Progress) -> None:
            bar.set_description_str(progress.task, refresh=False)
            bar.update(max(0.0, min(progress.fraction, 1.0) - bar.n))

        return finish(work, show)


def tell(notes: Iterable[str]) -> None:
    """Pass on what was decided for the user."""
    for note in dict.fromkeys(notes):
        print(f"note: {note}", file=sys.stderr)


def certified(morph: Morph) -> tuple[Morph, Certificate]:
    """The morph with its certificate. One that has none is checked now."""
    if morph.certificate is None:
        morph = with_progress(checking(morph))
    assert morph.certificate is not None
    return morph, morph.certificate


def print_report(morph: Morph) -> None:
    """Print the verdict and, if nothing crosses, what was excused and the figures."""
    morph, certificate = certified(morph)
    if certificate.crossing:
        print(describe_crossing(morph, certificate.crossing))
        return
    crossed = [leg.certificate is not None and any(leg.certificate.crossed_ends) for leg in morph.legs]
    print(_describe_proof(certificate) if len(crossed) == 1 or not any(crossed) else CROSSED_SERIES)
    excused = excuses(morph)
    if excused["joints"]:
        print(
            f"Excused: siblings share a bar at {excused['joints']:,} joint{'s' * (excused['joints'] > 1)}. "
            f"Of the {excused['joint_segments']:,} segments there, those of one joint may touch each other."
        )
    if excused["passing_segments"]:
        print(f"Excused: {excused['passing_segments']:,} segments come or go, and count only while present.")
    print_rows(_figure_rows(morph, any(crossed)))


def excuses(morph: Morph) -> dict[str, int]:
    """How many joints there are, how many segments are in them, and how many are not always present."""
    joints = [leg.joints[leg.joints != NO_JOINT] for leg in morph.legs if leg.joints is not None]
    return {
        "joints": sum(len(set(points.tolist())) for points in joints),
        "joint_segments": sum(map(len, joints)),
        "passing_segments": sum(int((~leg.present_in(0) | ~leg.present_in(-1)).sum()) for leg in morph.legs),
    }


def locate(morph: Morph, crossing: Crossing) -> tuple[int, Crossing]:
    """The index of the leg that has a crossing, and the crossing with its step counted within that leg."""
    for index, leg in enumerate(morph.legs):
        if leg.certificate is not None and leg.certificate.crossing:
            return index, leg.certificate.crossing
    return 0, crossing


def vertex_count(graph: Sized) -> str:
    return "1 vertex" if len(graph) == 1 else f"{len(graph)} vertices"


def print_rows(rows: Iterable[tuple[str, object]]) -> None:
    """Print names and values in two columns."""
    for name, value in rows:
        print(f"  {name:<15}{value}")


def describe_crossing(morph: Morph, crossing: Crossing) -> str:
    """Say when and where edges first touch. Steps are counted from 1 here."""
    index, crossing = locate(morph, crossing)
    leg, in_leg = morph.legs[index], f" of leg {index + 1}" * (len(morph.legs) > 1)
    fault = describe_contact(crossing.edges, leg.graph.describe_vertex)
    if not leg.steps:
        return f"Crossing in the only keyframe{in_leg}: {fault}."
    step = f"step {crossing.step + 1} of {len(leg.steps)} ({leg.steps[crossing.step].name!r}){in_leg}"
    return f"Crossing in {step}, at time {crossing.time:.6g}: {fault}."


def _describe_proof(certificate: Certificate) -> str:
    at_start, at_end = certificate.crossed_ends
    if not (at_start or at_end):
        return "Certified: no two edges touch at any moment."
    which = "source" if at_start else "target"
    ends = (
        "Both end drawings cross themselves" if at_start and at_end else f"The {which} drawing crosses itself"
    )
    return f"Certified: nothing touches at any moment strictly between the ends. {ends}."


def _figure_rows(morph: Morph, crossed_ends: bool) -> list[tuple[str, object]]:
    figures = with_progress(measuring(morph))
    no_room = "an end crosses itself" if crossed_ends else "no edges to keep apart"
    widest = None if crossed_ends else _rounded_down(figures.widest_branch)
    return [
        ("steps", figures.steps),
        ("box", _figure(figures.box, "times the box around the ends", "the ends are one point")),
        ("clearance", _figure(figures.clearance, "of the ends' own", no_room)),
        ("travel", _figure(figures.travel, "times the straight distance", "the ends are the same")),
        ("jolt", _figure(jolt(morph), "of the top speed, gained or lost at once", "nothing moves")),
        (
            "distortion",
            _figure(distortion(morph), "times too near or far at most, for 9 in 10 neighbors", "no edges"),
        ),
        (
            "widest branch",
            _figure(widest, "units across never touches another", no_room),
        ),
    ]


def _rounded_down(width: float | None) -> float | None:
    """A width that was rounded up would not be safe."""
    return float(Context(DIGITS, ROUND_DOWN).create_decimal(width)) if width is not None else None


def _figure(value: float | None, meaning: str, why_not: str) -> str:
    return f"none ({why_not})" if value is None else f"{value:.{DIGITS}g} {meaning}"
