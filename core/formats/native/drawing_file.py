"""Writing a drawing. It is node-link JSON, and is read as any other."""

from ...arrays import Coordinates
from ...drawing import Drawing
from ..messages import FilePath
from ..output import whole_file
from ..text.numerals import number_text
from .stored import VERSIONS, object_list, stored_ids, to_json, vertex_members
from .tree_record import Record, style_record, tree_record


def write_drawing(drawing: Drawing, path: FilePath) -> None:
    """Write `drawing` so that reading it gives the same tree, data, style and exact coordinates."""
    record = tree_record(drawing)
    ids = stored_ids(record)
    lengths = record["lengths"] or [None] * len(drawing.edges)
    nodes = (
        f'{members}, "x": {number_text(x)}, "y": {number_text(y)}'
        for members, (x, y) in zip(vertex_members(record), drawing.positions.tolist(), strict=True)
    )
    edges = (
        f'"source": {to_json(ids[parent])}, "target": {to_json(ids[child])}'
        + ("" if length is None else f', "length": {length!r}')
        + (f', "bends": {_points_text(bends)}' if len(bends) else "")
        for (parent, child), length, bends in zip(record["edges"], lengths, drawing.bends, strict=True)
    )
    graph: Record = {"root": ids[record["root"]], "treemorph_version": VERSIONS["drawing"]}
    if style := style_record(drawing.style):
        graph["style"] = style
    data = f',\n "vertex_data": {to_json(record["data"])}' if record["data"] else ""
    with whole_file(path) as temporary:
        temporary.write_text(
            f'{{"directed": false, "multigraph": false, "graph": {to_json(graph)},\n'
            f' "nodes": {object_list(nodes)},\n "edges": {object_list(edges)}{data}}}\n',
            encoding="ascii",
            newline="\n",
        )


def _points_text(points: Coordinates) -> str:
    return "[" + ", ".join(f"[{number_text(x)}, {number_text(y)}]" for x, y in points.tolist()) + "]"
