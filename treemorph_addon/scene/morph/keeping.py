"""Carrying the user's work from a morph's earlier mesh to its new one.

Vertices are paired by id, so that all stays with its vertex when the tree has gained or lost some.
"""

import hashlib
import json
import re
from typing import Any

import numpy as np
from bpy.types import Object

from ....core.arrays import Indices
from ....core.tree import Graph
from ..blender.actions import copy_curve, curves_of, own_curves, read_keys
from ..blender.meshes import FIELDS, edges_of, get_attribute, mesh_of, read_array, set_attribute
from ..look.attributes import DEFAULTS, KINDS, edited_vertices, values_of
from .record import record_of
from .stored_legs import captions_of, stored_graph
from .timeline import MOTION, motion_curves

NONE = -1
ELEMENT_PATH = re.compile(r'(attributes\[".*"\]\.data\[)(\d+)(\].*)')
SHAPE_SETTINGS = ("slider_max", "slider_min", "value", "mute", "vertex_group", "interpolation")


def origins_of(tree: Graph, earlier: Object) -> Indices:
    """For each vertex of `tree`, the same vertex in an earlier morph's mesh, or `NONE`."""
    mesh, captions = mesh_of(earlier), captions_of(earlier)
    if "captions" not in record_of(earlier) and (stored := stored_graph(earlier)) is not None:
        places, wanted = {name: vertex for vertex, name in enumerate(stored.ids)}, tree.ids
    elif np.array_equal(edges_of(mesh), tree.edges):
        return np.arange(len(tree))
    else:
        places = {caption: vertex for vertex, caption in enumerate(captions) if caption}
        wanted = tuple(map(tree.caption, range(len(tree))))
    origins = np.array([places.get(name, NONE) for name in wanted], dtype=np.intp)
    if len(mesh.vertices) == len(captions):
        return origins
    # Vertices were added to the morph or deleted from it, but each still says which one it was.
    indices = values_of(mesh, "index")
    now = {} if indices is None else {index: at for at, index in reversed(list(enumerate(indices.tolist())))}
    return np.array([now.get(origin, NONE) for origin in origins.tolist()], dtype=np.intp)


def carry_over(earlier: Object, draft: Object, origins: Indices) -> None:
    """Give the draft's mesh all that the user has put on the earlier one. That one is only read."""
    old, new = mesh_of(earlier), mesh_of(draft)
    places = {"POINT": origins, "EDGE": _edge_origins(edges_of(old), origins[edges_of(new)])}
    for material in old.materials:
        new.materials.append(material)
    for name, value in old.items():
        if name != DEFAULTS:
            new[name] = value
    _carry_groups(earlier, draft, origins)
    for name in [each.name for each in old.attributes if each.domain in places]:
        if name != "position" and not name.startswith((".", "treemorph_")):
            _carry_attribute(old, new, name, places[old.attributes[name].domain])
    for name in ("active_color_name", "default_color_name"):
        if getattr(old.color_attributes, name) in new.color_attributes:
            setattr(new.color_attributes, name, getattr(old.color_attributes, name))
    _carry_curves(old, new, places)
    if new.shape_keys and len(old.vertices):
        _carry_shapes(earlier, draft, origins)


def reseat_riders(obj: Object, origins: Indices) -> list[str]:
    """Keep each object that is parented to vertices on its own. Gives notes on those whose vertex is gone."""
    places = {origin: vertex for vertex, origin in enumerate(origins.tolist())}
    notes = []
    for child in obj.children:
        count = {"VERTEX": 1, "VERTEX_3": 3}.get(child.parent_type, 0)
        for slot, vertex in enumerate(child.parent_vertices[:count]):
            if vertex not in places:
                notes.append(f"The vertex that {child.name!r} rode on is gone. Attach it to another.")
            elif places[vertex] != vertex:
                child.parent_vertices[slot] = places[vertex]
    return notes


