"""Reading files."""

from collections.abc import Iterator

from .. import core_jobs, outside_jobs, tree_files
from ..bench import Bench
from ..markdown import number
from ..rows import Row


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


PARTS = {
    "read": read_rows,
}
