"""Morphs between different trees: matching, laying out, planning and certifying, all together."""

import random
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from treemorph import Tree, figures, series
from treemorph.core.formats import read_trees

from ..bench import Bench
from ..isolation import Run
from ..markdown import number
from ..rows import Row

sys.path.append(str(Path(__file__).resolve().parents[3] / "tests"))
from support.planted import phylogeny_of, planted_hierarchy, planted_phylogenies, random_phylogeny, regrafted

# A hundredth of the vertices move.
VERTICES_A_MOVE = 100
SMALL_SECONDS, LARGE_SECONDS, LARGE_MEGABYTES = 5, 30, 1500
CHAIN_SECONDS, LARGEST_BOX = 60, 1.5
CHAIN_FILE = "pythons-101-trees.t"
LAYOUTS = {"phylogeny": ("layered", "rectangular"), "hierarchy": ("layered", "orgchart")}


def one_change(kind: str, size: int, layout: str) -> Run:
    """Gives the summary. A hierarchy also gains, loses and renames as many vertices as move."""
    rng, moves = random.Random(0), max(size // VERTICES_A_MOVE, 1)
    trees = (
        planted_phylogenies(rng, size // 2, moves)
        if kind == "phylogeny"
        else planted_hierarchy(rng, size, moves)[:2]
    )
    return lambda: series([Tree(**tree.tree_fields()) for tree in trees], layout=layout).summary


def chain(path: Path) -> Run:
    """Gives the number of legs."""
    return lambda: len(series([tree for _, tree in read_trees(path)], smooth=True).legs)


def seeded_chain(count: int) -> Run:
    """Gives the number of legs. Each has three moves among 33 leaves."""
    rng = random.Random(0)
    versions = [random_phylogeny(rng, 33)]
    while len(versions) < count:
        versions.append(regrafted(rng, versions[-1], 3))
    trees = [phylogeny_of(parents, rng) for parents in versions]
    return lambda: len(series(trees).legs)


def widest_box(index: Path) -> Run:
    """Gives the largest box of the pairs that an INDEX.tsv lists, and how many they are."""
    rows = [line.split("\t")[1:3] for line in index.read_text("utf-8").splitlines()[1:]]
    return lambda: (
        max(figures(series([index.parent / name for name in row])).box or 1 for row in rows),
        len(rows),
    )


def change_rows(bench: Bench) -> Iterator[Row]:
    # These take seconds each, and vary little.
    bench = replace(bench, runs=1)
    for size in (bench.sizes.small, bench.sizes.large):
        for kind, layouts in LAYOUTS.items():
            for layout in layouts:
                ours = bench.measure(one_change, kind, size, layout)
                target, met = f"{SMALL_SECONDS} s", ours.seconds <= SMALL_SECONDS
                if size == bench.sizes.large:
                    target = f"{LARGE_SECONDS} s, {LARGE_MEGABYTES:,} MB"
                    met = ours.seconds <= LARGE_SECONDS and ours.megabytes <= LARGE_MEGABYTES
                yield Row(
                    f"A changed {kind}, {size:,} vertices, `{layout}`", ours, target, met, ours.value or ""
                )

    count = max(bench.sizes.small // 40, 2)
    short, long = (bench.measure(seeded_chain, legs + 1) for legs in (count, 4 * count))
    ratio = long.seconds / short.seconds
    work, result = f"A series of {4 * count + 1} phylogenies of 33 leaves", f"{number(ratio)} × the time"
    yield Row(work, long, "4 × the legs: 5 × the time", ratio <= 5, result, f"{count + 1} of them: {short}")

    if bench.changes:
        ours = bench.measure(chain, bench.changes / CHAIN_FILE)
        work = f"`{CHAIN_FILE}` whole, smooth"
        yield Row(work, ours, f"{CHAIN_SECONDS} s", ours.seconds < CHAIN_SECONDS, f"{ours.value} legs")
        ours = bench.measure(widest_box, bench.changes / "INDEX.tsv")
        box, count = ours.value or (float("nan"), 0)
        yield Row(
            f"{count} real changes",
            ours,
            f"box {LARGEST_BOX}",
            box <= LARGEST_BOX,
            f"box {number(box)} at most",
        )


PARTS = {
    "changes": change_rows,
}
