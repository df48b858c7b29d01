"""The attributes that we give a morph's vertices. A value that the user has changed is theirs from then on.

The mesh remembers what we last wrote, since that is the only way to tell.
"""

from typing import Any

import numpy as np
from bpy.types import Mesh

from ....core.arrays import Flags
from ..blender.meshes import FIELDS, set_attribute, vertex_values

DEFAULTS = "treemorph_defaults"
# Cycles keeps the name "color", in lower case, for smoke.
COLOR = "Color"
BRANCH_RADIUS, NODE_RADIUS = "branch_radius", "node_radius"
KINDS = {
    COLOR: "FLOAT_COLOR",
    BRANCH_RADIUS: "FLOAT",
    NODE_RADIUS: "FLOAT",
    "depth": "INT",
    "leaf": "BOOLEAN",
    "index": "INT",
}
# A color that the user has converted to bytes has changed by less than this.
BYTE_ROUNDING = 0.01


def offer(mesh: Mesh, name: str, values: Any) -> None:
    """Give the vertices new default values. Those that the user has changed stay as they are."""
    values = np.asarray(values, dtype=FIELDS[KINDS[name]][2])
    shown, edited = values.copy(), edited_vertices(mesh, name)
    if edited.any():
        shown[edited] = values_of(mesh, name)[edited]
    is_new = values_of(mesh, name) is None
    set_attribute(mesh, name, KINDS[name] if is_new else mesh.attributes[name].data_type, shown)
    remember(mesh, name, values)
    if is_new and name == COLOR:
        mesh.color_attributes.active_color_name = mesh.color_attributes.default_color_name = COLOR


def remember(mesh: Mesh, name: str, values: Any) -> None:
    """Take these as the values that we wrote."""
    if mesh.get(DEFAULTS) is None:
        mesh[DEFAULTS] = {}
    mesh[DEFAULTS][name] = np.ascontiguousarray(values, dtype=np.float32).ravel()


def edited_vertices(mesh: Mesh, name: str) -> Flags:
    """Which vertices the user has given another value."""
    values, defaults = values_of(mesh, name), _defaults(mesh, name)
    if values is None or defaults is None:
        return np.full(len(mesh.vertices), values is not None)
    tolerance = BYTE_ROUNDING if mesh.attributes[name].data_type == "BYTE_COLOR" else 0.0
    differs = ~np.isclose(values.reshape(defaults.shape), defaults, rtol=1e-6, atol=tolerance)
    return np.asarray(differs.any(axis=1))


def values_of(mesh: Mesh, name: str) -> Any:
    """One of our attributes as it stands, or None if it is gone."""
    return vertex_values(mesh, name, FIELDS[KINDS[name]][1])


def _defaults(mesh: Mesh, name: str) -> Any:
    stored = np.array(mesh.get(DEFAULTS, {}).get(name, ()), dtype=np.float32)
    width = FIELDS[KINDS[name]][1]
    return stored.reshape(-1, width) if len(stored) == width * len(mesh.vertices) else None
