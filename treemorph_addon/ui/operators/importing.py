"""Operators that bring in trees, with their menu entry and the drop handler."""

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
from ....core.formats import EXTENSIONS, FORMAT_NAMES, is_morph_file, read, read_morph, read_trees
from ....core.formats.messages import naming
from ....core.formats.options import ReadOptions
from ....core.layouts import LayoutOptions, aspect_ratio
from ....core.pipeline import short_names
from ....core.tree import Tree
from ....core.work import finish
from ...scene import building, own_collection
from ...scene.drawings import objects as drawings
from ...scene.drawings.legs import FreshLayout
from ..messages import Outcome, refusing_bad_input
from ..options import LAYOUT_CHOICES, QUIET, LayoutMixin, MorphMixin, items, values_of
from ..properties import timing_of
from ..subjects import is_in
from ..window import activate, free_place, leave_edit_mode, show_alone, show_with_panel
from .drawings import frame_for, tell_of_drawings
from .morphs import morphing, present

EXAMPLE = Path(__file__).parents[3] / "examples" / "phylogeny.nwk"
# To reach it, the example's branches have to pass over each other.
EXAMPLE_LAYOUT = "balloon"
# A reader's option is about one file, so it is not kept for the next.
ONCE: Any = {"SKIP_SAVE"}
FORMAT_TITLES = {
    **{name: name.title() for name in ("folder", "newick", "kraken", "markdown", "outline", "paths")},
    "freemind": "FreeMind",
    "graphml": "GraphML",
    "json_nodelink": "JSON, Node-Link",
    "npy": "SciPy Linkage (.npy)",
    "phyloxml": "PhyloXML",
    "tree_output": "Output of tree",
    "xlsx": "Excel Workbook",
}
# A tree is taken for a version of another if this part of the smaller one's names are in both.
RELATED = 0.25


def _reader_text(name: str, description: str) -> Any:
    return StringProperty(name=name, description=description, options=ONCE)


def _reader_choice(name: str, description: str, choices: dict[str, str], **titles: str) -> Any:
    return EnumProperty(name=name, description=description, items=items(choices, **titles), options=ONCE)


def _format_title(name: str) -> str:
    kind = name.removeprefix("json_")
    return FORMAT_TITLES.get(name, name.upper() if kind == name else f"JSON, {kind.title()}")


