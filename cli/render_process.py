"""Running Blender in a process of its own, so that no crash or hang of it can falsify our exit status.

That process writes only scratch files. Each finished one is moved into place from here, whole.
"""

import json
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from importlib.util import find_spec
from pathlib import Path

from ..core.errors import InputError
from ..core.formats.output import whole_file
from ..core.work import Progress, Work
from .render_job import MESSAGE, Job
from .report import tell

# Loads this package by its path. Putting its parent on Blender's path would bring another Python's numpy.
START = """
import importlib.util, os, sys
spec = importlib.util.spec_from_file_location("treemorph", os.environ["TREEMORPH_PACKAGE"])
sys.modules["treemorph"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules["treemorph"])
importlib.import_module("treemorph.cli.render_worker").main(os.environ["TREEMORPH_JOB"])
"""
LOG_LINES = 8
# What Blender's last words mean, and the way on.
ADVICE = {
    "egl": "The template's render engine needs OpenGL. Install EGL (on Debian: libegl1 libgl1-mesa-dri), "
    "or give --quality, which renders with Cycles.",
    "cannot open shared object": "Blender lacks a system library. On Debian, install libx11-6 libxrender1 "
    "libxxf86vm1 libxfixes3 libxi6 libxkbcommon0 libsm6 libgl1 libgomp1.",
    "no module named 'numpy'": "This Blender has no numpy. On Debian, install python3-numpy.",
}


class BlenderError(Exception):
    """Blender ended before the job was done."""

    def __init__(self, status: int, log: str) -> None:
        super().__init__(status)
        self.status, self.lines = status, log.strip().splitlines()[-LOG_LINES:]

    def show(self) -> None:
        how = f"was ended by signal {-self.status}" if self.status < 0 else f"ended with status {self.status}"
        advice = [way_on for sign, way_on in ADVICE.items() if sign in "\n".join(self.lines).lower()]
        heading = " ".join([f"treemorph: Blender {how} before it had finished.", *advice[:1]])
        print(heading, *(f"  {line}" for line in self.lines), sep="\n", file=sys.stderr)


def blender_command(program: str | None) -> list[str]:
    """The command that does a job: the Blender named or that we run in, else bpy, else the PATH's."""
    if program is not None and shutil.which(program) is None:
        raise InputError(f"--blender {program}: there is no such program.")
    if program is None and sys.modules.get("bpy"):
        program = sys.modules["bpy"].app.binary_path or None
    if program is None and (sys.modules.get("bpy") or find_spec("bpy")):
        return [sys.executable, "-P", "-c", START]
    program = shutil.which(program or "blender")
    if program is None:
        raise InputError(
            "Rendering needs Blender 4.2 or later. Put `blender` on the PATH, name it with --blender, or "
            "install its Python module with `pip install bpy` (for 4.2 to 5.0, in Python 3.11)."
        )
    options = ["--background", "--factory-startup", "-noaudio", "--python-exit-code", "1"]
    return [program, *options, "--python-expr", START]


def running(command: list[str], job: Job) -> Work[str]:
    """Do a job, and return the sentence that tells what was written."""
    job_path, log_path = Path(job.folder, "job.json"), Path(job.folder, "blender.log")
    job_path.write_text(json.dumps(asdict(job)))
    environment = {
        **os.environ,
        **dict.fromkeys(("TMPDIR", "TEMP", "TMP"), job.folder),
        "TREEMORPH_PACKAGE": str(Path(__file__).parents[1] / "__init__.py"),
        "TREEMORPH_JOB": str(job_path),
    }
    with (
        log_path.open("ab") as log,
        subprocess.Popen(
            command, env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=log
        ) as process,
    ):
        try:
            for line in process.stdout or ():
                before, _, message = line.decode(errors="replace").partition(MESSAGE)
                log.write(before.encode())
                match json.loads(message) if message else None:
                    case {"progress": [fraction, task]}:
                        yield Progress(fraction, task)
                    case {"notes": notes}:
                        tell(notes)
                    case {"finished": scratch, "destination": destination}:
                        with whole_file(destination) as temporary:
                            shutil.move(scratch, temporary)
                    case {"refused": reason}:
                        raise InputError(reason)
                    case {"done": outcome}:
                        return str(outcome)
            status = process.wait()
        finally:
            process.kill()
    raise BlenderError(status, log_path.read_text(errors="replace"))


@contextmanager
def stopping_on_signals() -> Iterator[None]:
    """Treat a request to end, such as a render farm sends, like Ctrl-C: stop Blender and clean up."""
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    # A signal that is ignored, as under nohup, stays so.
    numbers = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, signal.default_int_handler)
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)
