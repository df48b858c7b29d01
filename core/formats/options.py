"""What a user can say about a file that it does not say for itself."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import InputError
from .messages import quoted, some_of

FOREST_CHOICES = ("join", "largest")
Y_AXIS_CHOICES = ("up", "down")


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The keywords of `read`. Each is the command's flag of the same name; None leaves it to the file."""

    format: str | None = None
    encoding: str | None = None
    # Which of several trees: its number, from 1, or its name.
    tree: int | str | None = None
    forest: str | None = None
    # What a table's columns hold, such as "id=Employee,parent=Boss".
    columns: str | None = None
    path_separator: str | None = None
    # Which way y grows in the file.
    y_axis: str | None = None
    # Which sheet of a workbook: its name, or its number from 1.
    sheet: int | str | None = None
    # Keep the corners and curves of a file's edges.
    bends: bool = False

    def __post_init__(self) -> None:
        for flag, value, choices in (
            ("--forest", self.forest, FOREST_CHOICES),
            ("--y-axis", self.y_axis, Y_AXIS_CHOICES),
        ):
            if value and value not in choices:
                raise InputError(f"{flag} takes {' or '.join(choices)}, not {quoted(value)}.")

    def pick_tree(self, names: Sequence[str], kind: str = "tree") -> tuple[int, list[str]]:
        """Choose among a file's trees, given their names (empty if none): its index, and notes."""
        count = len(names)
        if self.tree is None or self.tree == "":
            told = f"It holds {count:,} trees, and the first was read. Pick another with --tree NUMBER."
            if kind == "sheet":
                told = f"Of {count:,} sheets with a tree, {quoted(names[0])} was read. See --sheet."
            return 0, [told] * (count > 1)
        wanted = str(self.tree)
        if wanted.isdecimal() and len(wanted) < 10 and 1 <= int(wanted) <= count:
            return int(wanted) - 1, []
        if isinstance(self.tree, str) and wanted in names:
            return names.index(wanted), []
        named = some_of([quoted(name) for name in names if name], 3)
        raise InputError(
            f"It has no tree {quoted(wanted)}. Give --tree a number from 1 to {count}"
            + (f", or a name: it has {named}." if named else ".")
        )


def pick_trees(which: str, count: int) -> range:
    """The indices that --trees asks for, of `count` trees.

    >>> list(pick_trees("2:6:2", 9)), list(pick_trees("8:", 9)), list(pick_trees("3:1", 9))
    ([1, 3, 5], [7, 8], [2, 1, 0])
    """
    found = re.fullmatch(r"all|(\d{0,9}):(\d{0,9})(?::([1-9]\d{0,8}))?", which.strip().lower())
    if not found:
        raise InputError(f"--trees takes all, FIRST:LAST or FIRST:LAST:STEP, not {quoted(which)}.")
    first, last, step = int(found[1] or 1), int(found[2] or count), int(found[3] or 1)
    if not (1 <= first <= count and 1 <= last <= count):
        raise InputError(f"It has no trees {quoted(which)}. Give --trees numbers from 1 to {count}.")
    return range(first - 1, last, step) if first <= last else range(first - 1, last - 2, -step)
