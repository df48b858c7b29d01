"""The options that the panel stores and that operators also take, as mixins.

Files store a choice by its place in its list, so new choices go at the end.
"""

from collections.abc import Callable, Mapping
from typing import Any

from bpy.props import BoolProperty, EnumProperty, IntProperty, StringProperty

from ...core.film.settings import CAMERAS, EASINGS, THEMES, Timing
from ...core.layouts import DIRECTIONS, LAYOUTS, LayoutOptions, aspect_ratio
from ..settings import CARRIERS, ENGINES, QUALITIES, Stage

# As arguments, these are neither shown in a redo panel nor kept for the next call.
QUIET: Any = {"HIDDEN", "SKIP_SAVE"}
TITLES = {
    "auto": "Automatic",
    "htree": "H-Tree",
    "eevee": "EEVEE",
    "orgchart": "Org Chart",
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


def timing_properties(on_change: Callable[[str], Any] = lambda _: None) -> dict[str, Any]:
    """Start, Length, Hold and Easing. `on_change` gives the update function for each, by its name."""

    def settings(name: str, title: str, description: str) -> Any:
        update = {"update": on_change(name)} if on_change(name) else {}
        return {
            "name": title,
            "description": description,
            "default": getattr(Timing, name),
            "options": QUIET,
            **update,
        }

    return {
        "start": IntProperty(min=0, **settings("start", "Start", "The first frame")),  # type: ignore[func-returns-value]
        "length": IntProperty(
            min=1, **settings("length", "Length", "The frames that the move to each target takes")
        ),  # type: ignore[func-returns-value]
        "hold": IntProperty(
            min=0, **settings("hold", "Hold", "The frames for which the tree rests in each drawing")
        ),  # type: ignore[func-returns-value]
        "easing": EnumProperty(  # type: ignore[func-returns-value]
            items=items(EASINGS, ends="At the Ends", steps="Every Step"),
            **settings(
                "easing", "Easing", "How the speed changes, where Smooth is off. The proof holds with any"
            ),
        ),
    }


class LayoutMixin:
    layout_name: choice("Layout", "How to draw the tree", items(LAYOUT_CHOICES), "radial")
    direction: choice(
        "Direction",
        "The way that the tree grows from its root",
        items({name: f"Grow {name}ward" for name in DIRECTIONS} | {"auto": "As is usual for the layout"}),
        "auto",
    )
    mirror: switch("Mirror", "Flip the layout, so that the last child comes first")
    ladderize: switch("Ladderize", "Put children with fewer leaves first")
    root: text(
        "Root", "The id or label of the vertex to hang this layout from. Empty for the tree's own root"
    )
    aspect: text(
        "Aspect", "The shape for Rectangular and Org Chart to fill, such as 16:9. Empty for the frame's"
    )


class MorphMixin:
    algorithm: choice("Algorithm", "How to find the motion", items(ALGORITHMS), "compact")
    stretch: choice("Stretch", "How far the paper's algorithms spread the drawing", items(STRETCHES), "least")
    carrier: choice("Carrier", "What holds the animation", items(CARRIERS), "auto")
    allow_crossings: switch(
        "Allow Crossings", "Take drawings that cross themselves. Nothing touches while the tree moves"
    )
    fit: switch("Fit Targets", "Move, turn and scale each target onto the source, wherever its object is")
    replace: switch("Replace Earlier", "Put the result in place of an earlier morph of these drawings", True)
    play: switch("Play When Done", "Hide the drawings, select the morph, and play it in color", True)
    smooth: switch("Smooth", "Ease and round the motion, and keep the tree's shape on the way", True)
    keep_order: switch(
        "Keep Order", "Different trees keep their own child order, and do not follow the first"
    )
    infer: switch(
        "Infer Matches", "Find renamed and moved vertices in different trees, not only equal ids", True
    )
    unrelated: switch("Unrelated Trees", "Go on although two trees share no vertex")


MorphMixin.__annotations__ |= timing_properties()
TIMING = tuple(timing_properties())
# A click gets these by default, and a script only by asking.
FOR_CLICKS = ("smooth", "camera_view", "video")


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
        "The picture size, samples and color management to set. The picture keeps its shape",
        items({"none": "Leave the render settings as they are"} | QUALITIES, none="Keep"),
        "standard",
    )
    frame_range: switch("Frame Range", "Make the scene start and end with the morph", True)
    engine: choice("Engine", "The render engine to set along with the quality", items(ENGINES), "cycles")
    camera_view: switch("Camera View", "Look through the camera in the viewport", True)
    video: switch(
        "Video", "Make Render Animation write an MP4, beside the .blend or in your home folder", True
    )


def chosen(operator: Any, stored: Any, mixin: type) -> dict[str, Any]:
    """The mixin's options: an operator's arguments where they were given, else the `stored` ones."""
    given = operator.properties.is_property_set
    values = {name: getattr(operator if given(name) else stored, name) for name in mixin.__annotations__}
    unasked = [
        name for name in FOR_CLICKS if name in values and not (given(name) or stored.is_property_set(name))
    ]
    return values | dict.fromkeys(() if operator.options.is_invoke else unasked, False)


def remember(operator: Any, values: Mapping[str, Any], stored: Any) -> None:
    """Leave the panel showing the values that were used, but for the defaults that only clicks get."""
    given = operator.properties.is_property_set
    store({name: value for name, value in values.items() if name not in FOR_CLICKS or given(name)}, stored)


def values_of(owner: Any, mixin: type) -> dict[str, Any]:
    return {name: getattr(owner, name) for name in mixin.__annotations__}


def store(values: Mapping[str, Any], stored: Any) -> None:
    for name, value in values.items():
        setattr(stored, name, value)


def layout_of(values: Mapping[str, Any], frame: float | None = None) -> tuple[str, LayoutOptions]:
    """A layout's name and options, from the values of a `LayoutMixin` and the shape of the frame."""
    direction = None if values["direction"] == "auto" else values["direction"]
    aspect = aspect_ratio(values["aspect"]) if values["aspect"] else frame
    options = LayoutOptions(direction, values["mirror"], values["ladderize"], values["root"] or None, aspect)
    return values["layout_name"], options
