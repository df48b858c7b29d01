"""Messages in Blender name the panel's controls, never the command's flags."""

import ast
import re

import bpy
import pytest

from support import PROJECT
from support.addon_scene import registered  # noqa: F401
from treemorph.treemorph_addon.ui.messages import CONTROLS, reworded


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("Use --algorithm compact, or less.", "Use Options > Algorithm: Compact, or less."),
        ("Lay it out afresh with --to LAYOUT.", "Lay it out afresh with Drawing > Lay Out."),
        ("Or name its --encoding.", "Or name its encoding with the import option Encoding."),
        ("No. --forest takes two.", "No. The import option Forest takes two."),
        ("The file's 'a --tree b' needs --tree.", "The file's 'a --tree b' needs the import option Tree."),
        ("/data/--tree/a--to.csv: a -- b --unknown", "/data/--tree/a--to.csv: a -- b --unknown"),
    ],
)
def test_flags_become_controls_and_users_text_stays(message, expected):
    assert reworded(message) == expected


def test_every_flag_that_a_message_can_hold_has_a_control():
    flags = {
        flag
        for folder in ("core", "treemorph_addon")
        for path in (PROJECT / folder).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and path.name != "messages.py"
        for flag in re.findall(r"(?<![\w-])--[a-z][a-z-]+", node.value)
    }
    assert flags - CONTROLS.keys() == {"--json"}


def test_every_control_that_is_named_exists():
    operators = [getattr(bpy.ops.treemorph, name).get_rna_type() for name in dir(bpy.ops.treemorph)]
    operators.append(bpy.types.Object.bl_rna.properties["treemorph"].fixed_type)
    titles = {each.name for operator in operators for each in (operator, *operator.properties)}
    assert {re.sub("the import option |.* > ", "", name) for name in CONTROLS.values()} <= titles
