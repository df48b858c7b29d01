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
from .label_nodes import DRAWING, FADE, HALF_HEIGHT, LABEL, OFFSET, POSE, VERTEX, label_group
from .lettering import lettering
from .meshes import get_attribute, mesh_of, new_mesh, read_array, set_attribute
from .nodes import Nodes, add_modifier, get_input, modifier_with_role, new_material, set_input
from .record import report_of
from .tags import remove_objects, remove_unused, tagged, with_role
from .view import size_of

# Font sizes to try, as parts of the drawing's size. The first can still be read in a picture 720 high.
SIZES = (1 / 46, 1 / 41, 1 / 36, 1 / 31, 1 / 26, 1 / 21)
# A larger size is taken while it hides no more labels, and puts no more than this part of them over branches.
OVER_BRANCHES = 0.1
# No more labels than this fit at any larger size.
MOST_LARGE = 200
# How many are tried at all.
MOST_LEAVES, MOST_INNER = 400, 100
# The paper's long morphs pack the tree into a column, where labels would hide it, so there they fade out.
USUAL_FADE, MOST_READABLE_STEPS = 0.6, 20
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


def preparing_labels(tree: Tree, ends: Floats, radius: float, look: Look) -> Work[Labels]:
    """Choose and place the labels of each drawing. Leaves nothing behind in the file."""
    named = _named(tree, look.labels) if look.label_size else []
    vertices = _most_important(tree, np.array(named, dtype=np.intp))
    texts = [lettering(tree.caption(vertex)) for vertex in vertices.tolist()]
    if not texts:
        return Labels([], vertices, ends[:, :0], ends[:, :0], ends[:, :0], look.font)
    widths = yield from _measuring(texts, look.font)

    sheets = []
    for end in ends:
        yield Progress(0.5, "Placing labels")
        sheets.append(Sheet(tree, end[:, :2], vertices, radius))
    size = look.label_size * (yield from _fitting(sheets, widths, size_of(ends)))
    layouts = yield from _arranging(sheets, widths, size)

    offsets, directions, shown, _ = (np.stack(field) for field in zip(*layouts, strict=True))
    angles, offsets = _in_own_frames(offsets, directions, widths * size / 2 + radius + size)
    poses = np.stack([angles, shown * size, np.broadcast_to(widths / 2, shown.shape)], axis=2)
    # Towards the camera too, so that no branch hides a letter.
    offsets = np.pad(offsets, ((0, 0), (0, 0), (0, 1)), constant_values=1.05 * radius)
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
    material = mesh_of(obj).materials[0] if mesh_of(obj).materials else ink()
    earlier_table, earlier_texts = mesh_of(obj), get_input(modifier, "Texts")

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
    is_long = any(leg.steps > MOST_READABLE_STEPS for leg in report_of(morph).figures)
    set_attribute(
        mesh_of(obj), FADE, "FLOAT", np.full(len(mesh_of(obj).vertices), 1.0 if is_long else USUAL_FADE)
    )
    mesh_of(obj).materials.append(material)
    set_input(modifier, "Texts", texts)

    remove_unused(earlier_table)
    if earlier_texts is not None and with_role([earlier_texts], "texts") and not earlier_texts.users:
        remove_objects(with_role(earlier_texts.objects, "text"))
        remove_unused(earlier_texts)


def labels_object(morph: Object) -> Object | None:
    """The object that shows a morph's labels, if it has one."""
    return next(iter(with_role(morph.children, "labels")), None)


def label_poses(morph: Object, drawings: int) -> tuple[Indices, Floats]:
    """The labeled vertices, and each label's offset and pose in each drawing: (drawings, labels, 6)."""
    obj = labels_object(morph)
    if obj is None or not len(mesh_of(obj).vertices) or obj.hide_render:
        return np.zeros(0, dtype=np.intp), np.zeros((drawings, 0, 6))
    poses = np.hstack([get_attribute(mesh_of(obj), name) for name in (OFFSET, POSE)]).reshape(drawings, -1, 6)
    return get_attribute(mesh_of(obj), VERTEX)[: poses.shape[1]], poses


