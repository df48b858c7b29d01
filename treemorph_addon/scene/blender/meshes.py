"""Arrays into and out of meshes."""

from typing import Any, cast

import bpy
import numpy as np
from bpy.types import Mesh, Object

from ....core.arrays import Floats, Indices

# For each type of attribute: the name of its field, and the type that Blender copies without converting.
FIELDS = {
    "INT": ("value", np.int32),
    "FLOAT": ("value", np.float32),
    "FLOAT_VECTOR": ("vector", np.float32),
    "FLOAT_COLOR": ("color", np.float32),
    "BYTE_COLOR": ("color", np.float32),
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
    field, dtype = FIELDS[kind]
    attribute.data.foreach_set(field, np.ascontiguousarray(values, dtype=dtype).ravel())
    mesh.update_tag()


def get_attribute(mesh: Mesh, name: str) -> Any:
    """Each vertex's value, or row of values."""
    attribute: Any = mesh.attributes[name]
    field, dtype = FIELDS[attribute.data_type]
    return read_array(attribute.data, field, {"value": 1, "vector": 3, "color": 4}[field], dtype)


def edges_of(mesh: Mesh) -> Indices:
    """The edges as pairs of vertex indices."""
    return read_array(mesh.edges, "vertices", 2, np.int32).astype(np.intp)


def read_array(items: Any, field: str, width: int = 1, dtype: type = np.float32) -> Any:
    """One field of every item in a Blender collection."""
    values: Any = np.empty(len(items) * width, dtype=dtype)
    items.foreach_get(field, values)
    return values.reshape(-1, width) if width > 1 else values
