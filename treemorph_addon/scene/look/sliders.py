"""A morph's look as it stands. Its three sizes are inputs of modifiers, where they can be keyed."""

import json
from dataclasses import asdict, fields, replace
from typing import Any

from bpy.types import Object

from ....core.film.settings import Look, Picture
from ..blender.actions import copy_curve, curves_at, is_animated, own_curves
from ..blender.nodes import get_input, input_identifier, largest_input, set_input
from ..blender.tags import with_role
from ..blender.versions import input_path, input_property
from ..labels.pieces import labels_modifier
from ..morph.record import record_of
from .branches import branches_modifier

# The parts of a look that are inputs of modifiers, and so can be keyed: each one's modifier and input.
SLIDERS = {
    "thickness": (branches_modifier, "Thickness"),
    "node_size": (branches_modifier, "Node Size"),
    "label_size": (labels_modifier, "Label Size"),
}


def look_of(obj: Object) -> Look:
    """The look as it stands, with any changes made on the modifiers."""
    record = record_of(obj)
    sizes = {
        name: max(get_input(find(obj), title, record.get(name, 1.0)), 0.0)
        for name, (find, title) in SLIDERS.items()
    }
    stored = json.loads(record.get("look", "{}"))
    known: dict[str, Any] = {each.name: stored[each.name] for each in fields(Look) if each.name in stored}
    known = {name: tuple(value) if isinstance(value, list) else value for name, value in known.items()}
    known |= sizes | {name: record[name] for name in ("coloring", "labels", "font")}
    return Look(**known)


def picture_of(obj: Object) -> Picture:
    """What a morph was last dressed for."""
    if "picture" in record_of(obj):
        return Picture(**json.loads(record_of(obj)["picture"]))
    is_dark = any(sum(holder.color[:3]) > 1.5 for holder in with_role(obj.children, "labels"))
    return Picture(theme="dark" if is_dark else "light")


def boldest_look(obj: Object, look: Look) -> Look:
    """`look` with each keyed size at its largest, for making room."""
    keyed = {name: SLIDERS[name] for name in SLIDERS if is_keyed(obj, name)}
    peaks = {name: largest_input(find(obj), title) for name, (find, title) in keyed.items()}
    return replace(look, **{name: max(peak, getattr(look, name)) for name, peak in peaks.items()})  # type: ignore[arg-type]


def look_for_layout(obj: Object | None, look: Look) -> Look:
    """The look to lay labels out for. They are there at a size of 0 too, so that it can be keyed up."""
    look = look if obj is None else boldest_look(obj, look)
    return replace(look, label_size=look.label_size or 1.0)


def store_look(obj: Object, look: Look) -> None:
    """Set the sizes, and remember the rest of a look."""
    record = record_of(obj)
    for name, (find, title) in SLIDERS.items():
        set_input(find(obj), title, float(getattr(look, name)))
    if not labels_modifier(obj):
        record["label_size"] = look.label_size
    record.update({"coloring": look.coloring, "labels": look.labels, "font": look.font})
    record["look"] = json.dumps(asdict(look))


def slider(obj: Object, name: str) -> tuple[Any, str] | None:
    """The modifier's input behind a size, as a panel takes it, unless the user has removed that."""
    find, title = SLIDERS[name]
    identifier = input_identifier(find(obj), title)
    return input_property(find(obj), identifier) if identifier else None


def is_keyed(obj: Object, name: str) -> bool:
    find, title = SLIDERS[name]
    identifier = input_identifier(find(obj), title)
    return identifier is not None and is_animated(obj, input_path(find(obj), identifier))


def adopt_look_keys(obj: Object) -> None:
    """Move keys and drivers from the panel's sliders to the modifiers, where they play without the add-on."""
    animation = obj.animation_data
    for name, (find, title) in SLIDERS.items() if animation and not obj.library else ():
        own, identifier = f"treemorph.{name}", input_identifier(find(obj), title)
        if identifier is None or not is_animated(obj, own):
            continue
        path, curves = input_path(find(obj), identifier), own_curves(obj)
        for curve in curves_at(obj, own):
            copy_curve(curve, curves, path)
            curves.remove(curve)
        if driver := obj.animation_data.drivers.find(own):  # type: ignore[union-attr]
            driver.data_path = path
        obj.update_tag(refresh={"DATA", "TIME"})
