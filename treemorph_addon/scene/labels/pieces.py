"""What a morph's labels are made of: a text object for each wording, and a mesh for each size of box.

Each clip has a hidden collection of those that it shows, which is in no scene. Its modifier holds that, so
the labels go wherever the morph is copied, appended or linked. A text that the user has edited is kept.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import bpy
import numpy as np
from bpy.types import Object

from ....core.film.film import Clip
from ....core.film.graphics import Box, Text
from ....core.film.labels.lettering import drawing_order, shortened
from ..blender.meshes import get_attribute, set_attribute
from ..blender.nodes import get_input, modifier_with_role
from ..blender.tags import remove_objects, tagged, with_role
from ..look.attributes import COLOR
from ..morph.record import record_of
from ..morph.stored_legs import captions_of
from .inks import ink, plate_material
from .texts import BOLD, GIVEN_TEXT, Ruler, default_font, edited_among, load_font, new_text, set_font
from .tracks import Finder

# The sides of each rounded corner.
CORNER_SIDES = 5


def labels_modifier(obj: Object) -> Any:
    """The modifier that shows a clip's labels, or None."""
    return modifier_with_role(obj, "labels")


def version_1_holder(obj: Object) -> Any:
    """The child object that holds the labels of a morph of version 1, or None."""
    return None if "legs" in record_of(obj) else next(iter(with_role(obj.children, "labels")), None)


class Pieces:
    """The pieces of a whole film, which are made as its clips ask for them."""

    def __init__(self, clips: Sequence[Clip], font: str, earlier: Sequence[Object]) -> None:
        """`earlier` are the objects of the morph whose labels these replace."""
        self._edited = _edited_texts(earlier)
        keys = dict.fromkeys(_key(shape) for clip in clips for shape in _shapes_of(clip))
        wordings = [key[0] for key in keys if isinstance(key[0], str)]
        self.font = font = font or default_font(
            [*wordings, *(text.data.body for text in self._edited.values())]
        )
        self._font, self._earlier_font = load_font(font), _font_of(earlier[0]) if earlier else ""
        if self._font is not None and self._font.packed_file is None:
            self._font.pack()
        # An edit waits for its label to show again.
        self._spare = [key for key in self._edited if key not in keys]
        self._numbers = {key: number for number, key in enumerate([*keys, *self._spare])}
        with Ruler(font) as ruler:
            self._scale = ruler.scale
            self._widths = {
                key: ruler.width(self._edited[key].data.body if key in self._edited else key[0], key[1])
                for key in keys
                if isinstance(key[0], str)
            }
        self._objects: dict[Any, Any] = {
            key: self._edited.get(key) or self._new(key) for key in self._numbers
        }

    def collection(self, clip: Clip, name: str) -> tuple[Any, Finder]:
        """A new collection of one clip's pieces, and where each shape's is in it."""
        collection = tagged(bpy.data.collections.new(name), "texts")
        # An append puts the collection in the scene, where its objects would pile up at the origin.
        collection.hide_viewport = collection.hide_render = True
        keys = sorted({*map(_key, _shapes_of(clip)), *self._spare}, key=self._numbers.__getitem__)
        places, self._spare = {key: place for place, key in enumerate(keys)}, []
        for key in keys:
            collection.objects.link(self._objects[key])

        def find(shape: Text | Box) -> tuple[int, float, float]:
            key = _key(shape)
            width = self._widths.get(key, 0.0)
            if isinstance(shape, Text) and key in self._edited and width * shape.size > shape.width:
                # A longer wording of the user's is not squeezed.
                width = shape.width / shape.size
            return places[key], width, self._scale

        return collection, find

    def settle(self) -> None:
        """Name the pieces in the order in which the nodes count them, once the earlier ones are gone."""
        earlier_font = load_font(self._earlier_font) if self._edited else None
        for key, obj in self._objects.items():
            wording = " ".join(key[0].split()) if isinstance(key[0], str) else "Box"
            obj.name = f"Label {self._numbers[key]:04} {wording}"
            if key in self._edited and obj.data.font == (earlier_font or obj.data.font_bold) != self._font:
                set_font(obj.data, self._font, key[1])

    def _new(self, key: tuple[Any, ...]) -> Object:
        name = f"New Label {self._numbers[key]}"
        if not isinstance(key[0], str):
            return tagged(bpy.data.objects.new(name, _box_mesh(name, *key)), "text")
        text = new_text(name, self._font, key[1])
        text.data.body, text[GIVEN_TEXT], text[BOLD] = key[0], *key
        text.data.materials.append(ink())
        return text  # type: ignore[no-any-return]


