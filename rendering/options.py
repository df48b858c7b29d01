"""The options of a render. Each is a keyword of `treemorph.render`, and the command's flag of that name."""

import math
import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from ..core.errors import InputError
from ..core.film.settings import CAMERAS, COLORINGS, EASINGS, LABELINGS, THEMES, require_choice
from ..treemorph_addon.settings import CARRIERS, QUALITIES

SMALLEST_SIDE, LARGEST_SIDE = 4, 16_384
MOST_FPS = 240
ENGINES = {
    "paint": "Draws in seconds, without Blender",
    "cycles": "Blender's path tracer",
    "eevee": "Blender's quick engine, which needs OpenGL",
}
DEVICES = {"cpu": "The processor", "gpu": "The graphics card"}
OUTPUT, TIMING, LOOK, DATA = "the output", "the timing", "the look", "data and words"


def _number(value: Any) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError):
        number = math.nan
    if not 0 <= number < 1e6:
        raise ValueError(f"{value!r} is not a number from 0 to a million")
    return number


def _positive(value: Any) -> float:
    if not _number(value):
        raise ValueError("it must be more than 0")
    return _number(value)


def _rate(value: Any) -> float:
    if not 1 <= _positive(value) <= MOST_FPS:
        raise ValueError(f"it must be from 1 to {MOST_FPS}")
    return _number(value)


def _size(value: Any) -> tuple[int, int]:
    text = "x".join(map(str, value)) if isinstance(value, tuple | list) else str(value)
    match = re.fullmatch(r"(\d{1,9})[xX×](\d{1,9})", text)
    if not match or not all(SMALLEST_SIDE <= int(side) <= LARGEST_SIDE for side in match.groups()):
        raise ValueError(
            f"{text!r} is not a size such as 1280x720, with sides from {SMALLEST_SIDE} to {LARGEST_SIDE}"
        )
    return int(match[1]), int(match[2])


def _frames(value: Any) -> tuple[int | None, int | None]:
    is_pair = isinstance(value, tuple | list)
    text = ":".join("" if end is None else str(end) for end in value) if is_pair else str(value)
    match = re.fullmatch(r"(\d{0,9}):(\d{0,9})", text if ":" in text else f"{text}:{text}")
    if not match or float(match[1] or 0) > float(match[2] or math.inf):
        raise ValueError(f"{text!r} is not a range of frames such as 1:50")
    return int(match[1]) if match[1] else None, int(match[2]) if match[2] else None


def _file(value: Any) -> str:
    path = os.path.abspath(value)  # noqa: PTH100 - It keeps a link's own name.
    try:
        open(path, "rb").close()  # noqa: PTH123
    except OSError as error:
        raise ValueError(f"{os.fspath(value)}: {error.strerror}") from error
    return path


def _table(value: Any) -> Any:
    """A file, or a table in memory."""
    if isinstance(value, str | os.PathLike) and os.fspath(value) != "-" and not os.path.exists(value):  # noqa: PTH110
        raise ValueError(f"{os.fspath(value)}: there is no such file")
    return value


def _texts(value: Any) -> tuple[str, ...]:
    return tuple(map(str, value)) if isinstance(value, tuple | list | set) else (str(value),)


def _option(group: str, metavar: str, help: str, parse: Callable[[Any], Any] = str, **flag: Any) -> Any:
    return field(
        default=None,
        metadata={"group": group, "parse": parse, "flag": {"metavar": metavar, "help": help, **flag}},
    )


def _choice(group: str, table: Mapping[str, str], usual: str) -> Any:
    meanings = "; ".join(f"{name}: {text[0].lower()}{text[1:]}" for name, text in table.items())
    flag = {
        "choices": table,
        "help": f"{meanings} (default: {usual})".replace("×", "x").replace("blender", "Blender"),
    }
    return field(default=None, metadata={"group": group, "parse": str, "flag": flag})


