"""From one or two trees, drawn or not, to the two ends of a morph."""

from dataclasses import replace

import numpy as np

from ..arrays import Indices
from ..drawing import Drawing
from ..errors import InputError
from ..layouts import LayoutOptions, layout
from ..layouts.order import find_vertex, rerooted
from ..tree import Tree
from .matching import ids_mislead, match
from .placing import Box, laid_over, mirrored, placed_over

DEFAULT_LAYOUT = "layered"
PLAIN = LayoutOptions()
# Two drawn ends are left alone up to this ratio of sizes.
MOST_SIZE_RATIO = 2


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
    """Two drawings with the source's vertices, edges and root, lying over each other. Their notes tell how.

    An end keeps its own drawing unless it has none or a layout is named for it. `fit` forces or forbids
    fitting a drawn target to a drawn source.
    """
    if from_layout is None and not isinstance(source, Drawing):
        from_layout = DEFAULT_LAYOUT
    if target is None:
        to_layout = to_layout or ("layered" if from_layout == "radial" and to_options == PLAIN else "radial")
        target, pairs = source, np.arange(len(source))
    else:
        pairs = match(source, target)
        if ids_mislead(source, target):
            target = replace(target, notes=(*target.notes, _matching_note(source, target, pairs)))
        if to_layout is None and not isinstance(target, Drawing):
            to_layout = from_layout or DEFAULT_LAYOUT
    if root is not None:
        vertex = find_vertex(source, root)
        source, target = _hung_from(source, vertex), _hung_from(target, int(pairs[vertex]))

    first = drawing_of(source, from_layout, from_options, "--from")
    last = drawing_of(target, to_layout, to_options, "--to")
    if from_layout is None and to_layout is None:
        last = _fitted(last, first, fit)
    elif from_layout is None:
        last = laid_over(last, first)
    elif to_layout is None:
        first = laid_over(first, last)
    return (
        replace(Drawing.of(source, first.positions), notes=first.notes),
        replace(Drawing.of(source, last.positions[pairs]), notes=last.notes),
    )


def drawing_of(tree: Tree, name: str | None, options: LayoutOptions, flag: str) -> Drawing:
    """The layout called `name`, else the tree's own drawing, else the default layout.

    `flag` is how the user would name a layout.
    """
    if name is not None or not isinstance(tree, Drawing):
        return layout(tree, name or DEFAULT_LAYOUT, **options._asdict())
    if options._replace(mirror=False) != PLAIN:
        raise InputError(
            f"A drawing that keeps its positions can be mirrored, but not turned, ladderized or rerooted. "
            f"Lay it out afresh with {flag} LAYOUT."
        )
    return mirrored(tree) if options.mirror else tree


def _matching_note(source: Tree, target: Tree, pairs: Indices) -> str:
    by_id = source.ids == tuple(target.ids[partner] for partner in pairs.tolist())
    return f"The ends give their labels different ids. They were matched by {'id' if by_id else 'label'}."


def _hung_from(tree: Tree, root: int) -> Tree:
    turned = rerooted(tree, root)
    return Drawing.of(turned, tree.positions) if isinstance(tree, Drawing) else turned


def _fitted(target: Drawing, source: Drawing, fit: bool | None) -> Drawing:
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
