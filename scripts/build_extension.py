"""Build and validate the extension with the bpy wheel's own builder: build_extension.py FOLDER

The pure-Python packages that it needs go in as wheels, packed again from this environment's own copies.
"""

import io
import subprocess
import sys
import tempfile
import zipfile
from importlib.metadata import Distribution, distribution
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[1]
MANIFEST = "blender_manifest.toml"
# What reads .xlsx, and what that imports.
CARRIED = ("openpyxl", "et_xmlfile")
# What pip adds to a wheel's own files.
INSTALLERS_OWN = ("INSTALLER", "REQUESTED", "direct_url.json")


def build(folder: Path) -> Path:
    """Write the ZIP into `folder`, only once it has passed the validator."""
    wheel = Path(distribution("bpy").locate_file("bpy"))
    builder = [sys.executable, next(wheel.glob("*/scripts/addons_core/bl_pkg/cli/blender_ext.py"))]
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        _run([*builder, "build", "--source-dir", PROJECT, "--output-dir", scratch])
        (archive,) = Path(scratch).glob("*.zip")
        _add_wheels(archive)
        _run([*builder, "validate", archive])
        return archive.replace(folder / archive.name)


def _add_wheels(archive: Path) -> None:
    """The checkout's manifest names no wheels, since the checkout holds none."""
    with zipfile.ZipFile(archive) as built:
        files = {name: built.read(name) for name in built.namelist()}
    packages = {name: distribution(name) for name in CARRIED}
    wheels = {
        f"wheels/{name}-{package.version}-py3-none-any.whl": _wheel_of(package)
        for name, package in packages.items()
    }
    listed = ", ".join(f'"./{name}"' for name in wheels)
    files[MANIFEST] = f"wheels = [{listed}]\n".encode() + files[MANIFEST]
    archive.write_bytes(_zipped(files | wheels))


def _wheel_of(package: Distribution) -> bytes:
    if "Root-Is-Purelib: true" not in (package.read_text("WHEEL") or ""):
        sys.exit(f"{package.name} is no pure-Python wheel here. Install it with pip, and build again.")
    # Compiled files, and the list of files itself, have no hash.
    paths = [path for path in package.files or () if path.hash and path.name not in INSTALLERS_OWN]
    files = {path.as_posix(): path.read_binary() for path in paths}
    record = next(path.as_posix() for path in package.files or () if path.name == "RECORD")
    lines = [f"{path.as_posix()},{path.hash.mode}={path.hash.value},{path.size}\n" for path in paths]
    return _zipped(files | {record: "".join([*lines, f"{record},,\n"]).encode()})


def _zipped(files: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def _run(command: list[str | Path]) -> None:
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stdout + done.stderr)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    print(build(Path(sys.argv[1])))
