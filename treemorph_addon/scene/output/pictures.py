"""PNG files: their pixels, and a mark that tells which job made a frame."""

import struct
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from numpy.typing import NDArray

# Rows from the top, columns, and red, green, blue and alpha.
Pixels = NDArray[np.uint8]

SIGNATURE = b"\x89PNG\r\n\x1a\n"
MARK = b"TreeMorph\0"
# Blender notes the date and the render time in these, which would make equal frames differ.
NOTES = (b"tEXt", b"iTXt", b"zTXt", b"tIME")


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


def marked(png: bytes, mark: str) -> bytes:
    """The same picture, with our mark in place of any other notes."""
    header, *rest = (chunk for chunk in _chunks(png) if chunk[0] not in NOTES)
    return _joined([header, (b"tEXt", MARK + mark.encode()), *rest])


def is_finished(path: Path, mark: str) -> bool:
    """Whether a file is a whole PNG, and not one that we made for a different job."""
    chunks = list(_chunks(path.read_bytes())) if path.is_file() else []
    marks = {data for kind, data in chunks if kind == b"tEXt" and data.startswith(MARK)}
    return bool(chunks) and chunks[-1][0] == b"IEND" and marks <= {MARK + mark.encode()}


def _chunks(png: bytes) -> Iterator[tuple[bytes, bytes]]:
    at = len(SIGNATURE)
    while png.startswith(SIGNATURE) and at + 12 <= len(png):
        (length,) = struct.unpack_from(">I", png, at)
        yield png[at + 4 : at + 8], png[at + 8 : at + 8 + length]
        at += length + 12


def _joined(chunks: list[tuple[bytes, bytes]]) -> bytes:
    return SIGNATURE + b"".join(
        struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        for kind, data in chunks
    )
