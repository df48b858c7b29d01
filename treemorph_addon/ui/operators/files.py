"""Operators that read and write files, with their menu entries and the drop handler."""

from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from bpy.props import BoolProperty, CollectionProperty, EnumProperty, StringProperty
from bpy.types import FileHandler, Operator, OperatorFileListElement

from ....core.drawing import Drawing
from ....core.ends import drawing_of, match
from ....core.errors import InputError
from ....core.formats import EXTENSIONS, FORMAT_NAMES, is_morph_file, read, read_morph
from ....core.formats.messages import naming
from ....core.formats.options import ReadOptions
from ....core.layouts import LayoutOptions
from ....core.work import finish
from ...scene import EXPORT_SUFFIXES, building, export, own_collection
from ...scene.drawings import objects as drawings
from ...scene.drawings.legs import FreshLayout
from ..messages import Outcome, refusing_bad_input, tell
from ..options import LAYOUT_CHOICES, QUIET, MorphMixin, items, values_of
from ..subjects import current_morph, is_in
from ..window import activate, leave_edit_mode, show_with_panel
from .morphs import OnMorph, morphing, present, timing_of

EXAMPLE = Path(__file__).parents[3] / "examples" / "phylogeny.nwk"
# To reach it, the example's branches have to pass over each other.
EXAMPLE_LAYOUT = "balloon"
# A reader's option is about one file, so it is not kept for the next.
ONCE: Any = {"SKIP_SAVE"}


def _reader_text(name: str, description: str) -> Any:
    return StringProperty(name=name, description=description, options=ONCE)


def _reader_choice(name: str, description: str, choices: dict[str, str], **titles: str) -> Any:
    return EnumProperty(name=name, description=description, items=items(choices, **titles), options=ONCE)


def _format_title(name: str) -> str:
    kind = name.removeprefix("json_")
    titles = {"newick": "Newick", "graphml": "GraphML", "json_nodelink": "JSON, Node-Link"}
    return titles.get(name, name.upper() if kind == name else f"JSON, {kind.title()}")


class TREEMORPH_OT_import_tree(Operator):
    """Read a tree file into a drawing. A second drawing of the same tree becomes the target"""

    bl_idname = "treemorph.import_tree"
    bl_label = "Import Tree"
    bl_options = {"REGISTER", "UNDO"}

    filepath: StringProperty(
        name="File Path", description="The file to read", subtype="FILE_PATH", options=QUIET
    )
    directory: StringProperty(
        description="The folder that holds the files", subtype="DIR_PATH", options=QUIET
    )
    files: CollectionProperty(description="Several files", type=OperatorFileListElement, options=QUIET)
    filter_glob: StringProperty(default=";".join(f"*{suffix}" for suffix in EXTENSIONS), options={"HIDDEN"})

    layout_name: _reader_choice(
        "Layout", "How to draw the tree", {"auto": "The file's own positions, else Layered"} | LAYOUT_CHOICES
    )
    resize: BoolProperty(
        name="Resize",
        description="Center the drawing and make it 10 units across",
        default=True,
        options=ONCE,
    )
    format: _reader_choice(
        "Format",
        "The file's format",
        {"auto": "Tell it by the content"}
        | {name: f"Read it as {_format_title(name)}" for name in FORMAT_NAMES},
        **{name: _format_title(name) for name in FORMAT_NAMES},
    )
    encoding: _reader_text("Encoding", "The text's encoding, such as cp1250. Empty to detect it")
    tree: _reader_text("Tree", "Which of several trees to read: its number, from 1, or its name")
    forest: _reader_choice(
        "Forest",
        "What to do with a file in several parts",
        {
            "auto": "Read only a single tree",
            "join": "Join the parts under a new root",
            "largest": "Take the largest",
        },
        auto="Refuse",
    )
    columns: _reader_text("Columns", "What a table's columns hold, such as id=Employee,parent=Boss")
    sheet: _reader_text("Sheet", "Which sheet of a workbook to read: its name, or its number, from 1")
    bends: BoolProperty(name="Bends", description="Read the bends of the file's edges", options=ONCE)
    path_separator: _reader_text("Path Separator", "What parts the names in a column of paths")
    y_axis: _reader_choice(
        "Y Axis",
        "Which way y grows in the file",
        {
            "auto": "As is usual for the format",
            "up": "Upward, as in a plot",
            "down": "Downward, as on a screen",
        },
    )

    def invoke(self, context: Any, event: Any) -> Outcome:
        # Dropped files come with their paths.
        if self.filepath or self.files:
            return self.execute(context)
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    @refusing_bad_input
    def execute(self, context: Any) -> Outcome:
        names = [Path(self.directory, file.name) for file in self.files if file.name] or [self.filepath]
        paths = [Path(bpy.path.abspath(str(name))) for name in names if name]
        if not paths:
            raise InputError("Choose a tree file to import.")
        if len(paths) == 1 and is_morph_file(paths[0]):
            return self._import_morph(context, paths[0])
        # All are read before any is added, so that a bad one changes nothing.
        read_drawings = [self._drawing_in(path) for path in paths]
        summaries = [_add(context, path.stem, each) for path, each in zip(paths, read_drawings, strict=True)]
        show_with_panel(context, context.scene.treemorph.source)
        tell(self, " ".join(summaries), [note for drawing in read_drawings for note in drawing.notes])
        return {"FINISHED"}

    def _drawing_in(self, path: Path) -> Drawing:
        options: dict[str, Any] = {field.name: getattr(self, field.name) for field in fields(ReadOptions)}
        options |= {menu: None for menu in ("format", "forest", "y_axis") if options[menu] == "auto"}
        tree = read(path, **options)
        with naming(path):
            name = None if self.layout_name == "auto" else self.layout_name
            return drawings.fitted_for_mesh(
                drawing_of(tree, name, LayoutOptions(), "--from"), resize=self.resize
            )

    def _import_morph(self, context: Any, path: Path) -> Outcome:
        stored, values = read_morph(path), values_of(context.scene.treemorph, MorphMixin)
        stored = replace(stored, allow_crossings=stored.allow_crossings or values["allow_crossings"])
        with naming(path):
            morph = finish(
                building(
                    context.scene,
                    [stored],
                    timing=timing_of(values),
                    carrier=values["carrier"],
                    name=path.stem,
                )
            )
        leave_edit_mode(context)
        activate(context, morph)
        show_with_panel(context, morph)
        present(self, context, morph)
        return {"FINISHED"}


