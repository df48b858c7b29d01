"""From what a reader collected to a tree, with the choices that every format shares."""

import math
from collections import Counter
from itertools import chain

from ..errors import InputError
from ..tree import Tree
from .attributes import Point
from .build import cycle_error, tree_or_drawing
from .options import ReadOptions
from .sketch import Sketch, unused_prefix
from .topology import Edge, agreeing_side, natural_roots, survey
from .wording import quoted, remarking, some_of

_DECLARE = "Add what is missing, or correct the id."


def assemble(sketch: Sketch, options: ReadOptions, note_prefix: str = "") -> Tree:
    """Make the tree that `sketch` describes, or say why it is none. The sketch is used up."""
    with remarking(sketch.guesses):
        return _tree(sketch, options, note_prefix)


def _tree(sketch: Sketch, options: ReadOptions, note_prefix: str) -> Tree:
    _drop_groups(sketch)
    _merge_two_way_edges(sketch)
    undeclared = _declare_edge_ends(sketch)
    if sketch.root is not None and sketch.root not in sketch.labels:
        sketch.notes.append(
            f"Its stated root {quoted(sketch.root)} is none of its vertices, and was ignored."
        )
        sketch.root = None
    if not sketch.labels:
        raise InputError("It has no vertices. A tree needs at least one.")
    ids, edges = _indexed(sketch)
    parts, closing = survey(len(ids), edges)
    if closing:
        _refuse_second_parents(sketch, len(closing))
        raise cycle_error(len(ids), edges, closing, lambda vertex: sketch.describe(ids[vertex]))
    if undeclared and len(parts) == 1:
        raise InputError(f"{undeclared} {_DECLARE}")
    if len(parts) > 1:
        roots = [ids[root] for root in natural_roots(parts, edges)]
        if not options.forest and not sketch.implies_root:
            raise _forest_error(sketch, roots, undeclared and f"{undeclared} {_DECLARE} As it stands, this")
        sketch.notes += filter(None, [undeclared])
        _settle_forest(sketch, [[ids[vertex] for vertex in part] for part in parts], roots, options.forest)
        ids, edges = _indexed(sketch)
    if sketch.directed and sketch.root is None and agreeing_side(edges) is None:
        sketch.notes.append("Its edges do not all lead from one root, so its center is the root. See --root.")
    positions = _positions(sketch, options)
    return tree_or_drawing(
        positions,
        ids=ids,
        edges=edges,
        root=natural_roots(parts, edges)[0] if sketch.root is None else ids.index(sketch.root),
        labels=tuple(sketch.labels.values()),
        anonymous=frozenset(index for index, vertex in enumerate(ids) if vertex in sketch.anonymous),
        integer_ids=sketch.integer_ids,
        lengths=None if all(map(math.isnan, sketch.lengths)) else sketch.lengths,
        notes=tuple(note_prefix + note for note in sketch.guesses + sketch.notes),
    )


def _indexed(sketch: Sketch) -> tuple[list[str], list[Edge]]:
    index = {vertex: number for number, vertex in enumerate(sketch.labels)}
    return list(index), [(index[source], index[target]) for source, target in sketch.edges]


def _drop_groups(sketch: Sketch) -> None:
    frames = sketch.groups and sketch.groups.difference(chain.from_iterable(sketch.edges))
    if frames:
        sketch.notes.append(f"Groups that no edge touches were left out: {len(frames):,}.")
        sketch.keep_vertices(sketch.labels.keys() - frames | {end for edge in sketch.edges for end in edge})


def _merge_two_way_edges(sketch: Sketch) -> None:
    """An adjacency list gives every edge from both ends. One such pair alone is taken for a cycle."""
    edges = set(sketch.edges)
    if len(edges) == len(sketch.edges) > 2 and all((target, source) in edges for source, target in edges):
        sketch.drop_repeated_edges(either_way=True)