def remove_unused_labels() -> None:
    """Delete the pieces and tables that no morph shows: earlier ones, and those of morphs that are gone."""
    remove_objects(
        obj for obj in with_role(bpy.data.objects, "labels") if not obj.parent and not obj.children
    )
    modifiers: list[Any] = [
        each for obj in bpy.data.objects for each in obj.modifiers if each.type == "NODES"
    ]
    in_use = {get_input(each, name) for each in modifiers if each.node_group for name in ("Texts", "Table")}
    ours: set[Object] = set()
    for collection in with_role(bpy.data.collections, "texts"):
        objects = [*with_role(collection.objects, "text"), *with_role(collection.objects, "table")]
        if len(objects) == len(collection.objects) and in_use.isdisjoint([collection, *objects]):
            ours.update(objects)
            bpy.data.collections.remove(collection)
    remove_objects(obj for obj in ours if not obj.users)


def _font_of(morph: Object) -> str:
    """The font that its texts were given. That is not the look's where the look names none."""
    return str(record_of(morph).get("shown_font", record_of(morph)["font"]))


def _shapes_of(clip: Clip) -> Iterable[Text | Box]:
    return (shape for graphic in (*clip.labels.graphics, *clip.insets.graphics) for shape in graphic)


def _key(shape: Text | Box) -> tuple[Any, ...]:
    if isinstance(shape, Text):
        return drawing_order(shape.text), shape.bold
    return shape.width, shape.height, shape.corner


def _edited_texts(clips: Sequence[Object]) -> dict[tuple[Any, ...], Any]:
    """The text objects that the user has edited. One that another morph shows too is copied."""
    if not clips:
        return {}
    holder = version_1_holder(clips[0])
    users = [holder] if holder else list(clips)
    collections = {get_input(labels_modifier(obj), "Texts") for obj in users} - {None}
    texts = sorted(
        {obj for collection in collections for obj in collection.objects if obj.type == "FONT"},
        key=lambda text: text.name,
    )
    if holder:
        captions = captions_of(clips[0])
        for text, vertex in zip(texts, get_attribute(holder.data, "vertex").tolist(), strict=False):
            text[GIVEN_TEXT] = drawing_order(shortened(captions[vertex]))
    texts = edited_among([text for text in texts if GIVEN_TEXT in text], _font_of(clips[0]), bool(holder))
    others = (obj for obj in bpy.data.objects if obj.modifiers and obj not in users)
    is_shared = bool(texts) and any(get_input(labels_modifier(obj), "Texts") in collections for obj in others)
    edited = {}
    for text in texts:
        if is_shared or text.library or holder:
            text = text.copy()
            text.data = text.data.copy()
            text.data.align_y = "TOP_BASELINE" if holder else text.data.align_y
        edited[text[GIVEN_TEXT], bool(text.get(BOLD))] = text
    return edited


def _box_mesh(name: str, width: float, height: float, corner: float) -> Any:
    turns = np.linspace(0, 1, CORNER_SIDES + 1 if corner else 1)
    arcs = corner * 1j ** (np.arange(4)[:, None] + turns)
    centers = np.array([(1, 1), (-1, 1), (-1, -1), (1, -1)]) * (width / 2 - corner, height / 2 - corner)
    outline = ((centers @ (1, 1j))[:, None] + arcs).ravel()
    mesh = bpy.data.meshes.new(name)
    mesh.from_pydata([(point.real, point.imag, 0) for point in outline.tolist()], [], [range(len(outline))])
    set_attribute(mesh, COLOR, "FLOAT_COLOR", np.ones((len(outline), 4)))
    mesh.color_attributes.active_color_name = mesh.color_attributes.default_color_name = COLOR
    mesh.materials.append(plate_material())
    return mesh
