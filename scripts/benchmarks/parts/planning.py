"""Certifying and planning, by the compact planner and by the paper's trade-off."""

import math
from collections.abc import Iterator

from .. import core_jobs, outside_jobs
from ..bench import Bench
from ..isolation import Measurement
from ..markdown import number
from ..pairs import LARGE_KINDS, Pair, seeded_pair, star_pair
from ..rows import Row

USUAL_KIND = "phylogeny-layered-radial"


def certify_rows(bench: Bench) -> Iterator[Row]:
    target = "at most 5 × its time"
    for kind in LARGE_KINDS:
        pair = seeded_pair(kind, bench.sizes.medium)
        planned = bench.plan(pair)
        if planned.failure:
            yield Row(f"Certify {pair}", planned, target)
            continue
        motion = planned.value.edges, planned.value.keyframes
        peer = bench.measure(outside_jobs.judge_with_ipctk, *motion)
        beside = f"ipctk: {peer}" + (f"; it rejects {peer.value} of the steps" if peer.value else "")
        for with_clearance, answer in ((False, "verdict"), (True, "verdict and clearance")):
            ours = bench.measure(core_jobs.judge, *motion, with_clearance)
            ratio = ours.seconds / peer.seconds
            work = f"Certify {pair}, {len(planned.value.steps)} steps: {answer}"
            yield Row(work, ours, target, bool(ours.value) and ratio <= 5, f"{number(ratio)} ×", beside)


def plan_rows(bench: Bench) -> Iterator[Row]:
    for small, large in bench.small_and_large():
        first = bench.plan(small)
        yield _plan_row(small, first, "2 s, 1 GB", first.seconds <= 2 and first.megabytes < 1000)
        ours = bench.plan(large)
        ratio = ours.seconds / first.seconds
        met = ours.seconds <= 30 and ours.megabytes < 1000 and ratio <= 15
        row = _plan_row(large, ours, "30 s, 1 GB, at most 15 ×", met)
        yield row._replace(beside="the row above", result=f"{row.result}; {number(ratio)} ×")


def huge_rows(bench: Bench) -> Iterator[Row]:
    yield _finishing_row(bench, seeded_pair(USUAL_KIND, bench.sizes.huge))
    yield _finishing_row(bench, seeded_pair("recursive-reordered", bench.sizes.huge))


def star_rows(bench: Bench) -> Iterator[Row]:
    yield _finishing_row(bench, star_pair(bench.sizes.star_leaves))


def _finishing_row(bench: Bench, pair: Pair) -> Row:
    ours = bench.plan(pair)
    return _plan_row(pair, ours, "finishes, under 4 GB", ours.megabytes < 4000)


def _plan_row(pair: Pair, ours: Measurement, target: str, met: bool) -> Row:
    result = "" if ours.failure else f"{len(ours.value.steps)} steps"
    return Row(f"Plan and certify {pair}", ours, target, met, result)


def tradeoff_rows(bench: Bench) -> Iterator[Row]:
    small, large = max(bench.small_and_large(), key=lambda pairs: pairs[0].name == USUAL_KIND)
    for stretch in ("least", "paper"):
        work = f"The paper's trade-off with `--stretch {stretch}`, certified: "
        first = bench.measure(core_jobs.plan_tradeoff, small.ends(), stretch)
        met = first.seconds <= 60 and first.megabytes < 1000
        yield Row(f"{work}{small}", first, "60 s, 1 GB", met, f"{number(first.value)} steps")
        ours = bench.measure(core_jobs.plan_tradeoff, large.ends(), stretch)
        before, after = (
            (run.value or math.nan) * len(pair.ends()[0]) for run, pair in ((first, small), (ours, large))
        )
        allowed = after * math.log(after) / (before * math.log(before))
        time, memory = ours.seconds / first.seconds, ours.megabytes / first.megabytes
        yield Row(
            f"{work}{large}",
            ours,
            f"at most {number(allowed)} ×: the output's growth, with a logarithm",
            time <= allowed and memory <= allowed,
            f"{number(ours.value)} steps; time {number(time)} ×, memory {number(memory)} ×",
            f"the row above; steps × vertices grow {number(after / before)} ×",
        )


PARTS = {
    "certify": certify_rows,
    "plan": plan_rows,
    "huge": huge_rows,
    "star": star_rows,
    "tradeoff": tradeoff_rows,
}
