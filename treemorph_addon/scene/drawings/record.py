"""What a mesh remembers of the tree that it was made from.

The tree stands in one custom property. Attributes tie each vertex
and edge to its entry there, since Blender carries those through every edit, however it renumbers the mesh.
"""

from __future__ import annotations

import hashlib
import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ....core.arrays import Floats, Indices
from ....core.drawing import Drawing, Style
from ....core.errors import InputError
from ....core.film.extent import size_of
from ....core.formats.build import tree_from_edges
from ....core.formats.native.tree_record import style_from_record, style_record, tree_from_record, tree_record
from ....core.layouts import LayoutOptions
from ....core.tree import Tree
from ..blender.meshes import set_attribute

VERSION = 2
PROPERTY = "treemorph_drawing"
VERTEX_KEYS = "treemorph_vertex"
EDGE_KEYS = "treemorph_edge"
NO_ENTRY = -1


class Record(NamedTuple):
    tree: Tree
    style: Style
    # The longest side of the mesh's box when it got that style.
    size: float
    # If it was laid out: the layout's name and options, and a digest of the points that it got.
    laid_out: tuple[str, LayoutOptions, str] | None = None

    def layout_at(self, points: Floats) -> tuple[str, LayoutOptions] | None:
        """The layout that a mesh still shows, if the user has not edited it."""
        return self.laid_out[:2] if self.laid_out and self.laid_out[2] == _digest(points) else None

    def style_at(self, points: Floats) -> Style:
        """The style of a mesh that may have been scaled since."""
        return self.style.scaled(size_of(points) / self.size)


def remembered_tree(stored: Tree | None, edges: Indices, vertex_keys: Indices, edge_keys: Indices) -> Tree:
    """The tree of a mesh, with its recorded names, data, root, lengths and order. New edges come last."""
    count = len(stored) if stored else 0
    entries = entries_of(vertex_keys.tolist(), count, once=True)
    edge_entries = np.array(entries_of(edge_keys.tolist(), max(count - 1, 0), once=False), dtype=np.intp)
    order = np.lexsort((edge_entries, edge_entries == NO_ENTRY))
    tree = tree_from_edges(
        edges=edges[order],
        root=entries.index(stored.root) if stored and stored.root in entries else None,
        lengths=_edge_lengths(stored, edge_entries[order].tolist()),
        **_vertex_fields(stored, entries),
    )
    return replace(tree, data=stored.data.take(entries)) if stored and stored.data else tree


def _vertex_fields(stored: Tree | None, entries: Sequence[int]) -> dict[str, Any]:
    """The names of vertices with these entries. One without any is called by its index."""
    names, labels, made_up = (
        (stored.ids, stored.labels, stored.anonymous) if stored else ((), (), frozenset())
    )
    taken = set(names)
    ids = [names[entry] if entry != NO_ENTRY else str(index) for index, entry in enumerate(entries)]
    for index, entry in enumerate(entries):
        while entry == NO_ENTRY and ids[index] in taken:
            ids[index] += "+"
    return {
        "ids": ids,
        "labels": [labels[entry] if entry != NO_ENTRY else "" for entry in entries],
        "anonymous": frozenset(
            at for at, entry in enumerate(entries) if entry == NO_ENTRY or entry in made_up
        ),
        "integer_ids": bool(stored and stored.integer_ids) and NO_ENTRY not in entries,
    }


def _edge_lengths(stored: Tree | None, entries: Sequence[int]) -> Floats | None:
    """The lengths of edges with these entries. The pieces of a subdivided edge share its length."""
    if stored is None or stored.lengths is None:
        return None
    pieces = Counter(entries)
    return np.append(stored.lengths, np.nan)[list(entries)] / np.array([pieces[entry] for entry in entries])


def write_record(mesh: Any, drawing: Drawing, options: LayoutOptions | None) -> None:
    """Make `mesh`, which has the points and segments of `drawing` in their order, remember the rest."""
    mesh[PROPERTY] = json.dumps({"version": VERSION, **tree_record(drawing)})
    write_style(mesh, drawing.style, np.pad(drawing.points.astype(np.float64), ((0, 0), (0, 1))), options)
    set_attribute(mesh, VERTEX_KEYS, "INT", np.pad(_keys(len(drawing)), (0, len(drawing.bends.points))))
    set_attribute(mesh, EDGE_KEYS, "INT", _keys(len(drawing.edges)).repeat(drawing.bends.counts + 1), "EDGE")


def write_style(mesh: Any, style: Style, points: Any, options: LayoutOptions | None) -> None:
    """Note which layout a mesh now shows, if it has a record. A file's own drawing has no `options`."""
    if PROPERTY in mesh:
        stored = json.loads(mesh[PROPERTY]) | {"style": style_record(style), "size": size_of(points)}
        stored["laid_out"] = options and [style.layout, options._asdict(), _digest(points)]
        mesh[PROPERTY] = json.dumps(stored, separators=(",", ":"))


def read_record(mesh: Any) -> Record | None:
    """What the mesh was made from, or None if it was made by hand."""
    if PROPERTY not in mesh:
        return None
    try:
        stored = json.loads(mesh[PROPERTY])
        if stored["version"] == 1:
            # It has no edges. Those of the mesh are used in any case, so any tree will do.
            stored["edges"] = [[0, vertex] for vertex in range(1, len(stored["ids"]))]
        if stored["version"] <= VERSION:
            laid_out = stored.get("laid_out")
            laid_out = laid_out and (laid_out[0], LayoutOptions(**laid_out[1]), laid_out[2])
            style = style_from_record(stored.get("style"))
            return Record(tree_from_record(stored), style, float(stored.get("size", 1)), laid_out)
    except (ValueError, TypeError, KeyError, InputError) as error:
        raise InputError(
            f"Its mesh's custom property {PROPERTY} is damaged. Delete that, or import it again."
        ) from error
    raise InputError("It was made by a newer TreeMorph. Update the extension.")


def entries_of(keys: Sequence[int], count: int, *, once: bool) -> list[int]:
    """The entry that each key stands for, of `count` entries. With `once`, copies of a key get none."""
    entries = dict(zip(_keys(count).tolist(), range(count), strict=True))
    find = entries.pop if once else entries.get
    return [find(key, NO_ENTRY) for key in keys]


def _digest(points: Any) -> str:
    """Whatever their order."""
    return hashlib.sha256(np.unique(np.asarray(points, dtype=np.float32) + 0.0, axis=0).tobytes()).hexdigest()


def _keys(count: int) -> Indices:
    """Distinct numbers, never 0, scattered so that the blend of two that Subdivide makes is no third one."""
    keys = np.arange(1, count + 1, dtype=np.int64)
    for _ in range(2):
        keys = keys * 0x2C1B3C6D % 2**31
        keys ^= keys >> 15
    return keys
