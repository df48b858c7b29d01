"""The start and the end of the Blender process that does a render job, and its messages to the command."""

import json
import os
import sys
import traceback
from pathlib import Path
from typing import Any, NoReturn

from ...core.errors import InputError
from ...core.work import finish
from ..job import Job
from ..options import RenderOptions
from ..processes import take_over_output
from .process import MESSAGE

OLDEST_BLENDER = (4, 2)


def main(job_path: str) -> NoReturn:
    """Do a job. The process ends without Blender's own shutdown, which can hang or crash."""
    pipe = os.fdopen(take_over_output(), "w", encoding="ascii")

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
            from .outputs import producing

            stored = json.loads(Path(job_path).read_text())
            job = Job(Path(stored["output"]), RenderOptions(**stored["options"]))
            send(
                done=finish(
                    producing(job, Path(job_path).parent, send), lambda progress: send(progress=progress)
                )
            )
            status = 0
        except InputError as error:
            send(refused=str(error))
    except Exception:
        traceback.print_exc()
    finally:
        sys.stderr.flush()
        os._exit(status)
