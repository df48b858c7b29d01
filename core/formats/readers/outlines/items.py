"""From the items of an outline to its vertices."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ... import limits
from ...raw_graph import RawGraph, unused_prefix


class Item(NamedTuple):
    """A line or element. `parent` is an earlier item's place in the list, or -1."""

    label: str
    parent: int
    data: Mapping[str, Any] | None = None


def parents_by_depth(depths: Iterable[Any]) -> list[int]:
    """For each depth, the place of the last smaller one before it, or -1.

    >>> parents_by_depth([0, 2, 4, 2, 0])
    [-1, 0, 1, 0, -1]
    """
    parents: list[int] = []
    way: list[tuple[Any, int]] = []
    for depth in depths:
        while way and way[-1][0] >= depth:
            way.pop()
        parents.append(way[-1][1] if way else -1)
        way.append((depth, len(parents) - 1))
    return parents


def paths_of(items: Sequence[Item], *, from_root: bool = True) -> list[str]:
    """Each item's labels from the top down, joined by slashes, with or without that of the top."""
    paths: list[str] = []
    size = 0
    for label, parent, _ in items:
        step = label.replace("/", "\\/")
        if parent < 0:
            paths.append(step if from_root else "")
        else:
            paths.append(f"{paths[parent]}/{step}" if paths[parent] else step)
        size += len(paths[-1])
        limits.check_path_bytes(size)
    return paths


def raw_graph_of(items: Sequence[Item], names: Sequence[str] | None = None, title: str = "") -> RawGraph:
    """The tree of `items`, whose `names`, by default their labels, are their ids where they occur once.

    Several items at the top hang from a root that is labeled `title`, or else from a new one, with a note.
    """
    raw = RawGraph(directed=True, untyped=True)
    ids = raw.ids_for([item.label for item in items] if names is None else names)
    top = None
    if title and sum(item.parent < 0 for item in items) > 1:
        top = unused_prefix(ids) + "0"
        raw.add_vertex(top, title)
        raw.anonymous.add(top)
    for vertex, (label, parent, data) in zip(ids, items, strict=True):
        raw.add_vertex(vertex, label)
        if data:
            raw.add_data(vertex, data)
        if above := top if parent < 0 else ids[parent]:
            raw.add_edge(above, vertex)
    # A flat list is no tree, unless the user says so.
    raw.implies_root = bool(raw.edges)
    return raw
