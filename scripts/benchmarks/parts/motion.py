"""Smooth motion: its figures on everyday pairs and between layouts, and its time on large trees."""

from collections.abc import Iterator, Sequence
from statistics import median
from typing import NamedTuple

from treemorph.core.drawing import Drawing
from treemorph.core.ends import prepare_ends
from treemorph.core.figures import measuring
from treemorph.core.layouts import layout
from treemorph.core.morph import Morph
from treemorph.core.planning import planning
from treemorph.core.smooth import distortion, jolt
from treemorph.core.tree import Tree
from treemorph.core.work import finish

from ..bench import Bench
from ..isolation import Measurement, Run, measure
from ..markdown import number, seconds
from ..pairs import HARD, KINDS, Ends, reordered, seeded_pair
from ..rows import Row
from .layouts import sample_trees

AIMS = "jolt 0.3; distortion 1.4, 2.2; clearance 0.4; box 1.5; 48 steps"
SMALL_SECONDS, LARGE_SECONDS = 2, 20
# So many small pairs of each kind are generated.
SEEDS = 3
# The kinds of pair in which a layout in rows is only reordered or mirrored.
IN_ROWS = ("folders-reordered", "phylogeny-mirrored", "phylogeny-reordered", "recursive-reordered")
LAYOUTS = (
    ("layered", "radial"),
    ("layered", "balloon"),
    ("cladogram", "unrooted"),
    ("radial", "balloon"),
    ("rectangular", "circular"),
    ("rectangular", "unrooted"),
    ("htree", "rectangular"),
    ("circular", "balloon"),
    ("orgchart", "radial"),
    ("orgchart", "circular"),
)


class Rated(NamedTuple):
    jolt: float
    distortion: float
    clearance: float
    box: float
    steps: int


def smooth(pairs: Sequence[Ends]) -> Run:
    """Gives morphs that the certifier has passed."""

    def run() -> list[Morph]:
        morphs = [finish(planning(*ends, smooth=True)) for ends in pairs]
        if any(morph.certificate is None or morph.certificate.crossing for morph in morphs):
            raise RuntimeError("A morph is not certified.")
        return morphs

    return run


def smooth_rows(bench: Bench) -> Iterator[Row]:
    everyday = [pair for pair in bench.pairs if pair.group != HARD and pair.size < bench.sizes.medium]
    timed = bench.near(bench.sizes.small)
    for group in dict.fromkeys(pair.group for pair in everyday):
        pairs = [pair for pair in everyday if pair.group == group]
        runs = [_once(bench, [pair.ends()]) for pair in pairs]
        yield _figures_row(f"Smooth {len(pairs)} pairs of {group}; the slowest", runs)
        rows = [
            run for pair, run in zip(pairs, runs, strict=True) if pair.name in IN_ROWS and not run.failure
        ]
        if rows:
            worst = max(_rated(run.value[0]).distortion for run in rows)
            yield Row(
                "Those only reordered or mirrored in rows",
                _slowest(rows),
                "distortion 1.05",
                worst <= 1.05,
                number(worst),
            )
        if any(timed.get(pair.name) is pair for pair in pairs):
            yield _time_row(runs, SMALL_SECONDS)
    for _, large in bench.small_and_large():
        row = _figures_row(f"Smooth {large}", [run := _once(bench, [large.ends()])])
        yield row._replace(target=f"{LARGE_SECONDS} s; {AIMS}", met=row.met and run.seconds <= LARGE_SECONDS)
    yield _fan_row(bench)


def generated_rows(bench: Bench) -> Iterator[Row]:
    for size, seeds, limit in (
        (bench.sizes.small, SEEDS, SMALL_SECONDS),
        (bench.sizes.large, 1, LARGE_SECONDS),
    ):
        pairs = [seeded_pair(kind, size, seed) for kind in KINDS for seed in range(seeds)]
        runs = [_once(bench, [pair.ends()]) for pair in pairs]
        yield _figures_row(f"Smooth {len(pairs)} generated pairs of {size:,} vertices; the slowest", runs)
        yield _time_row(runs, limit)
        for pair, run in zip(pairs, runs, strict=True):
            if not _is_in_time(run, limit):
                row = _figures_row(f"Of those, {pair.name}", [run])
                yield row._replace(target=f"{limit} s; {AIMS}", met=False)


def layout_rows(bench: Bench) -> Iterator[Row]:
    trees, every_run = sample_trees(bench), []
    for first, second in LAYOUTS:
        runs = [_once(bench, [prepare_ends(layout(tree, first), layout(tree, second))]) for tree in trees]
        yield _figures_row(f"Smooth {len(trees)} trees from {first} to {second}; the slowest", runs)
        every_run += runs
    yield _time_row(every_run, SMALL_SECONDS)


def _time_row(runs: Sequence[Measurement], limit: int) -> Row:
    met = [_is_in_time(run, limit) for run in runs]
    result = f"median {seconds(median(run.seconds for run in runs))}; {sum(met)} of {len(met)} in time"
    return Row("Their time", _slowest(runs), f"{limit} s", all(met), result)


def _is_in_time(run: Measurement, limit: int) -> bool:
    return not run.failure and run.seconds <= limit


def _fan_row(bench: Bench) -> Row:
    leaves = bench.sizes.small * 3 // 2
    fan = Tree(ids=tuple(map(str, range(leaves + 1))), edges=[(0, leaf + 1) for leaf in range(leaves)])
    source = layout(fan, "layered")
    run = _once(bench, [(source, Drawing.of(source, layout(reordered(fan, 0), "layered").positions))])
    kept = 0.0 if run.failure else _rated(run.value[0]).clearance
    return Row(f"Smooth a shuffled fan of {leaves:,} leaves", run, "clearance 0.5", kept >= 0.5, number(kept))


def _once(bench: Bench, pairs: Sequence[Ends]) -> Measurement:
    return measure(smooth, pairs, runs=1, limit=bench.limit)


def _slowest(runs: Sequence[Measurement]) -> Measurement:
    return max(runs, key=lambda run: (bool(run.failure), run.seconds))


def _rated(morph: Morph) -> Rated:
    figures = finish(measuring(morph))
    clearance = 1.0 if figures.clearance is None else figures.clearance
    return Rated(jolt(morph) or 0.0, distortion(morph) or 1.0, clearance, figures.box or 1.0, figures.steps)


def _figures_row(work: str, runs: Sequence[Measurement]) -> Row:
    """Each figure's worst value, and the median distortion before its worst."""
    if _slowest(runs).failure:
        return Row(work, _slowest(runs), AIMS)
    rated = [_rated(morph) for run in runs for morph in run.value]
    jolts, distortions, clearances, boxes, steps = zip(*rated, strict=True)
    # One pair has no median to meet.
    met = (len(rated) == 1 or median(distortions) <= 1.4) and max(distortions) <= 2.2
    met &= max(jolts) <= 0.3 and min(clearances) >= 0.4 and max(boxes) <= 1.5 and max(steps) <= 48
    result = (
        f"jolt {number(max(jolts))}; distortion {number(median(distortions))}, {number(max(distortions))}; "
        f"clearance {number(min(clearances))}; box {number(max(boxes))}; {max(steps)} steps"
    )
    return Row(work, _slowest(runs), AIMS, met, result)


PARTS = {"smooth": smooth_rows, "smooth-generated": generated_rows, "smooth-layouts": layout_rows}