class TREEMORPH_OT_import_tree(Operator):
    """Read tree files or a folder into drawings. Another drawing or version of the source becomes a target"""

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
    aspect: _reader_text("Aspect", LayoutMixin.__annotations__["aspect"].keywords["description"])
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
    trees: _reader_text(
        "Trees", "Read a series from one file of many trees: all, FIRST:LAST or FIRST:LAST:STEP"
    )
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
        names = [Path(self.directory, file.name) for file in self.files if file.name] or [
            self.filepath or self.directory
        ]
        paths = [Path(bpy.path.abspath(str(name))) for name in names if name]
        if not paths:
            raise InputError("Choose a tree file to import.")
        if len(paths) == 1 and is_morph_file(paths[0]):
            return self._import_morph(context, paths[0])
        # All are read before any is added, so that a bad one changes nothing.
        settings, is_click = context.scene.treemorph, self.options.is_invoke
        options = LayoutOptions(aspect=aspect_ratio(self.aspect) if self.aspect else frame_for(self, context))
        titles = short_names(paths) if len(paths) > 1 else [paths[0].stem]
        found = [
            each for pair in zip(paths, titles, strict=True) for each in self._drawings_in(*pair, options)
        ]
        place, roles = free_place(context.scene) if is_click and self.resize else None, []
        for number, (name, drawing, is_laid_out) in enumerate(found):
            # A script that imports one version after another gets each as the source.
            is_target = _follows(context.scene, drawing, as_version=is_click or number > 0)
            is_target = number > 0 if self.trees else is_target
            where = settings.source.location if is_target and is_click else place
            obj = _add_object(context, name, drawing, options if is_laid_out else None, where)
            (settings.offer_target if is_target else settings.start_from)(obj)
            if not is_target and drawing.style.layout == settings.target.layout_name:
                settings.target.layout_name = "layered"
            role = "a target" if is_target else "the source"
            roles.append(f"Imported {obj.name!r}, {len(drawing):,} vertices, as {role}.")
        show_with_panel(context, settings.source)
        summary = " ".join(roles) if len(roles) < 3 else f"Imported {len(roles):,} trees."
        tell_of_drawings(self, summary, list(dict.fromkeys(note for each in found for note in each[1].notes)))
        return {"FINISHED"}

    def _drawings_in(self, path: Path, name: str, layout: LayoutOptions) -> list[tuple[str, Drawing, bool]]:
        """Each tree's name and drawing, and whether that is a layout of ours."""
        options: dict[str, Any] = {field.name: getattr(self, field.name) for field in fields(ReadOptions)}
        options |= {menu: None for menu in ("format", "forest", "y_axis") if options[menu] == "auto"}
        trees = read_trees(path, self.trees, **options) if self.trees else [(name, read(path, **options))]
        asked, found = None if self.layout_name == "auto" else self.layout_name, []
        with naming(path):
            for title, tree in trees:
                is_laid_out = bool(asked) or not isinstance(tree, Drawing)
                drawing = drawing_of(tree, asked, layout if is_laid_out else LayoutOptions(), "--from")
                found.append((title, drawings.fitted_for_mesh(drawing, resize=self.resize), is_laid_out))
        return found

    def _import_morph(self, context: Any, path: Path) -> Outcome:
        stored, values = read_morph(path), values_of(context.scene.treemorph, MorphMixin)
        allowed = values["allow_crossings"]
        legs = [replace(leg, allow_crossings=leg.allow_crossings or allowed) for leg in stored.legs]
        with naming(path):
            morph = finish(
                building(
                    context.scene,
                    legs,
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
        drawing = drawing_of(read(EXAMPLE), None, LayoutOptions(), "--from")
        source = _add_object(context, "Example", drawing, LayoutOptions(), free_place(scene))
        scene.treemorph.start_from(source)
        scene.treemorph.target.layout_name = EXAMPLE_LAYOUT
        show_with_panel(context, source)
        # The panel may be set to an algorithm that this drawing is too fine for.
        scene.treemorph.algorithm = "compact"
        values = values_of(scene.treemorph, MorphMixin)
        values["smooth"] &= self.options.is_invoke or scene.treemorph.is_property_set("smooth")
        morph = finish(morphing(scene, source, [FreshLayout(EXAMPLE_LAYOUT, LayoutOptions())], values))
        show_alone(context, morph)
        present(self, context, morph)
        return {"FINISHED"}


def _add_object(context: Any, name: str, drawing: Drawing, options: LayoutOptions | None, place: Any) -> Any:
    leave_edit_mode(context)
    obj = drawings.add_drawing(own_collection(context.scene), name, drawing, options)
    obj.location = place or obj.location
    activate(context, obj)
    return obj


def _follows(scene: Any, drawing: Drawing, *, as_version: bool) -> bool:
    """Whether `drawing` is the source's tree in other positions, or else a version of the last target's."""
    settings = scene.treemorph
    if not is_in(scene, settings.source):
        return False
    try:
        mesh = drawings.read_mesh(settings.source)
        moved = drawing.in_space()[match(mesh.tree, drawing)]
        return not np.array_equal(mesh.points.local[: len(moved)], moved) or (
            as_version and len(settings.drawings()) > 1
        )
    except InputError:
        pass
    try:
        return as_version and _is_related(drawings.read_mesh(settings.drawings()[-1]).tree, drawing)
    except InputError:
        return False


def _is_related(first: Tree, second: Tree) -> bool:
    names = [set(map(tree.caption, range(len(tree)))) - {""} for tree in (first, second)]
    return len(names[0] & names[1]) >= max(RELATED * min(map(len, names)), 1)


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


CLASSES = (TREEMORPH_OT_import_tree, TREEMORPH_OT_add_example, TREEMORPH_FH_tree)
