"""Arrays into and out of meshes."""

from typing import Any, cast

import bpy
import numpy as np
from bpy.types import Mesh, Object

from ....core.arrays import Floats, Indices

# For each type of attribute: its field, that field's width, and the type that Blender copies as it is.
FIELDS = {
    "BOOLEAN": ("value", 1, np.bool_),
    "INT8": ("value", 1, np.int8),
    "INT": ("value", 1, np.int32),
    "INT16_2D": ("value", 2, np.int32),
    "INT32_2D": ("value", 2, np.int32),
    "FLOAT": ("value", 1, np.float32),
    "FLOAT2": ("vector", 2, np.float32),
    "FLOAT_VECTOR": ("vector", 3, np.float32),
    "FLOAT4": ("vector", 4, np.float32),
    "FLOAT_COLOR": ("color", 4, np.float32),
    "BYTE_COLOR": ("color", 4, np.float32),
    "QUATERNION": ("value", 4, np.float32),
    "FLOAT4X4": ("value", 16, np.float32),
}


def mesh_of(obj: Object) -> Mesh:
    """The data of an object that is known to be a mesh."""
    return cast(Mesh, obj.data)


def new_mesh(name: str, positions: Floats, edges: Indices | None = None) -> Mesh:
    """A mesh of vertices and edges, both in the order given."""
    mesh = bpy.data.meshes.new(name)
    mesh.vertices.add(len(positions))
    set_attribute(mesh, "position", "FLOAT_VECTOR", positions)
    if edges is not None:
        mesh.edges.add(len(edges))
        mesh.edges.foreach_set("vertices", edges.astype(np.int32).ravel())
    mesh.update()
    return mesh


def set_attribute(mesh: Mesh, name: str, kind: str, values: Any, domain: str = "POINT") -> None:
    """Give each vertex a value, or each element of another domain."""
    attributes: Any = mesh.attributes
    attribute = attributes.get(name)
    if attribute is not None and (attribute.domain, attribute.data_type) != (domain, kind):
        attributes.remove(attribute)
        attribute = None
    attribute = attribute or attributes.new(name, kind, domain)
    field, _, dtype = FIELDS[kind]
    attribute.data.foreach_set(field, np.ascontiguousarray(values, dtype=dtype).ravel())
    mesh.update_tag()


def get_attribute(mesh: Mesh, name: str) -> Any:
    """Each element's value, or row of values."""
    attribute: Any = mesh.attributes[name]
    return read_array(attribute.data, *FIELDS[attribute.data_type])


def vertex_values(mesh: Mesh, name: str, width: int = 1) -> Any:
    """An attribute of the vertices, or None if the user has deleted it or made it another kind of thing."""
    attribute: Any = mesh.attributes.get(name)
    if attribute is None or attribute.domain != "POINT" or attribute.data_type not in FIELDS:
        return None
    return get_attribute(mesh, name) if FIELDS[attribute.data_type][1] == width else None


def edges_of(mesh: Mesh) -> Indices:
    """The edges as pairs of vertex indices."""
    return read_array(mesh.edges, "vertices", 2, np.int32).astype(np.intp)


def read_array(items: Any, field: str, width: int = 1, dtype: type = np.float32) -> Any:
    """One field of every item in a Blender collection."""
    values: Any = np.empty(len(items) * width, dtype=dtype)
    items.foreach_get(field, values)
    return values.reshape(-1, width) if width > 1 else values
