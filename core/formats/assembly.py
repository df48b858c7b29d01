"""From what a reader collected to a tree, with the choices that every format shares."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, groupby
from typing import Any

from ..drawing import NO_STYLE, Bends, Drawing
from ..errors import InputError
from ..tree import DEPTH, Tree, VertexData
from .attributes import LABEL_KEYS, Point, as_length, id_text, plain_key
from .build import cycle_error, tree_or_drawing
from .fields import affordable, plain_value, typed
from .messages import quoted, remarking, some_of
from .options import ReadOptions
from .raw_graph import RawGraph, unused_prefix
from .tables.headings import parse_choice
from .topology import Edge, agreeing_side, natural_roots, survey

_DECLARE = "Add what is missing, or correct the id."


def assemble(raw: RawGraph, options: ReadOptions, note_prefix: str = "") -> Tree:
    """Make the tree that `raw` describes, or say why it is none. The raw graph is used up."""
    with remarking(raw.guesses):
        return _tree(raw, options, note_prefix)


def _tree(raw: RawGraph, options: ReadOptions, note_prefix: str) -> Tree:
    _drop_groups(raw)
    _merge_two_way_edges(raw)
    undeclared = _declare_edge_ends(raw)
    if raw.root is not None and raw.root not in raw.labels:
        raw.notes.append(f"Its stated root {quoted(raw.root)} is none of its vertices, and was ignored.")
        raw.root = None
    if not raw.labels:
        raise InputError("It has no vertices. A tree needs at least one.")
    ids, edges = _indexed(raw)
    parts, closing = survey(len(ids), edges)
    if closing:
        _refuse_second_parents(raw, len(closing))
        raise cycle_error(len(ids), edges, closing, lambda vertex: raw.describe(ids[vertex]))
    if undeclared and len(parts) == 1:
        raise InputError(f"{undeclared} {_DECLARE}")
    if len(parts) > 1:
        roots = [ids[root] for root in natural_roots(parts, edges)]
        if not options.forest and not raw.implies_root:
            raise _forest_error(raw, roots, undeclared and f"{undeclared} {_DECLARE} As it stands, this")
        raw.notes += filter(None, [undeclared])
        _settle_forest(raw, [[ids[vertex] for vertex in part] for part in parts], roots, options.forest)
        ids, edges = _indexed(raw)
    if raw.directed and raw.root is None and agreeing_side(edges) is None:
        raw.notes.append("Its edges do not all lead from one root, so its center is the root. See --root.")
    positions = _positions(raw, options)
    data = _columns(raw, raw.data, ids)
    tree = tree_or_drawing(
        positions,
        ids=ids,
        edges=edges,
        root=natural_roots(parts, edges)[0] if raw.root is None else ids.index(raw.root),
        labels=tuple(raw.labels.values()),
        anonymous=frozenset(index for index, vertex in enumerate(ids) if vertex in raw.anonymous),
        integer_ids=raw.integer_ids,
        lengths=None if all(map(math.isnan, raw.lengths)) else raw.lengths,
        data=data,
        notes=tuple(note_prefix + note for note in raw.guesses + raw.notes),
    )
    if raw.edge_data:
        tree = replace(tree, data=VertexData({**tree.data, **_edge_columns(raw, tree)}))
    if isinstance(tree, Drawing) and (any(raw.bends.values()) or raw.style != NO_STYLE):
        tree = replace(tree, bends=Bends.of(_bends(raw, tree, options)), style=raw.style)
    if options.columns and not raw.is_table:
        tree = _with_chosen_fields(tree, options.columns, raw.notes)
    notes = tuple(note_prefix + note for note in raw.guesses + raw.notes)
    return replace(tree, notes=notes) if notes != tree.notes else tree


def _columns(
    raw: RawGraph, fields: dict[str, dict[Any, Any]], keys: Sequence[Any]
) -> dict[str, Sequence[Any]]:
    """Each field's value for each of `keys`."""
    names = affordable(fields, len(keys))
    if len(names) < len(fields):
        raw.notes.append(f"Fields that few vertices have were left out: {len(fields) - len(names):,}.")
    columns = {name: list(map(fields[name].get, keys)) for name in names}
    return {
        name: typed(cells) if raw.untyped and name not in raw.text_fields else cells
        for name, cells in columns.items()
        if cells.count(None) < len(cells)
    }


def _edge_columns(raw: RawGraph, tree: Tree) -> dict[str, Sequence[Any]]:
    """The fields of the edge above each vertex, under names that no field of the vertices has."""
    written = set(raw.edges)
    above = [(tree.ids[parent], child) for parent, child in zip(tree.parents.tolist(), tree.ids, strict=True)]
    keys: list[Any] = [edge if edge in written else edge[::-1] for edge in above]
    keys[tree.root] = None
    return {
        f"edge {name}" if name in tree.data or plain_key(name) in LABEL_KEYS else name: cells
        for name, cells in _columns(raw, raw.edge_data, keys).items()
    }


def _with_chosen_fields(tree: Tree, choice: str, notes: list[str]) -> Tree:
    """--columns may name a field as the label or the length. It may be meant for another file, too."""
    fields = {plain_key(name): values for name, values in tree.data.items()}
    chosen = {}
    for role, name in parse_choice(choice):
        if plain_key(name) in fields:
            chosen[role] = fields[plain_key(name)]
        elif role in ("label", "length"):
            notes.append(f"It has no field {quoted(name)} to take as the {role}.")
    changes: dict[str, Any] = {}
    if "label" in chosen:
        changes["labels"] = ["" if value is None else id_text(value) for value in chosen["label"]]
    if "length" in chosen:
        changes["lengths"] = [as_length(chosen["length"][child]) for child in tree.edges[:, 1].tolist()]
    return replace(tree, **changes) if changes else tree


