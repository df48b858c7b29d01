"""`Object.treemorph`: the properties of a morph's look. They read and change the morph itself."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import bpy
from bpy.props import EnumProperty, FloatProperty, PointerProperty, StringProperty
from bpy.types import Object, PropertyGroup

from ...core.errors import InputError
from ...core.film.settings import COLORINGS, LABELINGS, Look
from ..scene import look_of, morph_of, set_look
from ..scene.blender.versions import RELATIVE_PATH
from ..scene.look.data import DataTable, data_of
from ..scene.look.dressing import set_data
from ..scene.look.filming import fields_of
from ..scene.morph.timeline import stored_timeline
from .messages import showing_errors
from .options import items

# What parts several names or captions in one field.
SEPARATOR = ";"


def _part_of_look(
    name: str,
    shown: Callable[[Any], Any] = lambda value: value,
    stored: Callable[[Any, Any], Any] | None = None,
) -> dict[str, Any]:
    """`shown` turns a field of `Look` into the property's value, and `stored` turns that back for a morph."""

    def read(group: Any) -> Any:
        try:
            morph = morph_of(group.id_data)
            return shown(getattr(look_of(morph) if morph else Look(), name))
        except InputError:
            return shown(getattr(Look(), name))

    def change(group: Any, value: Any) -> None:
        # Blender plays keys on a copy of the object, until they have been moved to the modifier.
        if group.id_data.is_evaluated:
            return
        with showing_errors():
            morph = morph_of(group.id_data) or group.id_data
            changes = {name: stored(morph, value) if stored else value}
            if name == "coloring":
                changes["gray_change"] = False
            # In a window, labels are laid out anew once the slider has been let go.
            set_look(morph, replace(look_of(morph), **changes), later=not bpy.app.background)

    return {"get": read, "set": change}


def _size(name: str, title: str, description: str) -> Any:
    limits: Any = {"default": 1.0, "min": 0.0, "soft_max": 10.0, "step": 5}
    return FloatProperty(name=title, description=description, **limits, **_part_of_look(name))


def _menu(name: str, title: str, description: str, choices: dict[str, str]) -> Any:
    part = _part_of_look(name, list(choices).index, lambda _, index: list(choices)[index])
    return EnumProperty(name=title, description=description, items=items(choices), options=set(), **part)


def _text(title: str, description: str, **settings: Any) -> Any:
    settings.setdefault("options", set())
    return StringProperty(name=title, description=description, **settings)


def _field(name: str, title: str, description: str) -> Any:
    return _text(title, description, search=_offer_fields, **_part_of_look(name))


def _offer_fields(group: Any, context: Any, typed: str) -> Sequence[str]:
    try:
        return fields_of(morph_of(group.id_data) or group.id_data)
    except InputError:
        return []


def _parted(morph: Any, text: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, text.split(SEPARATOR))))


def _captions(morph: Any, text: str) -> tuple[str, ...]:
    """A caption may hold the separator itself, unless that gives just one part for each tree."""
    parts = tuple(map(str.strip, text.split(SEPARATOR)))
    return parts if len(parts) == len(stored_timeline(morph).steps) + 1 else (text,) * bool(text)


def _read_data(group: Any) -> str:
    table = data_of(morph_of(group.id_data))
    return table.path if table else ""


def _change_data(group: Any, path: str) -> None:
    with showing_errors():
        set_data(morph_of(group.id_data) or group.id_data, DataTable.read(path) if path else None)


class TreeMorphObject(PropertyGroup):
    source: PointerProperty(name="Source", description="The drawing that this morph starts from", type=Object)
    thickness: _size("thickness", "Thickness", "Scale the branches and nodes. Above 1, they may touch")
    node_size: _size("node_size", "Node Size", "Scale the nodes alone")
    coloring: _menu("coloring", "Color", "What the colors show, unless Color By names a field", COLORINGS)
    labels: _menu("labels", "Labels", "Which vertices show their names", LABELINGS)
    label_size: _size("label_size", "Label Size", "Scale the labels. Smaller ones leave room for more")
    font: _text(
        "Font",
        "The font file for all text. Empty for Blender's own",
        subtype="FILE_PATH",
        options=RELATIVE_PATH,
        **_part_of_look("font"),
    )
    data: _text(
        "Data Table",
        "A table whose rows are joined to the vertices by id or label. The .blend keeps a copy of it",
        subtype="FILE_PATH",
        options=RELATIVE_PATH,
        get=_read_data,
        set=_change_data,
    )
    color_by: _field("color_by", "Color By", "Color the tree by this field, with a legend")
    size_by: _field("size_by", "Size By", "Size nodes and branches by this field of numbers")
    label_by: _field("label_by", "Label By", "Name each vertex by this field")
    detail_by: _field("detail_by", "Detail By", "The field for a card's second line")
    highlight: _text(
        "Highlight",
        "Pick out this vertex and all below it, or the clade of A,B. Part several by semicolons",
        **_part_of_look("highlight", f"{SEPARATOR} ".join, _parted),
    )
    title: _text("Title", "A heading at the top of the camera's picture", **_part_of_look("title"))
    caption: _text(
        "Caption",
        "A line under the picture. Or a name for each tree, parted by semicolons",
        **_part_of_look("captions", f"{SEPARATOR} ".join, _captions),
    )
