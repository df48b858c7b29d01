"""Morphs to and from the layouts with bends, on trees of up to 1,000 vertices."""

import math
import random
import time
from collections.abc import Iterator
from contextlib import suppress

import treemorph
from treemorph import InputError, Tree

from ..bench import Bench
from ..isolation import Run, measure
from ..markdown import number
from ..pairs import seeded_pair
from ..rows import Row

MOST_SECONDS, LEAST_CLEARANCE = 5, 0.25
# Each is a source, a target and what else is done to the target.
MORPHS = (
    ("rectangular", "circular", ""),
    ("rectangular", "circular", "ladderize"),
    ("rectangular", "rectangular", "ladderize"),
    ("rectangular", "unrooted", ""),
    ("rectangular", "orgchart", ""),
    ("circular", "circular", "mirror"),
    ("circular", "layered", ""),
    ("orgchart", "orgchart", "mirror"),
    ("orgchart", "circular", ""),
    ("orgchart", "radial", ""),
    ("htree", "circular", ""),
)


def layout_rows(bench: Bench) -> Iterator[Row]:
    trees = sample_trees(bench)
    for source, target, variant in MORPHS:
        ours = measure(morph_all, trees, source, target, variant, runs=1, limit=bench.limit)
        seconds, clearance = ours.value or (math.nan, math.nan)
        yield Row(
            f"Lay out, plan and certify `{source}` to `{target}`{f' with `{variant}`' * bool(variant)}: "
            f"the worst of {len(trees)} trees of up to {max(map(len, trees)):,} vertices",
            ours._replace(seconds=seconds),
            f"{MOST_SECONDS} s, clearance {LEAST_CLEARANCE}",
            seconds < MOST_SECONDS and clearance >= LEAST_CLEARANCE,
            f"clearance {number(clearance)}",
        )


def morph_all(trees: list[Tree], source: str, target: str, variant: str) -> Run:
    """Gives the longest time that one tree took, and the least clearance figure."""

    def run() -> tuple[float, float]:
        times, clearances = [], []
        for tree in trees:
            start = time.process_time()
            last = treemorph.layout(
                tree, target, mirror=variant == "mirror", ladderize=variant == "ladderize"
            )
            morph = treemorph.morph(treemorph.layout(tree, source), last)
            times.append(time.process_time() - start)
            clearance = treemorph.figures(morph).clearance
            clearances.append(math.inf if clearance is None else clearance)
        return max(times), min(clearances)

    return run


def sample_trees(bench: Bench) -> list[Tree]:
    """Those in the folder of `--trees` that are small enough, each shape once; or else two seeded ones."""
    size, found = bench.sizes.small, {}
    for path in sorted(bench.trees.rglob("*")) if bench.trees else ():
        with suppress(InputError):
            if path.is_file() and len(tree := treemorph.read(path)) <= size:
                found[tree.sizes[tree.preorder].tobytes()] = tree
    if found:
        return list(found.values())
    # A hierarchy with a few wide fans: a new vertex picks a parent the likelier, the more children that has.
    draw, tickets, edges = random.Random(0), [0], []
    for child in range(1, size):
        edges.append((draw.choice(tickets), child))
        tickets += edges[-1]
    hierarchy = Tree(ids=tuple(map(str, range(size))), edges=edges)
    return [seeded_pair("phylogeny-layered-radial", size).ends()[0], hierarchy]


PARTS = {"layouts": layout_rows}