def _indexed(raw: RawGraph) -> tuple[list[str], list[Edge]]:
    index = {vertex: number for number, vertex in enumerate(raw.labels)}
    return list(index), [(index[source], index[target]) for source, target in raw.edges]


def _drop_groups(raw: RawGraph) -> None:
    frames = raw.groups and raw.groups.difference(chain.from_iterable(raw.edges))
    if frames:
        raw.notes.append(f"Groups that no edge touches were left out: {len(frames):,}.")
        raw.keep_vertices(raw.labels.keys() - frames | {end for edge in raw.edges for end in edge})


def _merge_two_way_edges(raw: RawGraph) -> None:
    """An adjacency list gives every edge from both ends. One such pair alone is taken for a cycle."""
    edges = set(raw.edges)
    if len(edges) == len(raw.edges) > 2 and all((target, source) in edges for source, target in edges):
        raw.drop_repeated_edges(either_way=True)


def _declare_edge_ends(raw: RawGraph) -> str:
    """Add the vertices that only edges name, and return a sentence about them if the file lists others."""
    bare_edge_list = not raw.labels
    missing = dict.fromkeys(end for edge in raw.edges for end in edge if end not in raw.labels)
    for vertex in missing:
        raw.add_vertex(vertex)
    if bare_edge_list or not missing:
        return ""
    names = some_of([raw.describe(vertex) for vertex in missing])
    return f"It refers to {names}, which {'is' if len(missing) == 1 else 'are'} never declared."


def _refuse_second_parents(raw: RawGraph, cycles: int) -> None:
    if raw.directed:
        counts = Counter(child for _, child in dict.fromkeys(raw.edges))
        shared = [child for child, count in counts.items() if count > 1]
        if shared:
            raise several_parents_error(
                raw, shared, f"It has {cycles:,} independent cycle{'s' * (cycles > 1)}. "
            )


def several_parents_error(raw: RawGraph, children: list[str], remark: str = "") -> InputError:
    """Name the parents of the first of `children`, each of which has more than one."""
    parents = [
        quoted(edge[0]) + (f" ({raw.places[edge]})" if edge in raw.places else "")
        for edge in dict.fromkeys(raw.edges)
        if edge[1] == children[0]
    ]
    others = f" In all, {len(children):,} vertices have several parents." if len(children) > 1 else ""
    return InputError(
        f"This is no tree: {quoted(children[0])} has {len(parents)} parents, {some_of(parents)}.{others} "
        f"{remark}Keep one parent for each vertex."
    )


def _forest_error(raw: RawGraph, roots: list[str], opening: str) -> InputError:
    return InputError(
        f"{opening or 'This'} is a forest of {len(roots):,} separate trees, with the roots "
        f"{some_of([raw.describe(root) for root in roots])}. Join them under a new root with "
        "--forest join, or take the largest with --forest largest."
    )


def _settle_forest(raw: RawGraph, parts: list[list[str]], roots: list[str], choice: str | None) -> None:
    roots = [raw.root if raw.root in part else root for part, root in zip(parts, roots, strict=True)]
    if choice == "largest":
        largest = max(parts, key=len)
        raw.notes.append(
            f"The largest of its {len(parts):,} trees was taken: "
            f"{len(largest):,} of {len(raw.labels):,} vertices."
        )
        raw.root = roots[parts.index(largest)]
        raw.keep_vertices(set(largest))
        return
    tops = some_of([quoted(raw.labels[root] or root) for root in roots], 3)
    raw.notes.append(f"Its {len(parts):,} trees were joined under a new root: {tops}.")
    raw.root = unused_prefix(raw.labels) + "0"
    raw.add_vertex(raw.root)
    raw.anonymous.add(raw.root)
    raw.integer_ids = False
    for root in roots:
        raw.add_edge(raw.root, root)


def _positions(raw: RawGraph, options: ReadOptions) -> list[Point] | None:
    points = {vertex: raw.positions[vertex] for vertex in raw.labels if vertex in raw.positions}
    for vertex, point in points.items():
        if not all(isinstance(value, int) or math.isfinite(value) for value in point[:2]):
            raise InputError(
                f"The position of {raw.describe(vertex)} is not finite. Give it an x and a y that are."
            )
    if len(points) < len(raw.labels):
        if points:
            bare = next(vertex for vertex in raw.labels if vertex not in points)
            raw.notes.append(
                f"Only {len(points):,} of {len(raw.labels):,} vertices have a position, so the tree is "
                f"laid out afresh. One without is {raw.describe(bare)}."
            )
        return None
    if len({point[2] for point in points.values() if len(point) > 2}) > 1:
        raw.notes.append("Its positions are in 3D. They are seen from above: z is not used.")
        raw.data[DEPTH] = {
            vertex: plain_value(point[2]) for vertex, point in points.items() if len(point) > 2
        }
    return _upright(list(points.values()), raw, options)


def _upright(points: list[Point], raw: RawGraph, options: ReadOptions) -> list[Point]:
    flip = options.y_axis == "down" if options.y_axis else raw.y_down
    # 0 - y, since -y would give a negative zero.
    return [(point[0], 0 - point[1] if flip else point[1]) for point in points]


def _bends(raw: RawGraph, tree: Tree, options: ReadOptions) -> list[list[Point]]:
    """Each edge's bends from the parent to the child, without any that repeats a point beside it."""
    bends = []
    for parent, child in ((tree.ids[first], tree.ids[second]) for first, second in tree.edges.tolist()):
        written = raw.bends.get((parent, child)) or raw.bends.get((child, parent), [])[::-1]
        line = [point[:2] for point in (raw.positions[parent], *written, raw.positions[child])]
        bends.append(_upright([point for point, _ in groupby(line)][1:-1], raw, options))
    return bends
