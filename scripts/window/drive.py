"""Use the installed extension in a real Blender window, by mouse and keyboard, and take screenshots.

    xvfb-run --auto-servernum --server-args="-screen 0 1400x1000x24" \\
        python3 scripts/window/drive.py dist/treemorph-*.zip out/drive

It needs `blender` (4.2 or later), `xdotool` and `xwd` on the PATH. The exit status tells whether every step
did what it should. Your own preferences and extensions are not touched.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parent
MOST_SECONDS = 900


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("archive", type=Path, help="the ZIP that scripts/build wrote")
    parser.add_argument("folder", type=Path, help="where the screenshots go")
    parser.add_argument("chapters", nargs="*", help="run only these functions of story.py")
    arguments = parser.parse_args()
    for tool in ("blender", "xdotool", "xwd"):
        if shutil.which(tool) is None:
            parser.error(f"{tool} is not on the PATH. Install it first.")
    arguments.folder.mkdir(parents=True, exist_ok=True)

    with tempfile.TemporaryDirectory() as resources:
        environment = os.environ | {"BLENDER_USER_RESOURCES": resources, "PYTHONDONTWRITEBYTECODE": "1"}
        install = ["--command", "extension", "install-file", "-r", "user_default", "-e", arguments.archive]
        quiet_start = (
            "import bpy; bpy.context.preferences.view.show_splash = False; bpy.ops.wm.save_userpref()"
        )
        for command in (install, ["--background", "--python-expr", quiet_start]):
            subprocess.run(["blender", *command], env=environment, check=True, stdout=subprocess.DEVNULL)
        start = f"import sys; sys.path.append({str(SCRIPTS)!r}); import story; story.start()"
        screen = subprocess.check_output(["xdotool", "getdisplaygeometry"], text=True).split()
        window = ["--window-geometry", "0", "0", *screen, "--python-exit-code", "1"]
        command = ["blender", *window, "--python-expr", start, "--", arguments.folder.resolve()]
        return subprocess.run(command + arguments.chapters, env=environment, timeout=MOST_SECONDS).returncode


if __name__ == "__main__":
    sys.exit(main())
