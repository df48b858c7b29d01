"""What a user can choose about a film, as plain values.

Each table maps a choice to the sentence that explains it.
"""

import math
from collections.abc import Collection
from dataclasses import dataclass

from ..errors import InputError

EASINGS = {
    "linear": "Constant speed within each step",
    "ends": "Speed up from the source and slow down into the target",
    "steps": "Speed up and slow down in every step",
}
COLORINGS = {
    "subtree": "A hue for each main subtree",
    "depth": "A gradient from the root to the deepest leaf",
    "paths": "A hue for each path that the paper's algorithm lifts as one",
    "plain": "One color",
}
LABELINGS = {
    "auto": "Leaves, and inner vertices whose label is more than a number",
    "all": "Every vertex that has a name",
    "leaves": "Leaves only",
    "none": "No labels",
}
THEMES = {"light": "Dark labels on a pale floor", "dark": "Pale labels on a dark floor"}
CAMERAS = {
    "moving": "Look down on the flat ends, and tilt in between to show height",
    "still": "One view for the whole morph",
}


@dataclass(frozen=True, kw_only=True)
class Timing:
    """When a morph plays, in frames. Each leg moves for `length`, and each drawing rests for `hold`."""

    start: int = 1
    length: int = 96
    hold: int = 0
    easing: str = "linear"
    # Frames added to the last hold, so that a series can have any length.
    extra: int = 0
    # Whether the steps within a smooth leg's phases may begin between frames. At most lengths, whole frames
    # would make their speed uneven.
    subframes: bool = False

    def __post_init__(self) -> None:
        require_choice("easing", self.easing, EASINGS)
        if min(self.start, self.length, self.hold) < 0:
            raise InputError("The start frame, the length and the hold cannot be negative.")


@dataclass(frozen=True, kw_only=True)
class Look:
    """How a morph is shown. The three sizes multiply defaults that are fitted to the drawing."""

    thickness: float = 1.0
    node_size: float = 1.0
    coloring: str = "subtree"
    labels: str = "auto"
    label_size: float = 1.0
    # The path of a font file. Empty for the back end's own.
    font: str = ""
    # Fields of the trees' data.
    color_by: str = ""
    size_by: str = ""
    label_by: str = ""
    detail_by: str = ""
    # Ids or labels of the vertices and clades to pick out.
    highlight: tuple[str, ...] = ()
    title: str = ""
    # One for the whole film, or one for each tree.
    captions: tuple[str, ...] = ()
    # A single change is gray but for its marks, and not in its `coloring`.
    gray_change: bool = True

    def __post_init__(self) -> None:
        require_choice("coloring", self.coloring, COLORINGS)
        require_choice("labeling", self.labels, LABELINGS)
        if not all(0 <= size < math.inf for size in (self.thickness, self.node_size, self.label_size)):
            raise InputError("The thickness, the node size and the label size must be 0 or more.")


@dataclass(frozen=True, kw_only=True)
class Picture:
    """What a film is seen in."""

    # The width over the height.
    aspect: float = 16 / 9
    theme: str = "light"
    camera: str = "moving"
    # In millimeters, on a sensor of 36 along the picture's longer side.
    lens: float = 70.0

    def __post_init__(self) -> None:
        require_choice("theme", self.theme, THEMES)
        require_choice("camera", self.camera, CAMERAS)


def require_choice(name: str, value: str, choices: Collection[str]) -> None:
    """Refuse a value that is not among the choices."""
    if value not in choices:
        raise InputError(f"There is no {name} {value!r}. Choose one of: {', '.join(choices)}.")
