"""How thick each vertex's branch and node are: by the layout, or by a field."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..drawing import Drawing
from ..errors import InputError
from ..formats.messages import quoted
from .colors.data import LOGARITHMIC_SPAN, Legend
from .fields import as_numbers, as_text, field_values
from .labels.rows import IN_LINE
from .settings import Look
from .themes import Theme
from .widths import IN_LINES, THINNEST, Widths

# As parts of the picture's shorter side: the least and the most that the largest node is.
LARGEST_NODES = 1 / 55, 1 / 28
# The smallest node's diameter, and the widest branch's, as parts of the largest node's.
SMALLEST_PART, BRANCH_PART = 0.2, 0.4


class Radii(NamedTuple):
    """For each vertex, at a thickness and a node size of 1."""

    branches: Floats
    nodes: Floats


def radii_of(
    trees: Sequence[Drawing],
    widths: Sequence[Widths],
    room: float,
    side: float,
    look: Look,
    theme: Theme,
) -> tuple[list[Radii], list[Legend], list[str]]:
    """Each tree's radii, a legend and notes. No surfaces meet while none is wider than `room`."""
    found = []
    for tree, (branch, node, _) in zip(trees, widths, strict=True):
        # In a drawing of lines, a leaf's own color needs a dot to be seen.
        has_ball = (tree.sizes == 1) & bool(look.color_by) | (tree.style.layout not in IN_LINES)
        found.append(Radii(np.full(len(tree), branch / 2), np.where(has_ball, node, branch) / 2))
    if not look.size_by:
        return found, [], [note for own in widths for note in own.notes][:1]

    columns = field_values(trees, look.size_by, "--size-by")
    numbers = as_numbers(columns)
    if numbers is None:
        text = next((value for values in columns for value in values if isinstance(value, str | bool)), None)
        has = "no values" if text is None else f"the value {quoted(text)}"
        raise InputError(
            f"--size-by needs a field of numbers, and {quoted(look.size_by)} has {has}. Try --color-by."
        )
    least, most = float(np.nanmin(np.concatenate(numbers))), float(np.nanmax(np.concatenate(numbers)))
    largest = min(max(room, LARGEST_NODES[0] * side, *(own.node for own in widths)), LARGEST_NODES[1] * side)

    is_logarithmic = least > 0 and most / LOGARITHMIC_SPAN >= least

    def parts(values: Floats) -> Floats:
        """A node's area follows its value, or its diameter the logarithm."""
        if is_logarithmic:
            return np.interp(
                np.log(np.nan_to_num(values, nan=least)), np.log([least, most]), [SMALLEST_PART, 1]
            )
        shares = np.nan_to_num((values - min(least, 0)) / (most - min(least, 0) or 1))
        return np.maximum(np.sqrt(shares), SMALLEST_PART)

    for index, (tree, values) in enumerate(zip(trees, numbers, strict=True)):
        branches = np.maximum(BRANCH_PART * largest * parts(values), THINNEST * side) / 2
        if tree.style.layout in IN_LINE:
            # A phylogram keeps its even lines, and shows sizes by its dots.
            branches = found[index].branches
        found[index] = Radii(branches, np.where(np.isnan(values), branches, largest * parts(values) / 2))
    extremes = np.array([least, most])
    texts = [as_text(value) for value in extremes.tolist()]
    title = look.size_by + " (log scale)" * is_logarithmic
    legend = Legend(title, texts, np.array([theme.soft_ink] * 2), sizes=parts(extremes).tolist())
    note = (
        f"The largest nodes are {largest:.2g} wide so that sizes can be told apart. Surfaces meet wherever "
        f"center lines come nearer than that, down to {room:.2g}."
    )
    return found, [legend], [note] if largest > room else []
