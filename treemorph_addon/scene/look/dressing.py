"""Putting a film's look on a morph's objects. What the user has painted, edited or keyed stays."""

import json
from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

import bpy
import numpy as np
from bpy.types import Object

from ....core.errors import InputError
from ....core.film.colors import vertex_colors
from ....core.film.film import Film
from ....core.film.settings import Look, Picture
from ....core.tree import Tree
from ..blender.actions import drive
from ..blender.handles import all_or_nothing
from ..blender.meshes import mesh_of
from ..blender.nodes import add_modifier, get_input, input_identifier, set_input
from ..blender.tags import remove_objects, remove_unused, tagged
from ..blender.versions import input_path
from ..labels.inks import ink
from ..labels.pieces import Pieces, labels_modifier, remove_unused_labels, version_1_holder
from ..labels.placing import label_group
from ..labels.tracks import label_tracks
from ..morph.clips import clips_of
from ..morph.clocks import set_clocks
from ..morph.record import record_of, report_of, require_editable, store_report
from ..morph.stored_legs import graph_of, renewed_record
from ..morph.timeline import store_timeline, timeline_of
from .attributes import BRANCH_RADIUS, COLOR, DEFAULTS, NODE_RADIUS, remember, values_of
from .branches import branches_modifier, renew_branches
from .data import DataTable, data_of, store_data
from .filming import film_digest, film_of
from .sliders import SLIDERS, look_for_layout, look_of, picture_of, store_look
from .surfaces import changing_spans, offer_surfaces, surface_tracks
from .table import table_mesh

SWITCHES = ("Face Camera", "Fade in Flight")
# For the insets: the active camera's properties, with what stands in where there is none, and two heights.
LENS_VARIABLES = {
    "lens": ("camera.data.lens", 50.0),
    "sensor": ("camera.data.sensor_width", 36.0),
    "kind": ("camera.data.type", 0.0),
    "scale": ("camera.data.ortho_scale", 1.0),
    "x": ("render.resolution_x", 16.0),
    "y": ("render.resolution_y", 9.0),
}
HEIGHTS = {
    "Spread": "(kind != 1) * sensor / lens / max(x / y, 1)",
    "Height": "(kind == 1) * scale / max(x / y, 1)",
}


def set_look(morph: Object, look: Look, *, later: bool = False) -> None:
    """Change what differs from the present look. With `later`, labels are not yet laid out for their size."""
    require_editable(morph)
    present = look_of(morph)
    is_resized = look.label_size != present.label_size and not (later and labels_modifier(morph))
    if is_resized or replace(look, **{name: getattr(present, name) for name in SLIDERS}) != present:
        redress(morph, look, picture_of(morph))
    else:
        store_look(morph, look)


def set_data(morph: Object, table: DataTable | None) -> None:
    """Join another table of data, or none."""
    require_editable(morph)
    earlier = data_of(morph)
    store_data(morph, table)
    try:
        redress(morph, look_of(morph), picture_of(morph))
    except BaseException:
        store_data(morph, earlier)
        raise


def needs_layout(morph: Object) -> bool:
    """Whether the labels were laid out for another size than they have."""
    wanted = look_for_layout(morph, look_of(morph)).label_size
    return bool(labels_modifier(morph)) and not np.isclose(wanted, record_of(morph)["label_size"])


def redress(morph: Object, look: Look, picture: Picture) -> Film:
    """Give a morph the film of these settings, and return that."""
    require_editable(morph)
    film, clips = film_of(morph, look_for_layout(morph, look), picture), clips_of(morph)
    recall_defaults(morph)
    with all_or_nothing():
        outfit = Outfit(film, clips, [mesh_of(clip) for clip in clips])
    if "legs" not in record_of(morph):
        timeline = timeline_of(morph, thorough=True)
        record_of(morph).update(renewed_record(morph))
        set_clocks(mesh_of(morph), timeline.keys(0), (None, None))
        store_timeline(morph, timeline)
    outfit.put_on(clips, look)
    return film


