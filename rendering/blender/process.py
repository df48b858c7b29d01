"""Running Blender in a process of its own, so that no crash or hang of it can falsify our exit status.

That process writes only scratch files. Each finished one is moved into place from here, whole.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from dataclasses import asdict
from importlib.util import find_spec
from pathlib import Path

from ...core.errors import InputError
from ...core.formats.output import whole_file
from ...core.morph import Morph
from ...core.work import Progress, Work
from ..filming import Tell
from ..job import Job, write_without_notes
from ..processes import START, WorkerError, worker_environment

# Begins each line that the Blender process writes for us, among whatever Blender prints itself.
MESSAGE = "treemorph message: "
# What Blender's last words mean, and the way on.
ADVICE = {
    "egl": "This render engine needs OpenGL. Install EGL (on Debian: libegl1 libgl1-mesa-dri), "
    "or give --engine cycles.",
    "cannot open shared object": "Blender lacks a system library. On Debian, install libx11-6 libxrender1 "
    "libxxf86vm1 libxfixes3 libxi6 libxkbcommon0 libsm6 libgl1 libgomp1.",
    "no module named 'numpy'": "This Blender has no numpy. On Debian, install python3-numpy.",
}


def check(job: Job) -> None:
    blender_command(job.options.blender)


def rendering(morph: Morph, job: Job, tell: Tell) -> Work[str]:
    """The job travels as JSON, since Blender may have another Python."""
    with tempfile.TemporaryDirectory(prefix="treemorph-") as name:
        folder = Path(name)
        write_without_notes(morph, folder / "morph.json")
        (folder / "job.json").write_text(
            json.dumps({"output": str(job.output), "options": asdict(job.options)})
        )
        return (yield from _running(blender_command(job.options.blender), folder, tell))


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
            "This needs Blender 4.2 or later. Put `blender` on the PATH, name it with --blender, or install "
            "its Python module with `pip install bpy` (in Python 3.11 or 3.13). A video or frames need only "
            'the painter: pip install ".[paint]"'
        )
    options = ["--background", "--factory-startup", "-noaudio", "--python-exit-code", "1"]
    return [program, *options, "--python-expr", START]


def _running(command: list[str], folder: Path, tell: Tell) -> Work[str]:
    log_path, environment = (
        folder / "blender.log",
        worker_environment("rendering.blender.worker", folder / "job.json"),
    )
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
    raise WorkerError("Blender", status, log_path.read_text(errors="replace"), ADVICE)