@dataclass(frozen=True, kw_only=True)
class RenderOptions:
    """An option is None where the user made no choice: a template's then stands, or else our default."""

    size: tuple[int, int] | None = _option(
        OUTPUT, "WxH", "in pixels (default: 1280x720, or the quality's)", _size
    )
    transparent: bool | None = field(
        default=None,
        metadata={
            "group": OUTPUT,
            "parse": bool,
            "flag": {"action": "store_true", "help": "no floor, for .png, .webm and .html"},
        },
    )
    frames: tuple[int | None, int | None] | None = _option(
        OUTPUT, "A:B", "only frames A to B of the whole, both included", _frames
    )
    engine: str | None = _choice(OUTPUT, ENGINES, "paint, or cycles with any of the next four")
    quality: str | None = _choice(OUTPUT, QUALITIES, "standard")
    template: str | None = _option(OUTPUT, "BLEND", "build the scene in a copy of this .blend", _file)
    blender: str | None = _option(
        OUTPUT, "PROGRAM", "the Blender to run (default: the bpy module, else the PATH's)"
    )
    device: str | None = _choice(OUTPUT, DEVICES, "cpu")

    seconds: float | None = _option(
        TIMING, "S", "in all (default: 6, and more for a series or many steps)", _positive
    )
    fps: float | None = _option(TIMING, "N", "frames a second (default: 24)", _rate)
    hold: float | None = _option(TIMING, "S", "seconds of rest on each drawing (default: 1 at most)", _number)
    easing: str | None = _choice(TIMING, EASINGS, "linear")
    carrier: str | None = _choice(TIMING, CARRIERS, "auto")

    thickness: float | None = _option(LOOK, "X", "scale the branches and nodes (default: 1)", _number)
    node_size: float | None = _option(LOOK, "X", "scale the nodes (default: 1)", _number)
    label_size: float | None = _option(LOOK, "X", "scale the labels (default: 1)", _number)
    color: str | None = _choice(LOOK, COLORINGS, "subtree")
    labels: str | None = _choice(LOOK, LABELINGS, "auto")
    font: str | None = _option(LOOK, "FILE", "a .ttf or .otf file for all text", _file)
    theme: str | None = _choice(LOOK, THEMES, "light")
    camera: str | None = _choice(LOOK, CAMERAS, "moving")

    data: object = field(
        default=None,
        metadata={
            "group": DATA,
            "parse": _table,
            "flag": {
                "metavar": "TABLE",
                "help": "add a table's columns to the fields; rows go by id or label",
            },
        },
    )
    color_by: str | None = _option(DATA, "FIELD", "color by this field; 'treemorph info' lists a file's")
    size_by: str | None = _option(DATA, "FIELD", "size nodes and branches by this field of numbers")
    label_by: str | None = _option(DATA, "FIELD", "name each vertex by this field")
    detail_by: str | None = _option(DATA, "FIELD", "a card's second line (default: a title or role)")
    highlight: tuple[str, ...] | None = _option(
        DATA,
        "NAME",
        "pick out this vertex and all below it, or the clade of A,B; may be repeated",
        _texts,
        action="append",
    )
    hover: tuple[str, ...] | None = _option(
        DATA,
        "FIELD",
        "a field that an .html page holds and shows; may be repeated; or none (default: all)",
        _texts,
        action="append",
    )
    title: str | None = _option(DATA, "TEXT", "a heading")
    caption: tuple[str, ...] | None = _option(
        DATA,
        "TEXT",
        "a line under the picture; or, given once for each tree, their names",
        _texts,
        action="append",
    )

    def __post_init__(self) -> None:
        for option in fields(self):
            value = getattr(self, option.name)
            if value is None:
                continue
            try:
                object.__setattr__(self, option.name, option.metadata["parse"](value))
            except (TypeError, ValueError) as error:
                raise InputError(f"{flag_of(option.name)}: {error}.") from error
            if choices := option.metadata["flag"].get("choices"):
                require_choice(option.name, getattr(self, option.name), choices)
        if 2 * (self.hold or 0) >= (self.seconds or math.inf):
            raise InputError("The holds leave no time to move. Give more --seconds, or a shorter --hold.")


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


def options_from(keywords: Mapping[str, Any]) -> RenderOptions:
    """Refuses a keyword that is no option, in words that a user can act on."""
    names = [option.name for option in fields(RenderOptions)]
    for name in keywords.keys() - set(names):
        raise InputError(f"There is no option {name!r}. The options are: {', '.join(names)}.")
    return RenderOptions(**keywords)
