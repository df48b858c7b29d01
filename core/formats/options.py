"""What a user can say about a file that it does not say for itself."""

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

    def __post_init__(self) -> None:
        for flag, value, choices in (
            ("--forest", self.forest, FOREST_CHOICES),
            ("--y-axis", self.y_axis, Y_AXIS_CHOICES),
        ):
            if value and value not in choices:
                raise InputError(f"{flag} takes {' or '.join(choices)}, not {quoted(value)}.")

    def pick_tree(self, names: Sequence[str]) -> tuple[int, list[str]]:
        """Choose among a file's trees, given their names (empty if none): its index, and notes."""
        count = len(names)
        if self.tree is None or self.tree == "":
            told = f"It holds {count:,} trees, and the first was read. Pick another with --tree NUMBER."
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