def motion_digest(obj: Object) -> str:
    """A digest of our keys and shapes but for their frames, to tell an edit from a change of timing."""
    mesh = mesh_of(obj)
    digest = hashlib.sha256(repr((len(mesh.vertices), len(mesh.edges), len(mesh.polygons))).encode())
    for block in mesh.shape_keys.key_blocks if mesh.shape_keys else ():
        digest.update(read_array(block.points, "co", 3))
    for curve in motion_curves(obj):
        keys = read_keys(curve, ("co", "interpolation"))
        digest.update(
            keys["co"][:, 1].tobytes() + keys["interpolation"].tobytes() + bytes(len(curve.modifiers))
        )
    for animation in (block.animation_data for block in (mesh, mesh.shape_keys) if block):
        digest.update(bytes(len(animation.drivers) + len(animation.nla_tracks) if animation else 0))
    return digest.hexdigest()


def _edge_origins(old_edges: Indices, ends: Indices) -> Indices:
    places = {frozenset(edge): index for index, edge in enumerate(old_edges.tolist())}
    return np.array([places.get(frozenset(edge), NONE) for edge in ends.tolist()], dtype=np.intp)


def _carry_attribute(old: Any, new: Any, name: str, origins: Indices) -> None:
    kind, domain = old.attributes[name].data_type, old.attributes[name].domain
    kept = np.flatnonzero(origins != NONE)
    if name in KINDS and values_of(old, name) is not None:
        kept = kept[edited_vertices(old, name)[origins[kept]]]
        values = values_of(new, name).astype(FIELDS[kind][2])
    elif kind in FIELDS:
        values = np.zeros((len(origins), *get_attribute(old, name).shape[1:]), dtype=FIELDS[kind][2])
    else:
        copy, data = new.attributes.new(name, kind, domain).data, old.attributes[name].data
        for at in kept.tolist():
            copy[at].value = data[int(origins[at])].value
        return
    values[kept] = get_attribute(old, name)[origins[kept]]
    set_attribute(new, name, kind, values, domain)


def _carry_groups(earlier: Any, draft: Any, origins: Indices) -> None:
    for group in earlier.vertex_groups:
        draft.vertex_groups.new(name=group.name).lock_weight = group.lock_weight
    if groups := list(draft.vertex_groups):
        for vertex, origin in enumerate(origins.tolist()):
            for member in earlier.data.vertices[origin].groups if origin != NONE else ():
                groups[member.group].add([vertex], member.weight, "REPLACE")
        draft.vertex_groups.active_index = earlier.vertex_groups.active_index


def _carry_curves(old: Any, new: Any, places: dict[str, Indices]) -> None:
    """The keys and drivers of attributes and custom properties."""

    def new_path(path: str) -> str | None:
        if MOTION.fullmatch(path) or path.startswith('attributes["treemorph_'):
            return None
        if not (match := ELEMENT_PATH.fullmatch(path)):
            return path
        try:
            domain = old.path_resolve(match[1].removesuffix(".data[")).domain
        except ValueError:
            return None
        found = np.flatnonzero(places.get(domain, np.zeros(0)) == int(match[2]))
        return f"{match[1]}{found[0]}{match[3]}" if len(found) else None

    for curve in curves_of(old):
        if path := new_path(curve.data_path):
            copy_curve(curve, own_curves(new), path)
    for driver in old.animation_data.drivers if old.animation_data else ():
        if path := new_path(driver.data_path):
            new.animation_data_create().drivers.from_existing(src_driver=driver).data_path = path


def _carry_shapes(earlier: Any, draft: Any, origins: Indices) -> None:
    """The user's own shape keys move each vertex as far as they did."""
    key, ours = earlier.data.shape_keys, record_of(earlier).get("shapes")
    if key is None or ours is None:
        return
    basis, ours = read_array(draft.data.shape_keys.reference_key.points, "co", 3), set(json.loads(ours))
    for block in key.key_blocks[1:]:
        if block.name in ours:
            continue
        offsets = read_array(block.points, "co", 3) - read_array(block.relative_key.points, "co", 3)
        shape = draft.shape_key_add(name=block.name, from_mix=False)
        shape.points.foreach_set("co", (basis + offsets[origins] * (origins != NONE)[:, None]).ravel())
        for name in SHAPE_SETTINGS:
            setattr(shape, name, getattr(block, name))
        for curve in curves_of(key):
            if curve.data_path == block.path_from_id("value"):
                copy_curve(curve, own_curves(draft.data.shape_keys), shape.path_from_id("value"))
