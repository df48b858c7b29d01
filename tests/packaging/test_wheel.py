"""The wheel, built from the sdist as an installer would, and used away from the checkout."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest

import treemorph
from support import PROJECT

NOT_SOURCE = (".*", "__pycache__", "*.egg-info", "build", "dist", "out", "docs", "scripts", "tests")


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A copy, since building writes into the source folder."""
    folder = tmp_path_factory.mktemp("wheel") / "any-name"
    return shutil.copytree(PROJECT, folder, ignore=shutil.ignore_patterns(*NOT_SOURCE))


@pytest.fixture(scope="module")
def wheel(source):
    dist = source.parent / "dist"
    subprocess.run([sys.executable, "-m", "build", "--no-isolation", "--outdir", dist, source], check=True)
    return zipfile.ZipFile(dist / f"treemorph-{treemorph.__version__}-py3-none-any.whl")


def test_the_wheel_holds_every_module_and_example(source, wheel):
    patterns = "**/*.py", "examples/**/*.*", "web/**/*.js", "web/**/*.css", "web/*.html"
    files = [path for pattern in patterns for path in source.glob(pattern)]
    expected = {f"treemorph/{path.relative_to(source).as_posix()}" for path in files} - {"treemorph/setup.py"}
    assert {name for name in wheel.namelist() if ".dist-info/" not in name} == expected


def test_the_wheel_morphs_and_checks_without_bpy(wheel, tmp_path):
    wheel.extractall(tmp_path)
    for name in ("bpy", "networkx"):
        (tmp_path / f"{name}.py").write_text("raise ImportError")

    def run(*arguments):
        environment = os.environ | {"PYTHONPATH": str(tmp_path)}
        return subprocess.check_output([sys.executable, *arguments], cwd=tmp_path, env=environment, text=True)

    assert run("-c", "import treemorph; print(treemorph.__file__)").startswith(str(tmp_path))
    run("-m", "treemorph", "morph", "treemorph/examples/phylogeny.nwk", "-o", "morph.json")
    assert "Certified" in run("-m", "treemorph", "check", "morph.json")
    assert "Wrote" in run("-m", "treemorph", "render", "morph.json", "-o", "morph.html")
