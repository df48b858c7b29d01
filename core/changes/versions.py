"""From versions of a tree, drawn or not, to drawings that differ only where the trees do."""

from collections.abc import Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

import numpy as np

from ..arrays import Indices
from ..bends import finding_touching_edges_of
from ..drawing import Drawing
from ..ends.placing import laid_over
from ..ends.preparing import DEFAULT_LAYOUT, Stop, blaming, drawing_of, fitted, hung_from
from ..errors import InputError, describe_contact
from ..layouts import DIRECTIONS, LayoutOptions
from ..layouts.arrange import chart_versions
from ..layouts.order import find_vertex, ladderized
from ..layouts.sides import has_sides
from ..tree import Tree
from ..work import Progress, Work, portion
from .matching import Comparison, comparing
from .order import following
from .scale import in_one_scale, is_as_laid_out


class Versions(NamedTuple):
    """A drawing for each stop, and how each tree became the next."""

    drawings: list[Drawing]
    comparisons: list[Comparison]
    notes: list[str]


def preparing_versions(
    stops: Sequence[Stop],
    *,
    root: str | None,
    fit: bool | None,
    infer: bool,
    unrelated: bool,
    keep_order: bool,
) -> Work[Versions]:
    """Compare, lay out and place the stops' trees. All that can be refused about them is refused here."""
    stops = _with_layouts(stops)
    trees = []
    for stop in stops:
        with blaming(stop):
            trees.append(_rooted(stop, root))
    comparisons = []
    count = len(stops) - 1
    for index, pair in enumerate(pairwise(trees)):
        with blaming(*stops[index : index + 2]):
            work = comparing(*pair, infer=infer, unrelated=unrelated)
            comparisons.append((yield from portion(work, 0.8 * index / count, 0.8 * (index + 1) / count)))

    for index, stop in enumerate(stops):
        yield Progress(0.8, "Laying out")
        # Left and right are a binary tree's own, whatever came before.
        if index and stop.layout and not keep_order and not has_sides(trees[index]):
            trees[index] = following(trees[index], trees[index - 1], comparisons[index - 1])
        if stop.layout and stop.options.ladderize:
            trees[index] = ladderized(trees[index])
    drawings = _org_charts(stops, trees, comparisons)
    for index, stop in list(enumerate(stops))[len(drawings) :]:
        yield Progress(0.8 + 0.2 * index / len(stops), "Laying out")
        options = stop.options._replace(root=None) if stop.layout else stop.options
        with blaming(stop):
            drawings.append(
                drawing_of(trees[index], stop.layout, options, "--to" if index == count else "--from")
            )
    for index, (stop, drawing) in enumerate(zip(stops, drawings, strict=True)):
        changes = not all(each.is_one_tree for each in comparisons[max(index - 1, 0) : index + 1])
        if changes and stop.layout is None:
            with blaming(stop):
                yield from portion(_requiring_planar(drawing), 1.0, 1.0)
    return _placed(stops, drawings, comparisons, fit)


def _requiring_planar(drawing: Drawing) -> Work[None]:
    """What comes or goes stands still for a whole step, so a crossing would outlast the end."""
    if touching := (yield from finding_touching_edges_of(drawing)):
        raise InputError(
            f"The drawing crosses itself: {describe_contact(touching[0], drawing.describe_vertex)}. "
            "Between different trees that cannot be allowed. Lay them out afresh with --from LAYOUT.",
            edges=touching[0],
        )


def _with_layouts(stops: Sequence[Stop]) -> list[Stop]:
    """The first stop's layout and options hold for all that name none. Without one, drawings are kept."""
    first = stops[0]
    if first.layout is None and not isinstance(first.tree, Drawing):
        first = first._replace(layout=DEFAULT_LAYOUT)
    name, options = first.layout, first.options
    if name is None:
        name, direction = first.tree.style.layout or DEFAULT_LAYOUT, first.tree.style.direction or None
        options = LayoutOptions(direction, aspect=options.aspect)
    filled = [first]
    for stop in stops[1:]:
        tree = first.tree if stop.tree is None else stop.tree
        layout = stop.layout or stops[0].layout or (None if isinstance(tree, Drawing) else name)
        own = stop.options
        if layout == name and own._replace(aspect=None) == LayoutOptions():
            own = options._replace(aspect=own.aspect or options.aspect)
        filled.append(stop._replace(tree=tree, layout=layout, options=own))
    return filled


def _rooted(stop: Stop, root: str | None) -> Tree:
    """The tree as it will hang, since that is how it is compared."""
    tree: Tree = stop.tree
    for name in (root, stop.options.root if stop.layout else None):
        if name is not None:
            tree = hung_from(tree, find_vertex(tree, name))
    return tree


def _org_charts(stops: list[Stop], trees: list[Tree], comparisons: list[Comparison]) -> list[Drawing]:
    """The drawings of the first trees, as far as they are org charts that can share their columns."""
    model, first = stops[1].options, trees[0]
    is_drawn = stops[0].layout is None

    def is_like_model(stop: Stop, tree: Tree) -> bool:
        own = stop.options
        is_alike = (own.direction or "down", own.mirror) == (model.direction or "down", model.mirror)
        layout = stop.layout or (tree.style.layout if tree is first and isinstance(tree, Drawing) else "")
        return layout == "orgchart" and is_alike and not has_sides(tree)

    count = len(list(takewhile(bool, map(is_like_model, stops, trees))))
    if count < 2 or (model.direction or "down") not in DIRECTIONS:
        return []
    earlier = []
    for (before, after), comparison in zip(pairwise(trees[:count]), comparisons, strict=False):
        partners = np.array(comparison.target.partners)
        stays = (partners >= 0) & (before.parents[partners] == partners[after.parents])
        earlier.append(np.where(stays, partners, -1).tolist())
    charts = chart_versions(trees[:count], earlier, model, first_decides=is_drawn)
    return [drawing_of(first, None, stops[0].options, "--from") if is_drawn else charts[0], *charts[1:]]


def _placed(
    stops: list[Stop], drawings: list[Drawing], comparisons: list[Comparison], fit: bool | None
) -> Versions:
    """Lay all over the first drawing that keeps its positions, if one does."""
    # The drawings from the first on that are in its layout. Only the first of them may be the user's own.
    alike = 1
    while alike < len(stops) and stops[alike].layout and drawings[alike].style[:2] == drawings[0].style[:2]:
        alike += 1
    if stops[0].layout is None and not is_as_laid_out(drawings[0]):
        alike = 1
    notes: list[str] = []
    own = [index for index, stop in enumerate(stops) if stop.layout is None]
    fixed = own[0] if own else 0
    if alike > 1:
        staying = [_staying(comparison) for comparison in comparisons[: alike - 1]]
        drawings[:alike], notes = in_one_scale(drawings[:alike], staying, keep_first=0 in own)
    for index, stop in enumerate(stops):
        if stop.layout is None and index != fixed:
            drawings[index] = fitted(drawings[index], drawings[fixed], fit)
        elif stop.layout and own and (index >= alike or fixed):
            drawings[index] = laid_over(drawings[index], drawings[fixed])
    return Versions(drawings, comparisons, notes)


def _staying(comparison: Comparison) -> Indices:
    """The vertices that are in both trees and did not move, as (2, count)."""
    partners = np.array(comparison.source.partners)
    partners[[vertex for move in comparison.moves for vertex in move.vertices]] = -1
    vertices = np.flatnonzero(partners >= 0)
    return np.stack([vertices, partners[vertices]])
