"""Writing a drawing. It is node-link JSON, and is read as any other."""

import math

from ...drawing import Drawing
from ..messages import FilePath
from ..output import whole_file
from ..text.numerals import number_text
from .stored import VERSION, object_list, stored_ids, to_json, vertex_members


def write_drawing(drawing: Drawing, path: FilePath) -> None:
    """Write `drawing` so that reading it gives the same ids, labels, root, order, lengths and numbers."""
    ids = stored_ids(drawing)
    lengths = [math.nan] * len(drawing.edges) if drawing.lengths is None else drawing.lengths.tolist()
    nodes = (
        f'{members}, "x": {number_text(x)}, "y": {number_text(y)}'
        for members, (x, y) in zip(vertex_members(drawing), drawing.positions.tolist(), strict=True)
    )
    edges = (
        f'"source": {to_json(ids[parent])}, "target": {to_json(ids[child])}'
        + (f', "length": {length!r}' if math.isfinite(length) else "")
        for (parent, child), length in zip(drawing.edges.tolist(), lengths, strict=True)
    )
    graph = to_json({"root": ids[drawing.root], "treemorph_version": VERSION})
    with whole_file(path) as temporary:
        temporary.write_text(
            f'{{"directed": false, "multigraph": false, "graph": {graph},\n'
            f' "nodes": {object_list(nodes)},\n "edges": {object_list(edges)}}}\n',
            encoding="ascii",
            newline="\n",
        )
