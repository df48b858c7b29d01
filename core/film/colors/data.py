"""Colors from a field: as they stand, along a ramp for numbers, or from a palette for categories."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Floats
from ...tree import Tree
from ..fields import Scale, as_numbers, as_text, field_values
from .palettes import CATEGORIES, NO_DATA, RAMP, along_ramp, linear

HEX_COLOR = re.compile(r"#([0-9a-f]{6}|[0-9a-f]{3})", re.IGNORECASE)
RAMP_SWATCHES = 24


class Legend(NamedTuple):
    """A title and some swatches. Those of a ramp adjoin, and only the first and the last have a text."""

    title: str
    texts: Sequence[str]
    colors: Floats
    is_ramp: bool = False
    # Each swatch's diameter, as a part of the usual one.
    sizes: Sequence[float] = ()


def data_colors(trees: Sequence[Tree], field: str) -> tuple[list[Floats], list[Legend], list[str]]:
    """Each tree's colors on one common scale, the legend, and notes."""
    columns = field_values(trees, field, "--color-by")
    present = [value for values in columns for value in values if value is not None]
    legends: list[Legend] = []
    notes: list[str] = []
    if all(isinstance(value, str) and HEX_COLOR.fullmatch(value) for value in present):
        codes = {
            code: code[1:] if len(code) == 7 else "".join(2 * digit for digit in code[1:]) for code in present
        }
        table = {value: linear(code)[0] for value, code in codes.items()}
    elif numbers := as_numbers(columns):
        table, legend = _ramp(field, present, np.concatenate(numbers))
        legends.append(legend)
    else:
        table, legend, notes = _categories(field, present)
        legends.append(legend)
    colors = []
    missing = linear(NO_DATA)[0]
    for tree, values in zip(trees, columns, strict=True):
        colors.append(np.array([table.get(value, missing) for value in _inherited(tree, values)]))
    return colors, legends, notes


def _ramp(field: str, values: list[Any], numbers: Floats) -> tuple[dict[Any, Floats], Legend]:
    scale, swatches = Scale.of([numbers]), along_ramp(np.linspace(0, 1, RAMP_SWATCHES), RAMP)
    colors = along_ramp(scale.parts(numbers[np.isfinite(numbers)]), RAMP)
    legend = Legend(scale.title(field), list(map(as_text, scale)), swatches, is_ramp=True)
    return dict(zip(values, colors, strict=True)), legend


def _categories(field: str, values: list[Any]) -> tuple[dict[Any, Floats], Legend, list[str]]:
    counts = Counter(values)
    shown = sorted((value for value, _ in counts.most_common(len(CATEGORIES))), key=_natural_order)
    texts, codes, notes = [as_text(value) for value in shown], list(CATEGORIES[: len(shown)]), []
    if len(counts) > len(shown):
        texts, codes = [*texts, "other"], [*codes, NO_DATA]
        notes.append(
            f"{field!r} has {len(counts):,} values. The {len(shown)} commonest have a color each, and the "
            "others are gray."
        )
    return dict(zip(shown, linear(*codes), strict=False)), Legend(field, texts, linear(*codes)), notes


def _natural_order(value: Any) -> list[tuple[int, str]]:
    """So that "grade 2" comes before "grade 10"."""
    runs = re.split(r"([0-9]+)", as_text(value))
    return [(len(run.lstrip("0")) * (index % 2), run) for index, run in enumerate(runs)]


def _inherited(tree: Tree, values: Sequence[Any]) -> list[Any]:
    """An inner vertex without a value takes that of its children, if they all agree."""
    filled = list(values)
    for vertex in tree.preorder[::-1].tolist():
        if filled[vertex] is None and len(below := {filled[child] for child in tree.children[vertex]}) == 1:
            filled[vertex] = below.pop()
    return filled
