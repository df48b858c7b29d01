"""The shape of the picture that a layout is to fill."""

from __future__ import annotations

from typing import Any, NamedTuple

from ..errors import InputError

# Between a video's 16:9 and a page's 4:3.
DEFAULT_ASPECT = 1.6
# Past this, rows would be too close for float32.
MOST_ASPECT = 1000


class Frame(NamedTuple):
    """The picture as a layout sees it, which always draws downward and is turned afterwards."""

    # Across the way that the tree grows, over along it.
    aspect: float
    # Whether it will grow to the right or left. Text stays level, so cards must then be drawn on end.
    is_sideways: bool

    @staticmethod
    def of(width_over_height: float | None, *, is_sideways: bool) -> Frame:
        aspect = width_over_height or DEFAULT_ASPECT
        return Frame(1 / aspect if is_sideways else aspect, is_sideways)


def aspect_ratio(aspect: Any) -> float | None:
    """Width over height, from "16:9", (16, 9) or the number itself.

    >>> aspect_ratio("3:2"), aspect_ratio((1, 2)), aspect_ratio(None)
    (1.5, 0.5, None)
    """
    if aspect is None:
        return None
    try:
        parts = aspect.lower().replace("x", ":").split(":") if isinstance(aspect, str) else aspect
        numbers = list(map(float, parts if isinstance(parts, list | tuple) else [parts]))
        width, height = numbers if len(numbers) != 1 else (numbers[0], 1.0)
        if height > 0 and 1 / MOST_ASPECT <= width / height <= MOST_ASPECT:
            return width / height
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(
        f"The aspect {aspect!r} is no shape of a picture. Give a width and a height such as 16:9, "
        f"from 1:{MOST_ASPECT} to {MOST_ASPECT}:1."
    )
