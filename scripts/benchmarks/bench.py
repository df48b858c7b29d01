"""The inputs and settings of one benchmark run."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from . import core_jobs
from .isolation import Measurement, Run, measure
from .pairs import LARGE_KINDS, Pair, seeded_pair


class Sizes(NamedTuple):
    """The numbers of vertices that the targets are set for."""

    small: int = 1_000
    medium: int = 5_000
    large: int = 10_000
    huge: int = 100_000
    star_leaves: int = 5_000
    newick: int = 6_800
    dot: int = 1_800
    # How many kinds of file are read at two sizes; None for all.
    file_kinds: int | None = None
    rendered: int = 70
    # In pixels, in place of each quality's own.
    picture: tuple[int, int] | None = None


@dataclass(kw_only=True)
class Bench:
    pairs: list[Pair]
    scratch: Path
    runs: int
    limit: int
    newick: Path | None = None
    dot: Path | None = None
    trees: Path | None = None
    changes: Path | None = None
    sizes: Sizes = field(default_factory=Sizes)
    _plans: dict[Pair, Measurement] = field(default_factory=dict)

    def measure(self, job: Callable[..., Run], *arguments: Any) -> Measurement:
        return measure(job, *arguments, runs=self.runs, limit=self.limit)

    def plan(self, pair: Pair) -> Measurement:
        """Measure the compact planner on a pair, once for all rows. The value is the morph."""
        if pair not in self._plans:
            self._plans[pair] = self.measure(core_jobs.plan, pair.ends())
        return self._plans[pair]

    def near(self, size: int) -> dict[str, Pair]:
        """The pairs that are within a tenth of `size`, by name."""
        return {pair.name: pair for pair in self.pairs if abs(pair.size - size) <= size / 10}

    def small_and_large(self) -> list[tuple[Pair, Pair]]:
        """The pairs that have one name in both sizes, or seeded ones if there are none."""
        sizes = (self.sizes.small, self.sizes.large)
        small, large = map(self.near, sizes)
        if not small.keys() & large.keys():
            small, large = ({kind: seeded_pair(kind, size) for kind in LARGE_KINDS} for size in sizes)
        return [(small[name], large[name]) for name in large if name in small]
