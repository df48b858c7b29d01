"""Build and validate the extension with the bpy wheel's own builder: build_extension.py FOLDER"""

import subprocess
import sys
import tempfile
from importlib.metadata import distribution
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[1]


def build(folder: Path) -> Path:
    """Write the ZIP into `folder`, only once it has passed the validator."""
    wheel = Path(distribution("bpy").locate_file("bpy"))
    builder = [sys.executable, next(wheel.glob("*/scripts/addons_core/bl_pkg/cli/blender_ext.py"))]
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        _run([*builder, "build", "--source-dir", PROJECT, "--output-dir", scratch])
        (archive,) = Path(scratch).glob("*.zip")
        _run([*builder, "validate", archive])
        return archive.replace(folder / archive.name)


def _run(command: list[str | Path]) -> None:
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stdout + done.stderr)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    print(build(Path(sys.argv[1])))
