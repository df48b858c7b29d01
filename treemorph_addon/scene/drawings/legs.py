"""From objects to the stops of the pipeline, and so to the certified morph that leads through them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ....core.arrays import Floats
from ....core.changes import same_tree
from ....core.drawing import Drawing
from ....core.ends import Stop, match
from ....core.ends.preparing import blaming
from ....core.errors import InputError
from ....core.layouts import LayoutOptions
from ....core.morph import Morph
from ....core.pipeline import MorphOptions, morphing
from ....core.tree import Tree
from ....core.work import Progress, Work
from ..blender.handles import Handle
from . import planes
from .objects import MeshTree, read_mesh

BY_SHAPE = (
    "The meshes number their vertices differently, so they were matched by the tree's shape. "
    "To say which vertex goes where, make the target from a copy of the source."
)


class FreshLayout(NamedTuple):
    """A target that has no object: the tree laid out anew, over the source."""

    name: str
    options: LayoutOptions


class Placed(NamedTuple):
    """A morph in the plane z = 0, and the 4 × 4 matrix that takes that plane into the world."""

    morph: Morph
    placement: Floats


def planning_legs(ends: Sequence[Handle | FreshLayout], options: MorphOptions) -> Work[Placed]:
    """Morph from a drawing's object through others, or through fresh layouts.

    Every object stays where it is in the world, unless `options.fit` lays the targets over the source.
    """
    found: list[MeshTree | FreshLayout] = []
    for end in ends:
        yield Progress(0.0, "Reading the drawings")
        found.append(end if isinstance(end, FreshLayout) else read_mesh(end()))
    meshes = [end for end in found if isinstance(end, MeshTree)]
    yield Progress(0.0, "Reading the drawings")
    placement = _shared_plane(meshes[:1] if options.fit else meshes)
    stops = [Stop(meshes[0].drawn_in(placement), name=meshes[0].name, title=repr(meshes[0].name))]
    for each in found[1:]:
        yield Progress(0.0, "Matching the drawings")
        if isinstance(each, FreshLayout):
            stops.append(Stop(None, each.name, each.options, title=f"the {each.name} layout"))
            continue
        stop = Stop(None, name=each.name, title=repr(each.name))
        with blaming(stops[0], stop):
            drawing = each.drawn_in(each.own_plane() if options.fit else placement)
            stops.append(stop._replace(tree=_named_like(stops[0].tree, drawing)))
    yield Progress(0.0, "Matching the drawings")
    if any(stop.tree is not None and same_tree(stops[0].tree, stop.tree) is None for stop in stops[1:]):
        stops = _laid_out_alike(stops, found)
        if stops[0].layout:
            placement = meshes[0].points.matrix
    return Placed((yield from morphing(stops, options)), placement)


def _laid_out_alike(stops: Sequence[Stop], found: Sequence[MeshTree | FreshLayout]) -> list[Stop]:
    """Different trees are laid out again, so that each follows the one before in its order and its scale.

    A drawing that a file gave or the user has edited keeps its positions, and then so does the source.
    """
    layouts: list[Any] = [each.layout if isinstance(each, MeshTree) else tuple(each) for each in found]
    layouts[0] = layouts[0] if all(layouts) else None
    return [
        stop._replace(layout=layout[0], options=layout[1]) if layout else stop
        for stop, layout in zip(stops, layouts, strict=True)
    ]


def _shared_plane(meshes: Sequence[MeshTree]) -> Floats:
    plane = planes.common_plane([mesh.points for mesh in meshes])
    if not any(planes.off_plane(mesh.points, plane).any() for mesh in meshes):
        return plane
    own = [mesh.own_plane() for mesh in meshes]
    stray = next((mesh for mesh in meshes if planes.off_plane(mesh.points, own[0]).any()), meshes[-1])
    raise InputError(
        f"{meshes[0].name!r} and {stray.name!r} lie in different planes. "
        "Move them into one, or turn on Options > Fit Targets."
    )


def _named_like(source: Drawing, target: Drawing) -> Drawing:
    """Where either has no names, `target` takes the source's: by index if the edges agree, else by shape."""
    if not (_is_nameless(source) or _is_nameless(target)):
        return target
    pairs = match(_numbered(source), _numbered(target))
    is_by_index = np.array_equal(pairs, np.arange(len(pairs)))
    return replace(target.redrawn(source, pairs), notes=() if is_by_index else (BY_SHAPE,))


def _is_nameless(tree: Tree) -> bool:
    return len(tree.anonymous) == len(tree) and not any(tree.labels)


def _numbered(tree: Tree) -> Tree:
    indices = range(len(tree))
    return Tree(ids=tuple(map(str, indices)), edges=tree.edges, root=tree.root, anonymous=frozenset(indices))