class TREEMORPH_OT_add_example(Operator):
    """Add a small phylogeny, and morph it from one layout into another"""

    bl_idname = "treemorph.add_example"
    bl_label = "Example"
    bl_options = {"REGISTER", "UNDO"}

    @refusing_bad_input
    def execute(self, context: Any) -> Outcome:
        scene = context.scene
        source = _add_object(context, "Example", drawing_of(read(EXAMPLE), None, LayoutOptions(), "--from"))
        scene.treemorph.start_from(source)
        scene.treemorph.target.layout_name = EXAMPLE_LAYOUT
        show_with_panel(context, source)
        # The panel may be set to an algorithm that this drawing is too fine for.
        scene.treemorph.algorithm = "compact"
        values = values_of(scene.treemorph, MorphMixin)
        present(
            self,
            context,
            finish(morphing(scene, source, [FreshLayout(EXAMPLE_LAYOUT, LayoutOptions())], values)),
        )
        return {"FINISHED"}


def _add_object(context: Any, name: str, drawing: Drawing) -> Any:
    leave_edit_mode(context)
    obj = drawings.add_drawing(own_collection(context.scene), name, drawing)
    activate(context, obj)
    return obj


def _add(context: Any, name: str, drawing: Drawing) -> str:
    """Add a drawing as the source or a target, and say which."""
    settings = context.scene.treemorph
    is_target = is_in(context.scene, settings.source) and _draws_anew(settings.source, drawing)
    obj = _add_object(context, name, drawing)
    (settings.offer_target if is_target else settings.start_from)(obj)
    return (
        f"Imported {obj.name!r}, {len(drawing):,} vertices, as {'a target' if is_target else 'the source'}."
    )


def _draws_anew(source: Any, drawing: Drawing) -> bool:
    """Whether `drawing` is the source's tree in other positions."""
    try:
        mesh = drawings.read_mesh(source)
        return not np.array_equal(mesh.points.local, drawing.in_space()[match(mesh.tree, drawing)])
    except InputError:
        return False


class TREEMORPH_OT_export(OnMorph, Operator):
    """Write the morph's branches, solid and moving, as glTF, FBX, Alembic or USD"""

    bl_idname = "treemorph.export"
    bl_label = "Export Morph"

    filepath: StringProperty(
        name="File Path", description="The file to write", subtype="FILE_PATH", options=QUIET
    )
    check_existing: BoolProperty(description="Warn before replacing a file", default=True, options={"HIDDEN"})
    filter_glob: StringProperty(
        default=";".join(f"*{suffix}" for suffix in EXPORT_SUFFIXES), options={"HIDDEN"}
    )

    def invoke(self, context: Any, event: Any) -> Outcome:
        name = bpy.path.clean_name(current_morph(context).name) + EXPORT_SUFFIXES[0]
        self.filepath = self.filepath or str(Path(bpy.data.filepath).parent / name)
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def draw(self: Any, context: Any) -> None:
        column = self.layout.column()
        column.label(text="End the name with one of:")
        for line in ("glTF: .glb, .gltf", "FBX: .fbx", "Alembic: .abc", "USD: .usd, .usda, .usdc, .usdz"):
            column.label(text=line)

    @refusing_bad_input
    def execute(self, context: Any) -> Outcome:
        path = Path(bpy.path.abspath(self.filepath))
        leave_edit_mode(context)
        export(current_morph(context), path)
        tell(self, f"Wrote {path.name}.")
        return {"FINISHED"}


class TREEMORPH_FH_tree(FileHandler):
    bl_idname = "TREEMORPH_FH_tree"
    bl_label = "Tree (TreeMorph)"
    bl_import_operator = TREEMORPH_OT_import_tree.bl_idname
    bl_file_extensions = ";".join(EXTENSIONS)

    @classmethod
    def poll_drop(cls, context: Any) -> bool:
        return context.area is not None and context.area.type in ("VIEW_3D", "OUTLINER")


def draw_import_entry(menu: Any, context: Any) -> None:
    menu.layout.operator(TREEMORPH_OT_import_tree.bl_idname, text="Tree (.nwk, .json, .csv, ...)")


def draw_export_entry(menu: Any, context: Any) -> None:
    menu.layout.operator(TREEMORPH_OT_export.bl_idname, text="Tree Morph (.glb, .fbx, .abc, .usd)")


CLASSES = (TREEMORPH_OT_import_tree, TREEMORPH_OT_add_example, TREEMORPH_OT_export, TREEMORPH_FH_tree)
