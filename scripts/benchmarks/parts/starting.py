"""The command's start."""

from collections.abc import Iterator

from .. import outside_jobs
from ..bench import Bench
from ..rows import Row


def help_rows(bench: Bench) -> Iterator[Row]:
    ours = bench.measure(outside_jobs.show_help)
    heavy = sorted(outside_jobs.imported_by_help() & {"bpy", "networkx"})
    result = f"imports {' and '.join(heavy) or 'neither'}"
    yield Row(
        "`treemorph --help`", ours, "0.3 s, no bpy or networkx", ours.seconds <= 0.3 and not heavy, result
    )


PARTS = {
    "help": help_rows,
}