def label_corners(poses: Floats, weights: Floats) -> Floats:
    """The way from each vertex to the four corners of its label, in a weighted mean of `label_poses`."""
    x, y, _, angle, size, half_width = np.tensordot(weights, poses, 1).T
    sides = [(a * half_width, b * HALF_HEIGHT) for a in (-1, 1) for b in (-1, 1)]
    corners = np.stack([(x + 1j * y + size * (a + 1j * b)) * np.exp(1j * angle) for a, b in sides], axis=1)
    return np.stack([corners.real, corners.imag, np.zeros(corners.shape)], axis=2)


def ink() -> Material:
    """The labels' material, which glows so that they read the same in any light."""
    for material in with_role(bpy.data.materials, "ink"):
        return material
    material = new_material("TreeMorph Labels", "ink", _ink_surface)
    material.diffuse_color = PALE_INK
    return material


def _ink_surface(nodes: Nodes) -> Any:
    fade = nodes.node("ShaderNodeAttribute", attribute_type="INSTANCER", attribute_name=FADE).outputs[2]
    glow = nodes("ShaderNodeEmission", {"Color": PALE_INK}, name="Ink")
    return nodes("ShaderNodeMixShader", {0: fade, 1: glow, 2: nodes("ShaderNodeBsdfTransparent")})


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


def _fitting(sheets: list[Sheet], widths: Floats, drawing_size: float) -> Work[float]:
    """The largest font size that costs little."""
    size = drawing_size * SIZES[0]
    for part in SIZES[1:] if len(widths) <= MOST_LARGE else ():
        larger = yield from _arranging(sheets, widths, drawing_size * part)
        if not all(poses.shown.all() and poses.covering.mean() <= OVER_BRANCHES for poses in larger):
            break
        size = drawing_size * part
    return size


def _arranging(sheets: list[Sheet], widths: Floats, size: float) -> Work[list[Poses]]:
    layouts = []
    for sheet in sheets:
        layouts.append((yield from sheet.arranging(widths, size)))
    return layouts


def _in_own_frames(offsets: Floats, directions: Floats, reaches: Floats) -> tuple[Floats, Floats]:
    """Each label's angle in each drawing, and its offset along and across its own line.

    A half turn changes nothing that shows, since labels right themselves. Of the two ways to write a pose,
    the one nearer to the last is taken, so that a label swings round its vertex or slides, but not both.
    """
    angles = np.arctan2(directions[..., 1], directions[..., 0])
    turned = (offsets[..., 0] + 1j * offsets[..., 1]) * np.exp(-1j * angles)
    for drawing in range(1, len(angles)):
        swings = (angles[drawing] - angles[drawing - 1] + [[np.pi], [0]]) % (2 * np.pi) - np.pi
        places = turned[drawing] * [[1], [-1]]
        way = (np.abs(swings) + np.abs(places - turned[drawing - 1]) / reaches).argmin(axis=0)
        angles[drawing] = angles[drawing - 1] + np.choose(way, swings)
        turned[drawing] = np.choose(way, places)
    return angles, np.stack([turned.real, turned.imag], axis=2)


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


def _new_text(name: str, font: Any) -> Any:
    curve: Any = bpy.data.curves.new(name, "FONT")
    curve.align_x, curve.align_y, curve.resolution_u = "CENTER", "CENTER", 3
    curve.fill_mode = "FRONT"
    if font is None:
        # Blender's own font is too light to read when it is small.
        curve.bevel_depth, curve.bevel_resolution = 0.007, 0
    else:
        curve.font = font
    return bpy.data.objects.new(name, curve)


def _new_labels_object(morph: Object) -> Object:
    name = f"{morph.name} Labels"
    obj = tagged(bpy.data.objects.new(name, bpy.data.meshes.new(name)), "labels")
    obj.parent = morph
    obj.visible_shadow = obj.visible_diffuse = obj.visible_glossy = False
    set_input(add_modifier(obj, "Labels", label_group()), "Morph", morph)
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
