"""Reading and changing how a morph object looks, without computing the morph again."""

from functools import partial

from bpy.types import Mesh, Object

from ....core.arrays import Floats
from ....core.film.colors import vertex_colors
from ....core.film.labels.choice import preparing_labels
from ....core.film.settings import Look
from ....core.work import finish
from ..blender.meshes import mesh_of, set_attribute
from ..blender.nodes import get_input, set_input
from ..labels.table import show_labels
from ..labels.texts import measuring_texts
from .branches import COLOR, branches_modifier, largest_radius
from .record import ends_of, record_of, report_of, tree_of


def look_of(obj: Object) -> Look:
    """The look as it stands, with any changes made on the modifier."""
    record, modifier = record_of(obj), branches_modifier(obj)
    return Look(
        thickness=get_input(modifier, "Thickness", 1.0),
        node_size=get_input(modifier, "Node Size", 1.0),
        coloring=record["coloring"],
        labels=record["labels"],
        label_size=record["label_size"],
        font=record["font"],
    )


def set_look(obj: Object, look: Look) -> None:
    """Change what differs from the present look."""
    present = look_of(obj)
    if (look.labels, look.label_size, look.font) != (present.labels, present.label_size, present.font):
        tree, radius = tree_of(obj), largest_radius(mesh_of(obj), look)
        measuring = partial(measuring_texts, font_path=look.font)
        show_labels(obj, finish(preparing_labels(tree, ends_of(obj), radius, look, measuring)))
    if look.coloring != present.coloring:
        paint(mesh_of(obj), vertex_colors(tree_of(obj), look.coloring, report_of(obj).algorithm))
    store_look(obj, look)


def store_look(obj: Object, look: Look) -> None:
    """Set the widths, and remember the rest of a look."""
    set_input(branches_modifier(obj), "Thickness", float(look.thickness))
    set_input(branches_modifier(obj), "Node Size", float(look.node_size))
    record_of(obj).update(
        {"coloring": look.coloring, "labels": look.labels, "label_size": look.label_size, "font": look.font}
    )


def paint(mesh: Mesh, colors: Floats) -> None:
    """Write the color attribute."""
    set_attribute(mesh, COLOR, "FLOAT_COLOR", colors)
    mesh.color_attributes.active_color_name = mesh.color_attributes.default_color_name = COLOR
