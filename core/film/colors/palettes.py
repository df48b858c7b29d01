"""The colors that a film chooses from, as sRGB hex codes."""

import numpy as np

from ...arrays import Floats

# Neighbors in this order differ in lightness as well as in hue, and all show on both themes' floors.
HUES = ("2a78d6", "f0862b", "1fa588", "d9445f", "8a5cd0", "d9ae1c", "22a9d6", "d667b5", "6aa832", "b0663a")
TRUNK = "707a8a"
DEPTHS = ("4b3fa8", "2a78d6", "1fa588", "d9ae1c", "e8562f")
# For color-blind viewers: Okabe and Ito's colors, and then Tol's muted ones. Yellow is too pale for a line.
CATEGORIES = (
    "0072b2",
    "e69f00",
    "009e73",
    "cc79a7",
    "56b4e9",
    "d55e00",
    "5b4bb7",
    "999933",
    "882255",
    "44aa99",
)
# Viridis, without its two ends, which would be lost on the dark floor and on the light one.
RAMP = ("46327e", "3b528b", "2c728e", "21918c", "28ae80", "5ec962", "addc30")
NO_DATA = "a3a9b3"
# Vermilion and bluish green, which color-blind viewers can tell apart.
MARKS = {"added": "0a9e6e", "removed": "e0452a", "moved": "1f74e8", "renamed": "c052b4"}
UNCHANGED = "949ba7"


def linear(*codes: str) -> Floats:
    """A row of linear red, green, blue and alpha for each code."""
    values = np.array([list(bytes.fromhex(code + "ff")) for code in codes]) / 255
    return np.where(values <= 0.04045, values / 12.92, ((values + 0.055) / 1.055) ** 2.4)


def srgb(colors: Floats) -> Floats:
    """Linear colors as a screen shows them, from 0 to 1. Alpha stays as it is."""
    shown = np.where(colors <= 0.0031308, colors * 12.92, 1.055 * np.maximum(colors, 0) ** (1 / 2.4) - 0.055)
    shown[..., 3] = colors[..., 3]
    return shown.clip(0, 1)


def along_ramp(parts: Floats, codes: tuple[str, ...]) -> Floats:
    """The colors at parts from 0 to 1 of the way through some evenly spaced ones."""
    stops = np.linspace(0, 1, len(codes))
    return np.column_stack([np.interp(parts, stops, channel) for channel in linear(*codes).T])
