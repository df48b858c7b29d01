"""The start and the end of the Blender process that does a render job, and its messages to the command."""

import json
import os
import signal
import sys
import traceback
from pathlib import Path
from typing import Any, NoReturn

from ..core.errors import InputError
from ..core.work import finish
from .render_job import MESSAGE, Job

OLDEST_BLENDER = (4, 2)


def main(job_path: str) -> NoReturn:
    """Do a job. The process ends without Blender's own shutdown, which can hang or crash."""
    # The command decides what Ctrl-C does. If the command is gone, the next message ends this process.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    pipe = os.fdopen(os.dup(1), "w", encoding="ascii")
    os.dup2(2, 1)

    def send(**message: Any) -> None:
        print(MESSAGE + json.dumps(message), file=pipe, flush=True)

    status = 1
    try:
        try:
            import bpy

            if bpy.app.version < OLDEST_BLENDER:
                raise InputError(
                    f"Rendering needs Blender 4.2 or later, but this is {bpy.app.version_string}."
                )
            from .render_outputs import producing

            job = Job(**json.loads(Path(job_path).read_text()))
            send(done=finish(producing(job, send), lambda progress: send(progress=progress)))
            status = 0
        except InputError as error:
            send(refused=str(error))
    except Exception:
        traceback.print_exc()
    finally:
        sys.stderr.flush()
        os._exit(status)
