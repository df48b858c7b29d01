"""What a mesh remembers of the tree that it was made from.

The names and branch lengths stand in one custom property, which never changes. Attributes tie each vertex
and edge to its entry there, since Blender carries those through every edit, however it renumbers the mesh.
"""

from __future__ import annotations

import json
import math
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ....core.arrays import Floats, Indices
from ....core.errors import InputError
from ....core.tree import Tree

VERSION = 1
PROPERTY = "treemorph_drawing"
VERTEX_KEYS = "treemorph_vertex"
EDGE_KEYS = "treemorph_edge"
NO_ENTRY = -1


class Record(NamedTuple):
    """A tree's fields, in its own order of vertices and edges."""

    ids: Sequence[str] = ()
    labels: Sequence[str] = ()
    anonymous: Sequence[int] = ()
    integer_ids: bool = False
    root: int = 0
    lengths: Sequence[float | None] | None = None

    def vertex_fields(self, entries: Sequence[int]) -> dict[str, Any]:
        """The `Tree` fields of vertices with these entries. One without any is called by its index."""
        taken, made_up = set(self.ids), set(self.anonymous)
        ids = [self.ids[entry] if entry != NO_ENTRY else str(index) for index, entry in enumerate(entries)]
        for index, entry in enumerate(entries):
            while entry == NO_ENTRY and ids[index] in taken:
                ids[index] += "+"
        return {
            "ids": ids,
            "labels": [self.labels[entry] if entry != NO_ENTRY else "" for entry in entries],
            "anonymous": frozenset(
                index for index, entry in enumerate(entries) if entry == NO_ENTRY or entry in made_up
            ),
            "integer_ids": self.integer_ids and NO_ENTRY not in entries,
        }

    def edge_lengths(self, entries: Sequence[int]) -> Floats | None:
        """The lengths of edges with these entries. The pieces of a subdivided edge share its length."""
        if self.lengths is None:
            return None
        pieces = Counter(entries)
        whole = np.array([*self.lengths, None], dtype=np.float64)[list(entries)]
        return whole / np.array([pieces[entry] for entry in entries])


def write_record(mesh: Any, tree: Tree) -> None:
    """Make `mesh`, which has the vertices and edges of `tree` in their order, remember the rest."""
    lengths = None
    if tree.lengths is not None:
        lengths = [length if math.isfinite(length) else None for length in tree.lengths.tolist()]
    record = Record(tree.ids, tree.labels, sorted(tree.anonymous), tree.integer_ids, int(tree.root), lengths)
    mesh[PROPERTY] = json.dumps({"version": VERSION, **record._asdict()}, separators=(",", ":"))
    for name, domain, count in ((VERTEX_KEYS, "POINT", len(tree)), (EDGE_KEYS, "EDGE", len(tree.edges))):
        mesh.attributes.new(name, "INT", domain).data.foreach_set("value", _keys(count).astype(np.int32))


def read_record(mesh: Any) -> Record:
    """The mesh's record, which is empty if the mesh was made by hand."""
    if PROPERTY not in mesh:
        return Record()
    damaged = InputError(
        f"Its mesh's custom property {PROPERTY} is damaged. Delete that, or import it again."
    )
    try:
        stored = json.loads(mesh[PROPERTY])
        is_newer = stored.pop("version") > VERSION
        record = Record(**{} if is_newer else stored)
        is_whole = len(record.ids) == len(record.labels)
    except (ValueError, TypeError, KeyError, AttributeError) as error:
        raise damaged from error
    if is_newer:
        raise InputError("It was made by a newer TreeMorph. Update the extension.")
    if not is_whole:
        raise damaged
    return record


def entries_of(keys: Sequence[int], count: int, *, once: bool) -> list[int]:
    """The entry that each key stands for, of `count` entries. With `once`, copies of a key get none."""
    entries = dict(zip(_keys(count).tolist(), range(count), strict=True))
    find = entries.pop if once else entries.get
    return [find(key, NO_ENTRY) for key in keys]


def _keys(count: int) -> Indices:
    """Distinct numbers, never 0, scattered so that the blend of two that Subdivide makes is no third one."""
    keys = np.arange(1, count + 1, dtype=np.int64)
    for _ in range(2):
        keys = keys * 0x2C1B3C6D % 2**31
        keys ^= keys >> 15
    return keys
