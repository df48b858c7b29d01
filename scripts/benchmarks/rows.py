"""The speed table: what is measured, beside what, and whether it meets its target."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from treemorph.treemorph_addon.settings import QUALITIES

from . import core_jobs, outside_jobs, scene_jobs, tree_files
from .bench import Bench
from .isolation import Measurement
from .markdown import number, seconds, verdict
from .pairs import LARGE_KINDS, Pair, seeded_pair, star_pair

COLUMNS = ("Work", "TreeMorph", "Beside", "Result", "Target", "Verdict")
BAKED_KEYFRAMES = 50
USUAL_KIND = "phylogeny-layered-radial"


class Row(NamedTuple):
    work: str
    ours: Measurement
    target: str
    met: bool = False
    result: str = ""
    beside: str = ""

    def cells(self) -> list[str]:
        judged = verdict(self.met) if self.target else ""
        return [self.work, str(self.ours), self.beside, self.result, self.target, judged]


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


def bake_rows(bench: Bench) -> Iterator[Row]:
    size = bench.sizes.small, BAKED_KEYFRAMES
    peer = bench.measure(scene_jobs.bake_with_keyframe_insert, *size)
    for carrier, name, gain in (("vertex", "vertex keyframes", 5), ("shape", "shape keys", 100)):
        ours = bench.measure(scene_jobs.bake, *size, carrier)
        ratio = peer.seconds / ours.seconds
        work = f"Bake {size[0]:,} vertices × {size[1]} keyframes as {name}"
        result, beside = f"{number(ratio)} × faster", f"`keyframe_insert` loop: {peer}"
        yield Row(work, ours, f"{gain} × faster", ratio >= gain, result, beside)


def play_rows(bench: Bench) -> Iterator[Row]:
    for _, pair in bench.small_and_large():
        planned = bench.plan(pair)
        ours = planned if planned.failure else bench.measure(scene_jobs.play, planned.value)
        rate = (ours.value or 0) / ours.seconds
        result = f"{number(ours.value)} frames, {number(rate)} a second"
        yield Row(f"Play {pair}, with branches", ours, "24 a second", rate >= 24, result)


def slice_rows(bench: Bench) -> Iterator[Row]:
    for _, pair in bench.small_and_large():
        ours = bench.measure(scene_jobs.work_in_slices, pair.ends())
        longest, task = ours.value or (math.nan, "failed")
        result = f"longest slice {seconds(longest)} ({task})"
        yield Row(
            f"Plan and build the scene of {pair}", ours, "no slice over 0.25 s", longest <= 0.25, result
        )


def render_rows(bench: Bench) -> Iterator[Row]:
    pair = seeded_pair("phylogeny-reordered", bench.sizes.rendered)
    planned = bench.plan(pair)
    for quality in QUALITIES:
        settings = quality, bench.sizes.picture
        ours = planned if planned.failure else bench.measure(scene_jobs.render, planned.value, *settings)
        result = " × ".join(map(str, ours.value or ()))
        yield Row(f"Render one `{quality}` frame of {pair}", ours, "", not ours.failure, result)


def read_rows(bench: Bench) -> Iterator[Row]:
    newick = bench.newick or tree_files.write_newick(bench.scratch, bench.sizes.newick)
    dot = bench.dot or tree_files.write_dot(bench.scratch, bench.sizes.dot)
    for path, name, job in (
        (newick, "DendroPy", outside_jobs.read_with_dendropy),
        (dot, "pydot", outside_jobs.read_with_pydot),
    ):
        ours, peer = bench.measure(core_jobs.read, path), bench.measure(job, path)
        ratio = peer.seconds / ours.seconds
        beside = f"{name}: {peer}" + ("" if peer.value == ours.value else f"; {number(peer.value)} edges")
        work = f"Read `{path.name}`, {number(ours.value)} edges"
        yield Row(work, ours, "no slower", ratio >= 1, f"{number(ratio)} × faster", beside)


def help_rows(bench: Bench) -> Iterator[Row]:
    ours = bench.measure(outside_jobs.show_help)
    heavy = sorted(outside_jobs.imported_by_help() & {"bpy", "networkx"})
    result = f"imports {' and '.join(heavy) or 'neither'}"
    yield Row(
        "`treemorph --help`", ours, "0.3 s, no bpy or networkx", ours.seconds <= 0.3 and not heavy, result
    )


PARTS: dict[str, Callable[[Bench], Iterator[Row]]] = {
    "certify": certify_rows,
    "plan": plan_rows,
    "huge": huge_rows,
    "star": star_rows,
    "tradeoff": tradeoff_rows,
    "bake": bake_rows,
    "play": play_rows,
    "slices": slice_rows,
    "render": render_rows,
    "read": read_rows,
    "help": help_rows,
}