def _declare_edge_ends(sketch: Sketch) -> str:
    """Add the vertices that only edges name, and return a sentence about them if the file lists others."""
    bare_edge_list = not sketch.labels
    missing = dict.fromkeys(end for edge in sketch.edges for end in edge if end not in sketch.labels)
    for vertex in missing:
        sketch.add_vertex(vertex)
    if bare_edge_list or not missing:
        return ""
    names = some_of([sketch.describe(vertex) for vertex in missing])
    return f"It refers to {names}, which {'is' if len(missing) == 1 else 'are'} never declared."


def _refuse_second_parents(sketch: Sketch, cycles: int) -> None:
    if sketch.directed:
        counts = Counter(child for _, child in dict.fromkeys(sketch.edges))
        shared = [child for child, count in counts.items() if count > 1]
        if shared:
            raise several_parents_error(
                sketch, shared, f"It has {cycles:,} independent cycle{'s' * (cycles > 1)}. "
            )


def several_parents_error(sketch: Sketch, children: list[str], remark: str = "") -> InputError:
    """Name the parents of the first of `children`, each of which has more than one."""
    parents = [
        quoted(edge[0]) + (f" ({sketch.places[edge]})" if edge in sketch.places else "")
        for edge in dict.fromkeys(sketch.edges)
        if edge[1] == children[0]
    ]
    others = f" In all, {len(children):,} vertices have several parents." if len(children) > 1 else ""
    return InputError(
        f"This is no tree: {quoted(children[0])} has {len(parents)} parents, {some_of(parents)}.{others} "
        f"{remark}Keep one parent for each vertex."
    )


def _forest_error(sketch: Sketch, roots: list[str], opening: str) -> InputError:
    return InputError(
        f"{opening or 'This'} is a forest of {len(roots):,} separate trees, with the roots "
        f"{some_of([sketch.describe(root) for root in roots])}. Join them under a new root with "
        "--forest join, or take the largest with --forest largest."
    )


def _settle_forest(sketch: Sketch, parts: list[list[str]], roots: list[str], choice: str | None) -> None:
    roots = [sketch.root if sketch.root in part else root for part, root in zip(parts, roots, strict=True)]
    if choice == "largest":
        largest = max(parts, key=len)
        sketch.notes.append(
            f"The largest of its {len(parts):,} trees was taken: "
            f"{len(largest):,} of {len(sketch.labels):,} vertices."
        )
        sketch.root = roots[parts.index(largest)]
        sketch.keep_vertices(set(largest))
        return
    tops = some_of([quoted(sketch.labels[root] or root) for root in roots], 3)
    sketch.notes.append(f"Its {len(parts):,} trees were joined under a new root: {tops}.")
    sketch.root = unused_prefix(sketch.labels) + "0"
    sketch.add_vertex(sketch.root)
    sketch.anonymous.add(sketch.root)
    sketch.integer_ids = False
    for root in roots:
        sketch.add_edge(sketch.root, root)


def _positions(sketch: Sketch, options: ReadOptions) -> list[Point] | None:
    points = {vertex: sketch.positions[vertex] for vertex in sketch.labels if vertex in sketch.positions}
    for vertex, point in points.items():
        if not all(isinstance(value, int) or math.isfinite(value) for value in point[:2]):
            raise InputError(
                f"The position of {sketch.describe(vertex)} is not finite. Give it an x and a y that are."
            )
    if len(points) < len(sketch.labels):
        if points:
            bare = next(vertex for vertex in sketch.labels if vertex not in points)
            sketch.notes.append(
                f"Only {len(points):,} of {len(sketch.labels):,} vertices have a position, so the tree is "
                f"laid out afresh. One without is {sketch.describe(bare)}."
            )
        return None
    if len({point[2] for point in points.values() if len(point) > 2}) > 1:
        sketch.notes.append("Its positions are in 3D. They are seen from above: z is not used.")
    flip = options.y_axis == "down" if options.y_axis else sketch.y_down
    # 0 - y, since -y would give a negative zero.
    return [(point[0], 0 - point[1] if flip else point[1]) for point in points.values()]
