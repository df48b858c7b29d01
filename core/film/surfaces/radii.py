"""How thick each vertex's branch and node are: by the layout, or by a field."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...drawing import Drawing
from ...errors import InputError
from ...formats.messages import quoted
from ..colors.data import Legend
from ..fields import Scale, as_numbers, as_text, field_values
from ..labels.rows import IN_LINE
from ..settings import Look
from ..themes import Theme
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
    sides: Sequence[float],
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
    scale = Scale.of(numbers)

    def parts(values: Floats) -> Floats:
        """A node's area follows its value, or its diameter the logarithm."""
        if scale.is_logarithmic:
            return SMALLEST_PART + (1 - SMALLEST_PART) * scale.parts(values)
        return np.maximum(np.sqrt(Scale(min(scale.least, 0), scale.most).parts(values)), SMALLEST_PART)

    widest = 0.0
    for index, (tree, values, side) in enumerate(zip(trees, numbers, sides, strict=True)):
        largest = min(max(room, LARGEST_NODES[0] * side, widths[index].node), LARGEST_NODES[1] * side)
        branches = np.maximum(BRANCH_PART * largest * parts(values), THINNEST * side) / 2
        # A phylogram keeps its even lines, and shows sizes by its dots.
        branches = np.where(
            np.isnan(values) | (tree.style.layout in IN_LINE), found[index].branches, branches
        )
        found[index] = Radii(branches, np.where(np.isnan(values), branches, largest * parts(values) / 2))
        widest = max(widest, largest)
    texts, sizes = list(map(as_text, scale)), parts(np.array(scale)).tolist()
    legend = Legend(scale.title(look.size_by), texts, np.array([theme.soft_ink] * 2), sizes=sizes)
    note = (
        f"The largest nodes are {widest:.2g} wide so that sizes can be told apart. Surfaces meet wherever "
        f"center lines come nearer than that, down to {room:.2g}."
    )
    return found, [legend], [note] if widest > room else []
