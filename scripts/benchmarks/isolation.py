"""One measurement in a process of its own, on one core.

A job is a function that prepares its work and returns it as a function of no arguments. Only that is timed.
This module imports no more than the standard library, so that a peer's memory is its own.
"""

import math
import os
import pickle
import re
import resource
import signal
import subprocess
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from . import markdown

Run = Callable[[], Any]

THREAD_SETTINGS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
# No further run starts once the runs have taken this many seconds.
ENOUGH_SECONDS = 15


class Measurement(NamedTuple):
    """The quickest run's CPU time and result, and the process's peak memory.

    A failed one has NaN for both amounts, so that it meets no target.
    """

    seconds: float = math.nan
    megabytes: float = math.nan
    value: Any = None
    failure: str = ""

    def __str__(self) -> str:
        return self.failure or f"{markdown.seconds(self.seconds)}, {self.megabytes:,.0f} MB"


def measure(job: Callable[..., Run], *arguments: Any, runs: int, limit: int) -> Measurement:
    """Run `job` up to `runs` times in a new process, which is stopped after `limit` seconds."""
    with tempfile.TemporaryDirectory(prefix="treemorph-measurement-") as folder:
        request, answer = Path(folder, "request"), Path(folder, "answer")
        request.write_bytes(pickle.dumps((job, arguments, runs)))
        environment = os.environ | dict.fromkeys(THREAD_SETTINGS, "1")
        paths = [str(Path(__file__).resolve().parents[1]), *filter(None, [os.environ.get("PYTHONPATH")])]
        environment |= {"PYTHONPATH": os.pathsep.join(paths), "TMPDIR": folder}
        command = [sys.executable, "-c", f"from {__name__} import serve; serve()", request, answer]
        # A limit on CPU time would make Linux count that time in whole ticks.
        try:
            status = subprocess.call(command, env=environment, stdout=subprocess.DEVNULL, timeout=limit)
        except subprocess.TimeoutExpired:
            return Measurement(failure=f"not done after {limit} s")
        if status == 0:
            return pickle.loads(answer.read_bytes())
    return Measurement(failure=f"ended with status {status}")


def serve() -> NoReturn:
    """The measured process. It skips Python's shutdown, in which the bpy wheel can hang."""
    request, answer = map(Path, sys.argv[1:])
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    try:
        measurement = _best_run(*pickle.loads(request.read_bytes()))
    except Exception as error:
        traceback.print_exc()
        measurement = Measurement(failure=f"{type(error).__name__}: {error}")
    answer.write_bytes(pickle.dumps(measurement))
    os._exit(0)


def _best_run(job: Callable[..., Run], arguments: tuple, runs: int) -> Measurement:
    results: list[Measurement] = []
    while len(results) < runs and sum(result.seconds for result in results) < ENOUGH_SECONDS:
        run = job(*arguments)
        start = _cpu_seconds()
        value = run()
        results.append(Measurement(_cpu_seconds() - start, _peak_megabytes(), value))
    # Later runs share the process with the results of earlier ones.
    return min(results, key=lambda result: result.seconds)._replace(megabytes=results[0].megabytes)


def _cpu_seconds() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def _peak_megabytes() -> float:
    """Of this process or of a child, whichever was larger."""
    own, children = (
        resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    )
    if sys.platform == "darwin":
        return max(own, children) / 1e6
    # Linux starts ru_maxrss at the size of the parent process.
    own = int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0])
    return max(own, children) * 1024 / 1e6
