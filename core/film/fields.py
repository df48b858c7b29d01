"""Finding what the user names: a field of the trees' data, or some of their vertices."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Flags, Floats
from ..errors import InputError
from ..formats.messages import quoted, some_of
from ..tree import UNLABELED, Tree, folded

FIELDS_SHOWN = 30
# Positive numbers that span this factor get a logarithmic scale, or nearly all would look alike.
LOGARITHMIC_SPAN = 1000
NOISE = 1e-10


def field_values(trees: Sequence[Tree], name: str, flag: str) -> list[Sequence[Any]]:
    """For each tree, a field's value at each vertex, or None. One tree at least must have it."""
    found = [_field(tree, name) for tree in trees]
    if all(values is None for values in found):
        names = list(dict.fromkeys(field for tree in trees for field in all_fields(tree)))
        raise InputError(
            f"{flag}: there is no field {quoted(name)}. The fields are "
            f"{some_of([quoted(field) for field in names], FIELDS_SHOWN)}. --data TABLE adds more."
        )
    return [values or [None] * len(tree) for values, tree in zip(found, trees, strict=True)]


def as_numbers(columns: Sequence[Sequence[Any]]) -> list[Floats] | None:
    """The values as floats, with NaN for the missing, if there are some and all are numbers."""
    kinds = {type(value) for values in columns for value in values} - {type(None)}
    if not kinds or not kinds <= {int, float}:
        return None
    return [np.array([_float(value) for value in values]) for values in columns]


class Scale(NamedTuple):
    """The range of a field's numbers."""

    least: float
    most: float

    @staticmethod
    def of(numbers: Sequence[Floats]) -> "Scale":
        least, most = (float(pick(np.concatenate(numbers))) for pick in (np.nanmin, np.nanmax))
        # What a program has left of a zero, as in the heights of a BEAST tree's tips.
        return Scale(0.0 if abs(least) < NOISE * abs(most) else least, most)

    @property
    def is_logarithmic(self) -> bool:
        return self.least > 0 and self.most / LOGARITHMIC_SPAN >= self.least

    def parts(self, numbers: Floats) -> Floats:
        """From 0 for the least to 1 for the most."""
        scaled, ends = (np.log(numbers), np.log(self)) if self.is_logarithmic else (numbers, np.array(self))
        parts: Floats = ((scaled - ends[0]) / (ends[1] - ends[0] or 1)).clip(0, 1)
        return parts

    def title(self, field: str) -> str:
        return field + " (log scale)" * self.is_logarithmic


def as_text(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if 1e4 <= abs(value) < 1e15 else f"{value:.4g}"
    return "" if value is None else str(value)


def highlighted(trees: Sequence[Tree], names: Sequence[str]) -> list[Flags]:
    """The vertices of these ids or labels, and all below them. "A,B" is the smallest clade with both."""
    chosen = [np.zeros(len(tree), dtype=bool) for tree in trees]
    indexes = [_vertices_by_name(tree) for tree in trees if names]
    for name in names:
        is_whole = any(folded(name) in index for index in indexes)
        parts = [name] if is_whole else name.split(",")
        for part in parts:
            if not any(folded(part) in index for index in indexes):
                known = [quoted(text) for text in map(trees[0].caption, range(len(trees[0]))) if text]
                raise InputError(
                    f"--highlight: no vertex has the id or label {quoted(part)}. "
                    f"There are {some_of(known, 5) or 'no names'}."
                )
        for tree, index, flags in zip(trees, indexes, chosen, strict=True):
            vertices = [vertex for part in parts for vertex in index.get(folded(part), ())]
            places = np.argsort(tree.preorder)
            for top in vertices if is_whole or not vertices else [_common_ancestor(tree, vertices)]:
                flags[tree.preorder[places[top] : places[top] + tree.sizes[top]]] = True
    return chosen


def all_fields(tree: Tree) -> list[str]:
    own = [field for field in tree.data if field != UNLABELED]
    return [*own, "id", "label", "depth", *["length"] * (tree.lengths is not None)]


def _field(tree: Tree, name: str) -> Sequence[Any] | None:
    fields = all_fields(tree)
    field = name if name in fields else next((own for own in fields if folded(own) == folded(name)), None)
    if field is None or field in tree.data:
        return None if field is None else tree.data[field]
    if field == "id":
        return [None if vertex in tree.anonymous else own for vertex, own in enumerate(tree.ids)]
    if field == "label":
        return [tree.caption(vertex) or None for vertex in range(len(tree))]
    if field == "depth":
        return list(tree.depths.tolist())
    lengths = np.full(len(tree), np.nan)
    lengths[tree.edges[:, 1]] = tree.lengths
    return [length if math.isfinite(length) else None for length in lengths.tolist()]


def _float(value: float | None) -> float:
    # A difference of two must be finite, and Python's integers have no bound.
    return math.nan if value is None else float(min(max(value, -1e300), 1e300))


def _vertices_by_name(tree: Tree) -> dict[str, list[int]]:
    index: dict[str, list[int]] = {}
    for vertex, names in enumerate(zip(tree.ids, tree.labels, strict=True)):
        for name in set(map(folded, names)) - {""}:
            index.setdefault(name, []).append(vertex)
    return index


def _common_ancestor(tree: Tree, vertices: list[int]) -> int:
    places = np.argsort(tree.preorder)
    top = int(tree.preorder[places[vertices].min()])
    last = places[vertices].max()
    while places[top] + tree.sizes[top] <= last:
        top = int(tree.parents[top])
    return top
