"""Labels: which to show and how large, and the object that shows them."""

import re
from pathlib import Path
from typing import Any, NamedTuple

import bpy
import numpy as np
from bpy.types import Material, Object

from ...core.arrays import Floats, Indices
from ...core.errors import InputError
from ...core.tree import Tree
from ...core.work import Progress, Work
from ..settings import Look
from .label_layout import Poses, Sheet
from .label_nodes import DRAWING, HALF_HEIGHT, LABEL, OFFSET, POSE, VERTEX, label_group
from .lettering import lettering
from .meshes import get_attribute, new_mesh, read_array, set_attribute
from .nodes import get_input, modifier_with_role, new_material, set_input
from .tags import remove_objects, remove_unused, tagged, with_role
from .view import size_of

# Font sizes to try, as parts of the drawing's size. The last can still be read in a picture 720 high.
SIZES = (1 / 22, 1 / 27, 1 / 33, 1 / 40, 1 / 48)
# The largest size at which this part of the leaves' labels fits is taken.
ENOUGH = 0.98
MOST_LEAVES, MOST_INNER = 400, 100
# Support values and serial numbers, which say little.
NUMBER = re.compile(r"[-+\d.,/%eE ]*\d[.%]?")
# Shows on the viewport's dark background. A stage changes it to suit its floor.
PALE_INK = (0.85, 0.87, 0.9, 1.0)


class Labels(NamedTuple):
    """Labels that are ready to show. `anchors`, `offsets` and `poses` are (drawings, labels, 3)."""

    texts: list[str]
    vertices: Indices
    anchors: Floats
    offsets: Floats
    poses: Floats
    font: str
    notes: tuple[str, ...] = ()


def preparing_labels(tree: Tree, ends: Floats, node_radius: float, look: Look) -> Work[Labels]:
    """Choose and place the labels of each drawing. Leaves nothing behind in the file."""
    named = _named(tree, look.labels) if look.label_size else []
    vertices = _most_important(tree, np.array(named, dtype=np.intp))
    texts = [lettering(tree.caption(vertex)) for vertex in vertices.tolist()]
    if not texts:
        return Labels([], vertices, ends[:, :0], ends[:, :0], ends[:, :0], look.font)
    widths = yield from _measuring(texts, look.font)

    radius = node_radius * look.thickness * max(look.node_size, 0.5)
    sheets = []
    for end in ends:
        yield Progress(0.5, "Placing labels")
        sheets.append(Sheet(tree, end[:, :2], vertices, radius))
    is_leaf = tree.sizes[vertices] == 1
    for part in SIZES if len(texts) < MOST_LEAVES / 2 else SIZES[-1:]:
        size = size_of(ends) * part
        layouts = yield from _arranging(sheets, widths, size)
        if all(poses.shown[is_leaf].sum() >= ENOUGH * is_leaf.sum() for poses in layouts):
            break
    if look.label_size != 1:
        size *= look.label_size
        layouts = yield from _arranging(sheets, widths, size)

    offsets, directions, shown = (np.stack(field) for field in zip(*layouts, strict=True))
    angles = np.arctan2(directions[..., 1], directions[..., 0])
    poses = np.stack([angles, shown * size, np.broadcast_to(widths / 2, shown.shape)], axis=2)
    offsets = np.pad(offsets, ((0, 0), (0, 0), (0, 1)))
    kept = np.flatnonzero(shown.any(axis=0))
    notes = []
    if (fewest := int(shown.sum(axis=1).min())) < len(named):
        notes.append(
            f"A drawing has room for {fewest:,} of the {len(named):,} labels. Smaller ones fit more."
        )
    texts, vertices = [texts[at] for at in kept], vertices[kept]
    return Labels(
        texts, vertices, ends[:, vertices], offsets[:, kept], poses[:, kept], look.font, tuple(notes)
    )


def show_labels(morph: Object, labels: Labels) -> None:
    """Replace a morph's labels. The object that holds them stays, with its material and its settings."""
    obj = labels_object(morph)
    if obj is None and not labels.texts:
        return
    obj = obj or _new_labels_object(morph)
    modifier = modifier_with_role(obj, "labels")
    material = obj.data.materials[0] if obj.data.materials else ink()
    earlier_table, earlier_texts = obj.data, get_input(modifier, "Texts")

    texts = tagged(bpy.data.collections.new(f"{morph.name} Texts"), "texts")
    font = _font(labels.font)
    if font is not None and font.packed_file is None:
        font.pack()
    for number, body in enumerate(labels.texts):
        text = _new_text(f"Label {number:03} {body}", font)
        text.data.body = body
        text.data.materials.append(material)
        texts.objects.link(tagged(text, "text"))
    obj.data = _table(obj.name, labels)
    obj.data.materials.append(material)
    set_input(modifier, "Texts", texts)

    remove_unused(earlier_table)
    if earlier_texts is not None and with_role([earlier_texts], "texts") and not earlier_texts.users:
        remove_objects(with_role(earlier_texts.objects, "text"))
        remove_unused(earlier_texts)


def labels_object(morph: Object) -> Object | None:
    """The object that shows a morph's labels, if it has one."""
    return next(iter(with_role(morph.children, "labels")), None)


