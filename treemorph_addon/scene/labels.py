"""The object that shows a morph's labels."""

from typing import Any

import bpy
import numpy as np
from bpy.types import Object

from ...core.arrays import Floats, Indices
from .label_choice import Labels
from .label_nodes import DRAWING, FADE, FADING_DISTANCE, HALF_HEIGHT, LABEL, OFFSET, POSE, VERTEX, label_group
from .meshes import get_attribute, mesh_of, new_mesh, set_attribute
from .nodes import add_modifier, get_input, modifier_with_role, set_input
from .record import report_of
from .tags import remove_objects, remove_unused, tagged, with_role
from .texts import ink, load_font, new_text

# The paper's long morphs pack the tree into a column, where labels would hide it, so there they fade out.
USUAL_FADE, MOST_READABLE_STEPS = 0.25, 20
# More labels than this would hide the tree in flight, so all fade out but a few landmarks.
MOST_IN_FLIGHT, LANDMARKS = 60, 24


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
        text.data.body = body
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


def label_corners(poses: Floats, distances: Floats) -> Floats:
    """The way from each vertex to the four corners of its label, in the camera's plane, as its nodes find it.

    `distances` are from each labeled vertex to its place in each drawing. A label that has faded has no size.
    """
    weights = (distances.sum(axis=1) + 1e-7) ** -2
    weights /= weights.sum()
    x, y, _, angle, size, half_width, fade = np.tensordot(weights, poses, 1).T
    fade *= np.minimum(weights @ distances / np.maximum(size * FADING_DISTANCE, 1e-30), 1)
    sides = [(a * half_width, b * HALF_HEIGHT) for a in (-1, 1) for b in (-1, 1)]
    corners = np.stack([(x + 1j * y + size * (a + 1j * b)) * np.exp(1j * angle) for a, b in sides], axis=1)
    corners *= fade[:, None] < 0.99
    return np.stack([corners.real, corners.imag, np.zeros(corners.shape)], axis=2)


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
    fades = np.ones(count)
    if steps <= MOST_READABLE_STEPS:
        fades[_landmarks(labels)] = USUAL_FADE
    set_attribute(mesh, FADE, "FLOAT", np.tile(fades, drawings))
    return mesh


def _landmarks(labels: Labels) -> list[int]:
    """The labels that show in flight: all of a few, or else some that are far apart in every drawing."""
    if len(labels.texts) <= MOST_IN_FLIGHT:
        return list(range(len(labels.texts)))
    # One that is hidden in a drawing shrinks on the way, and so is the last choice.
    worth = np.where(labels.poses[..., 1].all(axis=0), 1.0, 0.25)
    chosen = [int(worth.argmax())]
    while len(chosen) < LANDMARKS:
        apart = np.linalg.norm(labels.anchors[:, :, None] - labels.anchors[:, None, chosen], axis=3)
        chosen.append(int((worth * apart.min(axis=(0, 2))).argmax()))
    return chosen
