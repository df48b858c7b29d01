"""The options that the panel stores and that operators also take, as mixins.

Files store a choice by its place in its list, so new choices go at the end.
"""

from collections.abc import Mapping
from typing import Any

from bpy.props import BoolProperty, EnumProperty, IntProperty, StringProperty

from ...core.film.settings import CAMERAS, EASINGS, THEMES, Timing
from ...core.layouts import DIRECTIONS, LAYOUTS, LayoutOptions
from ..settings import CARRIERS, QUALITIES, Stage

# As arguments, these are neither shown in a redo panel nor kept for the next call.
QUIET: Any = {"HIDDEN", "SKIP_SAVE"}
TITLES = {
    "auto": "Automatic",
    "htree": "H-Tree",
    "shape": "Shape Keys",
    "tradeoff": "Trade-Off",
    "vertex": "Vertex Keyframes",
}
ALGORITHMS = {
    "compact": "A few short steps that keep the tree recognizable",
    "paths": "The paper's: lift the tree path by path, on an integer grid",
    "edges": "The paper's: lift the tree level by level, on an integer grid",
    "tradeoff": "The paper's: lift long paths one by one, and short ones together",
}
STRETCHES = {
    "least": "The least stretch that can be certified",
    "paper": "The stretch that the paper prescribes, which needs more digits",
}
LAYOUT_CHOICES = {name: entry.description for name, entry in LAYOUTS.items()}


def items(choices: Mapping[str, str], **titles: str) -> list[tuple[str, str, str]]:
    """Menu entries from a table of choices and their tooltips."""
    return [(name, (TITLES | titles).get(name, name.title()), tip) for name, tip in choices.items()]


def choice(name: str, description: str, entries: Any, default: str) -> Any:
    return EnumProperty(name=name, description=description, items=entries, default=default, options=QUIET)


def switch(name: str, description: str, default: bool = False) -> Any:
    return BoolProperty(name=name, description=description, default=default, options=QUIET)


def text(name: str, description: str) -> Any:
    return StringProperty(name=name, description=description, options=QUIET)


def frames(name: str, description: str, default: int, least: int = 0) -> Any:
    return IntProperty(name=name, description=description, default=default, min=least, options=QUIET)


class LayoutMixin:
    layout_name: choice("Layout", "How to draw the tree", items(LAYOUT_CHOICES), "radial")
    direction: choice(
        "Direction",
        "The way that the tree grows from its root",
        items({name: f"Grow {name}ward" for name in DIRECTIONS}),
        "down",
    )
    mirror: switch("Mirror", "Flip the layout, so that the last child comes first")
    ladderize: switch("Ladderize", "Put children with fewer leaves first")
    root: text(
        "Root", "The id or label of the vertex to hang this layout from. Empty for the tree's own root"
    )


class MorphMixin:
    start: frames("Start", "The first frame", Timing.start)
    length: frames("Length", "The frames that the move to each target takes", Timing.length, 1)
    hold: frames("Hold", "The frames for which the tree rests in each drawing", Timing.hold)
    easing: choice(
        "Easing",
        "How the speed changes. All vertices share it, so the proof holds",
        items(EASINGS, ends="At the Ends", steps="Every Step"),
        Timing.easing,
    )
    algorithm: choice("Algorithm", "How to find the motion", items(ALGORITHMS), "compact")
    stretch: choice("Stretch", "How far the paper's algorithms spread the drawing", items(STRETCHES), "least")
    carrier: choice("Carrier", "What holds the animation", items(CARRIERS), "auto")
    allow_crossings: switch(
        "Allow Crossings", "Take drawings that cross themselves. Nothing touches while the tree moves"
    )
    fit: switch("Fit Targets", "Move, turn and scale each target onto the source, wherever its object is")
    replace: switch("Replace Earlier", "Put the result in place of an earlier morph of these drawings", True)
    play: switch("Play When Done", "Set the preview range, show colors in the viewport and play", True)


class StageMixin:
    floor: switch("Floor", "Add a floor, whose shadows show height", Stage.floor)
    lights: switch("Lights", "Add a sun, and give the scene an even sky", Stage.lights)
    camera: choice(
        "Camera",
        "The camera to add, which becomes the scene's",
        items({"none": "Leave the scene's camera as it is"} | CAMERAS, none="Keep"),
        "moving",
    )
    theme: choice("Theme", "The colors of the floor and the labels", items(THEMES), Stage.theme)
    quality: choice(
        "Quality",
        "The render engine, picture size and color management to set",
        items({"none": "Leave the render settings as they are"} | QUALITIES, none="Keep"),
        "standard",
    )
    frame_range: switch("Frame Range", "Make the scene start and end with the morph", True)


def chosen(operator: Any, stored: Any, mixin: type) -> dict[str, Any]:
    """The mixin's options: an operator's arguments where they were given, else the `stored` ones."""
    return {
        name: getattr(operator if operator.properties.is_property_set(name) else stored, name)
        for name in mixin.__annotations__
    }


def values_of(owner: Any, mixin: type) -> dict[str, Any]:
    return {name: getattr(owner, name) for name in mixin.__annotations__}


def store(values: Mapping[str, Any], stored: Any) -> None:
    for name, value in values.items():
        setattr(stored, name, value)


def layout_of(values: Mapping[str, Any]) -> tuple[str, LayoutOptions]:
    """A layout's name and options, from the values of a `LayoutMixin`."""
    options = LayoutOptions(
        values["direction"], values["mirror"], values["ladderize"], values["root"] or None
    )
    return values["layout_name"], options
