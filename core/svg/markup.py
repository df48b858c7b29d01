"""Text, numbers and colors as SVG writes them."""

import re
from functools import lru_cache
from html import escape

import numpy as np

from ..film.colors import srgb
from ..film.graphics import Color

NOT_IN_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def escaped(text: str) -> str:
    """Any text as the content of an element. What XML cannot hold becomes the replacement character."""
    return escape(NOT_IN_XML.sub("\ufffd", text), quote=False)


def number(value: float) -> str:
    """To a thousandth of a pixel.

    >>> number(2.5), number(-0.0001), number(100)
    ('2.5', '0', '100')
    """
    return f"{round(value, 3) + 0.0:.3f}".rstrip("0").rstrip(".")


@lru_cache(4096)
def hex_code(color: Color) -> str:
    """A linear color in sRGB."""
    return "#" + bytes(np.rint(255 * srgb(np.array(color))[:3]).astype(np.uint8)).hex()
