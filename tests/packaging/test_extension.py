"""The ZIP, installed into a Blender that has no network, no other packages and no copy of the checkout."""

import json
import os
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest

import treemorph
from support import PROJECT

USE = """
import json, os, sys

# What the test's own environment holds, and a user's Blender does not.
for name in ("treemorph", "networkx", "tqdm", "PIL", "scipy", "pip"):
    sys.modules[name] = None

import bpy

archive, examples, saved = sys.argv[1:]
module, ops = "bl_ext.user_default.treemorph", bpy.ops.treemorph
assert not bpy.app.online_access
bpy.ops.extensions.package_install_files(filepath=archive, repo="user_default", enable_on_install=True)
# The wheels that came with the ZIP go before the environment's own copies.
sys.path.sort(key=lambda folder: ".local" not in folder)
import openpyxl

assert openpyxl.__file__.startswith(os.environ["BLENDER_USER_RESOURCES"])
book = openpyxl.Workbook()
for row in [("Name", "Manager"), ("Ada",), ("Bo", "Ada")]:
    book.active.append(row)
book.save("staff.xlsx")
ops.import_tree(filepath="staff.xlsx")
ops.add_example()
ops.import_tree(filepath=examples + "/org-chart.csv")
ops.morph(layout_name="balloon", carrier="shape", easing="ends", hold=3)
files = [{"name": f"v{number}.txt"} for number in (1, 2, 3)]
ops.import_tree(directory=examples + "/folder-history", files=files, layout_name="orgchart")
ops.morph(length=24, carrier="vertex", smooth=True)
bpy.data.objects["v1 Morph"].treemorph.title = "A series"
bpy.context.scene.treemorph.length = 96
bpy.context.view_layer.objects.active = bpy.data.objects["v1 Morph"]
ops.check_animation()
ops.import_tree(filepath=examples + "/grid-source.json")
ops.lay_out(layout_name="htree", copy=True)
ops.set_root(vertex=str(json.load(open(examples + "/grid-source.json"))["nodes"][1]["id"]))
ops.check_drawing()
ops.morph(algorithm="tradeoff", carrier="vertex", easing="linear", hold=0, smooth=False)
ops.set_stage(quality="preview")
bpy.ops.wm.save_as_mainfile(filepath=saved)

bpy.ops.preferences.addon_disable(module=module)
assert not hasattr(bpy.types.Scene, "treemorph") and not dir(ops)
bpy.ops.wm.open_mainfile(filepath=saved)
moving = {}
for name in ("Example Morph", "org-chart Morph", "grid-source Morph"):
    heights = []
    for frame in (1, 49):
        bpy.context.scene.frame_set(frame)
        mesh = bpy.data.objects[name].evaluated_get(bpy.context.evaluated_depsgraph_get()).data
        heights.append(max(vertex.co.z for vertex in mesh.vertices))
    moving[name] = heights[1] > heights[0]
shown = bpy.context.evaluated_depsgraph_get().object_instances
assert "A series" in [each.object.original.data.body for each in shown if each.object.original.type == "FONT"]

bpy.ops.preferences.addon_enable(module=module)
ops.check_animation()
ops.morph()
print("RESULT", json.dumps(moving), flush=True)
if bpy.app.version < (4, 3):
    os._exit(0)  # That wheel crashes while it shuts down, once property groups have been used.
"""


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    subprocess.run([sys.executable, PROJECT / "scripts/build_extension.py", folder], check=True)
    return folder / f"treemorph-{treemorph.__version__}.zip"


def test_the_manifest_has_the_packages_version():
    manifest = tomllib.loads((PROJECT / "blender_manifest.toml").read_text())
    assert manifest["version"] == treemorph.__version__


def test_the_zip_holds_the_source_and_no_more(archive):
    names = {name for name in zipfile.ZipFile(archive).namelist() if not name.endswith("/")}
    folders = ("core", "treemorph_addon")
    sources = {path for folder in folders for path in (PROJECT / folder).rglob("*.py")}
    expected = {path.relative_to(PROJECT).as_posix() for path in sources | {*PROJECT.glob("examples/**/*.*")}}
    wheels = {name for name in names if name.endswith(".whl")}
    assert {name.partition("-")[0] for name in wheels} == {"wheels/openpyxl", "wheels/et_xmlfile"}
    assert names == expected | wheels | {"LICENSE", "__init__.py", "api.py", "blender_manifest.toml"}


def test_the_installed_zip_works_and_its_files_play_without_it(archive, tmp_path, pytestconfig):
    python = Path(pytestconfig.getoption("--extension-python")).absolute()
    resources = tmp_path / "user"
    resources.mkdir()
    done = subprocess.run(
        [python, "-c", USE, archive, PROJECT / "examples", tmp_path / "saved.blend"],
        env=os.environ | {"BLENDER_USER_RESOURCES": str(resources)},
        cwd=tmp_path,
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert "Traceback" not in done.stdout + done.stderr
    moving = json.loads(done.stdout.partition("RESULT")[2].splitlines()[0])
    assert list(moving.values()) == [True] * 3
    installed = resources / "extensions/user_default/treemorph"
    files = {path for path in installed.rglob("*") if path.is_file() and path.suffix != ".pyc"}
    assert {path.relative_to(installed).as_posix() for path in files} <= {
        *zipfile.ZipFile(archive).namelist()
    }
