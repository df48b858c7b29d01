"""What scripts rely on. A release may add to these lists, but never change or remove an entry."""

import inspect
from dataclasses import fields

import pytest

import treemorph
from support import PROJECT
from treemorph.cli.main import COMMANDS, command_parser
from treemorph.core.formats.options import ReadOptions

CALLS = {
    "read": "(path, **options)",
    "layout": "(tree, name='layered', *, direction=None, mirror=False, ladderize=False, root=None, "
    "aspect=None)",
    "morph": "(source, target=None, *, algorithm='compact', stretch='least', root=None, fit=False, "
    "allow_crossings=False, smooth=False, keep_order=False, infer=True, unrelated=False, progress=None)",
    "series": "(trees, *, layout=None, progress=None, **options)",
    "diff": "(before, after, *, infer=True, unrelated=False)",
    "certify": "(edges, keyframes, *, allow_crossings=False, joints=None, present=None)",
    "is_planar": "(edges, positions, *, joints=None)",
    "check": "(morph)",
    "render": "(morph, path, *, progress=None, **options)",
    "figures": "(morph)",
    "write": "(value, path)",
    "read_morph": "(path)",
}
READ_OPTIONS = "format encoding tree forest columns path_separator y_axis sheet bends"
VALUES = {
    "Tree": "ids labels edges root lengths parents children data notes",
    "Drawing": "positions bends of",
    "Morph": "ids edges keyframes steps times tree legs summary joints present algorithm "
    "allow_crossings certificate notes",
    "Diff": "added removed renamed moved rerooted by_leaves ids summary notes",
    "Step": "name share",
    "Certificate": "crossing clearance crossed_ends",
    "Crossing": "step time edges",
    "Figures": "steps box clearance travel widest_branch",
    "Progress": "fraction task",
    "InputError": "vertices edges",
}

READING = "--format --encoding --tree --forest --columns --path-separator --y-axis --sheet --bends"
LOOK = """--thickness --node-size --label-size --color --labels --theme --transparent --data --color-by
    --size-by --label-by --detail-by --highlight --title --caption"""
MORPHING = f"""{READING} --to-tree --algorithm --stretch --root --fit --no-fit --smooth --no-smooth
    --trees --keep-order --no-infer --unrelated --aspect --allow-crossings -o --output
    --from --from-direction --from-mirror --from-ladderize --from-root
    --to --to-direction --to-mirror --to-ladderize --to-root"""
FLAGS = {
    "info": f"{READING} --json",
    "layout": f"{READING} {LOOK} -o --output --layout --direction --mirror --ladderize --root --aspect",
    "diff": f"{READING} --to-tree --json --no-infer --unrelated",
    "morph": MORPHING,
    "check": "--json --allow-crossings",
    "render": f"""{MORPHING} {LOOK} --quality --size --frames --template --blender --seconds --fps --hold
        --easing --carrier --font --camera --engine --device --hover""",
}
MORE_PAGES = {
    "layout": ["layouts.md", "color.md"],
    "render": ["rendering.md", "blender-renders.md", "color.md", "page.md"],
}
CHOICES = {
    "--from": "layered radial cladogram unrooted balloon htree rectangular circular orgchart",
    "--from-direction": "down up right left",
    "--algorithm": "compact paths edges tradeoff",
    "--stretch": "least paper",
    "--forest": "join largest",
    "--y-axis": "up down",
}


def manual(*pages):
    return "".join((PROJECT / "docs" / page).read_text(encoding="utf-8") for page in pages)


def options_of(command):
    return command_parser(command)._option_string_actions


def test_the_python_names():
    assert set(treemorph.__all__) == {*CALLS, *VALUES}
    assert set(READ_OPTIONS.split()) <= {field.name for field in fields(ReadOptions)}
    assert not hasattr(treemorph, "prepare_ends")


@pytest.mark.parametrize("name", CALLS)
def test_a_call_keeps_its_signature_and_is_documented(name):
    parameters = inspect.signature(getattr(treemorph, name)).parameters.values()
    bare = inspect.Signature([parameter.replace(annotation=parameter.empty) for parameter in parameters])
    assert str(bare) == CALLS[name]
    assert name + CALLS[name].replace("'", '"') in manual("python.md")


@pytest.mark.parametrize("name", VALUES)
def test_a_value_keeps_its_attributes_and_is_documented(name):
    kind, attributes = getattr(treemorph, name), VALUES[name].split()
    if issubclass(kind, tuple):
        assert list(kind._fields) == attributes
    present = {*dir(kind("") if name == "InputError" else kind), *getattr(kind, "__dataclass_fields__", ())}
    assert set(attributes) <= present
    row = next(line for line in manual("python.md").splitlines() if line.startswith(f"| `{name}`"))
    assert [attribute for attribute in attributes if attribute not in row] == []


def test_the_commands():
    assert set(FLAGS) <= set(COMMANDS)
    for flag, choices in CHOICES.items():
        assert set(choices.split()) <= set(options_of("morph")[flag].choices)


@pytest.mark.parametrize("command", FLAGS)
def test_a_command_keeps_its_flags_and_is_documented(command):
    flags = FLAGS[command].split()
    assert {"-h", "--help", *flags} <= set(options_of(command))
    pages = manual("command-line.md", *MORE_PAGES.get(command, ()))
    assert [flag for flag in flags if f"`{flag}" not in pages] == []
    assert all(flag in command_parser(command).format_help() for flag in flags)
