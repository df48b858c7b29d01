"""Scripts and saved files rely on these names, and on the order of each menu's choices. Only add to them."""

import shutil

import bpy
import pytest

from support import PROJECT
from support.addon_scene import registered  # noqa: F401
from treemorph.core.planning import ALGORITHMS, STRETCHES

MANUAL = PROJECT / "docs/blender.md"
LAYOUT = "layout_name direction mirror ladderize root aspect"
MORPH = "start length hold easing algorithm stretch carrier allow_crossings fit replace play"
MORPH += " smooth keep_order infer unrelated"
STAGE = "floor lights camera theme quality frame_range engine camera_view video"
OPERATORS = {
    "add_example": "",
    "append_target": f"target {LAYOUT}",
    "check_animation": "",
    "check_drawing": "",
    "convert_curves": "",
    "export": "filepath",
    "import_tree": "filepath directory files layout_name resize aspect trees "
    "format encoding tree forest columns path_separator y_axis sheet bends",
    "lay_out": f"copy {LAYOUT}",
    "morph": f"source target {LAYOUT} {MORPH}",
    "remove_target": "index",
    "set_root": "vertex",
    "set_stage": STAGE,
}
GROUPS = {
    "Scene.treemorph": f"source target more_targets lay_out stage show_drawings listed {MORPH}",
    "Scene.treemorph.target": f"drawing {LAYOUT}",
    "Scene.treemorph.more_targets": f"drawing {LAYOUT}",
    "Scene.treemorph.lay_out": LAYOUT,
    "Scene.treemorph.stage": STAGE,
    "Object.treemorph": "source thickness node_size coloring labels label_size font "
    "data color_by size_by label_by detail_by highlight title caption",
}
CHOICES = {
    "layout_name": "layered radial cladogram unrooted balloon htree rectangular circular orgchart",
    "direction": "down up right left auto",
    "easing": "linear ends steps",
    "algorithm": "compact paths edges tradeoff",
    "stretch": "least paper",
    "carrier": "auto vertex shape",
    "camera": "none moving still",
    "engine": "cycles eevee keep",
    "theme": "light dark",
    "quality": "none preview standard final",
    "coloring": "subtree depth paths plain",
    "labels": "auto all leaves none",
}
BLENDERS_OWN = {"rna_type", "name", "filter_glob", "check_existing"}


def properties_of(struct):
    return {each.identifier: each for each in struct.properties if each.identifier not in BLENDERS_OWN}


def group(path):
    owner, *names = path.split(".")
    struct = getattr(bpy.types, owner).bl_rna
    for name in names:
        struct = struct.properties[name].fixed_type
    return struct


def test_the_operators_and_their_arguments():
    assert sorted(dir(bpy.ops.treemorph)) == sorted(OPERATORS)
    for name, arguments in OPERATORS.items():
        operator = getattr(bpy.ops.treemorph, name).get_rna_type()
        assert set(properties_of(operator)) == set(arguments.split())
        assert all(each.description for each in (operator, *properties_of(operator).values()))


@pytest.mark.parametrize("path", GROUPS)
def test_the_stored_properties_and_their_choices(path):
    found = properties_of(group(path))
    assert set(found) == set(GROUPS[path].split())
    for name, each in found.items():
        if each.type == "ENUM":
            assert [(item.value, item.identifier) for item in each.enum_items] == [
                *enumerate(CHOICES[name].split())
            ]


def test_the_panel_offers_all_that_the_planner_does():
    assert (*CHOICES["algorithm"].split(), *CHOICES["stretch"].split()) == ALGORITHMS + STRETCHES


def test_whatever_changes_the_file_can_be_undone():
    lasting = {name for name in OPERATORS if "UNDO" not in getattr(bpy.ops.treemorph, name).bl_options}
    assert lasting == {"export"}


def test_the_manual_lists_them_all():
    manual = MANUAL.read_text(encoding="utf-8")
    names = " ".join([*OPERATORS, *OPERATORS.values(), *GROUPS.values(), *CHOICES.values()]).split()
    assert [name for name in names if f"`{name}`" not in manual] == []


def test_the_manuals_script_runs(tmp_path, monkeypatch):
    shutil.copytree(PROJECT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    exec(MANUAL.read_text(encoding="utf-8").split("```python")[1].split("```")[0], {})
    assert (tmp_path / "phylogeny.blend").exists()
    assert bpy.context.scene.frame_end == 1 + 72 + 2 * 12