class Outfit:
    """A film's pieces and tables. Making them, which may fail, changes no morph."""

    def __init__(self, film: Film, earlier: Sequence[Object], meshes: Sequence[Any]) -> None:
        """`earlier` are the objects whose labels are replaced, and `meshes` those of the film's clips."""
        self._film, self._group = film, label_group()
        self._holder = version_1_holder(earlier[0]) if earlier else None
        # A modifier that the user has removed stays away until other labels are asked for.
        record = record_of(earlier[0]) if earlier else {}
        self._adds_labels = "legs" not in record or record["labels"] != film.look.labels
        self._pieces = Pieces(film.clips, film.look.font, earlier)
        side = film.shot.locations[0, 2] / film.shot.focal * min(film.picture.aspect, 1.0)
        self._parts = []
        for clip, mesh in zip(film.clips, meshes, strict=True):
            collection, find = self._pieces.collection(clip, "New Labels")
            tracks = surface_tracks(mesh, clip, side) | label_tracks(clip, film, find)
            table = tagged(bpy.data.objects.new("New Table", table_mesh(tracks)), "table")
            collection.objects.link(table)
            self._parts.append((collection, table))

    def put_on(self, objects: Sequence[Any], look: Look) -> None:
        film, morph = self._film, objects[0]
        for obj, clip, (collection, table) in zip(objects, film.clips, self._parts, strict=True):
            offer_surfaces(obj.data, clip)
            renew_branches(obj)
            record_of(obj)["changing"] = changing_spans(clip).ravel().tolist()
            labels = labels_modifier(obj)
            if labels is None and self._adds_labels:
                labels = add_modifier(obj, "Labels", self._group)
                obj.color = ink().diffuse_color
            set_input(branches_modifier(obj), "Table", table)
            set_input(labels, "Table", table)
            set_input(labels, "Texts", collection)
            for name, expression in HEIGHTS.items() if clip.insets.graphics else ():
                if identifier := input_identifier(labels, name):
                    drive(obj, input_path(labels, identifier), expression, LENS_VARIABLES)
            if obj != morph:
                _follow_inputs(obj, morph)
        if self._holder:
            _take_over(labels_modifier(morph), self._holder)
        remove_unused_labels()
        self._pieces.settle()
        for obj, (collection, table) in zip(objects, self._parts, strict=True):
            collection.name, table.name = f"{obj.name} Labels", f"Table of {obj.name}"
        record, report = record_of(morph), report_of(morph)
        notes = [note for note in report.notes if note not in json.loads(record.get("film_notes", "[]"))]
        store_report(morph, report._replace(branch_width=film.branch_width, notes=(*notes, *film.notes)))
        record.update({"film_notes": json.dumps(film.notes), "picture": json.dumps(asdict(film.picture))})
        record.update({"film": film_digest(film), "shown_font": self._pieces.font})
        store_look(morph, look)
        if labels_modifier(morph):
            record["label_size"] = film.look.label_size


def recall_defaults(obj: Object) -> None:
    """Work out what we wrote on a mesh of version 1, which does not remember it."""
    mesh, report = mesh_of(obj), report_of(obj)
    try:
        if mesh.get(DEFAULTS) or not isinstance(tree := graph_of(obj), Tree):
            return
    except InputError:
        return
    remember(mesh, COLOR, vertex_colors(tree, record_of(obj)["coloring"], report.algorithm))
    remember(mesh, BRANCH_RADIUS, np.full(len(mesh.vertices), report.branch_width / 2))
    if (radii := values_of(mesh, NODE_RADIUS)) is not None:
        remember(mesh, NODE_RADIUS, np.full(len(radii), np.median(radii)))


def _follow_inputs(clip: Object, morph: Object) -> None:
    """Drive a later clip's sliders by the morph's, so that they are set and keyed in one place."""
    inputs = [
        *SLIDERS.values(),
        (branches_modifier, "Detail"),
        *((labels_modifier, name) for name in SWITCHES),
    ]
    for find, name in inputs:
        own, leading = (input_identifier(find(obj), name) for obj in (clip, morph))
        if own and leading:
            variables = {"value": (input_path(find(morph), leading), 1.0)}
            drive(clip, input_path(find(clip), own), "value", variables, morph)


def _take_over(modifier: Any, holder: Any) -> None:
    """Do the work of the object that held the labels in version 1, with its settings."""
    earlier = labels_modifier(holder)
    for name in SWITCHES:
        set_input(modifier, name, get_input(earlier, name, True))
    modifier.show_viewport, modifier.show_render = not holder.hide_viewport, not holder.hide_render
    for child in holder.children:
        child.parent = holder.parent
        child.matrix_parent_inverse = holder.matrix_basis @ child.matrix_parent_inverse
    group = earlier and earlier.node_group
    remove_objects([holder])
    remove_unused(group)
