"""Reading files."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from .. import core_jobs, outside_jobs, tree_files
from ..bench import Bench
from ..isolation import Run, measure
from ..markdown import number
from ..rows import Row
from ..tree_writers import WRITERS, as_bytes, seeded_shape

# Linear growth may take this much more than its share, since a larger tree no longer fits the caches.
SLACK = 2
TINY = 9
# Twenty kinds at the larger size take a minute for each run.
MOST_RUNS = 2
# Peak memory is not measured more finely than this.
LEAST_MEGABYTES = 5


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


def read_when_loaded(tiny: Path, path: Path) -> Run:
    """Reading a tiny file of the same kind first keeps the loading of its reader out of the time."""
    core_jobs.read(tiny)()
    return core_jobs.read(path)


def growth_rows(bench: Bench) -> Iterator[Row]:
    """Each kind of file at two sizes. Memory is counted beyond that of reading a tiny one."""
    small, large = bench.sizes.large, bench.sizes.huge
    most = SLACK * large / small
    for kind, write in islice(WRITERS.items(), bench.sizes.file_kinds):
        measured = []
        for size in (TINY, small, large):
            path = bench.scratch / f"growth-{size}"
            path.write_bytes(as_bytes(write(seeded_shape(size, seed=size))))
            measured.append(
                measure(
                    read_when_loaded,
                    bench.scratch / f"growth-{TINY}",
                    path,
                    runs=min(bench.runs, MOST_RUNS),
                    limit=bench.limit,
                )
            )
        tiny, lesser, greater = measured
        time = greater.seconds / lesser.seconds
        memory = (greater.megabytes - tiny.megabytes) / max(
            lesser.megabytes - tiny.megabytes, LEAST_MEGABYTES
        )
        yield Row(
            f"Read {kind}, {number(large)} vertices",
            greater,
            f"at most {number(most)} × each",
            time <= most and memory <= most,
            f"{number(time)} × the time, {number(memory)} × the memory",
            f"{number(small)} vertices: {lesser}",
        )


PARTS = {
    "read": read_rows,
    "growth": growth_rows,
}
