"""Baking, playing and rendering in Blender."""

import math
from collections.abc import Iterator

from treemorph.treemorph_addon.settings import QUALITIES

from .. import scene_jobs
from ..bench import Bench
from ..markdown import number, seconds
from ..pairs import seeded_pair
from ..rows import Row

BAKED_KEYFRAMES = 50
SERIES_LEGS = (3, 12)


def bake_rows(bench: Bench) -> Iterator[Row]:
    size = bench.sizes.small, BAKED_KEYFRAMES
    peer = bench.measure(scene_jobs.bake_with_keyframe_insert, *size)
    for carrier, name, gain in (("vertex", "vertex keyframes", 5), ("shape", "shape keys", 100)):
        ours = bench.measure(scene_jobs.bake, *size, carrier)
        ratio = peer.seconds / ours.seconds
        work = f"Bake {size[0]:,} vertices × {size[1]} keyframes as {name}"
        result, beside = f"{number(ratio)} × faster", f"`keyframe_insert` loop: {peer}"
        yield Row(work, ours, f"{gain} × faster", ratio >= gain, result, beside)
    short, long = (bench.measure(scene_jobs.build_series, bench.sizes.rendered, legs) for legs in SERIES_LEGS)
    growth, more = long.seconds / short.seconds, SERIES_LEGS[1] / SERIES_LEGS[0]
    work = f"Build the scene of a series of {SERIES_LEGS[1]} changes to {bench.sizes.rendered:,} vertices"
    result = f"{number(growth)} × the time of {SERIES_LEGS[0]} changes"
    yield Row(work, long, f"about {more:g} ×", growth <= 1.25 * more, result)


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


PARTS = {
    "bake": bake_rows,
    "play": play_rows,
    "slices": slice_rows,
    "render": render_rows,
}
