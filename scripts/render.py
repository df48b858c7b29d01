"""`treemorph render` for a Blender with nothing installed in it.

    blender -b [TEMPLATE.blend] -P scripts/render.py -- tree.nwk -o tree.mp4

All after `--` is as for the command. A .blend that Blender has opened serves as the template.
"""

import importlib
import importlib.util
import os
import shutil
import signal
import sys
import traceback
from pathlib import Path

import bpy

FAILED = 3


def main() -> int:
    # Blender's own handler would only ask a render of its own to stop.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    spec = importlib.util.spec_from_file_location(
        "treemorph", Path(__file__).resolve().parents[1] / "__init__.py"
    )
    sys.modules["treemorph"] = package = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(package)
    words = sys.argv[sys.argv.index("--") + 1 :] if "--" in sys.argv else []
    template = ["--template", bpy.data.filepath] if bpy.data.filepath else []
    return importlib.import_module("treemorph.cli.main").main(["render", *template, *words])


if __name__ == "__main__":
    status = FAILED
    try:
        status = main()
    except Exception:
        traceback.print_exc()
    finally:
        # Left to itself, Blender would exit with 0 whatever had happened.
        shutil.rmtree(bpy.app.tempdir, ignore_errors=True)
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(status)
