"""Imports run one way: values, then the parts of the core, then the scene, then the panel and the command."""

import ast
import sys
from importlib.util import resolve_name

import pytest

from support import PROJECT

VALUES = {"core.arrays", "core.errors", "core.work", "core.tree", "core.drawing", "core.morph"}
PLANNING = {"core.certify", "core.checking", "core.bends", "core.compact", "core.smooth", "core.planning"}
SCENE = {"core", "numpy", "bpy", "bmesh", "mathutils", "treemorph_addon.settings", "treemorph_addon.scene"}
# What each part may import besides itself and the standard library. The longest name that fits applies.
MAY_IMPORT = {
    "core": {"numpy", *VALUES},
    "core.certify": {"numpy", "core.arrays", "core.errors", "core.work"},
    "core.morph": {"numpy", *VALUES, "core.certify"},
    "core.bends": {"numpy", *VALUES, "core.certify"},
    "core.checking": {"numpy", *VALUES, "core.certify"},
    "core.figures": {"numpy", *VALUES, "core.certify"},
    "core.formats": {"numpy", "openpyxl", *VALUES},
    "core.svg": {"numpy", *VALUES, "core.formats", "core.layouts", "core.film"},
    "core.layouts": {"numpy", *VALUES, "core.typesetting"},
    "core.ends": {"numpy", *VALUES, "core.certify", "core.formats.messages", "core.layouts", "core.bends"},
    "core.grid": {"numpy", *VALUES, "core.certify"},
    "core.compact": {"numpy", *VALUES, "core.certify", "core.grid"},
    "core.planning": {
        "numpy",
        *VALUES,
        "core.certify",
        "core.grid",
        "core.compact",
        "core.bends",
        "core.smooth",
    },
    "core.smooth": {"numpy", *VALUES, "core.certify", "core.compact", "core.bends", "core.figures"},
    "core.changes": {"numpy", *VALUES, *PLANNING, "core.formats.messages", "core.layouts", "core.ends"},
    "core.pipeline": {"numpy", "core"},
    "core.film": {
        "numpy",
        *VALUES,
        "core.certify",
        "core.figures",
        "core.grid",
        "core.formats.messages",
        "core.layouts.cards",
        "core.bends",
        "core.typesetting",
    },
    "api": {"core", "rendering", "web"},
    "treemorph_addon.settings": {"core.errors", "core.film.settings"},
    "treemorph_addon.scene": SCENE,
    "treemorph_addon.ui": SCENE | {"blf", "bpy_extras"},
    "rendering": {"core", "__version__", "numpy", "treemorph_addon.settings"},
    "rendering.blender.scene": SCENE | {"rendering"},
    "rendering.blender.outputs": SCENE | {"rendering"},
    "rendering.blender.worker": SCENE | {"rendering"},
    "paint": {"core", "rendering", "numpy", "skia", "av"},
    "web": {"core", "rendering", "__version__", "numpy"},
    "cli": {"core", "api", "rendering", "__version__", "numpy", "tqdm"},
}


def within(name, part):
    return f"{name}.".startswith(f"{part}.")


def imports(source, package):
    """Every name that a module imports, at any depth in it, without the leading `treemorph`."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            # Blender installs the package under another name, so only relative imports of it work there.
            base = resolve_name("." * node.level + (node.module or ""), f"ours.{package}".rstrip("."))
            yield from (f"{base}.{alias.name}".removeprefix("ours.") for alias in node.names)


def forbidden_imports(module, source):
    part = max((part for part in MAY_IMPORT if within(module, part)), key=len)
    allowed = MAY_IMPORT[part] | sys.stdlib_module_names | ({part} - {"core"})
    found = imports(source, module.rpartition(".")[0])
    return [name for name in found if not any(within(name, other) for other in allowed)]


def test_every_import_runs_the_right_way():
    paths = [PROJECT / "api.py", PROJECT / "treemorph_addon/settings.py"]
    for folder in ("core", "cli", "rendering", "paint", "web", "treemorph_addon/scene", "treemorph_addon/ui"):
        paths += (PROJECT / folder).rglob("*.py")
    modules = {".".join(path.relative_to(PROJECT).with_suffix("").parts): path for path in paths}
    faults = {
        name: forbidden_imports(name, path.read_text(encoding="utf-8")) for name, path in modules.items()
    }
    assert {name: found for name, found in faults.items() if found} == {}


@pytest.mark.parametrize(
    ("module", "source"),
    [
        ("core.layouts.radial", "def draw():\n    import bpy"),
        ("core.layouts.radial", "from treemorph.core.tree import Tree"),
        ("core.certify.motion", "from ..morph import Morph"),
        ("core.compact.planner", "from .. import formats"),
        ("core.tree", "from .planning import planning"),
        ("core.grid.paths", "import scipy"),
        ("treemorph_addon.scene.look", "from ..ui import panels"),
    ],
)
def test_a_wrong_import_is_found(module, source):
    assert forbidden_imports(module, source)
