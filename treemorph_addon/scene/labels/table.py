"""The object that shows a morph's labels."""

from typing import Any

import bpy
import numpy as np
from bpy.types import Object

from ....core.arrays import Floats, Indices
from ....core.film.labels.choice import Labels
from ....core.film.labels.flight import fades
from ....core.film.labels.lettering import drawing_order
from ..blender.meshes import get_attribute, mesh_of, new_mesh, set_attribute
from ..blender.nodes import add_modifier, get_input, modifier_with_role, set_input
from ..blender.tags import remove_objects, remove_unused, tagged, with_role
from ..morph.record import report_of
from .placing import DRAWING, FADE, LABEL, OFFSET, POSE, VERTEX, label_group
from .texts import ink, load_font, new_text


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
    font = load_font(labels.font)
    if font is not None and font.packed_file is None:
        font.pack()
    for number, body in enumerate(labels.texts):
        text = new_text(f"Label {number:03} {body}", font)
        text.data.body = drawing_order(body)
        text.data.materials.append(material)
        texts.objects.link(tagged(text, "text"))
    obj.data = _table(obj.name, labels, max(leg.steps for leg in report_of(morph).figures))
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
    """The labeled vertices, and each label's offset, pose and fade in each drawing: (drawings, labels, 7)."""
    obj = labels_object(morph)
    if obj is None or not len(mesh_of(obj).vertices) or obj.hide_render:
        return np.zeros(0, dtype=np.intp), np.zeros((drawings, 0, 7))
    columns = [get_attribute(mesh_of(obj), name) for name in (OFFSET, POSE, FADE)]
    poses = np.column_stack(columns).reshape(drawings, -1, 7)
    return get_attribute(mesh_of(obj), VERTEX)[: poses.shape[1]], poses


def _new_labels_object(morph: Object) -> Object:
    name = f"{morph.name} Labels"
    obj = tagged(bpy.data.objects.new(name, bpy.data.meshes.new(name)), "labels")
    obj.parent, obj.color = morph, ink().diffuse_color
    obj.visible_shadow = obj.visible_diffuse = obj.visible_glossy = False
    set_input(add_modifier(obj, "Labels", label_group()), "Morph", morph)
    for collection in morph.users_collection:
        collection.objects.link(obj)
    return obj


def _table(name: str, labels: Labels, steps: int) -> Any:
    drawings, count, _ = labels.anchors.shape
    mesh = new_mesh(name, labels.anchors.reshape(-1, 3))
    set_attribute(mesh, VERTEX, "INT", np.tile(labels.vertices, drawings))
    set_attribute(mesh, LABEL, "INT", np.tile(np.arange(count), drawings))
    set_attribute(mesh, DRAWING, "INT", np.repeat(np.arange(drawings), count))
    set_attribute(mesh, OFFSET, "FLOAT_VECTOR", labels.offsets)
    set_attribute(mesh, POSE, "FLOAT_VECTOR", labels.poses)
    set_attribute(mesh, FADE, "FLOAT", np.tile(fades(labels, steps), drawings))
    return mesh