def label_corners(morph: Object) -> tuple[Indices, Floats]:
    """The labeled vertices, and each label's corners from its vertex: (drawings, labels, 4, 2)."""
    obj = labels_object(morph)
    if obj is None or not len(obj.data.vertices) or obj.hide_render:
        return np.zeros(0, dtype=np.intp), np.zeros((1, 0, 4, 2))
    angle, size, half_width = get_attribute(obj.data, POSE).T
    along = np.column_stack([np.cos(angle), np.sin(angle)]) * (size * half_width)[:, None]
    across = np.column_stack([-np.sin(angle), np.cos(angle)]) * (size * HALF_HEIGHT)[:, None]
    centers = get_attribute(obj.data, OFFSET)[:, :2]
    corners = np.stack([centers + a * along + b * across for a in (-1, 1) for b in (-1, 1)], axis=1)
    vertices = get_attribute(obj.data, VERTEX)[get_attribute(obj.data, DRAWING) == 0]
    return vertices, corners.reshape(-1, len(vertices), 4, 2)


def ink() -> Material:
    """The labels' material, which glows so that they read the same in any light."""
    for material in with_role(bpy.data.materials, "ink"):
        return material
    material = new_material(
        "TreeMorph Labels", "ink", lambda nodes: nodes("ShaderNodeEmission", {"Color": PALE_INK}, name="Ink")
    )
    material.diffuse_color = PALE_INK
    return material


def _named(tree: Tree, labeling: str) -> list[int]:
    """The vertices that should have a label if there is room, in preorder."""
    if labeling == "none":
        return []
    named = []
    for vertex in tree.preorder.tolist():
        caption = tree.caption(vertex).strip()
        inner_too = labeling == "all" or (labeling == "auto" and not NUMBER.fullmatch(caption))
        if caption and (inner_too or not tree.children[vertex]):
            named.append(vertex)
    return named


def _most_important(tree: Tree, named: Indices) -> Indices:
    """Leaves from all over the tree, and then the inner vertices with the most below them."""
    leaves, inner = named[tree.sizes[named] == 1], named[tree.sizes[named] > 1]
    leaves = leaves[np.linspace(0, len(leaves) - 1, min(len(leaves), MOST_LEAVES)).round().astype(np.intp)]
    return np.concatenate([leaves, inner[np.argsort(-tree.sizes[inner], kind="stable")[:MOST_INNER]]])


def _arranging(sheets: list[Sheet], widths: Floats, size: float) -> Work[list[Poses]]:
    layouts = []
    for sheet in sheets:
        layouts.append((yield from sheet.arranging(widths, size)))
    return layouts


def _measuring(texts: list[str], font_path: str) -> Work[Floats]:
    """The width of each text, at a font size of 1."""
    known_fonts = set(bpy.data.fonts)
    ruler = _new_text("TreeMorph Ruler", _font(font_path))
    ruler.data.fill_mode, ruler.data.resolution_u = "NONE", 1
    widths = np.zeros(len(texts))
    try:
        for index, text in enumerate(texts):
            yield Progress(index / len(texts) / 2, "Placing labels")
            ruler.data.body = text
            outline = ruler.to_mesh()
            if outline is not None:
                widths[index] = 2 * np.abs(read_array(outline.vertices, "co", 3)[:, 0]).max(initial=0)
    finally:
        remove_objects([ruler])
        bpy.data.batch_remove(set(bpy.data.fonts) - known_fonts)
    return widths


def _font(path: str) -> Any:
    if not path:
        return None
    for font in bpy.data.fonts:
        if font.filepath == path:
            return font
    try:
        return bpy.data.fonts.load(path)
    except RuntimeError as error:
        raise InputError(f"{Path(path).name} cannot be read as a font. Give a .ttf or .otf file.") from error


def _new_text(name: str, font: Any) -> Object:
    curve = bpy.data.curves.new(name, "FONT")
    curve.align_x, curve.align_y, curve.resolution_u = "CENTER", "CENTER", 3
    if font is not None:
        curve.font = font
    return bpy.data.objects.new(name, curve)


def _new_labels_object(morph: Object) -> Object:
    name = f"{morph.name} Labels"
    obj = tagged(bpy.data.objects.new(name, bpy.data.meshes.new(name)), "labels")
    obj.parent = morph
    obj.visible_shadow = obj.visible_diffuse = obj.visible_glossy = False
    modifier = obj.modifiers.new("Labels", "NODES")
    modifier.node_group = label_group()
    set_input(modifier, "Morph", morph)
    for collection in morph.users_collection:
        collection.objects.link(obj)
    return obj


def _table(name: str, labels: Labels) -> Any:
    drawings, count, _ = labels.anchors.shape
    mesh = new_mesh(name, labels.anchors.reshape(-1, 3))
    set_attribute(mesh, VERTEX, "INT", np.tile(labels.vertices, drawings))
    set_attribute(mesh, LABEL, "INT", np.tile(np.arange(count), drawings))
    set_attribute(mesh, DRAWING, "INT", np.repeat(np.arange(drawings), count))
    set_attribute(mesh, OFFSET, "FLOAT_VECTOR", labels.offsets)
    set_attribute(mesh, POSE, "FLOAT_VECTOR", labels.poses)
    return mesh
