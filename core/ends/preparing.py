"""From trees, drawn or not, to drawings that lie over each other and that a morph can lead through."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Indices
from ..drawing import Drawing
from ..errors import InputError
from ..layouts import LayoutOptions, layout
from ..layouts.order import find_vertex, rerooted
from ..tree import Tree
from ..work import Progress, Work, finish
from .matching import ids_mislead, match
from .placing import Box, laid_over, mirrored, placed_over

DEFAULT_LAYOUT = "layered"
PLAIN = LayoutOptions()
# Two drawn ends are left alone up to this ratio of sizes.
MOST_SIZE_RATIO = 2


class Stop(NamedTuple):
    """One of the drawings that a morph leads through, as the user asks for it."""

    # A Tree, or None for the first stop's tree again. The pipeline also takes whatever it can read as one.
    tree: Any
    # Without a layout, a Drawing keeps its positions.
    layout: str | None = None
    options: LayoutOptions = PLAIN
    # What a caption calls it, and what an error does. With no title, errors are passed on as they are.
    name: str = ""
    title: str = ""
    # The keywords of `formats.read`, where `tree` is a path.
    reading: dict[str, Any] | None = None


class Prepared(NamedTuple):
    """A stop's drawing twice: as its own tree, and with the first stop's vertices, edges and root."""

    own: Drawing
    common: Drawing
    # For each vertex of `common`, its index in `own`.
    partners: Indices


def preparing(
    stops: Sequence[Stop], *, root: str | None = None, fit: bool | None = None
) -> Work[list[Prepared]]:
    """Match, lay out and place drawings of one tree. Their notes tell how.

    All are placed over the first that keeps its own positions. `fit` forces or forbids that for the others
    that keep theirs.
    """
    first = stops[0].tree
    trees, partners = [first], [np.arange(len(first))]
    for stop in stops[1:]:
        yield Progress(0.0, "Matching the drawings")
        with blaming(stops[0], stop):
            tree, pairs = (first, partners[0]) if stop.tree is None else _matched(first, stop.tree)
        trees.append(tree)
        partners.append(pairs)
    if root is not None:
        with blaming(*stops[:2]):
            vertex = find_vertex(first, root)
        trees = [hung_from(tree, int(pairs[vertex])) for tree, pairs in zip(trees, partners, strict=True)]

    names = _layout_names(stops)
    drawings = []
    for index, (stop, tree, name) in enumerate(zip(stops, trees, names, strict=True)):
        yield Progress(0.0, "Laying out")
        with blaming(stops[0], stops[index or 1]):
            drawings.append(drawing_of(tree, name, _options(stop, stops), "--to" if index else "--from"))
    if None in names:
        fixed = names.index(None)
        for index, (drawing, name) in enumerate(zip(drawings, names, strict=True)):
            yield Progress(0.0, "Laying out")
            if index != fixed:
                drawings[index] = (
                    laid_over(drawing, drawings[fixed]) if name else fitted(drawing, drawings[fixed], fit)
                )
    return [
        Prepared(own, replace(own.redrawn(trees[0], pairs), notes=own.notes), pairs)
        for own, pairs in zip(drawings, partners, strict=True)
    ]


def prepare_ends(
    source: Tree,
    target: Tree | None = None,
    *,
    from_layout: str | None = None,
    to_layout: str | None = None,
    from_options: LayoutOptions = PLAIN,
    to_options: LayoutOptions = PLAIN,
    root: str | None = None,
    fit: bool | None = None,
) -> tuple[Drawing, Drawing]:
    """`preparing` for two stops, run to its end: two drawings with the source's vertices, edges and root."""
    stops = Stop(source, from_layout, from_options), Stop(target, to_layout, to_options)
    first, last = finish(preparing(stops, root=root, fit=fit))
    return first.common, last.common


@contextmanager
def blaming(*stops: Stop) -> Iterator[None]:
    """Put the stops' titles before an error from code that knows only trees."""
    try:
        yield
    except InputError as error:
        if titles := " to ".join(dict.fromkeys(stop.title for stop in stops if stop.title)):
            raise type(error)(f"{titles}: {error}") from error
        raise


def drawing_of(tree: Tree, name: str | None, options: LayoutOptions, flag: str) -> Drawing:
    """The layout called `name`, else the tree's own drawing, else the default layout.

    `flag` is how the user would name a layout.
    """
    if name is not None or not isinstance(tree, Drawing):
        return layout(tree, name or DEFAULT_LAYOUT, **options._asdict())
    if not _is_plain(options._replace(mirror=False)):
        raise InputError(
            f"A drawing that keeps its positions can be mirrored, but not turned, ladderized or rerooted. "
            f"Lay it out afresh with {flag} LAYOUT."
        )
    return mirrored(tree) if options.mirror else tree


def _layout_names(stops: Sequence[Stop]) -> list[str | None]:
    """Each stop's layout, with the defaults filled in; None where it keeps its own drawing."""
    first = stops[0].layout or (None if isinstance(stops[0].tree, Drawing) else DEFAULT_LAYOUT)
    names = [first]
    for stop in stops[1:]:
        if stop.tree is None:
            names.append(
                stop.layout or ("layered" if first == "radial" and _is_plain(stop.options) else "radial")
            )
        else:
            names.append(stop.layout or (None if isinstance(stop.tree, Drawing) else first or DEFAULT_LAYOUT))
    return names


def _options(stop: Stop, stops: Sequence[Stop]) -> LayoutOptions:
    """By default a circular layout grows as the rectangular one does, so that one bends into the other."""
    directions = [other.options.direction for other in stops if other.layout == "rectangular"]
    if stop.layout == "circular" and stop.options.direction is None and directions:
        return stop.options._replace(direction=directions[0])
    return stop.options


def _is_plain(options: LayoutOptions) -> bool:
    """Whether the options leave a drawing as it is."""
    return (
        options.direction in (None, "down")
        and not (options.mirror or options.ladderize)
        and options.root is None
    )


def _matched(source: Tree, target: Tree) -> tuple[Tree, Indices]:
    """`target`, with a note if its ids are misleading, and the partner in it of each source vertex."""
    pairs = match(source, target)
    if not ids_mislead(source, target):
        return target, pairs
    by_id = source.ids == tuple(target.ids[partner] for partner in pairs.tolist())
    note = f"The ends give their labels different ids. They were matched by {'id' if by_id else 'label'}."
    return replace(target, notes=(*target.notes, note)), pairs


def hung_from(tree: Tree, root: int) -> Tree:
    """The same tree, and the same picture if it has one, with another root."""
    turned = rerooted(tree, root)
    return tree.redrawn(turned) if isinstance(tree, Drawing) else turned


def fitted(target: Drawing, source: Drawing, fit: bool | None) -> Drawing:
    """`target`, moved and scaled onto `source` if `fit` asks for it, or is None and they are far apart."""
    own, goal = Box.of(target), Box.of(source)
    if fit is False:
        return target
    if own.size > MOST_SIZE_RATIO * goal.size:
        reason = ", since it was over twice as large"
    elif goal.size > MOST_SIZE_RATIO * own.size:
        reason = ", since it was under half as large"
    elif not own.overlaps(goal):
        reason = ", since the two did not overlap"
    elif fit:
        reason = ""
    else:
        return target
    placed = placed_over(target, source)
    if placed is not None and Box.of(placed).overlaps(goal):
        note = f"The target was moved and scaled to fit the source{reason}. --no-fit keeps its coordinates."
        return replace(placed, notes=(*target.notes, note))
    note = "The target was not fitted to the source, since rounding would have made its edges touch."
    return replace(target, notes=(*target.notes, note))
