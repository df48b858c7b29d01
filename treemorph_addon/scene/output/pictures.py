"""The pixels of a PNG file."""

from pathlib import Path
from typing import Any

import bpy
import numpy as np
from numpy.typing import NDArray

# Rows from the top, columns, and red, green, blue and alpha.
Pixels = NDArray[np.uint8]


def read_pixels(path: Path) -> Pixels:
    """A picture's stored values."""
    image: Any = bpy.data.images.load(str(path))
    try:
        image.colorspace_settings.is_data = True
        width, height = image.size
        values = np.empty(width * height * 4, dtype=np.float32)
        image.pixels.foreach_get(values)
    finally:
        bpy.data.images.remove(image)
    return (values.reshape(height, width, 4)[::-1].clip(0, 1) * 255 + 0.5).astype(np.uint8)
