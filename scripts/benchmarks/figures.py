"""The four figures of every pair, beside the paper's trade-off and plain interpolation."""

import math
from collections.abc import Iterator, Sequence
from statistics import median
from typing import NamedTuple

from treemorph.core.figures import Figures, measuring
from treemorph.core.work import finish

from . import core_jobs
from .bench import Bench
from .isolation import measure
from .markdown import number, seconds, verdict
from .pairs import HARD, Pair, straight_morph

NAMES = ("steps", "box", "clearance", "travel")
METHODS = ("compact", "trade-off", "plain")
COLUMNS = ("Group", "Pair", "Compact's time", *(f"{method}: {' / '.join(NAMES)}" for method in METHODS))
SUMMARY_COLUMNS = (
    "Group",
    "Method",
    "Crossing-free",
    *(f"{name}: median, worst" for name in (*NAMES, "seconds")),
    "Verdict",
)

# For each figure, the worst value that any pair may have, and the worst median.
EVERYDAY_AIMS = {"steps": (6, 4), "box": (1.5, 1.5), "clearance": (0.25, 0.5), "travel": (5, 2.5)}
HARD_AIMS = {"steps": (20, 20), "box": (2, 2)}


class Result(NamedTuple):
    """One pair's figures by each method, or why there are none."""

    pair: Pair
    seconds: float
    figures: dict[str, Figures | str]

    def cells(self) -> list[str]:
        texts = (_describe(self.figures[method]) for method in METHODS)
        return [self.pair.group, str(self.pair), seconds(self.seconds), *texts]


def compare(bench: Bench) -> Iterator[Result]:
    """All pairs but the large ones, on each of which the trade-off would take minutes."""
    for pair in bench.pairs:
        if pair.size < bench.sizes.medium:
            compact = bench.plan(pair)
            tradeoff = measure(core_jobs.figures_of_tradeoff, pair.ends(), runs=1, limit=bench.limit)
            figures = (
                compact.failure or finish(measuring(compact.value)),
                tradeoff.failure or tradeoff.value,
                finish(measuring(straight_morph(*pair.ends()))),
            )
            yield Result(pair, compact.seconds, dict(zip(METHODS, figures, strict=True)))


def summarize(results: Sequence[Result]) -> Iterator[tuple[list[str], bool]]:
    """A line for each group and method, and whether it meets its aims. Only the compact planner has any."""
    for group in dict.fromkeys(result.pair.group for result in results):
        members = [result for result in results if result.pair.group == group]
        for method in METHODS:
            found = [figures for result in members if isinstance(figures := result.figures[method], Figures)]
            free = sum(not _crosses(figures) for figures in found)
            values = {name: [getattr(figures, name) for figures in found] for name in NAMES}
            cells = [group, method, f"{free} of {len(members)}"]
            cells += [", ".join(map(number, _median_and_worst(name, values[name]))) for name in NAMES]
            if method == "compact":
                aims = HARD_AIMS if group == HARD else EVERYDAY_AIMS
                met = free == len(members) and all(_meets(name, values[name], *aims[name]) for name in aims)
                times = [result.seconds for result in members if not math.isnan(result.seconds)]
                yield [*cells, ", ".join(map(number, _median_and_worst("seconds", times))), verdict(met)], met
            else:
                yield [*cells, "", ""], True


def _crosses(figures: Figures) -> bool:
    return figures.widest_branch == 0


def _describe(figures: Figures | str) -> str:
    if isinstance(figures, str):
        return figures
    texts = {name: number(getattr(figures, name)) for name in NAMES}
    return " / ".join((texts | {"clearance": "crosses"} if _crosses(figures) else texts).values())


def _median_and_worst(name: str, values: Sequence[float | None]) -> tuple[float | None, float | None]:
    defined = [value for value in values if value is not None]
    worst = min if name == "clearance" else max
    return (median(defined), worst(defined)) if defined else (None, None)


def _meets(name: str, values: Sequence[float | None], for_all: float, for_median: float) -> bool:
    middle, worst = _median_and_worst(name, values)
    if middle is None or worst is None:
        return True
    if name == "clearance":
        return worst >= for_all and middle >= for_median
    return worst <= for_all and middle <= for_median
