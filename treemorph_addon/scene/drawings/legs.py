"""From mesh objects to the certified morphs that lead through them: A to B, B to C."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ....core.arrays import Floats
from ....core.drawing import Drawing
from ....core.ends import match, prepare_ends
from ....core.ends.placing import laid_over
from ....core.errors import InputError
from ....core.layouts import LayoutOptions, layout
from ....core.morph import Morph
from ....core.planning import planning
from ....core.tree import Tree
from ....core.work import Progress, Work, portion
from . import planes
from .objects import MeshTree, read_mesh


class FreshLayout(NamedTuple):
    """A target that has no object: the tree laid out anew, over the source."""

    name: str
    options: LayoutOptions


class Journey(NamedTuple):
    """Each leg starts where the last ended. `placement` takes their plane into the world."""

    legs: list[Morph]
    placement: Floats


def planning_legs(source: Any, targets: Sequence[Any], *, fit: bool = False, **options: Any) -> Work[Journey]:
    """Morph from a mesh object through `targets`, each a mesh object or a `FreshLayout`.

    Every object stays where it is in the world, unless `fit` lays the targets over the source.
    `options` are those of `planning`.
    """
    stops: list[MeshTree | FreshLayout] = []
    for stop in (source, *targets):
        yield Progress(0.0, "Reading the drawings")
        stops.append(stop if isinstance(stop, FreshLayout) else read_mesh(stop))
    meshes = [stop for stop in stops if isinstance(stop, MeshTree)]
    yield Progress(0.0, "Reading the drawings")
    placement = _shared_plane(meshes[:1] if fit else meshes)
    first = meshes[0].drawn_in(placement)

    ends = [first]
    for stop in stops[1:]:
        yield Progress(0.0, "Matching the drawings")
        try:
            if isinstance(stop, FreshLayout):
                fresh = layout(first, stop.name, **stop.options._asdict())
                yield Progress(0.0, "Laying out")
                ends.append(replace(first, positions=laid_over(fresh, first).positions))
            else:
                ends.append(_matched(first, stop.drawn_in(stop.own_plane() if fit else placement), fit))
        except InputError as error:
            raise InputError(f"{_title(stops[0])} to {_title(stop)}: {error}") from None

    legs = []
    for index in range(len(targets)):
        yield Progress(index / len(targets), "Planning")
        work = planning(replace(ends[index], notes=()), ends[index + 1], **options)
        try:
            legs.append((yield from portion(work, index / len(targets), (index + 1) / len(targets))))
        except InputError as error:
            raise InputError(f"{_title(stops[index])} to {_title(stops[index + 1])}: {error}") from None
    return Journey(legs, placement)


def _title(stop: MeshTree | FreshLayout) -> str:
    return repr(stop.name) if isinstance(stop, MeshTree) else f"the {stop.name} layout"


def _shared_plane(meshes: Sequence[MeshTree]) -> Floats:
    plane = planes.common_plane([mesh.points for mesh in meshes])
    if not any(planes.off_plane(mesh.points, plane).any() for mesh in meshes):
        return plane
    own = [mesh.own_plane() for mesh in meshes]
    stray = next((mesh for mesh in meshes if planes.off_plane(mesh.points, own[0]).any()), meshes[-1])
    raise InputError(
        f"{meshes[0].name!r} and {stray.name!r} lie in different planes. "
        "Move them into one, or turn on Fit Targets."
    )


def _matched(source: Drawing, target: Drawing, fit: bool) -> Drawing:
    """`target` with the source's vertices. Without names, they match by index, else by shape."""
    notes = []
    if _is_nameless(source) or _is_nameless(target):
        pairs = match(_numbered(source), _numbered(target))
        target = Drawing.of(source, target.positions[pairs])
        if not np.array_equal(pairs, np.arange(len(pairs))):
            notes.append(
                "The meshes number their vertices differently, so they were matched by the tree's shape. "
                "To say which vertex goes where, make the target from a copy of the source."
            )
    return replace(prepare_ends(source, target, fit=fit)[1], notes=tuple(notes))


def _is_nameless(tree: Tree) -> bool:
    return len(tree.anonymous) == len(tree) and not any(tree.labels)


def _numbered(tree: Tree) -> Tree:
    indices = range(len(tree))
    return Tree(ids=tuple(map(str, indices)), edges=tree.edges, root=tree.root, anonymous=frozenset(indices))
