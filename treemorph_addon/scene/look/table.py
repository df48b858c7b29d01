"""A clip's tracks, packed into the points of one hidden mesh, and the Geometry Nodes that read them.

A point holds four numbers: its position, and the attribute `w`. Point number t says where track t begins, how
many stops it has, and how many elements. There follow a point for each stop, and then a row for each stop.
"""

from collections.abc import Mapping
from enum import IntEnum, auto
from typing import Any, NamedTuple

import numpy as np
from bpy.types import Mesh

from ....core.arrays import Floats
from ....core.film.tracks import Track
from ..blender.meshes import new_mesh, set_attribute
from ..blender.nodes import Nodes, node_group

FOURTH = "w"


class Column(IntEnum):
    """The tracks of a table. Files store these numbers, so new ones go at the end."""

    # For each point or segment: red, green, blue and the radius. A cap rounds the tubes that end in a point.
    NODES = 0
    CAPS = auto()
    BRANCHES = auto()
    # For each point: the color and the node radius that we wrote on the mesh, and the branch radius.
    GIVEN = auto()
    GIVEN_RADII = auto()
    # For each point, and each segment's head: how many points further on the vertex is whose paint it takes.
    # Then the width of a flat line for a point, and for a segment how much thinner it is drawn.
    POINT_OWNERS = auto()
    SEGMENT_OWNERS = auto()
    NODE_LIFETIMES = auto()
    # For each label: its pose; its tint; its opacity, and that with no fading in flight; its place and its
    # point; half its size, whether Label Size scales it, and whether it casts a shadow.
    POSES = auto()
    TINTS = auto()
    OPACITIES = auto()
    ANCHORS = auto()
    BOUNDS = auto()
    ZOOM = auto()
    # For each shape of a label: its place and its label; its scale, its piece and whether that is a box; its
    # color, and a number that is negative if it takes its label's.
    SHAPES = auto()
    SHAPE_PIECES = auto()
    SHAPE_COLORS = auto()
    # The same three for the insets, then each inset's opacity, and the film's first camera.
    INSET_SHAPES = auto()
    INSET_PIECES = auto()
    INSET_COLORS = auto()
    INSET_OPACITIES = auto()
    FIRST_VIEW = auto()


CHANGING = {
    *(Column.NODES, Column.CAPS, Column.BRANCHES),
    *(Column.POSES, Column.TINTS, Column.OPACITIES, Column.ZOOM, Column.INSET_OPACITIES),
}


def constant(*columns: Any) -> Track:
    """A track that never changes."""
    return Track(np.zeros(1), np.column_stack(columns).astype(np.float64)[None])


def side_by_side(*tracks: Track) -> Track:
    """One track whose rows hold those of several."""
    stops = np.unique(np.concatenate([track.stops for track in tracks]))
    return Track(stops, np.array([np.column_stack([track.at(stop) for track in tracks]) for stop in stops]))


def table_mesh(tracks: Mapping[Column, Track]) -> Mesh:
    """Each track's rows have the shape (elements, up to 4)."""
    head = np.zeros((len(Column), 4))
    blocks, start = [head], len(Column)
    for column, (stops, rows) in tracks.items():
        head[column, :3] = start, len(stops), rows.shape[1]
        blocks += [_widened(stops[:, None]), _widened(rows.reshape(-1, rows.shape[2]))]
        start += len(stops) * (1 + rows.shape[1])
    points = np.concatenate(blocks)
    mesh = new_mesh("TreeMorph Table", points[:, :3])
    set_attribute(mesh, FOURTH, "FLOAT", points[:, 3])
    return mesh


def _widened(rows: Floats) -> Floats:
    return np.pad(rows, ((0, 0), (0, 4 - rows.shape[1])))


class Entry(NamedTuple):
    """Sockets: an element's first three numbers, its fourth, and the number of elements."""

    xyz: Any
    w: Any
    elements: Any


class Table(NamedTuple):
    """Reads a table at one progress, in a node tree. With no table, all reads as 0."""

    nodes: Nodes
    geometry: Any
    progress: Any

    def __call__(self, column: int, element: Any = 0) -> Entry:
        inputs = {0: self.geometry, "Column": int(column), "Progress": self.progress, "Element": element}
        name, build = ("Track", _track) if column in CHANGING else ("Constant", _constant)
        group = node_group(
            f"TreeMorph {name}", name.lower(), build, {"XYZ": "Vector", "W": "Float", "Elements": "Int"}
        )
        return Entry._make(self.nodes.node("GeometryNodeGroup", inputs, node_tree=group).outputs)


def _inputs(nodes: Nodes) -> list[Any]:
    return [
        nodes.group_input(*each) for each in (("Column", "Int"), ("Element", "Int"), ("Progress", "Float"))
    ]


def _constant(nodes: Nodes, table: Any) -> list[Any]:
    """For a track of one row, which is a third of the work."""
    (column, element, _), position = _inputs(nodes), nodes("GeometryNodeInputPosition")
    start, _, width = nodes.parts(nodes.sample(table, position, column, "FLOAT_VECTOR"))
    own = nodes.math("ADD", nodes.math("ADD", start, 1), element)
    return [
        nodes.sample(table, position, own, "FLOAT_VECTOR"),
        nodes.sample(table, nodes.attribute(FOURTH), own, "FLOAT"),
        width,
    ]


def _track(nodes: Nodes, table: Any) -> list[Any]:
    (column, element, progress), position = _inputs(nodes), nodes("GeometryNodeInputPosition")

    def point(index: Any) -> Any:
        return nodes.sample(table, position, index, "FLOAT_VECTOR")

    start, stops, width = nodes.parts(point(column))
    last = nodes.math("MAXIMUM", nodes.math("SUBTRACT", stops, 1), 0)
    # The fractional row is the sum, over the gaps between stops, of how much of each is past.
    gap = nodes.math("ADD", start, nodes("GeometryNodeInputIndex"))
    before, after = (nodes.parts(point(at))[0] for at in (gap, nodes.math("ADD", gap, 1)))
    gaps = {"Geometry": nodes("GeometryNodePoints", {"Count": last})}
    past = nodes.node(
        "GeometryNodeAttributeStatistic", gaps | {"Attribute": nodes.ramp(progress, before, after)}
    )
    row, part = (nodes.math(operation, past.outputs["Sum"]) for operation in ("FLOOR", "FRACT"))

    rows = row, nodes.math("MINIMUM", nodes.math("ADD", row, 1), last)
    begins = (nodes.math("MULTIPLY_ADD", at, width, nodes.math("ADD", start, stops)) for at in rows)
    early, late = (nodes.math("ADD", begin, element) for begin in begins)
    first, second = (nodes.sample(table, nodes.attribute(FOURTH), at, "FLOAT") for at in (early, late))
    return [nodes.mix_vectors(point(early), point(late), part), nodes.mix(first, second, part), width]
