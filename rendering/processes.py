"""What the back ends that work in processes of their own have in common."""

import os
import signal
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

# Loads this package by its path. Putting its parent on Blender's path would bring another Python's numpy.
START = """
import importlib.util, os, sys
spec = importlib.util.spec_from_file_location("treemorph", os.environ["TREEMORPH_PACKAGE"])
sys.modules["treemorph"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules["treemorph"])
importlib.import_module("treemorph." + os.environ["TREEMORPH_WORKER"]).main(os.environ["TREEMORPH_JOB"])
"""
LOG_LINES = 8


class WorkerError(RuntimeError):
    """A process ended before its job was done."""

    def __init__(self, who: str, status: int, log: str, advice: Mapping[str, str]) -> None:
        """`advice` gives the way on for each of some last words, in lower case."""
        lines = log.strip().splitlines()[-LOG_LINES:]
        how = f"was ended by signal {-status}" if status < 0 else f"ended with status {status}"
        ways_on = [way_on for sign, way_on in advice.items() if sign in "\n".join(lines).lower()]
        heading = " ".join([f"{who} {how} before it had finished.", *ways_on[:1]])
        super().__init__("\n  ".join([heading, *lines]))


def worker_environment(worker: str, job: Path) -> dict[str, str]:
    """For `START` to call `main(job)` in the module `worker`. Its scratch files go beside `job`."""
    return {
        **os.environ,
        **dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(job.parent)),
        "TREEMORPH_PACKAGE": str(Path(__file__).parents[1] / "__init__.py"),
        "TREEMORPH_WORKER": worker,
        "TREEMORPH_JOB": str(job),
    }


def take_over_output() -> int:
    """In a worker: the descriptor that leads to its parent, which nothing that a library prints can reach."""
    # The parent decides what Ctrl-C does. If it is gone, the next message ends this process.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    descriptor = os.dup(1)
    os.dup2(2, 1)
    return descriptor


@contextmanager
def stopping_on_signals() -> Iterator[None]:
    """Treat a request to end, such as a render farm sends, like Ctrl-C: stop the workers and clean up."""
    names = ("SIGTERM", "SIGHUP") if threading.current_thread() is threading.main_thread() else ()
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    # A signal that is ignored, as under nohup, stays so.
    numbers = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, signal.default_int_handler)
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)
